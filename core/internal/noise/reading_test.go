package noise

import (
	"math"
	"testing"

	"armijo/core/internal/number"
)

func read(f func(t float64) float64) Reading { return new(Gauge).Read(1, along(f)) }

func scatterOf(size float64) func(float64) float64 {
	return func(t float64) float64 { return size * number.Scatter(int(1e4*(t+2))) }
}

func stepAt(place, slope float64) func(float64) float64 {
	return func(t float64) float64 { return slope*t + 1e-6*number.Truth(t > place) }
}

func TestWhatALineShows(t *testing.T) {
	for name, c := range map[string]struct {
		f           func(float64) float64
		clear, jump bool
	}{
		"noise":                         {scatterOf(1e-6), true, false},
		"a bend, which may hide noise":  {func(t float64) float64 { return math.Exp(t / 10) }, false, false},
		"a jump within a run":           {stepAt(3.5, 0), true, true},
		"one before its first point":    {stepAt(0.5, 0), true, true},
		"one that is dwarfed by a rise": {stepAt(3.5, 1e-2), true, false},
	} {
		if got := read(c.f); got.Clear != c.clear || (got.Jump > 0) != c.jump {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestOnlyScatterOfItsOwnSizeMakesAJumpNoise(t *testing.T) {
	for size, want := range map[float64]bool{1e-4: false, 1: true, 1e4: false} {
		if _, found := read(scatterOf(size)).Beyond(1); found != want {
			t.Errorf("scatter of %g jumps: want %v", size, want)
		}
	}
}

func TestJumpsAreRememberedOnceTheyAreKnownAsNoise(t *testing.T) {
	var gauge Gauge
	plain := read(scatterOf(1))
	jumps, _ := plain.Beyond(1)
	for k, reading := range []Reading{plain, jumps, plain} {
		if gauge.Adopt(1, reading); gauge.Jumps() != (k > 0) {
			t.Errorf("after reading %d: got %v", k, gauge.Jumps())
		}
	}
}
