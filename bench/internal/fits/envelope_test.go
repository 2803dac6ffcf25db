package fits

import (
	"math"
	"testing"

	. "armijo/bench/internal/fits/dual"
)

func between(lower, upper float64) Parameter {
	return Parameter{Lower: lower, Upper: upper, Change: func(z Number) Number { return z }}
}

var (
	infinity = math.Inf(1)
	open     = between(-infinity, infinity)
)

func TestTheEnvelopeTakesTheLowerValley(t *testing.T) {
	// The valley at y = −1 starts higher and rises more slowly.
	f := func(p []Number) Number {
		share := (1 - p[1]) / 2
		return (1-share)*Square(p[0])/2 + share*(0.5+Square(p[0])/8) + 10*(1-Square(p[1]))
	}
	e := NewEnvelope(f, []Parameter{open, between(-1, 1)}, [][]float64{{1, 1}, {1, -1}})
	if right, _ := e.JudgeEnd(0, Upper, math.Sqrt(2*wantedRise)); right {
		t.Error("the end of the first valley is accepted")
	}
	end := math.Sqrt(8 * (wantedRise - 0.5))
	if right, ratio := e.JudgeEnd(0, Upper, end); !right {
		t.Errorf("the true end is refused at %g", ratio)
	}
	if right, _ := e.JudgeEnd(0, Lower, end); right {
		t.Error("the upper end is accepted as the lower one")
	}
}

func TestBoundsAndUnlimitedEndsNeedALowProfileAllTheWay(t *testing.T) {
	levelling := func(ratio float64) Formula {
		return func(p []Number) Number { return Num(ratio*wantedRise) * Square(Tanh(p[0])) }
	}
	hump := func(p []Number) Number { return Square(p[0]) * Exp(-p[0]/3) }
	for name, c := range map[string]struct {
		f     Formula
		upper float64
		right bool
	}{
		"level below":        {levelling(1.005), infinity, true},
		"level above":        {levelling(1.02), infinity, false},
		"bound below":        {levelling(1.005), 10, true},
		"bound above":        {levelling(1.02), 10, false},
		"hump":               {hump, infinity, false},
		"hump, then a bound": {hump, 40, false},
	} {
		e := NewEnvelope(c.f, []Parameter{between(0, c.upper)}, [][]float64{{1}})
		if right, ratio := e.JudgeEnd(0, Upper, c.upper); right != c.right {
			t.Errorf("%s: right is %t at %g", name, right, ratio)
		}
		for _, v := range []float64{math.NaN(), -infinity, 0} {
			if right, _ := e.JudgeEnd(0, Upper, v); right {
				t.Errorf("%s: %g is accepted", name, v)
			}
		}
	}
}

func TestAnUndeterminedParameterEndsAtInfinityOrItsPole(t *testing.T) {
	factor := open
	factor.Undetermined, factor.Pole = true, true
	e := NewEnvelope(func(p []Number) Number { return Square(p[0]*p[1] - 2) }, []Parameter{factor, factor}, [][]float64{{1, 1}})
	for _, c := range []struct {
		side  Side
		v     float64
		right bool
	}{{Lower, -infinity, true}, {Lower, 1e-9, true}, {Upper, infinity, true}, {Lower, 0.1, false}, {Upper, 1e-9, false}, {Upper, 1e9, false}} {
		if right, _ := e.JudgeEnd(0, c.side, c.v); right != c.right {
			t.Errorf("%+v: got %t", c, right)
		}
	}
}
