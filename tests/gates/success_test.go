//go:build !race

package gates

import (
	"context"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"armijo/bench/tuning"
	"armijo/core"
)

func minimize(p tuning.Problem, options core.Options) (core.Result, error) {
	fused := func(g, x []float64) (float64, error) { return p.Eval(x, g), nil }
	return core.Minimize(context.Background(), core.Problem{FuncGrad: fused}, p.Start, options)
}

func largestSlope(p tuning.Problem, x []float64) float64 {
	g := make([]float64, len(x))
	p.Eval(x, g)
	return floats.Norm(g, math.Inf(1))
}

// doubt says why x is not a stationary point, or returns "". Where rounding
// keeps the gradient above 1e-6, it must have fallen a millionfold, and another
// solver that starts at x must gain next to nothing.
func doubt(p tuning.Problem, x []float64) string {
	slope, firstSlope := largestSlope(p, x), largestSlope(p, p.Start)
	if slope <= 1e-6 {
		return ""
	}
	if !(slope <= 1e-6*firstSlope) {
		return fmt.Sprintf("the gradient has only fallen from %g to %g", firstSlope, slope)
	}
	f := p.Eval(x, nil)
	if lowest := polish(p, x); f-lowest > 1e-8*max(1, math.Abs(f)) {
		return fmt.Sprintf("the gradient is %g, and gonum's L-BFGS lowers f from %.12g to %.12g", slope, f, lowest)
	}
	return ""
}

// polish returns the lowest f that gonum's L-BFGS sees in a short run from x.
func polish(p tuning.Problem, x []float64) float64 {
	lowest := math.Inf(1)
	// Near a solution its line search is expected to fail, so its error says nothing.
	_, _ = optimize.Minimize(optimize.Problem{
		Func: func(x []float64) float64 {
			f := p.Eval(x, nil)
			if f < lowest {
				lowest = f
			}
			return f
		},
		Grad: func(g, x []float64) { p.Eval(x, g) },
	}, x, &optimize.Settings{FuncEvaluations: 300}, &optimize.LBFGS{})
	return lowest
}

func TestDefaultsSucceedOftenAndOnlyAtStationaryPoints(t *testing.T) {
	const fewestSuccesses = 235
	// The few runs that go further would take a minute. Here they count as failures.
	const patience = 15000
	problems := load(t, "cutest")
	results := make([]core.Result, len(problems))
	err := tuning.ForEach(problems, func(i int, p tuning.Problem) (err error) {
		results[i], err = minimize(p, core.Options{"maxiter": patience})
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	successes := 0
	for i, p := range problems {
		if !results[i].Status.Success() {
			t.Logf("%s: %s", p.Name, results[i].Message)
			continue
		}
		successes++
		if why := doubt(p, results[i].X); why != "" {
			t.Errorf("%s reports %q, but %s", p.Name, results[i].Message, why)
		}
	}
	if successes < fewestSuccesses {
		t.Errorf("%d of %d report success, want at least %d", successes, len(problems), fewestSuccesses)
	}
}

// PENALTY1 starts so steeply that a millionfold fall leaves it far from a solution.
func TestAnEarlyStopIsDoubted(t *testing.T) {
	p, err := tuning.Sized("PENALTY1", 1000)
	if err != nil {
		t.Fatal(err)
	}
	for _, grtol := range []float64{1e-2, 1e-7} {
		result, err := minimize(p, core.Options{"grtol": grtol})
		if err != nil || doubt(p, result.X) == "" {
			t.Errorf("grtol = %g: no doubt of %q, and error %v", grtol, result.Message, err)
		}
	}
}
