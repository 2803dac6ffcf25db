package score

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"armijo/bench/internal/fits"
)

// End is one end of an interval, as a solver reports it. A failed one is NaN.
type End struct {
	Value       float64
	Kind, Cause string
}

// WrongEnd is an end that the judge refused.
type WrongEnd struct {
	End
	Parameter int
	Side      fits.Side
	// Ratio is the true rise over the wanted one.
	Ratio float64
}

func (w WrongEnd) String() string {
	if math.IsNaN(w.Value) {
		return fmt.Sprintf("parameter %d, %v end: %s %s", w.Parameter, w.Side, w.Kind, w.Cause)
	}
	if math.IsInf(w.Value, 0) {
		return fmt.Sprintf("parameter %d, %v end: %s, though the profile reaches at least %.4f of the wanted rise", w.Parameter, w.Side, w.Kind, w.Ratio)
	}
	return fmt.Sprintf("parameter %d, %v end: %s at %.4f of the wanted rise", w.Parameter, w.Side, w.Kind, w.Ratio)
}

// IntervalRun is what one solver made of one instance's intervals.
type IntervalRun struct {
	Instance *fits.Instance
	// Calls leaves out those of the fit.
	Calls int
	// Refusal says why there are no intervals at all, and is otherwise empty.
	Refusal string
	Wrong   []WrongEnd
}

// judge takes both ends for every parameter.
func (r *IntervalRun) judge(intervals [][2]End) error {
	if n := len(r.Instance.Start); len(intervals) != n {
		return fmt.Errorf("%d intervals for %d parameters", len(intervals), n)
	}
	for i, ends := range intervals {
		for side, end := range ends {
			if right, ratio := r.Instance.JudgeEnd(i, fits.Side(side), end.Value); !right {
				r.Wrong = append(r.Wrong, WrongEnd{end, i, fits.Side(side), ratio})
			}
		}
	}
	return nil
}

// Right says that every end is.
func (r IntervalRun) Right() bool { return r.Refusal == "" && len(r.Wrong) == 0 }

// SilentlyWrong says that some wrong end is given as a number, whatever is said of the others.
func (r IntervalRun) SilentlyWrong() bool {
	for _, end := range r.Wrong {
		if !math.IsNaN(end.Value) {
			return true
		}
	}
	return false
}

// IntervalTally sums up runs. Each is in one of the three counts.
type IntervalTally struct {
	Right, SilentlyWrong, Failures int
	// Calls is the geometric mean over the runs that gave intervals, since a refusal is cheap.
	Calls float64
}

// CountIntervals sums up runs.
func CountIntervals(runs []IntervalRun) (t IntervalTally) {
	var calls []float64
	for _, run := range runs {
		switch {
		case run.Right():
			t.Right++
		case run.SilentlyWrong():
			t.SilentlyWrong++
		default:
			t.Failures++
		}
		if run.Refusal == "" {
			calls = append(calls, float64(run.Calls))
		}
	}
	t.Calls = stat.GeometricMean(calls, nil)
	return t
}

// IntervalRatio is Ratio for intervals.
func IntervalRatio(runs, reference []IntervalRun) float64 {
	var ratios []float64
	for i, run := range runs {
		if run.Right() && reference[i].Right() {
			ratios = append(ratios, float64(run.Calls)/float64(reference[i].Calls))
		}
	}
	return stat.GeometricMean(ratios, nil)
}
