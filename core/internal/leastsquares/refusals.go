package leastsquares

import (
	"slices"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/status"
	"armijo/core/message"
)

// This file words the ways in which a fit can fail at its start. All ranks fail alike, and the one that holds the cause names it.

// vetRanks refuses those that do not share one problem.
func (s *site) vetRanks(start []float64) (outcome status.Outcome, refused bool) {
	if !s.matrix.Distributed() {
		return outcome, false
	}
	config := &s.state.Config
	var leash []float64
	if config.Leash != nil {
		leash = append([]float64{config.Leash.All}, config.Leash.Each...)
	}
	steps := &config.Differences
	if !s.state.Group.Alike(start, config.Bounds.Lower, config.Bounds.Upper, leash, steps.Typical, steps.Step.Vector, steps.RelStep.Vector) {
		return status.Outcomef(status.RankFailed, "the ranks differ in their starting points, bounds or other vectors; with residuals, every rank holds all of x and gives the same"), true
	}
	return status.Outcomef(status.BadArgument, "no rank has any residuals"), s.total == 0
}

// badStart is for a descent that has found the start not finite.
func (s *site) badStart() status.Outcome {
	const advice = "check the data for NaN, and start where the model is finite"
	i := slices.IndexFunc(s.here.R, func(r float64) bool { return !number.Finite(r) })
	switch {
	case !s.matrix.Any(i >= 0):
		return status.Outcomef(status.NonFiniteStart, "the squares of the residuals overflow at the starting point; start nearer the answer, or divide them by their noise")
	case i < 0:
		return status.Outcomef(status.NonFiniteStart, "the residuals are not finite at the starting point, on another rank; "+advice)
	}
	return status.Outcomef(status.NonFiniteStart, "the residuals are not finite at the starting point: entry %d (counting from 0) is %s; "+advice, i, number.Format(s.here.R[i]))
}

// vetFirstJacobian refuses one that is not finite at a start that the user chose. On a bound, that may be its true value.
func (s *search) vetFirstJacobian() (outcome status.Outcome, broken bool) {
	if s.state.Need != machine.NeedJacobian || s.state.Counts.Gradients > 0 || s.blank {
		return outcome, false
	}
	entries, n, first := s.matrix.Entries, len(s.start), -1
	if !number.Finite(jacobian.Norm(entries)) {
		for k := 0; k < len(entries) && first < 0; k++ {
			if !number.Finite(entries[k]) && s.state.Config.Bounds.Clearance(k%n, s.start[k%n]) > 0 {
				first = k
			}
		}
	}
	switch {
	case !s.matrix.Any(first >= 0):
		return outcome, false
	case first < 0:
		return status.Outcomef(status.NonFiniteStart, "the Jacobian is not finite at the starting point, on another rank"), true
	}
	return status.Outcomef(status.NonFiniteStart, "the Jacobian is %s in row %d (counting from 0) of the column of %v at the starting point; start where it is finite",
		number.Format(entries[first]), first/n, message.Index(first%n)), true
}
