// Package newton finds the minima that solvers are judged against. It shares nothing with armijo.
package newton

import (
	"math"
	"slices"
)

type evaluator = func(x, g []float64) float64

// Minimum is where Newton's method ended.
type Minimum struct {
	X []float64
	F float64
	// StandardErrors come from the inverse Hessian on the free variables, and are NaN
	// for the others. They are nil unless the minimum is strict.
	StandardErrors []float64
}

// Minimize goes down from start, and says whether it found a strict local minimum.
// It asks for a short step and not for a small gradient, which a plateau has too.
func (p Problem) Minimize(start []float64) (end Minimum, strict bool) {
	const (
		iterations    = 100
		shortStep     = 1e-10
		flatCondition = 1e9 // beyond it, the Hessian cannot be told from a singular one
	)
	eval := p.F.Evaluator(len(start))
	x, g := make([]float64, len(start)), make([]float64, len(start))
	for i, v := range p.Variables {
		x[i] = v.Clamp(start[i])
	}
	for range iterations {
		f := eval(x, g)
		loose := p.freeVariables(x, g)
		if len(loose) == 0 {
			return Minimum{x, f, slices.Repeat([]float64{math.NaN()}, len(x))}, true
		}
		q := p.expand(eval, x, g, loose)
		step, convex := q.step(0)
		if convex && q.factor.Cond() < flatCondition && p.relativeLength(step, x) < shortStep {
			return Minimum{x, f, q.standardErrors()}, true
		}
		next, found := p.descend(eval, q, x, f)
		if !found {
			break
		}
		x = next
	}
	return Minimum{X: x, F: eval(x, nil)}, false
}

// Floor is a point whose f is as good as the minimum's.
type Floor struct {
	X []float64
	F float64
	// Curvature is from here or nearby, and nil if no variable is free.
	Curvature *Quadratic
}

// Settle is Minimize where only the minimum's value matters, for an f on the scale of a log-likelihood.
// A nearby curvature, unless it is nil, may vouch for a point, which saves most of the work.
func (p Problem) Settle(x []float64, nearby *Quadratic) (end Floor, found bool) {
	const iterations, negligibleFall = 50, 1e-5
	eval, g := p.F.Evaluator(len(x)), make([]float64, len(x))
	for range iterations {
		f := eval(x, g)
		if math.IsNaN(f) || math.IsInf(f, 0) {
			break
		}
		loose := p.freeVariables(x, g)
		if len(loose) == 0 {
			return Floor{x, f, nil}, true
		}
		if nearby != nil && slices.Equal(nearby.loose, loose) && nearby.promisedFall(g) < negligibleFall {
			return Floor{x, f, nearby}, true
		}
		q := p.expand(eval, x, g, loose)
		if q.promisedFall(g) < negligibleFall {
			return Floor{x, f, q}, true
		}
		x, found = p.descend(eval, q, x, f)
		if !found {
			break
		}
	}
	return Floor{}, false
}

// descend damps Newton's step until f does not rise by more than its rounding.
func (p Problem) descend(eval evaluator, q *Quadratic, x []float64, f float64) ([]float64, bool) {
	for damping := 0.0; damping < 1e8; damping = max(1e-4, 10*damping) {
		trial, ok := q.step(damping)
		if !ok {
			continue
		}
		for i, v := range p.Variables {
			trial[i] = v.Clamp(x[i] + trial[i])
		}
		if eval(trial, nil) <= f+1e-12*math.Abs(f) {
			return trial, true
		}
	}
	return nil, false
}
