package noise

import (
	"math"

	"gonum.org/v1/gonum/floats"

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

// Contradicts says that the same changes are far from what the slopes promise, as where f is a staircase that is smooth only from further away.
func (n *Gauge) Contradicts(f, up, down, promised float64) bool {
	const leeway = 0.3 // for slopes from a rough stencil
	return math.Abs((up-down)/2-promised) > leeway*math.Abs(promised)+Above*n.Level(f)
}

// Offsets are the multiples of a step at which noise is measured. They are two runs of six: on either side and at different
// spacings, so that a wall, a kink or a bend cannot pass for noise in both. At even spacings, rounding errors would often look smooth.
var Offsets = [...]float64{1, 1.8765, 3.1913, 4.0702, 4.8331, Reach, -0.2, -0.4347, -0.5871, -0.8219, -0.9733, -1.2}

const (
	// Reach is the farthest of them.
	Reach = 6
	// Rung is the ratio from one step to the next, where a Reading is not clear. f's own bends fade from nearer, and its jumps add up from further.
	Rung = 30

	runLength = len(Offsets) / 2
)

// Reading is what the changes of f at the Offsets show.
type Reading struct {
	// Deviation is that of the noise, or 0 where the two runs disagree.
	Deviation float64
	// Jump is the height of one that stands far above the noise, or 0. There may be more of them further out.
	Jump float64
	// Clear says that the runs agree, or that one has seen only rounding.
	Clear bool

	jumps    bool
	scatter  float64 // within the wide run, unless a bend explains it
	rounding float64 // what the last bits of f explain
}

// Read takes those changes, around a value f.
func (n *Gauge) Read(f float64, changes []float64) Reading {
	// Chance seldom gives a ratio above the first, and a smooth f gives 125. A jump is far above the noise, and not dwarfed by the changes.
	const mostRatio, fewBits, leastShare = 15, 4, 0.01
	wide, narrow := fitRun(0, changes), fitRun(1, changes)
	r := Reading{scatter: wide.scatter, rounding: fewBits * n.rounding(f)}
	agreed := wide.deviation < mostRatio*narrow.deviation && narrow.deviation < mostRatio*wide.deviation
	lesser := min(wide.deviation, narrow.deviation)
	if agreed {
		r.Deviation = math.Hypot(wide.deviation, narrow.deviation) / math.Sqrt2
	}
	r.Clear = agreed || lesser <= r.rounding
	for _, run := range [...]run{wide, narrow} {
		if run.jump > WellAbove*max(lesser, r.rounding) && run.jump > leastShare*run.largest {
			r.Jump = max(r.Jump, run.jump)
		}
	}
	return r
}

// Beyond is for a line that begins further out than a jump. If it has met others like it, they are noise, and it returns that as a Reading.
func (r Reading) Beyond(jump float64) (noise Reading, found bool) {
	r.Deviation, r.Clear, r.jumps = max(r.Deviation, r.scatter), true, true
	return r, jump < WellAbove*r.Deviation && r.Deviation < Clear*jump
}

// Adopt replaces the last measurement, and returns the level to reckon with at f.
func (n *Gauge) Adopt(f float64, r Reading) (level float64) {
	n.measured = r.Deviation * number.Truth(r.Deviation > r.rounding)
	n.jumps = n.jumps || r.jumps
	return max(r.Deviation, n.Level(f))
}

// run is what a parabola leaves of the changes along one.
type run struct {
	deviation float64
	jump      float64 // what a cubic leaves, or the parabola misses the centre by
	scatter   float64 // the deviation, unless a cubic explains most of it
	largest   float64 // change
}

func fitRun(which int, all []float64) (r run) {
	var weights [runLength]float64
	changes, basis := all[which*runLength:][:runLength], &polynomials[which]
	for degree := range weights {
		for k, change := range changes {
			weights[degree] += basis[degree][k] * (change - changes[0])
		}
	}
	atCentre := changes[0]
	for degree, weight := range weights[:3] {
		atCentre += weight * basis[degree][runLength]
	}
	beyondCubic := math.Hypot(weights[4], weights[5])
	r.deviation, r.jump = math.Hypot(weights[3], beyondCubic)/math.Sqrt(3), beyondCubic
	const ofCubic = 0.3 // a smooth f leaves far less
	r.scatter = r.deviation * number.Truth(beyondCubic > ofCubic*math.Abs(weights[3]))
	if math.Abs(atCentre) > WellAbove*r.deviation {
		r.jump = math.Abs(atCentre)
	}
	r.largest = max(math.Abs(changes[0]), math.Abs(changes[runLength-1]))
	return r
}

// polynomials are orthonormal over each run. They hold their values at its offsets, and then at 0.
var polynomials = func() (bases [2][runLength][runLength + 1]float64) {
	for which := range bases {
		basis := &bases[which]
		number.Fill(basis[0][:], 1/math.Sqrt(float64(runLength)))
		for degree := 1; degree < runLength; degree++ {
			own := basis[degree][:]
			floats.MulTo(own[:runLength], basis[degree-1][:runLength], Offsets[which*runLength:][:runLength])
			for range 2 { // the second pass takes out the rounding of the first
				for _, lower := range basis[:degree] {
					floats.AddScaled(own, -floats.Dot(own[:runLength], lower[:runLength]), lower[:])
				}
			}
			floats.Scale(1/floats.Norm(own[:runLength], 2), own)
		}
	}
	return bases
}()
