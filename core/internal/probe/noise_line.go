package probe

import (
	"math"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
)

// This file takes the points that package noise needs, within the bounds.

// noiseScreen is two values so near that nothing but noise can bend f between them.
type noiseScreen struct{ line }

func (n *noiseScreen) aim(s *site) {
	for i, x := range s.at.X {
		s.step[i] = noise.ScreenShare * reach.Apparent(x) * number.Scatter(i)
		if lower, upper := s.bounds.At(i); x == lower || x == upper {
			s.step[i] = math.Copysign(s.step[i], upper-x-(x-lower))
		}
	}
	n.begin(1)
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
	reading := s.noise.Read(s.at.F, n.changes[:])
	if !reading.Clear && n.tries < mostRetries {
		n.scale, n.tries = n.scale/noise.Nearer, n.tries+1
		return true
	}
	level := s.noise.Adopt(s.at.F, reading)
	n.growth, s.level = level/s.level, level
	return false
}
