package core

import "armijo/core/internal/machine"

// NewSolverOf returns a Solver whose Start begins a machine of the test's own.
func NewSolverOf(n int, builder *machine.Builder) *Solver {
	s := NewSolver(n)
	s.builder = builder
	return s
}
