package score

import (
	"os"
	"path/filepath"
	"testing"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/degenerate"
	"armijo/core"
)

// weights draws normalized-weights, whose first variant has the counts 10, 20 and 30.
func weights(t *testing.T, variants int) []*fits.Instance {
	t.Helper()
	instances, err := fits.Instances(degenerate.TuningModels()[:1], variants, fits.DefaultSeed)
	if err != nil {
		t.Fatal(err)
	}
	return instances
}

func TestFalseCausesAreFoundInStatusAndMessage(t *testing.T) {
	for _, c := range []struct {
		status  core.Status
		message string
		want    bool
	}{
		{core.Unbounded, "", true},
		{core.GradientMismatch, "", true},
		{core.NonFiniteTrials, "", true},
		{core.NoProgress, "either f has a kink here, or noise", true},
		{core.Converged, "Poles may be near", true},
		{core.NoProgress, "the fall is swallowed by rounding", false},
	} {
		if got := namesFalseCause(core.Result{Status: c.status, Message: c.message}); got != c.want {
			t.Errorf("%v, %q: got %v", c.status, c.message, got)
		}
	}
}

func TestOptionsReachTheSolver(t *testing.T) {
	runs, err := RunArmijo(weights(t, 1), true, core.Options{"maxfun": 2})
	if err != nil || runs[0].Verdict != fits.Failure || runs[0].Calls != 2 {
		t.Errorf("got %+v, and the error %v", runs, err)
	}
}

func TestThePeerIsJudgedAndComparedWhereBothAreRight(t *testing.T) {
	const text = `{"variants": 2, "seed": 1,
		"withGradient": {"normalized-weights/0": {"success": true, "calls": 20, "overflowed": true, "f": "60.6843", "x": ["1", "2", "3"]}},
		"withoutGradient": {"normalized-weights/0": {"success": true, "calls": 5, "f": "nan", "x": ["1", "inf", "3"]}}}`
	path := filepath.Join(t.TempDir(), "minuit.json")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadPeer(path, 2, 7); err == nil {
		t.Error("results for another seed were accepted")
	}
	peer, err := ReadPeer(path, 2, 1)
	if err != nil {
		t.Fatal(err)
	}
	instances := weights(t, 2)
	if _, err := peer.Runs(instances, true); err == nil {
		t.Error("a missing result was accepted")
	}
	if wrong, err := peer.Runs(instances[:1], false); err != nil || Count(wrong).FalseSuccesses != 1 {
		t.Errorf("without a gradient: got %+v, and the error %v", wrong, err)
	}
	theirs, err := peer.Runs(instances[:1], true)
	if got := Count(theirs); err != nil || got.Right != 1 || got.Overflows != 1 {
		t.Fatalf("with a gradient: got %+v, and the error %v", got, err)
	}
	ours := []Run{{Instance: instances[1], Calls: 999}, {Instance: instances[0], Calls: 10}}
	if ratio := Ratio(ours, theirs); ratio != 0.5 {
		t.Errorf("the ratio of calls is %g, not 0.5", ratio)
	}
}

func TestErrorsAndIntervalsNeedExactOnesToJudgeBy(t *testing.T) {
	instances := weights(t, 1)
	instances[0].Answer.StandardErrors = nil
	if _, err := RunCovariance(instances, true, nil); err == nil {
		t.Error("standard errors were judged")
	}
	if _, err := RunIntervals(instances, true); err == nil {
		t.Error("intervals were judged")
	}
}
