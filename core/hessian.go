package core

import (
	"context"

	"armijo/core/internal/iteration"
)

// StartHessian begins a measurement of the Hessian of f at x, through the same Ask and Tell: from
// gradients, or from values under option differences. It stays inside the bounds, and the limits apply.
// The matrix is Result.Hessian. The status at the end is Converged, or NoProgress where some entries are NaN.
func (s *Solver) StartHessian(x []float64) error {
	s.dropRun()
	s.meetCaller(true)
	if s.reduce != nil { // refused before any reduction, since the other ranks may not be here
		return failure(BadOption, "the Hessian does not work when x is split over ranks")
	}
	run, err := iteration.StartHessian(s.setup(), x)
	s.run = run
	return public(err)
}

// Hessian measures that of a problem at x. See Solver.StartHessian. The error is as in Minimize.
func Hessian(ctx context.Context, problem Problem, x []float64, options Options) (Result, error) {
	s := NewSolver(len(x))
	if err := s.SetAll(options); err != nil {
		return refusal(err)
	}
	return s.solve(ctx, problem, func() error { return s.StartHessian(x) })
}
