package degenerate

import "math"

// Models in which f ignores a scale, a shift or a rotation of the parameters.

func normalizedWeights(s *sampler) fit {
	counts := []float64{10, 20, 30}
	if !s.isPlain() {
		counts = sample(3+s.IntN(4), func() float64 { return float64(5 + s.IntN(200)) })
	}
	parameters := sample(len(counts), func() parameter { return tied(1, s.rough(1)) })
	parameters[0].role = isGauge
	return fit{parameters: parameters, naive: func(p []number) (f number) {
		var total number
		for _, weight := range p {
			total += weight
		}
		for i, n := range counts {
			f -= num(n) * log(p[i]/total)
		}
		return f
	}}
}

func rayleighQuotient(s *sampler) fit {
	eigenvalues := []float64{1, 2, 4, 7}
	if !s.isPlain() {
		last := 0.0
		eigenvalues = sample(3+s.IntN(5), func() float64 { last += s.uniform(0.3, 3); return last })
	}
	parameters := sample(len(eigenvalues), func() parameter { return tied(0, s.rough(1)) })
	parameters[0] = gauge(1, s.rough(1))
	return fit{parameters: parameters, errordef: exactErrordef, naive: func(p []number) (f number) {
		for i, w := range eigenvalues {
			f += num(w) * square(p[i])
		}
		return f / dot(p, p)
	}}
}

// meanDirection is Fisher's distribution on the sphere, about a vector that f normalizes.
func meanDirection(s *sampler) fit {
	const points, scatter = 60, 0.35
	resultant := make([]number, 3)
	for range points {
		v := []number{s.normal(0.8, scatter), s.normal(-0.36, scatter), s.normal(0.48, scatter)}
		for i := range v {
			resultant[i] += v[i] / sqrt(dot(v, v))
		}
	}
	parameters := []parameter{gauge(0.8, s.rough(1)), tied(-0.36, s.near(0, 0.5)), tied(0.48, s.near(0, 0.5)), determined(8, s.rough(3))}
	return fit{parameters: parameters, naive: func(p []number) number {
		v, concentration := p[:3], p[3]
		sinh := (s.exp(concentration) - s.exp(-concentration)) / 2
		return points*log(4*math.Pi*sinh/concentration) - concentration*dot(v, resultant)/sqrt(dot(v, v))
	}}
}

// bradleyTerry has ratings in Elo points, and last the advantage of moving first.
func bradleyTerry(s *sampler) fit {
	const players, games = 6, 8
	parameters := sample(players, func() parameter { return tied(s.uniform(1300, 1700), s.near(1500, 100)) })
	parameters[0].role = isGauge
	parameters = append(parameters, determined(35, 0))
	chance := func(p []number, i, j int) number { return 1 / (1 + s.pow(10, (p[j]-p[i]-p[players])/400)) }
	var wins [players][players]number
	truth := numbers(anchors(parameters))
	forEachMatch(players, func(i, j int) { wins[i][j] = num(s.binomial(games, real(chance(truth, i, j)))) })
	return fit{parameters: parameters, naive: func(p []number) (f number) {
		forEachMatch(players, func(i, j int) {
			c := chance(p, i, j)
			f -= wins[i][j]*log(c) + (games-wins[i][j])*log(1-c)
		})
		return f
	}}
}

// attackAndDefence multiplies one side's attack, the other's leakiness and, at home, a last factor.
func attackAndDefence(s *sampler) fit {
	const teams = 4
	parameters := sample(2*teams, func() parameter { return tied(s.uniform(3.5, 6), s.rough(3)) })
	parameters[0].role = isGauge
	parameters = append(parameters, determined(1.15, 1))
	means := func(p []number, i, j int) [2]number {
		return [2]number{p[i] * p[teams+j] * p[2*teams], p[j] * p[teams+i]}
	}
	var goals [teams][teams][2]number
	truth := numbers(anchors(parameters))
	forEachMatch(teams, func(i, j int) {
		for side, mean := range means(truth, i, j) {
			goals[i][j][side] = num(s.poisson(real(mean)))
		}
	})
	return fit{parameters: parameters, naive: func(p []number) (f number) {
		forEachMatch(teams, func(i, j int) {
			for side, mean := range means(p, i, j) {
				f += mean - goals[i][j][side]*log(mean)
			}
		})
		return f
	}}
}

func forEachMatch(sides int, visit func(home, away int)) {
	for home := range sides {
		for away := range sides {
			if home != away {
				visit(home, away)
			}
		}
	}
}

// softmax gives every class an intercept and a slope in age, with no class for reference.
func softmax(s *sampler) fit {
	const classes, points = 3, 80
	parameters := []parameter{
		gauge(0, s.near(0, 0.5)), gauge(0, 0), tied(-2, s.near(0, 0.5)), tied(0.05, 0), tied(1.5, s.near(0, 0.5)), tied(-0.04, 0),
	}
	chances := func(age number, p []number) (c [classes]number) {
		for k := range c {
			c[k] = s.exp(p[2*k] + p[2*k+1]*age)
		}
		total := c[0] + c[1] + c[2]
		return [classes]number{c[0] / total, c[1] / total, c[2] / total}
	}
	ages, chosen := sample(points, func() number { return s.normal(42, 12) }), make([]int, points)
	for i, age := range ages {
		c := chances(age, numbers(anchors(parameters)))
		for u := s.Float64(); chosen[i] < classes-1 && u > real(c[chosen[i]]); chosen[i]++ {
			u -= real(c[chosen[i]])
		}
	}
	return fit{parameters: parameters, naive: func(p []number) (f number) {
		for i, age := range ages {
			f -= log(chances(age, p)[chosen[i]])
		}
		return f
	}}
}

// factorLoadings has two columns of loadings, which may be rotated, and last the log of one noise variance.
func factorLoadings(s *sampler) fit {
	const items, points, noise = 4, 50, 0.6
	var parameters []parameter
	for _, loading := range []float64{2, 1.2, 0.5, -0.8, 0, 1, 1.6, 1.1} {
		parameters = append(parameters, tied(loading, s.uniform(0.1, 1)))
	}
	parameters[items].role = isGauge
	parameters = append(parameters, determined(2*math.Log(noise), s.near(0, 1)))
	rows := sample(points, func() (row []number) {
		u, v := s.NormFloat64(), s.NormFloat64()
		for i := range items {
			row = append(row, s.normal(u*parameters[i].anchor+v*parameters[items+i].anchor, noise))
		}
		return row
	})
	return fit{parameters: parameters, naive: func(p []number) number {
		// Woodbury's identity leaves only [a b; b c] to invert.
		first, second, variance := p[:items], p[items:2*items], s.exp(p[2*items])
		a, b, c := dot(first, first)+variance, dot(first, second), dot(second, second)+variance
		determinant := a*c - b*b
		f := points * (log(determinant) + (items-2)*log(variance))
		for _, row := range rows {
			u, v := dot(row, first), dot(row, second)
			f += (dot(row, row) - (c*u*u-2*b*u*v+a*v*v)/determinant) / variance
		}
		return f / 2
	}}
}
