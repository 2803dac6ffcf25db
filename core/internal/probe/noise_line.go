package probe

import (
	"math"

	"armijo/core/internal/number"
)

// noiseScreen is two values so near that nothing but noise can bend f between them, in any likely units.
type noiseScreen struct{ line }

func (n *noiseScreen) aim(s *site) {
	const share = 1e-12 // of a variable's size: thousands of its last bits
	for i, x := range s.at.X {
		lower, upper := s.bounds.At(i)
		if s.step[i] = share * size(x) * number.Scatter(i); x == lower || x == upper {
			s.step[i] = math.Copysign(s.step[i], upper-x-(x-lower))
		}
	}
	n.begin(1)
}

func (n *noiseScreen) size(*site) int { return 2 }

func (n *noiseScreen) place(s *site, k int, x []float64) { n.placeAt(s, shapeOffsets[k], 0, x) }

func (n *noiseScreen) next(*site) bool { return false }

// rough says that f may be noisy.
func (n *noiseScreen) rough(s *site) bool {
	// Rounding x makes noise too, but under this share of the change that the steps make. A change on one side alone must be a real jump.
	const roundingOfX, leastJump = 0.01, 1e-10
	up, down := n.changes[0], n.changes[1]
	bend := math.Abs(up + down)
	bends := bend > wellAboveNoise*s.noise.Level(s.at.F)+roundingOfX*math.Abs(up-down)
	return bends && (up != 0 && down != 0 || bend > leastJump*math.Abs(s.at.F))
}

// noiseLine measures the noise in f.
type noiseLine struct {
	line
	growth float64 // of the level, by the measurement
	// overrulings counts the models that it has outdated at this point.
	overrulings int
}

// overrules says that the model was made for a level lower by at least a factor. Near rounding the level wavers, so that is believed only a few times.
func (n *noiseLine) overrules(factor float64) bool {
	if n.growth < factor || n.overrulings >= mostRetries {
		return false
	}
	n.overrulings++
	return true
}

func (n *noiseLine) size(*site) int { return len(noiseOffsets) }

func (n *noiseLine) place(s *site, k int, x []float64) {
	n.placeAt(s, noiseOffsets[k], noiseReach, x)
}

func (n *noiseLine) next(s *site) (more bool) {
	const nearer, fewBits = 30, 4
	noise, agreed := noiseIn(n.changes[:])
	rounding := fewBits * s.noise.rounding(s.at.F)
	if !agreed && !(noise <= rounding) && n.tries < mostRetries {
		n.scale, n.tries = n.scale/nearer, n.tries+1 // f's own bends fade from nearer, and noise does not
		return true
	}
	if !agreed {
		noise = 0
	}
	s.noise.measured = noise * number.Truth(noise > rounding)
	level := max(noise, s.noise.Level(s.at.F))
	n.growth, s.found.Noise = level/s.found.Noise, level
	return false
}

// noiseOffsets are two runs of six: on either side and at different spacings, so
// that a wall, a kink or a bend cannot pass for noise in both.
var noiseOffsets = [...]float64{1, 2, 3, 4, 5, noiseReach, -0.2, -0.4, -0.6, -0.8, -1, -1.2}

const noiseReach = 6

// noiseIn returns the standard deviation of the changes at noiseOffsets, if the two spacings agree. Otherwise it returns the lesser.
func noiseIn(changes []float64) (noise float64, agreed bool) {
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
