package degenerate

import (
	"math"
	"slices"

	. "armijo/bench/internal/fits/dual"
)

// Models in which a parameter is often best at infinity, or has a profile that levels off.

// withinFarOut lets the judge reach the limit of a parameter in logs, and keeps its exponential finite.
func withinFarOut(z Number) Number {
	if math.Abs(real(z)) > farOut {
		return Num(math.Copysign(farOut, real(z)))
	}
	return z
}

// limitAt has the judge try parameter i, which is in logs, at its limit on the side of that sign and on the way there.
func (p profiled) limitAt(i int, sign float64) profiled {
	if p.changes == nil {
		p.changes = map[int]change{}
	}
	p.parameters[i].anchor, p.changes[i] = 2*sign, withinFarOut
	return p.trying(i, 0, 5*sign, farOut*sign)
}

// withoutLog gives the solver the parameter itself, where the judge keeps its log.
// The naive f takes it through its log again, which leaves the cancellation as it is.
func (p profiled) withoutLog(i int) profiled {
	inLogs, v := p.naive, &p.parameters[i]
	v.start, v.lower = math.Exp(v.start), 1e-3
	p.changes[i] = func(z Number) Number { return withinFarOut(Log(z)) }
	p.naive = func(x []Number) Number {
		x = slices.Clone(x)
		x[i] = Log(x[i])
		return inLogs(x)
	}
	return p
}

// inflatedPoisson is 0 with an extra chance.
func (s *sampler) inflatedPoisson(extra, mean float64) int {
	return s.binomial(1, 1-extra) * s.poisson(mean)
}

// inflatedNegativeBinomial has the log mean, the log odds of an extra zero, and log k.
func inflatedNegativeBinomial(s *sampler) profiled {
	counts := frequencies(250, func() int { return s.inflatedPoisson(0.3, 3) })
	loss := func(logChance func(count int, logMean, k Number) Number) Formula {
		return func(p []Number) Number {
			extra, k := s.sigmoid(p[1]), s.exp(p[2])
			f, logOfRest := -counts[0]*Log(extra+(1-extra)*s.exp(logChance(0, p[0], k))), Log(1-extra)
			for y := 1; y < len(counts); y++ {
				f -= counts[y] * (logOfRest + logChance(y, p[0], k))
			}
			return f
		}
	}
	f := fit{
		parameters: []parameter{determined(1.1, s.near(1, 0.5)), determined(-0.85, s.near(0, 1)), determined(2, s.near(0, 1))},
		naive:      loss(func(count int, logMean, k Number) Number { return naiveLogChance(count, s.exp(logMean), k) }),
		clean:      loss(cleanLogChance),
	}
	return profiled{fit: f}.limitAt(1, -1).limitAt(2, 1)
}

// logSizeOfCounts has counts that scatter a little more than Poisson's.
func logSizeOfCounts(s *sampler) profiled {
	counts := frequencies(150, func() int { return s.poisson(4 * math.Exp(real(s.normal(0, 0.13)))) })
	return profiled{fit: s.negativeBinomialOf(counts, [2]float64{s.near(1, 1), s.near(0.5, 1)})}.limitAt(1, 1)
}

func sizeOfCounts(s *sampler) profiled { return logSizeOfCounts(s).withoutLog(1) }

func spreadOfChances(s *sampler) profiled {
	const trials = 10
	counts := frequencies(100, func() int { return s.binomial(trials, s.uniform(0.32, 0.48)) })
	return profiled{fit: s.betaBinomialOf(trials, counts)}.limitAt(1, 1)
}

// logFreedom has tails a little heavier than normal.
func logFreedom(s *sampler) profiled {
	grams := sample(50, func() Number { return s.normal(250, 10*math.Exp(real(s.normal(0, 0.2)))) })
	return profiled{fit: s.studentTOf(grams)}.limitAt(2, 1)
}

func freedom(s *sampler) profiled { return logFreedom(s).withoutLog(2) }

func oddsOfZeros(s *sampler) profiled {
	counts := frequencies(150, func() int { return s.inflatedPoisson(0.02, 1.8) })
	return profiled{fit: s.zeroInflationOf(counts)}.limitAt(1, -1)
}

func varianceBetweenStudies(s *sampler) profiled {
	return profiled{fit: s.logVarianceOf(1.15)}.limitAt(1, -1)
}

func quasiSeparation(s *sampler) profiled { return profiled{fit: separatedLogit(s)}.limitAt(2, 1) }

// completeSeparation has a constant and a covariate. Its f is convex, so one start is enough.
func completeSeparation(s *sampler) profiled {
	threshold := s.uniform(-0.5, 0.5)
	rows := sample(20, func() []Number { return []Number{1, s.normal(0, 1)} })
	// Both classes must be there, or the slope could take any value.
	rows[0][1], rows[1][1] = -1, 1
	var signs []Number
	for _, row := range rows {
		signs = append(signs, Num(math.Copysign(1, real(row[1])-threshold)))
	}
	return profiled{fit: fit{
		parameters: []parameter{determined(0, s.near(0, 1)), determined(1, s.near(0, 1))},
		naive:      s.logitLoss(rows, signs),
		clean: func(p []Number) (f Number) {
			for i, row := range rows {
				f += Softplus(-signs[i] * Dot(row, p))
			}
			return f
		},
	}}
}

// alongLine has the judge try a height and a constant, the first two parameters, out to where the curve is a line of that slope.
func (p profiled) alongLine(slope float64) profiled {
	for _, constant := range []float64{30, 3e3, 1e5, 1e12} {
		start := anchors(p.parameters)
		start[0], start[1] = slope*constant, constant
		p.starts = append(p.starts, start)
	}
	return p
}

// hardlySaturated has the greatest rate, Michaelis's constant and a blank.
func hardlySaturated(s *sampler) profiled {
	rate := func(substrate Number, p []Number) Number { return p[0]*substrate/(p[1]+substrate) + p[2] }
	f := s.measured(rate, grid(2, 50, 12), 1,
		determined(400, s.rough(60)), determined(500, s.rough(25)).atLeast(0), determined(1.5, 0))
	return profiled{fit: f}.alongLine(0.75)
}

// slowRise has a height and a time constant, far beyond the times that are seen.
func slowRise(s *sampler) profiled {
	times, deviation := grid(2, 50, 12), 1.0
	parameters := []parameter{determined(300, s.rough(60)), determined(500, s.rough(25)).atLeast(1e-3)}
	var naive curve = func(t Number, p []Number) Number { return p[0] * (1 - s.exp(-t/p[1])) }
	clean := func(t Number, p []Number) Number { return -p[0] * Expm1(-t/p[1]) }
	y := s.noisy(naive.values(times, anchors(parameters)...), deviation)
	f := halfChiSquare(naive, times, y, deviation, parameters)
	f.clean = halfChiSquare(clean, times, y, deviation, parameters).naive
	return profiled{fit: f}.alongLine(0.6)
}
