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
