// Package hessian is the machine that measures the Hessian at a point.
package hessian

import (
	"armijo/core/internal/inquiry"
	"armijo/core/internal/machine"
	"armijo/core/internal/option"
	"armijo/core/internal/probe"
	"armijo/core/internal/ranks"
	"armijo/core/internal/region"
	"armijo/core/internal/status"
	"armijo/core/message"
	"armijo/internal/arena"
)

// Builder makes it.
var Builder = machine.Builder{
	Name: "Hessian", Kind: option.Function,
	Adapt: func(c *option.Config) { c.Curvature = probe.Matrix },
	Take: func(memory *arena.Arena, n int, state *machine.State, _ ranks.Reduction) machine.Machine {
		m, c := inquiry.Take(memory, n, state), &state.Config
		setting := probe.Setting{N: n, Bounds: m.Bounds(), Group: state.Group, Exact: !c.Differenced()}
		m.Subject = &subject{probe.NewCurvature(memory, setting, probe.Matrix), &c.Bounds}
		return m
	},
}

type subject struct {
	*probe.Curvature
	bounds *region.Bounds
}

func (s *subject) Vet(x []float64) error { return machine.VetWithin(x, s.bounds) }

func (s *subject) Begin(at *region.Point) (more bool) { return s.BeginAt(at) }

func (s *subject) Conclude(*region.Point) status.Outcome {
	remarks, whole := s.Curvature.Conclude(0)
	outcome := status.Outcome{Code: status.Converged, Message: message.Join(": ", message.Text("measured the Hessian"), remarks)}
	if !whole {
		outcome.Code = status.NoProgress
	}
	return outcome
}

func (s *subject) TakesGradients() bool { return true }

func (s *subject) Report(now *machine.Summary) { now.Hessian = s.Matrix }
