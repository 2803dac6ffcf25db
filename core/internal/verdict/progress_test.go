package verdict

import (
	"testing"

	"armijo/core/internal/probe"
	"armijo/core/internal/status"
)

// iterate repeats a step, with f falling by its decrease, until the judge wants something else.
func iterate(j *Judge, at *Facts, step Step, most int) Decision {
	for at.Iterations < most {
		at.Iterations, at.F = at.Iterations+1, at.F-step.Decrease
		j.Last = step
		j.Note(at)
		if got := j.Test(at); got.Action != GoOn {
			return got
		}
	}
	return Decision{}
}

func TestWhatInterruptsTheIterations(t *testing.T) {
	gaining := Step{Decrease: 0.01, Predicted: 0.01, Max: 1, Full: true}
	for name, c := range map[string]struct {
		traits   Traits
		step     Step
		factored bool
		want     Action
		by       int // iterations
	}{
		"steady gains":                     {Traits{}, gaining, false, GoOn, 1000},
		"no gain":                          {Traits{}, Step{Max: 1}, false, Measure, 10},
		"which the paper's method ignores": {Traits{Published: true}, Step{Max: 1}, false, GoOn, 1000},
		"creeping":                         {Traits{}, Step{Decrease: 1e-6, Predicted: 1, Max: 1}, false, Measure, 10},
		"a landing":                        {Traits{}, Step{Decrease: 1, Max: 1, Landed: true}, false, Measure, 1},
		"a first step that only reached 0": {Traits{}, Step{Decrease: 401, Max: 1e-9}, false, StartAfresh, 1},
		"a gradient that never settles":    {Traits{HasMemory: true}, gaining, false, StartAfresh, 260},
		"the same with a full metric":      {Traits{HasMemory: true}, gaining, true, Measure, 260},
	} {
		at := &Facts{F: 400, GMax: 1, GNorm: 1, Informed: true, Factored: c.factored}
		if got := iterate(judgeFrom(400, c.traits), at, c.step, 1000); got.Action != c.want || at.Iterations > c.by {
			t.Errorf("%s: got %+v after %d iterations", name, got, at.Iterations)
		}
	}
}

func TestWhatCountsAsUnbounded(t *testing.T) {
	for name, c := range map[string]struct {
		f, xMax   float64
		step      Step
		unbounded bool
	}{
		"far out and far down":      {-1e25, 1e25, Step{Decrease: 1, Max: 1}, true},
		"far out in other units":    {-1, 1e25, Step{Decrease: 1, Max: 1}, false},
		"far down in other units":   {-1e25, 1, Step{Decrease: 1, Max: 1}, false},
		"f about to overflow":       {-1e200, 1, Step{Decrease: 1, Max: 1}, true},
		"x about to overflow":       {-700, 1e300, Step{Decrease: 1, Max: 1}, true},
		"the pole of a power":       {-1e15, 1, Step{Decrease: 1e14, Max: 1e-15}, true},
		"that of a logarithm":       {-150, 1, Step{Decrease: 2, Max: 1e-65}, true},
		"or a very small minimizer": {-50, 1, Step{Decrease: 2, Max: 1e-25}, false},
	} {
		j := judgeFrom(1, Traits{})
		j.XMax, j.Last = c.xMax, c.step
		if got := j.Test(&Facts{F: c.f, GMax: 1}); (got.Code == status.Unbounded) != c.unbounded {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestWhenAStepIsWorthATestFirst(t *testing.T) {
	for name, c := range map[string]struct {
		traits           Traits
		at               Facts
		predicted, share float64
		want             bool
	}{
		"much to gain":                    {Traits{}, Facts{Hessian: true}, 1e-3, 0, false},
		"near enough for Newton's steps":  {Traits{}, Facts{Hessian: true}, 1e-6, 0, true},
		"but not for two gradients":       {Traits{}, Facts{}, 1e-6, 0, false},
		"nothing to gain":                 {Traits{}, Facts{}, 1e-12, 0, true},
		"with a term that is not settled": {Traits{}, Facts{GMax: 1e-3}, 1e-12, 0, false},
		"near the noise of differences":   {Traits{Differenced: true}, Facts{Noise: 1e-6}, 1e-5, 0, true},
		"a long step that gains little":   {Traits{}, Facts{Hessian: true, Iterations: 9}, 1e-3, 0.5, true},
		"the paper's method":              {Traits{Published: true}, Facts{}, 0, 0, false},
	} {
		j := judgeFrom(400, c.traits)
		if c.at.F, j.Last.Decrease = 300, 1; nears(j, &c.at, c.predicted, c.share) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestASlowDescentPutsOffTheTest(t *testing.T) {
	for decrease, want := range map[float64]bool{0: true, 1e-6: false} {
		j, at := judgeFrom(400, Traits{Published: true}), &Facts{F: 300}
		iterate(j, at, Step{Decrease: decrease, Max: 1}, 300)
		if j.Published = false; nears(j, at, 0, 0) != want {
			t.Errorf("with f falling by %g: want %v", decrease, want)
		}
	}
}

func TestNearALimitAtInfinityOrAKinkOnlyMeasuredStepsAreTaken(t *testing.T) {
	for estimate, want := range map[found]Action{{Decrease: 1e-4}: GoOn, {Decrease: 1e-4, Far: true}: Measure, {Decrease: 1, Shape: probe.Kink}: Measure} {
		j, at := judgeFrom(400, Traits{}), &Facts{F: 300, GMax: 1}
		j.Weigh(at, estimate)
		if got := j.Test(at); got.Action != want {
			t.Errorf("%+v: got %+v", estimate, got)
		}
	}
}

func nears(j *Judge, at *Facts, decrease, share float64) bool {
	return j.Ahead(at, Plan{Decrease: decrease, Share: share}).Action == Measure
}
