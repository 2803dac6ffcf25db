package main

import (
	"fmt"
	"math"

	"armijo/bench/internal/profile"
	"armijo/bench/internal/referee"
	"armijo/bench/internal/report"
)

// callsToTargets is the table for a set whose problems have targets. Every
// solver in it must ask for f and the gradient together.
func (c *comparison) callsToTargets() report.Table {
	solvers := c.series(referee.Loose) // with a target the tests agree
	table := report.Table{{"Calls to the target"}}
	addRow := func(label string, cell func(k int, s profile.Series) any) {
		row := []any{label}
		for k, s := range solvers {
			row = append(row, cell(k, s))
		}
		table.Add(row...)
	}
	for _, s := range solvers {
		table[0] = append(table[0], s.Name)
	}
	for i, p := range c.problems {
		if p.HeldOut {
			p.Name += " (held out)"
		}
		addRow(p.Name, func(_ int, s profile.Series) any { return formatCost(s.Costs[i] / 2) })
	}
	addRow("Solved", func(_ int, s profile.Series) any { return s.Solved() })
	for _, row := range []struct {
		name string
		part part
	}{{"tuning", tuningPart}, {"held out", heldOutPart}, {"all", whole}} {
		if row.part != whole && !isSplit(c.problems) {
			continue
		}
		yardstick := c.withinBudget(solvers[len(c.ours)], row.part)
		addRow("Ratio, "+row.name, func(_ int, s profile.Series) any {
			return fmt.Sprintf("%.3f", c.withinBudget(s, row.part).CostAgainst(yardstick))
		})
	}
	addRow("Seconds", func(k int, _ profile.Series) any {
		if k >= len(c.ours) {
			return ""
		}
		return fmt.Sprintf("%.1f", c.seconds[k])
	})
	return table
}

// withinBudget selects instances, and charges the budget for each that was not solved.
func (c *comparison) withinBudget(s profile.Series, part part) (selected profile.Series) {
	for _, cost := range within(part, c.problems, s.Costs) {
		selected.Costs = append(selected.Costs, math.Min(cost, referee.Budget))
	}
	return selected
}
