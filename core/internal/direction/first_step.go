package direction

import (
	"slices"

	"armijo/core/internal/number"
)

// The first trial of a search. taken is the last step.

// firstLength is the length of a step when no curvature is known. Losses and sums of
// squares fall to about 0, so it aims at the minimum of the parabola that does. The loop limits it.
func (at *Arrival) firstLength() float64 {
	const shareOfX, longest = 1e-4, 1e100 // the first is lost in no rounding, and the second overflows nothing
	if guess := 2 * at.F / at.GNorm; guess > 0 && guess < longest {
		return guess
	}
	return max(1, shareOfX*at.XMax)
}

// publishedFirstStep is sᵀs/sᵀy where sᵀy > 1e-8, and otherwise 1.
func publishedFirstStep(p *products, taken, unit float64) float64 {
	if taken*p.dy*unit > 1e-8 {
		return taken * p.dd / p.dy
	}
	return unit
}

// matchingFirstStep expects the same first-order decrease as an exact
// search along the last direction would have given.
func matchingFirstStep(p *products, taken, slope float64) float64 {
	if p.dy <= 0 {
		return 4 * taken
	}
	return taken * min(-p.gd0/p.dy*(p.gd0/slope), 100)
}

// firstSteps alternates the long and short steps of Barzilai and Borwein.
type firstSteps struct {
	threshold float64
	short     [5]float64 // the latest sᵀy/yᵀy, newest first
}

func (s *firstSteps) next(p *products, taken float64) float64 {
	if p.dy <= 0 {
		return 4 * taken
	}
	long, short := taken*p.dd/p.dy, taken*p.dy/p.yy
	if !number.Positive(short) {
		return long
	}
	if s.threshold == 0 {
		s.threshold = 0.5
		for i := range s.short {
			s.short[i] = short
		}
	}
	copy(s.short[1:], s.short[:])
	s.short[0] = short
	if short < s.threshold*long {
		s.threshold *= 0.9
		return slices.Min(s.short[:])
	}
	s.threshold *= 1.1
	return long
}

func (s *firstSteps) rescale(factor float64) {
	for i := range s.short {
		s.short[i] *= factor
	}
}
