package score

import (
	"math"
	"testing"
)

func TestCountIntervals(t *testing.T) {
	failed, off := WrongEnd{End: End{Value: math.NaN()}}, WrongEnd{End: End{Value: 1}}
	runs := []IntervalRun{{Calls: 2}, {Calls: 32, Wrong: []WrongEnd{failed, off}}, {Calls: 8, Wrong: []WrongEnd{failed}}, {Refusal: "no minimum"}}
	if got := CountIntervals(runs); got != (IntervalTally{1, 1, 2, got.Calls}) || !(math.Abs(got.Calls-8) < 1e-12) {
		t.Errorf("got %+v", got)
	}
	if got := IntervalRatio(runs, []IntervalRun{{Calls: 8}, {Calls: 1}, {Calls: 1}, {Calls: 1}}); !(math.Abs(got-0.25) < 1e-12) {
		t.Errorf("the ratio is %g, want 0.25", got)
	}
}

func TestMissingIntervalsAreNotRight(t *testing.T) {
	instances := firstVariants(t, "units")
	for _, endings := range []map[string]ending{nil, {instances[0].Name: {Calls: 7}}} {
		if _, err := (Peer{WithoutGradient: endings}).IntervalRuns(instances[:1], false); err == nil {
			t.Errorf("%v was accepted", endings)
		}
	}
}
