package factor

import (
	"armijo/core/internal/number"
	"armijo/core/internal/qp"
	"armijo/core/internal/region"
	"armijo/internal/arena"
)

// overshoot takes a variable that reaches a bound past it by more than rounding, so that the projection lands exactly on it.
const overshoot = 1 + 0x1p-30

// Model is a quadratic one around x, with the Hessian of some Axes.
type Model struct {
	X, G   []float64
	Bounds *region.Bounds
	// Fixed, unless nil, is not 0 for the variables that are to stay.
	Fixed []float64
}

func (m *Model) stays(i int) bool {
	lower, upper := m.Bounds.At(i)
	return lower == upper || m.Fixed != nil && m.Fixed[i] != 0
}

// Approach writes a step toward its minimum within the bounds, and returns the decrease that it predicts. It takes O(n²) time for each bound that it meets.
//
// A variable that g presses against its bound stays there. The step heads for the minimum over the others. Each time that one of
// them reaches a bound it is fixed, and the step turns toward the minimum over the rest. bent says that this happened.
func Approach(a *Axes, step []float64, m Model) (decrease float64, bent bool) {
	x, g, bounds := m.X, m.G, m.Bounds
	free := a.Partition(func(i int) bool { return bounds.Holds(i, x[i], g[i]) || m.Fixed != nil && m.Fixed[i] != 0 })
	clear(step)
	// On the way to a minimum the model's gradient only shrinks, to the share that is left.
	for left := 1.0; free > 0; free-- {
		weights := a.work[1][:free]
		a.Slopes(weights, g)
		heading := a.work[0][:free]
		clear(heading)
		for k, weight := range weights {
			addScaled(heading[:k+1], -left*weight, a.z[k*a.n:])
		}
		share, blocked := 1.0, -1
		for p, move := range heading {
			i := a.order[p]
			if room := (bounds.Toward(i, move) - x[i] - step[i]) / move; move != 0 && room < share {
				share, blocked = max(room, 0), p
			}
		}
		for p, move := range heading {
			step[a.order[p]] += share * move
		}
		decrease += left * left * dot(weights, weights) * share * (1 - share/2)
		if blocked < 0 {
			break
		}
		i := a.order[blocked]
		step[i] = (bounds.Toward(i, heading[blocked]) - x[i]) * overshoot
		left, bent = left*(1-share), true
		a.postpone(blocked, free-1)
	}
	return decrease, bent
}

// mostExact is the largest n for a Box. It takes two more matrices, and up to O(n³) time.
const mostExact = 2000

// Box finds the very minimum of a Model, which may release a variable from its bound. A nil Box only approaches it.
type Box struct {
	program            *qp.Solver
	g, lower, upper, s []float64
}

// NewBox takes its vectors, or returns nil if n is too large.
func NewBox(memory *arena.Arena, n int) *Box {
	if n > mostExact {
		return nil
	}
	b := arena.Part[Box](memory)
	b.program = qp.New(memory, n, 0)
	arena.TakeEach(memory, n, &b.g, &b.lower, &b.upper, &b.s)
	return b
}

// Newton writes the step to the minimum within the bounds, and returns the decrease that it predicts.
func (b *Box) Newton(a *Axes, step []float64, m Model) (decrease float64) {
	decrease, _ = Approach(a, step, m)
	if b == nil || !b.wouldRelease(a, step, &m) {
		return decrease
	}
	exact := b.Decrease(a, m)
	if !(exact > decrease) {
		return decrease
	}
	for i, move := range b.s {
		step[i] = move
		if side := b.program.Multiplier(i); side != 0 {
			step[i] = (m.Bounds.Toward(i, -side) - m.X[i]) * overshoot * number.Truth(!m.stays(i))
		}
	}
	return exact
}

// wouldRelease says that at the end of a step the model's slope leads some variable off its bound.
func (b *Box) wouldRelease(a *Axes, step []float64, m *Model) bool {
	var change []float64 // of the gradient, which is not needed unless some variable is on a bound
	for i, move := range step {
		lower, upper := m.Bounds.At(i)
		x := m.X[i] + move
		if lower < x && x < upper || m.stays(i) {
			continue
		}
		if change == nil {
			change = b.g
			a.Unapply(change, step)
		}
		if slope := m.G[i] + change[i]; x <= lower && slope < 0 || x >= upper && slope > 0 {
			return true
		}
	}
	return false
}

// Decrease is that to the minimum, or 0 where it cannot be found. It leaves the Axes as they are.
func (b *Box) Decrease(a *Axes, m Model) float64 {
	for k, i := range a.order {
		a.Write(k, b.program.Axis(k))
		lower, upper := m.Bounds.At(i)
		b.g[i], b.lower[i], b.upper[i] = m.G[i], lower-m.X[i], upper-m.X[i]
		if m.stays(i) || !number.Finite(m.G[i]) {
			b.g[i], b.lower[i], b.upper[i] = 0, 0, 0
		}
	}
	decrease, _ := b.program.Solve(qp.Problem{G: b.g, Lower: b.lower, Upper: b.upper}, b.s)
	return decrease
}
