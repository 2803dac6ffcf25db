package probe

import (
	"math"

	"armijo/core/internal/factor"
	"armijo/core/internal/reach"
	"armijo/core/internal/region"
)

// scales is what a run has learned of each variable alone.
type scales struct {
	curvature []float64 // as last measured
	length    []float64 // the step whose second difference would be 1, or 0 where f was flat
	measured  bool
}

func (c *scales) copyFrom(other *scales) {
	copy(c.curvature, other.curvature)
	copy(c.length, other.length)
	c.measured = other.measured
}

// nearBound says that a variable lacks the room to move along with others, in steps of root times its length.
func (c *scales) nearBound(bounds *region.Bounds, i int, x, root float64) bool {
	const leastRoom = 100 // such steps, so that the lines that check a model fit too
	return bounds.Clearance(i, x) <= leastRoom*root*c.length[i]
}

// probing describes the measurement to the Limits.
func (s *site) probing(target float64) reach.Probes {
	return s.limits.For(reach.Probing{Target: target, Range: s.order.Range, Gained: s.order.Tolerance > 0})
}

// limit is the multiple of a variable's direction at which some variable comes to its limit. A direction that is flat that far is flat.
func (s *site) limit(variable int, target float64) float64 {
	return s.limitOf(s.direction(variable), target)
}

func (s *site) limitOf(d factor.Direction, target float64) float64 {
	probes, x := s.probing(target), s.at.X
	limit := probes.Limit(d.Variable, x[d.Variable], 0)
	others, moves, perMove := d.Others()
	for p, move := range moves {
		if i := others[p]; move != 0 {
			limit = min(limit, probes.Limit(i, x[i], s.scales.length[i])/math.Abs(move*perMove))
		}
	}
	return limit
}

// farthest is that multiple for the site's step.
func (s *site) farthest() float64 {
	multiple, probes := math.Inf(1), s.probing(s.target())
	for i := range s.scales.length {
		multiple = min(multiple, probes.Limit(i, s.at.X[i], 0)/math.Abs(s.step[i]))
	}
	return multiple
}
