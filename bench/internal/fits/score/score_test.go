package score

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/everyday"
	"armijo/core"
)

// firstVariants has one for each everyday tuning model.
func firstVariants(t *testing.T, condition string) []*fits.Instance {
	t.Helper()
	instances, err := fits.Selection{Family: everyday.Family, Group: condition, Part: fits.Tuning, Variants: 1, Seed: 1}.Instances()
	if err != nil {
		t.Fatal(err)
	}
	return instances
}

func TestCountAndRatio(t *testing.T) {
	ours := []Run{{Calls: 2}, {Calls: 32}, {Calls: 8}, {Verdict: fits.FalseSuccess, Calls: 8}, {Verdict: fits.Failure, Calls: 8}}
	theirs := []Run{{Calls: 2}, {Calls: 8}, {Verdict: fits.OtherMinimum, Calls: 1}, {Calls: 1}, {Calls: 1}}
	for i := range ours {
		ours[i].Instance = new(fits.Instance)
		theirs[i].Instance = ours[i].Instance
	}
	if got := Count(ours); got != (Tally{5, 3, 1, 0, 1, 0, 0, got.Calls}) || !(math.Abs(got.Calls-8) < 1e-12) {
		t.Errorf("got %+v", got)
	}
	if got := Ratio(ours, theirs); !(math.Abs(got-2) < 1e-12) {
		t.Errorf("the ratio is %g, want 2", got)
	}
	if got := Ratio(ours[2:], theirs[2:]); !math.IsNaN(got) {
		t.Errorf("the ratio on no fits is %g", got)
	}
}

func TestARunPassesOnTheGradientAndTheOptions(t *testing.T) {
	score := func(gradient bool, options core.Options) Tally {
		runs, err := RunArmijo(firstVariants(t, "plain"), gradient, options)
		if err != nil {
			t.Fatal(err)
		}
		return Count(runs)
	}
	if with, without := score(true, nil), score(false, nil); with.Right < 24 || without.Right < 24 || 2*with.Calls > without.Calls {
		t.Errorf("got %+v with a gradient and %+v without", with, without)
	}
	if cut := score(true, core.Options{"maxiter": 1}); cut.Failures != 27 {
		t.Errorf("got %+v after one iteration", cut)
	}
}

func TestAPeerIsJudgedByWhereItEnds(t *testing.T) {
	instances := firstVariants(t, "units")
	x, path := instances[0].Solution(), filepath.Join(t.TempDir(), "peer.json")
	ending := func(last any) string {
		return fmt.Sprintf(`{"units/linear/0": {"success": true, "calls": 7, "x": ["%v", "%v", "%v", "%v", "%v"]}}`, x[0], x[1], x[2], x[3], last)
	}
	if err := os.WriteFile(path, fmt.Appendf(nil, `{"variants": 1, "seed": 1, "withGradient": %s, "withoutGradient": %s}`, ending(x[4]), ending("nan")), 0o644); err != nil {
		t.Fatal(err)
	}
	peer, err := ReadPeer(path, 1, 1)
	if err != nil {
		t.Fatal(err)
	}
	for gradient, want := range map[bool]fits.Verdict{true: fits.Right, false: fits.FalseSuccess} {
		if runs, err := peer.Runs(instances[:1], gradient); err != nil || runs[0].Verdict != want || runs[0].Calls != 7 {
			t.Errorf("gradient %t: got %+v and error %v", gradient, runs, err)
		}
	}
	if _, err := peer.Runs(instances[:2], true); err == nil {
		t.Error("a missing result was accepted")
	}
}
