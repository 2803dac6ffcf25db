package profile

import (
	"math"
	"strings"
	"testing"

	"armijo/core"
)

func TestCentreMustBeAMinimumThatStandsClearOfNoise(t *testing.T) {
	for name, c := range map[string]struct {
		status      core.Status
		left, noise float64
		want        core.Status
		text        string
	}{
		"converged":                  {core.Converged, 0, 1e-3, core.Running, ""},
		"an error":                   {core.OutOfMemory, 0, 0, core.OutOfMemory, ""},
		"a failure with much left":   {core.NoProgress, 1, 0, core.BadArgument, "could not be confirmed"},
		"a failure with little left": {core.NoProgress, 1e-6, 0, core.Running, ""},
		"noise like the rise":        {core.Converged, 0, 0.5, core.NoProgress, "noise"},
	} {
		r := atFirstEnd(t, round, filled(2, 1), nil)
		run := r.base.Result()
		run.Status, run.PredictedFall, run.NoiseLevel = c.status, c.left, c.noise
		if r.takeCentre(run); r.Status() != c.want || !strings.Contains(r.result.Message, c.text) {
			t.Errorf("%s: got %v: %s", name, r.Status(), r.result.Message)
		}
	}
}

func TestCentreIsFencedWhereAVariableStraysForNothingButNoise(t *testing.T) {
	for name, c := range map[string]struct {
		status               core.Status
		gain, noise, scatter float64
		fenced               bool
	}{
		"f is clean there":         {core.Converged, 0, 0, 0, false},
		"f scatters":               {core.Converged, 1e-4, 0, 1e-4, true},
		"the run has found noise":  {core.Converged, 1e-4, 1e-4, 0, true},
		"the gain is beyond luck":  {core.Converged, 0.03, 1e-4, 0, false},
		"the run ends in an error": {core.OutOfMemory, 0, 1e-4, 0, false},
	} {
		r := atFirstEnd(t, round, filled(2, 1), nil)
		run := r.base.Result()
		run.Status, run.X, run.F, run.NoiseLevel = c.status, []float64{1, 1e3}, run.F-c.gain, c.noise
		r.vetCentre(run)
		r.tellProbes(run.F + c.scatter)
		if repeated := r.Status() == core.Running && r.stage == stageCentre; repeated != c.fenced || (r.fences.upper[1] == 1) != c.fenced {
			t.Errorf("%s: the fences are %v", name, r.fences)
		}
	}
}

func TestCentreThatIsLowerIsReportedWithHowItsRunEnded(t *testing.T) {
	lower := core.Result{X: []float64{0, 0}, F: 1}
	for want, end := range map[string]func(rig){
		"again from there": func(r rig) { r.answerWhile(stageLower) },
		"ended with: a kink": func(r rig) {
			r.takeLower(core.Result{Status: core.NoProgress, Message: "a kink", F: math.NaN()})
		},
		"on the way to a lower minimum": func(r rig) { r.Stop() },
	} {
		r := atFirstEnd(t, round, filled(2, 1), nil)
		r.followLower(lower)
		if end(r); !strings.Contains(r.result.Message, want) {
			t.Errorf("want %q, got %q", want, r.result.Message)
		}
	}
}
