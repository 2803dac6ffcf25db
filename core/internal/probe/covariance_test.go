package probe

import (
	"math"
	"strings"
	"testing"

	"armijo/core/internal/noise"
	"armijo/core/internal/region"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

func (r *trial) newCurvature(depth Depth) *Curvature {
	return arenatest.Build(func(memory *arena.Arena) *Curvature { return NewCurvature(memory, r.setting, depth) })
}

// curvatureAlone measures one without a termination test, and leaves it to be concluded.
func (r *trial) curvatureAlone(depth Depth) *Curvature {
	c := r.newCurvature(depth)
	r.answer(c, c.BeginAt(r.at))
	return c
}

func remarksOn(c *Curvature) string {
	remarks, _ := c.Conclude(0.5)
	return remarks.String()
}

// besideAParabola is 7 + x₀²/2 and a term in x₁, which returns its value and its slope.
func besideAParabola(term func(t float64) (value, slope float64)) function {
	return func(g, x []float64) float64 {
		value, slope := term(x[1])
		g[0], g[1] = x[0], slope
		return 7 + x[0]*x[0]/2 + value
	}
}

func secondWithin(lower, upper float64) region.Bounds {
	return region.Bounds{Lower: []float64{math.Inf(-1), lower}, Upper: []float64{math.Inf(1), upper}}
}

func TestTheRemarkSaysWhyAVariableHasNoResult(t *testing.T) {
	unused := func(float64) (float64, float64) { return 0, 0 }
	bowl := func(t float64) (float64, float64) { return t * t / 2, t }
	hill := func(t float64) (float64, float64) { return -(t - 1) * (t - 1) / 2, 1 - t }
	isolated := func(t float64) (float64, float64) { return math.Sqrt(-math.Abs(t - 1)), 0 }
	for name, c := range map[string]struct {
		depth  Depth
		term   func(float64) (float64, float64)
		bounds region.Bounds
		says   string
	}{
		"unused":                         {Errors, unused, unbounded, "does not depend on"},
		"unused on its lower bound":      {Errors, unused, secondWithin(1, 2), "on a bound"},
		"unused on its upper bound":      {Errors, unused, secondWithin(0, 1), "on a bound"},
		"a hair from the bound it seeks": {Errors, bowl, secondWithin(1-1e-9, 2), "on a bound"},
		"at a maximum":                   {Errors, hill, unbounded, "curves down"},
		"NaN on both sides":              {Errors, isolated, unbounded, "not finite"},
		"fixed":                          {Matrix, bowl, secondWithin(1, 1), "on a bound"},
		"NaN inside its bound":           {Matrix, isolated, secondWithin(1, 2), "not finite"},
	} {
		got, remarks := newTrial(besideAParabola(c.term), []float64{0, 1}, true, c.bounds).curvature(c.depth)
		if !within(got.Matrix[0], 1, 0.01) || !math.IsNaN(got.Matrix[3]) || !strings.Contains(remarks, c.says) {
			t.Errorf("%s: got %v and %q", name, got.Matrix, remarks)
		}
	}
}

func TestASlopeThatOverflowsIsNotTakenForNoEffect(t *testing.T) {
	cliff := besideAParabola(func(t float64) (float64, float64) { return t * 1e300 * 1e10, 0 })
	if remarks := remarksOn(newTrial(cliff, []float64{0, 0}, false, unbounded).curvatureAlone(Errors)); !strings.Contains(remarks, "not finite") {
		t.Fatalf("got %q", remarks)
	}
}

func TestAPinnedVariableIsUndeterminedAndSparesOneThatItBarelyMoves(t *testing.T) {
	f := func(g, x []float64) float64 {
		u, v := x[0]-1e-3*x[1], (x[1]-20)/10
		g[0], g[1] = u, v/10-1e-3*u
		return 7 + u*u/2 + v*v/2
	}
	r := newTrial(f, []float64{0.02, 20}, true, unbounded)
	r.measure(Hessian)
	r.bounds.Pinned[1] = 20
	c, remarks := r.curvature(Errors)
	if !within(c.Errors[0], 1, 0.01) || !math.IsNaN(c.Errors[1]) || !strings.Contains(remarks, "do not determine") {
		t.Fatalf("got %v and %q", c.Errors, remarks)
	}
}

// measuredNoise is a gauge that has found some.
func measuredNoise(t *testing.T) noise.Gauge {
	t.Helper()
	r := newTrial(withNoise(valley([2]float64{1, 1}, 3), 1e-6), []float64{1, 2}, false, unbounded)
	if r.measure(Hessian); !r.noise.Measured() {
		t.Fatal("the noise was missed")
	}
	return r.noise
}

// The second axis of the valley moves the first variable by about its own error. Each case changes what was found along it.
func TestWhatADoubtfulAxisTakesWithIt(t *testing.T) {
	for name, c := range map[string]struct {
		depth                         Depth
		curvature, ratio, uncertainty float64
		noisy                         bool
		lost                          int // variables
		says, omits                   string
	}{
		"flat, and as long as its errors allow": {depth: Errors, lost: 1, says: "is flat"},
		"flatter than a parabola":               {depth: Errors, curvature: 1, ratio: 9, lost: 1, says: "no parabola"},
		"a kink":                                {depth: Errors, curvature: 1, ratio: 0.3, lost: 2, says: "no parabola"},
		"hidden by noise":                       {depth: Errors, uncertainty: 0.1, noisy: true, lost: 2, says: "noise in f hides"},
		"flat in spite of a little noise":       {depth: Errors, uncertainty: 1e-4, noisy: true, lost: 1, says: "is flat"},
		"flat and coarse, without noise":        {depth: Errors, uncertainty: 0.1, lost: 1, says: "is flat", omits: "noise"},
		"flat, beside one that noise blurs":     {depth: Errors, uncertainty: 0.015, noisy: true, lost: 1, says: "uncertain by"},
		"resolved, but coarse":                  {depth: Errors, curvature: 1, uncertainty: 0.1, says: "uncertain by"},
		"a Hessian, flatter than a parabola":    {depth: Matrix, curvature: 1, ratio: 9},
		"a Hessian at a kink":                   {depth: Matrix, curvature: 1, ratio: 0.3, lost: 2, says: "no parabola"},
		"a Hessian that noise hides":            {depth: Matrix, uncertainty: 0.1, noisy: true, lost: 2, says: "noise in f hides"},
	} {
		got := newTrial(valley([2]float64{1, 1}, 10), []float64{0, 0}, true, unbounded).curvatureAlone(c.depth)
		h, last := &got.quadratic().hessian, got.site.axes.Order()[1]
		h.curvature[last], h.uncertainty = c.curvature, c.uncertainty
		got.confirmation.each, got.confirmation.ratios[last] = c.ratio != 0, c.ratio
		if c.noisy {
			got.site.noise = measuredNoise(t)
		}
		remarks, lost := remarksOn(got), 0
		for _, entry := range []float64{got.Matrix[0], got.Matrix[3]} {
			if math.IsNaN(entry) {
				lost++
			}
		}
		if lost != c.lost || !strings.Contains(remarks, c.says) || c.omits != "" && strings.Contains(remarks, c.omits) {
			t.Errorf("%s: got %v and %q", name, got.Matrix, remarks)
		}
	}
}

func TestNoiseIsNotBlamedWhereEveryVariableIsFixed(t *testing.T) {
	for _, depth := range []Depth{Errors, Matrix} {
		x := []float64{1, 2}
		c := newTrial(valley([2]float64{1, 1}, 3), x, true, region.Bounds{Lower: x, Upper: x}).curvatureAlone(depth)
		c.site.noise, c.quadratic().hessian.uncertainty = measuredNoise(t), 0.1
		if remarks := remarksOn(c); !strings.Contains(remarks, "on a bound") || strings.Contains(remarks, "noise") {
			t.Errorf("depth %d: got %q", depth, remarks)
		}
	}
}

func TestAVarianceThatOverflowsIsNoResult(t *testing.T) {
	c := newTrial(valley([2]float64{1, 1}, 1), []float64{0, 0}, true, unbounded).curvatureAlone(Errors)
	c.site.axes.SetDiagonal([]float64{1, 1e200})
	if _, whole := c.Conclude(0.5); whole || !math.IsNaN(c.Errors[1]) {
		t.Fatalf("got %v", c.Errors)
	}
}

func TestOnlyStandardErrorsMindTheDistanceFromTheMinimum(t *testing.T) {
	bowl := besideAParabola(func(t float64) (float64, float64) { return t * t / 2, t })
	for depth, want := range map[Depth]string{Errors: "x is still 5 standard errors from the minimum", Matrix: ""} {
		if _, remarks := newTrial(bowl, []float64{3, 4}, true, unbounded).curvature(depth); remarks != want {
			t.Errorf("depth %d: got %q", depth, remarks)
		}
	}
}
