// Package leastsquares is the machine that minimizes a sum of squares, or of a robust loss, from the residuals.
// search.go chooses where to descend from, and descent.go is the method of Levenberg and Marquardt.
package leastsquares

import (
	"math"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/kernel"
	"armijo/core/internal/linear"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/option"
	"armijo/core/internal/ranks"
	"armijo/core/internal/status"
	"armijo/core/internal/tally"
	"armijo/core/message"
	"armijo/internal/arena"
)

// Builder makes it.
var Builder = machine.Builder{Name: "least squares", Kind: option.Residuals, SharesX: true, Take: take, Reserve: reserve}

// fitter is the search as a run sees it. Package machine describes its methods.
type fitter struct {
	site   site
	search search
	limits option.Limits

	// started says that the start has been reported, and waiting that the search stands at an accepted point, before the goals are checked.
	started, waiting bool
	reported         int // the iterations at the last report
	fit              machine.Fit
	// judgedBy are the tolerances under which it ended.
	judgedBy [3]float64
	// outdated says that a checkpoint has lost its progress, so that the open request's answer is of no use.
	outdated bool
}

var _ machine.Resumable = (*fitter)(nil)

func take(memory *arena.Arena, n int, state *machine.State, reduce ranks.Reduction) machine.Machine {
	f, config := arena.Part[fitter](memory), &state.Config
	s, m := &f.site, config.Residuals
	state.Group = ranks.Take(memory, n, tally.Width(0), reduce)
	s.state, s.limits, s.loss, s.bounds = state, &f.limits, config.Loss, config.Bounds
	s.bounds.Leash = config.Leash.From(&s.here.Point)
	s.best.take(memory, m, n, config.Dense)
	s.probe.take(memory, m, n)
	s.here.take(memory, m, n)
	s.scratch = arena.Take[float64](memory, m)
	if s.loss.Robust() {
		arena.TakeEach(memory, m, &s.pulls, &s.weights)
	}
	if config.Dense {
		s.matrix.TakeWithGram(memory, m, n)
	} else if s.given() && !config.AsksProducts {
		s.matrix = jacobian.TakeMatrix(memory, m, n)
	}
	s.matrix.Split = jacobian.NewSplit(state.Group)
	s.columns.Take(memory, n)
	f.search.site, f.search.fallback.site = s, s
	arena.TakeEach(memory, n, &f.search.start, &f.search.floor)
	if config.Dense {
		s.trial.take(memory, m, n)
		takeParts(&f.search, memory, m, n)
	}
	return f
}

// reserve makes room for what threads find, once the rest is known to fit.
func reserve(m machine.Machine) error {
	s := &m.(*fitter).site
	if s.matrix.Entries == nil {
		return nil
	}
	width := kernel.Padded(s.matrix.N)
	if s.state.Config.Dense {
		width = max(linear.TallyWidth(s.matrix.N), jacobian.TurningWidth(s.matrix.N))
	}
	if err := s.matrix.ReserveThreads(len(s.scratch), width); err != nil {
		return status.Errorf(status.OutOfMemory, "out of memory for n = %d with %d residuals: %v", s.matrix.N, len(s.scratch), err)
	}
	return nil
}

// takeParts gives those of a search their memory, and ties them together.
func takeParts(s *search, memory *arena.Arena, m, n int) {
	config, d, p, l := &s.state.Config, &s.descent, &s.projection, &s.linearity
	s.slopes.site, p.site, l.site, s.ray.site = s.site, s.site, s.site, s.site
	d.site, d.outlook.site, d.stride.site, d.audit.site, d.audit.gauge.site = s.site, s.site, s.site, s.site, s.site
	p.slopes, d.slopes, d.audit.slopes = &s.slopes, &s.slopes, &s.slopes
	d.projection, s.ray.projection, d.outlook.model, d.stride.model = p, p, &d.model, &d.model

	s.slopes.differences.Take(memory, m, n, jacobian.Setting{Store: &s.matrix, Matrix: &s.matrix, Columns: &s.columns, Params: &config.Differences, Bounds: &s.bounds})
	var room linear.Room // each part fills it in before it uses it
	limited := config.Bounded || config.Leash != nil
	if limited {
		arena.TakeEach(memory, n, &room.Lower, &room.Upper)
	}
	p.room, d.outlook.room, d.stride.room = room, room, room
	d.model.Take(memory, m, n, limited)
	p.model.Take(memory, m, n, limited)
	s.order.rows = arena.Take[int](memory, min(m, mostSorted))
	d.secant.matrix = arena.TakeSquare(memory, n)
	arena.TakeEach(memory, n, &s.slopes.broken, &p.step, &l.decided, &l.still.x, &l.moved.x, &l.first.x, &s.ray.base, &s.ray.exponents,
		&d.outlook.step, &d.outlook.origin, &d.audit.gauge.move, &d.secant.step, &d.secant.before, &d.secant.mixed, &d.secant.plainStep,
		&d.stride.step, &d.stride.effect, &d.stride.work, &d.stride.bent)
}

func (f *fitter) Prepare(x0 []float64) (xMax float64, err error) {
	start := f.search.start
	for j, x := range x0 {
		lower, upper := f.site.state.Config.Bounds.At(j)
		start[j] = min(max(x, lower), upper)
	}
	f.site.best.begin(start)
	return 0, machine.VetStart(start)
}

func (f *fitter) Begin(float64) machine.Event {
	s := &f.site
	s.total = int(s.matrix.Sum(float64(len(s.scratch))))
	if outcome, refused := s.vetRanks(f.search.start); refused {
		return f.pass(f.search.finish(outcome))
	}
	return f.pass(f.search.begin())
}

func (f *fitter) Follow(limits *option.Limits) {
	f.limits = *limits
	f.search.fallback.follow()
}

func (f *fitter) Open() (x, out []float64) {
	switch s := &f.site; s.state.Need {
	case machine.NeedResiduals:
		return s.probe.X, s.probe.R
	case machine.NeedJacobian:
		return s.probe.X, s.matrix.Entries
	case machine.NeedGradient:
		return s.probe.X, s.probe.G
	default:
		return s.best.X, nil
	}
}

func (f *fitter) Tell(float64, bool) machine.Event {
	if f.waiting {
		return f.checkGoals()
	}
	if abandoned := f.site.take(); abandoned {
		return machine.Abandoned
	}
	if f.outdated {
		return f.restart()
	}
	if outcome, broken := f.search.vetFirstJacobian(); broken {
		return f.pass(f.search.finish(outcome))
	}
	return f.pass(f.search.tell())
}

// pass turns the search's progress into an event.
func (f *fitter) pass(p progress) machine.Event {
	state := f.site.state
	switch p {
	case asks:
		return f.ask()
	case ended:
		f.judgedBy = f.tolerances()
		if f.reported == state.Counts.Iterations || f.site.best.outcome.Code < 0 { // otherwise the last step is still to be reported
			return state.End(f.site.best.outcome)
		}
	}
	f.waiting, state.Need = true, machine.Iterated
	if !f.started {
		f.started, state.Need = true, machine.Started
	} else if f.reported == state.Counts.Iterations { // another descent has begun
		return f.checkGoals()
	}
	f.reported = state.Counts.Iterations
	if state.AllReport {
		state.Group.ConfirmRequest(int(state.Need))
	}
	if state.Reports {
		return machine.Reports
	}
	return f.checkGoals()
}

func (f *fitter) ask() machine.Event {
	s := &f.site
	if s.state.Need == machine.NeedResiduals && !s.measuring && float64(s.trials) >= f.limits.MaxNfev {
		return s.state.End(machine.OutOfTrials(f.limits.MaxNfev, f.Describe()))
	}
	return machine.Asks
}

func (f *fitter) checkGoals() machine.Event {
	state, goals := f.site.state, &f.limits.Goals
	switch {
	case f.search.stage == finished:
		f.waiting = false
		return state.End(f.site.best.outcome)
	case f.site.best.F <= goals.Ftarget:
		return state.End(status.Outcomef(status.TargetReached, "f = %.6g has reached ftarget = %.6g", f.site.best.F, goals.Ftarget))
	case float64(state.Counts.Iterations) >= goals.Maxiter:
		return state.End(status.Outcomef(status.IterationLimit, "stopped at maxiter = %s iterations, %v; raise maxiter to go on", number.Format(goals.Maxiter), f.Describe()))
	case state.Group.SaveDue():
		return machine.Saves
	}
	return f.Saved()
}

func (f *fitter) Saved() machine.Event {
	f.waiting = false
	if f.outdated {
		return f.restart()
	}
	return f.pass(f.search.tell())
}

func (f *fitter) tolerances() (tolerances [3]float64) {
	for i, tolerance := range [...]float64{f.limits.Goals.Ftol, f.limits.Goals.Xtol, f.limits.Goals.Gtol} {
		tolerances[i] = tolerance
		if math.IsNaN(tolerance) {
			tolerances[i] = -1
		}
	}
	return tolerances
}

func (f *fitter) GoOn() machine.Event {
	f.site.matrix.Rewritten() // as it is on any rank that has been loaded
	switch {
	case f.waiting:
		return f.checkGoals()
	case f.search.stage != finished:
		return f.ask()
	case f.judgedBy == f.tolerances():
		return f.pass(ended)
	}
	return f.restart()
}

// restart goes on from the best point alone.
func (f *fitter) restart() machine.Event {
	f.outdated = false
	return f.pass(f.search.restart())
}

func (f *fitter) Pending() int {
	switch s := &f.search; {
	case s.state.Need != machine.NeedResiduals || s.batch == alone:
		return 1
	case s.batch == ofDifferences:
		return s.slopes.differences.Pending()
	case s.batch == ofGauge:
		return s.descent.audit.gauge.pending()
	default:
		return s.fallback.minimizer.Pending()
	}
}

func (f *fitter) Place(k int, x []float64) {
	switch s := &f.search; s.batch {
	case ofDifferences:
		s.slopes.place(k, x)
	case ofGauge:
		s.descent.audit.gauge.place(k, x)
	default:
		s.fallback.minimizer.Place(k, x)
	}
}

func (f *fitter) Summary() machine.Summary {
	s, b := &f.site, &f.site.best
	now := machine.Summary{Point: b.Point, StepNorm: b.stepNorm, Alpha: math.NaN(), Fall: b.fall, Noise: b.band, Covariance: b.covariance, Errors: b.errors, Axes: b.axes.Entries}
	now.GMax, now.GNorm = s.gradientSize(&b.point)
	f.fit = machine.Fit{Residuals: b.R, Rank: b.rank, Freedom: b.freedom, Trials: s.trials}
	if b.followed && f.search.descent.fresh && f.search.stage != minimizing {
		f.fit.Jacobian = s.matrix.Entries
	}
	if s.state.Need == machine.NeedGradient {
		f.fit.Slopes = s.pull(&s.probe)
	}
	if s.loss.Robust() {
		s.loss.Curvatures(s.scratch, b.R)
		f.fit.Weights = s.scratch
	}
	now.Fit = &f.fit
	return now
}

func (f *fitter) Final() machine.Summary { return f.Summary() }

func (f *fitter) Describe() *message.Template {
	if b := &f.site.best; b.exists() {
		return message.New("with f = %.6g", b.F)
	}
	return message.Text("before the residuals were known")
}

// Close keeps a minimum that has been found, where a limit has only cut short the search for a better one.
func (f *fitter) Close(outcome status.Outcome) status.Outcome {
	limited := outcome.Code == status.EvaluationLimit || outcome.Code == status.IterationLimit || outcome.Code == status.TimeLimit
	switch b := &f.site.best; {
	case f.search.stage == finished && b.settled, b.errors == nil:
	case b.settled && limited && f.search.standsAlone():
		return status.Outcome{Code: b.outcome.Code, Message: message.New("%v; a search for a better fit was cut short: it %v", b.outcome.Message, outcome.Message)}
	case !b.settled:
		outcome.Message = message.New("%v; the standard errors are NaN, since they hold only at a minimum", outcome.Message)
	}
	return outcome
}

func (f *fitter) Release() { f.search.fallback.release() }

func (f *fitter) HasPoint() bool { return f.site.best.exists() }

func (f *fitter) Phase() int { return int(f.search.stage) }

func (f *fitter) Recheck(_ float64, residuals []float64) (answer ranks.Answer, allowance float64) {
	const inNoise = 10
	s := &f.site
	answer.F, _, answer.Abandoned = s.cost(residuals)
	level := inNoise * s.columns.Noise()
	return answer, level * (s.best.Norm + level)
}
