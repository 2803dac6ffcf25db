package newton

import (
	"math"
	"slices"
	"testing"

	"armijo/bench/internal/fits/dual"
)

var free = Variable{Lower: math.Inf(-1), Upper: math.Inf(1), Scale: 1}

// valley has its minimum at (1, 1). There its inverse Hessian has the diagonal 1 and 4.25.
func valley(p []dual.Number) dual.Number {
	return dual.Square(p[0]-1)/2 + 2*dual.Square(p[1]-dual.Square(p[0]))
}

func TestBoundsAndHeldVariablesHaveNoStandardError(t *testing.T) {
	start, nan := []float64{-2, 3}, math.NaN()
	whole := Problem{F: valley, Variables: []Variable{free, free}}
	for name, c := range map[string]struct {
		problem Problem
		want    []float64 // x, and then the errors
	}{
		"free":    {whole, []float64{1, 1, 1, math.Sqrt(4.25)}},
		"held":    {whole.Holding(start, 0), []float64{-2, 4, nan, 0.5}},
		"bounded": {Problem{F: valley, Variables: []Variable{{-3, 0.5, 1}, free}}, []float64{0.5, 0.25, nan, 0.5}},
	} {
		end, strict := c.problem.Minimize(start)
		got := slices.Concat(end.X, end.StandardErrors)
		same := func(a, b float64) bool { return math.Abs(a-b) < 1e-6 || math.IsNaN(a) && math.IsNaN(b) }
		if !strict || !slices.EqualFunc(got, c.want, same) {
			t.Errorf("%s: got %g, strict %t, want %g", name, got, strict, c.want)
		}
	}
}

func TestOnlyAnIsolatedMinimumIsStrict(t *testing.T) {
	for name, f := range map[string]dual.Formula{
		"saddle":  func(p []dual.Number) dual.Number { return dual.Square(p[0]) - dual.Square(p[1]) },
		"trough":  func(p []dual.Number) dual.Number { return dual.Square(p[0] + p[1]) },
		"plateau": func(p []dual.Number) dual.Number { return dual.Square(p[0]) + dual.Exp(p[1]-50) },
	} {
		if end, strict := (Problem{F: f, Variables: []Variable{free, free}}).Minimize([]float64{0, 0}); strict {
			t.Errorf("the %s has a strict minimum at %g", name, end.X)
		}
	}
}
