package main

import "armijo/bench/internal/problem"

// part is the instances of a set that are reported together.
type part struct {
	suffix          string
	tuning, heldOut bool
}

var whole, tuningPart, heldOutPart = part{"", true, true}, part{"-tuning", true, false}, part{"-held-out", false, true}

// isSplit says whether a set has both a tuning part and one that is held out.
func isSplit(problems []problem.Problem) bool {
	tuning := len(within(tuningPart, problems, problems))
	return 0 < tuning && tuning < len(problems)
}

// partsOf splits a set that has both parts, unless it has targets, whose one table keeps them apart.
func partsOf(problems []problem.Problem) []part {
	if isSplit(problems) && problems[0].Target == nil {
		return []part{tuningPart, heldOutPart}
	}
	return []part{whole}
}

// within selects, of values that match the problems one to one, those in the part.
func within[T any](part part, problems []problem.Problem, values []T) (selected []T) {
	for i, p := range problems {
		if p.HeldOut && part.heldOut || !p.HeldOut && part.tuning {
			selected = append(selected, values[i])
		}
	}
	return selected
}
