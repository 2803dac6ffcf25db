package gradcheck

import (
	"armijo/core/internal/inquiry"
	"armijo/core/internal/machine"
	"armijo/core/internal/option"
	"armijo/core/internal/probe"
	"armijo/core/internal/ranks"
	"armijo/internal/arena"
)

// Builder makes the machine of a check that lists so many of the worst entries.
func Builder(entries int) *machine.Builder {
	return &machine.Builder{
		Name: "gradient check", Kind: option.Function,
		Adapt: func(c *option.Config) { c.Differences.Kind, c.Curvature = probe.Off, 0 },
		Take: func(memory *arena.Arena, n int, state *machine.State, _ ranks.Reduction) machine.Machine {
			m, params := inquiry.Take(memory, n, state), state.Config.Differences
			params.Bounds = m.Bounds()
			m.Subject = newCheck(memory, n, params, entries)
			return m
		},
	}
}

// FindingsOf returns those of a machine, if it is a check.
func FindingsOf(m machine.Machine) (found Findings, isCheck bool) {
	if asking, ok := m.(*inquiry.Machine); ok {
		if c, ok := asking.Subject.(*check); ok {
			return c.found, true
		}
	}
	return Findings{}, false
}

func (c *check) Vet([]float64) error { return nil }

func (c *check) WantsGradient() bool { return false }

func (c *check) TakesGradients() bool { return false }

func (c *check) Report(*machine.Summary) {}
