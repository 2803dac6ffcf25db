package main

import (
	"fmt"
	"math"
	"path"
	"slices"
	"strings"

	"armijo/bench/internal/fits/score"
	"armijo/bench/internal/report"
)

var header = []string{
	"Solver", "Gradient", "Ends", "Right", "Silently wrong", "Failed",
	"Fits", "All right", "With a silent end", "Refused", "False lower", "Restarts", "Left out", "Calls",
}

// addRows adds one for all the runs, after one for each model if those are asked for.
func addRows(table *report.Table, solver string, gradient bool, runs []score.ProfileRun) {
	add := func(label string, runs []score.ProfileRun) {
		t := score.CountProfiles(runs)
		table.Add(label, map[bool]string{false: "no", true: "yes"}[gradient], t.Ends.Total(), t.Ends.Right, t.Ends.SilentlyWrong, t.Ends.Failed,
			t.Fits.Total(), t.Fits.Right, t.Fits.SilentlyWrong, t.Refused, t.FalseLower, t.Restarts, t.NotConverged, fmt.Sprintf("%.0f", t.Calls))
	}
	for rest := runs; *byModel && len(rest) > 0; {
		model := path.Dir(rest[0].Instance.Name)
		count := slices.IndexFunc(rest, func(r score.ProfileRun) bool { return path.Dir(r.Instance.Name) != model })
		if count < 0 {
			count = len(rest)
		}
		add(solver+", "+model, rest[:count])
		rest = rest[count:]
	}
	add(solver, runs)
}

func listFaults(gradient bool, runs []score.ProfileRun) string {
	var text strings.Builder
	for _, run := range runs {
		if run.Right() {
			continue
		}
		in := run.Instance
		fmt.Fprintf(&text, "- %s %s, x = %.8g, %.2g above the infimum, %d restarts\n", in.Name, score.Form(gradient), run.X, in.Excess(run.X), run.Restarts)
		if run.Refusal != "" {
			fmt.Fprintf(&text, "  - no intervals: %s\n", run.Refusal)
		}
		for _, end := range run.Wrong {
			fmt.Fprintf(&text, "  - %s, parameter %d, %v end: %s", in.Name, end.Parameter, end.Side, end.Kind)
			if math.IsNaN(end.Value) {
				fmt.Fprintf(&text, ": %s\n", end.Cause)
			} else {
				fmt.Fprintf(&text, " at %.8g, ratio %.4f\n", end.Value, end.Ratio)
			}
		}
	}
	return text.String()
}
