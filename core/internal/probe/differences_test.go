package probe

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/region"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

var stepsNotGiven = Params{Kind: Adaptive, Step: Each{All: math.NaN()}, RelStep: Each{All: math.NaN()}}

// differencesAt moves to x, and returns the gradient there. Only its own probes are kept.
func (r *trial) differencesAt(t *testing.T, x []float64, params Params, guide Guide) []float64 {
	t.Helper()
	params.Bounds, guide.Around, guide.Last = r.setting.Bounds, r.Surroundings, r.at
	d := arenatest.Build(func(memory *arena.Arena) *Differences { return NewDifferences(memory, len(x), params, r.axes) })
	at, unused := &region.Point{X: x, G: make([]float64, len(x))}, make([]float64, len(x))
	at.F, r.probes = r.f(unused, x), nil
	for more := d.Begin(at, guide); more; {
		if len(r.probes) > 10*len(x) {
			t.Fatalf("no end to the probes %v", r.probes)
		}
		probed := region.Point{X: make([]float64, len(x))}
		d.Place(at, 0, probed.X)
		probed.F, r.probes = r.f(unused, probed.X), append(r.probes, probed.X)
		more = d.Tell(at, &probed)
	}
	return at.G
}

func TestTheUsersStepReplacesAMeasuredOne(t *testing.T) {
	r, params := newTrial(valley([2]float64{1, 1}, 3), []float64{1, 2}, false, unbounded), stepsNotGiven
	r.measureScales()
	params.Step.All = 0.25
	if r.differencesAt(t, []float64{1, 2}, params, Guide{Range: 10}); r.probes[0][0] != 1.25 {
		t.Fatalf("got %v", r.probes)
	}
}

func TestAVariableThatWasFlatIsDifferencedByItsOwnSize(t *testing.T) {
	f := func(_, x []float64) float64 { return 7 + math.Exp(x[0]*x[1]*1e12) }
	r := newTrial(f, []float64{0, 1e-12}, false, unbounded)
	r.measureScales()
	if g := r.differencesAt(t, []float64{1, 1e-12}, stepsNotGiven, Guide{Range: 10}); !within(g[1], math.E*1e12, 1e-4) {
		t.Fatalf("got %v", g)
	}
}

func TestDifferencesTurnAwayFromAWallThatWasMeasured(t *testing.T) {
	f := func(_, x []float64) float64 { return 7 + x[0]*x[0] + 1e3*max(0, math.Copysign(1, x[0]-2-1e-13)) }
	r := newTrial(f, []float64{2}, false, unbounded)
	r.measureScales()
	if g := r.differencesAt(t, []float64{2}, stepsNotGiven, Guide{Range: 10}); !within(g[0], 4, 1e-4) {
		t.Fatalf("got %v", g)
	}
}

// The axis of one would take the other across its bound, whichever way it went.
func TestVariablesOnTheirBoundsAreDifferencedAlone(t *testing.T) {
	f := func(_, x []float64) float64 { return 7 + x[0]*x[0] + x[1]*x[1] + x[2]*x[2] }
	r := newTrial(f, []float64{1, 2, 3}, false, region.Bounds{Lower: []float64{0, 2, 3}})
	r.measureScales()
	r.axes.Factor(func(out, v []float64) { copy(out, []float64{v[0] / 2, (v[1] - v[2]/2) / 2, (v[2] - v[1]/2) / 2}) })
	if g := r.differencesAt(t, []float64{1, 2, 3}, stepsNotGiven, Guide{Range: 10, Framed: true}); !floats.EqualApprox(g, []float64{2, 4, 6}, 1e-4) {
		t.Fatalf("got %v", g)
	}
}

func TestDifferencesEndWhereNoSlopeCanBeHad(t *testing.T) {
	nan, oneRounding := math.NaN(), region.Bounds{Lower: []float64{1}, Upper: []float64{math.Nextafter(1, 2)}}
	parabola := func(_, x []float64) float64 { return 7 + x[0]*x[0] }
	for name, c := range map[string]struct {
		f      function
		bounds region.Bounds
		want   float64
		most   int // probes
	}{
		"a fixed variable":        {parabola, region.Bounds{Lower: []float64{1}, Upper: []float64{1}}, nan, 0},
		"a box one rounding wide": {parabola, oneRounding, 0, 1},
		"an f that fails in it":   {func(_, _ []float64) float64 { return nan }, oneRounding, nan, 2},
		"NaN on both sides":       {func(_, x []float64) float64 { return math.Sqrt(-math.Abs(x[0] - 1)) }, unbounded, nan, 2},
	} {
		r := newTrial(c.f, []float64{1}, false, c.bounds)
		if g := r.differencesAt(t, []float64{1}, stepsNotGiven, Guide{}); !floats.Same(g, []float64{c.want}) || len(r.probes) > c.most {
			t.Errorf("%s: got %v from %v", name, g, r.probes)
		}
	}
}

func TestAStepThatIsNaNEndsTheDifferences(t *testing.T) {
	r := newTrial(func(_, x []float64) float64 { return 7 + x[0]*x[0] }, []float64{1}, false, unbounded)
	r.measureScales()
	if g := r.differencesAt(t, []float64{1}, stepsNotGiven, Guide{Range: math.NaN()}); !math.IsNaN(g[0]) {
		t.Fatalf("got %v", g)
	}
}
