package score

import "math"

// Outcome says whether a fit got intervals, or why not.
type Outcome int

// The outcomes. After the last three, every end counts as failed.
const (
	Judged Outcome = iota
	// NotConverged leaves the fit out.
	NotConverged
	// Refused is an error in place of intervals.
	Refused
	// FalseLower is a lower minimum that is not lower by the clean f.
	FalseLower
	// StillFalling is yet another lower minimum after the last restart.
	StillFalling
)

// ProfileRun is what one solver made of the intervals of a hard likelihood. Its calls include those of all restarts.
type ProfileRun struct {
	IntervalRun
	Outcome  Outcome
	Restarts int
	// X is where the last search began. A peer's is nil.
	X []float64
}

// Shares splits ends, or fits, by their verdict.
type Shares struct{ Right, SilentlyWrong, Failed int }

// Total counts them all.
func (s Shares) Total() int { return s.Right + s.SilentlyWrong + s.Failed }

// ProfileTally sums up runs. Ends and Fits leave out the fits that did not converge.
type ProfileTally struct {
	Ends, Fits                                  Shares
	NotConverged, Refused, FalseLower, Restarts int
	// Calls is the geometric mean over the runs that gave intervals.
	Calls float64
}

// CountProfiles sums up runs.
func CountProfiles(runs []ProfileRun) (t ProfileTally) {
	outcomes := map[Outcome]int{}
	var converged []IntervalRun
	for _, run := range runs {
		outcomes[run.Outcome]++
		t.Restarts += run.Restarts
		if run.Outcome != NotConverged {
			converged = append(converged, run.IntervalRun)
			t.Ends.addEnds(run)
		}
	}
	t.NotConverged, t.Refused, t.FalseLower = outcomes[NotConverged], outcomes[Refused], outcomes[FalseLower]
	whole := CountIntervals(converged)
	t.Fits, t.Calls = Shares{whole.Right, whole.SilentlyWrong, whole.Failures}, whole.Calls
	return t
}

func (s *Shares) addEnds(run ProfileRun) {
	ends := 2 * len(run.Instance.Start)
	if run.Outcome != Judged {
		s.Failed += ends
		return
	}
	s.Right += ends - len(run.Wrong)
	for _, end := range run.Wrong {
		if math.IsNaN(end.Value) {
			s.Failed++
		} else {
			s.SilentlyWrong++
		}
	}
}
