package iteration

import (
	"math"

	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/core/internal/status"
)

// This file ends a run. A variable that f depended on earlier, and no longer does, may have been thrown onto a plateau.
// So a run that would end there goes back once, with shorter steps, and keeps the better end.

// firstEnd is where the run would have ended. Its vectors are nil for a problem too large to go back.
type firstEnd struct {
	region.Point
	gMax, gNorm, noise float64
	// left says that the run has gone back, and kept that the point is still to be compared.
	left, kept bool
}

// conclude ends the run, unless it is to go back, or has done so in vain. No second end could be lower than a pole.
func (l *loop) conclude(outcome status.Outcome) phase {
	p, e := l.path, &l.firstEnd
	judged := outcome.Code == status.Converged || outcome.Code >= status.NoProgress && outcome.Code <= status.NonFiniteTrials
	switch {
	case !judged || e.X == nil:
	case e.kept:
		e.kept = false
		if l.endsWorse(outcome) {
			copy(p.trial.X, e.X)
			copy(p.trial.G, e.G)
			p.trial.F, p.trialHasGradient, l.requests.anchor = e.F, true, phaseRestarted
			return phaseRestarted
		}
	case !e.left && outcome.Code != status.Unbounded && l.probes.tested() && l.judge.UsesDefaultRule():
		if thrown := l.probes.around.Rewind(p.trial.X); thrown {
			e.keep(p, l.probes.measured().noise)
			return l.requests.evaluate(phaseRestarted)
		}
	}
	return l.end(outcome)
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
	samePlateau := e.kept && math.Abs(p.trial.F-p.best.F) < level*l.judge.Range(p.best.F, 0)
	usable := number.Finite(p.trial.F) && !samePlateau
	if usable && !p.trialHasGradient {
		return phaseGradient
	}
	if !usable || p.firstBadGradient(&p.trial) >= 0 {
		e.kept = false
		return phaseVerdict
	}
	p.direction.Forget()
	l.probes.forget()
	l.probes.count(p.jump(&l.judge.XMax))
	l.judge.Restart(l.probes.facts(), !e.kept)
	p.limits.BeCareful()
	l.wantsScales = e.kept
	return l.announce(machine.Iterated)
}

func (e *firstEnd) keep(p *path, noise float64) {
	copy(e.X, p.best.X)
	copy(e.G, p.best.G)
	e.F, e.gMax, e.gNorm, e.noise, e.left, e.kept = p.best.F, p.at.GMax, p.at.GNorm, noise, true, true
}

func (e *firstEnd) visit(v record.Visitor) {
	v.Floats("x", e.X)
	v.Floats("g", e.G)
	v.Float("f", &e.F)
	v.Float("g_max", &e.gMax)
	v.Float("g_norm", &e.gNorm)
	v.Float("noise", &e.noise)
	v.Bool("left", &e.left)
	v.Bool("kept", &e.kept)
}
