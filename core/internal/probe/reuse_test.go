package probe

import (
	"math"
	"testing"
)

// This file is about the work that a Curvature can spare itself.

func (r *trial) errorsAfterTest() []float64 {
	c := r.newCurvature(Errors)
	r.evaluations = 0
	r.answer(c, c.BeginAfter(r.test, r.order.Range, r.order.Tolerance))
	c.Conclude(0.5)
	return c.Errors
}

func TestTheHessianOfAnEarlierPointIsNotReused(t *testing.T) {
	f := func(g, x []float64) float64 { g[0] = math.Exp(x[0]) - 1; return 7 + math.Exp(x[0]) - x[0] }
	r := newTrial(f, []float64{0.01}, true, unbounded)
	r.measure(Hessian)
	r.test.Outdate()
	r.at.X[0] = 0
	r.at.F = f(r.at.G, r.at.X)
	if got := r.errorsAfterTest(); !within(got[0], 1, 1e-3) {
		t.Fatalf("got %v", got)
	}
}

func TestATestOfTheDiagonalLeavesNoAxesToReuse(t *testing.T) {
	for _, exact := range bothForms {
		r := newTrial(valley([2]float64{1, 1}, 3), []float64{0, 0}, exact, unbounded)
		r.measure(Diagonal)
		if got := r.errorsAfterTest(); !within(got[0], math.Sqrt(1.0/6), 1e-3) {
			t.Errorf("gradient %v: got %v", exact, got)
		}
	}
}

// Which variables a degenerate model leaves undetermined is read from the axes, so those must be as good as can be had.
func TestADegenerateHessianIsMeasuredAgain(t *testing.T) {
	for name, f := range map[string]function{
		"a valley that took several passes": valley([2]float64{1, 1}, 1e10),
		"a flat variable":                   besideAParabola(func(float64) (float64, float64) { return 0, 0 }),
	} {
		r := newTrial(f, []float64{0.05, 0.05}, true, unbounded)
		r.measure(Hessian)
		c := r.newCurvature(Errors)
		if c.BeginAfter(r.test, r.order.Range, r.order.Tolerance); !c.WantsGradient() {
			t.Errorf("%s: it was only confirmed", name)
		}
	}
}

func TestOnlyAHessianFromGradientsEscapesTheLimitOfDenseAlgebra(t *testing.T) {
	dense := MostForCurvature(Errors, false)
	if MostForCurvature(Matrix, true) <= dense || MostForCurvature(Matrix, false) != dense || MostForCurvature(Errors, true) != dense {
		t.Fatal("the limits do not follow the algebra")
	}
}
