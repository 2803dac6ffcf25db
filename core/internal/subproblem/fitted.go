package subproblem

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/linear"
	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/internal/arena"
)

// Fitted is a Full metric for a sum of squares. At each point it is made anew from JᵀJ and Marquardt's damping,
// and then learns from the last few steps what those leave out: the curvature of the residuals and of the constraints.
type Fitted struct {
	*Full `saved:"-"`
	// rests has for each of some steps the part of y that JᵀJ does not explain.
	steps, rests []float64
	count        int
	damping      float64

	gauss    linear.Damped `saved:"-"`
	y, image []float64     `saved:"-"`
}

const fittedPairs = 5

// NewFitted takes the memory for n variables, m rows and some residuals.
func NewFitted(memory *arena.Arena, n, m, residuals int) *Fitted {
	f := arena.Part[Fitted](memory)
	*f = Fitted{Full: NewFull(memory, n, m)}
	arena.TakeEach(memory, fittedPairs*n, &f.steps, &f.rests)
	f.gauss.Take(memory, residuals, n)
	f.y, f.image = arena.Take[float64](memory, n), arena.Take[float64](memory, residuals)
	return f
}

// Reset implements Planner.
func (f *Fitted) Reset(size []float64, curvature float64) {
	const firstShare = 1e-2
	f.Full.Reset(size, curvature)
	f.count, f.damping = 0, firstShare*curvature
}

func (f *Fitted) remembered(k int) (step, rest []float64) {
	n := len(f.y)
	return f.steps[k%fittedPairs*n:][:n], f.rests[k%fittedPairs*n:][:n]
}

// Note takes a step, the rest of its y, and the share of the planned step that it was.
func (f *Fitted) Note(s, rest, size []float64, share float64) {
	const mostEased, ofCurvature = 100, 0.1
	step, kept := f.remembered(f.count)
	copy(step, s)
	copy(kept, rest)
	f.count++
	moved := floats.Norm(floats.DivTo(f.y, s, size), 2)
	if share < 1 {
		f.axes.Resolve(f.y, s)
		f.damping = max(f.damping/share, floats.Dot(f.y, f.y)/moved/moved*ofCurvature)
		return
	}
	f.damping = max(floats.Dot(s, rest)/moved/moved, f.damping/mostEased) // the best guess for the directions that the pairs do not cover
}

// Rebase makes the metric for a Jacobian, whose rows are weighted unless that is nil.
func (f *Fitted) Rebase(matrix *jacobian.Matrix, weights, size []float64) {
	const leastShare = 1e-22 // of the largest curvature. The root of less would be lost in the factor's rounding
	matrix.Norms(f.y, weights)
	floats.Mul(f.y, size)
	f.damping = max(f.damping, leastShare*math.Pow(floats.Max(f.y), 2))
	if !number.Positive(f.damping) {
		return
	}
	f.fresh = false
	f.gauss.Factor(matrix, weights, size, f.damping, f.axes.Triangular)
	for k := max(f.count-fittedPairs, 0); k < f.count; k++ {
		step, rest := f.remembered(k)
		clear(f.image)
		matrix.Predict(f.image, f.image, nil, 1, step)
		if weights != nil {
			floats.Mul(f.image, weights)
			floats.Mul(f.image, weights)
		}
		matrix.Transposed(f.y, f.image)
		floats.Add(f.y, rest)
		f.Learn(step, f.y, false)
	}
}

// Visit implements Planner.
func (f *Fitted) Visit(v record.Visitor) {
	f.Full.Visit(v)
	record.Struct(v, f)
}

// Coherent implements Planner.
func (f *Fitted) Coherent() bool { return f.count >= 0 }
