package profile

import (
	"math"
	"slices"
	"strings"
	"testing"

	"armijo/core"
)

// fate says what became of the first run of a side.
func (r rig) fate() string {
	switch end := r.result.Intervals[0].Lower; {
	case r.result.FoundLowerMinimum:
		return "a lower minimum"
	case end.Kind == Crossing:
		return "the end"
	case strings.Contains(end.Cause, "was not found"):
		return "a failure"
	case math.IsInf(r.side.crossing.outside.rise, 1):
		return "too far"
	}
	return "something else"
}

func TestDigitsAndVerdictOfARunDecideWhatItsValueCountsAs(t *testing.T) {
	const ok, failed = core.Converged, core.NoProgress
	nan := math.NaN()
	for name, c := range map[string]struct {
		degenerate, idle           bool
		status                     core.Status
		rise, left, noise, scatter float64
		want                       string
		probed                     bool
	}{
		"at the level":                      {status: ok, rise: 1, want: "the end"},
		"failed":                            {status: failed, rise: 1, want: "a failure"},
		"failed for want of anything to do": {status: failed, idle: true, rise: 1, want: "the end"},
		"not finite":                        {status: core.NonFiniteStart, rise: nan, want: "too far"},
		"a dip":                             {status: failed, rise: -1, left: 1, want: "a lower minimum", probed: true},
		"a dip that scatters":               {status: ok, rise: -1, scatter: 1, want: "too far", probed: true},
		"degenerate":                        {degenerate: true, status: ok, rise: 1, noise: nan, want: "the end", probed: true},
		"degenerate, and noisy":             {degenerate: true, status: ok, rise: 1, noise: 1, want: "too far"},
		"degenerate, with little left":      {degenerate: true, status: failed, rise: 1, left: 1e-6, want: "the end", probed: true},
		"degenerate, with much left":        {degenerate: true, status: failed, rise: 1, left: 1, want: "a failure", probed: true},
		"degenerate, in a dip":              {degenerate: true, status: ok, rise: -1, want: "a lower minimum", probed: true},
		"degenerate, lost in a dip":         {degenerate: true, status: failed, rise: -1, left: 1, want: "too far"},
		"degenerate, and unbounded":         {degenerate: true, status: core.Unbounded, rise: -1, left: nan, want: "a lower minimum", probed: true},
	} {
		r := atFirstEnd(t, round, filled(2, 1), nil)
		r.wellPosed = !c.degenerate
		run := core.Result{Status: c.status, X: []float64{r.Ask().X[0], 2}, F: r.at(c.rise), PredictedFall: c.left, NoiseLevel: c.noise}
		if c.idle {
			run.X[1] = 1
		}
		r.takeFixed(run, false)
		if probed := r.tellProbes(run.F + c.scatter); r.fate() != c.want || probed != c.probed {
			t.Errorf("%s: got %s, and probed is %t", name, r.fate(), probed)
		}
	}
}

func TestDigitsThatAStrayVariableHasLostPutAFenceOnItsSide(t *testing.T) {
	inf := math.Inf(1)
	for stray, want := range map[float64][]float64{1e3: {-inf, 1}, -1e3: {1, inf}} {
		r := atFirstEnd(t, round, filled(4, 1), nil)
		r.wellPosed, r.result.StandardErrors[1], r.result.StandardErrors[2] = false, math.NaN(), math.NaN()
		value := r.Ask().X[0]
		r.takeFixed(core.Result{X: []float64{value, stray, 3, 1e6}, F: r.at(1), NoiseLevel: 1}, false) // the last has a standard error, and is no suspect
		if d := &r.side; !slices.Equal([]float64{d.lower[1], d.upper[1]}, want) || r.Ask().X[0] != value {
			t.Errorf("after %g, the run at %v has the fences %v", stray, r.Ask().X, d.fences)
		}
	}
}
