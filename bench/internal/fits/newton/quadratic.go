package newton

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Quadratic is f to second order in the free variables, each in a length that makes its curvature ±1.
type Quadratic struct {
	n        int
	loose    []int
	lengths  []float64
	gradient *mat.VecDense
	hessian  *mat.SymDense
	factor   mat.Cholesky
}

// expand takes the Hessian from central differences of the exact gradient.
func (p Problem) expand(eval evaluator, x, g []float64, loose []int) *Quadratic {
	k := len(loose)
	q := &Quadratic{n: len(x), loose: loose, lengths: make([]float64, k), gradient: mat.NewVecDense(k, nil), hessian: mat.NewSymDense(k, nil)}
	probe, above, below := slices.Clone(x), make([]float64, len(x)), make([]float64, len(x))
	for a, i := range loose {
		h := 1e-6 * p.Variables[i].Size(x[i])
		probe[i] = x[i] + h
		eval(probe, above)
		probe[i] = x[i] - h
		eval(probe, below)
		probe[i] = x[i]
		q.lengths[a] = math.Sqrt(2 * h / math.Abs(above[i]-below[i]))
		q.gradient.SetVec(a, g[i]*q.lengths[a])
		for b, j := range loose[:a+1] {
			q.hessian.SetSym(a, b, (above[j]-below[j])/(2*h)*q.lengths[a]*q.lengths[b])
		}
	}
	return q
}

// step factors the Hessian plus damping times I, and fails unless that is positive definite.
func (q *Quadratic) step(damping float64) ([]float64, bool) {
	damped := mat.NewSymDense(len(q.loose), nil)
	damped.CopySym(q.hessian)
	for a := range q.loose {
		damped.SetSym(a, a, damped.At(a, a)+damping)
	}
	var solution mat.VecDense
	if sum := mat.Sum(damped); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return nil, false
	}
	if !q.factor.Factorize(damped) || q.factor.SolveVecTo(&solution, q.gradient) != nil {
		return nil, false
	}
	step := make([]float64, q.n)
	for a, i := range q.loose {
		step[i] = -solution.AtVec(a) * q.lengths[a]
	}
	return step, true
}

// standardErrors uses the factor of the last step, which must have been undamped.
func (q *Quadratic) standardErrors() []float64 {
	errors := slices.Repeat([]float64{math.NaN()}, q.n)
	var covariance mat.SymDense
	if q.factor.InverseTo(&covariance) == nil {
		for a, i := range q.loose {
			errors[i] = math.Sqrt(covariance.At(a, a)) * q.lengths[a]
		}
	}
	return errors
}

// promisedFall is what Newton's step would gain with gradient g, or +Inf unless the
// Hessian is positive definite. It leaves q as it is, so that goroutines may share it.
func (q *Quadratic) promisedFall(g []float64) (fall float64) {
	here := Quadratic{n: q.n, loose: q.loose, lengths: q.lengths, hessian: q.hessian, gradient: mat.NewVecDense(len(q.loose), nil)}
	for a, i := range q.loose {
		here.gradient.SetVec(a, g[i]*q.lengths[a])
	}
	step, ok := here.step(0)
	if !ok {
		return math.Inf(1)
	}
	for _, i := range q.loose {
		fall -= step[i] * g[i] / 2
	}
	return fall
}
