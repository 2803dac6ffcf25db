package core_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core"
)

var withErrors = core.Options{"covariance": true}

// correlated is a negative log-likelihood whose parameters have these errors, and the correlation ρ.
func correlated(centre, errors []float64, rho float64) objective {
	return func(g, x []float64) float64 {
		a, b, k := (x[0]-centre[0])/errors[0], (x[1]-centre[1])/errors[1], 1/(1-rho*rho)
		g[0], g[1] = (k*(a-rho*b)+a*a*a/100)/errors[0], k*(b-rho*a)/errors[1]
		return 700 + k*(a*a-2*rho*a*b+b*b)/2 + a*a*a*a/400
	}
}

func wantRelative(t reporter, got, want []float64, tolerance float64) {
	t.Helper()
	for i := range want {
		if math.IsNaN(want[i]) != math.IsNaN(got[i]) || math.Abs(got[i]-want[i]) > tolerance*math.Abs(want[i]) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestCovarianceIsRightInAnyUnits(t *testing.T) {
	for _, errors := range [][]float64{{1, 1}, {1e-6, 1e5}, {3e4, 2e-3}} {
		for _, rho := range []float64{0, 0.9, -0.99999} {
			centre := []float64{1000 * errors[0], -3 * errors[1]}
			for _, problem := range correlated(centre, errors, rho).forms() {
				x0 := []float64{1004 * errors[0], errors[1]}
				result := minimize(t, problem, x0, withErrors)
				wantStatus(t, result, core.Converged)
				wantRelative(t, result.StandardErrors, errors, 3e-3)
				wantNear(t, []float64{result.Covariance[1] / floats.Prod(errors), result.Covariance[2] / floats.Prod(errors)}, filled(2, rho), 6e-3)
				if plain := minimize(t, problem, x0, nil); !sameBits(plain.X, result.X) || plain.Message != result.Message || plain.Covariance != nil {
					t.Fatalf("the option changed the run:\n%s\n%s", describe(result), describe(plain))
				}
			}
		}
	}
}

func TestErrorsThatCannotBeKnownAreNaNAndNamed(t *testing.T) {
	nan := math.NaN()
	// Each adds to (x₀ − 1)²/8, whose error is 2.
	for name, c := range map[string]struct {
		rest    func(a, b float64) (f, byA, byB float64)
		options core.Options
		errors  []float64
		says    []string
	}{
		"bound": {func(a, b float64) (float64, float64, float64) { return a + b*b/2, 1, b },
			core.Options{"lower": []float64{-9, 0, -9}}, []float64{2, nan, 1}, []string{"index 1 ", "on a bound"}},
		"zero of an L1 term": {func(a, b float64) (float64, float64, float64) { return a*a + b*b/2, 2 * a, b },
			core.Options{"l1": []float64{0, 1, 0}}, []float64{2, nan, 1}, []string{"index 1 "}},
		"unused": {func(_, b float64) (float64, float64, float64) { return b * b / 2, 0, b },
			nil, []float64{2, nan, 1}, []string{"index 1 ", "does not depend"}},
		"sum": {func(a, b float64) (float64, float64, float64) { r := a + 3*b - 1; return r * r, 2 * r, 6 * r },
			nil, []float64{2, nan, nan}, []string{"index 1, 2 ", "determine"}},
		"product": {func(a, b float64) (float64, float64, float64) { r := a*b - 2; return r * r, 2 * r * b, 2 * r * a },
			nil, []float64{2, nan, nan}, []string{"index 1, 2 "}},
		"quartic": {func(a, b float64) (float64, float64, float64) { return a*a*a*a + b*b/2, 4 * a * a * a, b },
			nil, []float64{2, nan, 1}, []string{"index 1 "}},
		"limit": {func(a, b float64) (float64, float64, float64) { return math.Exp(a) - a + b*b, math.Exp(a) - 1, 2 * b },
			core.Options{"maxiter": 1}, filled(3, nan), []string{"only at a minimum"}},
	} {
		o := objective(func(g, x []float64) (f float64) {
			f, g[1], g[2] = c.rest(x[1], x[2])
			g[0] = (x[0] - 1) / 4
			return 50 + f + (x[0]-1)*(x[0]-1)/8
		})
		for form, problem := range o.forms() {
			t.Run(name+"/"+form, func(t *testing.T) {
				result := minimize(t, problem, []float64{3, 1.5, 0.7}, with(withErrors, c.options))
				wantText(t, result.Message, c.says...)
				wantRelative(t, result.StandardErrors, c.errors, 1e-2)
			})
		}
	}
}

// The noise calls for long steps, over which the valley bends. Without its axis, the error of the shape would be that for a known scale.
func TestAValleyThatNoiseLeavesInDoubtCostsBothErrors(t *testing.T) {
	const count, mean, meanLog, ofShape = 300, 5828.0, 8.509, 0.25
	gamma := core.Problem{Func: func(x []float64) (float64, error) {
		logGamma, _ := math.Lgamma(x[0])
		return float64(float32(count * (logGamma + x[0]*math.Log(x[1]) + mean/x[1] - (x[0]-1)*meanLog))), nil
	}}
	if result := minimize(t, gamma, []float64{1, 1e3}, withErrors); math.Abs(result.StandardErrors[0]/ofShape-1) > 0.1 {
		t.Errorf("got %v: %s", result.StandardErrors, result.Message)
	}
}

func TestHessianAtAnyPoint(t *testing.T) {
	variance := objective(func(g, x []float64) float64 {
		g[0] = 500/x[0] - 0.085/(x[0]*x[0])
		return 500*math.Log(x[0]) + 0.085/x[0]
	})
	product := objective(func(g, x []float64) float64 {
		g[0], g[1] = x[1], x[0]
		return x[0] * x[1]
	})
	shifted := objective(func(g, x []float64) float64 {
		g[0], g[1] = 2*(x[0]-1), 0
		return (x[0] - 1) * (x[0] - 1)
	})
	sum := objective(func(g, x []float64) float64 {
		g[0], g[1] = 2*(x[0]+x[1]), 2*(x[0]+x[1])
		return (x[0] + x[1]) * (x[0] + x[1])
	})
	corner := core.Options{"lower": []float64{-1.2, 1}}
	for name, c := range map[string]struct {
		o          objective
		x, hessian []float64
		options    core.Options
	}{
		"small variance":      {variance, []float64{1.7e-4}, []float64{500 / 1.7e-4 / 1.7e-4}, nil},
		"minimum of 0":        {rosenbrock, []float64{1, 1}, []float64{802, -400, -400, 200}, nil},
		"near a minimum of 0": {rosenbrock, []float64{1 + 1e-13, 1}, []float64{802, -400, -400, 200}, nil},
		"unused":              {shifted, []float64{1 + 4e-16, 0}, []float64{2, 0, 0, 0}, nil},
		"singular":            {sum, []float64{-0.5, 0.5 + 1e-14}, filled(4, 2), nil},
		"slope":               {rosenbrock, []float64{-1.2, 1}, []float64{1330, 480, 480, 200}, nil},
		"indefinite":          {rosenbrock, []float64{0.5, 2}, []float64{-498, -200, -200, 200}, nil},
		"corner":              {rosenbrock.inside(t, []float64{-1.2, 1}, filled(2, math.Inf(1))), []float64{-1.2, 1}, []float64{1330, 480, 480, 200}, corner},
		"saddle":              {product, []float64{0, 0}, []float64{0, 1, 1, 0}, nil},
	} {
		for form, problem := range c.o.forms() {
			t.Run(name+"/"+form, func(t *testing.T) {
				result, err := core.Hessian(t.Context(), problem, c.x, c.options)
				must(t, err)
				wantStatus(t, result, core.Converged)
				tolerance := 1e-4
				if c.options != nil {
					tolerance = 1e-3 // one-sided
				}
				wantNear(t, result.Hessian, c.hessian, tolerance*floats.Norm(c.hessian, math.Inf(1)))
			})
		}
	}
	_, err := core.Hessian(t.Context(), rosenbrock.fused(), []float64{-2, 1}, corner)
	wantError(t, err, core.BadArgument, "index 0", "outside")
}

func TestTooLargeAHessianIsRefusedBeforeTheRun(t *testing.T) {
	unused := sphere.watched(func([]float64) { t.Fatal("f was evaluated") })
	_, err := core.Minimize(t.Context(), unused.withoutGradient(), make([]float64, 100_000), withErrors)
	wantError(t, err, core.BadOption, "covariance", "3.2e+11 bytes", "5000150002 evaluations")
}

func TestLimitDuringTheHessianLosesNothing(t *testing.T) {
	o, x0 := correlated(filled(2, 1), []float64{2, 3}, 0.5), filled(2, 4)
	options := with(withErrors, core.Options{"differences": "adaptive", "disp": 1000})
	want := snapshot(o.finish(t, start(t, x0, options)))
	s := start(t, x0, with(options, core.Options{"maxfun": want.Evaluations - 3}))
	cut := o.finish(t, s)
	wantStatus(t, cut, core.EvaluationLimit, "Hessian is unfinished", "converged")
	wantNear(t, cut.X, want.X, 0)
	wantRelative(t, cut.StandardErrors, filled(2, math.NaN()), 0)

	s = load(t, save(t, s))
	must(t, s.Set("maxfun", nil))
	for range 2 { // the second time there is nothing left to do
		must(t, s.Resume())
		wantSameRun(t, o.finish(t, s), want)
		wantRelative(t, s.Result().StandardErrors, []float64{2, 3}, 1e-3)
	}
	if table := s.Display(); strings.Count(table, "+/-") != 2 {
		t.Fatalf("the report is\n%s", table)
	}
}

func TestPendingPointsAreTheOnesThatWillBeAsked(t *testing.T) {
	const n = 6
	for name, options := range kindsOfRun(n) {
		t.Run(name, func(t *testing.T) {
			options = with(options, withErrors, core.Options{"maxfun": 1500})
			s, most := start(t, rosenbrockStart(n), options), 0
			for s.Pending() > 0 {
				points, kind := make([][]float64, s.Pending()), s.Ask().Kind
				for k := range points {
					points[k] = make([]float64, n)
					must(t, s.PendingPoint(k, points[k]))
				}
				for _, point := range points {
					if request := s.Ask(); request.Kind != kind || !slices.Equal(request.X, point) {
						t.Fatalf("got %v, after %v was announced", request, point)
					}
					rosenbrock.answer(t, s)
				}
				most = max(most, len(points))
			}
			if wantSameRun(t, s.Result(), rosenbrock.finish(t, start(t, rosenbrockStart(n), options))); options["differences"] != nil && most < n {
				t.Fatalf("at most %d points came together", most)
			}
			wantError(t, s.PendingPoint(0, make([]float64, n)), core.BadArgument, "there are 0")
		})
	}
}

func TestLargeHessianFromGradientsIsQuick(t *testing.T) {
	const n = 600
	result, err := core.Hessian(t.Context(), rosenbrock.fused(), rosenbrockStart(n), nil)
	must(t, err)
	wantStatus(t, result, core.Converged)
	wantNear(t, result.Hessian[(n-1)*n:], append(filled(n-2, 0), -400*result.X[n-2], 200), 1e-5)
}
