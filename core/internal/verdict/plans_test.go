package verdict

import (
	"math"
	"testing"
)

func TestWhichIdleStepsAreMeasuredFirst(t *testing.T) {
	idle, guess := Plan{Decrease: 1e-3, Share: 1}, Plan{Decrease: math.Inf(1), Share: 0.01}
	for name, c := range map[string]struct {
		at   Facts
		plan Plan
		want Action
	}{
		"a long one":                     {Facts{Iterations: 5, Hessian: true}, idle, Measure},
		"not without the Hessian":        {Facts{Iterations: 5}, idle, GoOn},
		"nor a short one":                {Facts{Iterations: 5, Hessian: true}, guess, GoOn},
		"nor the first, with far to go":  {Facts{Hessian: true}, idle, GoOn},
		"unless f is noisy there":        {Facts{Hessian: true, Noisy: true}, idle, Measure},
		"a first one that promises much": {Facts{Hessian: true, Noisy: true}, Plan{Decrease: 10, Share: 1}, GoOn},
	} {
		c.at.F = 300
		if got := judgeFrom(400, Traits{}).Ahead(&c.at, c.plan); got.Action != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestAPredictedEndIsMeasuredIfLeavingABoundWouldGain(t *testing.T) {
	for boxed, want := range map[float64]Action{1e-9: Stop, 1: Measure} {
		j := judgeFrom(400, Traits{Predicts: true, Bounded: true})
		j.Gtol, j.Ftol, j.Last = 1e-5, 1e-9, Step{Decrease: 1e-9, Full: true}
		if got := j.Ahead(&Facts{F: 300, Look: lookups{boxed: boxed}}, Plan{1e-9, 1, 1}); got.Action != want {
			t.Errorf("with %g to gain: got %+v", boxed, got)
		}
	}
}
