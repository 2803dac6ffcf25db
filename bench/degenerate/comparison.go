package main

import (
	"fmt"
	"slices"

	"armijo/bench/internal/degenerate"
	"armijo/bench/internal/degenerate/score"
	"armijo/bench/internal/fitscore"
	"armijo/bench/internal/report"
	"armijo/core"
)

type comparison struct {
	parts               []fitscore.Part
	variants            int
	seed                uint64
	covariance, verbose bool

	// name and options are armijo's.
	name    string
	options core.Options
	// minuit may be nil.
	minuit *score.Peer
}

// batch is armijo's runs on one part, all with a gradient or all without.
type batch struct {
	part      fitscore.Part
	gradient  bool
	instances []*degenerate.Instance
	runs      []score.Run
}

var yesOrNo = map[bool]string{false: "no", true: "yes"}

func (c comparison) print() error {
	for _, group := range degenerate.Groups() {
		batches, err := c.runBatches(group, c.options)
		if err != nil {
			return err
		}
		table, err := c.verdictTable(batches)
		if err != nil {
			return err
		}
		fmt.Print(report.Section("Verdicts on "+string(group), table), c.list(batches, runFault))
	}
	if c.covariance {
		batches, err := c.runBatches(degenerate.Fits, score.With(c.options, "covariance", true))
		if err != nil {
			return err
		}
		fmt.Print(report.Section("Standard errors of "+string(degenerate.Fits), errorTable(batches)), c.list(batches, errorFault))
	}
	return nil
}

func (c comparison) runBatches(group degenerate.Group, options core.Options) (batches []batch, err error) {
	for _, part := range c.parts {
		instances, err := score.Selection{Group: group, HeldOut: part == fitscore.HeldOut, Variants: c.variants, Seed: c.seed}.Instances()
		if err != nil {
			return nil, err
		}
		for _, gradient := range []bool{false, true} {
			runs, err := score.RunArmijo(instances, gradient, options)
			if err != nil {
				return nil, err
			}
			batches = append(batches, batch{part, gradient, instances, runs})
		}
	}
	return batches, nil
}

func (c comparison) verdictTable(batches []batch) (report.Table, error) {
	table := report.Table{{
		"Models", "Gradient", "Solver", "Runs", "Right", "False successes", "Other minima", "Failures", "False causes", "Overflows", "Calls",
	}}
	if c.minuit != nil {
		table[0] = append(table[0], "Against Minuit")
	}
	for _, b := range batches {
		ours := b.cells(c.name, b.runs)
		if c.minuit == nil {
			table.Add(ours...)
			continue
		}
		theirs, err := c.minuit.Runs(b.instances, b.gradient)
		if err != nil {
			return nil, err
		}
		table.Add(append(ours, fmt.Sprintf("%.2f", score.Ratio(b.runs, theirs)))...)
		table.Add(append(b.cells("Minuit", theirs), "")...)
	}
	return table, nil
}

func (b batch) cells(solver string, runs []score.Run) []any {
	t := score.Count(runs)
	return []any{
		b.part, yesOrNo[b.gradient], solver, t.Runs, t.Right, t.FalseSuccesses, t.OtherMinima, t.Failures,
		t.FalseCauses, t.Overflows, fmt.Sprintf("%.1f", t.Calls),
	}
}

func errorTable(batches []batch) report.Table {
	table := report.Table{{"Models", "Gradient", "Right", "Missing", "Off", "Invented", "Fit not right", "False causes", "Overflows"}}
	for _, b := range batches {
		runs := slices.DeleteFunc(slices.Clone(b.runs), func(r score.Run) bool { return r.Instance.StandardErrors() == nil })
		counts, t, whole := score.CountErrors(runs), score.Count(runs), score.Count(b.runs)
		table.Add(b.part, yesOrNo[b.gradient], counts[degenerate.ErrorsRight], counts[degenerate.ErrorMissing],
			counts[degenerate.ErrorOff], counts[degenerate.ErrorInvented], t.Runs-t.Right, whole.FalseCauses, whole.Overflows)
	}
	return table
}
