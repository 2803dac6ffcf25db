package score

import (
	"gonum.org/v1/gonum/stat"

	"armijo/bench/internal/fits"
)

// Tally sums up runs.
type Tally struct {
	// Each run is in one of the four counts of verdicts.
	Runs, Right, FalseSuccesses, OtherMinima, Failures int
	// FalseCauses and Overflows are counted apart from the verdicts.
	FalseCauses, Overflows int
	// Calls is the geometric mean over all the runs, whatever their verdicts.
	Calls float64
}

// Count sums up runs.
func Count(runs []Run) Tally {
	t := Tally{Runs: len(runs)}
	verdicts, calls := map[fits.Verdict]int{}, make([]float64, len(runs))
	for i, run := range runs {
		verdicts[run.Verdict]++
		calls[i] = float64(run.Calls)
		if run.FalseCause {
			t.FalseCauses++
		}
		if run.Overflowed {
			t.Overflows++
		}
	}
	t.Right, t.FalseSuccesses = verdicts[fits.Right], verdicts[fits.FalseSuccess]
	t.OtherMinima, t.Failures = verdicts[fits.OtherMinimum], verdicts[fits.Failure]
	t.Calls = stat.GeometricMean(calls, nil)
	return t
}

// Ratio is the geometric mean of the calls of runs over those of reference, on
// the instances that both get right, or NaN if there are none.
func Ratio(runs, reference []Run) float64 {
	theirCalls := map[*fits.Instance]int{}
	for _, run := range reference {
		if run.Verdict == fits.Right {
			theirCalls[run.Instance] = run.Calls
		}
	}
	var ratios []float64
	for _, run := range runs {
		if calls, found := theirCalls[run.Instance]; found && run.Verdict == fits.Right {
			ratios = append(ratios, float64(run.Calls)/float64(calls))
		}
	}
	return stat.GeometricMean(ratios, nil)
}
