package score

import "armijo/bench/internal/fits"

// ErrorVerdict judges the standard errors of a run, if it is right and its instance has exact ones.
// Unlike Deviation, it minds a number for a parameter that the data do not determine.
func (r Run) ErrorVerdict() (verdict fits.ErrorVerdict, judged bool) {
	return r.Instance.JudgeErrors(r.Errors), r.Verdict == fits.Right && r.Instance.StandardErrors() != nil
}

// CountErrorVerdicts counts the verdicts on the standard errors of runs with option covariance.
func CountErrorVerdicts(runs []Run) map[fits.ErrorVerdict]int {
	counts := map[fits.ErrorVerdict]int{}
	for _, run := range runs {
		if verdict, judged := run.ErrorVerdict(); judged {
			counts[verdict]++
		}
	}
	return counts
}
