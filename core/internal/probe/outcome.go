package probe

import (
	"math"

	"armijo/core/internal/noise"
	"armijo/core/internal/reach"
)

// This file is what a run does with a Test that has ended.

// Known says that a whole measurement describes the point.
func (t *Test) Known() bool { return t.known && t.stage == testDone }

// Outdate says that x has moved on.
func (t *Test) Outdate() { t.known = false }

// Estimate returns what was measured, if that is Known.
func (t *Test) Estimate() Estimate {
	found := t.estimate()
	found.Blur = t.blur()
	found.Pinned, found.Levelled = t.site.anyPinned(), t.levelled()
	return found
}

func (t *Test) blur() float64 {
	if t.site.exact || t.site.noise.Measured() {
		return 0
	}
	return t.around.model.quadratic.stencil.blur()
}

// Brief returns what a result tells of that.
func (t *Test) Brief() (decrease, noise float64, complete bool) {
	return t.found.proposal.decrease, t.site.level, t.found.model.complete
}

func (t *Test) estimate() Estimate {
	f, m, p := &t.found, &t.found.model, &t.found.proposal
	return Estimate{
		Decrease: p.decrease, Step: p.step, Resolution: p.resolution, CurvesDown: p.curvesDown, Far: p.far, Sizable: p.sizable,
		Complete: m.complete, Definite: m.definite, Narrow: m.narrow, Flat: m.flat, GradientNoise: m.gradientNoise,
		Shape: f.shape, Noise: t.site.level, Jumps: t.site.noise.Jumps(), Updated: f.updated, Stuck: f.stuck, Diagnosed: f.diagnosed,
		GivenSlope: f.slopes.given, MeasuredSlope: f.slopes.measured,
	}
}

// SeeKink takes one that only the run could see, such as that of an L1 term.
func (t *Test) SeeKink() { t.found.shape = Kink }

// Suggestion describes the step for a Descent.
func (t *Test) Suggestion() Suggestion {
	s, p := t.site, &t.found.proposal
	step := Suggestion{promised: p.decrease, farthest: reach.Huge, empty: p.step == 0, curvesDown: p.curvesDown}
	if !s.byTwoGradients() && !(t.saddle.decrease > 0) {
		step.promised, step.farthest = t.newton.promised, s.farthest()
	}
	step.longest = math.Inf(1)
	if leash := s.bounds.Leash; leash != nil {
		_, stretch := s.group.Total(0, leash.StretchOf(s.step))
		step.longest = 1 / stretch
	}
	step.wary = p.far && t.found.model.complete && p.decrease < Endgame*s.order.Range
	return step
}

// Take hears how that Descent has ended.
func (t *Test) Take(end Arrival) { t.found.stuck, t.found.spent = !end.Moved && !end.Spent, end.Spent }

// Refute says that the point to which it led is of no use after all.
func (t *Test) Refute() { t.found.stuck = true }

// Pin fixes the variables in which the Descent has found f to level off, so that no probe takes them where f has lost its digits.
// It says whether the step that is left for the others is a new one, and gains more than the noise.
func (t *Test) Pin() (worthDescending bool) {
	if !t.found.spent {
		return false
	}
	s, anew := t.site, false
	for i, far := range t.newton.far {
		if far != 0 {
			anew = anew || !s.pinned(i)
			s.pin(i)
		}
	}
	t.suggest()
	return anew && t.found.proposal.decrease > max(s.level, s.order.Tolerance)
}

// Update judges the point that the Descent has led to, by its own gradient and the
// same Hessian. That holds only if the step was short, and did what was predicted.
func (t *Test) Update() {
	// The step may have gained so many targets, and only this share of the range, and must have left only this share of the decrease.
	const mostTargets, mostOfRange, mostLeft = 1e5, 0.01, 0.1
	s, last, target := t.site, t.estimate(), t.around.model.quadratic.stencil.target()
	short := last.Decrease <= min(mostTargets*target, max(mostOfRange*s.order.Range, target)) && (!last.Far || t.found.spent)
	pushed := last.CurvesDown && t.newton.promised == last.Decrease || t.saddle.decrease > 0
	// The noise of an f that has all but vanished may have gone with it.
	stale := s.noise.Measured() && last.Decrease > noise.WellAbove*max(math.Abs(s.at.F), last.Noise)
	t.Pin()
	t.known = last.Complete && last.Shape == Smooth && short && !pushed && !stale
	if t.known {
		t.found.diagnosed, t.found.updated = false, true
		t.suggest()
		t.known = t.found.proposal.decrease <= mostLeft*max(last.Decrease, last.Noise)
	}
}
