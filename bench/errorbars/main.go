// Errorbars compares the standard errors of option covariance with the exact ones, on the
// fits of bench/fits, and prints in Markdown how often they agree and what they cost.
//
// Each argument is a file of a peer's results, which `make bench-errors`
// takes first, for the same variants and seed.
package main

import (
	"flag"
	"fmt"
	"log"

	"armijo/bench/internal/fits/families"
	"armijo/bench/internal/fits/score"
	"armijo/bench/internal/report"
)

var (
	choice  = families.Flags()
	verbose = flag.Bool("v", false, "list each of armijo's runs that is not within 1%")
)

func main() {
	flag.Parse()
	log.SetFlags(0)
	c, err := score.NewComparison("default", flag.Args(), choice.Variants, choice.Seed)
	if err != nil {
		log.Fatal(err)
	}
	c.Run = score.RunCovariance
	for _, gradient := range []bool{false, true} {
		if err := printSection(c, gradient); err != nil {
			log.Fatal(err)
		}
	}
}

func printSection(c score.Comparison, gradient bool) error {
	chosen, err := choice.Selections()
	if err != nil {
		return err
	}
	heading := "Standard errors " + score.Form(gradient)
	table := report.Table{{"Condition", "Models", "Solver", "Fits", "Within 1%", "NaN", "Off", "Off elsewhere", "Extra calls"}}
	var ours []score.Run
	for k, s := range chosen {
		rows, err := c.Rows(s, gradient)
		if err != nil {
			return err
		}
		for _, row := range rows {
			t := score.CountErrors(row.Runs)
			table.Add(s.Group, s.Part, row.Solver, len(row.Runs), t.Within, t.NaN, t.Off, t.OffElsewhere, fmt.Sprintf("%.1f", t.ExtraCalls))
		}
		ours = append(ours, rows[0].Runs...)
		report.Progress(heading, k+1, len(chosen))
	}
	fmt.Print(report.Section(heading, table))
	if *verbose {
		printMisses(ours)
	}
	return nil
}

func printMisses(runs []score.Run) {
	for _, run := range runs {
		if deviation := run.Deviation(); !(deviation <= score.ErrorTolerance) {
			fmt.Printf("- %s: off by %.2g, %v, excess %.2g, %d extra calls: %s\n",
				run.Instance.Name, deviation, run.Verdict, run.Excess, run.ExtraCalls, run.Message)
		}
	}
	fmt.Println()
}
