package degenerate

import (
	"math"

	. "armijo/bench/internal/fits/dual"
)

// Level profiles, and parabolas so wide that they could pass for level.

func redundantProduct(s *sampler) profiled {
	return profiled{fit: productSlope(s), undetermined: []int{0, 1}, poles: []int{0, 1}}
}

func redundantAmplitude(s *sampler) profiled {
	return profiled{fit: doubleIntercept(s), undetermined: []int{0, 1}, poles: []int{0}}
}

func redundantDummies(s *sampler) profiled {
	return profiled{fit: collinearDummies(s), undetermined: []int{0, 1, 2, 3}}
}

// redundantDeviations are level only until one of them explains all the scatter.
func redundantDeviations(s *sampler) profiled {
	return profiled{fit: summedVariances(s)}.trying(1, 0).trying(2, 0)
}

func unusedParameter(s *sampler) profiled {
	decay := func(t Number, p []Number) Number { return p[0] * s.exp(-p[2]*t) }
	f := s.measured(decay, grid(0, 5, 15), 0.3, determined(8, s.rough(5)), determined(1, s.near(0, 2)), determined(0.6, s.rough(1)))
	return profiled{fit: f, undetermined: []int{1}}
}

// widening takes the factors 1e5, 1e6, … 1e12 in turn.
func (s *sampler) widening() float64 { return math.Pow10(5 + s.variant%8) }

// The anchors of the wide parabolas are their widths, since those give the judge its scales.

func wideParabola(s *sampler) profiled {
	centre, width := s.rough(2), s.rough(s.widening())
	return profiled{startIsMinimum: true, fit: fit{parameters: []parameter{determined(width, centre)}, naive: func(p []Number) Number {
		return 10 + Square((p[0]-Num(centre))/Num(width))/2
	}}}
}

// wideCombination knows the sum of two parameters well, and their difference hardly at all.
func wideCombination(s *sampler) profiled {
	const narrow = 0.5
	a, b, width := s.rough(2), s.rough(3), s.rough(s.widening())
	f := fit{parameters: []parameter{determined(width, s.rough(1)), determined(-width, s.rough(1))}, naive: func(p []Number) Number {
		return 10 + (Square((p[0]+p[1]-Num(a+b))/narrow)+Square((p[0]-p[1]-Num(a-b))/Num(width)))/2
	}}
	return profiled{fit: f, starts: [][]float64{{a, b}}}
}

// centredIntercept fits a line to data of size 1e7 whose mean was taken off, so that its intercept is best at about 0.
func centredIntercept(s *sampler) profiled {
	const size = 1e7
	var line curve = func(t Number, p []Number) Number { return p[0] + p[1]*t }
	times := grid(-1, 1, 20)
	y, mean := s.noisy(line.values(times, 0, size), size), 0.0
	for _, v := range y {
		mean += v / float64(len(y))
	}
	for i := range y {
		y[i] -= mean
	}
	return profiled{fit: halfChiSquare(line, times, y, size, []parameter{determined(size, s.near(0, 1)), determined(size, s.rough(size))})}
}

// wideAmongNarrow has a wide parameter, on which the best value of one of two narrow ones depends.
func wideAmongNarrow(s *sampler) profiled {
	centre, width := s.rough(-5), s.rough(s.widening())
	parameters := []parameter{determined(3, s.rough(2)), determined(width, centre), determined(0.1, s.rough(0.2))}
	return profiled{fit: fit{parameters: parameters, naive: func(p []Number) Number {
		z := (p[1] - Num(centre)) / Num(width)
		return 100 + (Square((p[0]-3)/0.2-z)+Square(z)+Square((p[2]-0.1)/0.01))/2
	}}}
}
