package factor

import "armijo/core/internal/region"

// Direction moves one variable by 1, and perhaps others along with it. It is small enough to stay in registers.
type Direction struct {
	Variable int
	axes     *Axes // nil for a coordinate
}

// Others lists the variables that may move along with it, and their moves, which are yet to be multiplied by perMove.
func (d Direction) Others() (variables []int, moves []float64, perMove float64) {
	if d.axes == nil {
		return nil, nil, 0
	}
	k := d.axes.position[d.Variable]
	moves = d.axes.z[k*d.axes.n:]
	return d.axes.order[:k], moves[:k], 1 / moves[k]
}

// All yields each variable that moves, and how far. It takes a call for each, so the loops of every iteration use Others.
func (d Direction) All(yield func(int, float64) bool) {
	others, moves, perMove := d.Others()
	for p, i := range others {
		if moves[p] != 0 && !yield(i, moves[p]*perMove) {
			return
		}
	}
	yield(d.Variable, 1)
}

// Dot is the slope along it, for a gradient v.
func (d Direction) Dot(v []float64) (sum float64) {
	others, moves, perMove := d.Others()
	for p, move := range moves {
		if move != 0 {
			sum += move * perMove * v[others[p]]
		}
	}
	return sum + v[d.Variable]
}

// Solve sets the variable's entry of g so that the direction has a slope, given the other entries.
func (d Direction) Solve(g []float64, slope float64) {
	g[d.Variable] = 0
	g[d.Variable] = slope - d.Dot(g)
}

// AddTo adds a multiple of it to v.
func (d Direction) AddTo(v []float64, multiple float64) {
	others, moves, perMove := d.Others()
	for p, move := range moves {
		if move != 0 {
			v[others[p]] += multiple * (move * perMove)
		}
	}
	v[d.Variable] += multiple
}

// Shift is AddTo for a point, which stays within the bounds.
func (d Direction) Shift(x []float64, multiple float64, bounds *region.Bounds) {
	others, moves, perMove := d.Others()
	for p, move := range moves {
		if i := others[p]; move != 0 {
			x[i] = bounds.Inside(i, x[i]+multiple*(move*perMove))
		}
	}
	x[d.Variable] = bounds.Inside(d.Variable, x[d.Variable]+multiple)
}

// Room returns the multiples by which x can go back and forth. The others use only a share of theirs, so that directions can be combined.
func (d Direction) Room(x []float64, bounds *region.Bounds) (back, forth float64) {
	const shareOfOthers = 0.25
	lower, upper := bounds.At(d.Variable)
	back, forth = x[d.Variable]-lower, upper-x[d.Variable]
	others, moves, perMove := d.Others()
	for p, move := range moves {
		i := others[p]
		if move == 0 {
			continue
		}
		behind, ahead := bounds.At(i)
		move = move * perMove / shareOfOthers
		if move < 0 {
			behind, ahead = ahead, behind
		}
		back, forth = min(back, (x[i]-behind)/move), min(forth, (ahead-x[i])/move)
	}
	return back, forth
}
