package core

import (
	"cmp"
	"context"
	"io"
	"math"

	"armijo/core/internal/option"
	"armijo/core/internal/status"
	"armijo/internal/caller"
)

// Residuals is a problem of least squares: f is half the sum of their squares, or of option loss. The functions are as those of a Problem.
type Residuals struct {
	// M is their number. With a Reduction it is that of this rank, and may be 0.
	M int
	// Func writes them to r. Outside their domain they may be NaN or infinite.
	Func func(r, x []float64) error
	// Jacobian, if set, writes their derivatives, M by n and by rows. Without it, they come from finite differences.
	Jacobian func(jacobian, x []float64) error
	// Progress, Output and Constraints are as in a Problem.
	Progress    func(Result) error
	Output      io.Writer
	Constraints *Constraints
}

// LeastSquares minimizes a sum of squares from x0, which it does not change. At a minimum, the result has the covariance. The error is as in Minimize.
func LeastSquares(ctx context.Context, problem Residuals, x0 []float64, options Options) (Result, error) {
	s := NewSolver(len(x0))
	if err := s.SetAll(options); err != nil {
		return refusal(err)
	}
	return s.LeastSquares(ctx, problem, x0)
}

func (p *Residuals) solve(ctx context.Context, s *Solver, begin func() error) (Result, error) {
	if err := cmp.Or(p.validate(s.reduce != nil), p.Constraints.applyTo(s)); err != nil {
		s.Withdraw()
		return refusal(err)
	}
	s.expected = caller.Functions{Fits: true, Residuals: p.M, NoGradient: p.Jacobian == nil, Progress: p.Progress != nil}
	if err := begin(); err != nil {
		return refusal(err)
	}
	return conclude(s, loop(ctx, s, p.Progress, p.Output, p.answer))
}

func (p *Residuals) answer(request Request) (f float64, vector []float64, err error) {
	switch {
	case request.Kind == NeedResiduals:
		return 0, request.Out, p.Func(request.Out, request.X)
	case p.Jacobian != nil:
		return 0, request.Out, p.Jacobian(request.Out, request.X)
	}
	return 0, nil, nil // Tell says what is missing
}

func (p *Residuals) validate(distributed bool) error {
	switch {
	case p.Func == nil:
		return failure(BadArgument, "the problem has no Func for its residuals")
	case p.M < 0 || p.M == 0 && !distributed || p.M > math.MaxInt32:
		return failure(BadArgument, "M is %d; there must be from 1 to %d residuals", p.M, math.MaxInt32)
	}
	return nil
}

// vetCaller refuses a run with so many residuals, or none, that the caller's functions cannot serve.
func vetCaller(s *Solver, fits bool, residuals int) error {
	switch has := s.met.Residuals; {
	case s.met.Value && fits:
		return status.Errorf(status.BadOption, "the run is one of least squares, by option residuals or its checkpoint, but a function was given in place of residuals")
	case !s.met.Fits:
	case s.met.Preconditioner:
		return status.Errorf(status.BadOption, "a preconditioner does not apply to residuals")
	case s.options.On(option.AskProducts):
		return status.Errorf(status.BadOption, "option ask_products is for ask and tell; with a function for the Jacobian, set metric to limited")
	case !fits:
		return status.Errorf(status.BadOption, "the run began with one function, and cannot go on with residuals")
	case has != residuals:
		return status.Errorf(status.BadOption, "the run has %d residuals, by option residuals or its checkpoint, but the problem has %d", residuals, has)
	}
	return nil
}
