package core_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core"
)

// These are inputs on which a verdict by norms goes wrong.

// forms are the two ways in which users give an objective.
func (o objective) forms() map[string]core.Problem {
	return map[string]core.Problem{"gradient": o.fused(), "differences": o.withoutGradient()}
}

// regression is a generalized linear model with an intercept and one covariate.
func regression(z, y []float64, loss func(eta, y float64) (f, slope float64)) objective {
	return func(g, x []float64) (f float64) {
		clear(g)
		for k := range z {
			term, slope := loss(x[0]+x[1]*z[k], y[k])
			f, g[0], g[1] = f+term, g[0]+slope, g[1]+slope*z[k]
		}
		return f
	}
}

func logistic(eta, y float64) (f, slope float64) {
	return max(eta, 0) + math.Log1p(math.Exp(-math.Abs(eta))) - y*eta, 1/(1+math.Exp(-eta)) - y
}

func logitOnIncome() objective {
	z, y := make([]float64, 500), make([]float64, 500)
	for k := range z {
		z[k] = 2e4 + 160*float64(k+1)
		if _, fraction := math.Modf(0.618034 * float64(k+1)); fraction < 1/(1+math.Exp(3-5e-5*z[k])) {
			y[k] = 1
		}
	}
	return regression(z, y, logistic)
}

// movingAverage is Σeₜ², which explodes where |x₂| > 1.
var movingAverage objective = func(g, x []float64) (f float64) {
	var e, byMean, byWeight float64
	clear(g)
	for t := range 100 {
		e, byMean, byWeight = math.Sin(float64(t*t))-x[0]-x[1]*e, -1-x[1]*byMean, -e-x[1]*byWeight
		f, g[0], g[1] = f+e*e, g[0]+2*e*byMean, g[1]+2*e*byWeight
	}
	return f
}

var penalized objective = func(g, x []float64) float64 {
	if clear(g); x[0] > 1 {
		return 1e10
	}
	g[0], g[1] = 2*x[0]-1, 2*x[1]-4
	return (x[0]-0.5)*(x[0]-0.5) + (x[1]-2)*(x[1]-2)
}

func TestSuccessComesAtTheMinimumInAnyUnits(t *testing.T) {
	poisson := regression([]float64{1e4, 2e4, 3e4}, []float64{10, 20, 40}, func(eta, y float64) (float64, float64) { return math.Exp(eta) - y*eta, math.Exp(eta) - y })
	variance := scalar(func(x float64) (float64, float64) { return math.Log(x) + 1e-5/x, 1/x - 1e-5/(x*x) })
	apart := objective(func(g, x []float64) float64 {
		a, b := 1e8*x[0]-100, x[1]-1e9
		g[0], g[1] = 2e8*a, 2*b
		return a*a + b*b + 1
	})
	for name, c := range map[string]struct {
		objective    objective
		x0, solution []float64
		relative     float64
		options      core.Options
	}{
		"logit on income":  {logitOnIncome(), filled(2, 0), []float64{-2.995, 4.99e-5}, 2e-3, nil},
		"Poisson":          {poisson, filled(2, 0), []float64{math.Log(5), math.Log(2) / 1e4}, 1e-5, nil},
		"small variance":   {variance, []float64{1}, []float64{1e-5}, 1e-4, core.Options{"lower": []float64{1e-12}}},
		"units far apart":  {apart, []float64{8e-7, 1e9 - 1000}, []float64{1e-6, 1e9}, 1e-7, nil},
		"beside a penalty": {penalized, []float64{1, 0}, []float64{0.5, 2}, 1e-6, nil},
	} {
		for form, problem := range c.objective.forms() {
			t.Run(name+", "+form, func(t *testing.T) {
				result := minimize(t, problem, c.x0, c.options)
				wantStatus(t, result, core.Converged)
				wantNear(t, floats.DivTo(make([]float64, len(c.x0)), result.X, c.solution), filled(len(c.x0), 1), c.relative)
				if lowest := c.objective.value(c.solution); result.F > lowest+1e-8 || !(result.PredictedFall < 1e-8) || !(result.NoiseLevel < 1e-10) {
					t.Fatalf("got %s, and the minimum is %v", describe(result), lowest)
				}
				wantEvaluationsAtMost(t, result, 200)
			})
		}
	}
}

func TestHugeFirstGradientExcusesNothing(t *testing.T) {
	for weight := -1.05; weight > -3; weight -= 0.05 {
		for form, problem := range movingAverage.forms() {
			result := minimize(t, problem, []float64{0, math.Round(100*weight) / 100}, core.Options{"maxfun": 20000})
			// The valley outside the unit circle has minima of its own, which a fresh run must confirm.
			if result.Status.Success() && (result.F > 200 || minimize(t, movingAverage.fused(), result.X, nil).F < result.F-1e-3) {
				t.Errorf("from %.2f by %s: got %s", weight, form, describe(result))
			}
		}
	}
}

func TestRunMovesOffAMaximumOrASaddle(t *testing.T) {
	well := scalar(func(x float64) (float64, float64) { return 20 + (x*x-1)*(x*x-1), 4 * x * (x*x - 1) })
	// The saddle at 0 curves up along both variables.
	saddle := objective(func(g, x []float64) float64 {
		g[0], g[1] = 2*x[0]+4*x[1]+4*x[0]*x[0]*x[0], 2*x[1]+4*x[0]+4*x[1]*x[1]*x[1]
		return 1 + x[0]*x[0] + x[1]*x[1] + 4*x[0]*x[1] + math.Pow(x[0], 4) + math.Pow(x[1], 4)
	})
	for _, c := range []struct {
		objective objective
		x0        []float64
		lowest    float64
	}{{well, []float64{2}, 20}, {well, []float64{0}, 20}, {well.times(1, -21), []float64{0}, -1}, {saddle, []float64{0, 0}, 0.5}, {saddle, []float64{1, 1}, 0.5}} {
		for form, problem := range c.objective.forms() {
			if result := minimize(t, problem, c.x0, nil); result.Status != core.Converged || result.F > c.lowest+1e-9 {
				t.Errorf("from %v by %s: got %s", c.x0, form, describe(result))
			}
		}
	}
}

func TestPolesAreUnbounded(t *testing.T) {
	gravity := objective(func(g, x []float64) float64 {
		r := floats.Norm(x, 2)
		floats.ScaleTo(g, 1/(r*r*r), x)
		return -1 / r
	})
	for name, c := range map[string]struct {
		objective objective
		x0        []float64
	}{
		"gravity":        {gravity, []float64{1, 0.5, 0.2}},
		"logarithm":      {scalar(func(x float64) (float64, float64) { return math.Log(x), 1 / x }), []float64{0.7}},
		"inverse square": {scalar(func(x float64) (float64, float64) { return -math.Log(x) - 2/(x*x), -1/x + 4/(x*x*x) }), []float64{1}},
		"away from 0": {scalar(func(x float64) (float64, float64) {
			return -1 / math.Abs(x-math.Pi), math.Copysign(1, x-math.Pi) / ((x - math.Pi) * (x - math.Pi))
		}), []float64{1}},
		"at an edge": {scalar(func(x float64) (float64, float64) { return math.Log(x - math.E), 1 / (x - math.E) }), []float64{4}},
	} {
		for form, problem := range c.objective.forms() {
			t.Run(name+", "+form, func(t *testing.T) {
				wantStatus(t, minimize(t, problem, c.x0, core.Options{"maxfun": 1000}), core.Unbounded, "unbounded")
			})
		}
	}
}

func TestNoiseIsMeasuredAndDoesNotHideTheMinimum(t *testing.T) {
	smooth := objective(func(g, x []float64) float64 {
		f := 100.0
		for i, v := range x {
			f, g[i] = f+math.Cosh(3*(v-float64(i+1))), 3*math.Sinh(3*(v-float64(i+1)))
		}
		return f
	})
	for salt := range uint64(30) {
		for form, problem := range (faults{Salt: salt, ValueNoise: 2e-6}).spoil(smooth).forms() {
			t.Run(fmt.Sprint(salt, " ", form), func(t *testing.T) {
				result := minimize(t, problem, filled(3, 0), nil)
				wantSolved(t, result, []float64{1, 2, 3}, 1e-3)
				wantText(t, result.Message, "noise level")
				wantEvaluationsAtMost(t, result, 400)
				if form == "differences" {
					wantNear(t, []float64{math.Log10(result.NoiseLevel)}, []float64{-6.2}, 0.8)
				}
			})
		}
	}
}

// singleLoss is a mean logistic loss in which every operation is rounded to float32.
func singleLoss(seed uint64, n int) (single, exact objective) {
	random := newRandom(seed)
	rows, labels := make([][]float64, 10*n), make([]float64, 10*n)
	for k := range rows {
		if rows[k] = randomVector(random, n); rows[k][0]+2*random.NormFloat64() > 0 {
			labels[k] = 1
		}
	}
	loss := func(round func(float64) float64) objective {
		return func(g, x []float64) (f float64) {
			clear(g)
			for k, row := range rows {
				eta := 0.0
				for i, z := range row {
					eta = round(eta + round(z*round(x[i])))
				}
				term, slope := logistic(eta, labels[k])
				f = round(f + round(term))
				for i, z := range row {
					g[i] = round(g[i] + round(round(slope)*z/float64(len(rows))))
				}
			}
			return round(f / float64(len(rows)))
		}
	}
	return loss(func(v float64) float64 { return float64(float32(v)) }), loss(func(v float64) float64 { return v })
}

func TestSinglePrecisionLossSucceeds(t *testing.T) {
	for seed := range uint64(24) {
		n := []int{5, 30, 80}[seed%3]
		single, exact := singleLoss(seed, n)
		result, lowest := minimize(t, single.fused(), filled(n, 0), nil), minimize(t, exact.fused(), filled(n, 0), nil).F
		if result.Status != core.Converged || exact.value(result.X) > lowest+1e-6 || result.Evaluations > 100 {
			t.Errorf("n = %d: got %s, and the minimum is %v", n, describe(result), lowest)
		}
	}
}

func TestEachObstacleIsNamedPromptly(t *testing.T) {
	ridge := objective(func(g, x []float64) float64 {
		g[1] = math.Copysign(100, x[1]-x[0]*x[0])
		g[0] = -2*x[0]*g[1] - 2*(1-x[0])
		return 5 + 100*math.Abs(x[1]-x[0]*x[0]) + (1-x[0])*(1-x[0])
	})
	wall := func(outside float64) objective {
		return func(g, x []float64) float64 {
			if clear(g); x[0]+x[1] > 1 {
				return outside
			}
			g[0], g[1] = 2*x[0]-6, 2*x[1]-4
			return (x[0]-3)*(x[0]-3) + (x[1]-2)*(x[1]-2)
		}
	}
	for _, c := range []struct {
		says      string
		status    core.Status
		objective objective
		x0        []float64
	}{
		{"constant", core.NoProgress, penalized, []float64{3, 0}},
		{"kink", core.NoProgress, ridge, rosenbrockStart(2)},
		{"wall", core.NoProgress, wall(1e10), []float64{-1, 0.3}},
		{"wall", core.NoProgress, wall(100), []float64{-1, 0.3}},
		{"edge of the domain", core.NonFiniteTrials, wall(math.NaN()), []float64{-1, 0.3}},
		{"noise", core.NoProgress, func(g, x []float64) float64 { g[0], g[1] = hashOf(2, x)-0.5, hashOf(3, x)-0.5; return hashOf(1, x) }, []float64{1, 2}},
	} {
		for form, problem := range c.objective.forms() {
			t.Run(c.says+", "+form, func(t *testing.T) {
				wantStatus(t, minimize(t, problem, c.x0, core.Options{"maxfun": 1500}), c.status, c.says)
			})
		}
	}
}

func TestStepTolerancesHoldForWhatIsLeft(t *testing.T) {
	for _, n := range []int{2, 200} {
		for _, tolerance := range []float64{1e-1, 1e-2, 1e-4} {
			result := minimize(t, rosenbrock.fused(), rosenbrockStart(n), core.Options{"ftol": tolerance})
			if !result.Status.Success() || result.F > tolerance {
				t.Errorf("ftol = %g: got %s", tolerance, describe(result))
			}
			result = minimize(t, rosenbrock.fused(), rosenbrockStart(n), core.Options{"xtol": tolerance})
			if !result.Status.Success() || floats.Distance(result.X, filled(n, 1), math.Inf(1)) > tolerance {
				t.Errorf("xtol = %g: got %s", tolerance, describe(result))
			}
		}
	}
}

func TestToleranceBelowRoundingEndsPromptlyAndSaysThatThePointIsASolution(t *testing.T) {
	for form, problem := range logitOnIncome().forms() {
		t.Run(form, func(t *testing.T) {
			result := minimize(t, problem, filled(2, 0), core.Options{"gtol": 1e-14})
			wantStatus(t, result, core.NoProgress, "a solution all the same")
			wantEvaluationsAtMost(t, result, minimize(t, problem, filled(2, 0), nil).Evaluations+100)
		})
	}
}

func TestWithoutScalingARunFromZeroEndsAtTheLeastNorm(t *testing.T) {
	wide := objective(func(g, x []float64) float64 {
		a, b := x[0]+2*x[1]+3*x[2]-1, 4*x[0]+5*x[1]+6*x[2]-1
		g[0], g[1], g[2] = 2*a+8*b, 4*a+10*b, 6*a+12*b
		return a*a + b*b
	})
	for form, problem := range wide.forms() {
		t.Run(form, func(t *testing.T) {
			wantSolved(t, minimize(t, problem, filled(3, 0), core.Options{"scaling": "none"}), []float64{-0.5, 0, 0.5}, 1e-5)
			wantStatus(t, minimize(t, problem, filled(3, 0), nil), core.Converged)
		})
	}
}

// A step that lands on the minimum leaves a gradient of rounding errors, which gives no direction to try.
func TestAnExactLandingIsJudgedAtOnce(t *testing.T) {
	tilted := objective(func(g, x []float64) float64 {
		a, b := x[0], x[1]
		g[0], g[1] = 2*(a-1)+b, 6*(b+2)+a
		return (a-1)*(a-1) + 3*(b+2)*(b+2) + a*b
	})
	solution := []float64{24.0 / 11, -26.0 / 11}
	for seed := range uint64(50) {
		landed := false
		result := minimize(t, tilted.watched(func(x []float64) {
			distance := math.Hypot(x[0]-solution[0], x[1]-solution[1])
			if landed && distance > 0.01 {
				t.Errorf("seed %d: f was evaluated at %v after the minimum", seed, x)
			}
			landed = landed || distance < 1e-14
		}).fused(), randomVector(newRandom(seed), 2), nil)
		wantSolved(t, result, solution, 1e-9)
	}
}
