package probe

import (
	"math"

	"armijo/core/internal/linesearch"
	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
	"armijo/core/internal/region"
	"armijo/internal/arena"
)

// Suggestion is a step that a Test has left in the Surroundings.
type Suggestion struct {
	promised          float64 // the decrease at a multiple of 1
	farthest          float64 // the multiple at which a variable comes to its limit
	longest           float64 // the most that option max_step allows
	empty, curvesDown bool
	// wary says that the step is long and gains little, as toward a parameter's limit at infinity, where formulas lose their digits.
	// A value that is not as expected is then suspect, and is checked by another just beside it.
	wary bool
}

// Arrival is how a Descent has ended.
type Arrival struct {
	// Moved says that it led somewhere, and Evaluated that this was the last point.
	Moved, Evaluated bool
	// Spent says that f has levelled off along the step.
	Spent bool
}

// Descent takes a suggested step. It sees only changes in f, so it can leave a maximum or a saddle.
// Package linesearch shortens a step that does not help. One that gains more than it promised is doubled here.
type Descent struct {
	site *site `saved:"-"`
	line
	Suggestion
	active bool

	allowed      float64 // the highest change that noise can excuse
	best, lowest float64 // the best multiple so far, or 0, and its change in f
	gain         float64 // what that added to the one before
	evaluated    bool    // it was the last point

	checking bool
	suspect  float64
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

// backtracking is the paper's search, with a faster retreat.
var backtracking = linesearch.Params{Kind: linesearch.Armijo, Literal: true, C1: 1e-4, Rho: 1.0 / retreat, MaxTrials: math.MaxInt}

// NewDescent returns one for the steps that are left in the Surroundings.
func NewDescent(memory *arena.Arena, around *Surroundings) *Descent {
	d := arena.Part[Descent](memory)
	d.site = &around.site
	return d
}

// Begin starts at the whole step, or where that would go too far. ceiling is the highest f that noise can excuse.
func (d *Descent) Begin(step Suggestion, ceiling float64) (more bool) {
	*d = Descent{site: d.site, Suggestion: step, allowed: ceiling - d.site.at.F, active: !step.empty}
	d.scale = min(1, 2*step.farthest, step.longest)
	if step.wary {
		d.scale = min(1, step.farthest/2, step.longest)
	}
	return d.active
}

// Active says that it is under way.
func (d *Descent) Active() bool { return d.active }

// Reset ends it.
func (d *Descent) Reset() { d.active = false }

// Arrive says how it has ended. If it has moved, and not to the last point, that is written to x.
func (d *Descent) Arrive(x []float64) Arrival {
	if d.best > 0 && !d.evaluated {
		d.scale = d.best
		d.Place(nil, 0, x)
	}
	return Arrival{Moved: d.best > 0, Evaluated: d.evaluated, Spent: d.spent}
}

// Pending implements Question.
func (d *Descent) Pending() int { return int(number.Truth(d.active)) }

// WantsGradient implements Question.
func (d *Descent) WantsGradient() bool { return false }

// Place implements Question.
func (d *Descent) Place(_ *region.Point, _ int, x []float64) {
	const beside = 1e-6 // changes a smooth f by next to nothing, and every rounding in it
	d.placeAt(d.site, 1+beside*number.Truth(d.checking), 0, x)
}

// Tell implements Question.
func (d *Descent) Tell(_, probed *region.Point) (more bool) {
	s := d.site
	change := probed.F - s.at.F
	d.evaluated = !d.checking
	switch {
	case d.checking:
		change = d.check(change)
	case d.wary && d.surprises(d.lowest-change):
		d.checking, d.suspect = true, change
		return true
	}
	switch {
	case d.spent || math.IsInf(change, -1):
	case d.best > 0:
		more = d.extend(change)
	default:
		more = d.try(change)
	}
	more = more && d.scale <= d.longest
	d.active, d.evaluated = more, d.evaluated && d.best == d.scale
	d.spent = d.spent || !more && d.wary && s.noise.Measured() && -d.lowest <= noise.Above*s.level
	return more
}

func (d *Descent) surprises(gain float64) bool {
	switch first := d.scale > min(1, d.farthest)/retreat; {
	case !number.Finite(gain) || math.Abs(gain) <= noise.Above*d.site.level:
		return false
	case d.best > 0:
		return gain < 0 || gain > d.gain
	default:
		return first && (d.site.noise.Measured() || math.Abs(gain-d.promised) > d.promised/2)
	}
}

// check takes the change just beside a suspect one, and returns the one to go by.
func (d *Descent) check(beside float64) (change float64) {
	const noiseInGain, nearerIsCleaner = 0.2, 1e3 // a share of a gain that spoils it, and a growth of the noise that a shorter step avoids
	scatter, level := math.Abs(beside-d.suspect), d.site.level
	d.checking = false
	if spoilt := scatter > max(noise.Above*level, noiseInGain*math.Abs(d.lowest-d.suspect)); spoilt {
		d.spent = d.best > 0 || scatter < nearerIsCleaner*level
		return math.Inf(1)
	}
	return d.suspect
}

// try judges a multiple, before any has helped.
func (d *Descent) try(change float64) (more bool) {
	const unjudgeable, leastMultiple = 1e3, 1e-12 // the first is a decrease in noise levels
	s, t := d.site, d.scale
	if d.curvesDown && change == 0 && t >= 1 && t < d.farthest { // f does not show the push yet
		d.scale = min(blindGrowth*t, d.farthest)
		return true
	}
	search := linesearch.Search{Params: backtracking, Line: linesearch.Line{MinStep: leastMultiple}, Step: min(t, 1)}
	chord := -d.promised * (2 - search.Step) // the model's slope from here to that multiple
	promised := -chord * search.Step
	switch verdict := search.Judge(&linesearch.Trial{F: change, Slope0: chord, HasGradient: true}); {
	case verdict == linesearch.Accept && change < 0:
		more = t >= 1 && -change > max(tooShort*d.promised*t+noise.Above*s.level, s.order.Tolerance)
	case t == 1 && d.promised <= unjudgeable*s.level && change <= d.allowed && !d.curvesDown: // f cannot judge so small a step, and the model can
	default:
		d.scale = search.Step
		return verdict == linesearch.Retry && promised > max(retreat*s.level, s.order.Tolerance)
	}
	d.best, d.lowest, d.gain = t, change, -change
	if more {
		d.scale *= 2
	}
	return more
}

// extend judges a doubled multiple. Where f is convex each doubling gains less, so one that gains more has met noise.
func (d *Descent) extend(change float64) (more bool) {
	s := d.site
	t, gain, negligible := d.scale, d.lowest-change, max(s.order.Tolerance, s.level)
	concave := d.curvesDown || -d.lowest > 2*d.promised*d.best+noise.Above*s.level
	if gain > 0 && (concave || gain < d.gain) {
		d.levelsOff = !concave && (d.levelsOff || t == 2 && gain > tailRatio*d.gain)
		d.best, d.lowest, d.gain = t, change, gain
		if gain > negligible && t < reach.Huge {
			d.scale *= 2
			return true
		}
	}
	d.spent = d.wary && d.levelsOff && math.Abs(gain) <= max(negligible, noise.Above*s.level)
	return false
}
