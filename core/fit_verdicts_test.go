package core_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core"
)

func TestSinglePrecisionGivesTheFitOfDouble(t *testing.T) {
	for seed := range uint64(5 * fitSeeds) {
		data := []measurements{decayData(seed), peakData(seed)}[seed%2]
		rounded, roundsX := data.through(single), data.residuals()
		roundsX.Func = func(r, x []float64) error {
			var own [4]float64
			for j, v := range x {
				own[j] = single(v)
			}
			return data.residuals().Func(r, own[:len(x)])
		}
		withJacobian := rounded
		withJacobian.Jacobian = data.jacobian
		for _, problem := range []core.Residuals{rounded, roundsX, withJacobian} {
			result := fit(t, problem, data.nearTruth(), nil)
			data.wantFit(t, result, 0.02)
			wantAtMost(t, result, 200)
		}
	}
}

func TestAnIllConditionedFitInSinglePrecisionGetsCentralDifferences(t *testing.T) {
	for seed := range uint64(fitSeeds) {
		data := measured(decayCurve, evenly(40, 0, 0.3), 1e-4, seed, 5, 2, 0.7)
		data.wantFit(t, fit(t, data.through(single), data.nearTruth(), nil), 0.03)
	}
}

func TestRandomNoiseIsMeasured(t *testing.T) {
	for seed := range uint64(fitSeeds) {
		data, random, noise := peakData(seed), newRandom(seed), math.Pow(10, -4-float64(seed%8))
		result := fit(t, data.through(func(v float64) float64 { return v + noise*random.NormFloat64() }), data.nearTruth(), nil)
		data.wantFit(t, result, 0.05)
		if level := noise * math.Sqrt(2*result.F); result.NoiseLevel < level/3 || result.NoiseLevel > 30*level {
			t.Fatalf("the noise in f is %g, and was measured as %g", level, result.NoiseLevel)
		}
	}
}

// An ODE solver's errors are smooth in the parameters, but for a jump wherever it takes another step.
func TestTheJumpsOfAnInnerSolverAreNoise(t *testing.T) {
	var named int
	for seed := range uint64(fitSeeds) {
		data := decayData(seed)
		problem := equations(len(data.t), func(r, x []float64) {
			steps := math.Ceil(3000 / x[1])
			for i, v := range data.t {
				r[i] = x[0]*math.Exp(-v/x[1])*(1+2e-4*math.Sin(steps*steps+v)) + x[2] - data.y[i]
			}
		})
		result := fit(t, problem, data.nearTruth(), nil)
		data.wantFit(t, result, 0.2)
		wantAtMost(t, result, 250)
		named += strings.Count(result.Message, "ODE solver")
	}
	if named == 0 {
		t.Fatal("no run named the jumps")
	}
}

func TestAWrongJacobianIsNamed(t *testing.T) {
	for seed := range uint64(fitSeeds) {
		for _, factor := range []float64{-1, 0, 1.02, 2, 100} {
			data, column := peakData(seed), int(seed%4)
			problem := data.residuals()
			problem.Jacobian = func(jacobian, x []float64) error {
				err := data.jacobian(jacobian, x)
				for i := column; i < len(jacobian); i += len(x) {
					jacobian[i] *= factor
				}
				return err
			}
			for _, x0 := range [][]float64{data.nearTruth(), filled(4, 1)} {
				result := fit(t, problem, x0, nil)
				wantStatus(t, result, core.GradientMismatch, "Jacobian", fmt.Sprintf("index %d", column))
				if finite(result.StandardErrors[0]) {
					t.Fatalf("it has errors: %s", describe(result))
				}
			}
		}
	}
}

func TestAJacobianThatIsInfiniteOnABoundIsDifferenced(t *testing.T) {
	problem := equations(2, func(r, x []float64) { r[0], r[1] = math.Sqrt(x[0])-2, x[0]-4 })
	problem.Jacobian = func(jacobian, x []float64) error { jacobian[0], jacobian[1] = 0.5/math.Sqrt(x[0]), 1; return nil }
	wantSolved(t, fit(t, problem, []float64{0}, core.Options{"lower": []float64{0}}), []float64{4}, 1e-9)
	_, err := core.LeastSquares(t.Context(), problem, []float64{0}, nil)
	wantError(t, err, core.NonFiniteStart, "the Jacobian is inf in row 0")
}

func TestRedundantParametersHaveNoErrorAndLeaveTheOthersRight(t *testing.T) {
	for name, c := range map[string]struct {
		curve  shape
		x0     []float64
		lost   []int
		remark string
	}{
		"a product":  {func(t complex128, p []complex128) complex128 { return p[0]*p[3]*cmplx.Exp(-t/p[1]) + p[2] }, []float64{2, 3, 1, 2}, []int{0, 3}, "a combination"},
		"a sum":      {func(t complex128, p []complex128) complex128 { return p[0]*cmplx.Exp(-t/(p[1]+p[3])) + p[2] }, []float64{4, 2, 1, 0.5}, []int{1, 3}, "a combination"},
		"an origin":  {func(t complex128, p []complex128) complex128 { return p[0]*cmplx.Exp((p[3]-t)/p[1]) + p[2] }, []float64{4, 3, 1, 0.5}, []int{0, 3}, "a combination"},
		"one unused": {decayCurve, []float64{4, 3, 1, 7}, []int{3}, "do not depend on"},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(fitSeeds) {
				data := decayData(seed)
				_, errors := data.reference(t)
				errors = append(errors, 0)
				for _, j := range c.lost {
					errors[j] = math.NaN()
				}
				data.curve = c.curve
				for _, problem := range append(data.bothWays(), data.through(single)) {
					result := fit(t, problem, c.x0, nil)
					wantStatus(t, result, core.Converged, c.remark)
					for j, want := range errors {
						if got := result.StandardErrors[j]; finite(got) != finite(want) || math.Abs(got/want-1) > 0.01 || result.Rank != 3 {
							t.Fatalf("seed %d: got errors %v, want %v: %s", seed, result.StandardErrors, errors, describe(result))
						}
					}
				}
			}
		})
	}
}

func TestAParameterOnABoundThatASineHidesIsNotLost(t *testing.T) {
	data := decayData(1)
	data.curve = func(t complex128, p []complex128) complex128 { return p[0]*cmplx.Exp(-t/p[1]) + 2 + cmplx.Sin(p[2]) }
	result := fit(t, data.residuals(), []float64{4, 3, 0.2}, nil)
	wantStatus(t, result, core.Converged)
	wantNear(t, []float64{math.Sin(result.X[2])}, []float64{-1}, 1e-7)
	wantAtMost(t, result, 150)
}

func TestTwoTermsThatStartAlikeAreToldApart(t *testing.T) {
	twoDecays := func(t complex128, p []complex128) complex128 {
		return p[0]*cmplx.Exp(-t/p[1]) + p[2]*cmplx.Exp(-t/p[3])
	}
	data := measured(twoDecays, evenly(100, 0, 20), 0.01, 1, 5, 0.7, 2, 5)
	for _, problem := range data.bothWays() {
		result := fit(t, problem, []float64{3, 2, 3, 2}, nil)
		wantNear(t, []float64{min(result.X[1], result.X[3]), max(result.X[1], result.X[3])}, []float64{0.7, 5}, 0.1)
	}
}

func TestAStalledFitGetsTheMinimizersVerdict(t *testing.T) {
	for name, c := range map[string]struct {
		write  func(r, x []float64)
		status core.Status
		cause  string
	}{
		"a kink":    {func(r, x []float64) { r[0], r[1] = math.Abs(x[0]-1)+1, x[1]-x[0] }, core.NoProgress, "kink"},
		"an edge":   {func(r, x []float64) { r[0], r[1] = x[0]+1+0*math.Sqrt(x[0]), x[1] }, core.NonFiniteTrials, "edge of the domain"},
		"a wall":    {func(r, x []float64) { r[0], r[1] = x[0]+1e4*math.Ceil(min(max(1-x[0], 0), 1)), x[1]-x[0] }, core.NoProgress, "wall"},
		"a plateau": {func(r, _ []float64) { r[0], r[1] = 1, 2 }, core.NoProgress, "constant"},
	} {
		t.Run(name, func(t *testing.T) {
			wantStatus(t, fit(t, equations(2, c.write), []float64{3, 2}, nil), c.status, c.cause, "standard errors are NaN")
		})
	}
}

func TestAFitMayEndOnTheKinkOfAThreshold(t *testing.T) {
	var onKinks, refused int
	times := evenly(60, 0, 10)
	delayed := func(t complex128, p []complex128) complex128 {
		if real(t) <= real(p[2]) {
			return 0
		}
		return p[0] * (1 - cmplx.Exp(p[1]*(p[2]-t)))
	}
	for seed := range uint64(10 * fitSeeds) {
		data := measured(delayed, times, 0.2, seed, 5, 0.7, times[12])
		result := fit(t, data.residuals(), data.nearTruth(), nil)
		if !result.Status.Success() { // from one side, the kink may lie over a standard error from the model's minimum
			wantStatus(t, result, core.NoProgress, "kink")
			refused++
			continue
		}
		wantNear(t, result.X, data.truth, 6*slices.Max(result.StandardErrors))
		onKinks += strings.Count(result.Message, "kink")
	}
	if onKinks == 0 || refused > 1 {
		t.Fatalf("%d ended on a kink, and %d were refused for one", onKinks, refused)
	}
}

func TestParametersThatRunOffAreNamed(t *testing.T) {
	data := measured(lineCurve, evenly(60, 0, 10), 0.1, 1, 0, 1)
	for i, v := range data.t {
		data.y[i] += 0.01 * v * v
	}
	data.curve = func(t complex128, p []complex128) complex128 { return p[0] * t / (p[1] + t) }
	wantStatus(t, fit(t, data.residuals(), []float64{10, 5}, core.Options{"lower": []float64{0, 0}}), core.Converged, "index 0, 1", "no finite best value")
}

func TestANetworkWithTooManyWeightsEndsOnceItHasLevelledOff(t *testing.T) {
	const units = 5
	var levelled int
	for _, seed := range []uint64{16, 17, 29} { // from most others, rounding decides how it ends
		random := newRandom(seed)
		inputs, noise := evenly(100, -2, 2), randomVector(random, 100)
		network := equations(len(inputs), func(r, x []float64) {
			for i, v := range inputs {
				r[i] = x[3*units] - math.Sin(3*v) - 0.05*noise[i]
				for k := range units {
					r[i] += x[2*units+k] * math.Tanh(x[k]*v+x[units+k])
				}
			}
		})
		result := fit(t, network, randomVector(random, 3*units+1), nil)
		wantAtMost(t, result, 40_000)
		levelled += strings.Count(result.Message, "over the last 50 steps")
	}
	if levelled < 2 {
		t.Fatalf("%d ended so", levelled)
	}
}

func TestWithoutSpareResidualsTheNoiseIsUnknown(t *testing.T) {
	problem := equations(2, func(r, x []float64) { r[0], r[1] = 2*x[0]-1, 4*x[1]-1 })
	result := fit(t, problem, []float64{3, 2}, nil)
	if wantStatus(t, result, core.Converged, "errordef"); finite(result.StandardErrors[0]) {
		t.Fatalf("got errors %v", result.StandardErrors)
	}
	wantNear(t, fit(t, problem, []float64{3, 2}, core.Options{"errordef": 0.5}).StandardErrors, []float64{0.5, 0.25}, 1e-7)
}

func TestEachToleranceEndsAFitSoonerAndIsNamed(t *testing.T) {
	data := peakData(1)
	full := fit(t, data.withJacobian(), data.nearTruth(), nil)
	for name, status := range map[string]core.Status{"ftol": core.SmallChange, "xtol": core.SmallStep, "gtol": core.Converged, "ftarget": core.TargetReached} {
		result := fit(t, data.withJacobian(), data.nearTruth(), core.Options{name: 0.3})
		if wantStatus(t, result, status); result.Gradients >= full.Gradients {
			t.Fatalf("%s saved nothing: %s", name, describe(result))
		}
	}
	tight := fit(t, data.withJacobian(), data.nearTruth(), core.Options{"ftol": 0})
	data.wantFit(t, tight, 1e-9)
}

func TestChosenDifferencesAreUsedAsTheyAre(t *testing.T) {
	data := decayData(1)
	for _, c := range []struct {
		options core.Options
		want    []float64
	}{
		{core.Options{"diff_step": 1e-3}, []float64{4.001, 4, 4}},
		{core.Options{"diff_rel_step": 1e-3}, []float64{4.004, 4, 4}},
		{core.Options{"diff_step": 1e-3, "differences": "central"}, []float64{4.001, 3.999, 4}},
	} {
		var firsts []float64
		result := fit(t, watchedResiduals(data.residuals(), func(x []float64) { firsts = append(firsts, x[0]) }), []float64{4, 3, 1}, c.options)
		wantNear(t, firsts[1:4], c.want, 1e-12)
		data.wantFit(t, result, 0.01)
	}
}

func TestBadFitsAreRefusedByCause(t *testing.T) {
	data := decayData(1)
	spoiled := decayData(1)
	spoiled.y[7] = math.NaN()
	for _, c := range []struct {
		problem core.Residuals
		x0      []float64
		options core.Options
		status  core.Status
		cause   string
	}{
		{core.Residuals{M: 3}, data.truth, nil, core.BadArgument, "no Func"},
		{equations(0, nil), data.truth, nil, core.BadArgument, "M is 0"},
		{data.residuals(), nil, nil, core.BadArgument, "at least one variable"},
		{data.residuals(), []float64{1, math.NaN(), 1}, nil, core.BadArgument, "index 1"},
		{spoiled.residuals(), data.truth, nil, core.NonFiniteStart, "entry 7"},
		{spoiled.residuals(), filled(3, 1), nil, core.NonFiniteStart, "entry 7"},
		{spoiled.residuals(), data.truth, core.Options{"metric": "limited"}, core.NonFiniteStart, "entry 7"},
		{data.residuals(), data.truth, core.Options{"l1": 1}, core.BadOption, "does not apply to residuals"},
		{data.residuals(), data.truth, core.Options{"residuals": 7}, core.BadOption, "has 7 residuals"},
		{data.withJacobian(), data.truth, core.Options{"ask_products": true}, core.BadOption, "ask and tell"},
		{data.residuals(), data.truth, core.Options{"metric": "limited", "covariance": true}, core.BadOption, "metric to full"},
	} {
		_, err := core.LeastSquares(t.Context(), c.problem, c.x0, c.options)
		wantError(t, err, c.status, c.cause)
	}
	_, err := core.Minimize(t.Context(), rosenbrock.fused(), rosenbrockStart(2), core.Options{"loss": "huber"})
	wantError(t, err, core.BadOption, "it is for residuals")
	_, err = core.Minimize(t.Context(), rosenbrock.fused(), rosenbrockStart(2), core.Options{"residuals": 2})
	wantError(t, err, core.BadOption, "in place of residuals")

	s := start(t, data.truth, core.Options{"residuals": 40})
	s.Ask()
	wantError(t, s.Tell(0, filled(39, 1)), core.BadArgument, "must not change")
	must(t, s.Tell(0, filled(40, 1)))
	s.Ask()
	wantError(t, s.Tell(0, filled(40, 1)), core.BadArgument, "a row of 3 for each of 40")
	wantError(t, s.Tell(0, nil), core.BadArgument, "option differences")
}

func TestAStartAtWhichFIsLevelIsNoMinimumForThat(t *testing.T) {
	maximum := fit(t, equations(2, func(r, x []float64) { r[0], r[1] = x[0], x[0]*x[0]-2 }), []float64{0}, nil)
	wantNear(t, []float64{maximum.F}, []float64{0.875}, 1e-9)
	onABound := equations(3, func(r, x []float64) { r[0], r[1], r[2] = x[0]*x[0]-4, x[1]-3, x[1]-2 })
	wantSolved(t, fit(t, onABound, []float64{0, 0}, core.Options{"lower": filled(2, 0)}), []float64{2, 2.5}, 1e-5)
}

func TestAHugeColumnAtZeroIsNoRoot(t *testing.T) {
	const guard = 1e-16
	problem := equations(1, func(r, x []float64) { r[0] = math.Log(x[0]+guard) - 1 })
	problem.Jacobian = func(jacobian, x []float64) error { jacobian[0] = 1 / (x[0] + guard); return nil }
	wantSolved(t, fit(t, problem, []float64{0}, core.Options{"lower": filled(1, 0)}), []float64{math.E}, 1e-8)
}

func TestAnExactRootIsASuccessInTheLimitedMetric(t *testing.T) {
	circle := equations(1, func(r, x []float64) { r[0] = x[0]*x[0] + x[1]*x[1] - 1 })
	wantStatus(t, fit(t, circle, []float64{-0.5999999985233241, 0.7999999995421451}, core.Options{"metric": "limited"}), core.Converged)
}

func TestTheJacobianBelongsToThePointUnderALooseTolerance(t *testing.T) {
	data := decayData(1)
	result := fit(t, data.withJacobian(), []float64{3, 1, 0.2}, core.Options{"xtol": 0.5})
	want := make([]float64, len(result.Jacobian))
	if err := data.jacobian(want, result.X); err != nil {
		t.Fatal(err)
	}
	wantNear(t, result.Jacobian, want, 1e-3)
}

func TestAStairFarFromTheFitIsNoSuccess(t *testing.T) {
	counts := []float64{503, 371, 272, 205, 148, 113, 81, 62, 44, 35}
	for tread, start := range map[float64][]float64{50: {400, 200}, 20: {410, 190}} {
		stairs := equations(len(counts), func(r, x []float64) {
			for i, count := range counts {
				r[i] = tread*math.Round(x[0]/tread)*math.Exp(-100*float64(i)/(tread*math.Round(x[1]/tread))) - count
			}
		})
		wantStatus(t, fit(t, stairs, start, nil), core.NoProgress)
	}
}

// Each of many narrow peaks bends far sooner than its share of the sum suggests. That is no reason to doubt the Jacobian, unless it is wrong too.
func TestASharpBendCostsTheAuditOneMoreValue(t *testing.T) {
	const peaks, m = 10, 400
	truth := make([]float64, 2*peaks)
	for k := range peaks {
		truth[2*k], truth[2*k+1] = 2+math.Sin(float64(k)), (float64(k)+0.5)/peaks
	}
	model := func(slopes, x []float64, i int) (sum float64) {
		for j := 0; j < len(x); j += 2 {
			z := (float64(i)/m - x[j+1]) * 5 * peaks
			line := 1 / (1 + z*z)
			sum, slopes[j], slopes[j+1] = sum+x[j]*line, line, 10*peaks*x[j]*line*line*z
		}
		return sum
	}
	random, spare, data := newRandom(1), make([]float64, len(truth)), make([]float64, m)
	for i := range data {
		data[i] = model(spare, truth, i) + 0.01*random.NormFloat64()
	}
	problem, slip := equations(m, func(r, x []float64) {
		for i := range r {
			r[i] = model(spare, x, i) - data[i]
		}
	}), 1.0
	problem.Jacobian = func(jacobian, x []float64) error {
		for i := range m {
			model(jacobian[i*len(x):], x, i)
			jacobian[i*len(x)+3] *= slip
		}
		return nil
	}
	if result := fit(t, problem, truth, nil); !result.Status.Success() || result.Evaluations != result.Trials+2 {
		t.Fatalf("got %d trials and %s", result.Trials, describe(result))
	}
	if result := fit(t, equations(m, func(r, x []float64) { _ = problem.Func(r, x) }), truth, nil); !result.Status.Success() || result.Evaluations != result.Trials+result.Gradients*len(truth)+2 {
		t.Fatalf("by differences, got %d trials and %s", result.Trials, describe(result))
	}
	slip = 1.01
	wantStatus(t, fit(t, problem, truth, nil), core.GradientMismatch, "index 3")
}

// Long steps make a linear variable's column exact, so that only the rounding of the factor hides the rank.
func TestATallFitFindsItsRedundantParameters(t *testing.T) {
	const m, n = 20_000, 6
	for seed := range uint64(8) {
		random := newRandom(seed)
		rows, data := make([]float64, m*n), make([]float64, m)
		for i := range data {
			row := rows[i*n:][:n]
			for j := range row {
				row[j] = random.NormFloat64()
			}
			row[n-1] = row[0] + row[1]
			data[i] = floats.Sum(row) + 0.1*random.NormFloat64()
		}
		problem := equations(m, func(r, x []float64) {
			for i := range r {
				r[i] = floats.Dot(rows[i*n:][:n], x) - data[i]
			}
		})
		result := fit(t, problem, filled(n, 1), nil)
		if wantStatus(t, result, core.Converged, "NaN at index 0, 1, 5"); result.Rank != n-1 || floats.Norm(result.X, 2) > 10 {
			t.Fatalf("got rank %d and %s", result.Rank, describe(result))
		}
	}
}

// A product of two parameters passes through a saddle to change its sign. The way down from there is the combination that has no effect.
func TestTheSaddleOfAProductIsNoMinimum(t *testing.T) {
	product := func(t complex128, p []complex128) complex128 { return p[0]*p[1]*cmplx.Exp(-t/p[2]) + p[3] }
	for seed := range uint64(60) {
		data := measured(product, evenly(16, 10, 160), 1, seed, 1, -3, 50, 20)
		result := fit(t, data.residuals(), []float64{2, 500, 50, 10}, nil)
		if again := fit(t, data.residuals(), result.X, core.Options{"explore": "never"}); result.Status.Success() && again.F < 0.99*result.F {
			t.Errorf("seed %d: f falls to %g from %s", seed, again.F, describe(result))
		}
	}
}
