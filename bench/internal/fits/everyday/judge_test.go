package everyday

import (
	"math"
	"slices"
	"testing"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/newton"
)

func TestVerdicts(t *testing.T) {
	sine := find(t, "scaled", "damped-sine")
	// A fast, faint wave fits some of the noise.
	alias, found := sine.Clean.Minimize([]float64{0.17, 0.37, 29.7, 0.8, 1.1})
	if !found {
		t.Fatal("the damped sine has no second minimum")
	}
	nudged := func(a newton.Minimum, deviations float64) []float64 {
		x := slices.Clone(a.X)
		x[4] += deviations * a.StandardErrors[4]
		return sine.FromNatural(x)
	}
	peak, twoDecays, oneDecay := find(t, "plain", "gaussian-peak"), find(t, "plain", "double-decay"), find(t, "units", "decay")
	for _, c := range []struct {
		name    string
		in      posed
		x       []float64
		success bool
		want    fits.Verdict
	}{
		{"near the answer", sine, nudged(sine.Answer, 0.02), true, fits.Right},
		{"on a bound", oneDecay, oneDecay.Solution(), true, fits.Right},
		{"short of the answer", sine, nudged(sine.Answer, 0.1), true, fits.FalseSuccess},
		{"at the answer, unawares", sine, sine.Solution(), false, fits.Failure},
		{"near another minimum", sine, nudged(alias, 0.02), true, fits.OtherMinimum},
		{"short of another minimum", sine, nudged(alias, 0.1), true, fits.FalseSuccess},
		{"on a plateau", peak, []float64{60, 500, 2, 47, -0.6}, true, fits.FalseSuccess},
		{"with two equal decays", twoDecays, []float64{40, 0.5, 40, 0.5}, true, fits.FalseSuccess},
		{"at NaN", peak, slices.Repeat([]float64{math.NaN()}, 5), true, fits.FalseSuccess},
	} {
		if got, excess := c.in.Judge(c.x, 0, c.success); got != c.want {
			t.Errorf("%s: %v with excess %g, want %v", c.name, got, excess, c.want)
		}
	}
}
