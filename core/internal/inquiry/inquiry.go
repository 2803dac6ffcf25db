// Package inquiry is the machine that asks one question at one point, in one process: it gets f and any gradient there, and then the question's probes.
package inquiry

import (
	"math"

	"armijo/core/internal/kernel"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/option"
	"armijo/core/internal/probe"
	"armijo/core/internal/ranks"
	"armijo/core/internal/region"
	"armijo/core/internal/status"
	"armijo/core/internal/tally"
	"armijo/core/message"
	"armijo/internal/arena"
)

// Subject is the question, with what comes before and after it.
type Subject interface {
	probe.Question
	// Vet takes the point as it was given, before it is moved between the bounds.
	Vet(x []float64) error
	// Begin says whether it needs a probe.
	Begin(at *region.Point) (more bool)
	Conclude(at *region.Point) status.Outcome
	// TakesGradients says that one may come with a probe's value.
	TakesGradients() bool
	// Report adds its results.
	Report(*machine.Summary)
}

// Machine asks it.
type Machine struct {
	Subject Subject

	state       *machine.State
	at, probed  region.Point
	gMax, gNorm float64
	probing     bool
}

// Take returns a Machine that is yet to be given its Subject.
func Take(memory *arena.Arena, n int, state *machine.State) *Machine {
	m := arena.Part[Machine](memory)
	m.state, m.at.F, m.gMax, m.gNorm = state, math.NaN(), math.NaN(), math.NaN()
	state.Group = ranks.Take(memory, n, tally.Width(0), nil)
	arena.TakeEach(memory, n, &m.at.X, &m.at.G, &m.probed.X, &m.probed.G)
	return m
}

// Bounds are those of the probes.
func (m *Machine) Bounds() region.Bounds {
	bounds := m.state.Config.Bounds
	bounds.Leash = m.state.Config.Leash.From(&m.at)
	return bounds
}

// Prepare implements machine.Machine.
func (m *Machine) Prepare(x []float64) (xMax float64, err error) {
	for i, v := range x {
		lower, upper := m.state.Config.Bounds.At(i)
		m.at.X[i] = min(max(v, lower), upper)
	}
	copy(m.probed.X, m.at.X)
	number.Fill(m.at.G, math.NaN()) // a gradient that nobody has written must not read as a number
	number.Fill(m.probed.G, math.NaN())
	if err := machine.VetStart(m.at.X); err != nil {
		return 0, err
	}
	return 0, m.Subject.Vet(x)
}

// Begin implements machine.Machine.
func (m *Machine) Begin(float64) machine.Event { return m.ask(!m.state.Config.Differenced()) }

func (m *Machine) ask(withGradient bool) machine.Event {
	m.state.Need = machine.NeedValue
	if withGradient {
		m.state.Need = machine.NeedBoth
	}
	return machine.Asks
}

// Follow implements machine.Machine. No goal applies.
func (m *Machine) Follow(*option.Limits) {}

// Open implements machine.Machine.
func (m *Machine) Open() (x, out []float64) {
	if m.state.Config.Differenced() || m.probing && !m.Subject.TakesGradients() {
		return m.probed.X, nil
	}
	return m.probed.X, m.probed.G
}

// Tell implements machine.Machine.
func (m *Machine) Tell(f float64, hasGradient bool) machine.Event {
	s := m.state
	if s.Need.Evaluates() {
		m.probed.F = f
		s.Counts.Evaluations++
	}
	s.Counts.Gradients += int(number.Truth(hasGradient))
	if !m.probing {
		m.at.F = m.probed.F
	}
	switch {
	case s.Need == machine.NeedBoth && !hasGradient && number.Finite(f):
		s.Need = machine.NeedGradient
		return machine.Asks
	case m.probing:
		return m.inquire(m.Subject.Tell(&m.at, &m.probed))
	case !number.Finite(m.at.F):
		return s.End(machine.BadValue(m.at.F))
	case hasGradient:
		if bad := m.takeGradient(); bad >= 0 {
			return s.End(machine.BadGradient(m.probed.G, bad, false))
		}
	}
	m.probing = true
	return m.inquire(m.Subject.Begin(&m.at))
}

// takeGradient takes that of the point, unless a free entry is not finite. It returns the index of that, or −1.
func (m *Machine) takeGradient() (bad int) {
	var largest, norm float64
	for i, g := range m.probed.G {
		switch lower, upper := m.state.Config.Bounds.At(i); {
		case kernel.Held(m.at.X[i], g, lower, upper, false):
		case !number.Finite(g):
			return i
		default:
			largest, norm = max(largest, math.Abs(g)), math.Hypot(norm, g)
		}
	}
	copy(m.at.G, m.probed.G)
	m.gMax, m.gNorm = largest, norm
	return -1
}

func (m *Machine) inquire(more bool) machine.Event {
	if !more {
		return m.state.End(m.Subject.Conclude(&m.at))
	}
	m.Place(0, m.probed.X)
	return m.ask(m.Subject.WantsGradient())
}

// Pending implements machine.Machine.
func (m *Machine) Pending() int {
	if !m.probing || m.state.Need == machine.NeedGradient {
		return 1
	}
	return m.Subject.Pending()
}

// Place implements machine.Machine.
func (m *Machine) Place(k int, x []float64) { m.Subject.Place(&m.at, k, x) }

// Summary implements machine.Machine.
func (m *Machine) Summary() machine.Summary {
	now := machine.At(m.at)
	now.GMax, now.GNorm = m.gMax, m.gNorm
	m.Subject.Report(&now)
	return now
}

// Describe implements machine.Machine.
func (m *Machine) Describe() *message.Template {
	return message.Text("before the measurement was complete")
}

// Release implements machine.Machine.
func (m *Machine) Release() {}
