package main

// #include "bridge.h"
import "C"

import (
	"math"
	"unsafe"

	"armijo/core"
	"armijo/internal/arena"
	"armijo/internal/fault"
)

// This file is the Go side of propagated and robust errors.

// storedFit views one of the caller's.
func storedFit(h *handle, x *C.double, f C.double, covariance, axes *C.double) (fit core.Result, err error) {
	fit.X, err = h.required("x", x)
	n := len(fit.X)
	if err == nil && n > math.MaxInt16 {
		return fit, badArgument("n is %d, which is too many variables for a covariance", n)
	}
	fit.F, fit.Covariance, fit.CovarianceAxes = float64(f), view(covariance, n*n), view(axes, n*(n+1))
	return fit, err
}

func startDerived(h *handle, fit *core.Result, robust bool, m C.size_t, groups *C.size_t) error {
	if m > math.MaxInt32 {
		return badArgument("m is %d; there must be from 1 to %d values; was it negative?", m, math.MaxInt32)
	}
	if !robust {
		return h.solver.StartPropagation(*fit, int(m))
	}
	if groups == nil {
		return h.solver.StartSandwich(*fit, int(m), nil)
	}
	return h.solver.StartSandwich(*fit, int(m), indices(groups, int(m)))
}

//export goStartDerived
func goStartDerived(id C.uintptr_t, robust C.int, m C.size_t, x *C.double, f C.double, covariance, axes *C.double, groups *C.size_t) C.int {
	return call(id, func(h *handle) error {
		fit, err := storedFit(h, x, f, covariance, axes)
		if err != nil {
			return err
		}
		return startDerived(h, &fit, robust != 0, m, groups)
	})
}

//export goBeginDerived
func goBeginDerived(id, fitID C.uintptr_t, robust C.int, m C.size_t, groups *C.size_t, hasFunction C.int, e *C.bridge_exchange) C.int {
	return call(id, func(h *handle) error {
		err := badArgument("the fit is NULL, has been freed, or is in use by another thread")
		start := func(from *handle) {
			fit := from.solver.Result()
			if fit.Status == core.Running {
				err = fault.Errorf(core.OutOfOrder, "the fit's run has not ended, so it has no covariance yet")
				return
			}
			err = takeOptionsOfFit(h.solver, from.solver)
			if err == nil {
				err = startDerived(h, &fit, robust != 0, m, groups)
			}
		}
		switch {
		case hasFunction == 0:
			return badArgument("the function is NULL")
		case id == fitID:
			start(h)
		default:
			use(fitID, start)
		}
		if err != nil {
			return err
		}
		return h.nextRequest(e)
	})
}

// takeOptionsOfFit copies those that say what a fit's result means.
func takeOptionsOfFit(solver, fit *core.Solver) error {
	if solver == fit {
		return nil
	}
	if solver.Size() != fit.Size() {
		return badArgument("the solver has %d variables, but the fit has %d", solver.Size(), fit.Size())
	}
	solver.Stop()
	chosen, taken := fit.Options(), core.Options{}
	for _, name := range []string{"lower", "upper", "errordef", "loss", "f_scale"} {
		taken[name] = chosen[name]
	}
	return solver.SetAll(taken)
}

// correlationOf is nil without a covariance, or without room.
func correlationOf(h *handle, r *core.Result) []float64 {
	if len(h.correlation) != len(r.Covariance) {
		h.correlationMemory.Release()
		h.correlation, h.correlationMemory = nil, nil
	}
	if h.correlation == nil && r.Covariance != nil {
		h.correlation, h.correlationMemory, _ = arena.Vector(len(r.Covariance))
	}
	if h.correlation != nil {
		core.Correlate(h.correlation, r.Covariance, len(r.X))
	}
	return h.correlation
}

//export goCorrelate
func goCorrelate(count, n C.size_t, covariances, correlations *C.double) C.int {
	entries := float64(count) * float64(n) * float64(n)
	if entries > largestSize || entries > 0 && (covariances == nil || correlations == nil) {
		return C.ARMIJO_BAD_ARGUMENT
	}
	from, to, size := unsafe.Slice((*float64)(covariances), int(entries)), unsafe.Slice((*float64)(correlations), int(entries)), int(n*n)
	for first := 0; first < len(from); first += size {
		core.Correlate(to[first:][:size], from[first:][:size], int(n))
	}
	return C.ARMIJO_OK
}

//export goCriticalValue
func goCriticalValue(level, freedom C.double) C.double {
	return C.double(core.CriticalValue(float64(level), float64(freedom)))
}
