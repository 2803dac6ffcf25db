// Intervals judges the profile-likelihood intervals of armijo and of MINOS on the fits
// of bench/fits, and prints in Markdown how often they are right and what they cost.
//
// `make bench-intervals` takes MINOS's results first, for the same variants and seed.
package main

import (
	"flag"
	"fmt"
	"log"
	"path/filepath"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/families"
	"armijo/bench/internal/fits/score"
	"armijo/bench/internal/report"
)

var (
	choice  = families.Flags()
	verbose = flag.Bool("v", false, "list each solver's wrong ends")
	minos   = flag.String("minos", "", "the directory of MINOS's results; without it, only armijo runs")
	needs   = flag.Bool("needs", false, "only name the files of MINOS's results that would be read")
)

func main() {
	flag.Parse()
	log.SetFlags(0)
	chosen, err := choice.Selections()
	if err != nil {
		log.Fatal(err)
	}
	if *needs {
		for _, s := range chosen {
			fmt.Println(minosFile(s))
		}
		return
	}
	for _, gradient := range []bool{false, true} {
		if err := printSection(chosen, gradient); err != nil {
			log.Fatal(err)
		}
	}
}

func minosFile(s fits.Selection) string {
	return filepath.Join(*minos, string(s.Part), s.Group+".json")
}

type solverRuns struct {
	solver string
	runs   []score.IntervalRun
}

// runSolvers gives armijo's runs, and then MINOS's if there are any.
func runSolvers(s fits.Selection, gradient bool) ([]solverRuns, error) {
	instances, err := s.Instances()
	if err != nil {
		return nil, err
	}
	ours, err := score.RunIntervals(instances, gradient)
	if err != nil || *minos == "" {
		return []solverRuns{{"armijo", ours}}, err
	}
	peer, err := score.ReadPeer(minosFile(s), s.Variants, s.Seed)
	if err != nil {
		return nil, err
	}
	theirs, err := peer.IntervalRuns(instances, gradient)
	return []solverRuns{{"armijo", ours}, {peer.Name, theirs}}, err
}

func printSection(chosen []fits.Selection, gradient bool) error {
	heading := "Intervals " + score.Form(gradient)
	table := report.Table{{"Condition", "Models", "Solver", "Fits", "Right", "Silently wrong", "Failure", "Calls", "Against MINOS"}}
	var all []solverRuns
	for k, s := range chosen {
		solvers, err := runSolvers(s, gradient)
		if err != nil {
			return err
		}
		for _, r := range solvers {
			t, against := score.CountIntervals(r.runs), ""
			if len(solvers) > 1 {
				against = fmt.Sprintf("%.2f", score.IntervalRatio(r.runs, solvers[1].runs))
			}
			share := func(count int) string { return fmt.Sprintf("%.1f%%", 100*float64(count)/float64(len(r.runs))) }
			table.Add(s.Group, s.Part, r.solver, len(r.runs), share(t.Right), share(t.SilentlyWrong), share(t.Failures), fmt.Sprintf("%.0f", t.Calls), against)
		}
		all = append(all, solvers...)
		report.Progress(heading, k+1, len(chosen))
	}
	fmt.Print(report.Section(heading, table))
	if *verbose {
		printWrongEnds(all)
	}
	return nil
}

func printWrongEnds(all []solverRuns) {
	for _, r := range all {
		for _, run := range r.runs {
			if run.Refusal != "" {
				fmt.Printf("- %s, %s: no intervals: %s\n", r.solver, run.Instance.Name, run.Refusal)
			}
			for _, end := range run.Wrong {
				fmt.Printf("- %s, %s, %v\n", r.solver, run.Instance.Name, end)
			}
		}
	}
	fmt.Println()
}
