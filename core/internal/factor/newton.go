package factor

import (
	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/region"
)

// overshoot takes a variable that reaches a bound past it by more than rounding, so that the projection lands exactly on it.
const overshoot = 1 + 0x1p-30

// Newton writes the step to the minimum of the quadratic model within the bounds, and returns the decrease that it predicts.
//
// A variable that g presses against its bound stays there, and so does any whose entry in fixed is not 0. The step heads for the minimum over the others. Each time
// that one of them reaches a bound it is fixed, and the step turns toward the minimum over the rest.
// bent says that this happened.
func Newton(a *Axes, step, x, g []float64, bounds *region.Bounds, fixed []float64) (decrease float64, bent bool) {
	free := a.Partition(func(i int) bool { return bounds.Holds(i, x[i], g[i]) || fixed != nil && fixed[i] != 0 })
	clear(step)
	// On the way to a minimum the model's gradient only shrinks, to the share that is left.
	for left := 1.0; free > 0; free-- {
		weights := a.work[1][:free]
		a.Slopes(weights, g)
		heading := a.work[0][:free]
		clear(heading)
		for k, weight := range weights {
			floats.AddScaled(heading[:k+1], -left*weight, a.column(k)[:k+1])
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
		decrease += left * left * floats.Dot(weights, weights) * share * (1 - share/2)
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
