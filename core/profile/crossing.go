package profile

import (
	"cmp"
	"fmt"
	"math"
)

// sample is the profile at a distance from the minimum. Its rise is a share of the wanted one, and +Inf where f is not finite or has lost its digits.
type sample struct{ distance, rise float64 }

// crossing looks along one side for the distance at which the profile reaches 1. It sees only scalars.
type crossing struct {
	room      float64 // up to the bound
	zero      float64 // the distance at which the parameter is 0
	size      float64 // a distance that is large for the parameter
	finest    float64 // the least that it can move
	tolerance float64 // in the rise
	noise     float64 // and the rise that noise can make
	// shapeless says that there is no parabola, so that the profile need be nothing like a power of the distance.
	shapeless bool

	// inside is the farthest sample below 1, and outside the nearest above it, or has a distance of 0.
	inside, outside sample
	last, before    sample
	gain            float64 // in the rise for each doubling of the distance, at the last step outward
	level           int     // steps in a row that showed the profile to level off
	wasLevel        bool    // at any step
	oneSided        int     // samples in a row on one side of 1
	rechecked       float64 // the distance of the last outside that was measured again
	doubts          int     // times that one was, early, since the inside samples aimed beyond it
	samples         int
	// shown is the first distance at which f has shown a rise, or 0. far says that the search has gone beyond the parameter's size in want of one.
	shown float64
	far   bool
	// earlier is an inside sample that is not near the farthest, and nearer is the one that will be so next.
	earlier, nearer sample
}

// finding is how a crossing ended. An End's value is a distance here, and Kind is NotAsked while it goes on.
type finding = End

// unseen is the Kind of a finding that f has shown nothing as far as the parameter's size suggests. lookFurther goes on from it.
const unseen Kind = -1

const (
	// mostGrowth bounds a step outward, so that each inner run starts near its minimum, and few valleys are stepped over.
	mostGrowth = 2
	// blindGrowth takes its place while the steps are far too short for f to show.
	blindGrowth = 30
	// Beyond the parameter's size they grow until a parabola that is hidden so far could have risen by farRise, but by no more than
	// farGrowth, and end after so many sizes.
	farRise, farGrowth, farSizes = 0.2, 1e3, 1e20
	// A profile has levelled off once so many steps in a row have each gained less than the last, and less
	// than this share of what is left, out to so many sizes. Much further out, formulas overflow.
	levelSteps, levelShare, levelSizes = 2, 0.01, 4
	// A bracket this much narrower than its distance, and than the parameter there, holds a jump and no crossing.
	collapsed               = 1e-5
	mostSamples, mostDoubts = 60, 3
	// near is a ratio of distances within which the edge of f need not be found, and over which a gain says little.
	near = 1.25
)

// take returns the next distance to try, unless there is a finding.
func (c *crossing) take(s sample) (next float64, found finding) {
	c.note(s)
	next = c.interpolate()
	switch width := c.outside.distance - c.inside.distance; {
	case s.distance == c.room && s.rise <= 1+c.tolerance:
		return 0, c.open()
	case c.isAtLevel(s, next):
		return 0, finding{Kind: Crossing, Value: min(c.refine(next), c.room)}
	case c.isLost() && (c.searching() || c.rechecked == c.outside.distance):
		return 0, c.open()
	case c.isLost():
		return c.recheck(), finding{}
	case c.hasLevelled() && math.IsInf(c.room, 1) && c.shown == 0 && !c.far:
		return 0, finding{Kind: unseen}
	case c.hasLevelled() && math.IsInf(c.room, 1):
		return 0, c.open()
	case c.samples >= mostSamples:
		return 0, finding{Kind: Failed, Cause: fmt.Sprintf("the profile had neither settled nor levelled off after %d points", c.samples)}
	case c.outside.distance == 0:
		return c.outward(next), finding{}
	case width <= max(collapsed*c.scale(), c.finest):
		return c.atJump()
	case s.rise < 1 && next > c.outside.distance && c.outside.distance <= near*s.distance && c.mayDoubt():
		c.doubts++
		return c.recheck(), finding{}
	case c.isComingBack():
		return c.zero - math.Sqrt(c.zero-c.inside.distance)*math.Sqrt(max(c.zero-c.outside.distance, c.finest)), finding{}
	case c.oneSided >= 3 || !(c.inside.distance < next && next < c.outside.distance):
		return c.bisect(), finding{}
	}
	return next, finding{}
}

// isAtLevel takes the distance that the samples aim at. Where the profile is nearly flat, a rise within
// the tolerance can still be far from the end, or have none, so it must be nearer.
func (c *crossing) isAtLevel(s sample, aim float64) bool {
	const farOff, finer = 0.02, 0.1 // shares of the distance, and of the tolerance
	if s.rise < 1 && aim > (1+farOff)*s.distance && c.outside.distance == 0 {
		return 1-s.rise <= max(finer*c.tolerance, c.noise)
	}
	return math.Abs(s.rise-1) <= c.tolerance
}

// lookFurther takes the distance at which the other side has shown a rise, or 0. That tells the parameter's scale if anything does.
func (c *crossing) lookFurther(shown float64) (next float64, found finding) {
	c.size, c.far = max(c.size, shown), shown == 0
	if c.hasLevelled() {
		return 0, c.open()
	}
	return c.outward(math.Inf(1)), finding{}
}

func (c *crossing) hidden(s sample) bool { return s.rise <= max(innerTolerance, c.noise) }

// searching says that it is beyond the parameter's size, and still has seen nothing.
func (c *crossing) searching() bool { return c.far && c.hidden(c.inside) }

func (c *crossing) hasLevelled() bool {
	if c.searching() {
		return c.outside.distance == 0 && c.inside.distance >= farSizes*c.size
	}
	return c.level >= levelSteps && c.inside.distance >= levelSizes*c.size
}

// isLost says that the profile is level for as far as f can be computed.
func (c *crossing) isLost() bool {
	inside, before := c.inside, c.earlier
	level := before.distance > 0 && c.hasGoneFar() && (inside.rise-before.rise)/math.Log2(inside.distance/before.distance) <= levelShare*(1-inside.rise)
	return math.IsInf(c.outside.rise, 1) && (c.searching() || level && c.outside.distance <= near*inside.distance)
}

// hasGoneFar says that a low profile is not so merely because the steps were short.
func (c *crossing) hasGoneFar() bool {
	const leastSizes = 0.05
	return c.inside.distance >= leastSizes*c.size
}

// forgetOutside is for a profile that has proved lower than the samples had it.
func (c *crossing) forgetOutside() {
	c.outside, c.last, c.before, c.oneSided, c.rechecked = sample{}, sample{}, sample{}, 0, 0
}

// scale is the length against which the bracket is narrow. A parameter that comes back from a huge value may cross at a tiny share of it.
func (c *crossing) scale() float64 {
	distance := c.outside.distance
	return min(distance, math.Abs(c.zero-distance))
}

// isComingBack says that the profile is still low where such a parameter has lost most of its size, so that its logarithm is to be bisected.
func (c *crossing) isComingBack() bool {
	const low, orders = 0.2, 4
	left := c.zero - c.inside.distance
	return c.inside.rise < low && left < c.zero/2 && left > orders*max(c.zero-c.outside.distance, c.finest)
}

func (c *crossing) note(s sample) {
	c.oneSided++
	if (s.rise < 1) != (c.last.rise < 1) {
		c.oneSided = 0
	}
	c.before, c.last, c.samples = c.last, s, c.samples+1
	if c.shown == 0 && !c.hidden(s) && !math.IsInf(s.rise, 1) {
		c.shown = s.distance
	}
	if s.rise >= 1 {
		c.outside, c.level = s, 0
		return
	}
	if s.distance == c.rechecked {
		c.doubts = 0 // they were right
	}
	gain := (s.rise - c.inside.rise) / math.Log2(s.distance/cmp.Or(c.inside.distance, s.distance/2))
	// However low it still is, a parabola does not level off.
	const doubled = 1.5
	quickens := s.rise > doubled*c.inside.rise && c.inside.rise > c.noise && c.before == c.inside
	c.level++
	c.far = c.far || quickens && c.hidden(s) && s.distance >= levelSizes*c.size
	if c.outside.distance > 0 || quickens || !(gain <= levelShare*(1-s.rise) && gain <= max(c.gain, innerTolerance)) {
		c.level = 0
	}
	c.wasLevel = c.wasLevel || c.level > 0 || c.hidden(s)
	if s.distance >= near*c.nearer.distance {
		c.earlier, c.nearer = c.nearer, s
	}
	c.inside, c.gain = s, gain
}

// interpolate takes the profile for a power of the distance, which is exact for a parabola and for the slope at a bound.
func (c *crossing) interpolate() float64 {
	power := math.Log(c.last.rise/c.before.rise) / math.Log(c.last.distance/c.before.distance)
	if math.IsInf(power, 0) || math.IsNaN(power) { // as at the first sample
		power = 2
	}
	if !(power > 0 && c.last.rise > 0) {
		return math.Inf(1)
	}
	return c.last.distance * math.Pow(c.last.rise, -1/power)
}

// refine keeps a last interpolation only if it is short beside the span of the samples, so that their errors do not grow.
func (c *crossing) refine(aim float64) float64 {
	const shareOfSpan = 0.25
	span := math.Abs(c.before.distance/c.last.distance - 1)
	if math.Abs(aim/c.last.distance-1) <= max(2*c.tolerance, shareOfSpan*min(span, 1)) && !c.shapeless {
		return aim
	}
	return c.last.distance
}

// outward steps beyond every sample. A profile that has levelled off goes straight to its bound.
func (c *crossing) outward(aim float64) float64 {
	switch inside := c.inside; {
	case c.hasLevelled():
		return c.room
	case c.searching():
		return min(inside.distance*min(math.Sqrt(farRise/max(inside.rise, c.noise, 0)), farGrowth), c.room)
	case inside.rise <= innerTolerance && blindGrowth*inside.distance < c.size:
		return min(blindGrowth*inside.distance, c.room)
	}
	if far := levelSizes * c.size; c.inside.distance < far {
		aim = min(aim, far)
	}
	return min(aim, mostGrowth*c.inside.distance, c.room)
}

func (c *crossing) bisect() float64 {
	const retreat = 8 // from a sample that was far too high, while none is below the level
	switch inside, outside := c.inside.distance, c.outside.distance; {
	case c.samples == 1: // f is not finite there, or it would have been interpolated
		return outside / 2
	case inside == 0:
		return outside / retreat
	default:
		return math.Sqrt(inside) * math.Sqrt(outside)
	}
}

// open is the finding for a profile that never reaches the level.
func (c *crossing) open() finding {
	if math.IsInf(c.room, 1) {
		return finding{Kind: Unlimited}
	}
	return finding{Kind: Bound}
}

func (c *crossing) mayDoubt() bool {
	return c.doubts < mostDoubts && c.rechecked != c.outside.distance && (c.outside.rise < poor || math.IsInf(c.outside.rise, 1))
}

// recheck measures the outside again, since its run may have started too far away, and found another valley or none.
func (c *crossing) recheck() (next float64) {
	c.rechecked, c.outside = c.outside.distance, sample{}
	return c.rechecked
}

func (c *crossing) atJump() (next float64, found finding) {
	next = c.outside.distance
	switch {
	case c.rechecked != next:
		return c.recheck(), finding{}
	case c.searching(), math.IsInf(c.outside.rise, 1) && c.inside.rise < levelShare && c.hasGoneFar(): // it is flat for as far as it can be followed
		return 0, c.open()
	case math.IsInf(c.outside.rise, 1):
		return 0, finding{Kind: Failed, Value: next, Cause: "f stops being finite, or loses its digits, while the profile is still below the level; if that is the edge of the model, make it a bound"}
	}
	return 0, finding{Kind: Failed, Value: next, Cause: fmt.Sprintf("the profile jumps from %.3g to %.3g times the level's rise", c.inside.rise, c.outside.rise)}
}
