package core_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"testing"

	"armijo/core"
)

func save(t reporter, s *core.Solver) []byte {
	t.Helper()
	var buffer bytes.Buffer
	must(t, s.Save(&buffer))
	return buffer.Bytes()
}

// load opens a checkpoint in a Solver that knows nothing of it.
func load(t reporter, checkpoint []byte) *core.Solver {
	t.Helper()
	s := core.NewSolver(0)
	must(t, s.Load(bytes.NewReader(checkpoint)))
	return s
}

// troubles lead a run through restarts, stalls, failed searches and the edge of a domain.
var troubles = map[string]objective{
	"smooth": rosenbrock,
	"flat":   rosenbrock.times(1, 1e15),
	"faulty": func(g, x []float64) float64 {
		if f := rosenbrock(g, x); f > 12 { // as it is at the start
			return f
		}
		return faults{BadValue: 0.1, BadGradient: 0.1, Bad: math.NaN(), ValueNoise: 0.01}.spoil(rosenbrock)(g, x)
	},
}

// One run is never saved. The other lives only in checkpoints between its requests.
func TestCheckpointAtEveryRequestGivesTheSameBits(t *testing.T) {
	for name, options := range kindsOfRun(4) {
		for trouble, o := range troubles {
			t.Run(name+" "+trouble, func(t *testing.T) {
				options := with(options, core.Options{"maxiter": 60, "maxfun": 250})
				plain, saved := start(t, rosenbrockStart(4), options), start(t, rosenbrockStart(4), options)
				for requests := 0; plain.Status() == core.Running; requests++ {
					if requests%2 == 0 {
						saved.Ask()
					}
					if requests%stride() == 0 {
						saved = load(t, save(t, saved))
					}
					if got, want := saved.Ask(), plain.Ask(); got.Kind != want.Kind || !sameBits(got.X, want.X) {
						t.Fatalf("request %d is %v, want %v", requests, got, want)
					}
					wantSameRun(t, saved.Result(), plain.Result())
					o.answer(t, plain)
					o.answer(t, saved)
				}
				saved = load(t, save(t, saved))
				wantSameRun(t, saved.Result(), plain.Result())
				if plain.Result().Evaluations < 5 {
					t.Fatalf("the run is too short to show anything: %s", describe(plain.Result()))
				}
			})
		}
	}
}

func TestAnswerCanBeToldToALoadedRun(t *testing.T) {
	s := start(t, rosenbrockStart(2), nil)
	f, g := rosenbrock.at(s.Ask().X)
	loaded := load(t, save(t, s))
	must(t, loaded.Tell(f, g))
	wantSameRun(t, rosenbrock.finish(t, loaded), rosenbrock.finish(t, s))
}

func TestLargeCheckpointGivesTheSameBits(t *testing.T) {
	const n = 20_002 // a vector spans several blocks and buffers
	s := start(t, rosenbrockStart(n), with(kindsOfRun(n)["bounds"], core.Options{"maxiter": 10}))
	for range 6 {
		rosenbrock.answer(t, s)
	}
	wantSameRun(t, rosenbrock.finish(t, load(t, save(t, s))), rosenbrock.finish(t, s))
}

func TestResumeAfterEachLimitTakesTheSamePath(t *testing.T) {
	// Each of these ends the run early, and is then lifted.
	interruptions := []core.Options{{"maxtime": 0}, {"ftarget": 20}, {"gtol": 30}}
	for limit := range 9 {
		interruptions = append(interruptions, core.Options{"maxiter": limit}, core.Options{"maxfun": limit + 1})
	}
	for name, options := range kindsOfRun(4) {
		t.Run(name, func(t *testing.T) {
			goal := core.Options{"maxiter": 12}
			want := rosenbrock.finish(t, start(t, rosenbrockStart(4), with(options, goal)))
			for _, limit := range interruptions {
				if limit["gtol"] != nil && (options["differences"] != nil || options["covariance"] != nil) {
					continue // these measure f at a point that meets a tolerance
				}
				s := start(t, rosenbrockStart(4), with(options, goal, limit))
				if early := rosenbrock.finish(t, s); early.Evaluations >= want.Evaluations {
					t.Fatalf("%v did not end the run early: %s", limit, describe(early))
				}
				for _, s := range []*core.Solver{load(t, save(t, s)), s} {
					for name := range limit {
						must(t, s.Set(name, goal[name]))
					}
					must(t, s.Resume())
					wantSameRun(t, rosenbrock.finish(t, s), want)
				}
			}
		})
	}
}

// These are judged by a measurement, which the run would not have made without them.
func TestResumeAfterAStepToleranceGoesOnToTheSolution(t *testing.T) {
	for name, options := range kindsOfRun(4) {
		want := rosenbrock.finish(t, start(t, rosenbrockStart(4), options))
		for tolerance, status := range map[string]core.Status{"ftol": core.SmallChange, "xtol": core.SmallStep} {
			t.Run(name+" "+tolerance, func(t *testing.T) {
				s := start(t, rosenbrockStart(4), with(options, core.Options{tolerance: 0.5}))
				if early := rosenbrock.finish(t, s); math.Abs(early.F-want.F) > 1e-12 { // or else its first measurement came at the solution
					wantStatus(t, early, status)
				}
				s = load(t, save(t, s))
				must(t, s.Set(tolerance, nil))
				must(t, s.Resume())
				wantSolved(t, rosenbrock.finish(t, s), want.X, 1e-3)
			})
		}
	}
}

func TestStopAtEveryRequestLeavesThePathAsItIs(t *testing.T) {
	for name, options := range kindsOfRun(4) {
		t.Run(name, func(t *testing.T) {
			options := with(options, core.Options{"maxiter": 15})
			s := start(t, rosenbrockStart(4), options)
			for s.Status() == core.Running {
				s.Stop()
				wantStatus(t, s.Result(), core.Stopped)
				s = load(t, save(t, s))
				if must(t, s.Resume()); s.Status() == core.Running {
					rosenbrock.answer(t, s)
				}
			}
			wantSameRun(t, s.Result(), rosenbrock.finish(t, start(t, rosenbrockStart(4), options)))
		})
	}
}

func TestLoadKeepsLiveOptionsAndDemandsTheOthers(t *testing.T) {
	saved := core.Options{"tau": 0.01, "lower": filled(2, -5), "maxiter": 3, "maxfun": 500}
	checkpoint := save(t, start(t, rosenbrockStart(2), saved))

	s := newSolver(t, 2, core.Options{"maxiter": 9, "method": "cglike", "lower": filled(2, -5)})
	must(t, s.Load(bytes.NewReader(checkpoint)))
	wantInForce(t, s, core.Options{"maxiter": 9.0, "maxfun": 500.0, "tau": 0.01})

	for name, value := range (core.Options{"tau": 0.02, "lower": filled(2, -4), "upper": filled(2, 4), "method": "sd", "preset": "paper"}) {
		s := start(t, rosenbrockStart(2), core.Options{name: value, "maxiter": 5})
		wantError(t, s.Load(bytes.NewReader(checkpoint)), core.BadCheckpoint, fmt.Sprintf("option %s differs", name))
		wantSameRun(t, rosenbrock.finish(t, s), minimize(t, rosenbrock.separate(), rosenbrockStart(2), core.Options{name: value, "maxiter": 5}))
	}
}

func TestBoundsThatAreGivenMustMatchOnBothSides(t *testing.T) {
	low, high, none := filled(2, -4), filled(2, 4), filled(2, math.Inf(1))
	load := func(savedUpper, lower, upper []float64) error {
		var checkpoint bytes.Buffer
		s := core.NewSolver(2)
		if err := errors.Join(start(t, rosenbrockStart(2), core.Options{"lower": low, "upper": savedUpper}).Save(&checkpoint), s.SetBounds(lower, upper)); err != nil {
			t.Fatal(err)
		}
		return s.Load(bytes.NewReader(checkpoint.Bytes()))
	}
	wantError(t, load(high, low, nil), core.BadCheckpoint, "option upper differs")
	wantError(t, load(high, nil, high), core.BadCheckpoint, "option lower differs")
	if err := errors.Join(load(high, nil, nil), load(nil, low, none), load(none, low, nil)); err != nil {
		t.Fatal(err)
	}
}
