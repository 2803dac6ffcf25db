package verdict

import (
	"math"
	"strings"
	"testing"

	"armijo/core/internal/linesearch"
	"armijo/core/internal/status"
)

// This file is about the ends that need no termination test.

func TestATargetEndsTheRunThatReachesIt(t *testing.T) {
	for _, c := range []struct {
		f         float64
		unbounded bool
		want      status.Code
	}{{-5, false, status.TargetReached}, {-5, true, status.Unbounded}, {-3, true, status.Running}} {
		j := judgeFrom(1, Traits{})
		j.Ftarget, j.TargetUnbounded = -4, c.unbounded
		if got := j.Test(&Facts{F: c.f, GMax: 1}); codeOf(got) != c.want {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

func codeOf(decision Decision) status.Code {
	if decision.Action != Stop {
		return status.Running
	}
	return decision.Code
}

func TestAFirstGradientWhoseNormOverflowsMeetsNoGrtol(t *testing.T) {
	j := judgeFrom(1, Traits{})
	j.Grtol, j.FirstGNorm = 1e-6, math.Inf(1)
	if got := j.Test(&Facts{GMax: 1e308, GNorm: 1e308}); got.Action == Stop {
		t.Errorf("got %+v", got)
	}
}

func TestAnEndByGtolIsForeseen(t *testing.T) {
	for _, g := range []float64{1e-3, 1e-9} {
		j, at := judgeFrom(1, Traits{}), &Facts{GMax: g, GNorm: g, GInOrder: g}
		j.Gtol = 1e-6
		if foreseen, got := j.MayEnd(at), j.Test(at); foreseen != (got.Action == Stop) {
			t.Errorf("a gradient of %g: foreseen %v, got %+v", g, foreseen, got)
		}
	}
}

func TestWhatOnlyLooksUnbounded(t *testing.T) {
	plunge := Step{Decrease: 1e14, Max: 1e-15} // into the pole of a power
	for name, c := range map[string]struct {
		traits             Traits
		f, firstXMax, xMax float64
		step               Step
	}{
		"x was as large at the start":     {Traits{}, -700, 1e300, 1e300, Step{Decrease: 1, Max: 1}},
		"f has stopped falling":           {Traits{}, -1e25, 1, 1e25, Step{Max: 1}},
		"the slope has flattened":         {Traits{}, -1e15, 1, 1, Step{Decrease: 1e14, Max: 1e-15, Full: true}},
		"the last digits of a deep well":  {Traits{}, -1e15, 1, 1, Step{Decrease: 1e7, Max: 1e-15}},
		"a bound may be before the pole":  {Traits{Bounded: true}, -1e15, 1, 1, plunge},
		"the paper's method has no poles": {Traits{Published: true}, -1e15, 1, 1, plunge},
	} {
		j := judgeFrom(1, c.traits)
		j.FirstXMax, j.XMax, j.Last = c.firstXMax, c.xMax, c.step
		if got := j.Test(&Facts{F: c.f, GMax: 1}); got.Action != GoOn {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestWhatALineWithoutAStepShows(t *testing.T) {
	type evidence = linesearch.Evidence
	paper, wrongSign := Traits{Published: true}, evidence{Mismatch: true, GivenSlope: -6, MeasuredSlope: 6}
	for name, c := range map[string]struct {
		traits   Traits
		xMax     float64 // the first was 1
		evidence evidence
		code     status.Code
		says     string
	}{
		"−∞ near the start":                  {Traits{}, 1, evidence{MinusInfinity: true}, status.Unbounded, "pole"},
		"−∞ far out":                         {Traits{}, 1e3, evidence{MinusInfinity: true}, status.Unbounded, "check the sign of f"},
		"anything else is measured":          {Traits{}, 1, wrongSign, status.Running, ""},
		"but not by the paper's method":      {paper, 1, evidence{}, status.NoProgress, "paper"},
		"which names a NaN":                  {paper, 1, evidence{NonFinite: true}, status.NonFiniteTrials, "NaN"},
		"and a wrong gradient":               {paper, 1, wrongSign, status.GradientMismatch, "slope of -3, but f has a slope of 3"},
		"unless that is its own differences": {Traits{Published: true, Differenced: true}, 1, wrongSign, status.NoProgress, "paper"},
		"or the slopes do not differ":        {paper, 1, evidence{GivenSlope: -6, MeasuredSlope: -6}, status.NoProgress, "paper"},
		"or bounds bent the line uphill":     {paper, 1, evidence{Mismatch: true, GivenSlope: 6, MeasuredSlope: 6}, status.NoProgress, "paper"},
	} {
		j := judgeFrom(9, c.traits)
		j.XMax = c.xMax
		if got := j.Stuck(&Facts{F: 8, GMax: 1}, &c.evidence, 2); codeOf(got) != c.code || !strings.Contains(got.Message.String(), c.says) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestOnlyAStartWithoutAnySlopeSeemsConstant(t *testing.T) {
	for iterations, want := range map[int]bool{0: true, 3: false} {
		j := judgeFrom(9, Traits{Predicts: true})
		j.Gtol = 1e-5
		got := j.Test(&Facts{Iterations: iterations, Look: lookups{level: true}})
		if codeOf(got) != status.Converged || strings.Contains(got.Message.String(), "constant") != want {
			t.Errorf("after %d iterations: got %+v", iterations, got)
		}
	}
}
