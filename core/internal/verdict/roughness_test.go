package verdict

import (
	"strings"
	"testing"

	"armijo/core/internal/probe"
	"armijo/core/internal/status"
)

// This file is about what a verdict makes of an f that is rough, one-sided or coarse.

func saysRough(d Decision) bool { return strings.Contains(d.Message.String(), "f is rough") }

func TestASuccessWarnsOnlyOfCoarseJumps(t *testing.T) {
	for name, c := range map[string]struct {
		found found
		want  bool
	}{
		"coarse jumps":          {found{Jumps: true, Noise: 0.1}, true},
		"those of a float32":    {found{Jumps: true, Noise: 1e-5}, false},
		"noise of another kind": {found{Noise: 0.1}, false},
	} {
		if got := (&weighing{judgeFrom(400, Traits{}), &Facts{F: 300}, &c.found}).success(status.Converged); saysRough(got) != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestAFailureBlamesJumpsWhereTheyExplainIt(t *testing.T) {
	const noise = "noise has stopped"
	for name, c := range map[string]struct {
		found found
		step  float64 // the jump that one has shown
		says  string
		rough bool
	}{
		"they look like a pole":        {found{Jumps: true, Shape: probe.Pole}, 0, noise, true},
		"like a kink":                  {found{Jumps: true, Shape: probe.Kink}, 0, noise, true},
		"like a wall":                  {found{Jumps: true, Shape: probe.Wall}, 0, noise, true},
		"but never like NaN":           {found{Jumps: true, Shape: probe.Edge}, 0, "NaN", true},
		"a step has met one":           {found{}, 1, noise, true},
		"on the way into a valley":     {found{Shape: probe.Valley}, 1, "narrow valley", true},
		"that one was a wall":          {found{Shape: probe.Wall}, 1, "wall of a penalty", false},
		"it was too small for mention": {found{}, 1e-6, noise, false},
	} {
		j, at := judgeFrom(400, Traits{}), &Facts{F: 300}
		j.Last = Step{Jump: c.step}
		j.Note(at)
		if got := (&weighing{j, at, &c.found}).failure(); saysRough(got) != c.rough || !strings.Contains(got.Message.String(), c.says) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestTheLargestJumpIsKeptUnlessItIsACliff(t *testing.T) {
	j := judgeFrom(400, Traits{})
	for _, jump := range []float64{0.1, 2, 1e4, 0.5, 0} {
		j.Last = Step{Jump: jump}
		j.Note(&Facts{F: 300})
	}
	if j.Jump() != 2 {
		t.Errorf("got %g", j.Jump())
	}
}

func TestAOneSidedMinimumExplainsItsResidueOnceNothingElseHelps(t *testing.T) {
	checkVerdicts(t, Traits{Differenced: true}, map[string]verdictCase{
		"stuck after a diagnosis": {firstF: 400, f: 300, found: found{Decrease: 1e-3, Blur: 2e-3, Stuck: true, Diagnosed: true}, actions: stops},
		"before the diagnosis":    {firstF: 400, f: 300, found: found{Decrease: 1e-3, Blur: 2e-3, Stuck: true}, actions: []Action{Diagnose}},
		"while steps still gain":  {firstF: 400, f: 300, found: found{Decrease: 1e-3, Blur: 2e-3, Diagnosed: true}, actions: descends},
	})
}

func TestAFlatVariableIsDoubtedOnlyWhereAConstantDrownsF(t *testing.T) {
	flat := found{Flat: 1, Complete: true}
	checkVerdicts(t, Traits{Differenced: true}, map[string]verdictCase{
		"a gain of a hundred coarse roundings": {firstF: 1e15 + 24, f: 1e15, found: flat, actions: descends},
		"of a million":                         {firstF: 1e15 + 2e5, f: 1e15, found: flat, actions: stops},
		"of a hundred fine ones":               {firstF: 1 + 2e-14, f: 1, found: flat, actions: stops},
	})
}

func TestFCountsAsZeroOnlyWhereThatCouldLeaveXOff(t *testing.T) {
	for name, c := range map[string]struct {
		f             float64
		sizable, want bool
	}{
		"near the floor":              {1e-11, true, true},
		"with a step in later digits": {1e-11, false, false},
		"far above the floor":         {1e-6, true, false},
	} {
		got := judgeFrom(400, Traits{}).Weigh(&Facts{F: c.f}, found{Decrease: 5e-17, Sizable: c.sizable})
		if got.Action != Stop || strings.Contains(got.Message.String(), "counts as 0") != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
