package score

import (
	"armijo/bench/internal/degenerate"
	"armijo/bench/internal/fits"
	"armijo/bench/internal/fitscore"
)

// Tally sums up runs. False causes and overflows are counted apart from the verdicts.
type Tally struct {
	fitscore.Tally
	Runs, FalseCauses, Overflows int
}

// Count sums up runs.
func Count(runs []Run) Tally {
	t := Tally{Tally: fitscore.Count(outcomes(runs)), Runs: len(runs)}
	for _, run := range runs {
		if run.FalseCause {
			t.FalseCauses++
		}
		if run.Overflowed {
			t.Overflows++
		}
	}
	return t
}

// Ratio is the geometric mean of the calls of runs over those of reference, on the instances that both get right.
func Ratio(runs, reference []Run) float64 {
	byName := map[string]Run{}
	for _, run := range runs {
		byName[run.Instance.Name] = run
	}
	var paired, others []Run
	for _, other := range reference {
		if run, found := byName[other.Instance.Name]; found {
			paired, others = append(paired, run), append(others, other)
		}
	}
	return fitscore.Ratio(outcomes(paired), outcomes(others))
}

func outcomes(runs []Run) (all []fitscore.Run) {
	for _, run := range runs {
		all = append(all, fitscore.Run{Verdict: run.Verdict, Calls: run.Calls})
	}
	return all
}

// ErrorVerdict judges the standard errors of a run, if it is right and its instance has exact ones.
func (r Run) ErrorVerdict() (verdict degenerate.ErrorVerdict, judged bool) {
	return r.Instance.JudgeErrors(r.Errors), r.Verdict == fits.Right && r.Instance.StandardErrors() != nil
}

// CountErrors counts the verdicts on the standard errors of runs with option covariance.
func CountErrors(runs []Run) map[degenerate.ErrorVerdict]int {
	counts := map[degenerate.ErrorVerdict]int{}
	for _, run := range runs {
		if verdict, judged := run.ErrorVerdict(); judged {
			counts[verdict]++
		}
	}
	return counts
}
