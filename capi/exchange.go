package main

// #include "bridge.h"
import "C"

import (
	"math"
	"unsafe"

	"armijo/core"
	"armijo/internal/arena"
	"armijo/internal/caller"
)

// This file is the Go side of loop.c.

//export goBegin
func goBegin(id C.uintptr_t, begin C.int, x *C.double, worstEntries C.size_t, hasValue C.int, e *C.bridge_exchange) C.int {
	return call(id, func(h *handle) error {
		_, err := h.required("x", x)
		switch {
		case err != nil:
		case begin == C.BEGIN_CHECK && hasValue != 0 && e.has_gradient == 0:
			err = badArgument("the gradient to check is NULL")
		default:
			err = vetFunctions(h, e, hasValue != 0, begin <= C.BEGIN_RESUME)
		}
		if err != nil {
			h.solver.Withdraw()
			return err
		}
		caller.Expect(h.solver, caller.Functions{
			Value: e.fits == 0, Fits: e.fits != 0, Residuals: int(e.m),
			NoGradient:     e.has_gradient == 0,
			Preconditioner: h.hooks[C.HOOK_PRECONDITIONER].function != 0,
			Progress:       h.hooks[C.HOOK_PROGRESS].function != 0,
		})
		switch begin {
		case C.BEGIN_START:
			err = h.start(x)
		case C.BEGIN_CHECK:
			err = h.startCheck(x, worstEntries)
		case C.BEGIN_HESSIAN:
			err = h.startHessian(x)
		default:
			err = h.solver.Resume()
		}
		if err != nil {
			return err
		}
		return h.nextRequest(e)
	})
}

// vetFunctions refuses a loop that could not answer every request.
func vetFunctions(h *handle, e *C.bridge_exchange, hasValue, meetsConstraints bool) error {
	switch {
	case e.fits != 0 && !hasValue:
		return badArgument("the function for the residuals is NULL")
	case e.fits != 0 && (e.m == 0 && h.hooks[C.HOOK_REDUCTION].function == 0 || e.m > math.MaxInt32):
		return badArgument("m is %d; there must be from 1 to %d residuals", e.m, math.MaxInt32)
	case !hasValue:
		return badArgument("the function to minimize is NULL")
	case meetsConstraints && nonlinearConstraints(h) > 0 && h.hooks[C.HOOK_CONSTRAINTS].function == 0:
		return badArgument("the function for the values of the nonlinear constraints is NULL; set it with them, also after a load")
	}
	return nil
}

//export goExchange
func goExchange(id C.uintptr_t, e *C.bridge_exchange) C.int {
	return call(id, func(h *handle) error {
		var vector []float64
		if e.has_vector != 0 {
			vector = h.machine().Ask().Out
		}
		if e.stop != 0 {
			h.machine().Stop()
		} else if h.machine().Status() == core.Running { // a callback may have called armijo_stop
			if err := h.machine().Tell(float64(e.f), vector); err != nil {
				h.machine().Stop()
				return err
			}
		}
		return h.nextRequest(e)
	})
}

func (h *handle) nextRequest(e *C.bridge_exchange) error {
	request := h.machine().Ask()
	if request.Out == nil && e.fused != 0 && request.Kind == core.NeedValue {
		if err := h.reserveSpare(); err != nil {
			h.machine().Stop()
			return err
		}
		request.Out = h.spare
	}
	if request.Kind >= core.NeedConstraints {
		e.nonlinear_constraints, e.quantities = C.size_t(nonlinearConstraints(h)), C.size_t(len(request.Out))
	}
	e.n, e.hooks = C.size_t(h.solver.Size()), h.hooks
	e.request, e.x, e.out, e.display = C.int(request.Kind), address(request.X), address(request.Out), 0
	if text := h.solver.Display(); text != "" {
		e.display = C.uintptr_t(uintptr(unsafe.Pointer(h.display.set(text))))
	}
	return nil
}

func (h *handle) reserveSpare() (err error) {
	if h.spare == nil {
		h.spare, h.spareMemory, err = arena.Vector(h.solver.Size())
		if err != nil {
			return &core.Error{Status: core.OutOfMemory, Message: "out of memory for a gradient: " + err.Error()}
		}
	}
	return nil
}

// goEnd hands back the best point, and returns the loop's error or else the run's status.
//
//export goEnd
func goEnd(id C.uintptr_t, status C.int, x *C.double) C.int {
	use(id, func(h *handle) {
		result := h.solver.Result()
		if result.Status != core.NonFiniteStart {
			copy(h.vector(x), result.X)
		}
		if status == C.ARMIJO_OK {
			status = C.int(h.machine().Status())
		}
	})
	return status
}
