package main

import (
	"fmt"
	"strings"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/score"
)

// list has a line for each faulty run, under -v. Held-out runs are never named.
func (r request) list(batches []batch, describe func(score.Run) (text string, faulty bool)) string {
	var lines strings.Builder
	for _, b := range batches {
		for _, run := range b.rows[0].Runs {
			if text, faulty := describe(run); faulty && r.verbose && !run.Instance.HeldOut {
				fmt.Fprintf(&lines, "- %s %s: %s\n", run.Instance.Name, score.Form(b.gradient), text)
			}
		}
	}
	if lines.Len() > 0 {
		lines.WriteString("\n")
	}
	return lines.String()
}

func runFault(run score.Run) (text string, faulty bool) {
	text = run.Verdict.String() + remarks(run)
	in := run.Instance
	if shortfall := in.Answer.F - run.F; shortfall > in.Tolerance() {
		text += fmt.Sprintf(", f reported %.2g below the infimum", shortfall)
	}
	text += fmt.Sprintf(", status %s, excess %.2g (tolerance %.2g), %d calls: %s", run.Status, run.Excess, in.Tolerance(), run.Calls, run.Message)
	return text, run.Verdict != fits.Right || remarks(run) != ""
}

func errorFault(run score.Run) (text string, faulty bool) {
	verdict, judged := run.ErrorVerdict()
	text = "errors not judged"
	if judged {
		text = fmt.Sprintf("errors %v, %.4g for %.4g", verdict, run.Errors, run.Instance.StandardErrors())
	}
	return text + remarks(run) + ": " + run.Message, remarks(run) != "" || judged && verdict != fits.ErrorsRight
}

// remarks names the faults that are counted apart from the verdicts.
func remarks(run score.Run) (text string) {
	if run.FalseCause {
		text += ", false cause"
	}
	if run.Overflowed {
		text += ", overflow"
	}
	return text
}
