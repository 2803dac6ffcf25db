package main

// #include "bridge.h"
import "C"

import (
	"math"
	"slices"
	"unsafe"

	"armijo/core"
	"armijo/internal/arena"
	"armijo/internal/caller"
	"armijo/internal/fault"
)

// block views what the two kinds of constraint have in common, in the caller's memory.
type block struct {
	lower, upper []float64
	pattern      core.Pattern
	entries      float64 // of their matrix, which may exceed any int
}

func viewBlock(h *handle, kind string, m C.size_t, lower, upper *C.double, starts, columns *C.size_t) (b block, err error) {
	switch {
	case m == 0:
		return b, nil
	case m > math.MaxInt32:
		return b, badArgument("m is %d; there can be at most %d %s constraints; was it negative?", m, math.MaxInt32, kind)
	case starts == nil && columns != nil:
		return b, badArgument("the %s constraints have columns, but starts is NULL; give both, or for a dense matrix neither", kind)
	}
	if err = h.vetSize(); err != nil {
		return b, err
	}
	b = block{lower: view(lower, int(m)), upper: view(upper, int(m)), entries: float64(m) * float64(h.solver.Size())}
	if lower == nil && upper == nil { // the core counts constraints by their limits
		if err = arena.RequireRoom(8 * float64(m)); err != nil {
			return b, fault.Errorf(core.OutOfMemory, "out of memory for the constraints: %v", err)
		}
		b.upper = slices.Repeat([]float64{math.Inf(1)}, int(m))
	}
	if starts != nil {
		err = b.viewPattern(kind, unsafe.Slice(starts, m+1), columns)
	}
	return b, err
}

// viewPattern checks only what says how many columns there are to read. The core vets the rest.
func (b *block) viewPattern(kind string, starts []C.size_t, columns *C.size_t) error {
	count := starts[len(starts)-1]
	switch {
	case starts[0] != 0:
		return badArgument("the starts of the %s constraints begin with %d; they count from 0", kind, starts[0])
	case float64(count) > min(b.entries, largestSize):
		return badArgument("the starts of the %s constraints end with %d, which is more entries than their matrix has room for", kind, count)
	case columns == nil && count > 0:
		return badArgument("the %s constraints have starts, but columns is NULL; give both, or for a dense matrix neither", kind)
	}
	b.pattern, b.entries = core.Pattern{Starts: indices(&starts[0], len(starts)), Columns: indices(columns, int(count))}, float64(count)
	return nil
}

// indices views size_t as int, which has its size. One that was negative in the caller's hands is so again.
func indices(first *C.size_t, count int) []int {
	return unsafe.Slice((*int)(unsafe.Pointer(first)), count)
}

// changeConstraints edits those that the solver holds, which may have come from a checkpoint.
func changeConstraints(h *handle, change func(*core.Constraints)) error {
	all := caller.Constraints(h.solver).(*core.Constraints)
	change(all)
	return h.solver.SetConstraints(all)
}

//export goSetLinearConstraints
func goSetLinearConstraints(id C.uintptr_t, m C.size_t, lower, upper, matrix *C.double, starts, columns *C.size_t) C.int {
	return call(id, func(h *handle) error {
		b, err := viewBlock(h, "linear", m, lower, upper, starts, columns)
		switch {
		case err != nil:
			return err
		case b.entries > largestSize:
			return fault.Errorf(core.OutOfMemory, "out of memory for a dense matrix of %d constraints on %d variables", m, h.solver.Size())
		case matrix == nil && b.entries > 0:
			return badArgument("the matrix of the linear constraints is NULL; it must point to %.0f doubles", b.entries)
		}
		return changeConstraints(h, func(all *core.Constraints) {
			all.Linear = core.LinearConstraints{Lower: b.lower, Upper: b.upper, Matrix: view(matrix, int(b.entries)), Pattern: b.pattern}
		})
	})
}

//export goSetConstraints
func goSetConstraints(id C.uintptr_t, m C.size_t, lower, upper *C.double, starts, columns *C.size_t, values, jacobian, user C.uintptr_t) C.int {
	return call(id, func(h *handle) error {
		b, err := viewBlock(h, "nonlinear", m, lower, upper, starts, columns)
		if err == nil {
			err = changeConstraints(h, func(all *core.Constraints) {
				all.Nonlinear = core.NonlinearConstraints{Lower: b.lower, Upper: b.upper, Pattern: b.pattern}
			})
		}
		if err != nil {
			return err
		}
		if m == 0 { // they must not be taken for those of a run that is loaded later
			values, jacobian = 0, 0
		}
		h.hooks[C.HOOK_CONSTRAINTS] = C.bridge_hook{function: values, user: user}
		h.hooks[C.HOOK_CONSTRAINT_JACOBIAN] = C.bridge_hook{function: jacobian, user: user}
		return nil
	})
}

// nonlinearConstraints counts those of a solver or a search.
func nonlinearConstraints(h *handle) int {
	_, count := h.solver.ConstraintCounts()
	return max(count, h.searchConstraints)
}
