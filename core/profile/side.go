package profile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// side is the search for one end, by a descent at each value that the crossing asks for.
type side struct {
	descent
	sign float64
	// other is that of the same interval.
	other *side
	// ended takes the end, blind hears that f has shown nothing so far, and dipped takes a floor below the minimum.
	ended  func(End)
	blind  func()
	dipped func(floor)

	// found is where its end and its profile go.
	found *Interval
	// last is the floor of the last sample that counted for the end.
	last         floor
	lastDistance float64

	begun, rechecked bool
	crossing         crossing
	track            track
	// limit is the last value that the bounds and constraints allow, and edge a point that has it, if that had to be found.
	limit float64
	edge  []float64

	distance float64
	// reached is the distance of the crossing once that is known, and filled counts the places before it that have been dealt with.
	reached float64
	filled  int
}

// The inherited metric alone may end a run, where the profile is within this factor of the parabola.
const nearParabola = 1.6

func (d *side) end() *End {
	if d.sign < 0 {
		return &d.found.Lower
	}
	return &d.found.Upper
}

// Shares of a value: its last bits; an error that may be only the tolerance of constraints that fix it; and a step that they do not tolerate.
const fewBits, tolerated, beyondDoubt = 4e-15, 1e-8, 1e-6

func (d *side) begin() {
	x := d.centre[d.held]
	lower, upper := d.bounds(d.held)
	d.begun, d.limit = true, d.sign*max(d.sign*lower, d.sign*upper)
	if x == d.limit {
		d.ended(End{Value: x, Kind: Bound})
		return
	}
	first := d.halfWidth(d.held)
	if !(first > 0) {
		first = d.guessWidth()
	}
	if d.constrained() && first < tolerated*math.Abs(x) {
		first = beyondDoubt * math.Abs(x)
	}
	d.fences, d.from, d.shape, d.track = d.site.fences.clone(), d.base, d, newTrack(d.held, d.centre, d.covariance, d.wild)
	d.crossing = crossing{
		room: math.Abs(d.limit - x), zero: -d.sign * x, size: max(math.Abs(x), first), finest: fewBits * math.Abs(x),
		tolerance: max(endTolerance, d.noisy()), noise: d.noisy(), shapeless: math.IsNaN(d.halfWidth(d.held)),
	}
	d.moveTo(min(max(first, d.crossing.finest), d.crossing.room))
}

// guessWidth is the first distance for a parameter without a standard error. From a bound, its slope and its curvature each limit it, in its own units.
func (d *side) guessWidth() float64 {
	const unknownShare = 0.1
	i, rise := d.held, d.result.Rise
	if x := d.centre[i]; !d.onBound(i, x) || !(d.sign*d.base.Result().Gradient[i] > 0) {
		return unknownShare * cmp.Or(math.Abs(x), 1)
	}
	bySlope, column := rise/(d.sign*d.base.Result().Gradient[i]), make([]float64, d.n)
	column[i] = 1
	if err := d.base.ApplyInverseHessian(column, column); err != nil || !(column[i] > 0) {
		return bySlope
	}
	return min(bySlope, math.Sqrt(2*rise*column[i]))
}

func (d *side) followsParabola(f float64) bool {
	parabola := math.Pow(d.distance/d.halfWidth(d.held), 2)
	return d.share(f) < nearParabola*parabola && parabola < nearParabola*d.share(f)
}

func (d *side) rises(f float64) bool {
	c := &d.crossing
	keepsUp := func(from, to sample) bool { return from.distance > 0 && to.rise*from.distance >= from.rise*to.distance }
	return !c.wasLevel && c.earlier.rise > deepestDip && keepsUp(c.earlier, c.inside) && keepsUp(c.inside, sample{d.distance, d.share(f)})
}

func (d *side) valueAt(distance float64) float64 {
	value := d.centre[d.held] + d.sign*distance
	if distance == d.crossing.room || d.sign*(value-d.limit) > 0 { // rounding must not stop short of the limit, or pass it
		return d.limit
	}
	return value
}

func (d *side) moveTo(distance float64) {
	d.distance = distance
	value := d.valueAt(distance)
	if d.edge != nil && value == d.limit {
		minimizeAtEdge(d)
		return
	}
	starts := [][]float64{d.track.predict(value), d.track.scaled(value), d.track.nearest(value)}
	if d.crossing.samples == 0 || !d.crossing.hidden(d.crossing.inside) { // it is for a plateau
		starts = slices.Delete(starts, 1, 2)
	}
	for _, start := range starts {
		d.track.unsettle(start, d.fences)
	}
	d.minimize(d.take, starts...)
}

// take takes the floor at the present distance.
func (d *side) take(at floor) {
	if at.infeasible && d.edge == nil {
		findEdge(d, at.x)
	} else {
		vetLeap(d, at)
	}
}

// takeFinal takes it as it is, even if it is infeasible.
func (d *side) takeFinal(at floor) {
	if d.reached == 0 && at.usable() && (d.share(at.f) >= 1-d.crossing.tolerance || d.crossing.outside.distance == 0) {
		d.last, d.lastDistance = at, d.distance
	}
	d.takeSample(at)
}

func (d *side) takeSample(at floor) {
	rise := d.share(at.f)
	if at.failure != "" && d.crossing.far && d.crossing.hidden(d.crossing.inside) && !d.crossing.hidden(sample{rise: rise}) {
		rise, at.f = math.Inf(1), math.Inf(1) // so far out, the other variables have too few digits to follow
	}
	if rise <= 1+d.crossing.tolerance || rise <= poor && d.isTame() && !d.touchesBound(at.x) { // one above the level may be stuck, and must lead no other astray
		d.track.add(at.x)
	}
	if at.usable() {
		d.found.note(Point{at.x[d.held], at.f - d.result.F})
	}
	switch {
	case rise < -d.chance():
		d.dipped(at)
		return
	case d.reached > 0:
		d.fillGaps()
		return
	case d.crossing.samples == 0 && math.Abs(rise) <= max(innerTolerance, d.noisy()):
		d.crossing.size = max(d.crossing.size, 1) // f does not feel the step, so the parameter may just be near 0, where its size says nothing
	}
	next, found := d.crossing.take(sample{d.distance, rise})
	switch decides := found.Kind == Crossing || found.Kind == Failed; {
	case decides && at.infeasible:
		found = finding{Kind: Failed, Value: d.distance, Cause: "no point was found that has this value, a finite f, and no constraint violated"}
	case decides && at.usable() && at.failure != "":
		found = finding{Kind: Failed, Value: d.distance, Cause: "the minimum over the other parameters was not found: " + at.failure}
	}
	d.follow(next, found)
}

func (d *side) follow(next float64, found finding) {
	switch found.Kind {
	case NotAsked:
		if d.crossing.outside.distance == 0 { // a sample that is measured again must not start from itself
			inside := d.valueAt(d.crossing.inside.distance)
			d.track.forget(func(x []float64) bool { return d.sign*(x[d.held]-inside) > 0 })
		}
		d.moveTo(next)
	case unseen:
		d.blind()
	case Crossing:
		d.reached = found.Value
		d.fillGaps()
	case Failed:
		d.ended(End{Value: math.NaN(), Kind: Failed, Cause: fmt.Sprintf("at %.10g, %s", d.valueAt(cmp.Or(found.Value, d.distance)), found.Cause)})
	default:
		d.ended(End{Value: d.limit, Kind: found.Kind})
	}
}

// resume is for a side that was blind, once the other has shown what it can.
func (d *side) resume() {
	d.from = d.base
	d.follow(d.crossing.lookFurther(d.other.crossing.shown))
}

// fillGaps ends a side at its crossing. One that lies well beyond the parabola's may have
// been reached by stepping over another valley, so the wide gaps on the way are sampled first.
func (d *side) fillGaps() {
	const parts = 6 // of the way; a valley that is narrower than one may still be missed
	for d.filled++; d.filled < parts && d.reached > nearParabola*d.halfWidth(d.held); d.filled++ {
		distance := d.reached * float64(d.filled) / parts
		isNear := func(p Point) bool { return math.Abs(p.Value-d.valueAt(distance)) < d.reached/parts/2 }
		if !slices.ContainsFunc(d.found.Profile, isNear) {
			d.moveTo(distance)
			return
		}
	}
	d.ended(End{Value: d.valueAt(d.reached), Kind: Crossing})
}
