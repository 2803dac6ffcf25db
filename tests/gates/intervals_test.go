//go:build !race

package gates

import (
	"testing"

	"armijo/bench/tuning"
)

// MINOS gets 90% right in about 560 calls, or 81% in 400 with a gradient; make bench-intervals has it live.
func TestIntervalsAreRightInAnyUnits(t *testing.T) {
	for _, limit := range []struct {
		gradient              bool
		leastRight, mostCalls float64
	}{{false, 0.99, 320}, {true, 0.99, 70}} {
		got, count, err := tuning.Everyday("units").Intervals(limit.gradient)
		if err != nil {
			t.Fatal(err)
		}
		if float64(got.Right) < limit.leastRight*float64(count) || !(got.Calls <= limit.mostCalls) {
			t.Errorf("gradient %t: got %+v on %d fits", limit.gradient, got, count)
		}
	}
}

// Release 0.3.0 had 2% to 16% of these ends silently wrong; make bench-profiles has MINOS too.
func TestIntervalsHoldWhereParametersLoseTheirEffect(t *testing.T) {
	for _, group := range tuning.ProfileGroups() {
		for _, gradient := range []bool{false, true} {
			got, err := tuning.Profiles(group, gradient)
			if err != nil {
				t.Fatal(err)
			}
			if float64(got.Ends.Right) < 0.99*float64(got.Ends.Total()) || got.Ends.SilentlyWrong+got.Refused+got.FalseLower > 0 {
				t.Errorf("%s, gradient %t: got %+v", group, gradient, got)
			}
		}
	}
}
