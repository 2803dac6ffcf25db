package problem

import "fmt"

// WithHeldOutThird makes a set of the problems: it adds the number of variables
// to each name, and holds out every third.
func WithHeldOutThird(problems ...Problem) []Problem { return holdOutEvery(3, problems) }

// AllHeldOut makes a set as WithHeldOutThird does, but holds out every problem.
func AllHeldOut(problems ...Problem) []Problem { return holdOutEvery(1, problems) }

func holdOutEvery(period int, problems []Problem) []Problem {
	for i := range problems {
		p := &problems[i]
		p.Name, p.HeldOut = fmt.Sprintf("%s-%d", p.Name, len(p.Start)), (i+1)%period == 0
	}
	return problems
}

// TuningPart selects, of values that match the problems one to one, those that are not held out.
func TuningPart[T any](problems []Problem, values []T) (selected []T) {
	for i, p := range problems {
		if !p.HeldOut {
			selected = append(selected, values[i])
		}
	}
	return selected
}
