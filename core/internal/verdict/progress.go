package verdict

import (
	"math"

	"armijo/core/internal/linesearch"
	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/core/internal/status"
)

// This file watches the iterations, to tell when a look is worth its
// evaluations. It may use the run's history, since it never declares success.

// Step describes an iteration.
type Step struct {
	Fall      float64 // of f
	Predicted float64 // what the direction expected it to be
	Alpha     float64 // in the method's own units
	Norm, Max float64
	// Full says that the slope flattened along it, and Quadratic that f behaved as one.
	Full, Quadratic bool
	// Landed says that the gradient fell to the rounding of the last one, so that the direction has nothing to go by.
	Landed bool
}

// History is the record of a run.
type History struct {
	FirstF, FirstGMax, FirstGNorm, FirstXMax float64
	// lagF is f between a twentieth and a tenth of the run ago. nextLagF replaces it at iteration nextLag.
	lagF, nextLagF float64
	nextLag        int
	XMax           float64
	Lowest         float64 // f
	Last           Step
	RecentMove     float64 // the largest move, fading

	// idle counts the iterations since f or ‖g‖ last passed its mark.
	idle, markF, markG float64
	// unsettled counts the iterations, outside quadratic stretches, since ‖g‖ last fell to half of lowG.
	unsettled int
	lowG      float64
}

// Start takes the first point.
func (h *History) Start(at *Facts) {
	h.FirstF, h.FirstGMax, h.FirstGNorm, h.FirstXMax = at.F, at.GMax, at.GNorm, h.XMax
	h.Lowest, h.markF, h.markG, h.lowG = at.F, at.F, at.GNorm, math.Inf(1)
}

// Note takes an iteration.
func (h *History) Note(at *Facts, step Step) {
	h.Last, h.Lowest, h.RecentMove = step, min(h.Lowest, at.F), max(step.Max, 0.9*h.RecentMove)
	if at.Iterations >= h.nextLag {
		h.lagF, h.nextLagF, h.nextLag = h.nextLagF, at.F, at.Iterations+at.Iterations/20
	}
	if at.GNorm <= h.lowG/2 {
		h.lowG, h.unsettled = at.GNorm, 0
	} else if !step.Quadratic {
		h.unsettled++
	}
	switch {
	case step.Landed:
		h.idle = patience(at) + 1
	case step.Fall < 1e-4*step.Predicted && step.Predicted > 1e3*linesearch.Band(at.F, at.Noise):
		h.idle++ // creeping along a wall or a kink
	case h.markF-at.F > max(1e-14*math.Abs(at.F), at.Noise) || at.GNorm < 0.7*h.markG:
		h.idle, h.markF, h.markG = 0, at.F, at.GNorm
	case step.Max <= 4*number.Epsilon*h.XMax:
		h.idle += patience(at) / 3
	default:
		h.idle++
	}
}

// patience grows with the run, since a slow one also pauses for longer.
func patience(at *Facts) float64 { return 6 + float64(at.Iterations)/4 }

// Ceiling is the highest f that noise can excuse. It is never above the start by more than a few bits.
func (h *History) Ceiling(noise float64) float64 {
	return min(h.Lowest+linesearch.Band(h.Lowest, noise), h.FirstF+8*number.Epsilon*math.Abs(h.FirstF))
}

// Span is a range over which f is far from a parabola. A constant in f makes |f|
// overstate that, or understate it where f is a small difference of large terms.
func (h *History) Span(f, noise float64) float64 {
	if gain := h.FirstF - f; gain > 0 {
		return max(min(math.Abs(f), gain), 1e-7*math.Abs(f), min(1e-5*gain, 1e9*noise))
	}
	return math.Abs(f)
}

// recovery takes over a run that should go on, but not as it has been.
func (j *Judge) recovery(at *Facts) Action {
	h := &j.History
	switch margin := j.optimism * marginFor(at.Hessian); {
	case j.Published:
		return GoOn
	case at.GMax == 0 || h.idle > patience(at) || j.defaultRule() && 1e3*math.Abs(at.F) < j.Tolerance(at.F):
		return LookCloser
	case h.Last.Full && j.meetsStepGoal(at, margin*h.Last.Fall, margin*h.Last.Max) != status.Running:
		return LookCloser
	case !at.Informed:
		return GoOn
	case at.Iterations == 1 && h.FirstF > 0 && at.F < 0 && h.Last.Max < 1e-5*max(1, h.XMax):
		h.Last.Norm, h.RecentMove = 0, 0 // the first step aimed at f = 0, which was no floor
		return StartAfresh
	case j.Differenced && at.Hessian && h.unsettled > 30+at.Iterations/5:
		h.unsettled = 0 // the lengths that the differences rest on may be outdated
		return LookCloser
	case j.HasMemory && h.unsettled > 200+at.Iterations/5:
		h.unsettled = 0 // in a curved valley long steps keep x off the floor, where the gradient is small
		return StartAfresh
	}
	return GoOn
}

// Nears says whether the fall that the run's own metric predicts is worth checking.
// With a whole Hessian that pays early, since Newton's steps then finish the run.
func (j *Judge) Nears(at *Facts, predicted float64) bool {
	enough := max(j.Tolerance(at.F), at.Noise) / marginFor(false) / j.optimism
	switch {
	case j.Differenced: // near the noise, the errors of forward differences steer
		enough = max(enough, 100*at.Noise, 1e-7*j.Span(at.F, at.Noise)*number.Truth(at.Hessian))
	case at.Hessian:
		enough = max(enough/100, 1e-7*j.Span(at.F, at.Noise))
	case at.GMax > 1e-6*max(1, j.FirstGMax): // a sum of many terms hides one that is not settled
		return false
	case at.Iterations > 200 && j.lagF-at.F > 1e-8*max(math.Abs(at.F), min(1, j.FirstF-at.F)): // a slow descent, whose valley a look could miss
		return false
	}
	return !j.Published && (j.defaultRule() || j.Differenced) && predicted <= enough
}

// Visit lists what the tolerances and the result refer to, for a checkpoint.
func (h *History) Visit(v record.Visitor) {
	v.Float("first.g_max", &h.FirstGMax)
	v.Float("first.g_norm", &h.FirstGNorm)
	v.Float("first.x_max", &h.FirstXMax)
	v.Float("first.f", &h.FirstF)
	v.Float("x_max", &h.XMax)
	v.Float("lowest", &h.Lowest)
	v.Float("fall", &h.Last.Fall)
	v.Float("alpha", &h.Last.Alpha)
	v.Bool("full_step", &h.Last.Full)
	v.Float("step_norm", &h.Last.Norm)
	v.Float("step_max", &h.Last.Max)
}

// ResetProgress starts what VisitProgress lists from the present point.
func (j *Judge) ResetProgress(at *Facts) {
	j.markF, j.markG, j.lowG = at.F, at.GNorm, math.Inf(1)
}

// VisitProgress lists the rest of the state.
func (j *Judge) VisitProgress(v record.Visitor) {
	h := &j.History
	v.Float("lag.f", &h.lagF)
	v.Float("lag.next_f", &h.nextLagF)
	v.Int("lag.next", &h.nextLag)
	v.Float("recent_move", &h.RecentMove)
	v.Float("idle", &h.idle)
	v.Float("mark.f", &h.markF)
	v.Float("mark.g", &h.markG)
	v.Int("unsettled", &h.unsettled)
	v.Float("low_g", &h.lowG)
	v.Float("optimism", &j.optimism)
	v.Float("looked.f", &j.lookedF)
	v.Float("looked.fall", &j.lookedFall)
	v.Float("looked.g_max", &j.lookedGMax)
	v.Float("diagnosed.f", &j.diagnosedF)
	v.Int("futile", &j.futile)
}
