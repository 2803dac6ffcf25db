package verdict

import (
	"testing"

	"armijo/core/internal/status"
)

// This file is about the limits of the trust that termination = predicted has in the iterations.

func TestWhenAPredictionIsMeasuredAfterAll(t *testing.T) {
	for name, c := range map[string]struct {
		differenced                 bool
		ftol, fall, noise, leverage float64
		want                        Action
	}{
		"ftol is met":                        {ftol: 1e-9, fall: 1e-8, want: Stop},
		"but f is steep in some variable":    {ftol: 1e-9, fall: 1e-8, leverage: 300, want: Measure},
		"noise steers the differences":       {differenced: true, ftol: 1e-9, fall: 1e-4, noise: 1e-4, want: Measure},
		"but not a gradient":                 {ftol: 1e-9, fall: 1e-4, noise: 1e-4, want: GoOn},
		"and ftol is met all the same":       {differenced: true, ftol: 1e-9, fall: 1e-8, noise: 1e-4, want: Stop},
		"an ftol of 0 is not met by a stall": {differenced: true, want: Measure},
	} {
		j := judgeFrom(400, Traits{Predicts: true, Differenced: c.differenced})
		j.Gtol, j.Ftol, j.Last = 1e-5, c.ftol, Step{Decrease: c.fall, Full: true}
		if got := j.Ahead(&Facts{F: 300, Noise: c.noise, Look: lookups{leverage: c.leverage}}, Plan{c.fall, 1, 1}); got.Action != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestASolutionEndsATrustingRunOnlyByAnFtolThatNeedNotWait(t *testing.T) {
	ftol := func(value float64) func(*Goals) { return func(g *Goals) { g.Gtol, g.Ftol = 1e-9, value } }
	checkVerdicts(t, Traits{Predicts: true}, map[string]verdictCase{
		"a coarse one": {firstF: 9, f: 8, goal: ftol(1e-9), actions: stops, code: status.SmallChange},
		"a fine one":   {firstF: 9, f: 8, goal: ftol(1e-13), actions: descends},
		"none":         {firstF: 9, f: 8, goal: ftol(off), actions: descends},
	})
}

// noiseLookups counts the passes over the variables, each of which is also a reduction over ranks.
type noiseLookups struct {
	lookups
	passes int
}

func (l *noiseLookups) GradientNoise() float64 {
	l.passes++
	return 0
}

func TestAnIterationFarFromGtolTakesNoPassForTheNoise(t *testing.T) {
	j, look := judgeFrom(400, Traits{Predicts: true, Differenced: true}), &noiseLookups{}
	j.Gtol = 1e-5
	if got := j.Test(&Facts{Iterations: 3, F: 300, GMax: 1, GNorm: 1, GInOrder: 1, Look: look}); got.Action != GoOn || look.passes > 0 {
		t.Errorf("got %+v after %d passes", got, look.passes)
	}
}
