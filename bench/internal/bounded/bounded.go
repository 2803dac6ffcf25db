// Package bounded holds problems whose bounds belong to them: many variables
// must travel to a bound, or the set of those at one keeps changing.
package bounded

import (
	"math"
	"slices"

	"armijo/bench/internal/linear"
	"armijo/bench/internal/problem"
)

// All builds the set. The last of each line or group of three is held out.
func All() []problem.Problem {
	random := problem.NewRandom(1)
	return problem.WithHeldOutThird(
		weightedSquares("growing", 1000, 1), cyclicPairs(1000, 7), cyclicPairs(5000, 311),
		weightedSquares("concave", 1000, -1), farReciprocal(), scatteredSums("convex", 1000, 1),
		scatteredSums("convex", 10000, 1), scatteredSums("indefinite", 1000, 0.5), scatteredSums("indefinite", 5000, 0.75),
		scatteredSums("mostly-concave", 10000, 0.25), indefiniteBand(1000, 5), indefiniteBand(3000, 2),
		planted("strict", 1000, 3, 0), planted("degenerate", 5000, 2, 0.5), planted("degenerate", 500, 4, 1),
		planted("ill-conditioned", 100, 6, 0.2), movingFront(1000), movingFront(300),

		obstacle(32, oneSided, atLower), obstacle(100, oneSided, between), obstacle(70, oneSided, atLower),
		obstacle(100, twoSided, atLower), obstacle(50, twoSided, atUpper), obstacle(32, twoSided, between),
		torsion(32, 5, atUpper), torsion(100, 10, between), torsion(70, 20, between),
		torsion(50, 20, atLower), withFixed(torsion(60, 8, between), 37), torsion(100, 5, atUpper),
		journalBearing(32, 0.1), journalBearing(100, 0.5), journalBearing(60, 0.8),
		surfaceOverTable(20, atLower), surfaceOverTable(60, between), withFixed(surfaceOverTable(40, atLower), 53),

		nonNegative("nnls-tall", random, linear.Dense(random, 400, 100, 0.5), 0.5, 0),
		nonNegative("nnls-wide", random, linear.Dense(random, 150, 400, 0.3), 0.05, 1),
		nonNegative("nnls-collinear", random, linear.Dense(random, 300, 150, 0.99), 0.3, 0),

		nonNegative("nnls-units", random, linear.Dense(random, 300, 120, 0.8).InUnits(random, 3), 0.5, 1),
		nonNegative("nnls-sparse-tall", random, linear.Sparse(random, 20000, 10000, 5), 0.3, 1),
		nonNegative("nnls-sparse-wide", random, linear.Sparse(random, 1500, 2000, 6), 0.1, 0),

		nonNegative("deblur-signal", random, linear.Blur(500, 1, 3), 0.05, 1),
		nonNegative("deblur-stars", random, linear.Blur(64, 64, 1), 0.03, 0),
		nonNegative("deblur-crowded", random, linear.Blur(40, 40, 1.3), 0.2, 1),

		factorization(20, 15, 3), factorization(80, 60, 8), factorization(50, 40, 5),
		chained("valley", valley, 100, -1, 0.8, -0.5), withFixed(chained("wells", wells, 5000, -0.5, 2, 1.7), 10), chained("ripples", ripples, 1000, 0, 3, 0.3),
		chained("exponential", exponential, 1000, 0, 5, 4), chained("ripples", ripples, 10000, -1, 1, 0), withFixed(chained("valley", valley, 500, 0, 1.5, 1.4), 25),

		positiveFit("saturation", saturation, []float64{200, 0.4}, []float64{1, 1}),
		positiveFit("decays", decays, []float64{5, 2, 1, 0.2}, []float64{1, 1, 1, 0.1}),
		positiveFit("decays", decays, []float64{8, 3, 2, 0.5, 0, 0.05}, []float64{1, 5, 1, 1, 1, 0.1}),

		positiveFit("peaks", peaks, []float64{0, 10, 2, 0.5, 4, 5, 1, 6, 8, 0.7}, []float64{1, 5, 2.4, 1, 5, 4.5, 1, 5, 7.5, 1}),
		withFixed(positiveFit("peaks", peaks, []float64{1, 30, 4, 0.8, 10, 6, 1.5}, []float64{1, 10, 3, 1, 10, 7, 1}), 7),
		positiveFit("peaks", peaks, []float64{0, 50, 5, 0.6}, []float64{5, 10, 4, 2}),
	)
}

// Fresh builds more instances of the kinds in All, with other sizes and seeds, all held out.
func Fresh() []problem.Problem {
	random := problem.NewRandom(2)
	return problem.AllHeldOut(
		cyclicPairs(2000, 53), scatteredSums("convex", 3000, 1), scatteredSums("indefinite", 2000, 0.6),
		indefiniteBand(1500, 3), planted("degenerate", 800, 3, 0.7), planted("ill-conditioned", 150, 5, 0.1),
		obstacle(44, oneSided, between), obstacle(64, twoSided, atLower), torsion(40, 12, atUpper),
		withFixed(torsion(80, 6, between), 41), journalBearing(48, 0.3), surfaceOverTable(30, between),
		nonNegative("nnls-collinear", random, linear.Dense(random, 260, 110, 0.95), 0.4, 1),
		nonNegative("nnls-sparse-wide", random, linear.Sparse(random, 2200, 3000, 5), 0.15, 0),
		nonNegative("deblur-stars", random, linear.Blur(48, 48, 1.1), 0.06, 1),
		factorization(36, 28, 4),
		chained("valley", valley, 240, -1, 0.9, -0.3), chained("ripples", ripples, 2500, 0, 2, 0.5),
		positiveFit("decays", decays, []float64{12, 1.5, 3, 0.15}, []float64{4, 3, 1, 0.3}),
		positiveFit("peaks", peaks, []float64{0.5, 18, 3, 0.7, 9, 6.5, 1.1}, []float64{1, 8, 3.5, 1, 8, 6, 1}),
	)
}

// inBox gives every variable the same bounds and start.
func inBox(name string, n int, lower, upper, start float64, eval func(x, g []float64) float64) problem.Problem {
	all := func(v float64) []float64 { return slices.Repeat([]float64{v}, n) }
	return problem.Problem{Name: name, Start: all(start), Lower: all(lower), Upper: all(upper), Eval: eval}
}

var unlimited = math.Inf(1)

// withFixed closes the bounds on the start, for one variable in every so many.
func withFixed(p problem.Problem, every int) problem.Problem {
	p.Name += "-fixed"
	for i := 0; i < len(p.Start); i += every {
		p.Lower[i], p.Upper[i] = p.Start[i], p.Start[i]
	}
	return p
}
