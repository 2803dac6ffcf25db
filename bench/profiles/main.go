// Profiles judges the intervals of armijo and of MINOS on hard likelihoods: mixed models, limits at
// infinity, redundant parameters and wide parabolas. It prints a Markdown table for each group.
//
// `make bench-profiles` takes MINOS's results first, for the same variants and seed.
package main

import (
	"flag"
	"fmt"
	"log"
	"path/filepath"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/degenerate"
	"armijo/bench/internal/fits/score"
	"armijo/bench/internal/report"
)

var (
	part     = flag.String("part", string(fits.Tuning), "the models: tuning, or for a release held-out or all")
	variants = flag.Int("variants", degenerate.ProfileVariants, "the variants of each model")
	seed     = flag.Uint64("seed", fits.DefaultSeed, "the seed of the variants")
	only     = flag.String("only", "", "one group, model or instance of that part, such as random-slopes/3")
	byModel  = flag.Bool("models", false, "give each model rows of its own")
	verbose  = flag.Bool("v", false, "list armijo's wrong ends, and its fits without intervals")
	minos    = flag.String("minos", "", "the directory of MINOS's results; without it, only armijo runs")
	needs    = flag.Bool("needs", false, "only name the files of MINOS's results that would be read")
)

func main() {
	flag.Parse()
	log.SetFlags(0)
	chosen, err := choose(fits.Part(*part), *only, *variants, *seed)
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range chosen {
		if *needs {
			fmt.Println(minosFile(c.part))
		} else if err := printSection(c); err != nil {
			log.Fatal(err)
		}
	}
}

func minosFile(part fits.Part) string { return filepath.Join(*minos, string(part)+".json") }

func printSection(c choice) error {
	table, faults := report.Table{header}, ""
	for _, gradient := range []bool{false, true} {
		ours, err := score.RunProfiles(c.instances, gradient)
		if err != nil {
			return err
		}
		addRows(&table, "armijo", gradient, ours)
		faults += listFaults(gradient, ours)
		if *minos == "" {
			continue
		}
		peer, err := score.ReadPeer(minosFile(c.part), *variants, *seed)
		if err != nil {
			return err
		}
		theirs, err := peer.ProfileRuns(c.instances, gradient)
		if err != nil {
			return err
		}
		addRows(&table, peer.Name, gradient, theirs)
	}
	fmt.Print(report.Section(fmt.Sprintf("Intervals: %s, %s", c.group, c.part), table))
	if *verbose && faults != "" {
		fmt.Println(faults)
	}
	return nil
}
