// Package verdict decides what a run does next: go on, look closer, start
// afresh, or stop, and with which message. It sees only scalars.
//
// Success means that the fall in f that is still to be had, as measured at the
// final point, is too small to matter or for f to show.
package verdict

import (
	"math"

	"armijo/core/internal/linesearch"
	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/core/internal/status"
)

// Goals are the live options that end a run. A tolerance that is off is NaN, which no test passes.
type Goals struct {
	Gtol, Grtol, Ftol, Xtol, Ftarget float64
	TargetUnbounded                  bool    // Ftarget is a sign that f has no minimum
	Order                            float64 // of the norm for Gtol
	Maxiter                          float64
}

// Traits are fixed for a run.
type Traits struct{ Published, Differenced, Bounded, HasMemory bool }

// Facts describe the best point.
type Facts struct {
	Iterations            int
	F, GMax, GNorm, Noise float64
	GInOrder              float64 // the norm for Gtol
	// Hessian says that a look would measure the whole of it.
	Hessian bool
	// Informed says that a step has been taken since the last fresh start.
	Informed bool
}

// Action is what the loop does next.
type Action int

// The actions.
const (
	GoOn        Action = iota
	LookCloser         // measure the fall that is left
	Diagnose           // measure the noise and the shape of f too
	Descend            // take the step that the look suggests
	StartAfresh        // forget what the direction has learned
	Stop
)

// Decision is an Action, with the Outcome of a run that stops.
type Decision struct {
	Action Action
	status.Outcome
}

func stop(code status.Code, format string, args ...any) Decision {
	return Decision{Stop, status.Outcomef(code, format, args...)}
}

// Judge applies the rules to one run.
type Judge struct {
	Goals
	Traits
	History

	// optimism is how far the run's own signs of nearing a goal have fallen short of a measurement.
	optimism float64
	// futile counts the looks in a row that did not improve on these marks.
	futile                          int
	lookedF, lookedFall, lookedGMax float64
	diagnosedF                      float64
}

// New returns the Judge of a run that has not begun.
func New(traits Traits) *Judge {
	return &Judge{Traits: traits, History: History{FirstF: math.NaN()}, optimism: 1, lookedF: math.Inf(1), diagnosedF: math.Inf(1)}
}

// marginFor is by how much a fall must pass. One that was measured without the whole Hessian misses narrow valleys.
func marginFor(hessian bool) float64 {
	if hessian {
		return 3
	}
	return 100
}

// stepGoalMargin is that for ftol and xtol, which may be met while a curved valley still has far to go.
func stepGoalMargin(hessian bool) float64 {
	if hessian {
		return marginFor(true)
	}
	return 10 * marginFor(false)
}

// Tolerance is a fall that is too small to matter: 1e-11 of f, or 1e-14 where f vanishes. It must be
// as small against the run's gain too. So history only tightens it, for a large constant in f or a tiny scale.
func (j *Judge) Tolerance(f float64) float64 {
	gain := max(j.FirstF-f, 0)
	return max(1e-11*min(math.Abs(f), gain), min(1e-14, 1e-16*gain))
}

// Negligible is Tolerance, or more where f vanishes with the digits of float32: x is then rounded as coarsely, and f cannot come nearer 0.
func (j *Judge) Negligible(at *Facts) float64 {
	if floor := min(1e-12, 1e-13*(j.FirstF-at.F)); math.Abs(at.F) < floor && at.Noise > 1e-8*math.Abs(at.F) {
		return max(floor, j.Tolerance(at.F))
	}
	return j.Tolerance(at.F)
}

func (j *Judge) defaultRule() bool { return math.IsNaN(j.Gtol) && math.IsNaN(j.Grtol) }

// meetsGradientGoal takes gtol and grtol literally, for a gradient that is known to within noise.
func (j *Judge) meetsGradientGoal(at *Facts, noise float64) bool {
	return max(at.GInOrder, noise) <= j.Gtol || number.Finite(j.FirstGNorm) && max(at.GNorm, noise) <= j.Grtol*j.FirstGNorm
}

func (j *Judge) meetsStepGoal(at *Facts, fall, move float64) status.Code {
	switch {
	case fall <= j.Ftol*max(1, math.Abs(at.F)):
		return status.SmallChange
	case move <= j.Xtol*max(1, j.XMax):
		return status.SmallStep
	}
	return status.Running
}

// MayEnd says that Test is likely to end the run.
func (j *Judge) MayEnd(at *Facts) bool {
	return j.meetsGradientGoal(at, 0) || float64(at.Iterations) >= j.Maxiter
}

// Test applies the rules that need no measurement, at an accepted point.
func (j *Judge) Test(at *Facts) Decision {
	small := j.meetsGradientGoal(at, 0)
	switch {
	case small && !j.Differenced:
		return stop(status.Converged, "converged, %s", j.Describe(at))
	case at.F <= j.Ftarget && j.TargetUnbounded:
		return stop(status.Unbounded, "f = %.10g has reached ftarget = %.10g, so it counts as unbounded, %s", at.F, j.Ftarget, j.Describe(at))
	case at.F <= j.Ftarget:
		return stop(status.TargetReached, "f = %.10g has reached ftarget = %.10g, %s", at.F, j.Ftarget, j.Describe(at))
	case j.hasRunAway(at):
		return j.unbounded(at)
	case float64(at.Iterations) >= j.Maxiter:
		return stop(status.IterationLimit, "stopped at maxiter = %s iterations, %s; raise maxiter to go on", number.Format(j.Maxiter), j.Describe(at))
	case small || j.Published && j.Last.Full && j.meetsStepGoal(at, j.Last.Fall, j.Last.Max) != status.Running:
		return Decision{Action: LookCloser}
	}
	return Decision{Action: j.recovery(at)}
}

// hasRunAway says that f is still falling, beyond any scale that the start suggested: far out, or into a pole.
func (j *Judge) hasRunAway(at *Facts) bool {
	start := math.Abs(j.FirstF)
	farOut := j.XMax > 1e20*max(1, j.FirstXMax) && at.F < -1e8*start || at.F < -1e150*max(1, start) || j.XMax > 1e290 && j.FirstXMax < 1e270
	// A power shows in f long before a logarithm can be told from a very small minimizer. Bounds keep x out of a pole, or take it to −∞ at once.
	closeness := j.Last.Max / j.FirstXMax
	pole := j.Last.Fall/j.Last.Max > 1e20*j.FirstGMax && j.Last.Fall > 1e-3*math.Abs(at.F) && (closeness < 1e-60 || closeness < 1e-12 && at.F < -1e12*start)
	return j.Last.Fall > 0 && (farOut || pole && !j.Last.Full && !j.Published && !j.Bounded)
}

// Stuck decides on a line along which no step was found.
func (j *Judge) Stuck(at *Facts, evidence *linesearch.Evidence, length float64) Decision {
	switch {
	case evidence.MinusInfinity:
		return j.unbounded(at)
	case !j.Published:
		return Decision{Action: LookCloser}
	case evidence.NonFinite:
		return j.failure(at, &probe.Finding{Shape: probe.Edge})
	case evidence.Mismatch && !j.Differenced && evidence.GivenSlope < 0:
		return mismatch(evidence.GivenSlope/length, evidence.MeasuredSlope/length)
	}
	return stop(status.NoProgress, "the line search found no acceptable step, %s; the paper preset never restarts, so try without it", j.Describe(at))
}

// Weigh gives the verdict on what a look has found.
func (j *Judge) Weigh(at *Facts, found *probe.Finding) Decision {
	margin := marginFor(found.Complete)
	// Diagnosing ends a run only if it has not gained since the last time.
	spent := found.Diagnosed && (found.Stuck || j.diagnosedF-at.F <= 100*max(found.Noise, j.Tolerance(at.F)))
	convex := !found.CurvesDown || found.Stuck || spent
	sound := found.Shape == probe.Smooth && convex
	goal := j.meetsStepGoal(at, stepGoalMargin(found.Complete)*found.Fall, stepGoalMargin(found.Complete)*found.Step)
	vanished := convex && max(math.Abs(at.F), found.Fall) <= j.Negligible(at)
	solved := vanished || sound && j.isSolved(at, found, margin)
	switch {
	case j.meetsGradientGoal(at, found.GradientNoise) && found.Shape != probe.Plateau:
		return stop(status.Converged, "converged, %s", j.Describe(at))
	case solved && j.defaultRule():
		return j.success(at, found, status.Converged)
	case sound && goal != status.Running:
		return j.success(at, found, goal)
	case found.Diagnosed && solved:
		return stop(status.NoProgress, "rounding or noise keeps the gradient from its tolerance, but the point is a solution all the same: %s, %s", describeFall(found), j.Describe(at))
	case spent || found.Diagnosed && (found.Shape != probe.Smooth || j.contradicted(found)) || found.Shape == probe.Plateau || found.Shape == probe.Unexplained:
		return j.failure(at, found)
	case found.Diagnosed:
		j.diagnosedF, j.futile = at.F, 0
	case found.Stuck && found.Updated && !solved:
		return Decision{Action: LookCloser}
	case found.Stuck || j.isFutile(at, found):
		return Decision{Action: Diagnose}
	}
	j.idle, j.optimism = 0, min(4*j.optimism, 1e4)
	return Decision{Action: Descend}
}

// isSolved is the default rule, where f is smooth and does not curve down.
func (j *Judge) isSolved(at *Facts, found *probe.Finding, margin float64) bool {
	tolerance := j.Tolerance(at.F)
	// Where f is steep enough, the last bit of x hides a valley that matters. Only gradients that show a clear minimum excuse that.
	if found.Resolution > 1e-9*max(1, math.Abs(at.F)) && (j.Differenced || !found.Definite) {
		return false
	}
	// Without a Hessian a narrow valley looks like a minimum. A run that has come far, with a gradient as steep as at first, is in one.
	if !found.Complete && !j.Differenced && at.GMax > j.FirstGMax/10 && j.FirstF-at.F > math.Abs(j.FirstF)/100 {
		return false
	}
	switch unseen := max(found.Noise, min(100*found.Resolution, 1e-6)); {
	case found.Diagnosed: // nothing more can be had, so the margin is spent
		return found.Fall <= max(100*tolerance, 20*found.Noise, 100*found.Resolution)
	case found.Definite && !j.Differenced && !found.Stuck: // the last digits cost one evaluation
		return margin*found.Fall <= unseen
	default:
		return margin*found.Fall <= max(tolerance, unseen)
	}
}

// isFutile counts a look, and says that the last few have led nowhere.
func (j *Judge) isFutile(at *Facts, found *probe.Finding) bool {
	gained := j.lookedF-at.F > max(10*found.Noise, 1e-7*j.Span(at.F, at.Noise), min(j.lookedFall, found.Fall)/100)
	if j.futile++; found.Shape == probe.Smooth && (gained || found.Fall < j.lookedFall/4 || at.GMax < j.lookedGMax/2) {
		if gained {
			j.lookedF, j.lookedFall, j.lookedGMax = at.F, found.Fall, at.GMax
		}
		j.futile, j.lookedFall, j.lookedGMax = 0, min(j.lookedFall, found.Fall), min(j.lookedGMax, at.GMax)
	}
	return j.futile >= 2
}
