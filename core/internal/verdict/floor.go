package verdict

import (
	"math"

	"armijo/core/internal/status"
)

// This file is for an f that has fallen to the floor of the tolerance. A fit of nanoamperes that was started
// at 1 looks just like an f that vanishes, until it has come to its own minimum. So a run goes on for a while.

const (
	// Within so many tolerances of 0 f counts as 0, and within so many a run that ends by the floor can leave x a percent off.
	nearFloor, blurredByFloor = 30, 1e4
	// It aims at this share of the floor, where x is lost in the rounding of the start.
	lowerFloor = roundingOfGain
	// An everyday fit takes fewer iterations. A singular minimum at 0 would take hundreds.
	mostStepsBeneath = 25
)

// Tolerance is a decrease that is too small to be worth a step.
func (j *Judge) Tolerance(f float64) float64 {
	if j.beneathFloor && j.stepsBeneath < mostStepsBeneath {
		return j.toleranceOver(f, lowerFloor)
	}
	return j.tolerance(f)
}

func (w *weighing) nearsFloor() bool { return math.Abs(w.at.F) <= nearFloor*w.tolerance(w.at.F) }

// hasMoreBeneath says that a solution is one by the floor alone: f can tell a step that would change x.
func (w *weighing) hasMoreBeneath() bool {
	found, beneath := w.found, w.toleranceOver(w.at.F, lowerFloor)
	return beneath < w.tolerance(w.at.F) && found.Sizable && found.Decrease > max(beneath, refutedNoise*found.Noise, lastBits*found.Resolution)
}

// mayBeTiny says that x could then be a percent off.
func (w *weighing) mayBeTiny() bool {
	return math.Abs(w.at.F) <= blurredByFloor*w.tolerance(w.at.F) && w.hasMoreBeneath()
}

// succeedOrGoBeneath decides on a solution. Without the whole Hessian, the way down would take as long as the run so far.
func (w *weighing) succeedOrGoBeneath() Decision {
	// A step along a flat direction changes x for nothing. To values alone, a faint one looks flat too.
	idle := w.found.Flat > 0 && !w.Differenced && !w.beneathFloor
	// Well above the floor, only the last digits of a minimum that is not 0 are worth it.
	settles := w.nearsFloor() || blurredByFloor*w.found.Decrease < math.Abs(w.at.F)
	if !w.found.Complete || idle || !settles || !w.hasMoreBeneath() {
		return w.success(status.Converged)
	}
	if !w.beneathFloor { // gains that were too small to count now do
		w.beneathFloor, w.futile, w.testedF = true, 0, w.at.F
	}
	if w.futile < futileBeforeDiagnosis && w.stepsBeneath < mostStepsBeneath {
		return w.goOn()
	}
	return w.success(status.Converged)
}
