package main

// #include "bridge.h"
import "C"

import (
	"cmp"

	"armijo/core"
	"armijo/internal/arena"
	"armijo/internal/caller"
	"armijo/internal/fault"
)

// beginAt calls begin with a point of the caller's. That may be the last run's own x, which begin frees, and is then copied first.
func (h *handle) beginAt(at *C.double, begin func(x []float64) error) error {
	x, err := h.required("x", at)
	if err == nil && len(x) > 0 && (address(x) == address(h.solver.Result().X) || address(x) == address(h.solver.Ask().X)) {
		own := x
		var memory *arena.Arena
		x, memory, err = arena.Vector(len(own))
		if err != nil {
			err = fault.Errorf(core.OutOfMemory, "out of memory for a copy of x: %v", err)
		}
		defer memory.Release()
		copy(x, own)
	}
	if err != nil {
		return err
	}
	return begin(x)
}

// start begins a run. A rank that cannot must still meet the others.
func (h *handle) start(x0 *C.double) error {
	begun := false
	err := h.beginAt(x0, func(x []float64) error { begun = true; return h.solver.Start(x) })
	if !begun {
		h.solver.Withdraw()
	}
	return err
}

func (h *handle) startCheck(at *C.double, worstEntries C.size_t) error {
	const bytesForEntry = 5 * 24 // in a list that is pruned at twice their number, and its copies
	if err := arena.RequireRoom(bytesForEntry * float64(min(worstEntries, h.size))); err != nil {
		return &core.Error{Status: core.OutOfMemory, Message: "out of memory for so many worst entries: " + err.Error()}
	}
	return h.beginAt(at, func(x []float64) error { return h.solver.StartCheck(x, int(min(worstEntries, C.size_t(len(x))))) })
}

func (h *handle) startHessian(at *C.double) error { return h.beginAt(at, h.solver.StartHessian) }

//export goStartHessian
func goStartHessian(id C.uintptr_t, x *C.double) C.int {
	return call(id, func(h *handle) error { return h.startHessian(x) })
}

//export goPending
func goPending(id C.uintptr_t) (count C.size_t) {
	use(id, func(h *handle) { count = C.size_t(h.machine().Pending()) })
	return count
}

//export goPendingPoint
func goPendingPoint(id C.uintptr_t, k C.size_t, out *C.double) C.int {
	return call(id, func(h *handle) error {
		x, err := h.required("x", out)
		if err != nil {
			return err
		}
		return h.machine().PendingPoint(int(k), x)
	})
}

//export goStart
func goStart(id C.uintptr_t, x0 *C.double) C.int {
	return call(id, func(h *handle) error { return h.start(x0) })
}

//export goStartCheck
func goStartCheck(id C.uintptr_t, x *C.double, worstEntries C.size_t) C.int {
	return call(id, func(h *handle) error { return h.startCheck(x, worstEntries) })
}

// answer views as many doubles of the caller's as the open request takes.
func (h *handle) answer(values *C.double) []float64 {
	if h.search != nil {
		return view(values, caller.IntervalsAnswerLength(h.search))
	}
	return view(values, caller.AnswerLength(h.solver))
}

func (h *handle) ask(x, out *C.uintptr_t) C.int {
	request := h.machine().Ask()
	*x, *out = address(request.X), address(request.Out)
	return C.int(request.Kind)
}

//export goAsk
func goAsk(id C.uintptr_t, x, out *C.uintptr_t) (kind C.int) {
	use(id, func(h *handle) { kind = h.ask(x, out) })
	return kind
}

//export goTellAndAsk
func goTellAndAsk(id C.uintptr_t, f C.double, vector *C.double, x, out *C.uintptr_t) (kind C.int) {
	status := call(id, func(h *handle) error {
		err := h.machine().Tell(float64(f), h.answer(vector))
		if err == nil {
			kind = h.ask(x, out)
		}
		return err
	})
	return cmp.Or(status, kind)
}

//export goTell
func goTell(id C.uintptr_t, f C.double, vector *C.double) C.int {
	return call(id, func(h *handle) error { return h.machine().Tell(float64(f), h.answer(vector)) })
}

//export goStop
func goStop(id C.uintptr_t) C.int {
	return call(id, func(h *handle) error { h.machine().Stop(); return nil })
}

//export goWithdraw
func goWithdraw(id C.uintptr_t) C.int {
	return use(id, func(h *handle) { h.solver.Withdraw() })
}

//export goResume
func goResume(id C.uintptr_t) C.int {
	return call(id, func(h *handle) error { return h.solver.Resume() })
}

//export goDisplay
func goDisplay(id C.uintptr_t) *C.char {
	text := emptyText
	use(id, func(h *handle) { text = h.display.set(h.solver.Display()) })
	return text
}
