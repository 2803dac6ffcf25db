// Package factor keeps an inverse Hessian as a product H = ZZᵀ, with Z triangular in some order of the variables.
//
// The columns of Z are conjugate directions, here called axes, and f has a curvature of 1 along each. The axis of
// a variable moves that variable, and those before it so as to stay on the floor of any valley. So the first m axes
// alone give the inverse Hessian with the later variables fixed. Steps, finite differences and measurements of
// the Hessian all use them. The package knows nothing of f, or of the solver.
package factor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/internal/arena"
)

// Axes is Z. Vectors that its methods take are indexed by variable, except those called weights, which have an entry for each axis.
type Axes struct{ triangle }

// New returns Axes that are yet to be set. With an Arena that only counts, the result is not to be used.
func New(memory *arena.Arena, n int) *Axes {
	a := arena.Part[Axes](memory)
	a.triangle = triangle{n: n, work: [2][]float64{arena.Take[float64](memory, n), arena.Take[float64](memory, n)}}
	a.batch = arena.Take[float64](memory, min(n, blockSize)*n)
	a.z = arena.TakeSquare(memory, n)
	if indices := arena.Take[int](memory, 2*n); indices != nil {
		a.order, a.position = indices[:n], indices[n:]
		a.resetOrder()
	}
	return a
}

// Order lists the variables. The caller must not change it.
func (a *Axes) Order() []int { return a.order }

// Place is that of a variable in the order.
func (a *Axes) Place(variable int) int { return a.position[variable] }

// Length is how far the axis of a variable moves it.
func (a *Axes) Length(variable int) float64 {
	return math.Abs(a.z[a.position[variable]*(a.n+1)])
}

// SetLength scales the axis of a variable.
func (a *Axes) SetLength(variable int, length float64) {
	moves := a.axis(a.position[variable])
	pivot := moves[len(moves)-1]
	for p, move := range moves {
		moves[p] = move / pivot * length
	}
}

// SetDiagonal makes each axis move its own variable alone.
func (a *Axes) SetDiagonal(lengths []float64) {
	clear(a.z)
	a.resetOrder()
	for i, length := range lengths {
		a.column(i)[i] = length
	}
}

// Set takes any n directions, as the rows of a matrix, and makes H the sum of their outer products. units is as for Sort.
func (a *Axes) Set(directions, units []float64) {
	copy(a.z, directions)
	a.resetOrder()
	a.Sort(units)
}

// Factor takes H as its product with a vector, and says whether it is positive definite. It takes O(n³) time.
func (a *Axes) Factor(apply func(out, v []float64)) bool {
	a.resetOrder()
	unit := a.work[0]
	for k := range a.n {
		clear(unit)
		unit[k] = 1
		apply(a.column(k), unit)
		clear(a.column(k)[k+1:])
	}
	for k := a.n - 1; k >= 0; k-- {
		axis := a.axis(k)
		floats.Scale(1/math.Sqrt(axis[k]), axis)
		for j, move := range axis[:k] {
			addScaled(a.axis(j), -move, axis)
		}
	}
	return a.Regular()
}

// Regular says that H is finite and positive definite.
func (a *Axes) Regular() bool {
	for k := range a.n {
		if axis := a.axis(k); axis[k] == 0 || !number.Finite(floats.Sum(axis)) {
			return false
		}
	}
	return true
}

// Slopes sets weights to Zᵀg, for as many axes as it has entries.
func (a *Axes) Slopes(weights, g []float64) {
	ordered := a.gather(g, len(weights))
	for k := range weights {
		weights[k] = dot(a.axis(k), ordered)
	}
}

// Combine sets out to Z·weights.
func (a *Axes) Combine(out, weights []float64) {
	ordered := a.work[0]
	clear(ordered)
	for k, weight := range weights {
		addScaled(ordered[:k+1], weight, a.z[k*a.n:])
	}
	for p, i := range a.order {
		out[i] = ordered[p]
	}
}

// Resolve sets weights to Z⁻¹s, for a step that moves only as many variables as it has entries. s is not weights.
func (a *Axes) Resolve(weights, s []float64) {
	for p, i := range a.order[:len(weights)] {
		weights[p] = s[i]
	}
	a.substitute(weights, 0)
}

// Apply sets out to Hv. out may be v.
func (a *Axes) Apply(out, v []float64) {
	a.Slopes(a.work[1], v)
	a.Combine(out, a.work[1])
}

// Unapply sets out to H⁻¹v.
func (a *Axes) Unapply(out, v []float64) {
	ordered := a.work[1]
	a.Resolve(ordered, v)
	for k, i := range a.order {
		axis := a.axis(k)
		ordered[k] = (ordered[k] - dot(ordered[:k], axis)) / axis[k]
		out[i] = ordered[k]
	}
}

// Visit lists the state for a checkpoint.
func (a *Axes) Visit(v record.Visitor) {
	set := slices.ContainsFunc(a.z, func(entry float64) bool { return entry != 0 }) // or else they are blank, and may be large
	v.Bool("set", &set)
	if !set {
		return
	}
	order := a.work[0]
	for p, i := range a.order {
		order[p] = float64(i)
	}
	v.Floats("order", order)
	v.Floats("columns", a.z)
	for i := range a.position {
		a.position[i] = -1
	}
	for p, i := range order {
		if i >= 0 && i < float64(a.n) {
			a.order[p], a.position[int(i)] = int(i), p
		}
	}
	if slices.Contains(a.position, -1) { // the file was made up
		a.resetOrder()
	}
}

// CopyFrom takes other Axes of the same size.
func (a *Axes) CopyFrom(other *Axes) {
	copy(a.z, other.z)
	copy(a.order, other.order)
	copy(a.position, other.position)
}

// Triangular returns the k-th axis for the caller to write, where the order is that of the variables. It moves only those up to k.
func (a *Axes) Triangular(k int) []float64 { return a.column(k) }

// Write writes the k-th axis, with its entries by variable.
func (a *Axes) Write(k int, axis []float64) {
	for p, move := range a.column(k) {
		axis[a.order[p]] = move
	}
}

// Spread is the root of a variable's entry on the diagonal of H.
func (a *Axes) Spread(variable int) (spread float64) {
	for k := a.position[variable]; k < a.n; k++ {
		spread = math.Hypot(spread, a.column(k)[a.position[variable]])
	}
	return spread
}

// Direction returns that of a variable's axis if follow is set, and otherwise its coordinate, for which the Axes may be nil.
func (a *Axes) Direction(variable int, follow bool) Direction {
	if !follow {
		return Direction{Variable: variable}
	}
	return Direction{variable, a}
}

// Variable returns the k-th, in an order in which no such Direction moves a later one.
func (a *Axes) Variable(k int, follow bool) int {
	if !follow {
		return k
	}
	return a.order[k]
}
