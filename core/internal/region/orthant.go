package region

import (
	"math"

	"armijo/core/internal/kernel"
	"armijo/core/internal/record"
	"armijo/core/internal/sweep"
	"armijo/core/internal/tally"
	"armijo/internal/arena"
)

// An L1 term is linear within an orthant, so there the sum is a smooth function
// with bounds at 0. A Point keeps the gradient of f alone, and the value of the sum.

// Weights are the wᵢ of the term Σ wᵢ|xᵢ|.
type Weights struct {
	values []float64
	common bool // values is one block of the same weight
}

// NewWeights takes one weight for each variable, or else a common one. It returns nil where there is no term.
func NewWeights(each []float64, common float64) *Weights {
	switch {
	case each != nil:
		return &Weights{values: each}
	case common > 0:
		return &Weights{values: sweep.ConstantBlock(common), common: true}
	}
	return nil
}

func (w *Weights) block(lo, hi int) []float64 {
	if w.common {
		return w.values[:hi-lo]
	}
	return w.values[lo:hi]
}

// orthant is the smooth problem around the point that was last shown to the Box.
type orthant struct {
	Point
	Bounds
}

func newOrthant(memory *arena.Arena, n int) *orthant {
	take := func() []float64 { return arena.Take[float64](memory, n) }
	return &orthant{Point{G: take()}, Bounds{Lower: take(), Upper: take()}}
}

// orient replaces a block of the user's problem by that of the smooth one.
func (o *orthant) orient(face *kernel.Face, lo, hi int, weights *Weights) {
	oriented := kernel.Face{X: face.X, G: o.G[lo:hi], Lower: o.Lower[lo:hi], Upper: o.Upper[lo:hi]}
	kernel.Orient(&oriented, face, weights.block(lo, hi))
	*face = oriented
}

func (o *orthant) visit(v record.Visitor) {
	v.Floats("orthant.g", o.G)
	v.Floats("orthant.lower", o.Lower)
	v.Floats("orthant.upper", o.Upper)
}

// HasTerm says that this rank has an L1 term. A nil Box has none.
func (b *Box) HasTerm() bool { return b != nil && b.orthant != nil }

// AddTerm tallies it at x.
func (b *Box) AddTerm(lo, hi int, x, t []float64) {
	kernel.WeightedNorm(&t[tally.Term], x[lo:hi], b.Weights.block(lo, hi))
}

// Smooth returns the point and the bounds of the smooth problem around a point, as of the last Orient.
// Without a term they are the point itself and the user's. The result stays at one address.
func (b *Box) Smooth(at *Point) (*Point, Bounds) {
	switch {
	case b == nil:
		return at, Bounds{}
	case b.orthant == nil:
		return at, b.Bounds
	}
	b.Follow(at)
	return &b.orthant.Point, b.orthant.Bounds
}

// Follow moves the point that Smooth returns, and leaves its gradient and bounds to Orient.
func (b *Box) Follow(at *Point) {
	if b.HasTerm() {
		b.orthant.X, b.orthant.F = at.X, at.F
	}
}

// Orient brings what Smooth returns up to date.
func (b *Box) Orient(at *Point) {
	if b.HasTerm() {
		b.orient(at)
	}
}

func (b *Box) orient(at *Point) {
	b.Follow(at)
	for lo := 0; lo < len(at.X); lo += sweep.BlockSize {
		b.describe(new(kernel.Face), lo, min(lo+sweep.BlockSize, len(at.X)), at)
	}
}

// Tilt adds to a gradient of f that of the term in the orthant.
func (b *Box) Tilt(g []float64) {
	if b.HasTerm() {
		for i := range g {
			g[i] += b.slope(i)
		}
	}
}

// Untilt takes f's gradient at a point from that of the smooth problem, which a termination test has measured.
// It says whether some variable at 0 now wants to leave on the side that the test did not see.
func (b *Box) Untilt(at *Point) (turned bool) {
	if !b.HasTerm() {
		return false
	}
	for i, g := range b.orthant.G {
		slope := b.slope(i)
		at.G[i] = g - slope
		turned = b.Free(at, i) != 0 && b.slope(i) != slope || turned // Free orients the variable anew
	}
	return turned
}

func (b *Box) slope(i int) float64 {
	w := b.Weights.block(i, i+1)[0]
	if b.orthant.Upper[i] > 0 {
		return w
	}
	return math.Copysign(w, -1)
}
