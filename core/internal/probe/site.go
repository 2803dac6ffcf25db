package probe

import (
	"math"
	"slices"

	"armijo/core/internal/factor"
	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/ranks"
	"armijo/core/internal/reach"
	"armijo/core/internal/region"
)

// site is what the parts of a measurement work on.
type site struct {
	bounds  region.Bounds `saved:"-"`
	group   *ranks.Group  `saved:"-"`
	limits  *reach.Limits `saved:"-"`
	exact   bool          `saved:"-"` // there is a gradient
	couples bool          `saved:"-"` // there is room for the whole Hessian
	at      *region.Point `saved:"-"`
	axes    *factor.Axes  `saved:"-"` // nil where there is no room for them
	box     *factor.Box   `saved:"-"` // nil without bounds
	step    []float64     `saved:"-"` // the suggested step, or the direction of a line of probes

	pinnedF float64 // f where a variable was last pinned

	order  Order
	noise  noise.Gauge
	level  float64 // the noise that this measurement reckons with
	scales scales
	// hasAxes says that the axes describe f nearby, and framed that the probes follow them, and not the coordinates.
	hasAxes, framed bool
}

// mostRetries bounds how often a line is tried at another spacing.
const mostRetries = 3

func (s *site) target() float64 { return noise.Target(s.level, s.order.Range) }

// levels returns the noise that probes must stand clear of, given the rounding that they have shown, and the Range.
// Near a minimum of 0, f tells nothing of its own scale, and steps would shrink for ever. So the noise has a floor,
// and an f that has vanished is taken to be as large as one whose rounding is that floor.
func (s *site) levels(rounding float64) (level, fRange float64) {
	const toleranceInNoise = 1e6 // so that the target stays well below the tolerance
	floor := max(rounding, s.order.Tolerance/toleranceInNoise)
	fRange = s.order.Range
	if math.Abs(s.at.F) < toleranceInNoise*floor {
		fRange = max(fRange, floor/number.Epsilon)
	}
	// Where the terms of f happen to round alike, their noise shows only further away, and a valley would be lost in it.
	const manyTolerances = 30 // with fewer, the longer steps would cost more digits than that noise can
	if !s.exact && s.order.Depth == Hessian {
		if hidden := s.roundingOfX(); hidden > manyTolerances*s.order.Tolerance {
			floor = max(floor, hidden)
		}
	}
	return max(s.noise.Level(s.at.F), floor), fRange
}

// byTwoGradients says that no variable is measured alone.
func (s *site) byTwoGradients() bool { return s.exact && (s.order.Depth == Diagonal || !s.couples) }

// direction returns the one that is measured for a variable.
func (s *site) direction(variable int) factor.Direction { return s.axes.Direction(variable, s.framed) }

func (s *site) pinned(i int) bool { return s.bounds.Pinned != nil && !math.IsNaN(s.bounds.Pinned[i]) }

func (s *site) pin(i int) { s.bounds.Pinned[i], s.pinnedF = s.at.X[i], s.at.F }

// unpin frees the variables that the iterations have moved. Once the others have gained much, any may matter again.
func (s *site) unpin(fRange float64) {
	for i, x := range s.bounds.Pinned {
		if x != s.at.X[i] || s.pinnedF-s.at.F > Endgame*fRange {
			s.bounds.Pinned[i] = math.NaN()
		}
	}
}

func (s *site) anyPinned() bool { return slices.ContainsFunc(s.bounds.Pinned, number.Finite) }

// pressed says that a slope holds some variable on its bound. Then f is not constant, whatever the others show.
func (s *site) pressed() bool {
	for i, g := range s.at.G {
		if math.Abs(g) > 0 && !s.bounds.Fixes(i) && s.free(s.at, i) == 0 {
			return true
		}
	}
	return false
}

// free returns a variable's gradient, or 0 where a bound holds it.
func (s *site) free(at *region.Point, i int) float64 {
	if s.bounds.Holds(i, at.X[i], at.G[i]) {
		return 0
	}
	return at.G[i]
}

// describeStep returns the decrease that the gradient promises for the step, and the least multiple of it that x resolves well.
func (s *site) describeStep() (promised, least float64) {
	finest := 0.0
	for i, move := range s.step {
		if move != 0 {
			promised -= s.at.G[i] * move
			finest = max(finest, math.Abs(move)/reach.Shortest(s.at.X[i]))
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

// mixture is a variable's weight in a line along many. Neighbours get unlike weights, so that they do not cancel across a kink.
func mixture(i int) float64 { return number.Scatter(i) / float64(1+i%2) }

// mixAll makes a line from a multiple of each variable's direction.
func (s *site) mixAll(steps []float64) {
	clear(s.step)
	for i, step := range steps {
		s.direction(i).AddTo(s.step, step*mixture(i))
	}
}

// line is a round of points at multiples of the site's step.
type line struct {
	scale   float64
	tries   int
	changes [len(noise.Offsets)]float64
}

func (l *line) begin(scale float64) { l.scale, l.tries = scale, 0 }

// move is how far variable i goes at an offset. One that lacks the room for the
// farthest offset on either side stays, since a bound would look like a kink.
func (l *line) move(s *site, i int, offset, farthest float64) float64 {
	if farthest == 0 || math.Abs(farthest*l.scale*s.step[i]) <= s.bounds.Clearance(i, s.at.X[i]) {
		return offset * l.scale * s.step[i]
	}
	return 0
}

func (l *line) placeAt(s *site, offset, farthest float64, x []float64) {
	for i := range x {
		x[i] = s.bounds.Inside(i, s.at.X[i]+l.move(s, i, offset, farthest))
	}
}

func (l *line) take(s *site, k int, probed *region.Point) { l.changes[k] = probed.F - s.at.F }

func (l *line) wantsGradient(*site) bool { return false }

// roundingOfX is the noise that the last bits of x could put into f.
// Each term of f rounds x in its own way. Their slopes may cancel, as they do at a minimum, and their errors do not.
func (s *site) roundingOfX() (rounding float64) {
	for i, length := range s.scales.length {
		if length > 0 {
			rounding = max(rounding, number.Epsilon*math.Abs(s.at.X[i])*math.Sqrt(s.order.Range)/length)
		}
	}
	return rounding
}
