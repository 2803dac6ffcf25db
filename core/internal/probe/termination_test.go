package probe

import (
	"math"
	"slices"
	"testing"

	"armijo/core/internal/number"
	"armijo/core/internal/region"
)

func TestHessianGivesTheDecreaseAlongAValleyInAnyUnits(t *testing.T) {
	for _, units := range [][2]float64{{1, 1}, {1e-6, 1e6}, {1e9, 1e-3}} {
		for _, narrowness := range []float64{1, 1e3, 1e7, 1e12} {
			for _, exact := range bothForms {
				r := newTrial(valley(units, narrowness), []float64{units[0] / 20, units[1] / 20}, exact, unbounded)
				found := *r.measure(Hessian)
				_, decrease := r.search()
				if !within(found.Decrease, 0.01, 0.01) || !within(decrease, 0.01, 0.01) || !found.Complete || found.Shape != Smooth || found.Narrow != (narrowness > 1e5) {
					t.Errorf("units %v, narrowness %g, gradient %v: got %+v, and then %g", units, narrowness, exact, found, decrease)
				}
			}
		}
	}
}

func TestASecondMeasurementStartsFromTheFirstOnesAxes(t *testing.T) {
	r := newTrial(valley([2]float64{1, 1}, 1e12), []float64{0.05, 0.05}, true, unbounded)
	first := *r.measure(Hessian)
	r.evaluations = 0
	if second := r.measure(Hessian); first.Definite || !second.Definite || r.evaluations > 2 {
		t.Fatalf("got %+v, and then %+v in %d evaluations", first, *second, r.evaluations)
	}
}

func TestARoughMeasurementTakesTheHessianOnce(t *testing.T) {
	r := newTrial(valley([2]float64{1, 1}, 1e12), []float64{0.05, 0.05}, true, unbounded)
	r.answer(r.test, r.test.Begin(Order{Depth: Hessian, Range: 10, Tolerance: 1e-10, Rough: true}))
	if found := r.estimate(); r.model.quadratic.passes != 1 || !found.Complete || found.Definite || found.Shape != Smooth {
		t.Fatalf("got %+v after %d passes", *found, r.model.quadratic.passes)
	}
}

func TestScalesGiveEachVariablesLengthAndSlope(t *testing.T) {
	f := func(g, x []float64) float64 {
		g[0], g[1] = 1e8*(x[0]-1), 1e-8*(x[1]-3)
		return 10 + (g[0]*(x[0]-1)+g[1]*(x[1]-3))/2
	}
	for _, exact := range bothForms {
		r, scaling := newTrial(f, []float64{1.0001, 1e4}, exact, unbounded), make([]float64, 2)
		r.measureScales()
		if !r.test.Scaling(scaling) || !within(scaling[0], 1e-8, 0.01) || !within(scaling[1], 1e8, 0.01) || !within(r.at.G[0], 1e4, 1e-4) {
			t.Errorf("gradient %v: got a scaling of %v, and slopes of %v", exact, scaling, r.at.G)
		}
	}
}

func TestAFewGradientsFindTheOneVariableThatWasLeftBehind(t *testing.T) {
	const n, hidden, unit = 10_000, 4321, 1e12
	x := make([]float64, n)
	for i := range x {
		x[i] = 1 + 1e-9*number.Scatter(i)
	}
	chain := func(g, x []float64) (f float64) {
		clear(g)
		for i, v := range x {
			if i == hidden {
				f, g[i] = f+(v/unit-1)*(v/unit-1), g[i]+2*(v/unit-1)/unit
			} else if next := (i + 1) % n; next != hidden {
				r := 2*v - x[next] - 1
				f, g[i], g[next] = f+r*r, g[i]+4*r, g[next]-2*r
			}
		}
		return 5 + f
	}
	r := newTrial(chain, x, true, unbounded)
	if found := r.measure(Diagonal); r.evaluations > 5 || found.Decrease < 0.1 || found.Decrease > 1.01 {
		t.Fatalf("got %+v in %d evaluations", *found, r.evaluations)
	}
}

func TestShapesAreToldApart(t *testing.T) {
	for want, f := range map[Shape]func(t float64) float64{
		Smooth:  func(t float64) float64 { return math.Hypot(t, 1e-4) },
		Kink:    func(t float64) float64 { return math.Abs(t) + t/3 },
		Plateau: func(float64) float64 { return 3 },
		Wall:    func(t float64) float64 { return 1e3*max(0, math.Copysign(1, t-1e-13)) - t },
		Edge:    func(t float64) float64 { return 0*math.Sqrt(-t) - t },
		Pole:    func(t float64) float64 { return math.Log(math.Abs(t - 1e-15)) },
	} {
		r := newTrial(func(_, x []float64) float64 { return 5 + f(x[0]-2) }, []float64{2}, false, unbounded)
		r.measure(Hessian)
		if r.diagnose(); r.estimate().Shape != want {
			t.Errorf("want shape %d, got %+v", want, *r.estimate())
		}
	}
}

func TestADiagnosisHoldsTheGradientAgainstF(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		r := newTrial(func(g, x []float64) float64 { g[0] = sign * x[0] / 0.65; return 5 + x[0]*x[0]/1.3 }, []float64{1.3}, true, unbounded)
		r.measure(Hessian)
		r.diagnose()
		if found := r.estimate(); !within(found.GivenSlope, sign-1, 0.01) || !within(found.MeasuredSlope, 1-sign, 0.01) {
			t.Errorf("sign %g: got %+v", sign, *found)
		}
	}
}

func TestAGradientThatMissesAVariableIsUnexplained(t *testing.T) {
	f := func(g, x []float64) float64 { g[0], g[1] = 2*x[0], 0; return 5 + x[0]*x[0] + x[1]*x[1] }
	if found := newTrial(f, []float64{0, 1}, true, unbounded).measure(Hessian); found.Shape != Unexplained {
		t.Fatalf("got %+v", *found)
	}
}

func TestTheStepLeavesAStationaryPointThatIsNoMinimum(t *testing.T) {
	for name, c := range map[string]struct {
		f      function
		n      int
		bounds region.Bounds
	}{
		"a saddle that curves up along each variable": {valley([2]float64{1, 1}, -0.5), 2, unbounded},
		"a product that starts at 0": {func(g, x []float64) float64 {
			r := x[0]*x[1]*x[2] + 1
			g[0], g[1], g[2] = 2*r*x[1]*x[2], 2*r*x[0]*x[2], 2*r*x[0]*x[1]
			return r * r
		}, 3, unbounded},
		"a maximum on a bound": {func(g, x []float64) float64 { g[0] = 1e-12 - math.Sin(x[0]); return 1e-12*x[0] + math.Cos(x[0]) }, 1, region.Bounds{Lower: []float64{0}}},
	} {
		for _, exact := range bothForms {
			r := newTrial(c.f, make([]float64, c.n), exact, c.bounds)
			found := *r.measure(Hessian)
			if _, decrease := r.search(); !found.CurvesDown || decrease < 1e3*found.Noise {
				t.Errorf("%s, gradient %v: got %+v, and then %g", name, exact, found, decrease)
			}
		}
	}
}

// Their floors are a line through 0, where f is not defined, and a hyperbola.
func TestAFlatDirectionIsNoObstacleAndIsNotProbedFar(t *testing.T) {
	for name, f := range map[string]function{
		"ratio": func(g, x []float64) float64 {
			r := x[0]/x[1] - 1.5
			g[0], g[1] = 2*r/x[1], -2*r*x[0]/x[1]/x[1]
			return 7 + r*r
		},
		"product": func(g, x []float64) float64 {
			r := x[0]*x[1] - 6
			g[0], g[1] = 2*r*x[1], 2*r*x[0]
			return 7 + r*r
		},
		"unused": func(g, x []float64) float64 { g[0], g[1] = 2*(x[0]-3), 0; return 7 + (x[0]-3)*(x[0]-3) },
	} {
		for _, exact := range bothForms {
			r := newTrial(f, []float64{3, 2}, exact, unbounded)
			r.limits.Note([]float64{7, 7}, 7, nil)
			found := r.measure(Hessian)
			strays := slices.ContainsFunc(r.probes, func(x []float64) bool { return !within(x[0], 3, 0.6) || !within(x[1], 2, 0.6) })
			if found.Shape != Smooth || found.Decrease > 1e-10 || strays {
				t.Errorf("%s, gradient %v: got %+v, from %v", name, exact, *found, r.probes)
			}
		}
	}
}

func TestAFlatStretchBeforeACliffIsFlat(t *testing.T) {
	f := func(_, x []float64) float64 { return 7 + x[0]*x[0] + 1e3*number.Truth(math.Abs(x[1]-2) > 0.01) }
	if found := newTrial(f, []float64{0, 2}, false, unbounded).measure(Hessian); found.Shape != Smooth || found.Flat != 1 {
		t.Fatalf("got %+v", *found)
	}
	// The search for a step ends before the cliff at some of these widths, and beyond it at others.
	for _, width := range []float64{0.001, 0.003, 0.005, 0.01, 0.03, 0.1} {
		steep := func(g, x []float64) float64 {
			beyond := math.Copysign(max(math.Abs(x[1]-2)-width, 0), x[1]-2)
			g[0], g[1] = 2*x[0], 2e9*beyond
			return 7 + x[0]*x[0] + 1e9*beyond*beyond
		}
		if found := newTrial(steep, []float64{0, 2}, true, unbounded).measure(Hessian); found.Shape != Smooth || found.Flat != 1 {
			t.Errorf("width %g, with a gradient: got %+v", width, *found)
		}
	}
}

func TestAVariableIsPinnedWhereFHasLevelledOff(t *testing.T) {
	// Beyond 40, the formula has lost its digits.
	tail := func(g, x []float64) float64 {
		g[0] = -math.Exp(-x[0])
		return 100 + math.Exp(-x[0]) + 50*number.Truth(x[0] > 40)*number.Scatter(int(math.Float64bits(x[0])))
	}
	r := newTrial(tail, []float64{12}, true, unbounded)
	r.Start([]float64{0})
	r.limits.Note([]float64{-1}, 101, nil)
	found := *r.measure(Hessian)
	x, decrease := r.search()
	r.at.X[0], r.at.F = x[0], tail(r.at.G, x)
	if r.test.Update(); !found.Far || !within(decrease, math.Exp(-12), 1e-3) || !r.pinned(0) {
		t.Fatalf("got %+v, and then %g at %v", found, decrease, x)
	}
}

func TestRewindTakesBackOnlyAVariableThatHasStoppedMattering(t *testing.T) {
	f := func(g, x []float64) float64 {
		g[0], g[1] = 2*(x[0]-5), -math.Exp(-x[1])
		return 7 + (x[0]-5)*(x[0]-5) + math.Exp(-x[1])
	}
	r, x := newTrial(f, []float64{5, 300}, true, unbounded), make([]float64, 2)
	r.Start([]float64{1, 1})
	r.limits.Note([]float64{8, 0.4}, 20, nil)
	if r.measure(Hessian); !r.test.Rewind(x) || !slices.Equal(x, []float64{5, 1}) {
		t.Fatalf("got %v", x)
	}
}

func TestProbesKeepToTheBounds(t *testing.T) {
	bounds := region.Bounds{Lower: []float64{0.05, 0.05 - 1e-9}, Upper: []float64{1, 0.05 + 1e-9}}
	for _, exact := range bothForms {
		r := newTrial(valley([2]float64{1, 1}, 1e3), []float64{0.05, 0.05}, exact, bounds)
		found := *r.measure(Hessian)
		r.diagnose()
		outside := slices.ContainsFunc(r.probes, func(x []float64) bool { return bounds.Inside(0, x[0]) != x[0] || bounds.Inside(1, x[1]) != x[1] })
		if outside || found.Decrease > 1e-9 {
			t.Errorf("gradient %v: got %+v, from %v", exact, found, r.probes)
		}
	}
}

func TestAGradientThatIsNaNAllAroundIsAnEdgeAndNoSaddle(t *testing.T) {
	f := func(g, x []float64) float64 {
		if g[0], g[1] = -1, -1; x[0] != 1 || x[1] != 1 {
			g[0] = math.NaN()
		}
		return 7 - x[0] - x[1]
	}
	if found := newTrial(f, []float64{1, 1}, true, unbounded).measure(Hessian); found.Shape != Edge {
		t.Fatalf("got %+v", *found)
	}
}
