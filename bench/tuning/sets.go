// Package tuning measures armijo on the tuning parts of the benchmarks, for tests/gates, which
// Go keeps out of bench/internal. It leaves out what is held out, since a limit on that would
// steer the tuning. It is no part of the public API.
package tuning

import (
	"math"

	"armijo/bench/internal/problem"
	"armijo/bench/internal/referee"
	"armijo/bench/internal/scoring"
	"armijo/bench/internal/suite"
	"armijo/core"
)

// Problem is a function to minimize, and its start.
type Problem = problem.Problem

// Problems builds the tuning part of a set.
func Problems(set string) ([]Problem, error) {
	problems, err := suite.Load(set)
	return problem.TuningPart(problems, problems), err
}

// Sized builds one problem at a chosen size.
func Sized(name string, size int) (Problem, error) { return suite.Sized(name, size) }

// ForEach visits the problems on all cores, and returns the error of the first that has one.
func ForEach(problems []Problem, visit func(int, Problem) error) error {
	return scoring.ForEach(problems, visit)
}

// SolveAsPublished runs the paper's algorithm, as `make paper` does.
func SolveAsPublished(p Problem, options core.Options) (core.Result, error) {
	return scoring.SolveAsPublished(p, options)
}

// Total is how armijo fares on a set under one of the referee's tests.
type Total struct {
	Test               string
	Solved, PeerSolved int
	// Cost is against the peer's.
	Cost float64
}

// Evaluations runs a set beside the counts of a peer, which are in the named file.
func Evaluations(set string, options core.Options, peerFile string) (loose, tight Total, err error) {
	problems, err := suite.Load(set)
	if err != nil {
		return loose, tight, err
	}
	peer, err := scoring.ReadScores(peerFile, problems)
	if err != nil {
		return loose, tight, err
	}
	runs, err := scoring.RunArmijo(problem.TuningPart(problems, problems), options)
	if err != nil {
		return loose, tight, err
	}
	ours := scoring.Score("armijo", runs)
	total := func(test referee.Test) Total {
		theirs := peer[test]
		theirs.Costs = problem.TuningPart(problems, theirs.Costs)
		return Total{test.String(), ours[test].Solved(), theirs.Solved(), ours[test].CostAgainst(theirs)}
	}
	return total(referee.Loose), total(referee.Tight), nil
}

// CallsToTargets is the geometric mean on problems that have targets. It is +Inf if a run fails.
func CallsToTargets(problems []Problem) (float64, error) {
	runs, err := scoring.RunArmijo(problems, nil)
	logSum := 0.0
	for _, run := range runs {
		logSum += math.Log(run.Costs[referee.Loose] / 2)
	}
	return math.Exp(logSum / float64(len(runs))), err
}
