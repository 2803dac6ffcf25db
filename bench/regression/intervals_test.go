//go:build !race

package regression

import (
	"testing"

	"armijo/bench/internal/fits/score"
)

// MINOS gets 90% right in about 560 calls, or 81% in 400 with a gradient; make bench-intervals has it live.
func TestIntervalsAreRightInAnyUnits(t *testing.T) {
	instances := everydayFits(t, "units")
	for _, limit := range []struct {
		gradient              bool
		leastRight, mostCalls float64
	}{{false, 0.99, 320}, {true, 0.99, 70}} {
		runs, err := score.RunIntervals(instances, limit.gradient)
		if err != nil {
			t.Fatal(err)
		}
		if got := score.CountIntervals(runs); float64(got.Right) < limit.leastRight*float64(len(runs)) || !(got.Calls <= limit.mostCalls) {
			t.Errorf("gradient %t: got %+v on %d fits", limit.gradient, got, len(runs))
		}
	}
}
