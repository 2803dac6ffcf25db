package probe

import (
	"math"
	"slices"
	"testing"

	"armijo/core/internal/number"
	"armijo/core/internal/region"
)

// polynomialOf is 7 + slope·x + curvature·x²/2 in the first variable, and ignores any other.
func polynomialOf(slope, curvature float64) function {
	return func(g, x []float64) float64 {
		g[0] = slope + curvature*x[0]
		return 7 + x[0]*(slope+curvature*x[0]/2)
	}
}

// definedAtAndAbove has a slope of 1 down to an edge.
func definedAtAndAbove(edge float64) function {
	return func(g, x []float64) float64 { g[0] = 1; return 7 + x[0] + 0*math.Sqrt(x[0]-edge) }
}

func TestTwoGradientsTellWhatKindOfPointItIs(t *testing.T) {
	zeros := []float64{0, 0}
	for name, c := range map[string]struct {
		f          function
		bounds     region.Bounds
		want       Shape
		curvesDown bool
	}{
		"a minimum":                    {f: polynomialOf(0, 1)},
		"a straight slope":             {f: polynomialOf(1, 0)},
		"a maximum":                    {f: polynomialOf(0, -1), curvesDown: true},
		"one on a lower bound":         {f: polynomialOf(0, -1), bounds: region.Bounds{Lower: zeros}, curvesDown: true},
		"one on an upper bound":        {f: polynomialOf(0, -1), bounds: region.Bounds{Upper: zeros}, curvesDown: true},
		"one that f does not bear out": {f: func(g, x []float64) float64 { g[0] = -x[0]; return 7 + x[0]*x[0] }},
		"a constant":                   {f: polynomialOf(0, 0), want: Plateau},
		"a slope onto a bound":         {f: polynomialOf(1, 0), bounds: region.Bounds{Lower: zeros}},
		"a gradient that is left at 0": {f: func(_, x []float64) float64 { return 7 + x[0] }, want: Unexplained},
		"an edge":                      {f: definedAtAndAbove(0), want: Edge},
	} {
		if found := newTrial(c.f, []float64{0, 0}, true, c.bounds).measure(Diagonal); found.Shape != c.want || found.CurvesDown != c.curvesDown {
			t.Errorf("%s: got %+v", name, *found)
		}
	}
}

func TestTwoGradientsAreSparedWhereNothingCanMove(t *testing.T) {
	zero := []float64{0}
	for name, r := range map[string]*trial{
		"a corner of the box": newTrial(polynomialOf(1, 0), []float64{0}, true, region.Bounds{Lower: zero}),
		"a fixed variable":    newTrial(polynomialOf(0, 1), []float64{0}, true, region.Bounds{Lower: zero, Upper: zero}),
	} {
		if found := r.measure(Diagonal); r.evaluations > 0 || found.Decrease != 0 || found.Shape != Smooth {
			t.Errorf("%s: got %+v in %d evaluations", name, *found, r.evaluations)
		}
	}
}

func TestTwoGradientsAskForNoNaNWhereARetreatIsLostInRounding(t *testing.T) {
	r := newTrial(definedAtAndAbove(1), []float64{1}, true, unbounded)
	r.measure(Diagonal)
	if slices.ContainsFunc(r.probes, func(x []float64) bool { return !number.Finite(x[0]) }) {
		t.Fatalf("got %v", r.probes)
	}
}

func TestTwoGradientsFindTheVariableThatHasStoppedMattering(t *testing.T) {
	f := func(g, x []float64) float64 {
		g[0], g[1] = x[0]-5, -math.Exp(-x[1])
		return 7 + g[0]*g[0]/2 - g[1]
	}
	// An index would mean nothing to the other ranks, which must come to the same verdict.
	for ranks, want := range map[float64]int{1: 2, 2: 0} {
		r := newTrial(f, []float64{5 + 1e-12, 40}, true, unbounded)
		r.Start([]float64{1, 1})
		r.limits.Note([]float64{4, 0.4}, 15, nil)
		r.group.SetTokens(1, ranks)
		if found := r.measure(Diagonal); found.Levelled != want {
			t.Errorf("%g ranks: got %+v", ranks, *found)
		}
	}
}

func TestTwoGradientsWidenTheScalingOfWhatTheyMovedAtThisPoint(t *testing.T) {
	r, scaling := newTrial(polynomialOf(1e-3, 1e-4), []float64{1, 1}, true, unbounded), []float64{1, 1}
	if r.measure(Diagonal); !r.test.Scaling(scaling) || !within(scaling[0], 1e4, 0.01) || scaling[1] != 1 {
		t.Errorf("got %v", scaling)
	}
	r.test.Outdate()
	if r.test.Scaling(scaling) {
		t.Error("the step of an earlier point was used")
	}
}

func TestTwoGradientsRetreatFromAnEdgeOnlySoFar(t *testing.T) {
	for name, c := range map[string]struct {
		x, edge float64
		want    bool
	}{
		"a few times, where x has no last bit": {0, 0, true},
		"or until they are back at x":          {1, 1, true},
		"and not from one that leaves room":    {0, -1e-10, false},
	} {
		r := newTrial(definedAtAndAbove(c.edge), []float64{c.x}, true, unbounded)
		if found := r.measure(Diagonal); c.want && r.evaluations > mostRetries+1 || (found.Shape == Edge) != c.want {
			t.Errorf("%s: got %+v after %d evaluations", name, *found, r.evaluations)
		}
	}
}

func TestAProbeThatMovesNothingIsNoEdgeUnlessItHasRetreated(t *testing.T) {
	r := newTrial(polynomialOf(1, 1), []float64{1}, true, unbounded)
	r.test.Begin(Order{Depth: Diagonal, Range: 1})
	if r.test.diagonal.take(&r.site, 0, r.at); r.test.diagonal.shape == Edge {
		t.Error("it is one")
	}
}
