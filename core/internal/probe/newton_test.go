package probe

import (
	"math"
	"testing"

	"armijo/core/internal/region"
)

func TestNewtonsStepLeavesOutAVariableThatIsFlatOrHasNoSlope(t *testing.T) {
	flat := newTrial(polynomialOf(0.1, 1), []float64{0, 0}, false, unbounded)
	flat.measure(Diagonal)
	unknown := newTrial(roundBowl(-0.1), []float64{0, 0}, false, unbounded)
	unknown.measure(Diagonal)
	unknown.at.G[1] = math.NaN()
	unknown.test.suggest()
	for name, r := range map[string]*trial{"flat": flat, "no slope": unknown} {
		if found := r.estimate(); !within(found.Decrease, 0.005, 0.01) || !within(r.step[0], -0.1, 0.01) || r.step[1] != 0 {
			t.Errorf("%s: got %+v, and a step of %v", name, *found, r.step)
		}
	}
}

func TestNewtonsPushGoesDownhillUnlessABoundIsInItsWay(t *testing.T) {
	for name, c := range map[string]struct{ slope, upper, sign float64 }{
		"a faint slope toward less room": {-1e-6, 0.5, 1},
		"one toward a bound close by":    {-1e-6, 1e-7, -1},
		"a steep one toward that":        {-1, 1e-7, 1},
	} {
		r := newTrial(polynomialOf(c.slope, -1), []float64{0}, true, region.Bounds{Lower: []float64{-1}, Upper: []float64{c.upper}})
		if found := r.measure(Hessian); !found.CurvesDown || !(r.step[0]*c.sign > 0) {
			t.Errorf("%s: got %+v, and a step of %v", name, *found, r.step)
		}
	}
}

func TestNewtonsPushIsKeptAlongAxesWithoutAHessian(t *testing.T) {
	saddle := func(_, x []float64) float64 { return 7 + (x[0]-1)*(x[0]-1) - (x[1]-1)*(x[1]-1) }
	r := newTrial(saddle, []float64{1.001, 1}, false, unbounded)
	r.axes.SetDiagonal([]float64{1, 1})
	r.answer(r.test, r.test.Begin(Order{Depth: Diagonal, Range: 7, Tolerance: 1e-10, Framed: true}))
	if r.step[1]*r.step[1] < 1e3*r.level {
		t.Fatalf("got a step of %v", r.step)
	}
}

func TestNewtonsStepPutsOffAnAxisThatCurvesDownOnlyByThisHessian(t *testing.T) {
	for _, complete := range []bool{false, true} {
		r := measuredBowl(1, false, 1.001, 1.001)
		r.model.quadratic.found.complete, r.model.quadratic.hessian.curvature[0] = complete, -1
		if r.test.suggest(); (r.step[0] == 0) != complete || !within(r.step[1], -0.001, 0.01) {
			t.Errorf("complete %v: got a step of %v", complete, r.step)
		}
	}
}

func TestNewtonsPushIsFarWhereNoiseMakesItLong(t *testing.T) {
	for name, c := range map[string]struct {
		curvature             float64
		complete, noisy, want bool
	}{
		"an axis that curves down": {-1, true, true, true},
		"one that curves up":       {1, true, true, false},
		"an earlier Hessian's":     {-1, false, true, false},
		"only rounding":            {-1, true, false, false},
	} {
		r := measuredBowl(1, true, 1)
		r.limits.Note([]float64{1e3}, 7, nil)
		if c.noisy {
			r.noise = measuredNoise(t)
		}
		q := &r.model.quadratic
		q.found.complete, q.hessian.curvature[0], q.stencil.aim.noise = c.complete, c.curvature, 1e-4
		if r.test.suggest(); r.estimate().Far != c.want {
			t.Errorf("%s: got %+v", name, *r.estimate())
		}
	}
}
