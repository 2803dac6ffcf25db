// Evaluations runs armijo under the referee, and compares it with the peers'
// counts, which `make bench-evaluations` takes first. It prints Markdown, and
// writes the profiles and a table of every instance to a folder.
//
// Each argument adds a row for armijo: "default", or options such as
// "memory=10,tau=0.1". The losses that are listed are those of the first row.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"armijo/bench/internal/problem"
	"armijo/bench/internal/profile"
	"armijo/bench/internal/referee"
	"armijo/bench/internal/report"
	"armijo/bench/internal/scoring"
	"armijo/bench/internal/suite"
)

const instancesHeading = "Cost of the loose / the tight test"

func main() {
	sets := flag.String("sets", "cutest", "the sets of problems, separated by spaces")
	peers := flag.String("peers", "lbfgsb", "the peers, separated by spaces; costs are given against the first")
	folder := flag.String("out", filepath.Join("build", "bench"), "the `folder` for the output, which holds the peers' counts in counts/SET/PEER.tsv")
	tuning := flag.Bool("tuning", false, "run only the tuning instances, against L-BFGS-B's counts in bench/baseline, and list them all")
	flag.Parse()
	log.SetFlags(0)
	if len(strings.Fields(*peers)) == 0 || flag.NArg() == 0 {
		log.Fatal(`name at least one peer, and one row for armijo, such as "default" or "memory=10,tau=0.1"`)
	}
	j := job{rows: flag.Args(), peers: strings.Fields(*peers), folder: *folder, tuning: *tuning}
	if j.tuning {
		j.peers = []string{"lbfgsb"}
	}
	for set := range strings.FieldsSeq(*sets) {
		if err := j.run(set); err != nil {
			log.Fatal(err)
		}
	}
}

// job is what the command line asks for on each set.
type job struct {
	rows, peers []string
	folder      string
	tuning      bool
}

func (j job) run(set string) error {
	problems, err := suite.Load(set)
	if err != nil {
		return err
	}
	if j.tuning {
		c, err := j.compare(set, problems, tuningPart)
		if err == nil {
			fmt.Print(report.Section(instancesHeading, c.byInstance()), report.Section(c.set, c.totals()))
		}
		return err
	}
	for _, part := range partsOf(problems) {
		c, err := j.compare(set, problems, part)
		if err == nil {
			err = c.publish(j.folder)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (j job) countsFile(set, peer string) string {
	if j.tuning {
		return filepath.Join("bench", "baseline", set+".tsv")
	}
	return filepath.Join(j.folder, "counts", set, peer+".tsv")
}

func (j job) compare(set string, all []problem.Problem, part part) (*comparison, error) {
	c := &comparison{set: set + part.suffix, problems: within(part, all, all)}
	for _, peer := range j.peers {
		scores, err := scoring.ReadScores(j.countsFile(set, peer), all)
		if err != nil {
			return nil, err
		}
		for test := range scores {
			scores[test].Costs = within(part, all, scores[test].Costs)
		}
		c.peers = append(c.peers, scores)
	}
	for k, row := range j.rows {
		name, options, err := scoring.ParseRow(row)
		if err != nil {
			return nil, err
		}
		runs, err := scoring.RunArmijo(c.problems, options)
		if err != nil {
			return nil, err
		}
		if k == 0 {
			c.firstRuns = runs
		}
		c.ours = append(c.ours, scoring.Score(name, runs))
		c.seconds = append(c.seconds, 0)
		for _, run := range runs {
			c.seconds[k] += run.Seconds
		}
		report.Progress(c.set, k+1, len(j.rows))
	}
	return c, nil
}

func (c *comparison) publish(folder string) error {
	heading := fmt.Sprintf("%s: %d instances", c.set, len(c.problems))
	if c.problems[0].Target != nil {
		fmt.Print(report.Section(heading, c.callsToTargets()))
		return nil
	}
	fmt.Print(report.Section(heading, c.totals()))
	if c.problems[0].Lower != nil {
		fmt.Print(c.describeBounds(), "\n\n")
	}
	if losses := c.losses(); len(losses) > 1 {
		fmt.Print(report.Section(fmt.Sprintf("%s: where %s loses most", c.set, c.ours[0][0].Name), losses))
	}
	var panels []profile.Panel
	for _, test := range referee.Tests {
		panels = append(panels, profile.Panel{Title: fmt.Sprintf("Evaluations: %s, %s test", c.set, test), Solvers: c.series(test)})
	}
	stem := filepath.Join(folder, "evaluations-"+c.set)
	return errors.Join(
		os.WriteFile(stem+".md", []byte(report.Section(instancesHeading, c.byInstance())), 0o644),
		profile.Draw(stem+".png", panels...),
	)
}
