package probe

import (
	"math"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
)

// This file takes the points that package noise needs, within the bounds.

// noiseScreen is two values so near that nothing but noise can bend f between them.
type noiseScreen struct {
	line
	fresh bool // no model has been held against it
}

func (n *noiseScreen) aim(s *site) {
	for i := range s.step {
		s.step[i] = screenMove(s, i)
	}
	n.fresh = true
	n.begin(1)
}

func screenMove(s *site, i int) float64 {
	x := s.at.X[i]
	move := noise.ScreenShare * reach.Apparent(x) * number.Scatter(i)
	if lower, upper := s.bounds.At(i); x == lower || x == upper {
		return math.Copysign(move, upper-x-(x-lower))
	}
	return move
}

// contradicts says that it did not see the slopes that a stencil has found since.
func (n *noiseScreen) contradicts(s *site) bool {
	var promised float64
	for i, x := range s.at.X {
		move := screenMove(s, i)
		if width := s.bounds.Inside(i, x+move) - s.bounds.Inside(i, x-move); width != 0 {
			promised += s.at.G[i] * width / 2
		}
	}
	return n.fresh && s.noise.Contradicts(s.at.F, n.changes[0], n.changes[1], promised)
}

func (n *noiseScreen) size(*site) int { return 2 }

func (n *noiseScreen) place(s *site, k int, x []float64) { n.placeAt(s, shapeOffsets[k], 0, x) }

func (n *noiseScreen) next(*site) bool { return false }

func (n *noiseScreen) rough(s *site) bool { return s.noise.Rough(s.at.F, n.changes[0], n.changes[1]) }

// noiseLine measures the noise in f.
type noiseLine struct {
	line
	growth float64 // of the level, by the measurement
	// overrulings counts the models that it has outdated at this point.
	overrulings int

	// jump, unless 0, is one that it has met at the step from, and seeks the like of further out. lone is one that had none.
	jump, from, lone float64
}

// outdating is the growth of the noise at which a model's steps were too short. Half as much spoils standard errors.
const outdating = 4

// overrules says that the model was made for a level lower by at least a factor. Near rounding the level wavers, so that is believed only a few times.
func (n *noiseLine) overrules(factor float64) bool {
	return !(n.growth < factor) && n.overrulings < mostRetries
}

func (n *noiseLine) size(*site) int { return len(noise.Offsets) }

func (n *noiseLine) place(s *site, k int, x []float64) {
	n.placeAt(s, noise.Offsets[k], noise.Reach, x)
}

func (n *noiseLine) next(s *site) (more bool) {
	reading, rough := s.noise.Read(s.at.F, n.changes[:]), false
	if n.jump > 0 {
		reading, rough = reading.Beyond(n.jump)
	} else if n.isWorthSeeking(s, reading.Jump) {
		n.jump, n.from = reading.Jump, n.scale
	}
	// Noise that has grown past f itself must show on a nearer line too. The walls of a valley do not.
	soars := n.tries == 0 && !rough && s.noise.Measured() && reading.Deviation > max(math.Abs(s.at.F), noise.WellAbove*s.level)
	switch {
	case n.jump > 0 && !rough:
		n.climb(s)
		return true
	case (soars || !reading.Clear) && n.tries < mostRetries:
		n.scale, n.tries = n.scale/noise.Rung, n.tries+1
		return true
	}
	level := s.noise.Adopt(s.at.F, reading)
	n.growth, s.level, n.jump = level/s.level, level, 0
	return false
}

// isWorthSeeking says that a jump is no known wall, and small enough to be one of many.
func (n *noiseLine) isWorthSeeking(s *site, jump float64) bool {
	return jump > noise.Above*n.lone && noise.Above*jump < s.order.Range
}

// climb widens the line, until f's own changes dwarf the jump or a variable comes to its limit. The jump is then a wall, and the line goes back.
func (n *noiseLine) climb(s *site) {
	const dwarfed, leastRung = 1e3, noise.Reach + 1 // which takes the wide run past all of the last
	widest := s.farthest() / noise.Reach
	if rise := math.Abs(n.changes[noise.Reach-1] - n.changes[0]); rise < dwarfed*n.jump && leastRung*n.scale < widest && number.Finite(widest) {
		n.scale = min(n.scale*min(noise.Rung, max(math.Sqrt(n.jump/rise), leastRung)), widest)
		return
	}
	n.scale, n.lone, n.jump = n.from, n.jump, 0
}
