package main

// #include "bridge.h"
import "C"

import (
	"math"
	"unsafe"

	"armijo/core"
	"armijo/core/message"
	"armijo/core/profile"
	"armijo/internal/arena"
	"armijo/internal/caller"
	"armijo/internal/fault"
)

// This file is the Go side of an armijo_intervals. Asking and telling are those of any handle.

//export goIntervalsNew
func goIntervalsNew(settings C.uintptr_t) (id C.uintptr_t) {
	use(settings, func(from *handle) {
		// Its own Solver only gives the size, and is never started.
		h := &handle{solver: core.NewSolver(from.solver.Size()), size: from.size, search: profile.New(from.solver)}
		h.hooks[C.HOOK_CONSTRAINTS], h.hooks[C.HOOK_CONSTRAINT_JACOBIAN] = from.hooks[C.HOOK_CONSTRAINTS], from.hooks[C.HOOK_CONSTRAINT_JACOBIAN]
		_, h.searchConstraints = from.solver.ConstraintCounts()
		id = register(h)
	})
	return id
}

//export goIntervalsSetQuantities
func goIntervalsSetQuantities(id C.uintptr_t, m C.size_t, function, user C.uintptr_t) C.int {
	return call(id, func(h *handle) error {
		switch {
		case h.search == nil || m > math.MaxInt32:
			return badArgument("the handle is not one for intervals, or the number of quantities is negative")
		case h.search.Status() == core.Running:
			return fault.Errorf(core.OutOfOrder, "the quantities cannot change during a search")
		}
		h.search.SetQuantities(int(m))
		h.hooks[C.HOOK_QUANTITIES], h.lacksQuantities = C.bridge_hook{function: function, user: user}, m > 0 && function == 0
		return nil
	})
}

// withSearch runs body on the result of a handle's search, if it has one.
func withSearch(id C.uintptr_t, body func(h *handle, result profile.Result)) {
	use(id, func(h *handle) {
		if h.search != nil {
			body(h, h.search.Result())
		}
	})
}

func (h *handle) startSearch(at *C.double, level C.double, count C.size_t, parameters *C.size_t) error {
	x, err := h.required("x", at)
	if err != nil {
		return err
	}
	if h.search == nil || count > largestSize {
		return badArgument("the handle is not one for intervals, or the count of parameters is negative")
	}
	var chosen []int
	if parameters != nil {
		if err := arena.RequireRoom(8 * float64(count)); err != nil {
			return &core.Error{Status: core.OutOfMemory, Message: "out of memory for the list of parameters: " + err.Error()}
		}
		chosen = make([]int, count)
		for k, i := range unsafe.Slice(parameters, count) {
			chosen[k] = int(i)
		}
	}
	return h.search.Start(x, float64(level), chosen)
}

//export goIntervalsStart
func goIntervalsStart(id C.uintptr_t, x *C.double, level C.double, count C.size_t, parameters *C.size_t) C.int {
	return call(id, func(h *handle) error { return h.startSearch(x, level, count, parameters) })
}

//export goIntervalsBegin
func goIntervalsBegin(id C.uintptr_t, x *C.double, level C.double, count C.size_t, parameters *C.size_t, hasValue C.int, e *C.bridge_exchange) C.int {
	return call(id, func(h *handle) error {
		if err := vetFunctions(h, e, hasValue != 0, true); err != nil {
			return err
		}
		if h.lacksQuantities {
			return badArgument("the function for the quantities is NULL")
		}
		if h.search != nil && x != nil {
			caller.ExpectIntervals(h.search, caller.Functions{Value: e.fits == 0, Residuals: int(e.m), NoGradient: e.has_gradient == 0})
		}
		if err := h.startSearch(x, level, count, parameters); err != nil {
			return err
		}
		return h.nextRequest(e)
	})
}

// endOf returns an end, or one that was not asked for where there is none.
func endOf(result profile.Result, parameter C.size_t, side C.int) profile.End {
	switch known := parameter < C.size_t(len(result.Intervals)); {
	case known && side == C.ARMIJO_SIDE_LOWER:
		return result.Intervals[parameter].Lower
	case known && side == C.ARMIJO_SIDE_UPPER:
		return result.Intervals[parameter].Upper
	}
	return profile.End{Value: math.NaN()}
}

//export goIntervalsEnd
func goIntervalsEnd(id C.uintptr_t, parameter C.size_t, side C.int, value *C.double) C.int {
	end := profile.End{Value: math.NaN()}
	withSearch(id, func(_ *handle, result profile.Result) { end = endOf(result, parameter, side) })
	store(value, C.double(end.Value))
	return C.int(end.Kind)
}

var endNames = func() (names []*C.char) {
	for kind := profile.NotAsked; kind.String() != ""; kind++ {
		names = append(names, C.CString(kind.String()))
	}
	return names
}()

//export goEndName
func goEndName(end C.int) *C.char {
	if end < 0 || int(end) >= len(endNames) {
		return nil
	}
	return endNames[end]
}

//export goIntervalsCause
func goIntervalsCause(id C.uintptr_t, parameter C.size_t, side C.int) *C.char {
	text := emptyText
	withSearch(id, func(h *handle, result profile.Result) {
		text = h.say(&h.text, message.Text(endOf(result, parameter, side).Cause))
	})
	return text
}

//export goIntervalsProfile
func goIntervalsProfile(id C.uintptr_t, parameter, position C.size_t, value, rise *C.double) (found C.int) {
	withSearch(id, func(_ *handle, result profile.Result) {
		if parameter < C.size_t(len(result.Intervals)) && position < C.size_t(len(result.Intervals[parameter].Profile)) {
			point := result.Intervals[parameter].Profile[position]
			store(value, C.double(point.Value))
			store(rise, C.double(point.Rise))
			found = 1
		}
	})
	return found
}

// goIntervalsVector writes one of its vectors. Like every read it leaves the message alone, unless it fails.
//
//export goIntervalsVector
func goIntervalsVector(id C.uintptr_t, which C.int, out *C.double) C.int {
	status := C.int(C.ARMIJO_BAD_ARGUMENT)
	withSearch(id, func(h *handle, result profile.Result) {
		_, err := h.required("the vector", out)
		if err == nil && result.X == nil {
			err = &core.Error{Status: core.OutOfOrder, Message: result.Message}
		}
		if err != nil {
			h.failure, status = err, statusOf(err)
			return
		}
		status = C.ARMIJO_OK
		vector := [...][]float64{C.SEARCH_X: result.X, C.SEARCH_VALUES: result.Values, C.SEARCH_ERRORS: result.StandardErrors}[which]
		copy(view(out, len(vector)), vector)
	})
	return status
}

//export goIntervalsResult
func goIntervalsResult(id C.uintptr_t, name *C.char) C.double {
	value := math.NaN()
	withSearch(id, func(h *handle, r profile.Result) {
		numbers := map[string]float64{
			"f": r.F, "given_f": r.GivenF, "level": r.Level, "rise": r.Rise, "errordef": r.Errordef, "found_lower_minimum": 0,
			"evaluations": float64(r.Evaluations), "gradients": float64(r.Gradients),
			"degrees_of_freedom": r.DegreesOfFreedom, "answer_length": float64(caller.IntervalsAnswerLength(h.search)),
			"values_length": float64(len(r.Values)),
		}
		if r.FoundLowerMinimum {
			numbers["found_lower_minimum"] = 1
		}
		if number, known := numbers[C.GoString(name)]; known {
			value = number
		}
	})
	return C.double(value)
}
