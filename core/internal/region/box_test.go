package region

import (
	"math"
	"slices"
	"testing"

	"armijo/core/internal/kernel"
	"armijo/core/internal/sweep"
	"armijo/core/internal/tally"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

func unitBox(n int) *Box {
	bounds := Bounds{Lower: make([]float64, n), Upper: slices.Repeat([]float64{1}, n)}
	return arenatest.Build(func(memory *arena.Arena) *Box { return NewBox(memory, n, Params{Bounds: bounds, Double: true}) })
}

func projected(b *Box, at *Point) []float64 {
	_, after := b.Mask(0, len(at.X), at, at, kernel.Store(make([]float64, len(at.X))))
	return after
}

func TestOnlyAGradientThatPressesOnABoundHolds(t *testing.T) {
	at := Point{X: []float64{0, 0, 1, 1, 0.5, 0}, G: []float64{2, -2, -2, 2, 2, math.Inf(1)}}
	if got, want := projected(unitBox(6), &at), []float64{0, -2, 0, 2, 2, math.Inf(1)}; !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestProjectedStepStopsAtTheBoundsAndIsShownAsTaken(t *testing.T) {
	b, sums := unitBox(3), make([]float64, tally.Width(0))
	from, to := Point{X: []float64{0.5, 0.5, 0}, G: []float64{-4, 1, 1}}, Point{X: make([]float64, 3), G: []float64{-3, 0.5, 7}}
	d := kernel.Store([]float64{4, -1, -1})
	b.Adopt(0, 3, d)
	b.Place(0, 3, &to, &from, d, 0.25, 1, sums)
	if !slices.Equal(to.X, []float64{1, 0.25, 0}) || !b.Descends(sums, 0.25) || b.ChordSlope() != -9 {
		t.Fatalf("got the point %v and the slope %v", to.X, b.ChordSlope())
	}
	// The change is kept where x moved, and dropped where it did not.
	if before, after := b.Mask(0, 3, &to, &from, d); !slices.Equal(before, []float64{-1, 1, 0}) || !slices.Equal(after, []float64{0, 0.5, 0}) {
		t.Fatalf("got the gradients %v and %v", before, after)
	}
	if !slices.Equal(d.Double(), []float64{2, -1, 0}) {
		t.Fatalf("got the step %v", d.Double())
	}
}

func TestEachBlockGetsItsOwnBoundsUnlessAllAreAlike(t *testing.T) {
	const n = 2*sweep.BlockSize + 3
	bounds := Bounds{Lower: make([]float64, n), Upper: slices.Repeat([]float64{1}, n)}
	bounds.Upper[n-1] = 2
	b := arenatest.Build(func(memory *arena.Arena) *Box { return NewBox(memory, n, Params{Bounds: bounds, Double: true}) })
	if lower, upper := b.Block(n-3, n); &lower[0] != &bounds.Lower[0] || len(lower) != 3 || !slices.Equal(upper, []float64{1, 1, 2}) {
		t.Fatalf("got the bounds %v and %v", lower, upper)
	}
}

func TestMissingSideIsOpen(t *testing.T) {
	x := []float64{-1e300, 1e300}
	if (&Bounds{Upper: []float64{0, 0}}).Clip(0, 2, x); !slices.Equal(x, []float64{-1e300, 0}) {
		t.Fatalf("got %v", x)
	}
}

func TestL1TermHoldsAZeroUntilTheSlopeExceedsItsWeight(t *testing.T) {
	b := arenatest.Build(func(memory *arena.Arena) *Box {
		return NewBox(memory, 5, Params{Weights: NewWeights(nil, 1), Double: true})
	})
	at := Point{X: []float64{0, 0, 0, 2, -2}, G: []float64{0.5, -3, 3, 0.5, 0.5}}
	if got, want := projected(b, &at), []float64{0, -2, 2, 1.5, -0.5}; !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}
