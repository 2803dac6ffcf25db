package dual

import (
	"math"
	"testing"

	"armijo/bench/internal/problem"
	"armijo/bench/internal/problem/problemtest"
)

func TestEveryFunctionHasItsSlope(t *testing.T) {
	for name, function := range map[string]func(Number) Number{
		"Square": Square, "Sqrt": Sqrt, "Abs": Abs, "Exp": Exp, "Log": Log, "Log1p": Log1p,
		"Sin": Sin, "Cos": Cos, "Softplus": Softplus, "LogGamma": LogGamma, "LogNormalCDF": LogNormalCDF,
	} {
		var f Formula = func(p []Number) Number { return function(Dot(p, p) + Predictor([]float64{2}, p)) }
		p := problem.Problem{Name: name, Start: []float64{0.3, -0.8}, Eval: f.Evaluator(2)}
		problemtest.CheckContract(t, p, p.Start)
		problemtest.CheckGradient(t, p, p.Start)
	}
}

func TestLogNormalCDFIsSmoothWhereItsFormulaChanges(t *testing.T) {
	above, below := LogNormalCDF(complex(-35, tinyStep)), LogNormalCDF(complex(math.Nextafter(-35, -36), tinyStep))
	if !(math.Abs(real(above-below)) < 1e-10 && math.Abs(imag(above-below))/tinyStep < 1e-10) {
		t.Errorf("got %g above and %g below", above, below)
	}
}
