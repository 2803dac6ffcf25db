package factor

import (
	"math"

	"armijo/core/internal/region"
)

// Direction moves one variable by 1, and perhaps others along with it.
type Direction struct {
	Variable int
	others   []int
	moves    []float64 // of the others, times perMove
	perMove  float64
}

// Direction returns that of a variable's axis if follow is set, and otherwise its coordinate, for which the Axes may be nil.
func (a *Axes) Direction(variable int, follow bool) Direction {
	if !follow {
		return Direction{Variable: variable}
	}
	k := a.position[variable]
	return Direction{variable, a.order[:k], a.column(k)[:k], 1 / a.column(k)[k]}
}

// Variable returns the k-th, in an order in which no such Direction moves a later one.
func (a *Axes) Variable(k int, follow bool) int {
	if !follow {
		return k
	}
	return a.order[k]
}

// All yields each variable that moves, and how far.
func (d Direction) All(yield func(int, float64) bool) {
	for p, i := range d.others {
		if d.moves[p] != 0 && !yield(i, d.moves[p]*d.perMove) {
			return
		}
	}
	yield(d.Variable, 1)
}

// Dot is the slope along it, for a gradient v.
func (d Direction) Dot(v []float64) (sum float64) {
	for i, move := range d.All {
		sum += move * v[i]
	}
	return sum
}

// Solve sets the variable's entry of g so that the direction has a slope, given the other entries.
func (d Direction) Solve(g []float64, slope float64) {
	g[d.Variable] = 0
	g[d.Variable] = slope - d.Dot(g)
}

// AddTo adds a multiple of it to v.
func (d Direction) AddTo(v []float64, multiple float64) {
	for i, move := range d.All {
		v[i] += multiple * move
	}
}

// Shift is AddTo for a point, which stays within the bounds.
func (d Direction) Shift(x []float64, multiple float64, bounds *region.Bounds) {
	for i, move := range d.All {
		x[i] = bounds.Inside(i, x[i]+multiple*move)
	}
}

// Room returns the multiples by which x can go back and forth. The others use only a share of theirs, so that directions can be combined.
func (d Direction) Room(x []float64, bounds *region.Bounds) (back, forth float64) {
	const shareOfOthers = 0.25
	back, forth = math.Inf(1), math.Inf(1)
	for i, move := range d.All {
		if i != d.Variable {
			move /= shareOfOthers
		}
		back, forth = min(back, (x[i]-bounds.Toward(i, -move))/move), min(forth, (bounds.Toward(i, move)-x[i])/move)
	}
	return back, forth
}
