package verdict

import (
	"slices"
	"strings"
	"testing"

	"armijo/core/internal/probe"
	"armijo/core/internal/status"
)

// tinyFit is what a test finds in a fit of tiny values, whose f has fallen from 1 to tinyF: half of that is still to gain.
var tinyFit = found{Decrease: tinyF / 2, Complete: true, Sizable: true}

const tinyF = 1e-17

func beneathTheFloor(t *testing.T) *Judge {
	t.Helper()
	j := judgeFrom(1, Traits{})
	if got := j.Weigh(&Facts{F: tinyF}, tinyFit); got.Action != Descend {
		t.Fatalf("got %+v", got)
	}
	return j
}

func TestWhichRunsGoBeneathTheFloor(t *testing.T) {
	flat, noisy, diagonal := tinyFit, tinyFit, tinyFit
	flat.Flat, noisy.Noise, diagonal.Complete = 1, tinyFit.Decrease, false
	checkVerdicts(t, Traits{}, map[string]verdictCase{
		"a tiny fit, until f no longer falls":        {firstF: 1, f: tinyF, found: tinyFit, actions: []Action{Descend, Descend, Stop}, says: "counts as 0"},
		"not without the Hessian":                    {firstF: 1, f: tinyF, found: diagonal, actions: stops, says: "counts as 0"},
		"nor along a flat direction":                 {firstF: 1, f: tinyF, found: flat, actions: stops},
		"nor for a gain within the noise":            {firstF: 1, f: tinyF, found: noisy, actions: stops},
		"nor where f is well clear of the floor":     {firstF: 1, f: 1e-13, found: found{Decrease: 2e-17, Complete: true, Sizable: true}, actions: stops, says: "counts as 0"},
		"but for the last digits of a minimum there": {firstF: 1, f: 1e-13, found: tinyFit, actions: descends},
	})
	checkVerdicts(t, Traits{Differenced: true}, map[string]verdictCase{
		"what looks flat to values may be faint": {firstF: 1, f: tinyF, found: flat, actions: descends},
	})
}

func TestWhatARunBeneathTheFloorMakesOfItsNextTest(t *testing.T) {
	for name, c := range map[string]struct {
		f     float64
		found found
		want  Action
	}{
		"a flat direction no longer stops it":      {1e-20, found{Decrease: 5e-21, Complete: true, Sizable: true, Flat: 1}, Descend},
		"f falls through 0, so that was no floor":  {-1, found{Decrease: 1, Complete: true, Sizable: true}, Descend},
		"an obstacle cannot take its success away": {-1e-15, found{Decrease: 1e-15, Shape: probe.Kink, Stuck: true, Diagnosed: true}, Stop},
	} {
		if got := beneathTheFloor(t).Weigh(&Facts{F: c.f}, c.found); got.Action != c.want || got.Code != status.Converged && got.Action == Stop {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestFutileTestsAboveTheFloorDoNotCountBeneathIt(t *testing.T) {
	j, at := judgeFrom(1, Traits{}), &Facts{F: tinyF}
	var actions []Action
	for _, estimate := range []found{{Decrease: 1}, {Decrease: 1}, tinyFit} {
		actions = append(actions, j.Weigh(at, estimate).Action)
	}
	if !slices.Equal(actions, []Action{Descend, Descend, Descend}) {
		t.Errorf("got %v", actions)
	}
}

// At a singular minimum f falls by the same share for hundreds of steps.
func TestTheWayBeneathTheFloorIsShort(t *testing.T) {
	j, at := beneathTheFloor(t), &Facts{F: tinyF, Hessian: true}
	for !nears(j, at, at.F/1000, 0) && at.Iterations < 1000 {
		at.Iterations, at.F = at.Iterations+1, 0.9*at.F
		j.Last = Step{Decrease: at.F / 9, Max: 1, Full: true}
		j.Note(at)
	}
	got := j.Weigh(at, found{Decrease: at.F / 2, Complete: true, Sizable: true})
	if at.Iterations < 5 || at.Iterations > 60 || got.Action != Stop || got.Code != status.Converged {
		t.Errorf("got %+v after %d iterations", got, at.Iterations)
	}
}

func TestOnlyASuccessByTheFloorSaysThatFCountsAsZero(t *testing.T) {
	for name, c := range map[string]struct {
		f, ftol float64
		found   found
	}{
		"an everyday minimum":   {0.5, off, found{Decrease: 1e-10, Complete: true, Sizable: true, Stuck: true}},
		"one within the noise":  {tinyF, off, found{Decrease: tinyF, Noise: tinyF, Sizable: true}},
		"the ftol that was set": {1e-13, 1e-6, found{Decrease: 5e-14, Complete: true, Sizable: true}},
	} {
		j := judgeFrom(1, Traits{})
		j.Ftol = c.ftol
		if got := j.Weigh(&Facts{F: c.f}, c.found); got.Action != Stop || strings.Contains(got.Message.String(), "counts as 0") {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
