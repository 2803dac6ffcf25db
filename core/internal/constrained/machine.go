// Package constrained is the machine that minimizes f, or a sum of squares, under general constraints. search.go is its loop.
package constrained

import (
	"math"

	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/option"
	"armijo/core/internal/ranks"
	"armijo/core/internal/status"
	"armijo/core/internal/tally"
	"armijo/core/message"
	"armijo/internal/arena"
)

// Builder makes it for one function, and FitBuilder for residuals.
var (
	Builder    = machine.Builder{Name: "constrained", Kind: option.Constraints, Take: take, Reserve: reserve}
	FitBuilder = machine.Builder{Name: "constrained least squares", Kind: option.ConstrainedFit, Take: take, Reserve: reserve}
)

// solver is the search as a run sees it. Package machine describes its methods.
type solver struct {
	site   site
	search search
	limits option.Limits

	started bool
	// judgedBy are the tolerances under which the accepted point was judged.
	judgedBy [4]float64
	// outdated says that a checkpoint has lost its progress, so that the open request's answer is of no use.
	outdated bool

	fit         machine.Fit
	constraints machine.Constraints
}

var _ interface {
	machine.Resumable
	machine.Constrained
} = (*solver)(nil)

func take(memory *arena.Arena, n int, state *machine.State, _ ranks.Reduction) machine.Machine {
	s := arena.Part[solver](memory)
	*s = solver{}
	state.Group = ranks.Take(memory, n, tally.Width(0), nil)
	s.site.limits = &s.limits
	s.site.take(memory, n, state)
	s.search.take(memory, &s.site)
	return s
}

func reserve(m machine.Machine) error {
	s := m.(*solver)
	if err := s.search.plan.reserve(); err != nil {
		return status.Errorf(status.OutOfMemory, "out of memory for n = %d with %d constraints: %v", s.site.n, s.site.m, err)
	}
	return nil
}

func (s *solver) Prepare(x0 []float64) (xMax float64, err error) {
	for j, x := range x0 {
		lower, upper := s.site.state.Config.Bounds.At(j)
		s.site.here.X[j] = min(max(x, lower), upper)
	}
	s.search.result.blank()
	return 0, machine.VetStart(s.site.here.X)
}

func (s *solver) Begin(float64) machine.Event { return s.pass(s.search.begin()) }

func (s *solver) Follow(limits *option.Limits) { s.limits = *limits }

func (s *solver) Open() (x, out []float64) {
	switch p := s.site.open(); s.site.state.Need {
	case machine.NeedValue, machine.NeedGradient:
		if s.site.state.Config.Differenced() {
			return p.X, nil
		}
		return p.X, p.G
	case machine.NeedResiduals:
		return p.X, p.R
	case machine.NeedJacobian:
		return p.X, p.Slopes.Entries
	case machine.NeedConstraints:
		return p.X, p.C[s.site.linear:]
	case machine.NeedConstraintJacobian:
		return p.X, p.J
	}
	return s.site.here.X, nil
}

func (s *solver) Tell(f float64, hasVector bool) machine.Event {
	switch {
	case s.outdated:
		return s.restart()
	case s.search.phase == waiting:
		return s.checkGoals()
	case s.site.hear(f, hasVector):
		return machine.Asks
	}
	return s.pass(s.search.tell(hasVector))
}

// pass turns the search's progress into an event.
func (s *solver) pass(p progress) machine.Event {
	state := s.site.state
	switch p {
	case asks:
		return s.ask()
	case ended:
		if s.started && s.judgedBy != s.tolerances() { // they have changed since the verdict
			return s.reopen()
		}
		return state.End(s.search.result.outcome)
	}
	s.judgedBy, state.Need = s.tolerances(), machine.Iterated
	if !s.started {
		s.started, state.Need = true, machine.Started
	}
	if state.Reports {
		return machine.Reports
	}
	return s.checkGoals()
}

func (s *solver) ask() machine.Event {
	site := &s.site
	if site.state.Need == machine.NeedResiduals && !site.measuring && float64(site.trials) >= s.limits.MaxNfev {
		return site.state.End(machine.OutOfTrials(s.limits.MaxNfev, s.Describe()))
	}
	return machine.Asks
}

func (s *solver) checkGoals() machine.Event {
	state, goals, f := s.site.state, &s.limits.Goals, s.site.here.F
	switch reached := f <= goals.Ftarget && s.site.units.feasible(); {
	case reached && goals.TargetUnbounded:
		return state.End(status.Outcomef(status.Unbounded, "f = %.6g is below ftarget = %.6g where the constraints hold, so it seems to fall without limit", f, goals.Ftarget))
	case reached:
		return state.End(status.Outcomef(status.TargetReached, "f = %.6g has reached ftarget = %.6g, and the constraints hold", f, goals.Ftarget))
	case float64(state.Counts.Iterations) >= goals.Maxiter:
		return state.End(status.Outcomef(status.IterationLimit, "stopped at maxiter = %s iterations, %v; raise maxiter to go on", number.Format(goals.Maxiter), s.Describe()))
	case state.Group.SaveDue():
		return machine.Saves
	}
	return s.Saved()
}

// Saved goes on from an accepted point, under the tolerances that are now in force.
func (s *solver) Saved() machine.Event {
	if s.judgedBy != s.tolerances() {
		s.judgedBy = s.tolerances()
		s.search.outlook.review()
		s.search.result.describe()
	}
	return s.pass(s.search.decide())
}

func (s *solver) tolerances() [4]float64 {
	goals := &s.limits.Goals
	tolerances := [...]float64{goals.Ftol, goals.Xtol, goals.Gtol, s.limits.Ctol}
	for k, tolerance := range tolerances {
		if math.IsNaN(tolerance) {
			tolerances[k] = -1
		}
	}
	return tolerances
}

func (s *solver) GoOn() machine.Event {
	switch search := &s.search; {
	case s.outdated, search.phase == finished && !s.started:
		return s.restart()
	case search.phase == waiting:
		return s.checkGoals()
	case search.phase != finished:
		return s.ask()
	}
	return s.pass(ended)
}

func (s *solver) reopen() machine.Event {
	s.judgedBy = s.tolerances()
	return s.pass(s.search.reopen())
}

// restart goes on from the accepted point alone.
func (s *solver) restart() machine.Event {
	s.outdated, s.search.result.remark = false, nil
	s.search.result.covariance.blank()
	s.search.result.covariance.curvature.release()
	return s.pass(s.search.begin())
}

func (s *solver) Pending() int {
	switch need := s.site.state.Need; {
	case need != machine.NeedValue && need != machine.NeedResiduals && need != machine.NeedConstraints || s.outdated:
	case s.site.besideOpen:
		return s.search.slopes.differences.stack.Pending()
	case s.search.phase == curving && need == machine.NeedValue:
		return s.search.result.covariance.curvature.pending()
	}
	return 1
}

func (s *solver) Place(k int, x []float64) {
	if s.site.besideOpen {
		s.search.slopes.differences.place(k, x)
	} else {
		s.search.result.covariance.curvature.place(k, x)
	}
}

func (s *solver) Summary() machine.Summary {
	site, r := &s.site, &s.search.result
	now := machine.Summary{Point: site.here.Point, GMax: r.gMax, GNorm: r.gNorm, Alpha: r.alpha, StepNorm: r.stepNorm, Fall: r.fall, Noise: r.band}
	now.G, now.Covariance, now.Errors, now.Axes = r.gradient, r.covariance.matrix, r.covariance.errors, r.covariance.axes.Entries
	s.constraints = machine.Constraints{
		Values: site.here.C, States: r.states, Multipliers: r.multipliers[site.n:], BoundMultipliers: r.multipliers[:site.n],
		Violation: r.violation, Evaluations: site.evaluations, Jacobians: site.jacobians,
	}
	now.Constraints = &s.constraints
	if site.fits() {
		s.fit = machine.Fit{Residuals: site.here.R, Trials: site.trials, Rank: r.covariance.rank, Freedom: r.covariance.freedom, Weights: site.lossCurvatures()}
		if s.started {
			s.fit.Jacobian = site.here.Slopes.Entries
		}
		if site.state.Need == machine.NeedGradient {
			s.fit.Slopes = site.pulls
		}
		now.Fit = &s.fit
	}
	return now
}

func (s *solver) Final() machine.Summary { return s.Summary() }

func (s *solver) Describe() *message.Template {
	if !s.started {
		return message.Text("before the first derivatives were known")
	}
	return message.New("where f = %.6g %v", s.site.here.F, s.search.result.standing())
}

func (s *solver) Close(outcome status.Outcome) status.Outcome {
	if r := &s.search.result; r.covariance.wanted() && (s.search.phase != finished || !outcome.Code.Row().Success) {
		outcome.Message = message.New("%v; the standard errors are NaN, since they are found only at a minimum", outcome.Message)
	}
	return outcome
}

func (s *solver) Release() { s.search.result.covariance.curvature.release() }

func (s *solver) HasPoint() bool { return s.started }

func (s *solver) Phase() int { return int(s.search.phase) }

func (s *solver) Recheck(f float64, residuals []float64) (answer ranks.Answer, allowance float64) {
	const inNoise = 10
	answer.F = f
	if s.site.fits() {
		answer.F, _ = s.site.state.Config.Loss.Cost(residuals)
	}
	return answer, inNoise * math.Abs(s.site.units.rounding[s.site.m])
}

// RecheckConstraints implements machine.Constrained.
func (s *solver) RecheckConstraints(values []float64) *message.Template {
	const ofNorm, inNoise = 1e-7, 10
	site := &s.site
	for k, value := range values {
		i := site.linear + k
		if saved := site.here.C[i]; !s.outdated && !(math.Abs(value-saved) <= ofNorm*site.units.norm[i]+inNoise*site.units.rounding[i]) {
			return message.New("%v is %.10g at its saved point, where it was %.10g, so the constraints or their data have changed", message.Constraints(i), value, saved)
		}
	}
	return nil
}
