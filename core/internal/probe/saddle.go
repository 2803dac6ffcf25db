package probe

import (
	"math"
	"math/bits"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
)

// saddleLine moves together the variables that f did not depend on one by one. Where
// they are factors of a product that starts at 0, that finds the way off the saddle.
type saddleLine struct {
	line
	decrease float64 // at the present point of the line, or 0
	rose     bool    // f did on some try
}

// mostSigns limits the tries. With more variables than this, each further one has about an even chance.
const mostSigns = 32

// aim says whether there are several such variables. Each try takes its signs from a row of a Hadamard matrix.
// The products cancel over all the rows, so if f rises for one of them, it falls for another.
func (l *saddleLine) aim(s *site, tries int) (several bool) {
	l.scale, l.tries, l.decrease = firstStep, tries, 0
	l.rose = l.rose && tries > 0
	clear(s.step)
	count := l.addTo(s, 1)
	return count > 1 && tries < min(1<<bits.Len(uint(count-1)), mostSigns)
}

// addTo adds a multiple of the direction to the site's step, and counts the variables in it.
func (l *saddleLine) addTo(s *site, multiple float64) (count int) {
	for i, x := range s.at.X {
		if s.scales.length[i] == 0 && !s.pinned(i) {
			sign := 1 - 2*float64(bits.OnesCount(uint(count&l.tries))%2)
			s.step[i], count = s.step[i]+sign*multiple*reach.Apparent(x), count+1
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
	l.rose = l.rose || l.changes[0] > noise.Above*s.level
	return (l.tries == 0 || l.rose) && l.aim(s, l.tries+1)
}
