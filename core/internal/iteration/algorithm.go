// Package iteration is the machine that minimizes one function within bounds: the paper's loop. It owns
// the other parts, and alone decides what comes next. It knows nothing of the caller's functions:
// where it needs an answer, it leaves a request open and returns.
package iteration

import (
	"math"

	"armijo/core/internal/linesearch"
	"armijo/core/internal/machine"
	"armijo/core/internal/verdict"
)

// phase is a step of the loop. Each returns the next.
type phase int

// Checkpoints store those up to phaseSurveyed, as the place where a run goes on.
const (
	phaseBase         phase = iota // take the starting point
	phaseTrial                     // judge a trial of the line search
	phasePrecondition              // take the preconditioner's answer
	phaseTest                      // apply the stopping tests at an accepted point
	phaseRestart                   // forget what was learned
	phaseVerdict                   // weigh what the termination test has measured
	phaseDescended                 // see where its step has led
	phaseMoved                     // move there
	phaseEpilogue                  // conclude a measurement of the Hessian
	phaseRestarted                 // move to the second start, or back to the first end
	phaseSurveyed                  // take the scales that have been measured

	phaseDirection // choose the direction and the first trial
	phaseAccept    // move to the trial point
	phaseGradient  // get the gradient of a trial point whose f is known
	phaseOutdated  // drop the answer to a request of another release

	phaseLeave
)

// These leave the loop, with an event of package machine.
const (
	phaseAsk       = phaseLeave + phase(machine.Asks)
	phaseReport    = phaseLeave + phase(machine.Reports)
	phaseSave      = phaseLeave + phase(machine.Saves) // it comes back at phaseDirection
	phaseAbandoned = phaseLeave + phase(machine.Abandoned)
	phaseEnd       = phaseLeave + phase(machine.Ends)
)

// run goes through the phases until one leaves the loop. The first four are Algorithm 1 of the paper.
func (l *loop) run(next phase) machine.Event {
	for {
		switch next {
		case phaseTest: // 1. Stop if the gradient is small.
			next = l.test()
		case phaseDirection: // 2. d = −g + βd, with β = τ‖g‖/‖d‖: see Rules in package direction.
			next = l.chooseDirection()
		case phaseTrial: // 3. Shorten α until x + αd passes the Armijo test: see judgePublished in package linesearch.
			next = l.judgeTrial()
		case phaseAccept: // 4. x ← x + αd, and go to 1.
			next = l.accept()

		case phaseBase:
			next = l.takeBase()
		case phaseGradient:
			next = l.requests.fetchGradient()
		case phasePrecondition:
			next = l.takePreconditioned()
		case phaseRestart:
			next = l.restart()
		case phaseVerdict:
			next = l.giveVerdict()
		case phaseDescended:
			next = l.takeDescent()
		case phaseMoved:
			next = l.acceptDescent()
		case phaseRestarted:
			next = l.takeRestart()
		case phaseEpilogue:
			next = l.endEpilogue()
		case phaseSurveyed:
			next = l.takeSurvey()
		case phaseOutdated:
			next = l.measureAgain()
		default:
			return machine.Event(next - phaseLeave)
		}
	}
}

func (l *loop) test() phase {
	l.requests.anchor = phaseTest
	l.path.measureInOrder(l.judge.Order)
	at := l.probes.facts()
	at.MayStartAgain = l.firstEnd.X != nil && !l.firstEnd.left && l.path.leash == nil
	switch decision := l.judge.Test(at); {
	case decision.Action != verdict.Stop && l.probes.tested():
		return phaseVerdict
	case decision.Action != verdict.GoOn:
		return l.act(decision)
	case l.wantsScales:
		return l.survey()
	case l.state.Group.SaveDue():
		return phaseSave
	}
	return phaseDirection
}

func (l *loop) chooseDirection() phase {
	p := l.path
	if ready := p.prepare(&l.judge.History); !ready {
		return l.precondition()
	}
	descends := p.turn()
	l.judge.XMax = p.line.xMax
	switch {
	case !descends && (p.at.Taken > 0 || p.direction.Factored()):
		l.probes.stalled = true
		return phaseRestart
	case !descends:
		return l.stuck(&linesearch.Evidence{})
	case p.line.Informed || p.at.Taken > 0 || l.probes.justSurveyed():
		plan := verdict.Plan{Decrease: p.line.decrease, Move: p.line.Step * p.line.dMax, Share: p.line.Step * p.line.dShare}
		if !p.line.Informed && p.at.Taken > 0 {
			plan.Decrease = math.Inf(1)
		}
		if ahead := l.judge.Ahead(l.probes.facts(), plan); ahead.Action != verdict.GoOn {
			l.requests.anchor = phaseRestart // the direction has been spent on that plan
			return l.act(ahead)
		}
	}
	l.search.Begin(p.firstTrial(&l.judge.History, l.probes.noise()))
	if p.box == nil { // of the sums of turn, only the order of magnitude of dᵀd has had a say
		l.state.Group.Foregone()
	}
	return l.requests.evaluate(phaseTrial)
}

func (l *loop) judgeTrial() phase {
	trial := linesearch.Trial{Local: l.judge.Manner().LocalSteps}
	l.path.describeTrial(&trial)
	switch l.search.Judge(&trial) {
	case linesearch.Accept:
		return phaseAccept
	case linesearch.NeedGradient:
		return phaseGradient
	case linesearch.Retry:
		l.search.Step = l.path.place(l.search.Step)
		return l.requests.evaluate(phaseTrial)
	}
	return l.stuck(&l.search.Evidence)
}

func (l *loop) accept() phase {
	l.path.accept(l.search.Step, &l.judge.Last)
	l.probes.count()
	return l.report(machine.Iterated)
}
