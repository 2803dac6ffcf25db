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

const k, n = 70, 3

// decay is the fit of problem i. The seventh has no finite value, and the ninth none beyond an edge.
func decay(i int, g, x []float64) (f float64) {
	if i == 7 || i == 9 && x[1] > 0.25 {
		return math.NaN()
	}
	var sum [n]float64
	for t := range 12 {
		at, e := float64(t), math.Exp(-x[1]*float64(t))
		r := x[0]*e + x[2] - float64(2+i)*math.Exp(-at/3) - 0.1*math.Sin(at*at+float64(i))
		f, sum[0], sum[1], sum[2] = f+r*r/2, sum[0]+r*e, sum[1]-r*x[0]*at*e, sum[2]+r
	}
	copy(g, sum[:])
	return f
}

func evaluate(round many.Round) error {
	for r, i := range round.Problems {
		var g []float64
		if round.G != nil {
			g = round.G[r*n:][:n]
		}
		round.F[r] = decay(i, g, round.X[r*n:][:n])
	}
	return nil
}

func starts() []float64 {
	x0 := slices.Repeat([]float64{1, 0.2, 0}, k)
	x0[11*n] = math.NaN()
	return x0
}

func describe(r core.Result) string {
	return fmt.Sprint(r.Status, r.Message, r.X, r.F, r.Gradient, r.Evaluations, r.Iterations, r.PredictedFall, r.Covariance, r.StandardErrors)
}

func TestEachProblemGetsTheBitsThatItWouldAlone(t *testing.T) {
	own := slices.Repeat([]float64{math.Inf(-1)}, k*n)
	for i := 0; i < k; i += 2 {
		own[i*n+2] = float64(i%5-2) / 10
	}
	for _, c := range []struct {
		options core.Options
		lower   []float64
	}{
		{core.Options{}, nil},
		{core.Options{"covariance": true, "errordef": 2}, own},
		{core.Options{"l1": 0.5, "upper": []float64{40, 1, 1}}, nil},
		{core.Options{"maxfun": 30, "gtol": 1e-3}, nil},
		{core.Options{"preset": "paper", "maxiter": 20}, nil},
	} {
		for _, withGradient := range []bool{true, false} {
			alone := make([]core.Result, k)
			for i := range alone {
				problem := core.Problem{Func: func(x []float64) (float64, error) { return decay(i, nil, x), nil }}
				if withGradient {
					problem = core.Problem{FuncGrad: func(g, x []float64) (float64, error) { return decay(i, g, x), nil }}
				}
				s := core.NewSolver(n)
				if err := s.SetAll(c.options); err != nil {
					t.Fatal(err)
				}
				if c.lower != nil && i%2 == 0 {
					_ = s.Set("lower", c.lower[i*n:][:n])
				}
				alone[i], _ = s.Minimize(context.Background(), problem, starts()[i*n:][:n])
			}
			for _, shape := range [][2]int{{1, 1}, {5, 1}, {0, 4}} {
				together := run(t, c.options, c.lower, withGradient, shape[0], shape[1])
				for i, want := range alone {
					got := together.At(i)
					if i == 11 { // alone, a refused start has no x
						got, want = core.Result{Status: got.Status, Message: got.Message}, core.Result{Status: want.Status, Message: want.Message}
					}
					if describe(got) != describe(want) {
						t.Fatalf("%v, window and threads %v, problem %d:\n%s\n%s", c.options, shape, i, describe(got), describe(want))
					}
				}
			}
		}
	}
}

func run(t *testing.T, options core.Options, lower []float64, withGradient bool, window, threads int) *many.Result {
	t.Helper()
	s := core.NewSolver(n)
	err := errors.Join(s.SetAll(options), s.Set("threads", threads))
	b := many.New(s, k)
	err = errors.Join(err, b.SetBounds(lower, nil), b.SetWindow(window), b.Start(starts(), withGradient))
	for err == nil && b.Status() == core.Running {
		if alive := len(slices.Compact(slices.Clone(b.Ask().Problems))); window > 0 && alive > window {
			t.Fatalf("%d problems are alive", alive)
		}
		err = errors.Join(evaluate(b.Ask()), b.Tell())
	}
	if err != nil || b.Status() != core.NoProgress {
		t.Fatal(err, b.Message())
	}
	return b.Result()
}

func TestAllOfAProblemsDifferencesGoInOneRound(t *testing.T) {
	rounds := 0
	counted := many.Problems{N: n, Evaluate: func(round many.Round) error { rounds++; return evaluate(round) }}
	results, err := many.Minimize(context.Background(), counted, starts()[:n], nil)
	if err != nil || results.Best() != 0 || rounds > results.At(0).Evaluations*2/3 {
		t.Errorf("%d rounds for %s, %v", rounds, describe(results.At(0)), err)
	}
}

func TestARoundTooLargeToKeepGivesTheSameBits(t *testing.T) {
	const n = 70 // a gradient has 4,900 entries
	bowl := func(x []float64) (f float64) {
		for i, v := range x {
			f += float64(1+i%3) * (v - 1) * (v - 1)
		}
		return f
	}
	together, err := many.Minimize(context.Background(), many.Problems{N: n, Evaluate: func(round many.Round) error {
		for r := range round.F {
			round.F[r] = bowl(round.X[r*n:][:n])
		}
		return nil
	}}, make([]float64, 2*n), nil)
	alone, _ := core.Minimize(context.Background(), core.Problem{Func: func(x []float64) (float64, error) { return bowl(x), nil }}, make([]float64, n), nil)
	if err != nil || !alone.Status.Success() || describe(together.At(1)) != describe(alone) {
		t.Errorf("%v\n%s\n%s", err, describe(together.At(1)), describe(alone))
	}
}

func TestAStopReachesAProblemThatWaitsInItsSlot(t *testing.T) {
	b := many.New(core.NewSolver(n), k)
	err := errors.Join(b.SetWindow(8), b.Start(starts(), true), evaluate(b.Ask()), b.Tell()) // the seventh ends, and leaves its slot to the next
	b.Stop()
	if got := b.Result().At(8); err != nil || got.Status != core.Stopped || !strings.Contains(got.Message, "before this problem began") {
		t.Error(err, describe(got))
	}
}

func TestAnErrorKeepsTheFinishedRows(t *testing.T) {
	whole, _ := many.Minimize(context.Background(), many.Problems{N: n, Evaluate: evaluate, WithGradient: true}, starts(), nil)
	broke, printed := errors.New("broke"), new(strings.Builder)
	failing := many.Problems{N: n, WithGradient: true, Output: printed, Evaluate: func(round many.Round) error {
		if len(slices.Compact(slices.Clone(round.Problems))) < k/2 {
			return broke
		}
		return evaluate(round)
	}}
	results, err := many.Minimize(context.Background(), failing, starts(), core.Options{"disp": 1})
	stopped := 0
	for i := range results.Len() {
		if got := results.At(i); got.Status == core.Stopped && got.F == decay(i, nil, got.X) {
			stopped++
		} else if describe(got) != describe(whole.At(i)) {
			t.Errorf("problem %d: %s", i, describe(got))
		}
	}
	if !errors.Is(err, broke) || stopped == 0 || stopped >= k/2 || !strings.Contains(printed.String(), "of 70 problems succeeded") {
		t.Errorf("%d were stopped; %v; %q", stopped, err, printed)
	}
}

func TestMaxtimeLimitsTheWhole(t *testing.T) {
	results, err := many.Minimize(context.Background(), many.Problems{N: n, Evaluate: evaluate}, starts(), core.Options{"maxtime": 0})
	if err != nil || results.At(k-1).Status != core.TimeLimit || results.Best() != -1 {
		t.Error(err, describe(results.At(k-1)))
	}
}

func TestFaultsThatConcernAllAreErrors(t *testing.T) {
	for want, options := range map[string]core.Options{
		"option checkpoint does not": {"checkpoint": "file"},
		"option ask_iterations does": {"ask_iterations": true},
		"metric full":                {"metric": "full", "method": "fr"},
		"unknown option":             {"gtoll": 1},
	} {
		if _, err := many.Minimize(context.Background(), many.Problems{N: n, Evaluate: evaluate}, starts(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	for _, problems := range []many.Problems{{N: 4, Evaluate: evaluate}, {N: n}, {N: n, Evaluate: evaluate, Lower: make([]float64, n)}} {
		if results, err := many.Minimize(context.Background(), problems, starts(), nil); err == nil || results != nil {
			t.Errorf("%+v was taken", problems)
		}
	}
}

func TestARoundHasASizeLimitThatChangesNoBit(t *testing.T) {
	const size, mostEntries = 170, 1 << 21 // the points of one Hessian have more
	f := func(x []float64) (sum float64) {
		for i, v := range x {
			sum += (v-1)*(v-1) + 0.1*v*x[(i+1)%size]
		}
		return sum
	}
	largest, options := 0, core.Options{"covariance": true}
	results, err := many.Minimize(context.Background(), many.Problems{N: size, Evaluate: func(round many.Round) error {
		largest = max(largest, len(round.X))
		for r := range round.Problems {
			round.F[r] = f(round.X[r*size:][:size])
		}
		return nil
	}}, make([]float64, 2*size), options)
	if err != nil || largest > mostEntries || largest < mostEntries/2 {
		t.Fatalf("got %v, and a round of %d entries", err, largest)
	}
	alone, err := core.Minimize(context.Background(), core.Problem{Func: func(x []float64) (float64, error) { return f(x), nil }}, make([]float64, size), options)
	if second := results.At(1); err != nil || !slices.Equal(second.Covariance, alone.Covariance) || second.Evaluations != alone.Evaluations {
		t.Fatalf("alone it ends with %v, %q, and among others with %q", err, alone.Message, second.Message)
	}
}
