package main

// #include "bridge.h"
import "C"

import (
	"errors"
	"math"
	"strings"
	"unsafe"

	"armijo/core"
	"armijo/internal/caller"
)

//export goGetStatus
func goGetStatus(id C.uintptr_t) (status C.int) {
	if refused := use(id, func(h *handle) { status = C.int(h.machine().Status()) }); refused != C.ARMIJO_OK {
		return refused
	}
	return status
}

// resultVector returns the address of one of the result's vectors, which lie outside Go's heap.
func resultVector(id C.uintptr_t, pick func(*core.Result) []float64) (first *C.double) {
	use(id, func(h *handle) { first = (*C.double)(unsafe.SliceData(pick(h.sharedResult()))) })
	return first
}

//export goX
func goX(id C.uintptr_t) *C.double {
	return resultVector(id, func(r *core.Result) []float64 { return r.X })
}

//export goGradient
func goGradient(id C.uintptr_t) *C.double {
	return resultVector(id, func(r *core.Result) []float64 { return r.Gradient })
}

//export goCovariance
func goCovariance(id C.uintptr_t) *C.double {
	return resultVector(id, func(r *core.Result) []float64 { return r.Covariance })
}

//export goStandardErrors
func goStandardErrors(id C.uintptr_t) *C.double {
	return resultVector(id, func(r *core.Result) []float64 { return r.StandardErrors })
}

//export goHessian
func goHessian(id C.uintptr_t) *C.double {
	return resultVector(id, func(r *core.Result) []float64 { return r.Hessian })
}

//export goArray
func goArray(id C.uintptr_t, name *C.char, length *C.size_t) (first *C.double) {
	use(id, func(h *handle) {
		array := namedArray(h, h.sharedResult(), C.GoString(name))
		store(length, C.size_t(len(array)))
		first = (*C.double)(unsafe.SliceData(array))
	})
	return first
}

func namedArray(h *handle, r *core.Result, name string) []float64 {
	switch name {
	case "x":
		return r.X
	case "gradient":
		return r.Gradient
	case "standard_errors":
		return r.StandardErrors
	case "covariance":
		return r.Covariance
	case "correlation":
		return correlationOf(h, r)
	case "covariance_axes":
		return r.CovarianceAxes
	case "values":
		return r.Values
	case "value_errors":
		return r.ValueErrors
	case "value_covariance":
		return r.ValueCovariance
	case "hessian":
		return r.Hessian
	case "residuals":
		return r.Residuals
	case "jacobian":
		return r.Jacobian
	case "loss_weights":
		return r.LossWeights
	case "loss_slopes":
		return r.LossSlopes
	case "constraints":
		return r.Constraints
	case "constraint_states":
		return r.ConstraintStates
	case "multipliers":
		return r.Multipliers
	case "bound_multipliers":
		return r.BoundMultipliers
	}
	return nil
}

//export goResult
func goResult(id C.uintptr_t, name *C.char) C.double {
	value := math.NaN()
	use(id, func(h *handle) { value = namedResult(h.solver, h.currentResult(), C.GoString(name)) })
	return C.double(value)
}

//export goResults
func goResults(id C.uintptr_t, list *C.char, count C.size_t, values *C.double) (written C.size_t) {
	if values == nil || count > largestSize {
		return 0
	}
	out, names := unsafe.Slice((*float64)(values), count), C.GoString(list)
	use(id, func(h *handle) {
		for result := h.currentResult(); written < count && names != ""; written++ {
			var name string
			name, names, _ = strings.Cut(names, " ")
			out[written] = namedResult(h.solver, result, name)
		}
	})
	return written
}

func namedResult(solver *core.Solver, r *core.Result, name string) float64 {
	switch name {
	case "f":
		return r.F
	case "gradient_max":
		return r.GradientMax
	case "gradient_norm":
		return r.GradientNorm
	case "alpha":
		return r.Alpha
	case "step_norm":
		return r.StepNorm
	case "predicted_fall":
		return r.PredictedFall
	case "noise_level":
		return r.NoiseLevel
	case "iterations":
		return float64(r.Iterations)
	case "evaluations":
		return float64(r.Evaluations)
	case "gradients":
		return float64(r.Gradients)
	case "preconditionings":
		return float64(r.Preconditionings)
	case "reductions":
		return float64(r.Reductions)
	case "trials":
		return float64(r.Trials)
	case "rank":
		return float64(r.Rank)
	case "degrees_of_freedom":
		return float64(r.DegreesOfFreedom)
	case "violation":
		return r.Violation
	case "constraint_evaluations":
		return float64(r.ConstraintEvaluations)
	case "constraint_jacobians":
		return float64(r.ConstraintJacobians)
	case "seconds":
		return r.Seconds
	case "solver_seconds":
		return r.SolverSeconds
	case "answer_length":
		return float64(caller.AnswerLength(solver))
	}
	switch check, err := solver.GradientCheck(); {
	case err != nil:
	case name == "given_slope":
		return check.GivenSlope
	case name == "measured_slope":
		return check.MeasuredSlope
	case name == "check_error":
		return check.Error
	case name == "check_tolerance":
		return check.Tolerance
	}
	return math.NaN()
}

//export goWorstEntry
func goWorstEntry(id C.uintptr_t, position C.size_t, index *C.size_t, given, measured *C.double) (found C.int) {
	use(id, func(h *handle) {
		check, err := h.solver.GradientCheck()
		if err != nil || position >= C.size_t(len(check.Worst)) {
			return
		}
		entry := check.Worst[position]
		store(index, C.size_t(entry.Index))
		store(given, C.double(entry.Given))
		store(measured, C.double(entry.Measured))
		found = 1
	})
	return found
}

// store writes to an output that the caller may have left NULL.
func store[T any](output *T, value T) {
	if output != nil {
		*output = value
	}
}

//export goApplyInverseHessian
func goApplyInverseHessian(id C.uintptr_t, v, out *C.double) C.int {
	return call(id, func(h *handle) error {
		input, inputErr := h.required("v", v)
		output, outputErr := h.required("out", out)
		if err := errors.Join(inputErr, outputErr); err != nil {
			return err
		}
		return h.solver.ApplyInverseHessian(output, input)
	})
}
