package probe

import (
	"math"
	"slices"
	"testing"
)

func TestOppositeCornersCancelAThirdDerivative(t *testing.T) {
	f := func(_, x []float64) float64 { return 7 + x[0]*x[0] + x[1]*x[1] + x[0]*x[1] + 100*x[0]*x[0]*x[1] }
	c := newTrial(f, []float64{0, 0}, false, unbounded).curvatureAlone(Matrix)
	if !within(c.Matrix[1], 1, 1e-4) {
		t.Fatalf("got %v", c.Matrix)
	}
}

func TestACornerThatIsNotFiniteLeavesAxesButNoHessian(t *testing.T) {
	f := func(_, x []float64) float64 { return 7 + x[0]*x[0] + x[1]*x[1] + 0*math.Sqrt(-x[0]*x[1]) }
	r := newTrial(f, []float64{0, 0}, false, unbounded)
	r.answer(r.test, r.test.Begin(Order{Depth: Hessian, Range: 7, Rough: true}))
	if found := r.estimate(); !found.Complete || found.Definite {
		t.Errorf("got %+v", *found)
	}
	c := r.curvatureAlone(Matrix)
	if _, whole := c.Conclude(0.5); whole || !math.IsNaN(c.Matrix[1]) {
		t.Errorf("got %v", c.Matrix)
	}
}

// farOut is a minimizer whose last bits are a noticeable share of a probe's step.
const farOut = 1.234567e9

func TestGradientsFarFromZeroAreAsUncertainAsTheLastBitsOfX(t *testing.T) {
	f := func(g, x []float64) float64 {
		r := float64(0.3*x[0]) - 0.3*farOut // the conversion rounds the product
		g[0] = 0.3 * r
		return 7 + r*r/2
	}
	r := newTrial(f, []float64{farOut}, true, unbounded)
	r.measure(Hessian)
	if got, claimed := r.scales.curvature[0], r.model.quadratic.hessian.uncertainty; !within(got, 0.09, claimed) {
		t.Fatalf("got %g, with an uncertainty of %g", got, claimed)
	}
}

// The stencil has counted the last bits of x in their noise already.
func TestTheSameValuesAreNoLessCertainFarFromZero(t *testing.T) {
	r := newTrial(func(_, x []float64) float64 { return 7 + x[0]*x[0]/2 }, []float64{0}, false, unbounded)
	r.measure(Hessian)
	q := &r.model.quadratic
	atZero := q.hessian.uncertainty
	r.at.X[0] = farOut
	if q.hessian.assemble(&r.site, &q.stencil); !within(q.hessian.uncertainty, atZero, 0.01) {
		t.Fatalf("got %g, and %g at 0", q.hessian.uncertainty, atZero)
	}
}

func TestALaterPassKeepsTheAxesThatAreConjugateAlready(t *testing.T) {
	f := func(_, x []float64) float64 {
		u, v := x[0]-x[2], x[0]+x[1]-2*x[2]
		return 10 + 1e10*(u*u+v*v) + x[2]*x[2]
	}
	r := newTrial(f, []float64{0.05, 0.05 + 1e-6, 0.05}, false, unbounded)
	if found := r.measure(Hessian); !within(found.Decrease, 0.0125, 0.01) || found.Definite {
		t.Fatalf("got %+v", *found)
	}
}

func TestTheSideOfACurvedValleyIsNoCoupling(t *testing.T) {
	for along := range 2 {
		f := func(g, x []float64) float64 {
			t := x[along]
			side := x[1-along] - t*t
			g[along], g[1-along] = t-2e8*side*t, 1e8*side
			return 7 + t*t/2 + 1e8*side*side/2
		}
		r, column := newTrial(f, []float64{0, 0}, true, unbounded), []float64{1, 0}
		r.measure(Hessian)
		r.axes.Apply(column, column)
		if correlation := column[1] / r.axes.Spread(0) / r.axes.Spread(1); math.Abs(correlation) > 1e-3 {
			t.Errorf("along variable %d: got a correlation of %g", along, correlation)
		}
	}
}

// A box this narrow leaves steps whose second differences are far below the rounding of f.
func TestAHessianThatIsLostInRoundingIsNoMoreThanUnknown(t *testing.T) {
	slope := besideAParabola(func(t float64) (float64, float64) { return t, 1 })
	r := newTrial(slope, []float64{1, 0}, false, secondWithin(-1e-12, 1e-12))
	if found := r.measure(Hessian); found.Decrease < 0.1 || slices.ContainsFunc(r.step, math.IsNaN) {
		t.Fatalf("got %+v", *found)
	}
}
