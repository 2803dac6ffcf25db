//go:build !race

package gates

import (
	"fmt"
	"testing"

	"armijo/bench/tuning"
)

// The limits are measured figures: go run ./bench/degenerate -part tuning -covariance -v lists the runs behind them.

// Minuit takes about 134 and 88 calls on the fits, and 286 and 191 on the curves; make bench-degenerate has it live.
func TestDegenerateFitsGetTrueVerdicts(t *testing.T) {
	for _, limit := range []struct {
		group    tuning.Fits
		gradient bool

		leastRight, mostFalseSuccesses, mostFalseCauses, mostOverflows int
		mostCalls                                                      float64
	}{
		{group: tuning.DegenerateFits, gradient: false, leastRight: 226, mostFalseSuccesses: 2, mostFalseCauses: 1, mostOverflows: 2, mostCalls: 146},
		{group: tuning.DegenerateFits, gradient: true, leastRight: 227, mostFalseSuccesses: 1, mostFalseCauses: 1, mostOverflows: 3, mostCalls: 33},
		{group: tuning.CurvesFromOnes, gradient: false, leastRight: 58, mostFalseSuccesses: 1, mostFalseCauses: 0, mostOverflows: 2, mostCalls: 166},
		{group: tuning.CurvesFromOnes, gradient: true, leastRight: 55, mostFalseSuccesses: 4, mostFalseCauses: 0, mostOverflows: 5, mostCalls: 49},
	} {
		t.Run(fmt.Sprint(limit.group, " ", limit.gradient), func(t *testing.T) {
			got, err := limit.group.Verdicts(limit.gradient)
			if err != nil {
				t.Fatal(err)
			}
			isTrue := got.Right >= limit.leastRight && got.FalseSuccesses <= limit.mostFalseSuccesses && got.FalseCauses <= limit.mostFalseCauses
			isFrugal := got.Overflows <= limit.mostOverflows && got.Calls <= limit.mostCalls
			if !isTrue || !isFrugal {
				t.Errorf("got %+v, beyond %+v", got, limit)
			}
		})
	}
}

func TestDegenerateFitsHaveErrorsOnlyWhereTheDataGiveThem(t *testing.T) {
	for gradient, limit := range map[bool]struct{ leastRight, mostOff, mostInvented, mostFalseCauses, mostOverflows int }{
		false: {leastRight: 170, mostOff: 0, mostInvented: 6, mostFalseCauses: 1, mostOverflows: 2},
		true:  {leastRight: 173, mostOff: 0, mostInvented: 4, mostFalseCauses: 1, mostOverflows: 3},
	} {
		got, err := tuning.DegenerateFits.StandardErrors(gradient)
		if err != nil {
			t.Fatal(err)
		}
		misleads := got.Off > limit.mostOff || got.Invented > limit.mostInvented
		strays := got.Runs.FalseCauses > limit.mostFalseCauses || got.Runs.Overflows > limit.mostOverflows
		if misleads || strays || got.Right < limit.leastRight {
			t.Errorf("with gradient %v: got %+v, beyond %+v", gradient, got, limit)
		}
	}
}
