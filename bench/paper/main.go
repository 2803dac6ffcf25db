// Paper repeats the experiments of Kamandi and Amini under the paper preset.
// It prints the totals as Markdown, and writes the profiles and a table of
// every instance to a folder.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"armijo/bench/internal/profile"
	"armijo/bench/internal/report"
	"armijo/bench/internal/scoring"
	"armijo/bench/internal/suite"
	"armijo/core"
)

// methods are the four that the paper compares.
var methods = []string{"cglike", "hz", "mfr", "fr"}

// taus are the values that the paper tries.
var taus = []float64{0, 0.001, 0.002, 0.003, 0.004, 0.005, 0.01, 0.02, 0.03, 0.04, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9}

func main() {
	folder := flag.String("out", filepath.Join("build", "paper"), "the `folder` for the profiles and the table of instances")
	sweep := flag.Bool("tau", false, "sweep over tau instead")
	flag.Parse()
	log.SetFlags(0)

	instances, err := suite.Load("cutest")
	switch {
	case err != nil:
	case *sweep:
		err = sweepTau(instances)
	default:
		err = compareMethods(instances, *folder)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func compareMethods(instances []instance, folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	all, err := runMethods(instances, "armijo")
	if err != nil {
		return err
	}
	quadratics := all.quadratics()
	exact, err := runMethods(quadratics.instances, "exact")
	if err != nil {
		return err
	}
	fmt.Print(
		report.Section(fmt.Sprintf("All %d instances", len(instances)), all.totals()),
		report.Section(fmt.Sprintf("The %d convex quadratics", len(quadratics.instances)), quadratics.totals()),
		report.Section("The quadratics: iterations with an exact search", exact.byInstance(iterations)),
	)
	perInstance := report.Section("Values of f, iterations and milliseconds, or the case of failure", all.byInstance(measures...))
	return errors.Join(
		os.WriteFile(filepath.Join(folder, "instances.md"), []byte(perInstance), 0o644),
		profile.Draw(filepath.Join(folder, "paper-all.png"), all.panels()...),
		profile.Draw(filepath.Join(folder, "paper-quadratics.png"), quadratics.panels()...),
	)
}

func runMethods(instances []instance, search string) (experiment, error) {
	e := experiment{instances: instances}
	for _, method := range methods {
		if err := e.add(method, core.Options{"method": method, "line_search": search}, timed); err != nil {
			return e, err
		}
	}
	return e, nil
}

func sweepTau(instances []instance) error {
	e := experiment{instances: instances}
	for _, tau := range taus {
		if err := e.add(fmt.Sprint("τ = ", tau), core.Options{"tau": tau}, scoring.SolveAsPublished); err != nil {
			return err
		}
	}
	series := e.series(values)
	table := report.Table{{"", "Failures", "Values of f against τ = 0", "Within twice the fewest"}}
	for k, curve := range profile.Curves(series) {
		table.Add(curve.Name, len(instances)-series[k].Solved(), fmt.Sprintf("%.2f", series[k].CostAgainst(series[0])), percent(curve.Share(2)))
	}
	fmt.Print(report.Section("cglike for each τ", table))
	return nil
}
