package core_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"armijo/core"
)

// newDataWorld has ranks that each hold all n variables, and so many of the data.
func newDataWorld(n int, shares ...int) (*world, []*rank) {
	w, ranks := newWorld(shares...)
	for _, r := range ranks {
		r.Solver = core.NewSolver(n)
		r.SetReduction(func(values []float64, maxima int) error {
			return w.reduce(r.id, collective{"the solver", values, maxima})
		})
	}
	return w, ranks
}

func (m measurements) shareOf(r *rank) measurements {
	return measurements{m.curve, m.t[r.lo:r.hi], m.y[r.lo:r.hi], m.truth}
}

// fitOnRanks demands that all end alike. change, unless nil, may alter a rank's problem and start.
func fitOnRanks(t *testing.T, data measurements, shares []int, withJacobian bool, x0 []float64, options core.Options, change func(*rank, *core.Residuals, []float64)) []outcome {
	t.Helper()
	w, ranks := newDataWorld(len(x0), shares...)
	outcomes := w.run(t, ranks, func(r *rank) (core.Result, error) {
		problem, start := data.shareOf(r).residuals(), slices.Clone(x0)
		if withJacobian {
			problem = data.shareOf(r).withJacobian()
		}
		if change != nil {
			change(r, &problem, start)
		}
		if err := r.SetAll(options); err != nil {
			return core.Result{}, err
		}
		return r.LeastSquares(context.Background(), problem, start)
	})
	for id, own := range outcomes {
		if own.Status != outcomes[0].Status || own.Status >= 0 && bitsOfFit(own.Result) != bitsOfFit(outcomes[0].Result) {
			t.Fatalf("rank %d got %s, and rank 0 %s", id, describe(own.Result), describe(outcomes[0].Result))
		}
	}
	return outcomes
}

func bitsOfFit(r core.Result) string {
	return fmt.Sprint(r.Status, r.X, r.F, r.Gradient, r.Covariance, r.Rank, r.DegreesOfFreedom, r.Iterations, r.Evaluations)
}

// polynomialCurve on times far from 0 is too ill-conditioned for the normal equations.
func polynomialCurve(t complex128, p []complex128) (sum complex128) {
	for _, coefficient := range slices.Backward(p) {
		sum = sum*t + coefficient
	}
	return sum
}

func redundantCurve(t complex128, p []complex128) complex128 { return p[0]*p[1]*cmplx.Exp(-t/2) + p[2] }

func TestResidualsSplitOverRanksGiveTheFitOfOneProcess(t *testing.T) {
	peak := peakData(1)
	for name, c := range map[string]struct {
		data    measurements
		x0      []float64
		options core.Options
	}{
		"plain":           {peak, peak.nearTruth(), nil},
		"from ones":       {measured(decayCurve, evenly(60, 0, 1000), 0.5, 2, -50, 200, 7), filled(3, 1), nil},
		"on a bound":      {peak, peak.nearTruth(), core.Options{"lower": []float64{0, 0, 0, 0.6}}},
		"robust":          {peak, peak.nearTruth(), core.Options{"loss": "soft_l1", "f_scale": 0.03}},
		"limited":         {peak, peak.nearTruth(), core.Options{"metric": "limited"}},
		"ill-conditioned": {measured(polynomialCurve, evenly(60, 5, 10), 0.01, 3, 2, -1, 3, 0.5, -0.2, 0.01), filled(6, 0.5), nil},
		"redundant":       {measured(redundantCurve, evenly(60, 0, 10), 0.05, 4, 2, 3, 1), []float64{1.5, 2, 0.5}, nil},
	} {
		for i, problem := range c.data.bothWays() {
			want := fit(t, problem, c.x0, c.options)
			for _, shares := range [][]int{{60}, {25, 35}, {0, 57, 3}} {
				t.Run(fmt.Sprint(name, i, shares), func(t *testing.T) {
					outcomes := fitOnRanks(t, c.data, shares, i == 1, c.x0, c.options, nil)
					got := outcomes[0].Result
					if wantStatus(t, got, core.Converged); got.Rank != want.Rank || got.DegreesOfFreedom != want.DegreesOfFreedom || len(got.Residuals) != shares[0] {
						t.Fatalf("got rank %d, %d degrees of freedom and %d residuals", got.Rank, got.DegreesOfFreedom, len(got.Residuals))
					}
					wantNear(t, []float64{got.F / want.F}, []float64{1}, 1e-9)
					for j, deviation := range want.StandardErrors {
						if math.IsNaN(deviation) != math.IsNaN(got.StandardErrors[j]) || math.Abs(got.StandardErrors[j]/deviation-1) > 1e-4 || math.Abs(got.X[j]-want.X[j]) > 1e-3*deviation {
							t.Fatalf("got errors %v and %s\nwant %v and %s", got.StandardErrors, describe(got), want.StandardErrors, describe(want))
						}
					}
				})
			}
		}
	}
}

func TestRanksExchangeNothingLargerThanATriangle(t *testing.T) {
	const n = 8
	data, widest := measured(polynomialCurve, evenly(500, -1, 1), 0.01, 1, filled(n, 2)...), 0
	s := core.NewSolver(n)
	s.SetReduction(func(values []float64, _ int) error { widest = max(widest, len(values)); return nil })
	result, err := s.LeastSquares(context.Background(), data.withJacobian(), filled(n, 3))
	const witness = 2
	if must(t, err); !result.Status.Success() || widest != witness+n+n*(n+1)/2 {
		t.Fatalf("a reduction had %d values, and it ended with %s", widest, describe(result))
	}
}

func TestAFaultInOneRanksDataEndsAllAndIsNamedThere(t *testing.T) {
	data := peakData(2)
	spoil := func(write *func(out, x []float64) error, change func(out []float64)) {
		inner := *write
		*write = func(out, x []float64) error { defer change(out); return inner(out, x) }
	}
	for name, c := range map[string]struct {
		change      func(*core.Residuals, []float64)
		status      core.Status
		here, there string
	}{
		"a NaN":             {func(p *core.Residuals, _ []float64) { spoil(&p.Func, func(r []float64) { r[3] = math.NaN() }) }, core.NonFiniteStart, "entry 3", "another rank"},
		"a NaN slope":       {func(p *core.Residuals, _ []float64) { spoil(&p.Jacobian, func(j []float64) { j[9] = math.NaN() }) }, core.NonFiniteStart, "row 2", "another rank"},
		"a wrong slope":     {func(p *core.Residuals, _ []float64) { spoil(&p.Jacobian, func(j []float64) { j[9] += 5 }) }, core.GradientMismatch, "row 2", "another rank"},
		"another start":     {func(_ *core.Residuals, x0 []float64) { x0[1] += 1e-9 }, core.RankFailed, "starting points", "starting points"},
		"a stop in its own": {func(p *core.Residuals, _ []float64) { p.Progress = func(core.Result) error { return core.ErrStop } }, core.Stopped, "the caller after 1 ", "another rank after 1 "},
	} {
		t.Run(name, func(t *testing.T) {
			outcomes := fitOnRanks(t, data, []int{30, 30, 0}, true, data.nearTruth(), nil, func(r *rank, problem *core.Residuals, x0 []float64) {
				if r.id == 1 {
					c.change(problem, x0)
				}
			})
			wantStatus(t, outcomes[1].Result, c.status, c.here)
			wantStatus(t, outcomes[2].Result, c.status, c.there)
		})
	}
	if empty := fitOnRanks(t, data, []int{0, 0}, true, data.nearTruth(), nil, nil)[1]; empty.Status != core.BadArgument || !strings.Contains(empty.Message, "no rank has any") {
		t.Error(describe(empty.Result))
	}
}

// One rank's function fails at each call in turn. All stop, and go on from their checkpoints as if nothing had happened.
func TestAFitOnRanksGoesOnAfterAFailureOnOne(t *testing.T) {
	data, shares, broke := decayData(3), []int{0, 15, 25}, errors.New("broke")
	for _, withJacobian := range []bool{true, false} {
		want := fitOnRanks(t, data, shares, withJacobian, data.nearTruth(), nil, nil)[0]
		for failing := range want.Evaluations {
			w, ranks := newDataWorld(3, shares...)
			outcomes := w.run(t, ranks, func(r *rank) (core.Result, error) {
				calls, share := 0, data.shareOf(r)
				fail := func(write func(out, x []float64) error) func(out, x []float64) error {
					return func(out, x []float64) error {
						if calls++; r.id == 1 && calls == failing+1 {
							return broke
						}
						return write(out, x)
					}
				}
				problem := core.Residuals{M: len(share.t), Func: fail(share.residuals().Func)}
				if withJacobian {
					problem.Jacobian = fail(share.jacobian)
				}
				stopped, err := r.LeastSquares(context.Background(), problem, data.nearTruth())
				if stopped.Status != core.Stopped || errors.Is(err, broke) != (r.id == 1) {
					return stopped, errors.Join(errors.New("it has not stopped"), err)
				}
				if r.id == 2 {
					var file bytes.Buffer
					if err := errors.Join(r.Save(&file), r.Load(bytes.NewReader(file.Bytes()))); err != nil {
						return stopped, err
					}
				}
				return r.ContinueLeastSquares(context.Background(), problem)
			})
			for _, got := range outcomes {
				if got.err != nil || bitsOfFit(got.Result) != bitsOfFit(want.Result) {
					t.Fatalf("after a failure at call %d: %v, %s", failing, got.err, describe(got.Result))
				}
			}
		}
	}
}

func TestProductsOfASparseJacobianAreSummedOverRanks(t *testing.T) {
	data := decayData(4)
	w, ranks := newDataWorld(3, 10, 0, 30)
	outcomes := w.run(t, ranks, func(r *rank) (core.Result, error) {
		share := data.shareOf(r)
		err := errors.Join(r.SetAll(core.Options{"residuals": len(share.t), "ask_products": true}), r.Start(data.nearTruth()))
		for request := r.Ask(); err == nil && request.Kind != core.Done; request = r.Ask() {
			if request.Kind == core.NeedResiduals {
				err = share.residuals().Func(request.Out, request.X)
			}
			for j := 0; request.Kind == core.NeedGradient && j < len(request.X); j++ {
				request.Out[j] = 0
				for i, slope := range r.Result().LossSlopes {
					request.Out[j] += slope * imag(share.curve.at(share.t[i], request.X, j)) * 1e100
				}
			}
			err = errors.Join(err, r.Tell(0, request.Out))
		}
		return r.Result(), err
	})
	want, _ := data.reference(t)
	must(t, outcomes[1].err)
	wantSolved(t, outcomes[1].Result, want, 1e-5)
}

func TestATallFitHasTheSameBitsOnAnyThreads(t *testing.T) {
	const m = 200_003 // enough for two threads
	for name, c := range map[string]struct {
		first   float64
		options core.Options
	}{"by the normal equations": {-1, core.Options{}}, "by reflections": {30, core.Options{}}, "robust": {30, core.Options{"loss": "huber"}}} {
		times, random, data := evenly(m, c.first, c.first+2), newRandom(1), make([]float64, m)
		for i, time := range times {
			data[i] = 1 + time*(2-3*time) + random.NormFloat64()
		}
		problem := equations(m, func(r, x []float64) {
			for i, time := range times {
				r[i] = x[0] + time*(x[1]+x[2]*time) - data[i]
			}
		})
		for range 2 {
			var first core.Result
			for _, threads := range []int{1, 3} {
				result := fit(t, problem, []float64{2, 1, -2}, with(c.options, core.Options{"threads": threads}))
				// The error of the curvature, for unit noise on an interval of length 2.
				if wantStatus(t, result, core.Converged); math.Abs(result.X[2]+3) > 4*result.StandardErrors[2] || math.Abs(result.StandardErrors[2]/math.Sqrt(11.25/m)-1) > 0.15 {
					t.Fatalf("%s: got errors %v and %s", name, result.StandardErrors, describe(result))
				}
				if threads == 1 {
					first = result
				} else if bitsOfFit(result) != bitsOfFit(first) {
					t.Fatalf("%s: got %s on threads, and %s without", name, describe(result), describe(first))
				}
			}
			problem.Jacobian = func(jacobian, _ []float64) error {
				for i, time := range times {
					jacobian[3*i], jacobian[3*i+1], jacobian[3*i+2] = 1, time, time*time
				}
				return nil
			}
		}
	}
}

func TestATallFitGoesOnFromTheMiddleOfItsDifferences(t *testing.T) {
	data := measured(polynomialCurve, evenly(40_001, -1, 1), 0.1, 1, 1, 2, 3)
	want := fit(t, data.residuals(), data.nearTruth(), nil)
	wantNear(t, want.Jacobian[len(want.Jacobian)-3:], filled(3, 1), 1e-6)
	s, file := core.NewSolver(3), new(bytes.Buffer)
	must(t, s.Set("maxfun", 3))
	_, err := s.LeastSquares(context.Background(), data.residuals(), data.nearTruth())
	must(t, errors.Join(err, s.Save(file), s.Load(bytes.NewReader(file.Bytes())), s.Set("maxfun", 1000)))
	got, err := s.ContinueLeastSquares(context.Background(), data.residuals())
	if must(t, err); bitsOfFit(got) != bitsOfFit(want) || !slices.Equal(got.Jacobian, want.Jacobian) {
		t.Fatalf("got %s, want %s", describe(got), describe(want))
	}
}
