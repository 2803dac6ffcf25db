package probe

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/factor"
	"armijo/core/internal/number"
)

// newton plans the step that a model suggests.
type newton struct {
	// far is 1 for the variables whose axes the step follows far, and soft also for those that curve down.
	far, soft []float64
	promised  float64 // the decrease at a multiple of 1
}

const (
	// farShare of an axis's limit makes a step along it far. On the tail of an exponential, Newton's steps are a tenth of it.
	farShare = 0.04
	// Endgame is the share of the range below which a decrease leaves the fit as it is, but for its soft directions.
	Endgame = 1e-3
)

// plan writes the step to the model's minimum, and finds the decrease. Where f
// curves down, it takes the curvature's size, and adds a push that f can show.
func (n *newton) plan(s *site, q *quadratic) (found proposal) {
	found.curvesDown = slices.ContainsFunc(q.down, func(move float64) bool { return move != 0 })
	if s.framed {
		var across bool
		found.decrease, across = n.planAlongAxes(s, q)
		if across {
			return found
		}
		found.far = slices.Contains(n.far, 1)
	}
	for i := 0; !s.framed && i < len(s.step); i++ {
		length, slope := q.stencil.length[i], s.at.G[i]
		s.step[i] = 0
		if length > 0 && number.Finite(slope) {
			s.step[i] = s.bounds.Unleashed().Inside(i, s.at.X[i]-slope*length*length) - s.at.X[i]
			found.decrease -= slope*s.step[i] + s.step[i]/length*(s.step[i]/length)/2
		}
	}
	slope, push := 0.0, push(q)
	for i, move := range q.down {
		if move != 0 {
			slope += move * s.at.G[i]
		}
	}
	if below, above := s.bounds.Room(s.at.X, q.down); math.Abs(slope) < push && min(below, above) < push {
		slope = below - above
	}
	floats.AddScaled(s.step, math.Copysign(push, -slope), q.down)
	n.promised = found.decrease
	return found
}

// planAlongAxes says whether the step only goes across a valley. Off its floor, the slope and the curvature along it are those of its side, so the floor comes first.
func (n *newton) planAlongAxes(s *site, q *quadratic) (decrease float64, across bool) {
	const leastShare = 0.03 // of the decrease, and of the tolerance, that makes the floor worth a step of its own
	for i := range n.far {
		length := s.axes.Length(i)
		move := math.Abs(s.direction(i).Dot(s.at.G)) * length * length
		if q.found.complete && q.hessian.curvature[i] <= -1 && s.noise.Measured() {
			move += push(q) * length
		}
		n.far[i] = number.Truth(move > farShare*s.limit(i, q.stencil.target()) && !s.bounds.Holds(i, s.at.X[i], s.at.G[i]))
		n.soft[i] = max(n.far[i], number.Truth(q.found.complete && q.hessian.curvature[i] < 0))
	}
	model := factor.Model{X: s.at.X, G: s.at.G, Bounds: s.bounds.Unleashed()}
	decrease = s.box.Newton(s.axes, s.step, model)
	if slices.Contains(n.soft, 1) && decrease < Endgame*s.order.Range {
		n.promised = s.box.Newton(s.axes, s.step, factor.Model{X: model.X, G: model.G, Bounds: model.Bounds, Fixed: n.soft})
		across = n.promised > max(leastShare*max(decrease, s.order.Tolerance), s.level)
		if !across {
			s.box.Newton(s.axes, s.step, model)
		}
	}
	return decrease, across
}

// push is the multiple of a direction that curves down over which f shows that.
func push(q *quadratic) float64 { return 2 * math.Sqrt(q.stencil.target()) }
