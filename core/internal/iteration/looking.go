package iteration

import (
	"math"
	"slices"

	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/core/internal/region"
)

// This file holds the phases around a look: a measurement at the best point of how far f can still fall.

// measuresHessian says whether a look can afford the whole Hessian: always for a
// few variables, and for more once it costs little beside the run so far, or noise could hide a valley.
func (l *loop) measuresHessian() bool {
	n := len(l.path.best.X)
	affordable := n <= max(16, l.counts.Evaluations/10)
	if l.config.Differenced() {
		affordable = n*(n-1)/2 <= max(200, l.counts.Evaluations/3)
	}
	return l.look.CanCouple() && l.group.Alone() && (affordable || l.look.Noise().Measured())
}

// needsLengths says that a small problem with a gradient is about to take its
// first step in units so unlike that it could throw a variable far astray.
func (l *loop) needsLengths() bool {
	c := &l.config
	if l.counts.Evaluations > 1 || !l.measuresHessian() || !c.Direction.Seeds() || c.Preconditioned {
		return false
	}
	const unlike = 3e3 // between the entries of the gradient; below it, a survey costs more than it saves
	return slices.ContainsFunc(l.path.best.G, func(g float64) bool {
		share := math.Abs(g) / l.path.at.GMax
		return share > 1e-13 && share < 1/unlike // below that, it is a 0 that was rounded
	})
}

func (l *loop) lookCloser() phase {
	if l.measuresHessian() {
		return l.beginLook(probe.Hessian)
	}
	return l.beginLook(probe.Fall)
}

func (l *loop) beginLook(depth probe.Depth) phase {
	p := l.path
	order := probe.Order{Depth: depth, Span: l.judge.Span(p.best.F, l.facts().Noise)}
	if depth != probe.Lengths {
		order.Tolerance = l.judge.Negligible(l.facts())
	}
	p.box.Orient(&p.best)
	p.direction.Scaling(p.trial.X, &p.at.Measurement)
	return l.inquire(phaseVerdict, l.look.Begin(order, p.trial.X))
}

// inquire asks for the next point of a question, or goes on to the phase that the question serves.
func (l *loop) inquire(purpose phase, more bool) phase {
	if l.anchor, l.inquiring = purpose, more; !more {
		return purpose
	}
	question, at, probed := l.question()
	question.Place(at, 0, probed.X)
	l.need, l.path.trialHasGradient = NeedValue, false
	if purpose == phaseVerdict && l.look.WantsGradient() || purpose == phaseEpilogue && l.epilogue.WantsGradient() {
		l.need = NeedBoth
	}
	return phaseAsk
}

// question returns the one that the anchor waits for, with its point and the place for its probes.
func (l *loop) question() (question probe.Question, at, probed *region.Point) {
	switch p := l.path; l.anchor {
	case phaseCheck:
		return l.check, &p.best, &p.trial
	case phaseEpilogue:
		return l.epilogue.Curvature, &p.best, &p.trial
	case phaseVerdict, phaseDescended:
		return l.look, &p.best, &p.trial
	default:
		return l.differences, &p.trial, &l.beside
	}
}

func (l *loop) giveVerdict() phase {
	p := l.path
	if l.look.Depth() != probe.Lengths && l.look.Finding() == nil { // the run was saved by another release
		return l.lookCloser()
	}
	turned := l.config.Differenced() && p.box.Untilt(&p.best)
	if l.anchor = phaseVerdict; l.config.Differenced() && math.IsNaN(p.at.GNorm) {
		return l.startFromSurvey()
	}
	if l.config.Differenced() {
		p.measureNorms() // the look has improved the gradient
	}
	p.measureInOrder(l.judge.Order)
	if found := l.look.Finding(); turned && found != nil && l.turnedAt == l.counts.Iterations+1 { // each side points to the other
		found.Shape, turned = probe.Kink, false
	} else if turned {
		l.turnedAt = l.counts.Iterations + 1
	}
	if l.look.Depth() == probe.Lengths || turned {
		l.look.Outdate()
		l.restart()
		return phaseDirection
	}
	if l.look.Depth() == probe.Fall && l.measuresHessian() {
		return l.lookCloser()
	}
	return l.act(l.judge.Weigh(l.facts(), l.look.Finding()))
}

// startFromSurvey begins a run whose first gradient is that of a look.
func (l *loop) startFromSurvey() phase {
	p := l.path
	l.counts.Gradients++
	if bad := p.firstBadGradient(&p.best); bad >= 0 {
		copy(p.trial.X, p.best.X)
		l.anchor = phaseBase
		return l.failAtBase(describeBadGradient(p.best.G, bad, true))
	}
	l.look.Outdate()
	l.restart()
	l.judge.Start(l.facts())
	return l.report(Started)
}

// restart starts afresh, from the variables' lengths where they are known.
func (l *loop) restart() phase {
	p := l.path
	scaling := p.trial.X
	p.box.Orient(&p.best)
	p.direction.Scaling(scaling, &p.at.Measurement)
	known := l.look.Scaling(scaling)
	if p.startAfresh(); known {
		p.direction.Seed(scaling)
	}
	l.anchor = phaseTest
	return phaseTest
}

func (l *loop) descend() phase {
	found := l.look.Finding()
	if l.config.Differenced() && (!found.Complete && found.Fall < 1e6*found.Noise || l.config.Differences.Overridden()) {
		l.differences.Sharpen()
	}
	l.restart()
	return l.inquire(phaseDescended, l.look.Descend(l.judge.Ceiling(found.Noise)))
}

// takeDescent gets the gradient where the look's step has led, if anywhere.
func (l *loop) takeDescent() phase {
	switch moved, evaluated := l.look.Descended(l.path.trial.X); {
	case !moved:
		return phaseVerdict
	case !evaluated:
		return l.evaluate(phaseMoved)
	}
	l.anchor = phaseMoved
	return phaseMoved
}

// acceptDescent counts that step as an iteration.
func (l *loop) acceptDescent() phase {
	p := l.path
	if number.Finite(p.trial.F) && !p.trialHasGradient {
		return phaseGradient
	}
	if l.group.Any(!number.Finite(p.trial.F) || p.firstBadGradient(&p.trial) >= 0) {
		l.look.Finding().Stuck = true
		return phaseVerdict
	}
	step := p.jump(&l.judge.XMax)
	l.count(step)
	p.box.Orient(&p.best)
	l.look.Update()
	return l.announce(Iterated)
}
