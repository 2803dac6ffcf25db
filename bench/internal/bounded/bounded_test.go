package bounded

import (
	"slices"
	"testing"

	"armijo/bench/internal/problem/problemtest"
)

func TestBoundsAndGradientsAreSound(t *testing.T) {
	for _, p := range append(slices.Concat(All(), Fresh()), HalfHeld(50)) {
		problemtest.CheckBounds(t, p)
		problemtest.CheckNoAllocation(t, p)
		if n := len(p.Start); n <= 1024 || p.Name == "chain-wells-fixed-5000" { // the other large ones run the same code as these
			problemtest.CheckGradient(t, p, problemtest.Displaced(slices.Repeat([]float64{0.5}, n)))
		}
	}
}
