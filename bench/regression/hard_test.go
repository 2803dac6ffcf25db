//go:build !race

package regression

import (
	"math"
	"testing"

	"armijo/bench/internal/referee"
	"armijo/bench/internal/scoring"
)

// The tuning part takes 292 calls; make bench-hard has L-BFGS-B and the limited metric beside it.
func TestFullMetricKeepsItsGainOnHardProblems(t *testing.T) {
	const mostCalls = 339
	runs, err := scoring.RunArmijo(load(t, "hard"), nil)
	if err != nil {
		t.Fatal(err)
	}
	logSum := 0.0
	for _, run := range runs {
		logSum += math.Log(run.Costs[referee.Loose] / 2)
	}
	if calls := math.Exp(logSum / float64(len(runs))); !(calls <= mostCalls) {
		t.Errorf("the geometric mean is %.0f calls, want at most %d", calls, mostCalls)
	}
}
