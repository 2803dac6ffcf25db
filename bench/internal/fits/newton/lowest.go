package newton

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Lowest goes down from start until f is at most enough, or stops falling. Unlike Settle it needs no
// strict minimum, so it serves on plateaus and where a variable has no effect. It never leaves the bounds.
// F is +Inf if f has no value at the start.
func (p Problem) Lowest(start []float64, enough float64) Floor {
	const iterations, negligibleFall = 300, 1e-9
	eval := p.F.Evaluator(len(start))
	x, g := make([]float64, len(start)), make([]float64, len(start))
	for i, v := range p.Variables {
		x[i] = v.Clamp(start[i])
	}
	f := eval(x, nil)
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return Floor{X: x, F: math.Inf(1)}
	}
	for k, fall := 0, math.Inf(1); k < iterations && f > enough && fall > negligibleFall; k++ {
		eval(x, g)
		loose := p.freeVariables(x, g)
		if len(loose) == 0 {
			break
		}
		next, lower := p.shortStep(eval, p.expandInwards(eval, x, g, loose), x, f)
		x, f, fall = next, lower, f-lower
	}
	return Floor{X: x, F: f}
}

// expandInwards is expand with one-sided differences, and with a finite length where f has no curvature.
func (p Problem) expandInwards(eval evaluator, x, g []float64, loose []int) *Quadratic {
	k := len(loose)
	q := &Quadratic{n: len(x), loose: loose, lengths: make([]float64, k), gradient: mat.NewVecDense(k, nil), hessian: mat.NewSymDense(k, nil)}
	probe, beside := slices.Clone(x), make([]float64, len(x))
	for a, i := range loose {
		size := p.Variables[i].Size(x[i])
		h := 1e-7 * size
		if x[i]+h > p.Variables[i].Upper {
			h = -h
		}
		probe[i] = x[i] + h
		eval(probe, beside)
		probe[i] = x[i]
		q.lengths[a] = min(size, math.Sqrt(math.Abs(h/(beside[i]-g[i]))))
		q.gradient.SetVec(a, g[i]*q.lengths[a])
		for b, j := range loose[:a+1] {
			q.hessian.SetSym(a, b, (beside[j]-g[j])/h*q.lengths[a]*q.lengths[b])
		}
	}
	return q
}

// shortStep returns a lower point, or else x. A long step could pass over a minimum and land on a plateau.
func (p Problem) shortStep(eval evaluator, q *Quadratic, x []float64, f float64) ([]float64, float64) {
	const longest = 0.5
	for damping := 0.0; damping < 1e8; damping = max(1e-6, 10*damping) {
		trial, ok := q.step(damping)
		if !ok {
			continue
		}
		share := min(1, longest/p.relativeLength(trial, x))
		for i, v := range p.Variables {
			trial[i] = v.Clamp(x[i] + share*trial[i])
		}
		if lower := eval(trial, nil); lower < f {
			return trial, lower
		}
	}
	return x, f
}
