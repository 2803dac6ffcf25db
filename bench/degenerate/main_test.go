package main

import (
	"strings"
	"testing"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/score"
)

func TestOnlyTakesAModelOrAnInstance(t *testing.T) {
	r := request{selection: fits.Selection{Variants: 3, Seed: 1}}
	for name, want := range map[string]int{"softmax": 3, "softmax/12": 1, "softmax/x": 0, "softmax/-1": 0, "nothing": 0} {
		if instances, err := r.named(name); len(instances) != want || (err != nil) != (want == 0) {
			t.Errorf("%s: %d instances, and the error %v", name, len(instances), err)
		}
	}
}

func TestHeldOutRunsAreNeverListed(t *testing.T) {
	r := request{selection: fits.Selection{Variants: 2, Seed: 1}, verbose: true}
	instances, err := r.named("softmax")
	if err != nil {
		t.Fatal(err)
	}
	instances[1].HeldOut = true
	failed := func(in *fits.Instance) score.Run { return score.Run{Instance: in, Verdict: fits.Failure} }
	text := r.list([]batch{{rows: []score.Row{{Runs: []score.Run{failed(instances[0]), failed(instances[1])}}}}}, runFault)
	if !strings.Contains(text, "softmax/0") || strings.Contains(text, "softmax/1") {
		t.Errorf("the list is %q", text)
	}
}
