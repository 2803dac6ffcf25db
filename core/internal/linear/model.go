// Package linear is the model ½‖r + Jd‖² of a sum of squares: its factor, its rank, the steps that it suggests, and its covariance.
// It knows nothing of where J and r come from.
//
// Inside, the free variables are numbered in a row, and scaled so that r and each column of J have a norm of 1.
package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/ellipsoid"
	"armijo/core/internal/jacobian"
	"armijo/core/internal/number"
	"armijo/core/internal/qp"
	"armijo/core/internal/reach"
	"armijo/internal/arena"
)

// Model is that of some of the variables. The caller writes Free and Size before each Factor.
type Model struct {
	// Free is 1 for a variable that may move. Factor takes out those without an effect.
	Free []float64
	// Size is the move of each that counts as 1 against a radius.
	Size []float64

	// Rank counts the combinations of the free variables whose effect stands clear of the errors in J, and Lost is 1 for a variable that is in any other.
	Rank int
	Lost []float64
	// Doubt is the share by which those errors may change a step or a standard error.
	Doubt float64

	scale float64 // of r
	// These are for the free variables: the move that is 1 inside, the same over the scale, what it counts against a radius, and the error of the column.
	unit, factors, damping, errors []float64
	// sum is the model, and damped is the same with the damping of the last step, if that had any.
	sum, damped triangle
	isDamped    bool
	// inverse holds the columns of R⁻¹, from before any Augment.
	inverse []float64

	full        fullStep   `saved:"-"`
	free        []int      `saved:"-"`
	block       []float64  `saved:"-"`
	u, v, w     []float64  `saved:"-"`
	bounded     *qp.Solver `saved:"-"`
	lower, high []float64  `saved:"-"`
	pivoting    pivoting   `saved:"-"`
}

// Take takes the memory for m residuals of n variables.
func (o *Model) Take(memory *arena.Arena, m, n int, bounded bool) {
	arena.TakeEach(memory, n, &o.Free, &o.Size, &o.Lost, &o.unit, &o.factors, &o.damping, &o.errors, &o.full.u)
	arena.TakeEach(memory, n+1, &o.u, &o.v, &o.w)
	o.sum.take(memory, n)
	o.damped.take(memory, n)
	o.inverse, o.free = arena.TakeSquare(memory, n), arena.Take[int](memory, n)
	o.block = arena.Take[float64](memory, max(min(m, blockHeight), n)*(n+1))
	o.pivoting.take(memory, n)
	if bounded {
		o.bounded = qp.New(memory, n, 0)
		arena.TakeEach(memory, n, &o.lower, &o.high)
	}
}

// System is what a Model is made of.
type System struct {
	Matrix *jacobian.Matrix
	// Norm and Error are those of its columns, the second as a share of the first.
	Norm, Error []float64
	// Pulls are the slopes of f in the residuals, and Weights the roots of its curvatures. For a plain sum of squares, they are r and nil.
	Pulls, Weights []float64
	// Gradient is JᵀPulls. Unless it is nil, the Matrix keeps a Gram matrix, from which the model is made if that will do.
	Gradient []float64
	// Scale is about the norm of r.
	Scale float64
	// LeastError is what any column is taken to have.
	LeastError float64
}

// clearance is the multiple of their errors by which columns must differ, for the variables to be told apart.
const clearance = 5

// Factor makes the model.
func (o *Model) Factor(s *System) {
	var gram []float64
	norms, stride := s.Norm, 0
	if s.Gradient != nil {
		gram, stride = s.Matrix.Gram(s.Weights)
	}
	if s.Weights != nil {
		norms = o.u[:len(norms)]
		if gram != nil {
			jacobian.Diagonal(norms, gram, stride)
		} else {
			s.Matrix.Norms(norms, s.Weights)
		}
	}
	for j, norm := range norms {
		o.Lost[j] = o.Free[j] * number.Truth(norm < 1/(reach.Huge*math.Sqrt(reach.Huge)) || s.Error[j] > jacobian.Useless)
		o.Free[j] -= o.Lost[j]
	}
	o.list()
	o.scale = reach.Apparent(s.Scale)
	for i, j := range o.free {
		factor := 1 / norms[j]
		o.unit[i], o.factors[i], o.errors[i] = o.scale*factor, factor, number.AtLeast(s.Error[j], s.LeastError)
		o.damping[i] = number.AtMost(number.AtLeast(o.unit[i]/o.Size[j], 1/reach.Huge), reach.Huge)
	}
	o.Rank, o.full.known = len(o.free), false
	if gram == nil || !o.fromGram(gram, stride, s.Gradient) {
		o.byReflections(*s)
		o.invert()
	}
	if !(o.Doubt*clearance < 1) {
		o.truncate()
	}
}

func (o *Model) list() {
	o.free = o.free[:0]
	for j, free := range o.Free {
		if free != 0 {
			o.free = append(o.free, j)
		}
	}
}

// Restore is for one that was loaded, and says whether its sizes agree.
func (o *Model) Restore() bool {
	o.list()
	return o.sum.k >= 0 && o.sum.k <= len(o.Free) && o.damped.k >= 0 && o.damped.k <= len(o.Free) && o.sum.k == len(o.free)
}

// axis is a column of R⁻¹. The covariance is the sum of their outer products.
func (o *Model) axis(i int) []float64 { return o.inverse[i*len(o.free):][:len(o.free)] }

// invert finds the axes, and the Doubt. It returns the sum of their squares.
func (o *Model) invert() (spread float64) {
	var squares float64
	o.sum.invert(o.inverse)
	for i := range o.free {
		errors := o.errors[:i+1]
		for l, entry := range o.axis(i)[:i+1] {
			blur := entry * errors[l]
			spread, squares = spread+entry*entry, squares+blur*blur
		}
	}
	o.Doubt = math.Sqrt(squares)
	return spread
}

// Variance is an entry of the diagonal of (JᵀJ)⁻¹, or NaN for a variable that is lost or not free.
func (o *Model) Variance(variable int) float64 {
	for i, j := range o.free {
		if j == variable && o.Lost[j] == 0 {
			var sum float64
			for a := i; a < len(o.free); a++ {
				sum += o.axis(a)[i] * o.axis(a)[i]
			}
			return sum * o.factors[i] * o.factors[i]
		}
	}
	return math.NaN()
}

// Covariance writes all of (JᵀJ)⁻¹, times the variance of a residual.
func (o *Model) Covariance(matrix []float64, variance float64) {
	n, k := len(o.Free), len(o.free)
	number.Fill(matrix, math.NaN())
	row, deviation := o.u[:k], math.Sqrt(variance)
	for i, j := range o.free {
		clear(row)
		for a := i; a < k; a++ {
			if axis := o.axis(a)[:i+1]; i >= mostShort {
				floats.AddScaled(row[:i+1], axis[i], axis)
			} else {
				number.AddScaled(row, axis[i], axis)
			}
		}
		for l, other := range o.free[:i+1] {
			if o.Lost[j] == 0 && o.Lost[other] == 0 {
				entry := row[l] * (deviation * o.factors[i]) * (deviation * o.factors[l])
				matrix[j*n+other], matrix[other*n+j] = entry, entry
			}
		}
	}
}

// Axes writes those of that covariance, and the combinations that have no effect. If there are any, no step may have been planned since Factor.
func (o *Model) Axes(axes ellipsoid.Axes, variance float64) {
	clear(axes.Entries)
	k := len(o.free)
	for a := range k {
		move := o.axis(a)
		if o.Rank < k {
			move = o.pivotedAxis(a)
		}
		for i, j := range o.free {
			axes.Move(a)[j] = move[i] * o.factors[i]
		}
		axes.Errors()[a] = math.Sqrt(variance)
	}
	number.Fill(axes.Errors()[o.Rank:k], math.NaN())
	for j, lost := range o.Lost {
		if lost != 0 && o.Free[j] == 0 {
			axes.SetIdle(k, j)
			k++
		}
	}
}

// Deficient says that some combination of the free variables has no effect.
func (o *Model) Deficient() bool { return o.Rank < len(o.free) }
