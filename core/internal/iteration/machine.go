package iteration

import (
	"math"

	"armijo/core/internal/checkpoint"
	"armijo/core/internal/machine"
	"armijo/core/internal/option"
	"armijo/core/internal/ranks"
	"armijo/core/internal/status"
	"armijo/core/message"
	"armijo/internal/arena"
)

// Builder makes the machine that minimizes one function within bounds.
var Builder = machine.Builder{
	Name: checkpoint.Minimizer, Kind: option.Function,
	Take: func(memory *arena.Arena, n int, state *machine.State, reduce ranks.Reduction) machine.Machine {
		m := arena.Part[minimizer](memory)
		m.loop.takeParts(memory, n, state, reduce)
		return m
	},
	Reserve: func(m machine.Machine) error {
		p := m.(*minimizer).loop.path
		if err := p.direction.Reserve(); err != nil {
			return status.Errorf(status.OutOfMemory, "out of memory for n = %d with metric full: %v; use metric limited", len(p.best.X), err)
		}
		return nil
	},
}

// minimizer is the loop as a run sees it. Package machine describes its methods.
type minimizer struct{ loop loop }

var _ interface {
	machine.Resumable
	machine.Batching
	machine.Metric
} = (*minimizer)(nil)

func (m *minimizer) Prepare(x0 []float64) (xMax float64, err error) {
	xMax, err = m.loop.path.setStart(x0)
	m.loop.probes.around.Start(m.loop.path.best.X)
	return xMax, err
}

// Inherit takes the metric, the scales and the noise of a run of the same size. Where either has no axes, it does nothing.
func (m *minimizer) Inherit(from machine.Machine) {
	source, alike := from.(*minimizer)
	if !alike || m.loop.probes.axes == nil || source.loop.probes.axes == nil || !source.HasPoint() {
		return
	}
	mine, theirs := &m.loop.probes, &source.loop.probes
	if theirs.measured().hessian || theirs.path.direction.Factored() {
		mine.axes.CopyFrom(theirs.axes) // a product with H would square their condition number
	} else {
		mine.axes.Factor(source.ApplyInverseHessian)
	}
	if !mine.axes.Regular() {
		return
	}
	if adopted := mine.path.direction.Adopt(); adopted {
		mine.around.Inherit(theirs.around)
	}
}

func (m *minimizer) Begin(xMax float64) machine.Event {
	m.loop.judge.XMax = xMax
	return m.loop.run(m.loop.requests.evaluate(phaseBase))
}

func (m *minimizer) Follow(limits *option.Limits) {
	m.loop.judge.Goals = limits.Goals
}

func (m *minimizer) Open() (x, out []float64) {
	switch l, p := &m.loop, m.loop.path; {
	case l.state.Need == machine.NeedPreconditioner && p.preconditioner != nil:
		return p.preconditioner.In, p.preconditioner.Out
	case l.state.Need.Reports():
		return p.best.X, nil
	case l.state.Config.Differenced():
		return l.requests.open().X, nil
	default:
		return p.trial.X, p.trial.G
	}
}

func (m *minimizer) Tell(f float64, hasVector bool) machine.Event {
	switch l := &m.loop; {
	case l.state.Need.Reports():
		return l.run(phaseTest)
	case l.state.Need == machine.NeedPreconditioner:
		return l.run(phasePrecondition)
	default:
		return l.run(l.requests.take(f, hasVector))
	}
}

// TellValues spares writing each point again, which nothing reads with finite differences and no L1 term.
func (m *minimizer) TellValues(values []float64) bool {
	l := &m.loop
	if !l.state.Config.Differenced() || l.path.box.HasTerm() {
		return false
	}
	l.requests.takeProbes(values)
	return true
}

func (m *minimizer) Pending() int {
	r := &m.loop.requests
	if !r.inquiring || r.outdated || r.state.Need == machine.NeedGradient {
		return 1
	}
	question, _, _ := r.question()
	return question.Pending()
}

func (m *minimizer) Place(k int, x []float64) {
	question, at, _ := m.loop.requests.question()
	question.Place(at, k, x)
}

func (m *minimizer) Summary() machine.Summary {
	l, p := &m.loop, m.loop.path
	last, found := &l.judge.Last, l.probes.measured()
	now := machine.Summary{Point: p.best, GMax: p.at.GMax, GNorm: p.at.GNorm, Alpha: last.Alpha, StepNorm: last.Norm, Fall: found.decrease, Noise: found.noise}
	if c := l.probes.curvature; c != nil {
		now.Covariance, now.Errors, now.Axes = c.Matrix, c.Errors, c.Axes.Entries
	}
	return now
}

// Final differs where a limit has cut the second start short.
func (m *minimizer) Final() machine.Summary {
	now := m.Summary()
	if e := &m.loop.firstEnd; e.kept && e.F < now.F {
		now.Point, now.GMax, now.GNorm, now.Fall, now.Noise = e.Point, e.gMax, e.gNorm, math.NaN(), math.NaN()
	}
	return now
}

func (m *minimizer) Describe() *message.Template { return m.loop.judge.Describe(m.loop.probes.facts()) }

func (m *minimizer) Close(outcome status.Outcome) status.Outcome {
	outcome.Message = message.Join("; ", outcome.Message, m.loop.epilogue.excuse(m.loop.probes.curvature, m.loop.requests.anchor == phaseEpilogue))
	return outcome
}

func (m *minimizer) Release() { m.loop.path.direction.Release() }

func (m *minimizer) HasPoint() bool { return !math.IsNaN(m.loop.path.at.GNorm) }

func (m *minimizer) GoOn() machine.Event {
	r := &m.loop.requests
	if r.anchor == phaseTest || r.anchor == phaseRestart || r.anchor == phaseVerdict && !r.inquiring {
		return m.loop.run(r.anchor)
	}
	return machine.Asks
}

func (m *minimizer) Saved() machine.Event { return m.loop.run(phaseDirection) }

func (m *minimizer) Phase() int { return int(m.loop.requests.anchor) }

func (m *minimizer) Recheck(f float64, _ []float64) (answer ranks.Answer, allowance float64) {
	const ofFirstF, inNoise = 1e-13, 10 // an f that has vanished is still rounded as its terms are
	l, p := &m.loop, m.loop.path
	var t []float64
	if p.box.HasTerm() {
		t = p.group.Local(func(lo, hi int, t []float64) { p.box.AddTerm(lo, hi, p.best.X, t) })
	}
	answer = p.group.Agree(f, false, t)
	answer.F += answer.Term
	return answer, ofFirstF*math.Abs(l.judge.FirstF) + inNoise*l.probes.noise()
}

func (m *minimizer) ApplyInverseHessian(out, v []float64) {
	if probes, p := &m.loop.probes, m.loop.path; probes.measured().hessian {
		probes.axes.Apply(out, v)
	} else {
		p.direction.ApplyInverseHessian(out, v, &p.at.Measurement)
	}
}

func (m *minimizer) MetricFall() float64 {
	if p := m.loop.path; p.planned && p.direction.Factored() {
		return m.loop.probes.BoxedDecrease()
	}
	return math.NaN()
}
