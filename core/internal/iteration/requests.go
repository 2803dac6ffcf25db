package iteration

import (
	"armijo/core/internal/linesearch"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/core/internal/region"
	"armijo/core/internal/status"
	"armijo/core/internal/tally"
)

// requests gets the answers that a phase waits for: f and the gradient of the trial point, or the probes of a question.
type requests struct {
	state  *machine.State
	path   *path
	probes *instruments
	search *linesearch.Search

	// anchor is the phase that the open request serves, or at which an ended run would go on.
	anchor    phase
	inquiring bool // the request is for a probe of the question that the anchor waits for
	outdated  bool // or for one that another release began, whose answer is of no use
}

// evaluate asks for f, and for the gradient with it where that is sure to be used.
func (r *requests) evaluate(purpose phase) phase {
	r.anchor, r.path.trialHasGradient = purpose, false
	return r.ask(!r.state.Config.Differenced() && (purpose != phaseTrial || r.search.WantsSlopes()))
}

func (r *requests) ask(withGradient bool) phase {
	r.state.Need = machine.NeedValue
	if withGradient {
		r.state.Need = machine.NeedBoth
	}
	return phaseAsk
}

// inquire asks for the next point of a question, or goes on to the phase that the question serves.
func (r *requests) inquire(purpose phase, more bool) phase {
	r.anchor, r.inquiring = purpose, more
	if !more {
		return purpose
	}
	question, at, probed := r.question()
	question.Place(at, 0, probed.X)
	r.path.trialHasGradient = false
	return r.ask(question.WantsGradient())
}

// question returns the one that the anchor waits for, with its point and the place for its probes.
func (r *requests) question() (question probe.Question, at, probed *region.Point) {
	switch p, probes := r.path, r.probes; r.anchor {
	case phaseSurveyed:
		return probes.survey, &p.best, &p.trial
	case phaseVerdict:
		return probes.test, &p.best, &p.trial
	case phaseDescended:
		return probes.descent, &p.best, &p.trial
	case phaseEpilogue:
		return probes.curvature, &p.best, &p.trial
	default:
		return probes.differences, &p.trial, &probes.beside
	}
}

// open returns the point of the open evaluation.
func (r *requests) open() *region.Point {
	if !r.inquiring {
		return &r.path.trial
	}
	_, _, probed := r.question()
	return probed
}

// take receives an evaluation. Any gradient is in the trial point already.
func (r *requests) take(f float64, hasGradient bool) phase {
	s, p, point := r.state, r.path, r.open()
	if s.Need == machine.NeedGradient {
		f = point.F
	}
	var t []float64
	if hasGradient && r.anchor == phaseTrial && s.Need != machine.NeedValue {
		t = s.Group.Local(p.jobs.measureTrial)
	}
	measured := t
	if t == nil && p.box.HasTerm() {
		t = s.Group.Local(p.jobs.addTerm) // for a difference, that of its own point, so that it measures f alone
	}
	var term float64
	if s.Group.Distributed() {
		answer := s.Group.Agree(f, hasGradient, t)
		switch {
		case answer.Abandoned:
			return phaseAbandoned
		case answer.Disputed(r.probes.judge.FirstF):
			s.Outcome = status.Outcomef(status.RankFailed,
				"the ranks disagree on f, which ranges from %.10g to %.10g; each must give the global f, summed over all ranks", answer.Lowest, answer.F)
			return phaseEnd
		}
		f, term, hasGradient = answer.F, answer.Term, answer.HasGradient
	} else if t != nil {
		term = t[tally.Term]
	}
	if s.Need != machine.NeedGradient {
		f = r.countValue(f, term)
	}
	p.trialTally = nil
	if hasGradient {
		s.Counts.Gradients++
		p.trialTally = measured
	}
	point.F, p.trialHasGradient = f, hasGradient
	switch {
	case r.outdated:
		return phaseOutdated
	case !r.inquiring:
		return r.anchor
	case s.Need == machine.NeedBoth && !hasGradient && number.Finite(f):
		s.Need = machine.NeedGradient
		return phaseAsk
	}
	return r.takeProbe()
}

func (r *requests) takeProbe() phase {
	question, at, probed := r.question()
	if r.state.Need != machine.NeedValue {
		r.path.box.Tilt(probed.G)
	}
	more := question.Tell(at, probed)
	if probed == &r.probes.beside {
		return r.difference(more)
	}
	return r.inquire(r.anchor, more)
}

// takeProbes receives values of a round that has more to come, without writing each one's point again.
func (r *requests) takeProbes(values []float64) {
	question, at, probed := r.question()
	for _, f := range values {
		probed.F = r.countValue(f, 0)
		question.Tell(at, probed)
	}
	r.inquire(r.anchor, true)
}

// countValue notes a value of f, and returns it with the L1 term.
func (r *requests) countValue(f, term float64) float64 {
	r.state.Counts.Evaluations++
	if r.anchor != phaseEpilogue {
		r.probes.around.Noise().See(f)
	}
	if r.path.box != nil {
		f += term
	}
	return f
}

func (r *requests) fetchGradient() phase {
	switch p := r.path; {
	case p.trialHasGradient && r.anchor == phaseTrial: // it came unasked with f, or from differences
		p.trialTally = p.group.Sum(p.jobs.measureTrial)
		return phaseTrial
	case p.trialHasGradient:
		return r.anchor
	case r.state.Config.Differenced():
		return r.difference(r.probes.beginDifferences())
	}
	r.state.Need = machine.NeedGradient
	return phaseAsk
}

// difference asks for the next value of a finite difference, if there are more.
func (r *requests) difference(more bool) phase {
	if next := r.inquire(r.anchor, more); more {
		return next
	}
	r.path.trialHasGradient = true
	r.state.Counts.Gradients++
	return phaseGradient
}
