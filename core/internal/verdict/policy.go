package verdict

import (
	"math"

	"armijo/core/internal/status"
)

// policy is what shows that a tolerance is met. There is one for each value of option termination.
type policy interface {
	manner() Manner
	// wantsSurvey says that the first step would be in units that could throw a variable far astray.
	wantsSurvey(j *Judge, at *Facts) bool
	// endsOnGradient decides on the gradient as the iterations have it.
	endsOnGradient(j *Judge, at *Facts) Decision
	// suspectsStepGoal says that the last step makes ftol or xtol worth a termination test.
	suspectsStepGoal(j *Judge, at *Facts) bool
	// ahead decides on a step that has been planned.
	ahead(j *Judge, at *Facts, plan Plan) Decision
	// ftolWaits says that ftol is not to end the run while the gradient is above its tolerance.
	ftolWaits(j *Judge) bool
	// accepts returns the status with which a termination test ends the run beyond the common rules, or Running.
	accepts(w *weighing, solved bool) status.Code
}

// Manner is how a policy wants the other parts to work.
type Manner struct {
	// SurveysFirst measures the scales before it takes any differences.
	SurveysFirst bool
	// LocalSteps keeps a search from passing over a minimum.
	LocalSteps bool
	// RoughHessian measures it once, and leaves any valley that this does not resolve to the iterations.
	RoughHessian bool
}

// Plan is the step that the run's own metric has planned.
type Plan struct {
	Decrease float64 // infinite where the step is only a guess
	// Move is the largest of a variable, and Share the largest over its size.
	Move, Share float64
}

// policy may change during a run, with the goals. The default rule is always measured.
func (r *Rules) policy() policy {
	if r.Predicts && !r.UsesDefaultRule() && !r.Published {
		return predicted{}
	}
	return measured{}
}

// Manner is that of the policy in force.
func (r *Rules) Manner() Manner { return r.policy().manner() }

// measured spends evaluations on a test at the final point.
type measured struct{}

func (measured) manner() Manner { return Manner{SurveysFirst: true} }

func (measured) wantsSurvey(j *Judge, at *Facts) bool {
	const distant = 300 // if f could reach 0 only so many sizes of x away, some variable has far to grow
	return at.First && at.Seedable && at.GMax > 0 && (2*at.F/at.GNorm > distant*max(1, j.XMax) || at.Look.Unlike(0))
}

func (measured) endsOnGradient(j *Judge, at *Facts) Decision {
	if !j.Differenced && j.meetsGradientGoal(at, 0) {
		return j.converged(at, "")
	}
	return Decision{}
}

func (measured) suspectsStepGoal(j *Judge, at *Facts) bool {
	if math.IsNaN(j.Ftol) && math.IsNaN(j.Xtol) {
		return false
	}
	margin := j.optimism * marginFor(at.Hessian)
	return j.Last.Full && j.meetsStepGoal(at, margin*j.Last.Decrease, margin*j.Last.Max) != status.Running
}

// steeredByNoise is the decrease, in noise levels, within which the errors of forward differences steer.
const steeredByNoise = 100

// ahead says whether the step is worth a termination test first.
func (measured) ahead(j *Judge, at *Facts, plan Plan) Decision {
	const (
		// With a whole Hessian a test pays early, at this share of the range, since Newton's steps then finish the run.
		// If they did not, the next waits for this share of the decrease that it found.
		earlyOfRange, againOfDecrease = 1e-7, 1e-4
		// A step is long and idle where it moves a variable by such a share, and its whole size would be worth such a share of the range.
		long, idleOfRange = 0.03, 3e-4
	)
	fRange := j.Range(at.F, at.Noise)
	enough := max(j.Tolerance(at.F), at.Noise) / diagonalMargin / j.optimism
	if j.Differenced {
		enough = max(enough, steeredByNoise*at.Noise)
	}
	if at.Hessian {
		enough = max(enough, min(earlyOfRange*fRange, againOfDecrease*j.testedDecrease))
	}
	// At the start, an idle variable may just have far to go. But where f is noisy too, it may have levelled off in an earlier run.
	gain := min(plan.Decrease, j.Last.Decrease)
	if at.Iterations == 0 {
		gain = plan.Decrease
	}
	leaps := at.Hessian && (at.Iterations > 0 || at.Noisy) && plan.Share > long && gain < idleOfRange*min(plan.Share*plan.Share, 1)*fRange
	if !j.Published && (j.UsesDefaultRule() || j.Differenced) && (plan.Decrease <= enough || leaps) && !mayHideDescent(j, at) {
		return Decision{Action: Measure}
	}
	return Decision{}
}

// mayHideDescent says that a test by two gradients could miss what is left: one term of many that is not settled, or a slow valley.
func mayHideDescent(j *Judge, at *Facts) bool {
	const settled, longRun, stillFalling = 1e-6, 200, 1e-8 // of the first gradient; iterations; and of f
	slow := at.Iterations > longRun && j.lagF-at.F > stillFalling*max(math.Abs(at.F), min(1, j.FirstF-at.F))
	return !at.Hessian && !j.Differenced && (at.GMax > settled*max(1, j.FirstGMax) || slow)
}

// ftolWaits holds for an ftol as fine as rounding, which asks for all that can be had.
func (measured) ftolWaits(j *Judge) bool { return j.Ftol < relativeTolerance && !j.UsesDefaultRule() }

func (measured) accepts(*weighing, bool) status.Code { return status.Running }
