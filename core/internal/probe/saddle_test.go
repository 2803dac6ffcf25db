package probe

import (
	"math"
	"testing"
)

func TestWhichProductsAtZeroAreSaddles(t *testing.T) {
	for name, c := range map[string]struct {
		f      func(x []float64) float64
		pinned bool // the second variable
		want   bool
	}{
		"one too faint for the first step": {func(x []float64) float64 { return -x[0] * x[1] * x[2] * x[3] * x[4] }, false, true},
		"one around a pinned variable":     {func(x []float64) float64 { return x[0] * x[2] }, true, true},
		"a rise before a distant well":     {func(x []float64) float64 { p := x[0] * x[1]; return 1e6 * p * p * (1 - 2*p*p) }, false, false},
		"an overflow":                      {func(x []float64) float64 { return math.Log(1 - math.Abs(math.Ceil(x[0]*x[1]))) }, false, false},
	} {
		r := newTrial(func(_, x []float64) float64 { return 7.1 + c.f(x) }, make([]float64, 5), false, unbounded)
		if c.pinned {
			r.bounds.Pinned[1] = 0
		}
		if found := r.measure(Hessian); found.CurvesDown != c.want {
			t.Errorf("%s: got %+v", name, *found)
		}
	}
}
