package scoring

import (
	"encoding/csv"
	"fmt"
	"os"
	"strconv"
	"strings"

	"armijo/bench/internal/problem"
	"armijo/bench/internal/profile"
	"armijo/bench/internal/referee"
)

// Scores holds one solver's costs on a set of problems, for each test.
type Scores [len(referee.Tests)]profile.Series

func (s *Scores) add(name string, costs referee.Costs) {
	for test, cost := range costs {
		s[test].Name, s[test].Costs = name, append(s[test].Costs, cost)
	}
}

// Score collects the costs of armijo's runs under a name.
func Score(name string, runs []Run) (scores Scores) {
	for _, run := range runs {
		scores.add(name, run.Costs)
	}
	return scores
}

// ReadScores reads a peer's costs, as bench/peers/count.py prints them: a header
// that begins with the peer's name, then a row for each of the problems.
func ReadScores(path string, problems []problem.Problem) (scores Scores, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return scores, err
	}
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comma, reader.FieldsPerRecord = '\t', 1+len(referee.Tests)
	rows, err := reader.ReadAll()
	if err != nil {
		return scores, fmt.Errorf("%s: %w", path, err)
	}
	if len(rows) != 1+len(problems) {
		return scores, fmt.Errorf("%s has %d lines, not a header and %d problems", path, len(rows), len(problems))
	}
	for i, row := range rows[1:] {
		if row[0] != problems[i].Name {
			return scores, fmt.Errorf("%s has %s where the set has %s", path, row[0], problems[i].Name)
		}
		var costs referee.Costs
		for test := range costs {
			if costs[test], err = strconv.ParseFloat(row[1+test], 64); err != nil {
				return scores, fmt.Errorf("%s: %w", path, err)
			}
		}
		scores.add(rows[0][0], costs)
	}
	return scores, nil
}
