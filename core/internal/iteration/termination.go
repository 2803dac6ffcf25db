package iteration

import (
	"math"

	"armijo/core/internal/linesearch"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/core/internal/verdict"
)

// This file holds the phases around a termination test: a measurement at the best point of how far f can still fall.

// act does what the judge has decided.
func (l *loop) act(decision verdict.Decision) phase {
	l.path.box.Orient(&l.path.best)
	switch decision.Action {
	case verdict.Survey:
		return l.survey()
	case verdict.Measure:
		return l.measure()
	case verdict.Diagnose:
		return l.requests.inquire(phaseVerdict, l.probes.test.Diagnose())
	case verdict.Descend:
		return l.descend()
	case verdict.Reflect:
		return l.reflect()
	case verdict.StartAfresh:
		l.probes.test.Outdate()
		return phaseRestart
	}
	return l.conclude(decision.Outcome)
}

func (l *loop) stuck(evidence *linesearch.Evidence) phase {
	l.requests.anchor, l.probes.stalled = phaseRestart, true
	return l.act(l.judge.Stuck(l.probes.facts(), evidence, math.Sqrt(l.path.line.dd)))
}

func (l *loop) measure() phase {
	l.wantsScales = false
	return l.requests.inquire(phaseVerdict, l.probes.beginTest())
}

// takeSlopes follows any measurement, which improves a gradient from differences. turned says that it has seen the wrong orthant.
func (l *loop) takeSlopes(turned bool) {
	if l.state.Config.Differenced() {
		l.path.measureNorms()
	}
	l.path.measureInOrder(l.judge.Order)
	if turned {
		l.turnedAt = l.state.Counts.Iterations + 1
	}
}

func (l *loop) giveVerdict() phase {
	p, test := l.path, l.probes.test
	if !l.probes.tested() { // the run was saved by another release
		return l.measure()
	}
	l.requests.anchor = phaseVerdict
	turned := l.state.Config.Differenced() && p.box.Untilt(&p.best)
	turnedBack := turned && l.turnedAt == l.state.Counts.Iterations+1 // each side points to the other
	l.takeSlopes(turned)
	switch {
	case turnedBack:
		test.SeeKink()
	case turned:
		test.Outdate()
		l.restart()
		return phaseDirection
	}
	if stray := l.firstEnd.stray(&p.best, l.probes.noise()); stray >= 0 {
		return l.retreat(stray)
	}
	l.firstEnd.reopen(p.best.F, probe.Endgame*l.probes.fRange())
	l.firstEnd.offer(p, l.probes.around.Noise())
	if !l.judge.Manner().RoughHessian {
		l.probes.seekSymmetry()
	}
	if l.probes.around.Depth() == probe.Diagonal && l.probes.affordsHessian() {
		return l.measure()
	}
	return l.act(l.judge.Weigh(l.probes.facts(), test.Estimate()))
}

func (l *loop) descend() phase {
	const nearNoise = 1e6 // a decrease, in noise levels, from which the errors of forward differences matter
	probes := &l.probes
	decrease, noise, complete := probes.test.Brief()
	if d := probes.differences; d != nil && (!complete && decrease < nearNoise*noise || d.Overridden()) {
		d.Sharpen()
	}
	if adopted := probes.around.Framed() && l.path.direction.Adopt(); adopted {
		l.path.keepMetric()
	} else {
		l.restart()
	}
	return l.requests.inquire(phaseDescended, probes.descent.Begin(probes.test.Suggestion(), l.judge.Ceiling(noise)))
}

// takeDescent gets the gradient where the suggested step has led, if anywhere.
func (l *loop) takeDescent() phase {
	end := l.probes.descent.Arrive(l.path.trial.X)
	l.probes.test.Take(end)
	switch {
	case end.Moved && end.Evaluated:
		l.requests.anchor = phaseMoved
		return phaseMoved
	case end.Moved:
		return l.requests.evaluate(phaseMoved)
	}
	if worthDescending := l.probes.test.Pin(); worthDescending {
		return l.descend()
	}
	return phaseVerdict
}

// acceptDescent counts that step as an iteration.
func (l *loop) acceptDescent() phase {
	p := l.path
	if number.Finite(p.trial.F) && !p.trialHasGradient {
		return phaseGradient
	}
	if p.group.Any(!number.Finite(p.trial.F) || p.box.FirstBadGradient(&p.trial) >= 0) {
		l.probes.test.Refute()
		return phaseVerdict
	}
	l.jump()
	p.box.Orient(&p.best)
	l.probes.test.Update()
	return l.announce(machine.Iterated)
}

// measureAgain follows the answer to a request that another release made.
func (l *loop) measureAgain() phase {
	r := &l.requests
	r.outdated, r.inquiring = false, false
	switch {
	case r.anchor == phaseBase || r.anchor == phaseTrial || r.anchor == phaseRestarted:
		l.path.trialHasGradient = false
		return phaseGradient
	case r.anchor == phaseEpilogue:
		r.anchor = l.epilogue.anchor
		return l.end(l.epilogue.verdict)
	case r.anchor == phaseSurveyed || math.IsNaN(l.path.at.GNorm):
		return l.survey()
	}
	return l.measure()
}
