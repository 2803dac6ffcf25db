package profile

import (
	"math"
	"strings"
	"testing"

	"armijo/core"
)

// atCentre stops in the run there, and returns what that would end with.
func atCentre(t *testing.T, f likelihood, x []float64) (rig, core.Result) {
	t.Helper()
	ended := atFirstEnd(t, f, x, nil).base.Result()
	r := newRig(t, f, x, nil)
	r.tell(ended.F)
	return r, ended
}

func TestCentreMustBeAMinimumThatStandsClearOfNoise(t *testing.T) {
	for name, c := range map[string]struct {
		status               core.Status
		left, noise, scatter float64
		want                 core.Status
		text                 string
	}{
		"converged":                     {core.Converged, 0, 1e-3, 1e-3, core.Running, ""},
		"an error":                      {core.OutOfMemory, 0, 0, 0, core.OutOfMemory, ""},
		"a wrong gradient":              {core.GradientMismatch, 1, 0, 0, core.BadArgument, "could not be confirmed"},
		"that, by a rounding":           {core.GradientMismatch, 1, 0, 0, core.Running, ""},
		"that, with little left":        {core.GradientMismatch, 1e-6, 0, 0, core.Running, ""},
		"a failure that has not gained": {core.NoProgress, 1, 0, 0, core.Running, ""},
		"noise like the rise":           {core.Converged, 0, 0.5, 0.5, core.NoProgress, "noise"},
		"that, where nothing shows it":  {core.Converged, 0, 0.5, 0, core.Running, ""},
	} {
		r, run := atCentre(t, round, filled(2, 1))
		run.Status, run.PredictedFall, run.NoiseLevel, run.Gradient = c.status, c.left, c.noise, filled(2, 1)
		if strings.Contains(name, "rounding") {
			run.Gradient = filled(2, 1e-16)
		}
		r.end(run)
		if r.tellProbes(run.F, c.scatter); r.Status() != c.want || !strings.Contains(r.result.Message, c.text) {
			t.Errorf("%s: got %v: %s", name, r.Status(), r.result.Message)
		}
	}
}

func TestCentreIsFencedWhereAVariableStraysForNothingButNoise(t *testing.T) {
	for name, c := range map[string]struct {
		status core.Status
		height float64
		fenced bool
	}{
		"f is clean there":         {core.Converged, 0, false},
		"f scatters":               {core.Converged, 2e-3, true},
		"too faintly to matter":    {core.Converged, 1e-4, false},
		"the run ends in an error": {core.OutOfMemory, 0.01, false},
	} {
		r, run := atCentre(t, toothed(1e-9, c.height), []float64{1, 10})
		run.Status, run.X = c.status, []float64{1, 29.3}
		run.F = r.f(filled(2, 0), run.X)
		r.end(run)
		if r.answerWhile(func() bool { return r.own.take != nil }); (r.fences.upper[1] < 20) != c.fenced {
			t.Errorf("%s: the fences are %v", name, r.fences)
		}
	}
}

func TestCentreThatTheFitLeftInNoiseRetreats(t *testing.T) {
	r, run := atCentre(t, toothed(1e-9, 0), []float64{1, 22})
	r.f, run.NoiseLevel = toothed(1e-9, 0.1), 0.03
	r.end(run)
	if r.answerAll(); !(r.result.X[1] < 20) || !(math.Abs(r.result.Intervals[0].Upper.Value-2.96) < 0.005) {
		t.Errorf("got %v at %v: %s", r.result.Intervals[0], r.result.X, r.result.Message)
	}
}

func TestCentreAtASaddleIsNotRefused(t *testing.T) {
	saddle := func(g, x []float64) float64 {
		g[1] = 4 * x[1] * (x[1]*x[1] - 1)
		return round(g[:1], x[:1]) + (x[1]*x[1]-1)*(x[1]*x[1]-1)
	}
	if r := intervalsOf(t, saddle, []float64{1, 0}, nil, nil); !r.FoundLowerMinimum || r.Status != core.NoProgress || math.Abs(r.F-5) > 1e-6 {
		t.Errorf("got %v: %s", r.Status, r.Message)
	}
}

func TestCentreInABentValleyIsNoSaddle(t *testing.T) {
	valley := likelihood(func(g, x []float64) float64 {
		off := x[1] - x[0]*x[0]
		g[0], g[1] = x[0]-1-200*x[0]*off, 100*off
		return 50*off*off + (1-x[0])*(1-x[0])/2
	})
	if r, _ := Intervals(t.Context(), valley.problem(), []float64{-0.74, 0.55}, 0.95, nil, nil); r.Status != core.BadArgument {
		t.Errorf("got %v: %s", r.Status, r.Message)
	}
}

func TestCentreMovesToAPointThatIsOnlyALittleLower(t *testing.T) {
	wells := func(g, x []float64) float64 {
		g[0] = 0.4*x[0]*(x[0]*x[0]-1) - 0.01
		return 5 + 0.1*(x[0]*x[0]-1)*(x[0]*x[0]-1) - 0.01*x[0]
	}
	r := atFirstEnd(t, wells, filled(1, -0.987), nil)
	r.minimum.followLower(floor{x: filled(1, 1), f: wells(filled(1, 0), filled(1, 1))})
	if r.answerAll(); r.Status() != core.Converged || r.result.FoundLowerMinimum || !(r.result.X[0] > 1) {
		t.Errorf("got %v: %s", r.result.X, r.result.Message)
	}
}

func TestCentreThatIsLowerIsReportedWithHowItsRunEnded(t *testing.T) {
	lower := floor{x: []float64{0, 0}, f: 1}
	for want, end := range map[string]func(rig){
		"again from there": func(r rig) { r.answerAll() },
		"ended with: stopped": func(r rig) {
			r.base.Stop()
			r.minimum.take(&core.Result{Status: core.Stopped, F: 2})
		},
		"on the way to a lower minimum": func(r rig) { r.Stop() },
	} {
		r := atFirstEnd(t, round, filled(2, 1), nil)
		r.minimum.followLower(lower)
		if end(r); !strings.Contains(r.result.Message, want) {
			t.Errorf("want %q, got %q", want, r.result.Message)
		}
	}
}
