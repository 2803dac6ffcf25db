package main

import (
	"testing"

	"armijo/bench/internal/fits"
)

func TestANameChoosesWithinThePart(t *testing.T) {
	for only, want := range map[string]int{"wide-parabola": 2, "wide-parabola/7": 1, "redundant and wide": 12} {
		chosen, err := choose(fits.Tuning, only, 2, 1)
		if err != nil || len(chosen) != 1 || len(chosen[0].instances) != want {
			t.Errorf("%s: got %v, %v", only, chosen, err)
		}
	}
	for _, only := range []string{"wide-among-narrow", "wide-among-narrow/0", "wide-parabola/x", "unknown"} {
		if _, err := choose(fits.Tuning, only, 2, 1); err == nil {
			t.Errorf("%s is accepted", only)
		}
	}
}
