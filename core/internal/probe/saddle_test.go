package probe

import (
	"math"
	"slices"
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

// Two patterns of signs miss most pairs: all alike, and every other one.
func TestAProductOfAnyTwoVariablesIsASaddleIfFRisesAlongIt(t *testing.T) {
	const n = 6
	for i := range n {
		for j := range i {
			r := newTrial(func(_, x []float64) float64 { return 7.1 + x[i]*x[j] }, make([]float64, n), false, unbounded)
			if found := r.measure(Hessian); !found.CurvesDown {
				t.Errorf("variables %d and %d: got %+v", j, i, *found)
			}
		}
	}
}

func TestHowManyPatternsOfSignsASaddleLineTries(t *testing.T) {
	level, rising := func([]float64) float64 { return 0 }, func(x []float64) float64 { return x[0] * x[0] * x[1] * x[1] }
	for name, c := range map[string]struct {
		f       func(x []float64) float64
		n, want int
		earlier bool // f rose in the last test
	}{
		"two where f is level":         {level, 6, 2, false},
		"whatever an earlier test saw": {level, 6, 2, true},
		"every row where it rises":     {rising, 6, 8, false},
		"even if only on the first":    {func(x []float64) float64 { return max(0, slices.Min(x)) }, 6, 8, false},
		"but no more than the most":    {rising, 2 * mostSigns, mostSigns, false},
	} {
		r := newTrial(func(_, x []float64) float64 { return 7.1 + c.f(x) }, make([]float64, c.n), false, unbounded)
		r.test.saddle.rose = c.earlier
		r.measure(Diagonal)
		patterns := map[string]bool{}
		for _, x := range r.probes {
			if !slices.Contains(x, 0) && x[0] > 0 && x[0] == math.Abs(x[1]) {
				patterns[signsOf(x)] = true
			}
		}
		if len(patterns) != c.want {
			t.Errorf("%s: got %v", name, patterns)
		}
	}
}

func signsOf(x []float64) string {
	signs := make([]byte, len(x))
	for i, v := range x {
		signs[i] = "+-"[math.Float64bits(v)>>63]
	}
	return string(signs)
}

func TestAPinnedVariableIsNoFactorOfASaddle(t *testing.T) {
	r := newTrial(func(_, x []float64) float64 { return 7.1 + x[0]*x[0] }, make([]float64, 3), false, unbounded)
	r.pin(1)
	if r.measure(Hessian); r.test.saddle.aim(&r.site, 0) {
		t.Errorf("it aims along %v", r.step)
	}
}
