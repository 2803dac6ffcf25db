// Package reach knows each variable's size, and so how far a step or a probe may move it. It knows nothing of how either is chosen.
//
// A move is limited to a radius times the variable's size, so that no small variable is thrown as far as a large one may go.
// A size is |x|, but at least a floor, since a variable near 0 tells nothing of its unit.
package reach

import (
	"math"

	"armijo/core/internal/number"
	"armijo/internal/arena"
)

// Huge is a size beyond any unit, whose square is still finite.
const Huge = 1e100

// Apparent is all that a variable's value tells of its size.
func Apparent(x float64) float64 {
	if meantAsZero := math.Abs(x) < 1/Huge; meantAsZero {
		return 1
	}
	return math.Abs(x)
}

// Shortest is the least step that x resolves to a few digits.
func Shortest(x float64) float64 {
	const lastBits = 256
	return lastBits * number.Epsilon * math.Abs(x)
}

// size is the larger of |x| and a floor that is not negative. Such numbers are in the order of their bits, with NaN last, and integers are quicker to compare.
func size(x, floor float64) float64 {
	const sign = 1 << 63
	return math.Float64frombits(max(math.Float64bits(x)&^sign, math.Float64bits(floor)))
}

// Limits holds what a run has learned of its variables' sizes, and the radius that its steps have earned.
// A large run does without the vectors, and takes every floor to be 1.
type Limits struct {
	floor  []float64 // of each size, for steps
	origin []float64 // where it started
	// natural is the least move over which its slope has ever promised to change f by all of its size.
	natural              []float64
	marked, markedBefore []float64 // x at the ends of the last two stretches

	least   float64 `saved:"-"` // radius of a step
	earned  float64 // or 0 before the first step
	careful bool    // the radius is held down
}

// New takes the vectors for n of so many variables in all: those that steps need, and those that probes do.
func New(memory *arena.Arena, n int, total float64, forSteps, forProbes bool) *Limits {
	l := arena.Part[Limits](memory)
	l.least = leastFor(total)
	if forSteps {
		l.floor = arena.Take[float64](memory, n)
		number.Fill(l.floor, 1)
	}
	if forProbes {
		arena.TakeEach(memory, n, &l.origin, &l.natural, &l.marked, &l.markedBefore)
	}
	return l
}

// Start takes x as the point from which the variables travel.
func (l *Limits) Start(x []float64) {
	copy(l.origin, x)
	copy(l.marked, x)
	copy(l.markedBefore, x)
	number.Fill(l.natural, math.Inf(1))
}

// Inherit takes the sizes that another run has found nearby.
func (l *Limits) Inherit(from *Limits) {
	copy(l.floor, from.floor)
	copy(l.natural, from.natural)
}

// Follow takes those and the origin, for a measurement that is not to change them.
func (l *Limits) Follow(from *Limits) {
	l.Inherit(from)
	copy(l.origin, from.origin)
}

// Note takes the gradient at each point that the run comes to, and the size of f there. Unless seen is nil, it passes over the entries that are 0 in that.
func (l *Limits) Note(g []float64, f float64, seen []float64) {
	for i, least := range l.natural {
		if move := f / math.Abs(g[i]); move < least && move > 0 && (seen == nil || seen[i] != 0) {
			l.natural[i] = move
		}
	}
}

// Origin is where a variable started.
func (l *Limits) Origin(i int) float64 { return l.origin[i] }

// Travelled is how far it has come from there. A large run does not know, and takes it to have come from within 1 of 0.
func (l *Limits) Travelled(i int, x float64) float64 {
	if l.origin == nil {
		return max(math.Abs(x)-1, 0)
	}
	return math.Abs(x - l.origin[i])
}

// Natural is the least move over which its slope has ever promised to change f by all of its size.
func (l *Limits) Natural(i int) float64 {
	if l.natural == nil {
		return 1
	}
	return l.natural[i]
}

// Profile is what a measurement has found of f along one variable.
type Profile struct {
	X, Slope float64
	// Length is the move whose second difference would be 1, and Curved says that f curves up by about that much.
	Length float64
	Curved bool
}

// Measure sets a variable's floor. That is 1, unless f changes by its whole range over less, or the variable is at 0, or its own parabola leads further.
func (l *Limits) Measure(i int, p Profile, fRange float64) {
	switch whole := p.Length * math.Sqrt(2*fRange); {
	case l.floor == nil:
	case !number.Positive(whole):
		l.floor[i] = 1
	case p.X == 0:
		l.floor[i] = whole
	default:
		// A small variable may be a coefficient that saturates, whose parabola means nothing on the other side of 0.
		trusted := p.Curved && (math.Abs(p.X) >= 1 || p.X*p.Slope < 0)
		l.floor[i] = max(min(whole, 1), math.Abs(p.Slope)*p.Length*p.Length*number.Truth(trusted))
	}
}
