package leastsquares

import (
	"math"

	"armijo/core/internal/number"
)

// appraisal says whether the minimum at which a descent has ended looks like the fit that the user is after.
type appraisal struct {
	// lost says that the data do not determine some variable that is not linear, and firm that they give each of those a digit or so.
	lost, firm bool
	// random says that the residuals have no pattern along the curve, and systematic that they have a strong one. Neither may be true.
	random, systematic bool
	// alias is 1 + the index of a variable that looks like a frequency too high for the data, or 0.
	alias int
}

// appraise looks no further than what is lost and what is plain to see, unless something is lost, or the start tells nothing.
func (s *search) appraise() (a appraisal) {
	const (
		mostError = 0.5 // of a variable that is firm
		// Neighbours are alike by chance to so many deviations. Among many residuals, a likeness must also be more than slight to count.
		chance, beyondChance, slight = 2, 3, 0.05
	)
	d := &s.descent
	m, freedom := float64(s.total), float64(s.total-d.model.Rank)
	variance := 2 * s.here.F / freedom // as the residuals show it, whatever they should be
	a.firm = s.blank
	for j, x := range s.here.X {
		if s.nonlinear(j) && !d.turns(j) {
			lost, idle := d.model.Lost[j] != 0, d.model.Free[j] == 0
			a.lost = a.lost || lost
			a.firm = a.firm && (idle && !lost || math.Sqrt(variance*d.model.Variance(j)) < mostError*math.Abs(x))
		}
	}
	if freedom == 0 {
		return a
	}
	ordered := s.order.find(&s.matrix, s.columns.Norm, s.blank || a.lost)
	alike, count := s.order.likeness(s.pull(&s.here), 0, 1), s.order.total
	a.random = ordered && alike < max(chance/math.Sqrt(count), slight)-float64(d.model.Rank)/m
	a.systematic = alike > max(beyondChance/math.Sqrt(count), strongLikeness)
	if s.blank {
		a.alias = s.findAlias()
	}
	return a
}

// findAlias looks for a variable whose effect swings along the curve, and is that of more periods than the points can tell apart.
// The centre of a narrow peak has as much effect, but swings only once.
func (s *search) findAlias() int {
	const leastSwings = 3
	for j, x := range s.here.X {
		norm := s.columns.Norm[j]
		if s.nonlinear(j) && number.Positive(norm) && norm*math.Abs(x) > float64(s.total)*s.leastTerm() && s.order.swings(s.matrix.Entries, j, s.matrix.N) >= leastSwings {
			return 1 + j
		}
	}
	return 0
}

// leastTerm stands for the amplitude of such a wave. An offset may be larger, but a small one is no amplitude: that stands above the residuals.
func (s *site) leastTerm() float64 {
	least := s.columns.Signal
	for j, x := range s.here.X {
		if term := s.columns.Norm[j] * math.Abs(x); term > s.here.Norm && s.columns.Linear[j] != 0 {
			least = min(least, term)
		}
	}
	return least
}

// turns says that the residuals have no slope in a variable, but that f rises to both sides. That is how a bound looks once a sine or a square has replaced it.
func (d *descent) turns(j int) bool {
	return d.model.Free[j] == 0 && d.model.Lost[j] != 0 && d.slopes.differences.Rising[j] != 0
}
