package iteration

import (
	"math"

	"armijo/core/internal/direction"
	"armijo/core/internal/factor"
	"armijo/core/internal/linesearch"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/core/internal/ranks"
	"armijo/core/internal/reach"
	"armijo/core/internal/status"
	"armijo/core/internal/tally"
	"armijo/core/internal/verdict"
	"armijo/internal/arena"
)

// This file holds the loop's parts, its start, and the phases that show the caller something.

// loop is the parts of a run, and its place among the phases.
type loop struct {
	state    *machine.State
	path     *path
	requests requests
	search   linesearch.Search
	judge    verdict.Judge
	probes   instruments
	epilogue epilogue
	firstEnd firstEnd

	owedReport machine.Need // waits for the preconditioner; otherwise Done
	heuristics
}

// heuristics is the loop's own share of them.
type heuristics struct {
	turnedAt    int  // 1 + the last iteration at which a measurement found that it had seen the wrong orthant
	wantsScales bool // for a second start
}

// takeParts is for arena.Fit, and so may run twice.
func (l *loop) takeParts(memory *arena.Arena, n int, state *machine.State, reduce ranks.Reduction) {
	c, params := &state.Config, &state.Config.Direction
	state.Group = ranks.Take(memory, n, tally.Width(params.Memory), reduce)
	setting := probe.Setting{
		N: n, Group: state.Group, Exact: !c.Differenced(), Coupled: n <= probe.MostCoupled && float64(n) == params.TotalSize, Remembers: c.Curvature > 0,
	}
	if setting.Coupled || c.Differenced() && params.Metric != direction.Limited {
		setting.Axes = factor.New(memory, n)
	}
	if setting.Axes != nil && c.Bounded {
		setting.Box = factor.NewBox(memory, n)
	}
	if setting.Coupled && n <= direction.FewVariables {
		arena.TakeEach(memory, n, &l.firstEnd.X, &l.firstEnd.G)
	}
	setting.Limits = reach.New(memory, n, params.TotalSize, params.TotalSize <= direction.FewVariables || c.Differenced(), setting.KeepsScales())
	l.state, l.path = state, newPath(memory, n, c, state.Group, setting.Axes, setting.Limits)
	setting.At, setting.Bounds = l.path.box.Smooth(&l.path.best)
	l.path.leash = c.Leash.From(&l.path.best)
	setting.Bounds.Leash = l.path.leash
	l.probes.state, l.probes.path, l.probes.judge = state, l.path, &l.judge
	l.probes.takeParts(memory, setting)
	l.requests, l.search.Params = requests{state: state, path: l.path, probes: &l.probes, search: &l.search}, c.Search
	l.judge.Reset(verdict.Traits{Published: params.Published, Differenced: c.Differenced(), Bounded: c.Bounded, HasMemory: params.Memory > 0, Predicts: c.Predicts})
}

// takeBase takes the trial point as the one to start from.
func (l *loop) takeBase() phase {
	p := l.path
	first := math.IsNaN(p.at.GNorm) // or else a run from format 1 is taking its gradient again
	inherited := p.direction.Factored()
	p.best.F = p.trial.F
	switch {
	case !number.Finite(p.trial.F):
		return l.failAtBase(machine.BadValue(p.trial.F))
	case first && !inherited && l.probes.choosesSteps() && l.judge.Manner().SurveysFirst:
		return l.survey()
	case !p.trialHasGradient:
		return phaseGradient
	}
	if bad := p.box.FirstBadGradient(&p.trial); p.group.Any(bad >= 0) {
		return l.failAtBase(machine.BadGradient(p.trial.G, bad, l.state.Config.Differenced()))
	}
	p.exchange()
	if inherited {
		p.keepMetric()
	} else {
		l.restart()
	}
	if !first {
		l.probes.noteSlopes()
		return phaseTest
	}
	return l.announceStart()
}

func (l *loop) announceStart() phase {
	l.probes.noteSlopes()
	l.judge.Start(l.probes.facts())
	return l.report(machine.Started)
}

// failAtBase leaves the point to be evaluated again, should the run be resumed.
func (l *loop) failAtBase(outcome status.Outcome) phase {
	l.requests.anchor, l.state.Need = phaseBase, machine.NeedValue
	return l.end(outcome)
}

func (l *loop) survey() phase {
	l.wantsScales = false
	return l.requests.inquire(phaseSurveyed, l.probes.beginSurvey())
}

// takeSurvey starts afresh in the units that it has found. Without a gradient, its slopes may be the run's first.
func (l *loop) takeSurvey() phase {
	p := l.path
	turned := l.state.Config.Differenced() && p.box.Untilt(&p.best)
	l.probes.survey.SetSizes()
	l.firstEnd.offer(p, l.probes.around.Noise())
	if !math.IsNaN(p.at.GNorm) {
		l.takeSlopes(turned)
		l.probes.noteSlopes()
		l.restart()
		return phaseDirection
	}
	l.state.Counts.Gradients++
	if bad := p.box.FirstBadGradient(&p.best); bad >= 0 {
		copy(p.trial.X, p.best.X)
		return l.failAtBase(machine.BadGradient(p.best.G, bad, true))
	}
	l.restart()
	return l.announceStart()
}

// restart forgets what the direction has learned.
func (l *loop) restart() phase {
	l.probes.reseed()
	l.requests.anchor = phaseTest
	return phaseTest
}

// report tells the caller of an accepted point, if the caller wants to know.
//
// Over ranks, the preconditioner's requests come first. A rank that stops at a
// report could not otherwise tell the others before they enter a collective
// preconditioner, except by a reduction of its own.
func (l *loop) report(kind machine.Need) phase {
	if l.state.AnyReports && l.state.Config.AsksPreconditioner && !l.judge.MayEnd(l.probes.facts()) {
		l.owedReport = kind
		return phaseDirection
	}
	return l.announce(kind)
}

func (l *loop) announce(kind machine.Need) phase {
	s := l.state
	l.requests.anchor, l.owedReport = phaseTest, machine.Done
	if s.AllReport {
		s.Group.ConfirmRequest(int(kind))
	}
	switch {
	case s.Group.Broken() != nil:
		return phaseAbandoned
	case !s.Reports:
		return phaseTest
	}
	s.Need = kind
	return phaseReport
}

// precondition gets the answer that the direction waits for.
func (l *loop) precondition() phase {
	if !l.state.Config.AsksPreconditioner {
		l.state.Group.Local(l.path.jobs.applyDiagonal)
		return phasePrecondition
	}
	l.requests.anchor, l.state.Need = phasePrecondition, machine.NeedPreconditioner
	return phaseAsk
}

func (l *loop) takePreconditioned() phase {
	s := l.state
	t := s.Group.Sum(l.path.jobs.absorb)
	if s.Group.Abandoned(t) {
		return phaseAbandoned
	}
	s.Counts.Preconditionings++
	if product, ok := direction.Definite(t); !ok {
		l.requests.anchor, l.owedReport = phaseRestart, machine.Done
		return l.end(status.Outcomef(status.BadPreconditioner, "the preconditioner M is not positive definite: v'Mv = %.3g for a vector v of the search, "+
			"and it must be positive and finite; M should approximate the inverse of the Hessian", product))
	}
	if last := l.path.direction.Absorbed(t); last && l.owedReport != machine.Done {
		return l.announce(l.owedReport)
	}
	return phaseDirection
}
