package noise

import (
	"math"

	"armijo/core/internal/number"
)

// ScreenShare of each variable's size is a move so short that nothing but noise can bend f over it, in any likely units. It is thousands of last bits.
const ScreenShare = 1e-12

// Rough says that f may be noisy, from its changes over such a move to either side.
func (n *Gauge) Rough(f, up, down float64) bool {
	// Rounding x makes noise too, but under this share of the change that the steps make. A change on one side alone must be a real jump.
	const roundingOfX, leastJump = 0.01, 1e-10
	bend := math.Abs(up + down)
	bends := bend > WellAbove*n.Level(f)+roundingOfX*math.Abs(up-down)
	return bends && (up != 0 && down != 0 || bend > leastJump*math.Abs(f))
}

// Offsets are the multiples of a step at which noise is measured. They are two runs of six: on either
// side and at different spacings, so that a wall, a kink or a bend cannot pass for noise in both.
var Offsets = [...]float64{1, 2, 3, 4, 5, Reach, -0.2, -0.4, -0.6, -0.8, -1, -1.2}

// Reach is the farthest of them.
const Reach = 6

// Nearer divides a step whose Reading is not clear. f's own bends fade from nearer, and noise does not.
const Nearer = 30

// Reading is what the changes of f at the Offsets show.
type Reading struct {
	deviation float64 // or 0 where the two runs disagree
	rounding  float64 // what the last bits of f explain
	// Clear says that the runs agree, or that one has seen only rounding.
	Clear bool
}

// Read takes those changes, around a value f.
func (n *Gauge) Read(f float64, changes []float64) Reading {
	const fewBits = 4
	deviation, agreed := deviationIn(changes)
	r := Reading{rounding: fewBits * n.rounding(f)}
	if agreed {
		r.deviation = deviation
	}
	r.Clear = agreed || deviation <= r.rounding
	return r
}

// Adopt replaces the last measurement, and returns the level to reckon with at f.
func (n *Gauge) Adopt(f float64, r Reading) (level float64) {
	n.measured = r.deviation * number.Truth(r.deviation > r.rounding)
	return max(r.deviation, n.Level(f))
}

// deviationIn returns the standard deviation of the changes, if the two spacings agree. Otherwise it returns the lesser.
func deviationIn(changes []float64) (deviation float64, agreed bool) {
	const mostRatio = 15 // chance seldom gives more, and a smooth f gives 125
	wide, narrow := thirdDifferences(changes[:len(changes)/2]), thirdDifferences(changes[len(changes)/2:])
	if !(wide < mostRatio*narrow && narrow < mostRatio*wide) {
		return min(wide, narrow), false
	}
	return math.Hypot(wide, narrow) / math.Sqrt2, true
}

// thirdDifferences of independent errors have 20 times their variance, and those of a parabola vanish.
func thirdDifferences(v []float64) (deviation float64) {
	for i := range len(v) - 3 {
		deviation = math.Hypot(deviation, v[i+3]-v[i]-3*(v[i+2]-v[i+1]))
	}
	return deviation / math.Sqrt(20*float64(len(v)-3))
}
