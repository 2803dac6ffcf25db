package score

import (
	"fmt"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/problem"
	"armijo/bench/internal/scoring"
)

// IntervalRuns judges the intervals that bench/peers/minos.py prints, as RunIntervals judges armijo's.
func (p Peer) IntervalRuns(instances []*fits.Instance, gradient bool) ([]IntervalRun, error) {
	runs := make([]IntervalRun, len(instances))
	err := scoring.ForEach(fits.Problems(instances), func(i int, _ problem.Problem) error {
		result, found := p.endings(gradient)[instances[i].Name]
		if !found {
			return fmt.Errorf("%s has no result", p.Name)
		}
		runs[i] = IntervalRun{Instance: instances[i], Calls: result.Calls, Refusal: result.Message}
		if result.Message != "" {
			return nil
		}
		var intervals [][2]End
		for _, ends := range result.Intervals {
			lower, upper := ends[0], ends[1]
			intervals = append(intervals, [2]End{{Value: float64(lower.Value), Kind: lower.Kind}, {Value: float64(upper.Value), Kind: upper.Kind}})
		}
		return runs[i].judge(intervals)
	})
	return runs, err
}
