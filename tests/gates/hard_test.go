//go:build !race

package gates

import (
	"testing"

	"armijo/bench/tuning"
)

// The tuning part takes 292 calls; make bench-hard has L-BFGS-B and the limited metric beside it.
func TestFullMetricKeepsItsGainOnHardProblems(t *testing.T) {
	const mostCalls = 339
	calls, err := tuning.CallsToTargets(load(t, "hard"))
	if err != nil {
		t.Fatal(err)
	}
	if !(calls <= mostCalls) {
		t.Errorf("the geometric mean is %.0f calls, want at most %d", calls, mostCalls)
	}
}
