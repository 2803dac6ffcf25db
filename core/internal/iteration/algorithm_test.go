package iteration

import (
	"slices"
	"testing"

	"armijo/core/internal/machine"
	"armijo/core/internal/option"
	"armijo/core/internal/run"
	"armijo/core/internal/status"
)

// On 2x² from 1 the paper's first step, α = 1, must be halved twice, and then lands on the minimum.
func TestLoopTakesTheStepsOfThePublishedAlgorithm(t *testing.T) {
	var options option.Values
	if err := options.Set("preset", "paper", 1, false); err != nil {
		t.Fatal(err)
	}
	r, err := run.Start(run.Setup{N: 1, Builder: &Builder, Options: &options}, []float64{1})
	if err != nil {
		t.Fatal(err)
	}
	var needs []machine.Need
	var points []float64
	for r.Status() == status.Running {
		need, x, g := r.Request.Need, r.Request.X, r.Request.Out
		needs, points, g[0] = append(needs, need), append(points, x[0]), 4*x[0]
		r.Tell(2*x[0]*x[0], need != machine.NeedValue)
	}
	if !slices.Equal(needs, []machine.Need{machine.NeedBoth, machine.NeedValue, machine.NeedValue, machine.NeedValue, machine.NeedGradient}) || !slices.Equal(points, []float64{1, -3, -1, 0, 0}) ||
		r.Status() != status.Converged {
		t.Fatalf("got %v at %v, and %+v", needs, points, r.Message())
	}
}
