package profile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"armijo/core"
)

// This file finds one end, by a run with the parameter fixed at each value that the crossing asks for.

// These are shares of the wanted rise.
const (
	// endTolerance is met before a last interpolation, so an end is well within 1%.
	endTolerance = 0.006
	// innerTolerance is what a run may leave of f.
	innerTolerance = 2e-4
	// A profile that dips by more than deepestDip has found a lower minimum.
	deepestDip = 0.005
	// A start above poorStart is compared with a more timid one.
	poorStart = 10
)

const (
	// noiseMargin is the number of noise levels by which two values of f may differ by chance.
	noiseMargin = 3
	// The inherited metric alone may end a run, where the profile is within this factor of the parabola.
	nearParabola = 1.6
	// mostIterations is far more than a run needs from a neighbouring minimum.
	mostIterations = 2000
)

// side is the search for one end.
type side struct {
	parameter int
	sign      float64
	halfWidth float64 // of the parabola, or NaN
	fences
	crossing crossing
	track    track

	distance float64
	// reached is the distance of the crossing once that is known, and filled counts the places before it that have been dealt with.
	reached float64
	filled  int
	// starts are those still to be compared, and bestStart is the lowest so far.
	starts    [][]float64
	bestStart []float64
	bestF     float64
	run       core.Result // the last one
	found     bool        // its minimum
	// from holds the run whose metric the next one begins with.
	from *core.Solver
}

// beginSide starts on the next end that is wanted, or ends the search.
func (s *Search) beginSide() {
	if len(s.wanted) == 0 {
		status, summary := s.result.summarize(s.wellPosed)
		s.conclude(status, "%v", summary)
		return
	}
	const fewBits = 4e-15
	i, sign := s.wanted[0].parameter, s.wanted[0].sign
	x, r := s.result.X[i], &s.result
	lower, upper := s.bounds(i)
	room := max(sign*(lower-x), sign*(upper-x))
	if room == 0 {
		s.endSide(End{Value: x, Kind: Bound})
		return
	}
	halfWidth := r.StandardErrors[i] * math.Sqrt(r.Rise/r.Errordef)
	first := halfWidth
	if !(first > 0) {
		first = s.guessWidth(i, sign)
	}
	s.side = side{
		parameter: i, sign: sign, halfWidth: halfWidth, from: s.base, track: newTrack(i, r.X, s.base.Result().Covariance),
		fences: fences{slices.Clone(s.fences.lower), slices.Clone(s.fences.upper)},
		crossing: crossing{
			room: room, zero: -sign * x, size: max(math.Abs(x), first), finest: fewBits * math.Abs(x), tolerance: max(endTolerance, noiseMargin*s.noise/r.Rise),
		},
	}
	s.moveTo(min(max(first, s.side.crossing.finest), room))
}

// guessWidth is the first distance for a parameter without a standard error. From a bound, its slope and its curvature each limit it, in its own units.
func (s *Search) guessWidth(i int, sign float64) float64 {
	const unknownShare = 0.1
	x, slope, rise := s.result.X[i], sign*s.base.Result().Gradient[i], s.result.Rise
	if lower, upper := s.bounds(i); x != lower && x != upper || !(slope > 0) {
		return unknownShare * cmp.Or(math.Abs(x), 1)
	}
	column := make([]float64, s.n)
	column[i] = 1
	if err := s.base.ApplyInverseHessian(column, column); err != nil || !(column[i] > 0) {
		return rise / slope
	}
	return min(rise/slope, math.Sqrt(2*rise*column[i]))
}

func (s *Search) valueAt(distance float64) float64 {
	d := &s.side
	lower, upper := s.bounds(d.parameter)
	if distance == d.crossing.room {
		distance = math.Inf(1) // so that rounding cannot stop short of the bound
	}
	return min(max(s.result.X[d.parameter]+d.sign*distance, lower), upper)
}

func (s *Search) moveTo(distance float64) {
	d, value := &s.side, s.valueAt(distance)
	predicted, timid := d.track.unsettle(d.track.predict(value), d.lower, d.upper), d.track.unsettle(d.track.nearest(value), d.lower, d.upper)
	d.distance, d.starts, d.bestStart, d.bestF = distance, [][]float64{predicted, timid}, nil, math.Inf(1)
	if slices.Equal(predicted, timid) {
		d.starts = nil
	}
	s.startFixed(predicted)
}

// startFixed begins a run in which the parameter stays as it is in x.
func (s *Search) startFixed(x []float64) {
	d := &s.side
	d.lower[d.parameter], d.upper[d.parameter] = x[d.parameter], x[d.parameter]
	s.launch(stageFixed, s.spare(d.from), x, d.from, core.Options{"lower": d.lower, "upper": d.upper, "maxiter": mostIterations})
}

// takeStart takes f at a start, and says whether another has replaced it.
func (s *Search) takeStart(f float64) (replaced bool) {
	d := &s.side
	if d.crossing.samples == 0 && math.Abs(f-s.result.F) <= max(innerTolerance*s.result.Rise, noiseMargin*s.noise) {
		d.crossing.size = max(d.crossing.size, 1) // f does not feel the step, so the parameter may just be near 0, where its size says nothing
	}
	if len(d.starts) == 0 {
		return false
	}
	if f < d.bestF {
		d.bestStart, d.bestF = d.starts[0], f
	}
	d.starts = d.starts[1:]
	switch {
	case f <= s.result.F+poorStart*s.result.Rise || len(d.starts) == 0 && (f == d.bestF || d.bestStart == nil):
		d.starts = nil
		return false
	case len(d.starts) > 0:
		s.startFixed(d.starts[0])
	default:
		s.startFixed(d.bestStart)
	}
	return true
}

// hasSettled says that the run's own metric expects too little to matter. That spares the
// measurement of a Hessian, but holds only where f is still much as it was at the minimum.
func (s *Search) hasSettled() bool {
	d, expected := &s.side, s.active.MetricFall()/s.result.Rise
	if !(expected <= innerTolerance) || !s.wellPosed {
		return false
	}
	run := s.activeResult()
	for i, x := range run.X { // the metric knows nothing of a variable that has left a bound, come to one, or rests on one without a slope
		held := d.lower[i] == d.upper[i] || x == d.lower[i] && run.Gradient[i] > 0 || x == d.upper[i] && run.Gradient[i] < 0
		free := d.lower[i] < x && x < d.upper[i]
		if wasHeld := math.IsNaN(s.result.StandardErrors[i]) || i == d.parameter; wasHeld && !held || !wasHeld && !free {
			return false
		}
	}
	parabola := d.distance / d.halfWidth * (d.distance / d.halfWidth)
	rise := (run.F - s.result.F) / s.result.Rise
	return rise < nearParabola*parabola && parabola < nearParabola*rise
}

// takeSample takes the rise at the end of the last run, as a share of the wanted one.
func (s *Search) takeSample(rise float64) {
	d, usable := &s.side, !math.IsInf(rise, 1)
	if usable {
		d.track.add(d.run.X)
		s.result.notePoint(d.parameter, Point{d.run.X[d.parameter], d.run.F - s.result.F})
	} else {
		d.from = s.base
	}
	if rise < -s.chance() {
		s.followLower(d.run)
		return
	}
	if d.reached > 0 {
		s.fillGaps()
		return
	}
	next, found := d.crossing.take(sample{d.distance, rise})
	// A run that fails still shows the profile to be no higher than it got.
	if usable && !d.found && (found.Kind == Crossing || found.Kind == Failed) {
		found = finding{Kind: Failed, Value: d.distance, Cause: "the minimum over the other parameters was not found: " + d.run.Message}
	}
	switch found.Kind {
	case NotAsked:
		s.moveTo(next)
	case Crossing:
		d.reached = found.Value
		s.fillGaps()
	case Failed:
		s.endSide(End{Value: math.NaN(), Kind: Failed, Cause: fmt.Sprintf("at %.6g, %s", s.valueAt(cmp.Or(found.Value, d.distance)), found.Cause)})
	default:
		s.endSide(End{Value: s.valueAt(d.crossing.room), Kind: found.Kind})
	}
}

// fillGaps ends a side at its crossing. One that lies well beyond the parabola's may have
// been reached by stepping over another valley, so the wide gaps on the way are sampled first.
func (s *Search) fillGaps() {
	const parts = 6 // of the way; a valley that is narrower than one may still be missed
	d := &s.side
	for d.filled++; d.filled < parts && d.reached > nearParabola*d.halfWidth; d.filled++ {
		distance := d.reached * float64(d.filled) / parts
		isNear := func(p Point) bool { return math.Abs(p.Value-s.valueAt(distance)) < d.reached/parts/2 }
		if !slices.ContainsFunc(s.result.Intervals[d.parameter].Profile, isNear) {
			s.moveTo(distance)
			return
		}
	}
	s.endSide(End{Value: s.valueAt(d.reached), Kind: Crossing})
}

func (s *Search) endSide(end End) {
	*s.wanted[0].in(&s.result) = end
	s.wanted = s.wanted[1:]
	s.beginSide()
}
