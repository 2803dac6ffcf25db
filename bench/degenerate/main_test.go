package main

import (
	"strings"
	"testing"

	"armijo/bench/internal/degenerate"
	"armijo/bench/internal/degenerate/score"
	"armijo/bench/internal/fits"
)

func TestOnlyTakesAModelOrAnInstance(t *testing.T) {
	c := comparison{variants: 3, seed: 1}
	for name, want := range map[string]int{"softmax": 3, "softmax/12": 1, "softmax/x": 0, "softmax/-1": 0, "nothing": 0} {
		if instances, err := c.named(name); len(instances) != want || (err != nil) != (want == 0) {
			t.Errorf("%s: %d instances, and the error %v", name, len(instances), err)
		}
	}
}

func TestHeldOutRunsAreNeverListed(t *testing.T) {
	c := comparison{variants: 2, seed: 1, verbose: true}
	instances, err := c.named("softmax")
	if err != nil {
		t.Fatal(err)
	}
	instances[1].HeldOut = true
	failed := func(in *degenerate.Instance) score.Run { return score.Run{Instance: in, Verdict: fits.Failure} }
	text := c.list([]batch{{runs: []score.Run{failed(instances[0]), failed(instances[1])}}}, runFault)
	if !strings.Contains(text, "softmax/0") || strings.Contains(text, "softmax/1") {
		t.Errorf("the list is %q", text)
	}
}
