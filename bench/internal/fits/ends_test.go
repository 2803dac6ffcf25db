package fits

import (
	"math"
	"slices"
	"sync"
	"testing"

	. "armijo/bench/internal/fits/dual"
)

// The published 95% quantile of χ² with one degree of freedom.
const chiSquared95 = 3.841458820694124

// With σ free, a regression coefficient's profile is (n/2) log(1 + z²/n) at z standard errors.
func TestJudgeEndOnALinearModel(t *testing.T) {
	in := find(t, "scaled", "linear")
	n, x, errors := float64(in.Model.points), in.Solution(), in.StandardErrors()
	for i := range len(x) - 1 {
		for ratio, want := range map[float64]bool{0.3: false, 0.989: false, 0.991: true, 1: true, 1.009: true, 1.011: false, 3: false} {
			reach := errors[i] * math.Sqrt(n*math.Expm1(ratio*chiSquared95/n))
			for side, v := range [...]float64{Lower: x[i] - reach, Upper: x[i] + reach} {
				if right, got := in.JudgeEnd(i, Side(side), v); right != want || !(math.Abs(got-ratio) < 1e-4) {
					t.Errorf("%v end of %d: got %t at %g, want %t at %g", Side(side), i, right, got, want, ratio)
				}
			}
		}
	}
}

// valley has the given profile in its first parameter, along a curved floor.
func valley(first parameter, rise func(Number) Number) *Instance {
	m := &Model{likelihood: likelihood{
		parameters:  []parameter{first, free(0, 0)},
		negativeLog: func(p []Number) Number { return rise(p[0]) + Square(p[1]-Sin(p[0]/100)) },
	}}
	m.answer = sync.OnceValue(m.solve)
	return pose(m, conditions[slices.Index(Conditions(), "units")], 0, 1)
}

func TestJudgeEndWithoutACrossing(t *testing.T) {
	parabola := func(v Number) Number { return Square(v) / 2 }
	boxed, onBound := valley(within(0, 0, -1, 3), parabola), valley(within(1, 1, 1, 9), parabola)
	levelling := valley(free(0, 0), func(v Number) Number { return Square(v) / (1 + Square(v)) })
	// The ridge is 2.2 high at 1, and the bound lies beyond it.
	ridge := valley(within(0, 0, -9, 9), func(v Number) Number { return 4.4 * Square(v) / (1 + Square(Square(v))) })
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
		{"infinity where it crosses", valley(free(0, 0), parabola), Upper, math.Inf(1), false},
		{"a bound behind a ridge", ridge, Upper, 9, false},
	} {
		if right, ratio := c.in.JudgeEnd(0, c.side, c.v*c.in.units[0]); right != c.want {
			t.Errorf("%s: got %t at a ratio of %g", c.name, right, ratio)
		}
	}
}
