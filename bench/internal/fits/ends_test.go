package fits

import (
	"math"
	"testing"

	. "armijo/bench/internal/fits/dual"
	"armijo/bench/internal/fits/newton"
)

// The published 95% quantile of χ² with one degree of freedom.
const chiSquared95 = 3.841458820694124

// valley has the given profile in its first parameter, along a curved floor.
func valley(t *testing.T, lower, upper float64, rise func(Number) Number) *Instance {
	t.Helper()
	reference, err := NewReference(newton.Problem{
		F:         func(p []Number) Number { return rise(p[0]) + Square(p[1]-Sin(p[0]/100)) },
		Variables: []newton.Variable{{Lower: lower, Upper: upper, Scale: 0.01}, {Lower: math.Inf(-1), Upper: math.Inf(1), Scale: 0.01}},
	}, []float64{0, 0})
	if err != nil {
		t.Fatal(err)
	}
	in := reference.Pose([]float64{2, 2})
	in.ChangeUnits([]float64{3e4, 7e-3}, []float64{0, 0})
	return in
}

func TestJudgeEndWithoutACrossing(t *testing.T) {
	inf := math.Inf(1)
	parabola := func(v Number) Number { return Square(v) / 2 }
	boxed, onBound := valley(t, -1, 3, parabola), valley(t, 1, 9, parabola)
	levelling := valley(t, -inf, inf, func(v Number) Number { return Square(v) / (1 + Square(v)) })
	// The ridge is 2.2 high at 1, and the bound lies beyond it.
	ridge := valley(t, -9, 9, func(v Number) Number { return 4.4 * Square(v) / (1 + Square(Square(v))) })
	for _, c := range []struct {
		name string
		in   *Instance
		side Side
		v    float64
		want bool
	}{
		{"a bound below the level", boxed, Lower, -1, true},
		{"short of that bound", boxed, Lower, -0.99, false},
		{"a crossing beyond that bound", boxed, Lower, -1.96, false},
		{"a bound above the level", boxed, Upper, 3, false},
		{"a crossing before that bound", boxed, Upper, 1.96, true},
		{"the other side's crossing", boxed, Lower, 1.96, false},
		{"infinity in place of a bound", boxed, Lower, math.Inf(-1), false},
		{"no number", boxed, Upper, math.NaN(), false},
		{"the answer's own bound", onBound, Lower, 1, true},
		{"a crossing away from it", onBound, Upper, math.Sqrt(1 + chiSquared95), true},
		{"infinity where the profile levels off", levelling, Upper, math.Inf(1), true},
		{"a number where it levels off", levelling, Upper, 50, false},
		{"infinity where it crosses", valley(t, -inf, inf, parabola), Upper, math.Inf(1), false},
		{"a bound behind a ridge", ridge, Upper, 9, false},
	} {
		if right, ratio := c.in.JudgeEnd(0, c.side, c.v*c.in.units[0]); right != c.want {
			t.Errorf("%s: got %t at a ratio of %g", c.name, right, ratio)
		}
	}
}
