package profile

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core"
)

func TestSideOnABoundTakesNoRun(t *testing.T) {
	if r := atFirstEnd(t, round, filled(1, 1), core.Options{"lower": filled(1, 1)}); !(r.Ask().X[0] > 1) {
		t.Errorf("the first run is at %v", r.Ask().X)
	}
}

func TestSideEndsOnItsBoundWhateverTheRounding(t *testing.T) {
	const bound = -1e-20
	if got := intervalsOf(t, round, filled(1, 1), nil, core.Options{"lower": filled(1, bound)}).Intervals[0].Lower; got.Kind != Bound || got.Value != bound {
		t.Errorf("got %v", got)
	}
}

func TestSideWithoutAStandardErrorBeginsAtASensibleDistance(t *testing.T) {
	for name, c := range map[string]struct {
		x, slope float64
		bound    string
		want     float64
	}{
		"by its slope from a lower bound":   {0, 1e3, "lower", 1e-3},
		"by its slope from an upper bound":  {0, -1e3, "upper", 1e-3},
		"by a slope whose square overflows": {0, 1e200, "lower", 1e-200},
		"by its size, without a slope":      {100, 0, "lower", 10},
	} {
		ramp := func(g, x []float64) float64 {
			g[0] = c.slope
			return round(g[1:], x[1:]) + c.slope*(x[0]-c.x)
		}
		r := atFirstEnd(t, ramp, []float64{c.x, 1}, core.Options{c.bound: []float64{c.x, 1}})
		if got := math.Abs(r.Ask().X[0] - c.x); !(c.want/3 < got && got < 3*c.want) {
			t.Errorf("%s: got %g", name, got)
		}
		r.lower, r.upper, r.centre[0] = nil, nil, 100
		if got := r.side().guessWidth(); !(1 < got && got < 100) {
			t.Errorf("%s: away from a bound a slope is only what the fit has left, but got %g", name, got)
		}
	}
}

func TestSideThatIsUnlimitedIsFollowedInTheParametersOwnUnit(t *testing.T) {
	const unit = 1e-6
	var farthest float64
	saturating := func(g, x []float64) float64 {
		rest := math.Exp(3 - x[0]/unit)
		g[0], farthest = 2*(1-rest)*rest/unit, max(farthest, x[0])
		return 5 + (1-rest)*(1-rest)
	}
	if got := intervalsOf(t, saturating, filled(1, 3*unit), nil, nil).Intervals[0]; got.Upper.Kind != Unlimited || farthest > 1e3*unit {
		t.Errorf("got %v, and went as far as %g", got.Upper, farthest)
	}
}

func TestSideGoesOnFromTheBetterOfTwoStarts(t *testing.T) {
	nan := math.NaN()
	for name, c := range map[string]struct {
		rises []float64 // at the starts that are asked for
		timid bool
	}{
		"a good prediction":       {[]float64{2}, false},
		"a poor one":              {[]float64{100, 50}, true},
		"and a poorer substitute": {[]float64{100, 200, 100}, false},
		"neither is finite":       {[]float64{nan, nan}, true},
	} {
		r := atFirstEnd(t, tilted, filled(2, 1), nil)
		var start []float64
		for k, rise := range c.rises {
			start = slices.Clone(r.Ask().X)
			if replaced := r.job.first(r.at(rise)); replaced != (k+1 < len(c.rises)) {
				t.Fatalf("%s: after start %d, replaced is %t", name, k, replaced)
			}
		}
		if (start[1] == 1) != c.timid {
			t.Errorf("%s: it goes on from %v", name, start)
		}
	}
	if r := atFirstEnd(t, round, filled(1, 1), nil); r.job.first(r.at(100)) {
		t.Error("a start was replaced by itself")
	}
}

// The second variable lies between 0 and 2, and the third has all but come to its minimum.
func TestSideTrustsTheMetricOnlyWhereAllIsAsAtTheCentre(t *testing.T) {
	for name, c := range map[string]struct {
		x, slope, rise      float64
		wasHeld, degenerate bool
		want                bool
	}{
		"still free":                   {x: 1, want: true},
		"still held from below":        {x: 0, slope: 1, wasHeld: true, want: true},
		"still held from above":        {x: 2, slope: -1, wasHeld: true, want: true},
		"has left its lower bound":     {x: 1, slope: 1e-4, wasHeld: true},
		"has left its upper bound":     {x: 1, slope: -1e-4, wasHeld: true},
		"rests on its lower bound":     {x: 0, wasHeld: true},
		"rests on its upper bound":     {x: 2, wasHeld: true},
		"has come to its lower bound":  {x: 0, slope: 1},
		"has come to its upper bound":  {x: 2, slope: -1},
		"far above the parabola":       {x: 1, rise: 3},
		"far below it":                 {x: 1, rise: 0.3},
		"in a model that is ill-posed": {x: 1, degenerate: true},
	} {
		r := atFirstEnd(t, round, filled(3, 1), core.Options{"lower": []float64{-9, 0, -9}, "upper": []float64{9, 2, 9}})
		if r.wild = []bool{false, false, c.degenerate}; c.wasHeld {
			r.errors[1] = math.NaN()
		}
		r.side().minimize(nil, []float64{r.Ask().X[0], c.x, 1})
		r.Ask()
		r.must(r.active.Tell(r.at(cmp.Or(c.rise, 1)), []float64{0, c.slope, 1e-4}))
		if got := r.job.enough(); got != c.want {
			t.Errorf("%s: got %t, for a fall of %g", name, got, r.active.MetricFall())
		}
	}
}

func TestSideNearAParabolaMeasuresNoHessian(t *testing.T) {
	const n = 6
	coupled := func(g, x []float64) float64 {
		excess := floats.Sum(x) - n
		f := round(g, x) + excess*excess/2
		for i, v := range x {
			cube := (v - 1) * (v - 1) * (v - 1) / 1e3
			f, g[i] = f+cube*(v-1), g[i]+excess+4*cube
		}
		return f
	}
	r := atFirstEnd(t, coupled, filled(n, 1), nil)
	atCentre := r.Result().Evaluations
	if r.answerAll(); r.Status() != core.Converged || r.Result().Evaluations-atCentre > 2*n*4 {
		t.Errorf("after %d evaluations: %s", r.Result().Evaluations-atCentre, r.result.Message)
	}
}

func TestSideThatFailsBlamesTheRunOnlyIfThatBegan(t *testing.T) {
	for want, run := range map[string]core.Result{
		"was not found: a kink": {Status: core.NoProgress, Message: "a kink", F: 6, PredictedFall: 1},
		"neither settled":       {Status: core.NonFiniteStart, F: math.NaN(), PredictedFall: math.NaN()},
	} {
		r := atFirstEnd(t, round, filled(2, 1), nil)
		r.side().crossing.samples, run.X = mostSamples, slices.Clone(r.Ask().X)
		if r.end(run); !strings.Contains(r.result.Intervals[0].Lower.Cause, want) {
			t.Errorf("want %q, got %v", want, r.result.Intervals[0].Lower)
		}
	}
}

func TestSideBeyondTheParabolaIsSearchedForAValleyThatWasSteppedOver(t *testing.T) {
	wide := func(depth float64) likelihood {
		return func(g, x []float64) float64 {
			off := (x[0] - 0.8) / 0.1
			dip := depth * math.Exp(-off*off)
			g[0] = 2*x[0]/(1+x[0]*x[0]) + 20*off*dip
			return 5 + math.Log1p(x[0]*x[0]) - dip
		}
	}
	if r := intervalsOf(t, wide(2), filled(1, 0), nil, nil); !r.FoundLowerMinimum {
		t.Errorf("got %v", r.Intervals)
	}
	r := atFirstEnd(t, wide(0), filled(1, 0), nil)
	for g := filled(1, 0); r.Status() == core.Running; {
		if d := r.side(); d.reached > 0 && d.distance > 0.9*d.reached {
			t.Fatalf("an end that is known is sought again: %v", r.result.Intervals[0].Profile)
		}
		r.must(r.Tell(r.f(g, r.Ask().X), g))
	}
}
