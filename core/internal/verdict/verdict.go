// Package verdict decides what a run does next: go on, measure, start
// afresh, or stop, and with which message. It sees only scalars.
//
// Success means that the decrease in f that is still to be had, as measured at the
// final point, is too small to matter or for f to show.
package verdict

import (
	"math"

	"armijo/core/internal/linesearch"
	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/core/internal/status"
	"armijo/core/message"
)

// Goals are the live options that end a run. A tolerance that is off is NaN, which no test passes.
type Goals struct {
	Gtol, Grtol, Ftol, Xtol, Ftarget float64
	TargetUnbounded                  bool    // Ftarget is a sign that f has no minimum
	Order                            float64 // of the norm for Gtol
	Maxiter                          float64
}

// Traits are fixed for a run.
type Traits struct{ Published, Differenced, Bounded, HasMemory, Predicts bool }

// Facts describe the best point.
type Facts struct {
	Iterations            int
	F, GMax, GNorm, Noise float64
	GInOrder              float64 // the norm for Gtol
	// Hessian says that a termination test would measure the whole of it, and Factored that the iterations would keep what it finds.
	Hessian, Factored bool
	// Informed says that a step has been taken since the last fresh start.
	Informed bool
	// Noisy says that f has been measured to have more noise than its rounding.
	Noisy bool
	// MayStartAgain says that the run has not had its second start.
	MayStartAgain bool
	// First says that f has been evaluated once, and Unscaled that this first gradient is by differences that knew no scales.
	// Seedable says that the direction would start from the scales, if they were measured. These three hold only before the first iteration.
	First, Unscaled, Seedable bool
	Look                      Lookups
}

// Lookups are the facts that take a pass over the variables, and so are found only when a rule asks.
type Lookups interface {
	// GradientNoise is the least entry that the iterations' differences can tell from 0.
	GradientNoise() float64
	// Level says that f has no slope, not even against a bound.
	Level() bool
	// BoxedDecrease is what the metric promises if the planned step may also release variables from their bounds.
	BoxedDecrease() float64
	// Leverage is the most that one variable's slope promises for a move of its whole size.
	Leverage() float64
	// Unlike says that some entry of the gradient, above solved, is far below the largest.
	Unlike(solved float64) bool
}

// Action is what the loop does next.
type Action int

// The actions.
const (
	GoOn        Action = iota
	Survey             // the variables' scales
	Measure            // the decrease that is left
	Diagnose           // measure the noise and the shape of f too
	Descend            // take the step that the measurement suggests
	StartAfresh        // forget what the direction has learned
	Reflect            // start again on the other side of infinity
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

// Rules are what the options say.
type Rules struct {
	Goals
	Traits
}

// Judge applies them to one run.
type Judge struct {
	Rules
	History
	progress

	// These are kept here so that a verdict allocates nothing.
	weighing weighing
	weighed  probe.Estimate
}

// Reset makes it the Judge of a run that has not begun.
func (j *Judge) Reset(traits Traits) {
	*j = Judge{Rules: Rules{Traits: traits}, History: History{FirstF: math.NaN()}}
	j.ResetProgress(&Facts{})
}

// UsesDefaultRule says that no tolerance for the gradient has replaced it.
func (r *Rules) UsesDefaultRule() bool { return math.IsNaN(r.Gtol) && math.IsNaN(r.Grtol) }

// meetsGradientGoal takes gtol and grtol literally, for a gradient that is known to within noise.
func (j *Judge) meetsGradientGoal(at *Facts, noise float64) bool {
	relative := j.Grtol * j.FirstGNorm
	return at.GInOrder <= j.Gtol && noise <= j.Gtol || at.GNorm <= relative && noise <= relative && number.Finite(j.FirstGNorm)
}

// meetsStepGoal applies ftol and xtol.
func (j *Judge) meetsStepGoal(at *Facts, decrease, move float64) status.Code {
	switch {
	case decrease <= j.Ftol*max(1, math.Abs(at.F)) && !j.policy().ftolWaits(j):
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
	switch met := j.policy().endsOnGradient(j, at); {
	case met.Action == Stop:
		return met
	case at.F <= j.Ftarget && j.TargetUnbounded:
		return stop(status.Unbounded, "f = %.10g has reached ftarget = %.10g, so it counts as unbounded, %s", at.F, j.Ftarget, j.Describe(at))
	case at.F <= j.Ftarget:
		return stop(status.TargetReached, "f = %.10g has reached ftarget = %.10g, %s", at.F, j.Ftarget, j.Describe(at))
	case j.hasRunAway(at):
		return unbounded(at, j.XMax)
	case j.entersPole(at):
		return j.blame(at, probe.Pole)
	case float64(at.Iterations) >= j.Maxiter:
		return stop(status.IterationLimit, "stopped at maxiter = %s iterations, %s; raise maxiter to go on", number.Format(j.Maxiter), j.Describe(at))
	case at.Iterations == 0 && j.policy().wantsSurvey(j, at):
		return Decision{Action: Survey}
	case j.crawl.isBelow(suspectCrawl) && at.MayStartAgain:
		return Decision{Action: Reflect}
	case j.crawl.isBelow(hopelessCrawl):
		return j.ranAway(at)
	case small || j.Published && j.Last.Full && j.meetsStepGoal(at, j.Last.Decrease, j.Last.Max) != status.Running:
		return Decision{Action: Measure}
	}
	return Decision{Action: j.recovery(at)}
}

// Ahead judges the step that the run's own metric has planned.
func (j *Judge) Ahead(at *Facts, plan Plan) Decision { return j.policy().ahead(j, at, plan) }

// hasRunAway says that f is still falling, beyond any scale that the start suggested.
func (j *Judge) hasRunAway(at *Facts) bool {
	// Multiples of the starting x and f that no change of units explains; and where f alone, or x alone, is about to overflow.
	const farX, farF, overflowF, overflowX = 1e20, 1e8, 1e150, 1e290
	start := math.Abs(j.FirstF)
	farOut := at.F < -farF*start && j.XMax > farX*max(1, j.FirstXMax)
	overflows := at.F < -overflowF*max(1, start) || j.XMax > overflowX && j.FirstXMax < overflowX/farX
	return j.Last.Decrease > 0 && (farOut || overflows)
}

// entersPole says that ever shorter steps still lower f by a fair share. Bounds keep x out of a pole, or take it to −∞ at once.
func (j *Judge) entersPole(at *Facts) bool {
	// A slope against the first. A power shows in f, by a factor like the step's, long before a logarithm can be told from a very small minimizer.
	const steep, fairShare, power, logarithm = 1e20, 1e-3, 1e12, 1e60
	if j.Last.Full || j.Published || j.Bounded {
		return false
	}
	plunges := j.Last.Decrease/j.Last.Max > steep*j.FirstGMax && j.Last.Decrease > fairShare*math.Abs(at.F)
	shortening := j.FirstXMax / j.Last.Max
	near := shortening > logarithm || shortening > power && at.F < -power*math.Abs(j.FirstF)
	return plunges && near
}

// Stuck decides on a line along which no step was found.
func (j *Judge) Stuck(at *Facts, evidence *linesearch.Evidence, length float64) Decision {
	switch {
	case evidence.MinusInfinity && j.XMax <= 2*j.FirstXMax:
		return j.blame(at, probe.Pole)
	case evidence.MinusInfinity:
		return unbounded(at, j.XMax)
	case !j.Published:
		return Decision{Action: Measure}
	case evidence.NonFinite:
		return j.blame(at, probe.Edge)
	case evidence.Mismatch && !j.Differenced && evidence.GivenSlope < 0:
		return mismatch(evidence.GivenSlope/length, evidence.MeasuredSlope/length)
	}
	return stop(status.NoProgress, "the line search found no acceptable step, %s; the paper preset never restarts, so try without it", j.Describe(at))
}

// blame fails a run for a shape that its iterations have met.
func (j *Judge) blame(at *Facts, shape probe.Shape) Decision {
	return (&weighing{j, at, &probe.Estimate{Shape: shape}}).failure()
}

func (j *Judge) converged(at *Facts, remark string) Decision {
	return stop(status.Converged, "converged, %v%s", j.Describe(at), remark)
}

// Describe gives the measured gradient beside what was asked of it.
func (j *Judge) Describe(at *Facts) *message.Template { return j.describe(at, j.FirstGNorm) }

func (j *Judge) ranAway(at *Facts) Decision {
	return stop(status.NoProgress, "f has levelled off along a valley that seems to lead to infinity, with entries of x up to %.3g, and the last third of the run gained only %.2g, %v; "+
		"the model may tend to a simpler one there, so start nearer the answer, or add bounds", j.XMax, j.crawl.gain, j.Describe(at))
}
