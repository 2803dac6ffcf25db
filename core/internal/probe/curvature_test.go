package probe

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestAPreciseHessianIsOnlyConfirmed(t *testing.T) {
	for _, exact := range bothForms {
		r := newTrial(valley([2]float64{1, 1}, 3), []float64{0, 0}, exact, unbounded)
		c, remarks := r.curvature(Errors)
		if want := []float64{1.0 / 6, 1.0 / 12, 1.0 / 12, 1.0 / 6}; !floats.EqualApprox(c.Matrix, want, 1e-4) || remarks != "" || r.evaluations != 2 {
			t.Errorf("gradient %v: got %v and %q in %d evaluations", exact, c.Matrix, remarks, r.evaluations)
		}
	}
}

func TestTheMatrixIsInTheVariablesOwnUnits(t *testing.T) {
	for _, exact := range bothForms {
		c, _ := newTrial(valley([2]float64{1e-3, 1e3}, 3), []float64{1e-4, 50}, exact, unbounded).curvature(Matrix)
		for k, want := range []float64{8e6, -4, -4, 8e-6} {
			if !within(c.Matrix[k], want, 1e-6) {
				t.Errorf("gradient %v: got %v", exact, c.Matrix)
			}
		}
	}
}

func TestOnlyTheUndeterminedParametersLoseTheirErrors(t *testing.T) {
	product := func(g, x []float64) float64 {
		r := x[0]*x[1] - 6 + x[2]
		g[0], g[1], g[2] = r*x[1], r*x[0], r+4*x[2]
		return 7 + r*r/2 + 2*x[2]*x[2]
	}
	for _, exact := range bothForms {
		c, remarks := newTrial(product, []float64{3, 2, 0}, exact, unbounded).curvature(Errors)
		if !math.IsNaN(c.Errors[0]) || !math.IsNaN(c.Errors[1]) || !within(c.Errors[2], 0.5, 0.01) || !strings.Contains(remarks, "index 0, 1") {
			t.Errorf("gradient %v: got %v and %q", exact, c.Errors, remarks)
		}
	}
}

func TestAMinimumThatIsNoParabolaHasNoError(t *testing.T) {
	for _, power := range []float64{1, 4} {
		f := func(_, x []float64) float64 { return 7 + math.Pow(math.Abs(x[0]-1), power) + 2*x[1]*x[1] }
		c, remarks := newTrial(f, []float64{1, 0}, false, unbounded).curvature(Errors)
		if !math.IsNaN(c.Errors[0]) || !within(c.Errors[1], 0.5, 0.01) || !strings.Contains(remarks, "no parabola") {
			t.Errorf("power %g: got %v and %q", power, c.Errors, remarks)
		}
	}
}
