package verdict

import (
	"math"

	"armijo/core/internal/linesearch"
	"armijo/core/internal/number"
	"armijo/core/internal/record"
)

// This file watches the iterations, to tell when a termination test is worth
// its evaluations. It may use the run's history, since it never declares success.

// Step describes an iteration.
type Step struct {
	Decrease  float64 // of f
	Predicted float64 // what the direction expected it to be
	Alpha     float64 // in the method's own units
	Norm, Max float64
	// Full says that the slope flattened along it, and Quadratic that f behaved as one.
	Full, Quadratic bool
	// Landed says that the gradient fell to the rounding of the last one, so that the direction has nothing to go by.
	Landed bool
	// Jump is the change in f that the slopes at its ends do not explain, if the step was too short for any bend to, and otherwise 0.
	Jump float64
}

// History is what the tolerances and the result refer to.
type History struct {
	FirstF, FirstGMax, FirstGNorm, FirstXMax float64
	XMax                                     float64
	Lowest                                   float64 // f
	Last                                     Step
}

// progress is what the heuristics count.
type progress struct {
	// leastNoise is the lowest level well above rounding that a test has found, or 0, and quietXMax the size of x there.
	firstNoise, leastNoise, quietXMax float64
	// idle counts the iterations since f or ‖g‖ last passed its mark.
	idle, markF, markG float64
	// unsettled counts the iterations, outside quadratic stretches, since ‖g‖ last fell to half of lowG.
	unsettled int
	lowG      float64
	// lagF is f between a twentieth and a tenth of the run ago. nextLagF replaces it at iteration nextLag.
	lagF, nextLagF float64
	nextLag        int
	// optimism is how far the run's own signs of nearing a goal have fallen short of a measurement.
	optimism float64
	// futile counts the tests in a row that did not improve on these marks.
	futile                              int
	testedF, testedDecrease, testedGMax float64
	// wary says that f levels off toward infinity, or has a kink, where only a measurement's own steps are safe.
	wary bool
	// beneathFloor says that the run could have ended where f counted as 0, and went on. It has taken stepsBeneath since.
	beneathFloor bool
	stepsBeneath int
	jump         float64 // the largest that a step has shown
	crawl        crawl
}

// tailOfRange is the share of it that is left to gain, where a run turns wary. A formula loses its digits a hundred times further on.
const tailOfRange = 1e-5

// Start takes the first point.
func (j *Judge) Start(at *Facts) {
	j.FirstF, j.FirstGMax, j.FirstGNorm, j.FirstXMax, j.Lowest = at.F, at.GMax, at.GNorm, j.XMax, at.F
	j.ResetProgress(at)
}

// ResetProgress starts the heuristics from the present point.
func (j *Judge) ResetProgress(at *Facts) {
	never := math.Inf(1)
	j.progress = progress{firstNoise: at.Noise, markF: at.F, markG: at.GNorm, lowG: never, optimism: 1, testedF: never, testedDecrease: never, crawl: newCrawl(at)}
}

// Restart takes a point that the run has jumped to, however high it is. atEnd says that it had ended there before.
func (j *Judge) Restart(at *Facts, atEnd bool) {
	firstNoise := j.firstNoise
	j.ResetProgress(at)
	j.Lowest, j.firstNoise, j.wary = at.F, firstNoise, atEnd
}

// Note takes an iteration, which the caller has described in Last.
func (j *Judge) Note(at *Facts) {
	// A step creeps along a wall or a kink where it gains such a share of a promise of so many bands of rounding.
	const creepingShare, clearPromise = 1e-4, 1e3
	const lagsPerRun = 20
	const gainInF, gainInG = 1e-14, 0.7 // what counts as passing a mark: a few digits of f, and a factor in ‖g‖
	step := &j.Last
	j.Lowest = min(j.Lowest, at.F)
	if step.Jump > j.jump && step.Jump < j.Range(at.F, at.Noise) {
		j.jump = step.Jump
	}
	if j.beneathFloor {
		j.stepsBeneath++
	}
	if at.Iterations >= j.nextLag {
		j.lagF, j.nextLagF, j.nextLag = j.nextLagF, at.F, at.Iterations+at.Iterations/lagsPerRun
	}
	if at.GNorm <= j.lowG/2 {
		j.lowG, j.unsettled = at.GNorm, 0
	} else if !step.Quadratic {
		j.unsettled++
	}
	creeps := step.Decrease < creepingShare*step.Predicted && step.Predicted > clearPromise*linesearch.Band(at.F, at.Noise)
	gains := j.markF-at.F > max(gainInF*math.Abs(at.F), at.Noise) || at.GNorm < gainInG*j.markG
	j.idle++
	switch {
	case step.Landed:
		j.idle = patience(at) + 1
	case gains && !creeps:
		j.idle, j.markF, j.markG = 0, at.F, at.GNorm
	}
}

// Jump is the largest that the steps have shown.
func (j *Judge) Jump() float64 { return j.jump }

func (j *Judge) goOnAfterTest() {
	const growth, most = 4, 1e4 // so that tests thin out, but do not cease
	j.idle, j.optimism = 0, min(growth*j.optimism, most)
}

// patience grows with the run, since a slow one also pauses for longer.
func patience(at *Facts) float64 {
	const least, shareOfRun = 6, 0.25
	return least + shareOfRun*float64(at.Iterations)
}

// Ceiling is the highest f that noise can excuse. It is never above the start by more than a few bits.
func (h *History) Ceiling(noise float64) float64 {
	const fewBits = 8
	return min(h.Lowest+linesearch.Band(h.Lowest, noise), h.FirstF+fewBits*number.Epsilon*math.Abs(h.FirstF))
}

// Range is a change in f over which it is far from a parabola. A constant in f makes |f| overstate that, so the gain bounds it.
// Where f is a small difference of large terms |f| understates it, and the noise shows how large those are.
func (h *History) Range(f, noise float64) float64 {
	const leastOfF, leastOfGain, mostInNoise = 1e-7, 1e-5, 1e9 // each leaves the steps clear of rounding
	if gain := h.FirstF - f; gain > 0 {
		return max(min(math.Abs(f), gain), leastOfF*math.Abs(f), min(leastOfGain*gain, mostInNoise*noise))
	}
	return math.Abs(f)
}

// recovery takes over a run that should go on, but not as it has been.
func (j *Judge) recovery(at *Facts) Action {
	const tinyStep = 1e-5                     // of x
	const leastUnsettled, shareOfRun = 200, 5 // iterations, and a fifth of all
	// The first step aims at f = 0, and is far too short where that is no floor.
	passedZero := at.Iterations == 1 && j.FirstF > 0 && at.F < 0 && j.Last.Max < tinyStep*max(1, j.XMax)
	// In a curved valley long steps keep x off the floor, where the gradient is small.
	offFloor := j.HasMemory && j.unsettled > leastUnsettled+at.Iterations/shareOfRun
	switch {
	case j.Published:
		return GoOn
	case at.GMax == 0 || j.idle > patience(at) || j.policy().suspectsStepGoal(j, at) || j.wary:
		return Measure
	case !at.Informed || !passedZero && !offFloor:
		return GoOn
	}
	j.unsettled = 0
	if at.Factored {
		return Measure
	}
	return StartAfresh
}

// Visit lists the History for a checkpoint.
func (h *History) Visit(v record.Visitor) {
	v.Float("first.g_max", &h.FirstGMax)
	v.Float("first.g_norm", &h.FirstGNorm)
	v.Float("first.x_max", &h.FirstXMax)
	v.Float("first.f", &h.FirstF)
	v.Float("x_max", &h.XMax)
	v.Float("lowest", &h.Lowest)
	v.Float("fall", &h.Last.Decrease)
	v.Float("alpha", &h.Last.Alpha)
	v.Bool("full_step", &h.Last.Full)
	v.Float("step_norm", &h.Last.Norm)
	v.Float("step_max", &h.Last.Max)
}

// VisitProgress lists the rest of the state.
func (j *Judge) VisitProgress(v record.Visitor) { record.Struct(v, &j.progress) }

// EndsStretch says that NoteStretch is due.
func (j *Judge) EndsStretch(at *Facts) bool { return at.Iterations >= j.crawl.end }

// NoteStretch takes whether some variables have fled along it.
func (j *Judge) NoteStretch(at *Facts, fled bool) {
	j.crawl.note(at, fled && j.UsesDefaultRule(), j.Range(at.F, at.Noise))
}
