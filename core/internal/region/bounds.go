// Package region knows where x may go: the bounds, any L1 term, the projection, and
// which variables are free. It knows nothing of how a direction is made.
// Methods that take lo and hi work on that block of the variables.
package region

import (
	"math"
	"slices"

	"armijo/core/internal/sweep"
)

// Point is x with its f and gradient.
type Point struct {
	X, G []float64
	F    float64
}

// Bounds are the user's. A side that was not given is nil.
type Bounds struct {
	Lower, Upper []float64
	// Pinned, unless nil or NaN, is a value that At gives as both bounds. Block and Clip pass over it.
	Pinned []float64
	// Leash, unless nil, narrows them around a point. Block and Clip pass over it too.
	Leash *Leash
	// A side that is alike for all variables is read from its first block, which stays in cache.
	lowerAlike, upperAlike bool
}

func (b *Bounds) noteAlike() { b.lowerAlike, b.upperAlike = alike(b.Lower), alike(b.Upper) }

func alike(side []float64) bool {
	return len(side) > sweep.BlockSize && !slices.ContainsFunc(side, func(v float64) bool { return math.Float64bits(v) != math.Float64bits(side[0]) })
}

// noLower and noUpper stand in, a block at a time, for a side that was not given.
var noLower, noUpper = sweep.ConstantBlock(math.Inf(-1)), sweep.ConstantBlock(math.Inf(1))

// Block returns the bounds of at most one block.
func (b *Bounds) Block(lo, hi int) (lower, upper []float64) {
	return sideBlock(b.Lower, noLower, b.lowerAlike, lo, hi), sideBlock(b.Upper, noUpper, b.upperAlike, lo, hi)
}

func sideBlock(side, absent []float64, alike bool, lo, hi int) []float64 {
	switch {
	case side == nil:
		return absent[:hi-lo]
	case alike:
		return side[:hi-lo]
	}
	return side[lo:hi]
}

// At returns the bounds of one variable.
func (b *Bounds) At(i int) (lower, upper float64) {
	if b.narrows(i) {
		return b.narrowed(i)
	}
	return b.given(i)
}

var minusInfinity, infinity = math.Inf(-1), math.Inf(1)

// given returns the user's own. Unlike At, it is small enough to be inlined.
func (b *Bounds) given(i int) (lower, upper float64) {
	lower, upper = minusInfinity, infinity
	if uint(i) < uint(len(b.Lower)) {
		lower = b.Lower[i]
	}
	if uint(i) < uint(len(b.Upper)) {
		upper = b.Upper[i]
	}
	return lower, upper
}

func (b *Bounds) pins(i int) bool { return uint(i) < uint(len(b.Pinned)) && !math.IsNaN(b.Pinned[i]) }

// narrows says that At may differ from the user's.
func (b *Bounds) narrows(i int) bool { return b.Leash != nil || b.pins(i) }

func (b *Bounds) narrowed(i int) (lower, upper float64) {
	if b.pins(i) {
		return b.Pinned[i], b.Pinned[i]
	}
	lower, upper = b.given(i)
	x, length := b.Leash.Centre.X[i], b.Leash.Length(i)
	return max(lower, x-length), min(upper, x+length)
}

// Fixes says that they leave variable i no room.
func (b *Bounds) Fixes(i int) bool {
	lower, upper := b.At(i)
	return lower == upper
}

// Unleashed returns them for a prediction, which may look further than an evaluation.
func (b *Bounds) Unleashed() *Bounds {
	if b.Leash == nil {
		return b
	}
	return &Bounds{Lower: b.Lower, Upper: b.Upper, Pinned: b.Pinned}
}

// Inside returns the nearest finite value that variable i may take.
func (b *Bounds) Inside(i int, x float64) float64 {
	if lower, upper := b.given(i); lower < x && x < upper && !b.narrows(i) {
		return x
	}
	return b.nearest(i, x)
}

func (b *Bounds) nearest(i int, x float64) float64 {
	lower, upper := b.At(i)
	if lower < x && x < upper {
		return x
	}
	return min(max(x, lower, -math.MaxFloat64), upper, math.MaxFloat64)
}

// Clearance is how far a variable is from its nearer bound.
func (b *Bounds) Clearance(i int, x float64) float64 {
	lower, upper := b.At(i)
	return min(x-lower, upper-x)
}

// Toward returns the bound that a move of one variable heads for.
func (b *Bounds) Toward(i int, move float64) float64 {
	lower, upper := b.At(i)
	if move > 0 {
		return upper
	}
	return lower
}

// Holds says that a variable is on a bound, and that its slope g does not lead off it.
func (b *Bounds) Holds(i int, x, g float64) bool {
	if lower, upper := b.given(i); lower < x && x < upper && !b.narrows(i) {
		return false
	}
	lower, upper := b.At(i)
	return x <= lower && !(g < 0) || x >= upper && !(g > 0) || lower == upper
}

// Clip moves x between the bounds.
func (b *Bounds) Clip(lo, hi int, x []float64) {
	lower, upper := b.Block(lo, hi)
	for i, v := range x[lo:hi] {
		x[lo+i] = min(max(v, lower[i]), upper[i])
	}
}

// Room returns the multiples of a direction by which x can go back and forth.
func (b *Bounds) Room(x, direction []float64) (back, forth float64) {
	back, forth = math.Inf(1), math.Inf(1)
	for i, d := range direction {
		if d > 0 {
			lower, upper := b.At(i)
			back, forth = min(back, (x[i]-lower)/d), min(forth, (upper-x[i])/d)
		} else if d < 0 {
			lower, upper := b.At(i)
			back, forth = min(back, (x[i]-upper)/d), min(forth, (lower-x[i])/d)
		}
	}
	return back, forth
}
