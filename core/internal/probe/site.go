package probe

import (
	"math"

	"armijo/core/internal/ranks"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
)

// site is what the parts of a look are given, and where they leave what they find.
type site struct {
	bounds region.Bounds
	group  *ranks.Group
	exact  bool // there is a gradient

	at    *region.Point
	order Order
	noise Noise
	found Finding
	step  []float64 // the suggested step, or the direction of a line of probes
}

// part is one measurement of a look, in rounds.
type part interface {
	// size counts the points of this round; place and take are for the k-th.
	size() int
	place(s *site, k int, x []float64)
	take(s *site, k int, probed *region.Point)
	// next ends the round, and says whether another follows.
	next(s *site) (more bool)
}

// mostRetries bounds how often a line is tried at another spacing.
const mostRetries = 3

func (s *site) signal() float64 { return signal(s.found.Noise, s.order.Span) }

// leastNoise keeps the steps from shrinking for ever toward a minimum of 0.
func (s *site) leastNoise() float64 { return max(s.noise.Level(s.at.F), s.order.Tolerance/1e6) }

// free returns a variable's gradient, or 0 where a bound holds it.
func (s *site) free(at *region.Point, i int) float64 {
	lower, upper := s.bounds.At(i)
	if g := at.G[i]; at.X[i] > lower && g > 0 || at.X[i] < upper && g < 0 {
		return g
	}
	return 0
}

// describeStep returns the fall that the gradient promises for the step, and the least multiple of it that x resolves well.
func (s *site) describeStep() (promised, least float64) {
	finest := 0.0
	for i, move := range s.step {
		if move != 0 {
			promised -= s.at.G[i] * move
			finest = max(finest, math.Abs(move)/shortest(s.at.X[i]))
		}
	}
	promised, finest = s.group.Total(promised, finest)
	return promised, 1 / finest
}

// multipleFor returns the multiple of the suggested step over which the model changes by so much, uphill.
func (s *site) multipleFor(change float64) (multiple, least float64) {
	promised, least := s.describeStep()
	share := 2 * change / promised
	return share / (1 + math.Sqrt(1+share)), least
}

// mix makes a direction from a step for each variable. Neighbours get unlike weights, so that they do not cancel across a kink.
func (s *site) mix(i int, step float64) { s.step[i] = step * scatter(i) / float64(1+i%2) }

func (s *site) mixAll(steps []float64) {
	for i, step := range steps {
		s.mix(i, step)
	}
}

// line is a round of points at multiples of the site's step.
type line struct {
	scale   float64
	tries   int
	changes [len(noiseOffsets)]float64
}

// move is how far variable i goes at an offset. One that lacks the room for the
// farthest offset on either side stays, since a bound would look like a kink.
func (l *line) move(s *site, i int, offset, farthest float64) float64 {
	lower, upper := s.bounds.At(i)
	if x := s.at.X[i]; math.Abs(farthest*l.scale*s.step[i]) <= min(x-lower, upper-x) || farthest == 0 {
		return offset * l.scale * s.step[i]
	}
	return 0
}

func (l *line) placeAt(s *site, offset, farthest float64, x []float64) {
	for i := range x {
		beside(x, s.at, i, l.move(s, i, offset, farthest), &s.bounds)
	}
}

func (l *line) take(s *site, k int, probed *region.Point) { l.changes[k] = probed.F - s.at.F }

func (l *line) visit(v record.Visitor, name string) {
	v.Float(name+".scale", &l.scale)
	v.Int(name+".tries", &l.tries)
	v.Floats(name+".changes", l.changes[:])
}
