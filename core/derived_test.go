package core_test

import (
	"bytes"
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core"
)

func quantitiesOf(m int, write func(values, x []float64)) core.Quantities {
	return core.Quantities{M: m, Func: func(values, x []float64) error { write(values, x); return nil }}
}

func oneQuantity(g func(x []float64) float64) core.Quantities {
	return quantitiesOf(1, func(values, x []float64) { values[0] = g(x) })
}

func wantShare(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) && !(math.IsNaN(got) && math.IsNaN(want)) {
		t.Errorf("%s: got %.10g, want %.10g", what, got, want)
	}
}

func propagated(t *testing.T, of core.Quantities, fit core.Result, options core.Options) core.Result {
	t.Helper()
	r, err := core.Propagate(context.Background(), of, fit, options)
	must(t, err)
	return r
}

func TestPropagationOfOneParameterHasTheSlopeOfItsFunction(t *testing.T) {
	single := func(v float64) float64 { return float64(float32(v)) }
	for name, c := range map[string]struct {
		x, sigma     float64
		g            func(float64) float64
		slope, share float64
		remark       string
	}{
		"a half-life":                {3e-9, 2e-10, func(k float64) float64 { return math.Ln2 / k }, math.Ln2 / 9e-18, 1e-8, ""},
		"near its pole":              {1, 1e3, func(k float64) float64 { return 1 / k }, 1, 1e-6, "far from linear"},
		"near the edge of its range": {1e-6, 1, math.Log, 1e6, 1e-6, "far from linear"},
		"a peak within the error":    {1e-5, 1, func(v float64) float64 { return math.Exp(-1e10 * v * v / 2) }, 1e5 * math.Exp(-0.5), 1e-6, "far from linear"},
		"best at nearly 0":           {1e-18, 1e3, math.Asinh, 1, 1e-6, ""},
		"a time of day":              {1.7e9, 1e-3, func(v float64) float64 { return math.Sin(v - 1.7e9 + 1) }, math.Cos(1), 1e-3, ""},
		"beside a large constant":    {2, 1e-3, func(v float64) float64 { return 1e9 + v*v }, 4, 1e-3, ""},
		"in single precision":        {2.1, 1e-7, func(v float64) float64 { return single(v * v) }, 4.2, 2e-3, ""},
		"of a rounded parameter":     {2.1, 1e-5, func(v float64) float64 { return math.Exp(single(v)) }, math.Exp(2.1), 2e-3, ""},
		"a threshold further out":    {1, 1, func(v float64) float64 { return max(v-1.1, 0) }, 0, 0, ""},
		"not finite":                 {-1, 1, math.Log, math.NaN(), 0, "not finite"},
	} {
		r := propagated(t, oneQuantity(func(x []float64) float64 { return c.g(x[0]) }), core.Result{X: []float64{c.x}, Covariance: []float64{c.sigma * c.sigma}}, nil)
		wantShare(t, name, r.ValueErrors[0], c.slope*c.sigma, c.share)
		if _, remark, _ := strings.Cut(r.Message, ": "); !strings.Contains(remark, c.remark) || c.remark == "" && remark != "" {
			t.Errorf("%s: %s", name, r.Message)
		}
	}
}

func TestPropagationSaysWhereAKinkOrNoiseLeavesItUnsure(t *testing.T) {
	fit := core.Result{X: []float64{1}, Covariance: []float64{1}}
	for _, g := range []func(x []float64) float64{
		func(x []float64) float64 { return max(x[0]-1, 0) },
		func(x []float64) float64 { return x[0] + 0.3*math.Sin(1e15*x[0]) },
	} {
		if r := propagated(t, oneQuantity(g), fit, nil); !strings.Contains(r.Message, ": ") {
			t.Errorf("got %g: %s", r.ValueErrors[0], r.Message)
		}
	}
}

func TestPropagationOfLinearFunctionsIsThatOfTheMatrix(t *testing.T) {
	fit := core.Result{X: []float64{1e6, 2e-6}, Covariance: []float64{4e6, -3e-6, -3e-6, 9e-18}}
	r := propagated(t, quantitiesOf(2, func(v, x []float64) { v[0], v[1] = x[0]+1e12*x[1], x[1] }), fit, nil)
	for i, want := range []float64{7e6, 6e-6, 6e-6, 9e-18} {
		wantShare(t, "an entry", r.ValueCovariance[i], want, 1e-8)
	}
	wantShare(t, "the correlation", fit.Correlation()[1], -0.5, 1e-12)
}

func TestPropagationStaysWithinTheBoundsAndHoldsWhatIsOnThem(t *testing.T) {
	nan := math.NaN()
	fit := core.Result{X: []float64{0, 1e-13, 5}, Covariance: []float64{nan, nan, nan, nan, 4, nan, nan, nan, nan}}
	options := core.Options{"lower": []float64{0, 0, 0}}
	r := propagated(t, quantitiesOf(2, func(v, x []float64) {
		if slices.Min(x) < 0 || x[0] != 0 {
			t.Errorf("it asked for %v", x)
		}
		v[0], v[1] = x[0]+math.Exp(3*x[1]), x[1]+x[2]
	}), fit, options)
	wantShare(t, "with one on its bound", r.ValueErrors[0], 6, 1e-6)
	wantShare(t, "with one that has no error", r.ValueErrors[1], nan, 0)
	if r.Status != core.NoProgress || !math.IsNaN(r.ValueCovariance[1]) || !strings.Contains(r.Message, "value 1") {
		t.Error(r.Message)
	}
}

// lineThrough has 21 points from a first time on, and the errors of its height and slope at their middle for a noise of 1.
func lineThrough(first float64, line func(t float64, x []float64) float64) (problem core.Residuals, ofHeight, ofSlope float64) {
	return core.Residuals{M: 21, Func: func(r, x []float64) error {
		for i := range r {
			r[i] = line(first+float64(i), x) - (3 + 0.5*float64(i) + math.Sin(float64(i*i)))
		}
		return nil
	}}, math.Sqrt(1.0 / 21), math.Sqrt(1.0 / 770)
}

// eachFit fits residuals whose noise is 1 in each machine.
func eachFit(t *testing.T, problem core.Residuals, x0 []float64, check func(t *testing.T, fit core.Result)) {
	t.Helper()
	slack := &core.Constraints{Linear: core.LinearConstraints{Upper: []float64{1e6}, Matrix: slices.Repeat([]float64{1}, len(x0))}}
	cost := func(x []float64) (float64, error) {
		r := make([]float64, problem.M)
		err := problem.Func(r, x)
		return floats.Dot(r, r) / 2, err
	}
	for name, constraints := range map[string]*core.Constraints{"free": nil, "constrained": slack} {
		problem.Constraints = constraints
		fit, err := core.LeastSquares(context.Background(), problem, x0, core.Options{"errordef": 0.5})
		must(t, err)
		t.Run(name+" residuals", func(t *testing.T) { check(t, fit) })
		fit, err = core.Minimize(context.Background(), core.Problem{Func: cost, Constraints: constraints}, x0, core.Options{"covariance": true})
		must(t, err)
		t.Run(name+" function", func(t *testing.T) { check(t, fit) })
	}
}

func TestPropagationGivesWhatTheDataDetermineOfRedundantParameters(t *testing.T) {
	problem, ofHeight, ofSlope := lineThrough(-10, func(t float64, x []float64) float64 { return x[0]*x[1]*t + x[2] })
	of := quantitiesOf(5, func(v, x []float64) { copy(v, []float64{x[0] * x[1], x[2], x[0], x[0] / x[1], x[2] + 1e-3*x[3]}) })
	eachFit(t, problem, []float64{3, 0.1, 1, 7}, func(t *testing.T, fit core.Result) {
		r, nan := propagated(t, of, fit, nil), math.NaN()
		for j, want := range []float64{ofSlope, ofHeight, nan, nan, nan} {
			wantShare(t, r.Message, r.ValueErrors[j], want, 2e-3)
		}
	})
}

func TestPropagationKeepsTheDigitsThatTheMatrixHasLost(t *testing.T) {
	const first = 1.7e9
	line := func(t float64, x []float64) float64 { return x[0] + x[1]*t }
	problem, ofHeight, _ := lineThrough(first, line)
	fit, err := core.LeastSquares(context.Background(), problem, []float64{1, 1}, core.Options{"errordef": 0.5})
	must(t, err)
	wantShare(t, "the middle", propagated(t, oneQuantity(func(x []float64) float64 { return line(first+10, x) }), fit, nil).ValueErrors[0], ofHeight, 1e-3)
}

func TestPropagationFollowsAMatrixThatTheCallerHasChanged(t *testing.T) {
	problem, ofHeight, _ := lineThrough(-10, func(t float64, x []float64) float64 { return x[0] + x[1]*t })
	eachFit(t, problem, []float64{1, 1}, func(t *testing.T, fit core.Result) {
		floats.Scale(4, fit.Covariance)
		wantShare(t, "the height", propagated(t, oneQuantity(func(x []float64) float64 { return x[0] }), fit, nil).ValueErrors[0], 2*ofHeight, 1e-4)
	})
}

func TestAxesOutlastACheckpoint(t *testing.T) {
	problem, _, _ := lineThrough(-10, func(t float64, x []float64) float64 { return x[0]*x[1]*t + x[2] })
	fitter, minimizer := core.NewSolver(3), core.NewSolver(3)
	_, err := fitter.LeastSquares(context.Background(), problem, []float64{3, 0.1, 1})
	must(t, err)
	must(t, minimizer.Set("covariance", true))
	_, err = minimizer.Minimize(context.Background(), core.Problem{Func: func(x []float64) (float64, error) { return 1 + floats.Dot(x, x), nil }}, []float64{1, 2, 3})
	must(t, err)
	for _, s := range []*core.Solver{fitter, minimizer} {
		loaded := core.NewSolver(3)
		must(t, loaded.Load(bytes.NewReader(save(t, s))))
		if got := loaded.Result().CovarianceAxes; !floats.Same(got, s.Result().CovarianceAxes) || floats.HasNaN(got[:9]) {
			t.Errorf("got %v", got)
		}
	}
}

func TestSandwichOfAMeanAndASlope(t *testing.T) {
	problem, _, _ := lineThrough(-10, func(t float64, x []float64) float64 { return x[0] + x[1]*t })
	eachFit(t, problem, []float64{1, 1}, func(t *testing.T, fit core.Result) {
		terms, r := core.Quantities{M: problem.M, Func: problem.Func}, make([]float64, problem.M)
		if fit.Residuals == nil {
			terms = quantitiesOf(problem.M, func(v, x []float64) {
				must(t, problem.Func(v, x))
				floats.Mul(v, v)
				floats.Scale(0.5, v)
			})
		}
		must(t, problem.Func(r, fit.X))
		for _, size := range []int{1, 3} {
			var groups []int
			var ofHeight, ofSlope float64
			for first := 0; first < len(r); first += size {
				var height, slope float64
				for i := first; i < first+size; i++ {
					groups, height, slope = append(groups, 1000-first), height+r[i]/21, slope+r[i]*float64(i-10)/770
				}
				ofHeight, ofSlope = math.Hypot(ofHeight, height), math.Hypot(ofSlope, slope)
			}
			robust, err := core.Sandwich(context.Background(), terms, fit, groups, nil)
			must(t, err)
			wantShare(t, "the height", robust.StandardErrors[0], ofHeight, 1e-4)
			wantShare(t, "the slope", robust.StandardErrors[1], ofSlope, 1e-4)
			wantShare(t, "a quantity", propagated(t, oneQuantity(func(x []float64) float64 { return 2 * x[1] }), robust, nil).ValueErrors[0], 2*ofSlope, 1e-4)
			fit = robust // its axes still tell the Hessian
		}
	})
}

func TestDerivedErrorsRefuseBadInputByName(t *testing.T) {
	fit := core.Result{X: []float64{1}, F: 5, Covariance: []float64{1}}
	shares := func(first float64, moving bool) core.Quantities {
		return quantitiesOf(2, func(v, x []float64) {
			if v[0], v[1] = first, 3; moving {
				v[0], v[1] = first+x[0]-1, 4-x[0]
			}
		})
	}
	robust := func(terms core.Quantities, fit core.Result, groups ...int) error {
		_, err := core.Sandwich(context.Background(), terms, fit, groups, nil)
		return err
	}
	must(t, robust(shares(2, true), fit))
	for want, err := range map[string]error{
		"add up to 5.01, but":       robust(shares(2.01, true), fit),
		"do not change":             robust(shares(2, false), fit),
		"term 0 (counting from 0)":  robust(shares(math.NaN(), true), fit),
		"groups has 3 entries":      robust(shares(2, true), fit, 1, 2, 3),
		"in different groups":       robust(shares(2, true), fit, 7, 7),
		"has 3 residuals":           robust(shares(2, true), core.Result{X: fit.X, Covariance: fit.Covariance, Residuals: make([]float64, 3)}),
		"set option covariance":     robust(shares(2, true), core.Result{X: fit.X}),
		"not those of n = 1":        robust(shares(2, true), core.Result{X: fit.X, Covariance: make([]float64, 4)}),
		"not positive semidefinite": robust(shares(2, true), core.Result{X: []float64{1, 1}, Covariance: []float64{1, 2, 2, 1}}),
		"m is 0":                    robust(quantitiesOf(0, nil), fit),
		"no Func":                   robust(core.Quantities{M: 2}, fit),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	fit.Covariance[0] = math.NaN()
	if r, _ := core.Sandwich(context.Background(), shares(2, true), fit, nil, nil); r.Status != core.NoProgress {
		t.Errorf("without errors: %s", r.Message)
	}
}

func TestCriticalValues(t *testing.T) {
	for _, level := range []float64{1e-6, 0.3, 0.6827, 0.95, 0.999999} {
		wantShare(t, "one degree of freedom", core.CriticalValue(level, 1), math.Tan(math.Pi/2*level), 1e-9)
		wantShare(t, "two", core.CriticalValue(level, 2), level*math.Sqrt(2/(1-level*level)), 1e-9)
		wantShare(t, "either side of the series", core.CriticalValue(level, 1e5-1), core.CriticalValue(level, 1e5), 1e-7)
	}
	wantShare(t, "normal", core.CriticalValue(0.95, math.Inf(1)), 1.959963984540054, 1e-14)
	wantShare(t, "none", core.CriticalValue(0.95, 0)+core.CriticalValue(1, 3), math.NaN(), 0)
}
