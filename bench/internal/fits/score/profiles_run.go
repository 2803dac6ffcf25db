package score

import (
	"context"
	"errors"
	"fmt"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/problem"
	"armijo/bench/internal/scoring"
	"armijo/core"
	"armijo/core/profile"
)

const (
	mostRestarts = 3
	// leastFall is by how much the clean f must be lower at a lower minimum.
	leastFall = 1e-6
)

// RunProfiles is RunIntervals for instances that have an envelope. It starts again from a lower minimum, as a user is told to.
func RunProfiles(instances []*fits.Instance, gradient bool) ([]ProfileRun, error) {
	runs := make([]ProfileRun, len(instances))
	err := scoring.ForEach(fits.Problems(instances), func(i int, _ problem.Problem) error {
		runs[i].Instance = instances[i]
		return runs[i].measure(gradient)
	})
	return runs, err
}

func (r *ProfileRun) measure(gradient bool) error {
	in := r.Instance
	task := countedTask(in, gradient, &r.Calls)
	options := core.Options{"lower": in.Lower, "upper": in.Upper}
	r.X = in.Start
	if !in.StartIsMinimum {
		fit, err := core.Minimize(context.Background(), task, in.Start, options)
		if err != nil {
			return err
		}
		r.Calls, r.X = 0, fit.X
		if !fit.Status.Success() {
			r.Outcome, r.Refusal = NotConverged, "the fit failed: "+fit.Message
			return nil
		}
	}
	options["errordef"] = in.Errordef
	return r.follow(func(x []float64) (profile.Result, error) {
		return profile.Intervals(context.Background(), task, x, fits.Level, nil, options)
	})
}

// follow takes intervals at X, and at each lower minimum that they turn up.
func (r *ProfileRun) follow(intervals func(x []float64) (profile.Result, error)) error {
	in := r.Instance
	for ; ; r.Restarts++ {
		excess := in.Excess(r.X)
		if excess < -in.Tolerance() {
			return fmt.Errorf("the judge has missed the infimum: the clean f is %g lower at %v", -excess, r.X)
		}
		result, err := intervals(r.X)
		var refusal *core.Error
		switch {
		case errors.As(err, &refusal):
			r.Outcome, r.Refusal = Refused, refusal.Message
		case err != nil:
			return err
		case !result.FoundLowerMinimum:
			return r.judge(reportedEnds(result))
		case !(in.Excess(result.X) < excess-leastFall):
			r.Outcome = FalseLower
			r.Refusal = fmt.Sprintf("the clean f changes by %.3g at the lower minimum %.6g", in.Excess(result.X)-excess, result.X)
		case r.Restarts == mostRestarts:
			r.Outcome, r.Refusal = StillFalling, result.Message
		default:
			r.X = result.X
			continue
		}
		return nil
	}
}

// ProfileRuns judges the intervals that bench/peers/minos.py prints, as RunProfiles judges armijo's.
func (p Peer) ProfileRuns(instances []*fits.Instance, gradient bool) ([]ProfileRun, error) {
	judged, err := p.IntervalRuns(instances, gradient)
	runs := make([]ProfileRun, len(judged))
	for i, run := range judged {
		runs[i].IntervalRun = run
		if run.Refusal != "" {
			runs[i].Outcome = NotConverged
		}
	}
	return runs, err
}
