package core_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"armijo/core"
)

// leashed runs a Solver, and fails at any evaluation that is too far from its best point.
func leashed(t *testing.T, s *core.Solver, o objective, lengths []float64) core.Result {
	t.Helper()
	for ; s.Status() == core.Running; o.answer(t, s) {
		request, best := s.Ask(), s.Result().X
		for i, x := range request.X {
			if request.Kind <= core.NeedBoth && !(math.Abs(x-best[i]) <= lengths[i]) {
				t.Fatalf("variable %d is asked for at %v, from %v", i, x, best[i])
			}
		}
	}
	return s.Result()
}

func TestNoEvaluationGoesBeyondMaxStep(t *testing.T) {
	const n = 4
	for name, options := range kindsOfRun(n) {
		for _, lengths := range [][]float64{filled(n, 0.05), {1, 0.01, math.Inf(1), 0.3}} {
			t.Run(fmt.Sprint(name, lengths), func(t *testing.T) {
				free := rosenbrock.finish(t, start(t, rosenbrockStart(n), options))
				result := leashed(t, start(t, rosenbrockStart(n), with(options, core.Options{"max_step": lengths})), rosenbrock, lengths)
				if free.Status.Success() {
					wantSolved(t, result, free.X, 1e-2)
				}
			})
		}
	}
}

func TestMaxStepHoldsTheProbesOfAFlatVariableAndEndsNoRunEarly(t *testing.T) {
	far := objective(func(g, x []float64) float64 {
		g[0], g[1], g[2] = 2e-6*(x[0]-1003), 0, -math.Exp(-x[2])
		return 5 + 1e-6*(x[0]-1003)*(x[0]-1003) + math.Exp(-x[2])
	})
	for _, differences := range []string{"off", "adaptive", "central"} {
		s := start(t, []float64{1000, 50, 12}, core.Options{"max_step": 0.1, "covariance": true, "differences": differences})
		result := leashed(t, s, far, filled(3, 0.1))
		wantStatus(t, result, core.Converged)
		wantNear(t, result.X[:1], []float64{1003}, 0.02)
		wantRelative(t, result.StandardErrors[:1], []float64{707.1}, 0.01)
	}
}

func TestMaxStepHoldsForAHessianAndACheck(t *testing.T) {
	x, lengths := []float64{300, 90001}, filled(2, 1e-3)
	s := newSolver(t, 2, core.Options{"max_step": 1e-3})
	must(t, s.StartCheck(x, 2))
	wantStatus(t, leashed(t, s, rosenbrock, lengths), core.Converged)
	must(t, s.StartHessian(x))
	wantRelative(t, leashed(t, s, rosenbrock, lengths).Hessian, []float64{71999602, -120000, -120000, 200}, 1e-4)
}

func TestMaxStepHoldsOverRanks(t *testing.T) {
	w, ranks := newWorld(2, 0, 2)
	for _, o := range w.run(t, ranks, func(r *rank) (core.Result, error) {
		if err := r.setSlices(core.Options{"max_step": []float64{1, 1, 0.01, 1}, "maxiter": 7}); err != nil {
			return core.Result{}, err
		}
		return r.Minimize(context.Background(), r.problem(rosenbrock, nil), slices.Clone(rosenbrockStart(4)[r.lo:r.hi]))
	})[2:] {
		if moved := math.Abs(o.X[0] - rosenbrockStart(4)[2]); o.err != nil || moved == 0 || moved > 0.07 {
			t.Fatalf("got %s and %v", describe(o.Result), o.err)
		}
	}
}

func TestMaxStepMustBePositive(t *testing.T) {
	for _, value := range []any{0, -1, math.NaN(), []float64{1, 0}} {
		wantError(t, core.NewSolver(2).Set("max_step", value), core.BadOption, "max_step", "positive")
	}
}
