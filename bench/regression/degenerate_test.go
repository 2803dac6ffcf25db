//go:build !race

package regression

import (
	"fmt"
	"testing"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/degenerate"
	"armijo/bench/internal/fits/score"
	"armijo/core"
)

// The limits are measured figures: go run ./bench/degenerate -part tuning -covariance -v lists the runs behind them.

// Minuit takes about 134 and 88 calls on the fits, and 286 and 191 on the curves; make bench-degenerate has it live.
func TestDegenerateFitsGetTrueVerdicts(t *testing.T) {
	for _, limit := range []struct {
		group    string
		gradient bool

		leastRight, mostFalseSuccesses, mostFalseCauses, mostOverflows int
		mostCalls                                                      float64
	}{
		{group: degenerate.Fits, gradient: false, leastRight: 226, mostFalseSuccesses: 2, mostFalseCauses: 1, mostOverflows: 2, mostCalls: 146},
		{group: degenerate.Fits, gradient: true, leastRight: 227, mostFalseSuccesses: 1, mostFalseCauses: 1, mostOverflows: 3, mostCalls: 33},
		{group: degenerate.Curves, gradient: false, leastRight: 58, mostFalseSuccesses: 1, mostFalseCauses: 0, mostOverflows: 2, mostCalls: 166},
		{group: degenerate.Curves, gradient: true, leastRight: 55, mostFalseSuccesses: 4, mostFalseCauses: 0, mostOverflows: 5, mostCalls: 49},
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
		false: {leastRight: 170, mostOff: 0, mostInvented: 6, mostFalseCauses: 1, mostOverflows: 2},
		true:  {leastRight: 173, mostOff: 0, mostInvented: 4, mostFalseCauses: 1, mostOverflows: 3},
	} {
		runs := runDegenerate(t, degenerate.Fits, gradient, core.Options{"covariance": true})
		got, whole := score.CountErrorVerdicts(runs), score.Count(runs)
		misleads := got[fits.ErrorOff] > limit.mostOff || got[fits.ErrorInvented] > limit.mostInvented
		strays := whole.FalseCauses > limit.mostFalseCauses || whole.Overflows > limit.mostOverflows
		if misleads || strays || got[fits.ErrorsRight] < limit.leastRight {
			t.Errorf("with gradient %v: got %v and %+v, beyond %+v", gradient, got, whole, limit)
		}
	}
}

func runDegenerate(t *testing.T, group string, gradient bool, options core.Options) []score.Run {
	t.Helper()
	instances, err := fits.Selection{Family: degenerate.Family, Group: group, Part: fits.Tuning, Variants: degenerate.DefaultVariants, Seed: fits.DefaultSeed}.Instances()
	if err != nil {
		t.Fatal(err)
	}
	runs, err := score.RunArmijo(instances, gradient, options)
	if err != nil {
		t.Fatal(err)
	}
	return runs
}
