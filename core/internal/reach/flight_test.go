package reach

import (
	"testing"

	"armijo/core/internal/region"
)

func TestWhichStretchesAreAFlight(t *testing.T) {
	type pair = [2]float64
	for name, c := range map[string]struct {
		from, to pair // both variables started at 1
		want     bool
	}{
		"two grow far out":                   {pair{100, -100}, pair{200, -200}, true},
		"one grows far out, and one shrinks": {pair{100, 1}, pair{200, 0.5}, true},
		"one grows, and one vanishes":        {pair{2, 1e-4}, pair{4, 5e-5}, true},
		"both are near their start":          {pair{2, 1}, pair{4, 0.5}, false},
		"one grows alone":                    {pair{100, 1}, pair{200, 1}, false},
		"both vanish, as at a minimum at 0":  {pair{1e-4, 1e-4}, pair{5e-5, 5e-5}, false},
		"one that is far out comes back":     {pair{2, 200}, pair{4, 100}, false},
		"one that had vanished comes back":   {pair{2, 5e-5}, pair{4, 1e-4}, false},
		"a lost one leaps out":               {pair{100, 1}, pair{200, 1e3}, false},
		"or in":                              {pair{100, 1}, pair{200, 1e-3}, false},
	} {
		l := limitsFrom(1, 1)
		if l.Mark(c.from[:]); l.Mark(c.to[:]) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestAReflectionTurnsOnlyTheVariablesThatFled(t *testing.T) {
	l, x, to := limitsFrom(1, 1, 1), []float64{200, 0.005, 3}, make([]float64, 3)
	l.Mark([]float64{100, 0.01, 3.1})
	l.Mark(x)
	l.Reflect(to, x, &region.Bounds{})
	if nearer := -x[0] < to[0] && to[0] < 0 && to[1] < -x[1]; !nearer || to[2] != x[2] {
		t.Errorf("got %v", to)
	}
}

func TestASlopeOfNoiseDoesNotMakeAFlatVariableMatter(t *testing.T) {
	l := limitsFrom(1, 1)
	l.Note([]float64{1e-3, 1e-3}, 1, nil)
	if l.Note([]float64{1, 1}, 1, []float64{0, 5}); l.Natural(0) < 100 || l.Natural(1) != 1 {
		t.Errorf("got %g and %g", l.Natural(0), l.Natural(1))
	}
}
