package profile

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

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
	case math.IsInf(r.side().crossing.outside.rise, 1):
		return "too far"
	}
	return "something else"
}

func TestDigitsAndVerdictOfARunDecideWhatItsValueCountsAs(t *testing.T) {
	const ok, failed = core.Converged, core.NoProgress
	nan := math.NaN()
	for name, c := range map[string]struct {
		degenerate          bool
		status              core.Status
		rise, left, scatter float64
		want                string
		probed              bool
	}{
		"at the level":                 {status: ok, rise: 1, want: "the end"},
		"failed, with much left":       {status: failed, rise: 1, left: 1, want: "a failure"},
		"failed, with little left":     {status: failed, rise: 1, left: 1e-6, want: "the end"},
		"not finite":                   {status: core.NonFiniteStart, rise: nan, want: "too far"},
		"a dip":                        {status: failed, rise: -1, left: 1, want: "a lower minimum", probed: true},
		"a dip that scatters":          {status: ok, rise: -1, scatter: 1, want: "too far", probed: true},
		"degenerate":                   {degenerate: true, status: ok, rise: 1, want: "the end", probed: true},
		"degenerate, and noisy":        {degenerate: true, status: ok, rise: 1, scatter: 1, want: "too far", probed: true},
		"degenerate, with little left": {degenerate: true, status: failed, rise: 1, left: 1e-6, want: "the end", probed: true},
		"degenerate, with much left":   {degenerate: true, status: failed, rise: 1, left: 1, want: "a failure", probed: true},
		"degenerate, in a dip":         {degenerate: true, status: ok, rise: -1, want: "a lower minimum", probed: true},
		"degenerate, and unbounded":    {degenerate: true, status: core.Unbounded, rise: -1, left: nan, want: "a lower minimum", probed: true},
	} {
		r := atFirstEnd(t, round, filled(2, 1), nil)
		r.wild[1] = c.degenerate
		run := core.Result{Status: c.status, Message: "a kink", X: []float64{r.Ask().X[0], 2}, F: r.at(c.rise), PredictedFall: c.left}
		r.end(run)
		if probed := r.tellProbes(run.F, c.scatter); r.fate() != c.want || probed != c.probed {
			t.Errorf("%s: got %s, and probed is %t", name, r.fate(), probed)
		}
	}
}

// toothed is round in its first variable. The second has no effect, but for teeth of a period and a height beyond a size of 20.
func toothed(period, height float64) likelihood {
	return func(g, x []float64) float64 {
		g[1] = 0
		if _, part := math.Modf(math.Abs(x[1]) / period); math.Abs(x[1]) > 20 {
			return round(g[:1], x[:1]) - height*part
		}
		return round(g[:1], x[:1])
	}
}

func TestDigitsThatAStrayVariableHasLostPutAFenceOnItsSide(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		stray, period float64
		want          []float64
	}{
		"above":                         {31.3, 1e-9, []float64{-inf, 20.65}},
		"below":                         {-29.3, 1e-9, []float64{-9.65, inf}},
		"in teeth that are smooth near": {31.3, 0.07, []float64{-inf, 20.65}},
		"in long teeth":                 {31.3, 1.5, []float64{-inf, 20.65}},
	} {
		r := atFirstEnd(t, toothed(c.period, 0.1), []float64{1, 10}, nil)
		x := []float64{r.Ask().X[0], c.stray}
		r.end(core.Result{X: x, F: r.f(filled(2, 0), x)})
		r.answerWhile(func() bool { return r.own.take != nil })
		if d := r.side(); !floats.EqualApprox([]float64{d.lower[1], d.upper[1]}, c.want, 1e-9) || r.Ask().X[0] != x[0] {
			t.Errorf("%s: the run at %v has the fences %v", name, r.Ask().X, d.fences)
		}
	}
}

func TestDigitsOfADipAreVettedAtItsEdge(t *testing.T) {
	noisy := toothed(1e-9, 0.5)
	smoothAgain := func(g, x []float64) float64 {
		if f := noisy(g, x); x[1] < 40 {
			return f - 3*min(max(x[1]-20, 0), 1)
		}
		return 0
	}
	r := atFirstEnd(t, smoothAgain, []float64{1, 10}, nil)
	r.end(core.Result{X: []float64{r.Ask().X[0], 45}, F: 0})
	if r.answerWhile(func() bool { return r.own.take != nil }); r.result.FoundLowerMinimum || !(r.side().upper[1] < 20) {
		t.Errorf("the fences are %v", r.side().fences)
	}
}

func TestDigitsAreNotDoubtedAtTheFootOfAWall(t *testing.T) {
	wall := func(g, x []float64) float64 {
		g[1] = math.Exp(x[1] - 1020)
		return round(g[:1], x[:1]) + g[1]
	}
	r := atFirstEnd(t, wall, []float64{1, 500}, nil)
	x := []float64{r.Ask().X[0], 1000}
	r.end(core.Result{X: x, F: wall(filled(2, 0), x)})
	if r.answerWhile(func() bool { return r.own.take != nil }); r.fate() != "the end" {
		t.Errorf("got %s", r.fate())
	}
}

func TestFloorThatLeansOnAFenceIsNoEnd(t *testing.T) {
	r := atFirstEnd(t, round, filled(2, 1), nil)
	r.side().upper[1] = 0.5
	r.side().minimize(r.side().take, []float64{r.Ask().X[0], 0.5})
	if r.answerWhile(func() bool { return r.side().crossing.samples == 0 }); r.fate() != "too far" {
		t.Errorf("got %s", r.fate())
	}
}

func TestVariableThatHasFlownOutForNothingIsReeledIn(t *testing.T) {
	saturating := func(g, x []float64) float64 {
		g[1] = -1 / math.Pow(math.Cosh(x[1]), 2)
		return round(g[:1], x[:1]) + 1 - math.Tanh(x[1])
	}
	r := atFirstEnd(t, saturating, []float64{1, 1e8}, nil)
	if r.result.X[1] != 1e8 || r.centre[1] > 20 {
		t.Errorf("x is %v, and the sides start from %v", r.result.X, r.centre)
	}
	d, x := r.side(), []float64{r.Ask().X[0], 1e12}
	r.end(core.Result{X: x, F: saturating(filled(2, 0), x)})
	if r.answerWhile(func() bool { return d.last.x == nil }); d.last.x[1] > 20 {
		t.Errorf("the floor is at %v", d.last.x)
	}
}
