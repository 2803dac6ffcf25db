package probe

import (
	"math"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
)

// saddleLine moves together the variables that f did not depend on one by one. Where
// they are factors of a product that starts at 0, that finds the way off the saddle.
type saddleLine struct {
	line
	decrease float64 // at the present point of the line, or 0
}

// aim says whether there are several such variables. On the second try every other one goes the other way.
func (l *saddleLine) aim(s *site, tries int) (several bool) {
	l.scale, l.tries, l.decrease = firstStep, tries, 0
	clear(s.step)
	return l.addTo(s, 1) > 1
}

// addTo adds a multiple of the direction to the site's step, and counts the variables in it.
func (l *saddleLine) addTo(s *site, multiple float64) (count int) {
	for i, x := range s.at.X {
		if s.scales.length[i] == 0 && !s.pinned(i) {
			s.step[i], count = s.step[i]+multiple*reach.Apparent(x), count+1
			multiple *= 1 - 2*number.Truth(l.tries > 0)
		}
	}
	return count
}

func (l *saddleLine) size(*site) int { return 1 }

func (l *saddleLine) place(s *site, _ int, x []float64) { l.placeAt(s, 1, 0, x) }

func (l *saddleLine) next(s *site) (more bool) {
	switch change, unseen := l.changes[0], noise.Above*s.level; {
	case change < -unseen && number.Finite(change):
		l.decrease = -change
		return false
	case math.Abs(change) <= unseen && 2*l.scale < 1:
		l.scale *= blindGrowth
		return true
	}
	if l.tries > 0 {
		return false
	}
	return l.aim(s, 1)
}
