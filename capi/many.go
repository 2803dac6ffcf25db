package main

// #include "bridge.h"
import "C"

import (
	"unsafe"

	"armijo/core"
	"armijo/core/many"
	"armijo/internal/arena"
)

// manyHandle is the Go side of an armijo_many.
type manyHandle struct {
	*many.Batch
	entries float64 // k·n, which may exceed any int
	// problems is the round's, where C may point to it.
	problems       []C.size_t
	problemsMemory *arena.Arena
}

func (m *manyHandle) close() {
	if m != nil {
		m.Close()
		m.problemsMemory.Release()
	}
}

//export goManyNew
func goManyNew(settings C.uintptr_t, k C.size_t) (id C.uintptr_t) {
	use(settings, func(from *handle) {
		batch := &manyHandle{Batch: many.New(from.solver, int(min(k, largestSize))), entries: float64(k) * float64(from.size)}
		// Its own Solver only gives the size, and is never started.
		id = register(&handle{solver: core.NewSolver(from.solver.Size()), size: from.size, many: batch})
	})
	return id
}

// callMany is call for an armijo_many.
func callMany(id C.uintptr_t, body func(h *handle) error) C.int {
	return call(id, func(h *handle) error {
		switch {
		case h.many == nil:
			return badArgument("the handle is not one for many problems")
		case h.many.entries >= largestSize:
			return &core.Error{Status: core.OutOfMemory, Message: "out of memory for so many problems; was k or n negative?"}
		}
		return body(h)
	})
}

// withResults runs body if a handle has any.
func withResults(id C.uintptr_t, body func(h *handle, results *many.Result)) {
	use(id, func(h *handle) {
		if h.many != nil && h.many.Result() != nil {
			body(h, h.many.Result())
		}
	})
}

// matrix views k by n doubles of the caller's.
func (m *manyHandle) matrix(values *C.double) []float64 { return view(values, int(m.entries)) }

//export goManySetBounds
func goManySetBounds(id C.uintptr_t, lower, upper *C.double) C.int {
	return callMany(id, func(h *handle) error { return h.many.SetBounds(h.many.matrix(lower), h.many.matrix(upper)) })
}

//export goManySetWindow
func goManySetWindow(id C.uintptr_t, window C.size_t) C.int {
	return callMany(id, func(h *handle) error { return h.many.SetWindow(int(window)) })
}

//export goManySetResiduals
func goManySetResiduals(id C.uintptr_t, m C.size_t) C.int {
	return callMany(id, func(h *handle) error { return h.many.SetResiduals(int(min(m, largestSize))) })
}

//export goManyResidualCount
func goManyResidualCount(id C.uintptr_t) (m C.size_t) {
	use(id, func(h *handle) {
		if h.many != nil {
			m = C.size_t(h.many.Residuals())
		}
	})
	return m
}

//export goManyRefuseFits
func goManyRefuseFits(id C.uintptr_t) C.int {
	return callMany(id, func(h *handle) error { return h.many.RefuseFits() })
}

//export goManyKeepResiduals
func goManyKeepResiduals(id C.uintptr_t, keep C.int) C.int {
	return callMany(id, func(h *handle) error { h.many.KeepResiduals(keep != 0); return nil })
}

//export goManyRefuse
func goManyRefuse(id C.uintptr_t, problem C.size_t, why *C.char) C.int {
	return callMany(id, func(h *handle) error {
		if why == nil {
			return badArgument("the reason is NULL")
		}
		return h.many.Refuse(int(min(problem, largestSize)), C.GoString(why))
	})
}

// advanceMany takes a step, and writes the round that follows. After an error that is empty.
func advanceMany(id C.uintptr_t, out *C.armijo_round, step func(*manyHandle) error) C.int {
	return callMany(id, func(h *handle) error {
		if out == nil {
			return badArgument("the round, or the function that fills it in, is NULL")
		}
		m := h.many
		if err := step(m); err != nil {
			return err
		}
		round := m.Ask()
		if err := m.listProblems(round.Problems); err != nil {
			m.Stop()
			return err
		}
		first := func(values []float64) *C.double { return (*C.double)(unsafe.SliceData(values)) }
		*out = C.armijo_round{
			count: C.size_t(len(round.Problems)), n: h.size, problems: unsafe.SliceData(m.problems),
			x: first(round.X), f: first(round.F), g: first(round.G), display: h.display.set(m.Display()),
		}
		return nil
	})
}

func (m *manyHandle) listProblems(problems []int) error {
	if len(problems) > len(m.problems) {
		m.problemsMemory.Release()
		room, memory, err := arena.Vector(2 * len(problems)) // a size_t is no larger than a double
		m.problems, m.problemsMemory = unsafe.Slice((*C.size_t)(unsafe.Pointer(unsafe.SliceData(room))), len(room)), memory
		if err != nil {
			return &core.Error{Status: core.OutOfMemory, Message: "out of memory for a round: " + err.Error()}
		}
	}
	for r, problem := range problems {
		m.problems[r] = C.size_t(problem)
	}
	return nil
}

//export goManyStart
func goManyStart(id C.uintptr_t, x0 *C.double, withGradient C.int, round *C.armijo_round) C.int {
	return advanceMany(id, round, func(m *manyHandle) error {
		if x0 == nil && m.entries > 0 {
			return badArgument("x0 is NULL; it must point to k * n doubles")
		}
		return m.Start(m.matrix(x0), withGradient != 0)
	})
}

//export goManyTell
func goManyTell(id C.uintptr_t, round *C.armijo_round) C.int {
	return advanceMany(id, round, func(m *manyHandle) error { return m.Tell() })
}

//export goManyStop
func goManyStop(id C.uintptr_t) C.int {
	return callMany(id, func(h *handle) error { h.many.Stop(); return nil })
}

//export goManyStatus
func goManyStatus(id C.uintptr_t) C.int {
	status := C.int(C.ARMIJO_BAD_ARGUMENT)
	use(id, func(h *handle) {
		if h.many != nil {
			status = C.int(h.many.Status())
		}
	})
	return status
}

//export goManyResult
func goManyResult(id C.uintptr_t, name *C.char) (first *C.double) {
	withResults(id, func(_ *handle, r *many.Result) {
		first = (*C.double)(unsafe.SliceData(r.Column(C.GoString(name))))
	})
	return first
}

//export goManyProblemMessage
func goManyProblemMessage(id C.uintptr_t, problem C.size_t) *C.char {
	text := emptyText
	withResults(id, func(h *handle, results *many.Result) {
		if problem < C.size_t(results.Len()) {
			text = h.say(&h.text, results.Template(int(problem)))
		}
	})
	return text
}

//export goManyBest
func goManyBest(id C.uintptr_t, problem *C.size_t) (found C.int) {
	withResults(id, func(_ *handle, results *many.Result) {
		if best := results.Best(); best >= 0 {
			store(problem, C.size_t(best))
			found = 1
		}
	})
	return found
}
