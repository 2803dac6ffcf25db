package hard

import (
	"math"
	"slices"
	"testing"

	"armijo/bench/internal/problem"
	"armijo/bench/internal/problem/problemtest"
)

func TestGradientsMatchDifferences(t *testing.T) {
	// The large instances run the same code.
	for _, p := range append(Medium(), Fresh()...) {
		problemtest.CheckGradient(t, p, problemtest.Displaced(p.Start))
	}
}

func TestSetsHaveTheirSizesTargetsAndHeldOutParts(t *testing.T) {
	for _, set := range []struct {
		problems             []problem.Problem
		least, most, heldOut int
	}{{Medium(), 100, 500, 6}, {Large(), 700, 2000, 2}, {Fresh(), 100, 500, 12}} {
		heldOut := 0
		for _, p := range set.problems {
			problemtest.CheckNoAllocation(t, p)
			if n := len(p.Start); n < set.least || n > set.most || !(0 < p.Target.F && p.Target.F < p.Eval(p.Start, nil)) {
				t.Errorf("%s has %d variables and the target %g", p.Name, n, p.Target.F)
			}
			if p.HeldOut {
				heldOut++
			}
		}
		if heldOut != set.heldOut {
			t.Errorf("%d of %d are held out", heldOut, len(set.problems))
		}
	}
}

// requireDerivatives checks a jet against differences of its values a step h to either side.
func requireDerivatives(t *testing.T, name string, got jet, before, after, h float64) {
	t.Helper()
	for order, want := range []float64{(after - before) / (2 * h), (after - 2*got[0] + before) / (h * h)} {
		if !(math.Abs(got[1+order]-want) <= 1e-3*(1+math.Abs(want))) {
			t.Fatalf("%s: derivative %d is %g, and differences give %g", name, 1+order, got[1+order], want)
		}
	}
}

// A wrong jet would still have a right gradient, but of another equation.
func TestJetsAreDerivatives(t *testing.T) {
	for name, b := range map[string]basis{"chebyshev": chebyshev, "splines": cubicSplines, "gaussians": gaussians} {
		const at, h = 0.21, 1e-4
		for i := range 9 {
			requireDerivatives(t, name, b.at(i, 9, at), b.at(i, 9, at-h)[0], b.at(i, 9, at+h)[0], h)
		}
	}
	points := grid{2, 201}
	net := newNetwork(points, 2, []int{2, 4, 3, 1})
	jets := slices.Collect(slices.Chunk(net.forward(net.start(seeded("jets", 0))), points.size()))
	for axis, stride := range []int{1, points.side} {
		const point = 12345
		got := jet{jets[0][point], jets[1+2*axis][point], jets[2+2*axis][point]}
		requireDerivatives(t, "network", got, jets[0][point-stride], jets[0][point+stride], 0.01)
	}
}
