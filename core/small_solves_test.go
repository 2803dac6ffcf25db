package core_test

import (
	"testing"

	"armijo/core"
)

func TestAStartInPlaceIsAFreshOneWhateverRanBefore(t *testing.T) {
	const n = 4
	x0, reused := rosenbrockStart(n), core.NewSolver(n)
	all := []core.Options{
		{}, {"differences": "adaptive"}, {"lower": filled(n, -1)}, {"l1": 0.1, "covariance": true},
		{"memory": 3}, {"memory": 0}, {"metric": "full"}, {"preconditioner": filled(n, 2)}, {"pair_precision": "single"},
	}
	for _, first := range all {
		for _, second := range all {
			for _, options := range []core.Options{first, second} {
				for name := range reused.Options() {
					must(t, reused.Set(name, nil))
				}
				options = with(options, core.Options{"maxfun": 150})
				must(t, reused.SetAll(options))
				must(t, reused.StartInPlace(x0))
				wantSameRun(t, rosenbrock.finish(t, reused), rosenbrock.finish(t, start(t, x0, options)))
			}
		}
	}
}

func TestARoundToldAtOnceGivesTheSameRun(t *testing.T) {
	const n = 4
	x0, unused := rosenbrockStart(n), make([]float64, n)
	for _, options := range []core.Options{
		{}, {"differences": "central"}, {"upper": filled(n, 0.5), "covariance": true}, {"l1": 0.1}, {"maxfun": 21},
	} {
		options = with(core.Options{"differences": "adaptive"}, options)
		s := start(t, x0, options)
		s.SetTimed(false)
		timed := s.Result().SolverSeconds
		for s.Status() == core.Running {
			values := make([]float64, s.Pending())
			points := make([]float64, n*len(values))
			must(t, s.PendingPoints(points))
			for k := range values {
				values[k] = rosenbrock(unused, points[k*n:][:n])
			}
			must(t, s.TellPending(values))
		}
		wantSameRun(t, s.Result(), rosenbrock.finish(t, start(t, x0, options)))
		if s.Result().SolverSeconds != timed {
			t.Error("the run was timed")
		}
	}
}

func TestARoundOfTheWrongSizeOrKindIsRefused(t *testing.T) {
	s := start(t, rosenbrockStart(2), core.Options{"differences": "adaptive"})
	wantError(t, s.PendingPoints(make([]float64, 3)), core.BadArgument, "3 entries")
	wantError(t, s.TellPending(make([]float64, 2)), core.BadArgument, "2 values")
	wantError(t, start(t, rosenbrockStart(2), nil).TellPending([]float64{1}), core.OutOfOrder)
	wantError(t, core.NewSolver(2).TellPending(nil), core.OutOfOrder)
}

func TestAStartInPlaceFollowsOptionsThatHaveChanged(t *testing.T) {
	s := core.NewSolver(1)
	for _, lower := range []float64{2, 2, 3} {
		must(t, s.Set("lower", []float64{lower}))
		for range 2 {
			must(t, s.StartInPlace([]float64{0}))
			wantNear(t, s.Ask().X, []float64{lower}, 0)
			s.Stop()
		}
	}
}
