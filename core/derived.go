package core

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"armijo/core/internal/derived"
	"armijo/core/internal/ellipsoid"
	"armijo/core/internal/machine"
	"armijo/core/internal/probe"
)

// Quantities are M functions of the parameters.
type Quantities struct {
	M int
	// Func writes their values, as a function of a Problem does. Outside their domain they may be NaN.
	Func func(values, x []float64) error
}

// Propagate finds the errors of quantities from the covariance of a fit. See Solver.StartPropagation. The error is as in Minimize.
func Propagate(ctx context.Context, of Quantities, fit Result, options Options) (Result, error) {
	return of.measure(ctx, len(fit.X), options, func(s *Solver) error { return s.StartPropagation(fit, of.M) })
}

// Sandwich finds robust errors for a fit, from the terms of its f. See Solver.StartSandwich. The error is as in Minimize.
func Sandwich(ctx context.Context, terms Quantities, fit Result, groups []int, options Options) (Result, error) {
	return terms.measure(ctx, len(fit.X), options, func(s *Solver) error { return s.StartSandwich(fit, terms.M, groups) })
}

func (q *Quantities) measure(ctx context.Context, n int, options Options, start func(*Solver) error) (Result, error) {
	s := NewSolver(n)
	if q.Func == nil {
		return refusal(failure(BadArgument, "the quantities have no Func"))
	}
	if err := s.SetAll(options); err != nil {
		return refusal(err)
	}
	if err := start(s); err != nil {
		return refusal(err)
	}
	return conclude(s, loop(ctx, s, nil, nil, func(request Request) (float64, []float64, error) {
		return 0, request.Out, q.Func(request.Out, request.X)
	}))
}

// startDerived begins a machine at a fit, which may be the result of the run that it replaces.
func startDerived(s *Solver, fit *Result, m int, refused error, build func(derived.Fit) *machine.Builder) error {
	if err := cmp.Or(vetFit(fit, s.n, m), refused); err != nil {
		return err
	}
	if last := s.run; last != nil {
		s.run = nil
		defer last.Release()
	}
	return startAlone(s, build(derived.Fit{F: fit.F, Covariance: fit.Covariance, Axes: fit.CovarianceAxes}), fit.X)
}

func vetFit(fit *Result, n, m int) error {
	switch most := probe.MostForCurvature(probe.Errors, true); {
	case fit.Covariance == nil:
		return failure(BadArgument, "the fit has no covariance; set option covariance for it")
	case len(fit.X) != n || len(fit.Covariance) != n*n || fit.CovarianceAxes != nil && len(fit.CovarianceAxes) != n*(n+1):
		return failure(BadArgument, "the fit's x, its covariance or that one's axes are not those of n = %d variables", n)
	case float64(n) > most:
		return failure(BadArgument, "n is %d; a covariance is for up to %.0f variables", n, most)
	case m < 1 || m > math.MaxInt32:
		return failure(BadArgument, "m is %d; there must be from 1 to %d values", m, math.MaxInt32)
	}
	return nil
}

// termsOf describes those of a sandwich, and finds what is wrong with them.
func termsOf(s *Solver, fit *Result, m int, groups []int) (derived.Terms, error) {
	residuals := len(fit.Residuals)
	if residuals == 0 && slices.Contains(s.options.Chosen(), "residuals") {
		residuals = s.options.Residuals()
	}
	terms := derived.Terms{Count: m, Residuals: residuals > 0, Rank: fit.Rank, Freedom: fit.DegreesOfFreedom, Groups: groups}
	switch {
	case residuals > 0 && m != residuals:
		return terms, failure(BadArgument, "there are %d terms, but the fit has %d residuals; for least squares, the terms are those", m, residuals)
	case groups != nil && len(groups) != m:
		return terms, failure(BadArgument, "there are %d terms, but groups has %d entries", m, len(groups))
	}
	return terms, nil
}

// Correlate writes the correlations of an n by n covariance to another such matrix. They are NaN for a variable without a positive variance.
func Correlate(correlation, covariance []float64, n int) {
	ellipsoid.Correlate(correlation, covariance, n)
}

// Correlation returns that of Covariance, or nil without one.
func (r Result) Correlation() []float64 {
	if r.Covariance == nil {
		return nil
	}
	correlation := make([]float64, len(r.Covariance))
	Correlate(correlation, r.Covariance, len(r.X))
	return correlation
}

// CriticalValue is the standard errors on each side of an interval at a level such as 0.95: Student's t for a noise that
// was estimated with so many degrees of freedom, and the normal one where those are infinite. It is NaN for other arguments.
func CriticalValue(level, freedom float64) float64 {
	const nearNormal = 1e5 // from here one term of the series is exact to ten digits, and the beta function no longer
	normal := math.Sqrt2 * math.Erfinv(level)
	switch {
	case !(0 < level && level < 1 && freedom > 0):
		return math.NaN()
	case freedom >= nearNormal:
		return normal * (1 + (normal*normal+1)/(4*freedom))
	}
	share := mathext.InvRegIncBeta(0.5, freedom/2, level) // t² / (freedom + t²)
	if share < 0.5 {
		return math.Sqrt(freedom * share / (1 - share))
	}
	rest := mathext.InvRegIncBeta(freedom/2, 0.5, 1-level)
	return math.Sqrt(freedom * (1 - rest) / rest)
}
