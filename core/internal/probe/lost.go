package probe

import (
	"math"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
)

// This file finds the variables that a run has lost: those that it has thrown onto a plateau, or taken far out along a valley.

// negligible is the share of the range that a lost variable's whole way may be worth.
const negligible = 1e-6

// spent says that a variable has come far, away from any bound, and that by a length all that way is worth less than a change in f.
func (s *site) spent(i int, length, change float64) bool {
	const leastOfSize, leastOfNatural = 0.1, 1e-6 // or else it has only been jostled, or never mattered
	x, travelled := s.at.X[i], s.limits.Travelled(i, s.at.X[i])
	if matters := number.Positive(length) && !(length*math.Sqrt(change) > travelled); matters {
		return false
	}
	lower, upper := s.bounds.At(i)
	cameFar := travelled > max(leastOfSize*math.Abs(x), leastOfNatural*s.limits.Natural(i))
	return cameFar && (s.pinned(i) || lower < x && x < upper)
}

func (s *site) negligibleChange() float64 {
	return max(noise.Above*s.target(), negligible*s.order.Range)
}

// isLost says that a variable has stopped mattering, by the negligible change. One that is far out has, even if that is because others make up for it.
func (t *Test) isLost(i int, change float64) bool {
	s := t.site
	if s.byTwoGradients() {
		return t.diagonal.lost[i] != 0
	}
	length := s.scales.length[i]
	if origin := s.limits.Origin(i); s.framed && length > 0 && origin != 0 && s.limits.Travelled(i, s.at.X[i]) > reach.FarOut*math.Abs(origin) {
		length = s.axes.Spread(i)
	}
	return s.spent(i, length, change)
}

// levelled returns 1 + the index of a variable that is lost, or that once mattered and now hardly does, or else 0.
func (t *Test) levelled() int {
	s := t.site
	if s.byTwoGradients() {
		return t.diagonal.firstLost
	}
	change := s.negligibleChange()
	for i, length := range s.scales.length {
		mattered := s.limits.Natural(i) < s.limits.Travelled(i, s.at.X[i])
		if s.pinned(i) || t.isLost(i, change) || mattered && s.spent(i, length, Endgame*s.order.Range) {
			return i + 1
		}
	}
	return 0
}

// Rewind writes the point with the lost variables back at their start, and says whether any of them may have been thrown.
func (t *Test) Rewind(x []float64) (thrown bool) {
	s, change := t.site, t.site.negligibleChange()
	for i := range x {
		x[i] = s.at.X[i]
		if t.isLost(i, change) {
			x[i], thrown = s.limits.Origin(i), thrown || !s.pinned(i)
		}
	}
	return thrown
}
