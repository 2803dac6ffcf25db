package degenerate

import (
	"math"

	. "armijo/bench/internal/fits/dual"
)

// Models with more parameters than the data can tell apart.

func productSlope(s *sampler) fit {
	line := func(t Number, p []Number) Number { return p[0]*p[1]*t + p[2] }
	return s.measured(line, grid(0.1, 5, 30), 0.1, gauge(1, s.rough(1)), tied(2, s.rough(1)), determined(1, s.near(0, 1)))
}

// oralDose shows only the ratios of the absorbed share and the clearance to the volume.
func oralDose(s *sampler) fit {
	const milligrams = 500
	level := func(hours Number, p []Number) Number {
		share, litres, clearance, baseline := p[0], p[1], p[2], p[3]
		return milligrams*share/litres*s.exp(-clearance/litres*hours) + baseline
	}
	return s.measured(level, grid(0.5, 24, 20), 0.15,
		gauge(0.7, s.rough(0.5)), tied(42, s.rough(30)), tied(8, s.rough(5)), determined(0.6, 0))
}

// collinearDummies regresses wages on a constant, a dummy for every region, and age. The log deviation comes last.
func collinearDummies(s *sampler) fit {
	const regions, deviation = 3, 4000
	parameters := []parameter{
		gauge(2e4, s.rough(3e4)), tied(1500, 0), tied(-2500, 0), tied(4000, 0),
		determined(350, 0), determined(math.Log(deviation), s.near(9, 1)),
	}
	var rows [][]Number
	var wages []Number
	for i := range 60 {
		row := []Number{1, 0, 0, 0, s.normal(42, 11)}
		row[1+i%regions] = 1
		rows, wages = append(rows, row), append(wages, Dot(row, Numbers(anchors(parameters)))+s.normal(0, deviation))
	}
	return fit{parameters: parameters, naive: func(p []Number) (f Number) {
		logDeviation := p[len(p)-1]
		deviation := s.exp(logDeviation)
		for i, row := range rows {
			f += logDeviation + Square((wages[i]-Dot(row, p))/deviation)/2
		}
		return f
	}}
}

// doubleIntercept has an amplitude in front of an exponent that has a constant too.
func doubleIntercept(s *sampler) fit {
	cases := func(week Number, p []Number) Number { return p[0] * s.exp(p[1]+p[2]*week) }
	return s.counted(cases, grid(0, 24, 25), tied(40, s.rough(10)), gauge(0, s.near(0, 1)), determined(0.08, s.near(0, 0.05)))
}

// fewPoints passes a polynomial of seven coefficients through four points.
func fewPoints(s *sampler) fit {
	const points, coefficients = 4, 7
	parameters := sample(coefficients, func() parameter { return tied(s.uniform(0.5, 2), s.near(0, 1)) })
	for i := points; i < coefficients; i++ {
		parameters[i].role = isGauge
	}
	return s.measured(func(t Number, p []Number) (y Number) {
		for i := range p {
			y = y*t + p[len(p)-1-i]
		}
		return y
	}, grid(-1.5, 2, points), 0.2, parameters...)
}

// summedVariances has two sources of scatter, and one measurement of each subject.
func summedVariances(s *sampler) fit {
	heights := sample(50, func() Number { return s.normal(172, 9) })
	parameters := []parameter{determined(172, s.near(160, 20)), tied(9, s.rough(5)), gauge(1, s.rough(2))}
	return fit{parameters: parameters, naive: func(p []Number) (f Number) {
		for _, y := range heights {
			f += normalLoss(y-p[0], Square(p[1])+Square(p[2]))
		}
		return f
	}}
}

// equalColumns is a lasso, whose L1 term does not mind how two equal columns share a coefficient.
func equalColumns(s *sampler) fit {
	parameters := []parameter{tied(2, s.near(0, 1)), pinned(0, s.near(0, 1)), determined(-1, s.near(0, 1))}
	var y []Number
	rows := sample(40, func() []Number {
		shared, other := s.normal(0, 1), s.normal(0, 1)
		y = append(y, 2*shared-other+s.normal(0, 1))
		return []Number{shared, shared, other}
	})
	return fit{parameters: parameters, l1: 1, vagueErrors: true, naive: func(p []Number) (f Number) {
		for i, row := range rows {
			f += Square(y[i]-Dot(row, p)) / 2
		}
		return f
	}}
}

// copiedFeature is a logit with an L1 term, in which one feature comes three times, once negated.
func copiedFeature(s *sampler) fit {
	parameters := []parameter{tied(1.2, s.near(0, 1)), pinned(0, s.near(0, 1)), pinned(0, s.near(0, 1)), determined(-0.9, 0)}
	var signs []Number
	rows := sample(100, func() []Number {
		copied, other := s.normal(0, 1), s.normal(0, 1)
		signs = append(signs, s.sign(1.5*copied-1.2*other))
		return []Number{copied, copied, -copied, other}
	})
	return fit{parameters: parameters, l1: 2, vagueErrors: true, naive: s.logitLoss(rows, signs)}
}
