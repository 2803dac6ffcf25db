package verdict

import (
	"math"

	"armijo/core/internal/probe"
	"armijo/core/internal/status"
)

// predicted is all of option termination = predicted: a run that ends by what its iterations know, and measures only where they are in doubt.
type predicted struct{}

const constantRemark = "; f seems constant around this point, as inside a penalty or where a model has underflowed, and may be lower elsewhere"

func (predicted) manner() Manner { return Manner{LocalSteps: true, RoughHessian: true} }

// wantsSurvey allows for a warm start, whose gradient is small, and some of it solved already. Neither is a sign of unlike units.
func (predicted) wantsSurvey(j *Judge, at *Facts) bool {
	const coarse = 1e-4 // differences that cannot resolve this share of the gradient have steps too short for the digits of f
	blurred := at.Unscaled && at.Look.GradientNoise() > coarse*at.GMax
	return blurred || (at.First || at.Unscaled) && at.Seedable && at.Look.Unlike(j.Gtol)
}

func (predicted) endsOnGradient(j *Judge, at *Facts) Decision {
	switch {
	case !j.meetsGradientGoal(at, 0) || !j.meetsGradientGoal(at, at.Look.GradientNoise()):
		return Decision{}
	case at.Iterations == 0 && at.GMax == 0 && at.Look.Level():
		return j.converged(at, constantRemark)
	}
	return j.converged(at, "")
}

func (predicted) suspectsStepGoal(*Judge, *Facts) bool { return false }

// ahead wants ftol or xtol to hold for the last step and the next, since one small step may be a pause in a valley. The last must not have been cut short.
func (p predicted) ahead(j *Judge, at *Facts, plan Plan) Decision {
	goal := status.Running
	if j.Last.Full {
		goal = j.meetsStepGoal(at, max(math.Abs(j.Last.Decrease), plan.Decrease), max(j.Last.Max, plan.Move))
	}
	switch {
	case goal == status.Running && j.Differenced && plan.Decrease <= steeredByNoise*at.Noise, goal != status.Running && p.doubts(j, at):
		return Decision{Action: Measure}
	case goal == status.SmallChange:
		return stop(goal, "the last fall in f, and the %.2g that is predicted next, are within ftol = %.3g, %v", plan.Decrease, j.Ftol, j.Describe(at))
	case goal == status.SmallStep:
		return stop(goal, "the last step, and the %.2g that is predicted next, are within xtol = %.3g, %v", plan.Move, j.Xtol, j.Describe(at))
	}
	return Decision{}
}

// doubts says that such an end is to be measured after all. A metric that has never tried a variable predicts no fall along it, however steep f is there.
// Nor does a step that holds every bound.
func (predicted) doubts(j *Judge, at *Facts) bool {
	const stiffest = 5e4 // within ftol of a minimum, more takes a variable whose whole size is worth so many times f
	size := max(1, math.Abs(at.F))
	return at.Look.Leverage() > math.Sqrt(4*stiffest*j.Ftol)*size || at.Look.BoxedDecrease() > j.Ftol*size
}

// ftolWaits does not hold for differences. Unmeasured, they know no more than the values of f do, so there is nothing to wait for.
func (predicted) ftolWaits(j *Judge) bool {
	return measured{}.ftolWaits(j) && !(j.Differenced && j.Ftol > 0)
}

func (p predicted) accepts(w *weighing, solved bool) status.Code {
	switch {
	case w.found.Shape == probe.Plateau:
		return status.Converged
	case solved && w.Ftol > 0 && !p.ftolWaits(w.Judge):
		return status.SmallChange
	}
	return status.Running
}
