package score

import (
	"math"
	"testing"

	"armijo/bench/internal/fits"
	. "armijo/bench/internal/fits/dual"
	"armijo/core"
	"armijo/core/profile"
)

func TestRestartsAndRefusalsAreCounted(t *testing.T) {
	open := fits.Parameter{Lower: math.Inf(-1), Upper: math.Inf(1), Change: func(z Number) Number { return z }}
	parabola := fits.NewEnvelope(func(p []Number) Number { return Square(p[0]) / 2 }, []fits.Parameter{open}, [][]float64{{1}})
	ends := func(lower, upper float64) profile.Result {
		return profile.Result{Intervals: []profile.Interval{{Lower: profile.End{Value: lower}, Upper: profile.End{Value: upper}}}}
	}
	lower := func(x float64) profile.Result {
		return profile.Result{FoundLowerMinimum: true, X: []float64{x}, Message: "lower"}
	}
	lost := ProfileTally{Ends: Shares{Failed: 2}, Fits: Shares{Failed: 1}}
	refused, falseLower, stillFalling := lost, lost, lost
	refused.Refused, falseLower.FalseLower, stillFalling.Restarts = 1, 1, mostRestarts
	for name, c := range map[string]struct {
		results []profile.Result
		want    ProfileTally
	}{
		"restart":       {[]profile.Result{lower(0), ends(-1.96, 1.96)}, ProfileTally{Ends: Shares{Right: 2}, Fits: Shares{Right: 1}, Restarts: 1}},
		"misses":        {[]profile.Result{ends(math.NaN(), 1.8)}, ProfileTally{Ends: Shares{SilentlyWrong: 1, Failed: 1}, Fits: Shares{SilentlyWrong: 1}}},
		"refused":       {nil, refused},
		"false lower":   {[]profile.Result{lower(-1)}, falseLower},
		"still falling": {[]profile.Result{lower(0.8), lower(0.6), lower(0.4), lower(0.2)}, stillFalling},
	} {
		run := ProfileRun{IntervalRun: IntervalRun{Instance: parabola.Reference().Pose([]float64{1})}, X: []float64{1}}
		err := run.follow(func([]float64) (profile.Result, error) {
			if c.results == nil {
				return profile.Result{}, &core.Error{Message: "no minimum"}
			}
			return c.results[run.Restarts], nil
		})
		got := CountProfiles([]ProfileRun{run})
		if got.Calls = 0; err != nil || got != c.want {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}
