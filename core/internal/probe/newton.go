package probe

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/number"
)

// newton plans the step that a model suggests, and takes it. It sees only changes in f.
// Unlike a line search it needs no slope, so it can leave a maximum or a saddle.
type newton struct {
	// far is 1 for the variables whose axes the step follows far, and soft also for those that curve down.
	far, soft []float64
	promised  float64 // the decrease at a multiple of 1
	search    newtonSearch
}

const (
	// farShare of an axis's limit makes a step along it far. On the tail of an exponential, Newton's steps are a tenth of it.
	farShare = 0.04
	// A decrease below this share of the range leaves the fit as it is, but for its soft directions.
	endgame = 1e-3
)

// plan writes the step to the model's minimum, and finds the decrease. Where f
// curves down, it takes the curvature's size, and adds a push that f can show.
func (n *newton) plan(s *site, q *quadratic) {
	found := &s.found
	found.Decrease, found.CurvesDown = 0, slices.ContainsFunc(q.down, func(move float64) bool { return move != 0 })
	if s.framed && n.planAlongAxes(s, q) {
		return
	}
	for i := 0; !s.framed && i < len(s.step); i++ {
		length, slope := q.stencil.length[i], s.at.G[i]
		if s.step[i] = 0; length > 0 && number.Finite(slope) {
			s.step[i] = s.bounds.Inside(i, s.at.X[i]-slope*length*length) - s.at.X[i]
			found.Decrease -= slope*s.step[i] + s.step[i]/length*(s.step[i]/length)/2
		}
	}
	slope, push := 0.0, 2*math.Sqrt(q.stencil.target())
	for i, move := range q.down {
		if move != 0 {
			slope += move * s.at.G[i]
		}
	}
	if below, above := s.bounds.Room(s.at.X, q.down); math.Abs(slope) < push && min(below, above) < push {
		slope = below - above
	}
	floats.AddScaled(s.step, math.Copysign(push, -slope), q.down)
	n.promised = found.Decrease
}

// planAlongAxes says whether the step only goes across a valley. Off its floor, the slope and the curvature along it are those of its side, so the floor comes first.
func (n *newton) planAlongAxes(s *site, q *quadratic) (across bool) {
	const leastShare = 0.03 // of the decrease, and of the tolerance, that makes the floor worth a step of its own
	for i := range n.far {
		length := s.axes.Length(i)
		move := math.Abs(s.direction(i).Dot(s.at.G)) * length * length
		n.far[i] = number.Truth(move > farShare*s.limit(i, q.stencil.target()) && !s.bounds.Holds(i, s.at.X[i], s.at.G[i]))
		n.soft[i] = max(n.far[i], number.Truth(s.found.Complete && q.hessian.curvature[i] < 0))
	}
	decrease, _ := s.axes.Newton(s.step, s.at.X, s.at.G, &s.bounds, nil)
	if slices.Contains(n.soft, 1) && decrease < endgame*s.order.Range {
		n.promised, _ = s.axes.Newton(s.step, s.at.X, s.at.G, &s.bounds, n.soft)
		if across = n.promised > max(leastShare*max(decrease, s.order.Tolerance), s.found.Noise); !across {
			s.axes.Newton(s.step, s.at.X, s.at.G, &s.bounds, nil)
		}
	}
	s.found.Decrease, s.found.Far = decrease, !across && slices.Contains(n.far, 1)
	return across
}

// newtonSearch tries multiples of the step.
type newtonSearch struct {
	line
	promised     float64 // the decrease at a multiple of 1
	allowed      float64 // the highest change that noise can excuse
	farthest     float64 // the multiple at which a variable comes to its trust radius
	best, lowest float64 // the best multiple so far, or 0, and its change in f
	gain         float64 // what that added to the one before
	evaluated    bool    // it was the last point

	// wary says that the step is long and gains little, as toward a parameter's limit at infinity, where formulas lose their digits.
	// A value that is not as expected is then suspect, and is checked by another just beside it.
	wary, checking bool
	suspect        float64
	// levelsOff says that doubling the step gained as on the tail of an exponential, and spent that no more can be had along it.
	levelsOff, spent bool
}

const (
	retreat = 8 // divides a multiple that did not help
	// The gain of a doubled step over that of the first is 0.37 for an exponential, and 0.23 for a quartic.
	tailRatio = 0.3
	// A step that gains this much more than promised is doubled. A quartic gives 1.2.
	tooShort = 1.15
)

// begin starts at the whole step, or where that would go too far.
func (d *newtonSearch) begin(s *site, promised, ceiling, farthest float64) {
	*d = newtonSearch{promised: promised, allowed: ceiling - s.at.F, farthest: farthest}
	d.wary = s.found.Far && s.found.Complete && s.found.Decrease < endgame*s.order.Range
	if d.scale = min(1, 2*farthest); d.wary {
		d.scale = min(1, farthest/2)
	}
}

func (d *newtonSearch) size(*site) int { return 1 }

func (d *newtonSearch) place(s *site, _ int, x []float64) {
	const beside = 1e-6 // changes a smooth f by next to nothing, and every rounding in it
	d.placeAt(s, 1+beside*number.Truth(d.checking), 0, x)
}

func (d *newtonSearch) next(s *site) (more bool) {
	const noiseInGain, nearerIsCleaner = 0.2, 1e3 // a share of a gain that spoils it, and a growth of the noise that a shorter step avoids
	change := d.changes[0]
	switch d.evaluated = !d.checking; {
	case d.checking:
		scatter := math.Abs(change - d.suspect)
		d.checking, change = false, d.suspect
		if spoilt := scatter > max(aboveNoise*s.found.Noise, noiseInGain*math.Abs(d.lowest-change)); spoilt {
			change, d.spent = math.Inf(1), d.best > 0 || scatter < nearerIsCleaner*s.found.Noise
		}
	case d.wary && d.surprises(s, d.lowest-change):
		d.checking, d.suspect = true, change
		return true
	}
	switch {
	case d.spent || math.IsInf(change, -1):
	case d.best > 0:
		more = d.extend(s, change)
	default:
		more = d.try(s, change)
	}
	d.evaluated = d.evaluated && d.best == d.scale
	d.spent = d.spent || !more && d.wary && s.noise.Measured() && -d.lowest <= aboveNoise*s.found.Noise
	s.found.Stuck = !more && d.best == 0 && !d.spent
	return more
}

func (d *newtonSearch) surprises(s *site, gain float64) bool {
	switch first := d.scale > min(1, d.farthest)/retreat; {
	case !number.Finite(gain) || math.Abs(gain) <= aboveNoise*s.found.Noise:
		return false
	case d.best > 0:
		return gain < 0 || gain > d.gain
	default:
		return first && (s.noise.Measured() || math.Abs(gain-d.promised) > d.promised/2)
	}
}

// try judges a multiple, before any has helped.
func (d *newtonSearch) try(s *site, change float64) (more bool) {
	const sufficient, unjudgeable, leastMultiple = 1e-4, 1e3, 1e-12 // the Armijo constant, and a decrease in noise levels
	t, noise := d.scale, s.found.Noise
	promised := d.promised * min(t, 1) * (2 - min(t, 1))
	switch {
	case s.found.CurvesDown && change == 0 && t >= 1 && t < d.farthest:
		d.scale = min(blindGrowth*t, d.farthest) // f does not show the push yet
		return true
	case -change > sufficient*promised:
		if more = t >= 1 && -change > max(tooShort*d.promised*t+aboveNoise*noise, s.order.Tolerance); more {
			d.scale *= 2
		}
	case t == 1 && d.promised <= unjudgeable*noise && change <= d.allowed && !s.found.CurvesDown: // f cannot judge so small a step, and the model can
	default:
		d.scale = min(t, 1) / retreat
		return promised > max(retreat*noise, s.order.Tolerance) && d.scale > leastMultiple
	}
	d.best, d.lowest, d.gain = t, change, -change
	return more
}

// extend judges a doubled multiple. Where f is convex each doubling gains less, so one that gains more has met noise.
func (d *newtonSearch) extend(s *site, change float64) (more bool) {
	t, gain, negligible := d.scale, d.lowest-change, max(s.order.Tolerance, s.found.Noise)
	concave := s.found.CurvesDown || -d.lowest > 2*d.promised*d.best+aboveNoise*s.found.Noise
	if gain > 0 && (concave || gain < d.gain) {
		d.levelsOff = !concave && (d.levelsOff || t == 2 && gain > tailRatio*d.gain)
		d.best, d.lowest, d.gain = t, change, gain
		if gain > negligible && t < huge {
			d.scale *= 2
			return true
		}
	}
	d.spent = d.wary && d.levelsOff && math.Abs(gain) <= max(negligible, aboveNoise*s.found.Noise)
	return false
}
