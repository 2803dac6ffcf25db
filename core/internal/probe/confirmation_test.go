package probe

import (
	"math"
	"strings"
	"testing"
)

// confirmedAgainst measures a parabola, whose rise is so many times as high at the longer steps that confirm it.
func confirmedAgainst(factor float64, depth Depth, exact bool) (c *Curvature, failed bool) {
	r := newTrial(func(g, x []float64) float64 {
		g[0] = x[0] - 1.3
		rise := g[0] * g[0] / 2
		if c != nil && c.stage == curvatureConfirm {
			rise *= factor
		}
		failed = failed || c != nil && c.confirmation.failed
		return 7.1 + rise
	}, []float64{1.3}, exact, unbounded)
	c = r.newCurvature(depth)
	r.answer(c, c.BeginAt(r.at))
	return c, failed
}

func TestOnlyOneSidedDifferencesMustBeConfirmedWithinAPercent(t *testing.T) {
	for name, c := range map[string]struct {
		depth        Depth
		exact, fails bool
	}{
		"one-sided": {Errors, false, true}, "two-sided": {Matrix, false, false}, "gradients": {Errors, true, false},
	} {
		if _, failed := confirmedAgainst(1.012, c.depth, c.exact); failed != c.fails {
			t.Errorf("%s: failed is %v", name, failed)
		}
	}
}

func TestAHessianIsNotConfirmedByValuesThatAreLevelOrNaN(t *testing.T) {
	for _, factor := range []float64{0, math.NaN()} {
		c, _ := confirmedAgainst(factor, Matrix, true)
		if remarks := remarksOn(c); !math.IsNaN(c.Matrix[0]) || !strings.Contains(remarks, "no parabola") {
			t.Errorf("factor %g: got %v and %q", factor, c.Matrix, remarks)
		}
	}
}
