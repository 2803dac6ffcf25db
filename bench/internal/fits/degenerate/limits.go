package degenerate

import (
	"math"

	. "armijo/bench/internal/fits/dual"
)

// Models in which a parameter has no finite best value.

const (
	// At farOut, a parameter in logs leaves f within rounding of its limit.
	farOut = 50
	// At nearlyOut, f still shows from which side it comes to the limit.
	nearlyOut = 10
)

// negativeBinomial, in the logs of its mean and size, has counts that scatter less than Poisson's.
func negativeBinomial(s *sampler) fit {
	counts := frequencies(200, func() int { return s.binomial(12, 0.35) })
	start := [2]float64{s.near(1, 1), s.near(0.5, 1)}
	// The first variants share one sample, whose mean is 4.
	if corners := [][2]float64{{0, 0}, {1, 0}, {1, 1}, {0, 1}}; s.variant < len(corners) {
		counts, start = []Number{0, 0, 20, 40, 80, 40, 20}, corners[s.variant]
	}
	return s.negativeBinomialOf(counts, start)
}

func (s *sampler) negativeBinomialOf(counts []Number, start [2]float64) fit {
	return fit{
		parameters: []parameter{determined(1.4, start[0]), pinned(farOut, start[1])},
		rivals:     moving(1, nearlyOut),
		naive: func(p []Number) (f Number) {
			mean, k := s.exp(p[0]), s.exp(p[1])
			for i, n := range counts {
				f -= n * naiveLogChance(i, mean, k)
			}
			return f
		},
		clean: func(p []Number) (f Number) {
			k := Exp(p[1])
			for i, n := range counts {
				f -= n * cleanLogChance(i, p[0], k)
			}
			return f
		},
	}
}

// naiveLogChance is that of a negative binomial count. It loses all its digits as k grows.
func naiveLogChance(count int, mean, k Number) Number {
	y := Num(count)
	return LogGamma(y+k) - LogGamma(k) - LogGamma(y+1) + k*Log(k/(k+mean)) + y*Log(mean/(k+mean))
}

func cleanLogChance(count int, logMean, k Number) Number {
	y := Num(count)
	return logRising(1, 1/k, count) - LogGamma(y+1) + y*logMean - (k+y)*Log1p(Exp(logMean)/k)
}

// logRising is the log of first (first + step) (first + 2 step) …, with so many factors.
func logRising(first, step Number, factors int) (sum Number) {
	for j := range factors {
		sum += Log(first + Num(j)*step)
	}
	return sum
}

// betaBinomial, in the log odds and the log of α + β, has counts that scatter less than binomial ones.
func betaBinomial(s *sampler) fit {
	const trials = 10
	return s.betaBinomialOf(trials, frequencies(120, func() int { return 1 + s.binomial(trials-4, 0.4) }))
}

func (s *sampler) betaBinomialOf(trials int, counts []Number) fit {
	logBeta := func(a, b Number) Number { return LogGamma(a) + LogGamma(b) - LogGamma(a+b) }
	return fit{
		parameters: []parameter{determined(-0.6, s.near(0, 1)), pinned(farOut, s.near(1, 1))},
		rivals:     moving(1, nearlyOut),
		naive: func(p []Number) (f Number) {
			chance, size := s.sigmoid(p[0]), s.exp(p[1])
			alpha, beta := chance*size, (1-chance)*size
			for y, n := range counts {
				f -= n * (logBeta(alpha+Num(y), beta+Num(trials-y)) - logBeta(alpha, beta))
			}
			return f
		},
		clean: func(p []Number) (f Number) {
			chance, step := 1/(1+Exp(-p[0])), Exp(-p[1])
			for y, n := range counts {
				f -= n * (logRising(chance, step, y) + logRising(1-chance, step, trials-y) - logRising(1, step, trials))
			}
			return f
		},
	}
}

// studentT, in its centre and the logs of its scale and degrees of freedom, has tails lighter than normal.
func studentT(s *sampler) fit {
	return s.studentTOf(sample(80, func() Number { return Num(s.uniform(235, 265) + s.uniform(-10, 10)) }))
}

func (s *sampler) studentTOf(grams []Number) fit {
	loss := func(logConstant, logOnePlus func(Number) Number) Formula {
		return func(p []Number) Number {
			scale, freedom := s.exp(p[1]), s.exp(p[2])
			f := Num(len(grams)) * (p[1] - logConstant(freedom))
			for _, y := range grams {
				f += (freedom + 1) / 2 * logOnePlus(Square((y-p[0])/scale)/freedom)
			}
			return f
		}
	}
	return fit{
		parameters: []parameter{determined(250, s.near(240, 15)), determined(2.3, s.near(2, 1)), pinned(farOut, s.near(1.5, 1))},
		rivals:     moving(2, nearlyOut),
		naive:      loss(naiveStudentConstant, func(z Number) Number { return Log(1 + z) }),
		clean:      loss(cleanStudentConstant, Log1p),
	}
}

func naiveStudentConstant(freedom Number) Number {
	return LogGamma((freedom+1)/2) - LogGamma(freedom/2) - Log(freedom*math.Pi)/2
}

func cleanStudentConstant(freedom Number) Number {
	const seriesFrom = 300 // the next term of the series, and the rounding of the gammas, are then under 1e-12
	if real(freedom) < seriesFrom {
		return naiveStudentConstant(freedom)
	}
	inverse := 1 / freedom
	return -Log(2*math.Pi)/2 - inverse/4 + inverse*Square(inverse)/24
}

// separatedLogit has a constant, a covariate, and a dummy whose group is all 1.
func separatedLogit(s *sampler) fit {
	const points, inGroup = 80, 10
	var rows [][]Number
	var signs []Number
	for i := range points {
		z := s.normal(0, 1)
		row, sign := []Number{1, z, 0}, s.sign(0.9*z-0.3)
		if i < inGroup {
			row[2], sign = 1, 1
		}
		rows, signs = append(rows, row), append(signs, sign)
	}
	parameters := []parameter{determined(-0.3, s.near(0, 1)), determined(0.9, s.near(0, 1)), pinned(farOut, s.near(0, 1))}
	return fit{parameters: parameters, naive: s.logitLoss(rows, signs)}
}

// zeroInflation, in the log mean and the log odds of an extra zero, has too few zeros.
func zeroInflation(s *sampler) fit {
	return s.zeroInflationOf(frequencies(150, func() int { return s.binomial(7, 0.27) }))
}

func (s *sampler) zeroInflationOf(counts []Number) fit {
	parameters := []parameter{determined(0.6, s.near(0, 1)), pinned(-farOut, s.near(-1, 1))}
	return fit{parameters: parameters, rivals: moving(1, -nearlyOut), naive: func(p []Number) (f Number) {
		extra := s.sigmoid(p[1])
		for y, n := range counts {
			chance := (1 - extra) * s.poissonChance(y, p[0])
			if y == 0 {
				chance += extra
			}
			f -= n * Log(chance)
		}
		return f
	}}
}

// michaelisMenten, with a blank, has rates that do not begin to saturate.
// Without the bound, a negative constant would bend the curve the other way.
func michaelisMenten(s *sampler) fit {
	const slope, farConstant, nearConstant = 0.8, 1e15, 1e6
	rate := func(substrate Number, p []Number) Number { return p[0]*substrate/(p[1]+substrate) + p[2] }
	f := s.measured(rate, grid(2, 50, 20), 0.7,
		tied(slope*farConstant, s.rough(60)), pinned(farConstant, s.rough(25)).atLeast(0), determined(1.5, 0))
	f.rivals = func(best []float64) [][]float64 {
		return [][]float64{{best[0] * nearConstant / farConstant, nearConstant, best[2]}}
	}
	return f
}

// logVariance pools studies that agree better than their errors say, and fits the log of the variance between them.
func logVariance(s *sampler) fit { return s.logVarianceOf(0.75) }

// logVarianceOf has studies that scatter by that multiple of their errors.
func (s *sampler) logVarianceOf(scatter float64) fit {
	var effects []Number
	variances := sample(15, func() Number {
		deviation := s.uniform(0.5, 2)
		effects = append(effects, s.normal(3, scatter*deviation))
		return Num(deviation * deviation)
	})
	parameters := []parameter{determined(3, s.near(0, 2)), pinned(-farOut, s.near(0, 2))}
	return fit{parameters: parameters, rivals: moving(1, -nearlyOut), naive: func(p []Number) (f Number) {
		between := s.exp(p[1])
		for i, y := range effects {
			f += normalLoss(y-p[0], variances[i]+between)
		}
		return f
	}}
}
