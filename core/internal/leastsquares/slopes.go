package leastsquares

import (
	"math"
	"slices"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
)

// columnSet chooses some of the variables.
type columnSet int

const (
	allColumns columnSet = iota
	linearColumns
	otherColumns
)

// slopes gets the Jacobian, from the caller or by differences.
type slopes struct {
	*site       `saved:"-"`
	differences jacobian.Differences
	order       jacobian.Order
	atTrial     bool
	// inexact is the error that a given Jacobian has been found to have, as a share of a column.
	inexact float64
	// broken is 1 for each column of the last given one that was not finite. Differences stand in for those.
	broken []float64
}

func (s *slopes) at() *point {
	if s.atTrial {
		return &s.trial
	}
	return &s.here
}

// begin gets at least some columns, at the trial or the accepted point.
func (s *slopes) begin(atTrial bool, order jacobian.Order, set columnSet) (more bool) {
	s.atTrial, s.order = atTrial, order
	if s.given() && !order.Comparing {
		copy(s.probe.X, s.at().X)
		s.state.Need = machine.NeedJacobian
		return true
	}
	if set == allColumns && !order.Comparing {
		s.matrix.OpenColumns()
	}
	s.state.Counts.Gradients += int(number.Truth(set != linearColumns && !order.Comparing))
	return s.ask(s.differences.Begin(s.at().base(), order, func(j int) bool {
		return set == allColumns || (s.columns.Linear[j] != 0) == (set == linearColumns)
	}))
}

func (s *slopes) tell() (more bool) {
	if s.state.Need == machine.NeedJacobian {
		return s.takeGiven()
	}
	return s.ask(s.differences.Active() && s.differences.Tell(s.at().base(), s.probe.R))
}

func (s *slopes) ask(more bool) bool {
	if !more {
		s.matrix.CloseColumns()
		return false
	}
	s.place(0, s.probe.X)
	return s.measureIn(ofDifferences)
}

func (s *slopes) place(k int, x []float64) { s.differences.Place(s.at().base(), k, x) }

func (s *slopes) takeGiven() (more bool) {
	// A column of little effect may be the difference of terms as large as any, and is then rounded as they are.
	const lastBits, mostRounding = 4, 1e-8
	at, c := s.at(), &s.columns
	s.state.Counts.Gradients++
	if !s.atTrial {
		s.matrix.Survey(at.G, s.pull(at))
	}
	s.matrix.Norms(c.Norm, nil)
	c.Weigh(at.X, at.Norm)
	least, rounding := max(lastBits*number.Epsilon, s.inexact), lastBits*number.Epsilon*c.Terms
	for j, norm := range c.Norm {
		c.Error[j] = least
		if effect := norm * c.Magnitude(j, at.X[j]); effect > 0 && c.Linear[j] == 0 {
			c.Error[j] = max(least, number.AtMost(rounding/effect, mostRounding))
		}
		s.broken[j], s.differences.Blocked[j], s.differences.Rising[j] = number.Truth(math.IsInf(norm, 1)), 0, 0
	}
	if !slices.Contains(s.broken, 1) {
		return false
	}
	return s.ask(s.differences.Begin(s.at().base(), s.order, func(j int) bool { return s.broken[j] != 0 }))
}

// vanish says that some are 0 where that is suspect: differences, which may be those of a float32, or a whole column of a given Jacobian.
func (s *slopes) vanish() bool {
	if s.given() {
		return slices.Contains(s.columns.Norm, 0)
	}
	return s.differences.Lengthened() || s.matrix.Any(slices.Contains(s.matrix.Entries, 0))
}
