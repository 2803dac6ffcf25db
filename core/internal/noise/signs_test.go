package noise

import (
	"math"
	"testing"
)

// This file is about the signs of noise that come before any line is measured.

func TestAValueOfZeroDoesNotHideSinglePrecision(t *testing.T) {
	var gauge Gauge
	for _, f := range []float32{1.1, 1.2, 1.3, 1.7, 0} {
		gauge.See(float64(f))
	}
	if got := gauge.Level(1); got < 1e-8 {
		t.Errorf("got %g", got)
	}
}

func TestOneRoundValueRaisesNoSuspicionAfterAFineOne(t *testing.T) {
	var gauge Gauge
	if gauge.See(1.1); gauge.Suspected(1) > 1e-14 {
		t.Errorf("got %g", gauge.Suspected(1))
	}
}

func TestWhichChangesOverATinyMoveAreRough(t *testing.T) {
	for name, c := range map[string]struct {
		up, down float64
		want     bool
	}{
		"a slope":                      {1e-9, -1e-9, false},
		"faint noise":                  {3e-12, 1e-12, true},
		"a slope beside a lower bound": {1e-12, 0, false},
		"and beside an upper one":      {0, 1e-12, false},
		"a jump on one side":           {1e-7, 0, true},
	} {
		if new(Gauge).Rough(1, c.up, c.down) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestATargetStandsClearOfNoiseAndGrowsWithTheRange(t *testing.T) {
	last := 0.0
	for power := range 25 {
		target := Target(1, math.Pow10(power))
		if target < max(last, WellAbove) {
			t.Errorf("a range of 1e%d: got %g after %g", power, target, last)
		}
		last = target
	}
}
