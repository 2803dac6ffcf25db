package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"armijo/core"
)

// This file holds kinds of problem on which a success at a wrong point is a danger. Each is tried on several seeds.

func seeds(count int, try func(random *rand.Rand)) {
	for seed := range uint64(count) {
		try(rand.New(rand.NewPCG(seed, 9)))
	}
}

func values(f func(p []float64) float64) core.Problem {
	return core.Problem{Func: func(p []float64) (float64, error) { return f(p), nil }}
}

// curve returns a model's value at t, and writes its slopes to g unless that is nil.
type curve func(t float64, p, g []float64) float64

func (c curve) sample(random *rand.Rand, ts, truth []float64, noise float64) (ys []float64) {
	for _, t := range ts {
		ys = append(ys, c(t, truth, make([]float64, len(truth)))+noise*random.NormFloat64())
	}
	return ys
}

func (c curve) squares(ts, ys []float64) objective {
	return func(g, p []float64) (f float64) {
		clear(g)
		slopes := make([]float64, len(p))
		for k, t := range ts {
			residual := c(t, p, slopes) - ys[k]
			f += residual * residual
			floats.AddScaled(g, 2*residual, slopes)
		}
		return f
	}
}

var straight curve = func(t float64, p, g []float64) float64 {
	g[0], g[1] = 1, t
	return p[0] + float64(p[1]*t)
}

func span(count int, from, to float64) []float64 {
	return floats.Span(make([]float64, count), from, to)
}

func TestALineOverUnixTimesIsNotLeftHalfway(t *testing.T) {
	seconds := span(5, 0, 4)
	exact := minimize(t, straight.squares(span(5, 1e9, 1e9+4), seconds).withoutGradient(), filled(2, 1), nil)
	wantNear(t, []float64{exact.X[1], exact.F}, []float64{1, 0}, 1e-3)
	// Halfway the slope is near 0.5, where the residuals round alike. That hides the noise in one fit of 200.
	seeds(1000, func(random *rand.Rand) {
		offsets := span(21, 0, 20*math.Pow(10, float64(random.IntN(3))))
		ys := straight.sample(random, offsets, []float64{10, 10 * random.NormFloat64() / offsets[20]}, 0.5)
		intercept, slope := stat.LinearRegression(offsets, ys, nil, false)
		least := straight.squares(offsets, ys).value([]float64{intercept, slope})
		floats.AddConst(1.7e9, offsets)
		if result := minimize(t, straight.squares(offsets, ys).withoutGradient(), filled(2, 1), nil); !result.Status.Success() || result.F > 1.001*least {
			t.Errorf("got %s, and the least is %g", describe(result), least)
		}
	})
}

func TestFloat32InsideAModelLeavesItsErrors(t *testing.T) {
	ts := span(40, 0, 5)
	single := curve(func(t float64, p, _ []float64) float64 {
		return float64(float32(p[0]) + float32(float32(p[1])*float32(t)))
	})
	seeds(20, func(random *rand.Rand) {
		ys, options := straight.sample(random, ts, []float64{3, 1.2}, 0.05), core.Options{"covariance": true, "errordef": 0.05 * 0.05}
		want := minimize(t, straight.squares(ts, ys).fused(), filled(2, 1), options)
		got := minimize(t, single.squares(ts, ys).withoutGradient(), filled(2, 1), options)
		wantStatus(t, got, core.Converged)
		wantNear(t, got.X, want.X, want.StandardErrors[1]/10)
		wantRelative(t, got.StandardErrors, want.StandardErrors, 0.05)
	})
}

// atoms is the energy of Lennard-Jones, plus a constant.
func atoms(constant float64) objective {
	return func(g, x []float64) float64 {
		f := constant
		clear(g)
		for i := 0; i < len(x); i += 3 {
			for j := 0; j < i; j += 3 {
				apart := floats.SubTo(make([]float64, 3), x[i:i+3], x[j:j+3])
				square := floats.Dot(apart, apart)
				sixth := 1 / (square * square * square)
				f += 4 * sixth * (sixth - 1)
				floats.AddScaled(g[i:i+3], (24-48*sixth)*sixth/square, apart)
				floats.AddScaled(g[j:j+3], (48*sixth-24)*sixth/square, apart)
			}
		}
		return f
	}
}

func TestAFlatRingOfAtomsLeavesItsPlane(t *testing.T) {
	for _, count := range []int{4, 5, 6, 8, 11} {
		var ring []float64
		for k := range count {
			sine, cosine := math.Sincos(2 * math.Pi * float64(k) / float64(count))
			radius := 0.6 / math.Sin(math.Pi/float64(count))
			ring = append(ring, radius*cosine, radius*sine, 0)
		}
		result := minimize(t, atoms(0).fused(), ring, nil)
		nudged := slices.Clone(result.X)
		for i := range nudged {
			nudged[i] += 1e-3 * math.Sin(float64(i*i))
		}
		if again := minimize(t, atoms(0).fused(), nudged, nil); !result.Status.Success() || again.F < result.F-1e-6 {
			t.Errorf("%d atoms: got %s, and then %g", count, describe(result), again.F)
		}
	}
}

func TestTheFirstTrialOfAMoleculeIsShortWhereverTheOriginIs(t *testing.T) {
	var cube []float64
	for k := range 27 {
		cube = append(cube, 1.1*float64(k%3), 1.1*float64(k/3%3), 1.1*float64(k/9))
	}
	for _, origin := range []float64{0, 100} {
		x0, moves := slices.Clone(cube), []float64{}
		floats.AddConst(origin, x0)
		minimize(t, atoms(500).watched(func(x []float64) { moves = append(moves, floats.Distance(x, x0, math.Inf(1))) }).fused(), x0, core.Options{"maxiter": 1})
		if moves[1] > 0.2 {
			t.Errorf("from %g, the first trial moved an atom by %g", origin, moves[1])
		}
	}
}

func TestAMinimumThatIsSteeperOnOneSideIsASuccess(t *testing.T) {
	for _, c := range [][3]float64{{1e5, 0, 0}, {1e5, 1, 0}, {100, 1, 0}, {1e3, 1, 1}, {1e8, 0, -1}} {
		steepness, constant, x0 := c[0], c[1], c[2]
		f := func(x []float64) float64 { return constant + x[0]*x[0] + steepness*min(x[0], 0)*min(x[0], 0) }
		wantSolved(t, minimize(t, values(f), []float64{x0}, nil), []float64{0}, 1e-4)
	}
}

func TestCoarseValuesAreNotConstantToAPredictedRun(t *testing.T) {
	for minimum, f := range map[float64]func(x []float64) float64{
		1e4: func(x []float64) float64 { return float64(float32((x[0] - 1e4) * (x[0] - 1e4))) },
		1e5: func(x []float64) float64 { return float64(float32((x[0] - 1e5) * (x[0] - 1e5))) },
		10:  func(x []float64) float64 { return 1e12 + (x[0]-10)*(x[0]-10) },
	} {
		wantNear(t, minimize(t, values(f), []float64{0}, core.Options{"termination": "predicted", "gtol": 1e-5}).X, []float64{minimum}, 0.02)
	}
}

func TestACornerWithAnIdleVariableIsNoPlateau(t *testing.T) {
	shares := objective(func(g, z []float64) float64 {
		sum := floats.Sum(z)
		w := floats.ScaleTo(make([]float64, len(z)), 1/sum, z)
		copy(g, w)
		g[0] -= 2
		f := floats.Dot(g, g)
		floats.AddConst(-floats.Dot(g, w), g)
		floats.Scale(2/sum, g)
		return f
	})
	for _, n := range []int{5, 47, 300} {
		for form, problem := range shares.forms() {
			if result := minimize(t, problem, filled(n, 1/float64(n)), core.Options{"lower": filled(n, 0)}); !result.Status.Success() || result.F > 1+1e-9 {
				t.Errorf("n = %d by %s: got %s", n, form, describe(result))
			}
		}
	}
}

func TestWeightsThatHaveVanishedAreRemarkedOn(t *testing.T) {
	remarked := 0
	for _, n := range []int{47, 300} {
		seeds(6, func(random *rand.Rand) {
			const rows = 12
			columns := make([]float64, (n+1)*rows) // the last is to be matched
			for i := range columns {
				columns[i] = 3*float64(i/rows%7)*random.Float64() + random.NormFloat64()
			}
			slopes := make([]float64, n) // in the weights
			mixture := objective(func(g, z []float64) float64 {
				residuals, logSum := floats.ScaleTo(make([]float64, rows), -1, columns[n*rows:]), floats.LogSumExp(z)
				for j := range z {
					g[j] = math.Exp(z[j] - logSum)
					floats.AddScaled(residuals, g[j], columns[j*rows:][:rows])
				}
				for j := range z {
					slopes[j] = 2 * floats.Dot(residuals, columns[j*rows:][:rows])
				}
				floats.AddConst(-floats.Dot(slopes, g), slopes)
				floats.Mul(g, slopes)
				return floats.Dot(residuals, residuals)
			})
			result := minimize(t, mixture.fused(), filled(n, 0), core.Options{"maxfun": 3000})
			mixture.value(result.X)
			switch wouldGain := floats.Min(slopes) < -0.01*result.F; {
			case strings.Contains(result.Message, "vanished"):
				remarked++
			case wouldGain && result.Status.Success():
				t.Errorf("n = %d: got %s", n, describe(result))
			}
		})
	}
	if remarked < 6 {
		t.Errorf("only %d runs had the remark", remarked)
	}
}

func TestTheJumpsOfAnInnerSolverAreSteppedOverOrNamed(t *testing.T) {
	seeds(12, func(random *rand.Rand) {
		centre := []float64{2 + random.Float64(), 5 + random.Float64()}
		rough := func(p []float64) float64 { // a sawtooth, as where a step is added at each threshold
			u, v := p[0]-centre[0], p[1]-centre[1]
			teeth := 1000 * (p[0] + 0.37*p[1])
			return 2 + 30*(u*u+u*v+v*v) + 0.01*(teeth-math.Floor(teeth))
		}
		result := minimize(t, values(rough), filled(2, 1), nil)
		if named := strings.Contains(result.Message, "solver"); result.F > 2.03 && !named || result.Status == core.Unbounded {
			t.Errorf("got %s", describe(result))
		}
	})
}

func TestTheDistanceFromTheMinimumIsInStandardErrors(t *testing.T) {
	ts := span(20, 0, 19)
	seeds(10, func(random *rand.Rand) {
		problem := straight.squares(ts, straight.sample(random, ts, []float64{1e8, 3e7}, 1e7)).withoutGradient()
		first := minimize(t, problem, filled(2, 1), nil)
		for _, x0 := range [][]float64{filled(2, 1), first.X} {
			if result := minimize(t, problem, x0, core.Options{"covariance": true, "errordef": first.F / 18}); !result.Status.Success() || strings.Contains(result.Message, "still") {
				t.Errorf("got %s", describe(result))
			}
		}
	})
}

func TestAStartAtAMinimumOfZeroEndsSoon(t *testing.T) {
	chain := objective(func(g, x []float64) (f float64) {
		clear(g)
		for i := range len(x) - 1 {
			pair := make([]float64, 2)
			f += rosenbrock(pair, x[i:i+2])
			floats.Add(g[i:i+2], pair)
		}
		return f
	})
	result := minimize(t, chain.fused(), filled(5, 1), nil)
	wantSolved(t, result, filled(5, 1), 0)
	wantEvaluationsAtMost(t, result, 12)
}

var powerLaw curve = func(t float64, p, g []float64) float64 {
	g[0], g[1] = 1, math.Pow(t, p[2])
	g[2] = p[1] * g[1] * math.Log(t)
	return p[0] + p[1]*g[1]
}

func TestAValleyToInfinityIsTriedFromItsOtherSide(t *testing.T) {
	ts := floats.LogSpan(make([]float64, 14), 0.02, 0.3)
	seeds(3, func(random *rand.Rand) {
		truth := []float64{-3, 2, -0.4}
		f := powerLaw.squares(ts, powerLaw.sample(random, ts, truth, 0.1))
		for _, problem := range []core.Problem{f.fused(), f.withoutGradient()} {
			result := minimize(t, problem, filled(3, 1), nil)
			wantSolved(t, result, minimize(t, f.fused(), truth, nil).X, 1e-3)
			wantEvaluationsAtMost(t, result, 3000)
		}
	})
}

func TestAValleyWithNoOtherSideEndsSoonAndSaysSo(t *testing.T) {
	ts := floats.LogSpan(make([]float64, 14), 0.02, 0.3)
	seeds(2, func(random *rand.Rand) {
		f := powerLaw.squares(ts, powerLaw.sample(random, ts, []float64{-3, 2, -0.4}, 0.1))
		walled := values(func(p []float64) float64 { return f.value(p) + 0*math.Log(p[2]) })
		inValley := []float64{1, -1, 1} // with a positive factor f falls straight to the wall, and the run may end there
		for _, result := range []core.Result{minimize(t, walled, inValley, nil), minimize(t, f.fused(), filled(3, 1), core.Options{"lower": []float64{math.Inf(-1), math.Inf(-1), 0}})} {
			wantStatus(t, result, core.NoProgress, "valley", "infinity")
			wantEvaluationsAtMost(t, result, 8000)
		}
	})
}

func TestAShallowDipInALargeBaselineIsKept(t *testing.T) {
	ts := span(100, 0, 10)
	dip := curve(func(t float64, p, g []float64) float64 {
		u := (t - p[2]) / p[3]
		shape := math.Exp(-u * u / 2)
		g[0], g[1], g[2], g[3] = 1, -shape, -p[1]*shape*u/p[3], -p[1]*shape*u*u/p[3]
		return p[0] - p[1]*shape
	})
	seeds(8, func(random *rand.Rand) {
		f := dip.squares(ts, dip.sample(random, ts, []float64{52000, 780, 5, 0.5}, 200))
		for _, problem := range []core.Problem{f.fused(), f.withoutGradient()} {
			result := minimize(t, problem, []float64{50000, 700, 4.8, 0.6}, nil)
			wantStatus(t, result, core.Converged)
			wantNear(t, result.X[2:], []float64{5, 0.5}, 0.3)
		}
	})
}

func TestARunFromAParameterThatHasLevelledOffDoesNotWanderIntoNoise(t *testing.T) {
	logGamma := func(v float64) float64 { log, _ := math.Lgamma(v); return log }
	seeds(12, func(random *rand.Rand) {
		var tallies [9]float64 // of counts that scatter less than Poisson's, so that the best k is infinite
		for range 200 {
			tallies[2+random.IntN(5)]++
		}
		likelihood := values(func(p []float64) (f float64) {
			mean, k := math.Exp(p[0]), math.Exp(p[1])
			for count, times := range tallies {
				y := float64(count)
				f -= times * (logGamma(y+k) - logGamma(k) - logGamma(y+1) + k*math.Log(k/(k+mean)) + y*math.Log(mean/(k+mean)))
			}
			return f
		})
		first := minimize(t, likelihood, filled(2, 0), nil)
		if again := minimize(t, likelihood, first.X, nil); math.Abs(again.F-first.F) > 0.01 {
			t.Errorf("got %s, after %s", describe(again), describe(first))
		}
	})
}

func TestAProductOfFactorsLeavesItsStartAtZero(t *testing.T) {
	seeds(10, func(random *rand.Rand) {
		var target [3][3]float64
		for k := range 9 {
			target[k/3][k%3] = random.NormFloat64()
		}
		misfit := func(p []float64) (f float64) {
			for k := range 9 {
				miss := p[k/3]*p[3+k%3] - target[k/3][k%3]
				f += miss * miss
			}
			return f
		}
		result := minimize(t, values(misfit), make([]float64, 6), nil)
		if best := minimize(t, values(misfit), []float64{1, -0.5, 0.3, 0.2, 0.7, -1}, nil); !result.Status.Success() || result.F > best.F+1e-6 {
			t.Fatalf("got %s, and the minimum is %v", describe(result), best.F)
		}
	})
}

func TestTheEdgeOfTheDomainIsNoMinimumInALargeRun(t *testing.T) {
	ramp := objective(func(g, x []float64) float64 {
		f := 7.0
		for i := range x {
			f, g[i] = f+x[i]+0*math.Sqrt(x[i]-1), 1
		}
		return f
	})
	wantStatus(t, minimize(t, ramp.fused(), filled(300, 1), nil), core.NonFiniteTrials)
}

func TestAVariableBetweenTwoCliffsIsIdle(t *testing.T) {
	for _, width := range []float64{0.003, 0.005, 0.01, 0.03} {
		result := minimize(t, values(func(x []float64) float64 {
			if math.Abs(x[1]-2) > width {
				return 1007 + x[0]*x[0]
			}
			return 7 + x[0]*x[0]
		}), []float64{0.5, 2}, nil)
		if !result.Status.Success() || math.Abs(result.X[0]) > 1e-3 || math.Abs(result.X[1]-2) > width {
			t.Errorf("width %g: got %s at %v", width, describe(result), result.X)
		}
	}
}
