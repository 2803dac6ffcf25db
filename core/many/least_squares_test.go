package many_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"armijo/core"
	"armijo/core/many"
)

const m = 12

// isGap says that fit i lacks a point. Some lack none, and the fifth lacks all.
func isGap(i, t int) bool { return i == 5 || i%3 == 1 && (t*t+i)%5 == 0 }

// misfit is a residual of fit i, and its slopes. The seventh has no finite value, and the ninth none beyond an edge.
func misfit(i, t int, x []float64) (r float64, slopes [n]float64) {
	at, e := float64(t), math.Exp(-x[1]*float64(t))
	if i == 7 || i == 9 && x[1] > 0.25 {
		e = math.NaN()
	}
	return x[0]*e + x[2] - float64(2+i)*math.Exp(-at/3) - 0.1*math.Sin(at*at+float64(i)), [n]float64{e, -x[0] * at * e, 1}
}

func evaluateFits(round many.Round) error {
	for r, i := range round.Problems {
		for t := range m {
			value, slopes := misfit(i, t, round.X[r*n:])
			if isGap(i, t) {
				value, slopes[0] = many.Missing, math.NaN()
			}
			if round.F[r*m+t] = value; round.G != nil {
				copy(round.G[(r*m+t)*n:], slopes[:])
			}
		}
	}
	return nil
}

// fitAlone never sees the points that are missing.
func fitAlone(i int, x0 []float64, withJacobian bool, options core.Options) core.Result {
	var points []int
	for t := range m {
		if !isGap(i, t) {
			points = append(points, t)
		}
	}
	problem := core.Residuals{M: len(points), Func: func(r, x []float64) error {
		for place, t := range points {
			r[place], _ = misfit(i, t, x)
		}
		return nil
	}}
	if withJacobian {
		problem.Jacobian = func(jacobian, x []float64) error {
			for place, t := range points {
				_, slopes := misfit(i, t, x)
				copy(jacobian[place*n:], slopes[:])
			}
			return nil
		}
	}
	result, _ := core.LeastSquares(context.Background(), problem, x0, options)
	return result
}

func describeFit(r core.Result) string {
	known := slices.DeleteFunc(slices.Clone(r.Residuals), math.IsNaN)
	return fmt.Sprint(describe(r), r.Gradients, r.Trials, r.Rank, r.DegreesOfFreedom, known)
}

func TestEachFitGetsTheBitsThatItWouldAlone(t *testing.T) {
	x0 := slices.Repeat([]float64{1, 0.2, 0}, k)
	copy(x0[13*n:], []float64{1, 1, 1}) // a start that tells nothing
	for _, options := range []core.Options{
		{},
		{"lower": []float64{0, 0, 0}, "errordef": 0.5},
		{"loss": "huber", "f_scale": 0.05},
		{"max_nfev": 4},
		{"metric": "limited"},
	} {
		for _, withJacobian := range []bool{true, false} {
			for _, threads := range []int{1, 4} {
				options["threads"] = threads
				fits := many.Residuals{N: n, M: m, Evaluate: evaluateFits, WithJacobian: withJacobian, KeepResiduals: true}
				together, err := many.LeastSquares(context.Background(), fits, x0, options)
				if err != nil {
					t.Fatal(err)
				}
				for i := range k {
					got, want := together.At(i), fitAlone(i, x0[i*n:][:n], withJacobian, options)
					if i != 5 && describeFit(got) != describeFit(want) {
						t.Fatalf("%v, Jacobian %v, fit %d:\n%s\n%s", options, withJacobian, i, describeFit(got), describeFit(want))
					}
				}
			}
		}
	}
}

func TestMissingPointsKeepTheirPlacesInTheResiduals(t *testing.T) {
	fits := many.Residuals{N: n, M: m, Evaluate: evaluateFits, KeepResiduals: true}
	results, err := many.LeastSquares(context.Background(), fits, starts(), nil)
	if err != nil {
		t.Fatal(err)
	}
	for point, r := range results.At(1).Residuals {
		if want, _ := misfit(1, point, results.At(1).X); isGap(1, point) != math.IsNaN(r) || r != want && !isGap(1, point) {
			t.Errorf("point %d has %g", point, r)
		}
	}
	if empty := results.At(5); empty.Status != core.BadArgument || !strings.Contains(empty.Message, "all 12 points are missing") {
		t.Error(describeFit(empty))
	}
}

func TestARefusalEndsOneProblemWhereverItIs(t *testing.T) {
	b := many.New(core.NewSolver(n), k)
	err := errors.Join(b.SetResiduals(m), b.SetWindow(4), b.Start(starts(), false), b.Refuse(2, "in the round"), b.Refuse(k-1, "100% to come"))
	for err == nil && b.Status() == core.Running {
		if slices.Contains(b.Ask().Problems, k-1) {
			t.Fatal("a refused problem has begun")
		}
		err = errors.Join(evaluateFits(b.Ask()), b.Tell())
	}
	if err = errors.Join(err, b.Refuse(3, "too late")); err != nil || b.Refuse(k, "none") == nil {
		t.Fatal(err)
	}
	for i, want := range map[int]string{2: "in the round", k - 1: "100% to come", 3: "converged", k - 2: "converged"} {
		if got := b.Result().At(i); !strings.HasPrefix(got.Message, want) || got.Status.Success() != (want == "converged") {
			t.Errorf("problem %d: %s", i, describeFit(got))
		}
	}
}

func TestFaultsThatConcernAllFitsAreErrors(t *testing.T) {
	for want, options := range map[string]core.Options{
		"option checkpoint does not":            {"checkpoint": "file"},
		"option ask_products does not":          {"ask_products": true},
		"option l1 does not apply to residuals": {"l1": 1},
	} {
		if _, err := many.LeastSquares(context.Background(), many.Residuals{N: n, M: m, Evaluate: evaluateFits}, starts(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if _, err := many.LeastSquares(context.Background(), many.Residuals{N: n, Evaluate: evaluateFits}, starts(), nil); err == nil {
		t.Error("no residuals were taken")
	}
}
