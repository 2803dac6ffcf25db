package degenerate

import . "armijo/bench/internal/fits/dual"

// Other models with a component that is often best at 0.

// nested has a mean, and the variances of sites, of batches within a site, and of measurements within a batch.
// The design is balanced, so each level has a sum of squares of its own.
func (s *sampler) nested(sites, batches, repeats int, unit float64) profiled {
	const mean, site, batch, residual = 20, 0.5, 0.5, 2
	levels := func(site, batch, residual Number) [3]Number {
		ofBatch := residual + Num(repeats)*batch
		return [3]Number{ofBatch + Num(repeats*batches)*site, ofBatch, residual}
	}
	freedoms := [3]int{sites - 1, sites * (batches - 1), sites * batches * (repeats - 1)}
	count, area := Num(sites*batches*repeats), unit*unit
	truth := levels(Num(site*site*area), Num(batch*batch*area), Num(residual*residual*area))
	grandMean := Num(mean*unit) + Sqrt(truth[0]/count)*s.normal(0, 1)
	var squares [3]Number
	for k, freedom := range freedoms {
		for range freedom {
			squares[k] += truth[k] * Square(s.normal(0, 1))
		}
	}
	parameters := []parameter{determined(mean*unit, s.near(18, 4)*unit)}
	for _, deviation := range []float64{site, batch, residual} {
		parameters = append(parameters, determined(deviation*deviation*area, s.rough(2)*area).atLeast(0))
	}
	p := profiled{fit: fit{parameters: parameters, clean: func(p []Number) Number {
		variances := levels(p[1], p[2], p[3])
		f := normalLoss(Sqrt(count)*(grandMean-p[0]), variances[0])
		for k, v := range variances {
			f += (Num(freedoms[k])*Log(v) + squares[k]/v) / 2
		}
		return f
	}}}
	return p.trying(1, 0, 4*area).trying(2, 0, 4*area)
}

func nestedVariances(s *sampler) profiled { return s.nested(10, 2, 3, 1) }

func nestedDeviations(s *sampler) profiled {
	p := s.nested(6, 3, 4, 1e4)
	p.changes = map[int]change{1: Square, 2: Square, 3: Square}
	for i := range p.changes {
		p.parameters[i].start = real(Sqrt(Num(p.parameters[i].start)))
	}
	return p
}

// twoOutcomes pools studies with known errors. It has two means, two deviations between studies and their correlation.
func (s *sampler) twoOutcomes(studies int, first, second, correlation float64) profiled {
	var effects [][2]Number
	within := sample(studies, func() symmetric {
		a, b := s.pair(first, second, correlation)
		errorA, errorB := s.uniform(0.2, 0.5), s.uniform(0.2, 0.5)
		effects = append(effects, [2]Number{a + s.normal(1.5, errorA), b + s.normal(-1, errorB)})
		return symmetric{Num(errorA * errorA), 0, Num(errorB * errorB)}
	})
	parameters := []parameter{
		determined(1.5, s.near(1, 1)), determined(-1, s.near(0, 1)),
		determined(first, s.rough(0.5)).atLeast(0), determined(second, s.rough(0.5)).atLeast(0), determined(0, s.near(0, 0.3)).within(-1, 1),
	}
	p := profiled{fit: fit{parameters: parameters, clean: func(p []Number) (f Number) {
		between := correlated(p[2:])
		for i, y := range effects {
			f += pairLoss(outer(y[0]-p[0], y[1]-p[1]), between.plus(1, within[i]))
		}
		return f
	}}}
	return p.trying(2, 0).trying(3, 0).trying(4, -1, 1)
}

func metaAnalysis(s *sampler) profiled { return s.twoOutcomes(10, 0.4, 0.15, 0.5) }

func metaAnalysisLogs(s *sampler) profiled {
	return s.twoOutcomes(8, 0.2, 0.35, -0.6).unbounded(4, 2, 3)
}

// faintPeak has a height, a place and a baseline. Its width is known.
func faintPeak(s *sampler) profiled {
	peak := func(t Number, p []Number) Number { return p[0]*s.bell(t, p[1], 1) + p[2] }
	f := s.measured(peak, grid(0, 10, 21), 1,
		determined(1, s.rough(2)).atLeast(0), determined(5, s.near(5, 0.5)).within(3, 7), determined(10, s.near(9, 2)))
	return profiled{fit: f}.trying(1, grid(3, 7, 8)...)
}

// faintTransient has a height, a lifetime and a baseline.
func faintTransient(s *sampler) profiled {
	transient := func(t Number, p []Number) Number { return p[0]*s.exp(-t/p[1]) + p[2] }
	f := s.measured(transient, grid(0, 10, 21), 1,
		determined(1, s.rough(2)).atLeast(0), determined(1.5, s.rough(2)).within(0.3, 6), determined(10, s.near(9, 2)))
	return profiled{fit: f}.trying(1, 0.3, 0.5, 0.9, 2.5, 4, 6).trying(2, 8) // a slow transient stands on a lower baseline
}
