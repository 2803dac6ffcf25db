package factor

import (
	"math"

	"armijo/core/internal/region"
)

// Direction moves one variable by 1, and perhaps others along with it. It is small enough to stay in registers.
type Direction struct {
	Variable int
	axes     *Axes // nil for a coordinate
}

// others lists the variables that move along with it, and their moves, which are yet to be multiplied by perMove.
func (d Direction) others() (variables []int, moves []float64, perMove float64) {
	if d.axes == nil {
		return nil, nil, 0
	}
	k := d.axes.position[d.Variable]
	column := d.axes.column(k)
	return d.axes.order[:k], column[:k], 1 / column[k]
}

// All yields each variable that moves, and how far.
func (d Direction) All(yield func(int, float64) bool) {
	others, moves, perMove := d.others()
	for p, i := range others {
		if moves[p] != 0 && !yield(i, moves[p]*perMove) {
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
		behind, ahead := bounds.At(i)
		if move < 0 {
			behind, ahead = ahead, behind
		}
		back, forth = min(back, (x[i]-behind)/move), min(forth, (ahead-x[i])/move)
	}
	return back, forth
}
