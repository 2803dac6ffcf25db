package score

import (
	"context"
	"errors"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/problem"
	"armijo/bench/internal/scoring"
	"armijo/core"
	"armijo/core/profile"
)

// RunIntervals fits each instance with armijo, takes every interval from where that ends, and judges them.
func RunIntervals(instances []*fits.Instance, gradient bool) ([]IntervalRun, error) {
	if err := needExactErrors(instances); err != nil {
		return nil, err
	}
	runs := make([]IntervalRun, len(instances))
	err := scoring.ForEach(fits.Problems(instances), func(i int, _ problem.Problem) error {
		runs[i].Instance = instances[i]
		err := runs[i].measure(gradient)
		if refusal := (*core.Error)(nil); errors.As(err, &refusal) {
			runs[i].Refusal = refusal.Message
			return nil
		}
		return err
	})
	return runs, err
}

func (r *IntervalRun) measure(gradient bool) error {
	in := r.Instance
	task := countedTask(in, gradient, &r.Calls)
	options := core.Options{"lower": in.Lower, "upper": in.Upper}
	fit, err := core.Minimize(context.Background(), task, in.Start, options)
	r.Calls = 0
	if err != nil {
		return err
	}
	if !fit.Status.Success() {
		r.Refusal = "the fit failed: " + fit.Message
		return nil
	}
	options["errordef"] = in.Errordef * in.Factor
	result, err := profile.Intervals(context.Background(), task, fit.X, fits.Level, nil, options)
	if err != nil {
		return err
	}
	if result.FoundLowerMinimum {
		r.Refusal = result.Message
		return nil
	}
	return r.judge(reportedEnds(result))
}

func reportedEnds(result profile.Result) (intervals [][2]End) {
	reported := func(end profile.End) End { return End{end.Value, end.Kind.String(), end.Cause} }
	for _, interval := range result.Intervals {
		intervals = append(intervals, [2]End{reported(interval.Lower), reported(interval.Upper)})
	}
	return intervals
}
