package direction

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/linesearch"
	"armijo/core/internal/ranks"
	"armijo/core/internal/tally"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

// descend takes exact steps on ½ Σ wᵢxᵢ² from all ones, and returns the gradient's norm after each.
func descend(t *testing.T, params Params, weights []float64, steps int) (norms []float64) {
	t.Helper()
	n := len(weights)
	params.TotalSize, params.Search = float64(n), linesearch.Exact
	group := ranks.New(n, tally.Width(params.Memory), nil)
	d := arenatest.Build(func(memory *arena.Arena) Direction { return New(memory, n, params, group, nil, nil) })
	at := Arrival{Measurement: Measurement{Scale: 1, Growth: 1, Tally: make([]float64, tally.Width(params.Memory))}}
	at.X, at.G, at.GBefore = floats.DivTo(make([]float64, n), weights, weights), weights, weights
	measure := func(lo, hi int, t []float64) { d.Measure(lo, hi, at.GBefore, at.G, at.Scale, t) }
	d.Forget()
	at.Keep(group.Local(measure))
	for range steps {
		line, _ := d.Prepare(&at)
		xNew, step := make([]float64, n), make([]float64, n)
		group.Local(func(lo, hi int, t []float64) { d.Turn(lo, hi, xNew, &at, line.Step, t) })
		d.Advance(0, n, step, step, 1)
		slope := floats.Dot(at.G, step)
		if !(math.Abs(slope*at.Scale/line.Slope-1) < 1e-4) || slope >= 0 {
			t.Fatalf("the line claims the slope %v, and has %v", line.Slope/at.Scale, slope)
		}
		at.Taken, at.Unit = -slope/floats.Dot(step, floats.MulTo(xNew, weights, step)), line.Unit
		d.Advance(0, n, xNew, at.X, at.Taken)
		at.X, at.GBefore, at.G = xNew, at.G, floats.MulTo(make([]float64, n), weights, xNew)
		at.Follow(group.Local(measure), params.Memory)
		norms = append(norms, at.GNorm)
	}
	return norms
}

func TestConjugateRulesEndInNStepsAndTheOthersDescend(t *testing.T) {
	weights := []float64{1, 3, 7, 20}
	for i := range Rules {
		rule := &Rules[i]
		if rule.NeedsMemory {
			continue
		}
		left := descend(t, Params{Rule: rule, Tau: 0.002}, weights, 4)[3]
		if conjugate := rule.Name != "cglike" && rule.Name != "sd"; conjugate != (left < 1e-9) {
			t.Errorf("%s leaves a gradient of %g", rule.Name, left)
		}
	}
}

func TestLimitedMetricConvergesInBothPrecisions(t *testing.T) {
	weights := floats.LogSpan(make([]float64, 30), 1, 1e4)
	for _, wide := range []bool{false, true} {
		if norms := descend(t, Params{Rule: &Rules[0], Tau: 0.002, Memory: 5, Wide: wide}, weights, 40); !(norms[39] < 1e-6*norms[0]) {
			t.Errorf("wide = %v: the norms are %.2g", wide, norms)
		}
	}
}
