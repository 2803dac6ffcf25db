package main

// #include "bridge.h"
import "C"

import (
	"fmt"
	"math"
	"unsafe"
)

//export goSetNumber
func goSetNumber(id C.uintptr_t, option *C.char, value C.double) C.int {
	return call(id, func(h *handle) error { return h.set(option, float64(value)) })
}

//export goSetText
func goSetText(id C.uintptr_t, option, value *C.char) C.int {
	return call(id, func(h *handle) error {
		if value == nil {
			return h.set(option, nil)
		}
		return h.set(option, C.GoString(value))
	})
}

//export goSetVector
func goSetVector(id C.uintptr_t, option *C.char, values *C.double) C.int {
	return call(id, func(h *handle) error {
		if values == nil {
			return h.set(option, nil)
		}
		vector, err := h.required("values", values)
		if err != nil {
			return err
		}
		return h.set(option, vector)
	})
}

//export goSetBounds
func goSetBounds(id C.uintptr_t, lower, upper *C.double) C.int {
	return call(id, func(h *handle) error { return h.solver.SetBounds(h.vector(lower), h.vector(upper)) })
}

//export goGetNumber
func goGetNumber(id C.uintptr_t, option *C.char) C.double {
	result := math.NaN()
	use(id, func(h *handle) {
		if number, ok := h.get(option).(float64); ok {
			result = number
		}
	})
	return C.double(result)
}

//export goGetText
func goGetText(id C.uintptr_t, option *C.char) (result *C.char) {
	use(id, func(h *handle) {
		if text, ok := h.get(option).(string); ok {
			result = h.text.set(text)
		}
	})
	return result
}

//export goSetHook
func goSetHook(id C.uintptr_t, which C.int, function, user C.uintptr_t) C.int {
	return call(id, func(h *handle) error {
		hook := C.bridge_hook{function: function, user: user}
		h.hooks[which] = hook
		if which == C.HOOK_REDUCTION {
			h.solver.SetReduction(reduction(hook))
		}
		return nil
	})
}

//export goRefuseReduction
func goRefuseReduction(id C.uintptr_t, why *C.char) C.int {
	return call(id, func(h *handle) error {
		refusal := badArgument("%s", C.GoString(why))
		h.solver.SetReduction(func([]float64, int) error { return refusal })
		return refusal
	})
}

func reduction(hook C.bridge_hook) func(values []float64, maxima int) error {
	if hook.function == 0 {
		return nil
	}
	return func(values []float64, maxima int) error {
		if code := C.bridge_reduce(hook, (*C.double)(unsafe.SliceData(values)), C.size_t(len(values)), C.size_t(maxima)); code != 0 {
			return fmt.Errorf("it returned %d", int(code))
		}
		return nil
	}
}
