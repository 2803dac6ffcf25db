package degenerate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	newtonIterations = 100
	// hessianStep, as a share of a parameter's size, suits central differences of an exact gradient.
	hessianStep = 1e-6
	// shortStep, as such a share, ends the search. A small gradient would not do, since a plateau has one too.
	shortStep = 1e-7
	// leastCurvature is the least eigenvalue that differences can tell from 0, in a Hessian with a unit diagonal.
	leastCurvature = 1e-8
	// halvings shorten a step until it is lost in rounding.
	halvings = 50
	// roundingShare, times the errordef, is more than the rounding of a clean f and far less than the tolerance.
	roundingShare = 1e-8
)

// minimum is where Newton's method ended.
type minimum struct {
	x []float64
	f float64
	// errors come from the inverse Hessian, and are NaN for the parameters that were held.
	errors []float64
	// strict says that it converged, to a point whose Hessian is positive definite.
	strict bool
}

// newton goes down the clean f from start, in the free parameters, by steps that stay within the bounds.
func (f fit) newton(start []float64, free []int) minimum {
	objective := f.objective()
	m := minimum{x: slices.Clone(start), f: objective.Eval(start, nil), errors: slices.Repeat([]float64{math.NaN()}, len(start))}
	if len(free) == 0 {
		m.strict = true
		return m
	}
	for range newtonIterations {
		step, variances, convex := f.newtonStep(m.x, free)
		if step == nil {
			break
		}
		isLong := func(i int) bool { return !(math.Abs(step[i]) < shortStep*f.size(m.x, i)) }
		if m.strict = convex && !slices.ContainsFunc(free, isLong); m.strict {
			for _, i := range free {
				m.errors[i] = math.Sqrt(variances[i])
			}
			break
		}
		if !f.descend(&m, step) {
			break
		}
	}
	return m
}

// size is a length for parameter i near x, which is never 0.
func (f fit) size(x []float64, i int) float64 {
	if anchor := f.parameters[i].anchor; anchor != 0 {
		return max(math.Abs(x[i]), math.Abs(anchor))
	}
	return max(math.Abs(x[i]), 1)
}

// newtonStep takes each eigenvalue by its magnitude, so that the step always leads down. It is nil where the Hessian is not finite.
func (f fit) newtonStep(x []float64, free []int) (step, variances []float64, convex bool) {
	hessian, lengths := f.scaledHessian(x, free)
	var eigen mat.EigenSym
	if sum := mat.Sum(hessian); math.IsNaN(sum) || math.IsInf(sum, 0) || !eigen.Factorize(hessian, true) {
		return nil, nil, false
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	curvatures, g := eigen.Values(nil), make([]float64, len(x))
	f.objective().Eval(x, g)
	step, variances = make([]float64, len(x)), make([]float64, len(x))
	for k, curvature := range curvatures {
		curvature, slope := max(math.Abs(curvature), leastCurvature), 0.0
		for a, i := range free {
			slope += axes.At(a, k) * lengths[a] * g[i]
		}
		for a, i := range free {
			entry := axes.At(a, k) * lengths[a]
			step[i] -= entry * slope / curvature
			variances[i] += entry * entry / curvature
		}
	}
	return step, variances, slices.Min(curvatures) > leastCurvature
}

// scaledHessian measures each free parameter in the length that makes its own curvature ±1.
func (f fit) scaledHessian(x []float64, free []int) (hessian *mat.SymDense, lengths []float64) {
	gradientAt := func(i int, offset float64) []float64 {
		probe, g := slices.Clone(x), make([]float64, len(x))
		probe[i] += offset
		f.objective().Eval(probe, g)
		return g
	}
	hessian = mat.NewSymDense(len(free), nil)
	for a, i := range free {
		h := hessianStep * f.size(x, i)
		above, below := gradientAt(i, h), gradientAt(i, -h)
		lengths = append(lengths, math.Sqrt(2*h/math.Abs(above[i]-below[i])))
		for b, length := range lengths {
			hessian.SetSym(a, b, (above[free[b]]-below[free[b]])/(2*h)*lengths[a]*length)
		}
	}
	return hessian, lengths
}

// descend halves the step until f does not rise by more than its rounding.
func (f fit) descend(m *minimum, step []float64) bool {
	trial := make([]float64, len(step))
	for k := range halvings {
		for i, p := range f.parameters {
			trial[i] = min(max(m.x[i]+math.Ldexp(step[i], -k), p.lower), p.upper)
		}
		if value := f.objective().Eval(trial, nil); value <= m.f+roundingShare*f.errordef {
			m.x, m.f = trial, value
			return true
		}
	}
	return false
}
