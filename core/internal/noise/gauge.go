// Package noise finds the error in the values of a function, and says how large a change must be to stand clear of it.
// It sees only scalars: the caller chooses the line, and evaluates along it.
package noise

import (
	"math"
	"math/bits"

	"armijo/core/internal/number"
)

// Multiples of the level: a change that can be seen at all, one that gives a digit, and one that noise cannot have made.
const Above, Clear, WellAbove = 10, 30, 100

// Gauge is what is known of the error in a value of f.
type Gauge struct {
	// recent are the last distinct values. The lowest bit that any has set shows, at no
	// cost, an f that was rounded to float32 or is a small difference of large terms.
	recent   [4]float64
	grid     float64 // that bit
	measured float64 // a standard deviation, or 0 where none was found above rounding
	jumps    bool    // it is made of them
}

// See takes every value of f.
func (n *Gauge) See(f float64) {
	a, b, c := n.recent[0], n.recent[1], n.recent[2]
	if f == 0 || !number.Finite(f) || f == a || f == b || f == c || f == n.recent[3] {
		return
	}
	n.recent[0], n.recent[1], n.recent[2], n.recent[3] = f, a, b, c
	// Exponents are the quick way, unless some value is 0 or near to underflow.
	if least := min(lowestPlace(f), lowestPlace(a), lowestPlace(b), lowestPlace(c)); least > mantissaBits {
		n.grid = math.Float64frombits((least - mantissaBits) << mantissaBits)
	} else {
		n.grid = min(lowestBit(f), lowestBit(a), lowestBit(b), lowestBit(c))
	}
}

// Measured says that f has noise above its rounding.
func (n *Gauge) Measured() bool { return n.measured > 0 }

// Jumps says that this is smooth from very near, and made of jumps.
func (n *Gauge) Jumps() bool { return n.jumps }

// Level is the least change that values near f can show.
func (n *Gauge) Level(f float64) float64 {
	return math.Float64frombits(max(n.roundingBits(f), math.Float64bits(n.measured)))
}

// Suspected is the Level, or the coarser one that the first few values suggest. Those of a float32 may all be equal.
func (n *Gauge) Suspected(f float64) float64 {
	grid := lowestBit(f)
	for _, v := range n.recent {
		if v != 0 {
			grid = min(grid, lowestBit(v))
		}
	}
	return max(n.Level(f), grid)
}

func (n *Gauge) rounding(f float64) float64 { return math.Float64frombits(n.roundingBits(f)) }

// roundingBits is at least those of the least positive number. Magnitudes are in the order of their bits, which are quicker to compare.
func (n *Gauge) roundingBits(f float64) uint64 {
	return max(math.Float64bits(number.Epsilon*f)&^(1<<63), math.Float64bits(n.grid), 1)
}

const mantissaBits = 52

// lowestPlace is the biased exponent of the lowest bit that is set, plus mantissaBits. It is no more than that for a subnormal number.
func lowestPlace(v float64) uint64 {
	raw := math.Float64bits(v)
	return raw<<1>>(mantissaBits+1) + uint64(bits.TrailingZeros64(raw|1<<mantissaBits))
}

// lowestBit is the value of the lowest one that is set, or 0 for 0.
func lowestBit(v float64) float64 {
	raw := math.Float64bits(v)
	return math.Float64frombits(raw&(0x7ff<<52)) * number.Epsilon * float64(int64(1)<<bits.TrailingZeros64(raw|1<<52))
}

// Target is the second difference that a step should make in f, given its noise and the range over
// which it is far from a parabola. The cube root balances the noise in a Hessian against its truncation.
func Target(noise, fRange float64) float64 {
	const most = 1e5                        // noise levels; more digits would not change a verdict
	if fRange/noise > 1.01*most*most*most { // as it is where f is only rounded, which spares the root
		return noise * most
	}
	return noise * min(max(math.Cbrt(fRange/noise), WellAbove), most)
}
