package iteration

import (
	"math"

	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/status"
)

// This file ends a run. A variable that f depended on earlier, and no longer does, may have been thrown onto a plateau.
// So a run that would end there goes back once, with shorter steps, and keeps the better end. So does one that
// crawls toward infinity, which starts again on its other side, and one that has strayed into noise.

// conclude ends the run, unless it is to go back, or has done so in vain. No second end could be lower than a pole.
func (l *loop) conclude(outcome status.Outcome) phase {
	p, e := l.path, &l.firstEnd
	judged := outcome.Code == status.Converged || outcome.Code >= status.NoProgress && outcome.Code <= status.NonFiniteTrials
	switch {
	case !judged || e.X == nil:
	case e.kept:
		e.kept = false
		if l.endsWorse(outcome) {
			return l.goBack()
		}
	case !e.left && outcome.Code != status.Unbounded && l.probes.tested() && l.judge.UsesDefaultRule():
		if thrown := l.probes.test.Rewind(p.trial.X); thrown && p.leash.Stretch(p.trial.X) <= 1 {
			e.keep(p, l.probes.measured().noise)
			return l.requests.evaluate(phaseRestarted)
		}
	}
	return l.end(outcome)
}

// reflect leaves a crawl toward infinity for its other side. If that is no better, the run comes back and crawls on.
func (l *loop) reflect() phase {
	p := l.path
	p.limits.Reflect(p.trial.X, p.best.X, &l.state.Config.Bounds)
	l.firstEnd.keep(p, l.probes.noise())
	l.firstEnd.crawling = true
	return l.requests.evaluate(phaseRestarted)
}

// retreat goes back to the refuge, and pins the variable that had strayed from there.
func (l *loop) retreat(stray int) phase {
	l.firstEnd.left, l.firstEnd.retreated = true, true
	l.goBack()
	l.moveToRestart()
	l.probes.around.Return(l.firstEnd.gauge, stray)
	return l.announce(machine.Iterated)
}

func (l *loop) goBack() phase {
	p, e := l.path, &l.firstEnd
	copy(p.trial.X, e.X)
	copy(p.trial.G, e.G)
	p.trial.F, p.trialHasGradient, l.requests.anchor = e.F, true, phaseRestarted
	return phaseRestarted
}

// end leaves the loop, after measuring the Hessian where that is wanted.
func (l *loop) end(outcome status.Outcome) phase {
	c := l.probes.curvature
	l.state.Outcome = outcome
	if c == nil || !hasErrors(outcome) {
		return phaseEnd
	}
	l.epilogue.verdict, l.epilogue.anchor = outcome, l.requests.anchor
	if c.Known() {
		return phaseEpilogue
	}
	return l.requests.inquire(phaseEpilogue, c.BeginAfter(l.probes.test, l.probes.fRange(), l.judge.Tolerance(l.path.best.F)))
}

func (l *loop) endEpilogue() phase {
	l.state.Outcome, l.requests.anchor = l.epilogue.conclude(l.probes.curvature, l.state.Config.Errordef), l.epilogue.anchor
	return phaseEnd
}

// endsWorse compares the second end with the first, whose f may be low by its noise. A failure must be clearly lower.
func (l *loop) endsWorse(outcome status.Outcome) bool {
	const luck, clearly = 10, 1e-3 // noise levels, and a share of the range
	e, f := &l.firstEnd, l.path.best.F
	if !outcome.Code.Row().Success {
		return f >= e.F-clearly*l.judge.Range(e.F, 0)
	}
	return f > e.F+luck*e.noise+l.judge.Tolerance(e.F)+l.probes.noise()
}

// takeRestart moves to the trial point, however high it is.
func (l *loop) takeRestart() phase {
	const level = 1e-6 // of the range
	p, e := l.path, &l.firstEnd
	samePlateau := e.kept && !e.crawling && math.Abs(p.trial.F-p.best.F) < level*l.judge.Range(p.best.F, 0)
	usable := number.Finite(p.trial.F) && !samePlateau
	if usable && !p.trialHasGradient {
		return phaseGradient
	}
	if !usable || p.box.FirstBadGradient(&p.trial) >= 0 {
		e.kept = false
		return phaseVerdict
	}
	l.moveToRestart()
	return l.announce(machine.Iterated)
}

// jump counts a move to the trial point as an iteration, where no line led to it.
func (l *loop) jump() {
	l.judge.Last = l.path.jump(&l.judge.XMax)
	l.probes.count()
}

func (l *loop) moveToRestart() {
	p, e := l.path, &l.firstEnd
	p.direction.Forget()
	l.probes.forget()
	l.jump()
	l.judge.Restart(l.probes.facts(), !e.kept && !e.crawling)
	if !e.crawling {
		p.limits.BeCareful()
	}
	l.wantsScales = e.kept
}
