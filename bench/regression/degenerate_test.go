//go:build !race

package regression

import (
	"fmt"
	"testing"

	"armijo/bench/internal/degenerate"
	"armijo/bench/internal/degenerate/score"
	"armijo/core"
)

// The limits are measured figures: go run ./bench/degenerate -part tuning -covariance -v lists the runs behind them.

// Minuit takes about 134 and 88 calls on the fits, and 286 and 191 on the curves; make bench-degenerate has it live.
func TestDegenerateFitsGetTrueVerdicts(t *testing.T) {
	for _, limit := range []struct {
		group    degenerate.Group
		gradient bool

		leastRight, mostFalseSuccesses, mostFalseCauses, mostOverflows int
		mostCalls                                                      float64
	}{
		{group: degenerate.Fits, gradient: false, leastRight: 168, mostFalseSuccesses: 12, mostFalseCauses: 33, mostOverflows: 21, mostCalls: 221},
		{group: degenerate.Fits, gradient: true, leastRight: 177, mostFalseSuccesses: 9, mostFalseCauses: 43, mostOverflows: 29, mostCalls: 55},
		{group: degenerate.Curves, gradient: false, leastRight: 54, mostFalseSuccesses: 6, mostFalseCauses: 0, mostOverflows: 3, mostCalls: 144},
		{group: degenerate.Curves, gradient: true, leastRight: 46, mostFalseSuccesses: 9, mostFalseCauses: 5, mostOverflows: 11, mostCalls: 55},
	} {
		t.Run(fmt.Sprint(limit.group, " ", limit.gradient), func(t *testing.T) {
			got := score.Count(runDegenerate(t, limit.group, limit.gradient, nil))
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
		false: {leastRight: 102, mostOff: 0, mostInvented: 23, mostFalseCauses: 77, mostOverflows: 23},
		true:  {leastRight: 120, mostOff: 0, mostInvented: 6, mostFalseCauses: 93, mostOverflows: 41},
	} {
		runs := runDegenerate(t, degenerate.Fits, gradient, core.Options{"covariance": true})
		got, whole := score.CountErrors(runs), score.Count(runs)
		misleads := got[degenerate.ErrorOff] > limit.mostOff || got[degenerate.ErrorInvented] > limit.mostInvented
		strays := whole.FalseCauses > limit.mostFalseCauses || whole.Overflows > limit.mostOverflows
		if misleads || strays || got[degenerate.ErrorsRight] < limit.leastRight {
			t.Errorf("with gradient %v: got %v and %+v, beyond %+v", gradient, got, whole, limit)
		}
	}
}

func runDegenerate(t *testing.T, group degenerate.Group, gradient bool, options core.Options) []score.Run {
	t.Helper()
	instances, err := score.Selection{Group: group, Variants: degenerate.DefaultVariants, Seed: degenerate.DefaultSeed}.Instances()
	if err != nil {
		t.Fatal(err)
	}
	runs, err := score.RunArmijo(instances, gradient, options)
	if err != nil {
		t.Fatal(err)
	}
	return runs
}
