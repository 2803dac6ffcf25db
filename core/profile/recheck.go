package profile

import (
	"math"
	"slices"
)

// This file goes over the ends once all have been found, since only then is it known which variables can get a run stuck.

// mostLandmarks bounds the cost where many variables are wild.
const mostLandmarks = 8

// loose marks the variables that may be on a bound, or at infinity, somewhere within the level. One whose own interval is closed cannot.
//
// A variable without an effect is loose itself, and its profile is flat. So a single one that merely reaches a bound does not count,
// unless a floor rests there without a slope. One that the data do not confine at all may have several valleys between its bounds.
func (s *Search) loose(at *floor) []bool {
	loose, level := slices.Clone(s.wild), false
	for _, d := range s.sides {
		if d.held < s.n {
			loose[d.held] = d.isOpen() || d.other.isOpen()
			level = level || loose[d.held] && (d.isLevel() || d.restsAtLimit(at) || d.isOpen() && d.other.isOpen())
		}
	}
	if first := slices.Index(loose, true); first >= 0 && !level && !slices.Contains(loose[first+1:], true) {
		loose[first] = false
	}
	return loose
}

func (s *Search) recheck(d *side) {
	loose := s.loose(&d.last)
	var landmarks [][]float64
	for _, other := range s.sides {
		at := other.last
		if other == d || other.held >= s.n || at.x == nil || !(s.share(at.f) < poor) {
			continue
		}
		if (loose[other.held] || d.isRivalledBy(at)) && len(landmarks) < mostLandmarks {
			landmarks = append(landmarks, slices.Clone(at.x))
		}
	}
	d.recheck(loose, landmarks)
}

// isRivalledBy says that another side's end hints at a second valley: it lies beyond this end, or nearly as far and on a bound where this is on none.
func (d *side) isRivalledBy(other floor) bool {
	const beyond, nearly = 1.02, 0.75 // shares of the way; the ends of parameters that move as one differ by their tolerance
	if d.held >= d.n || d.last.x == nil {
		return false
	}
	way := d.sign * (other.x[d.held] - d.centre[d.held]) / d.lastDistance
	return way > beyond || way > nearly && d.touchesBound(other.x) && !d.touchesBound(d.last.x)
}

// isOpen says that its end is no crossing, and isLevel that its profile was flat somewhere.
func (d *side) isOpen() bool { return d.end().Kind != Crossing }

func (d *side) isLevel() bool { return d.end().Kind == Unlimited || d.crossing.wasLevel }

// restsAtLimit says that a floor of another side has this one's variable at its limit, with a slope that would not be felt over its interval.
func (d *side) restsAtLimit(at *floor) bool {
	width := math.Abs(d.found.Upper.Value - d.found.Lower.Value)
	return at.gradient != nil && at.x[d.held] == d.limit && !(math.Abs(at.gradient[d.held])*width > felt*d.result.Rise)
}

// recheck is for an end that has been found. Its floor may be only where a run got stuck, if the run failed or some variables are loose.
// It is then tried from elsewhere, and from landmarks: the ends of those variables' own profiles, which lie in other valleys if any points do.
func (d *side) recheck(loose []bool, landmarks [][]float64) {
	end, at := *d.end(), d.last
	d.rechecked = true
	if end.Kind != Crossing && end.Kind != Failed || at.x == nil || d.share(at.f) < 1-d.crossing.tolerance {
		d.ended(end)
		return
	}
	if end.Kind == Failed {
		landmarks = append(landmarks, d.track.nearest(d.valueAt(d.crossing.inside.distance)), slices.Clone(d.centre))
	}
	for _, start := range landmarks {
		start[d.held] = at.x[d.held]
	}
	d.lookElsewhere(at, loose, landmarks, func(best floor) {
		if changed := d.changeValley(at, best); !changed {
			d.ended(end)
		}
	})
}

// changeValley goes on from another floor at the same value, if that is lower, and forgets all that lay above it.
func (d *side) changeValley(at, best floor) (changed bool) {
	if !(d.share(at.f)-d.share(best.f) > d.crossing.tolerance/2) && (at.failure == "" || best.failure != "") {
		return false
	}
	value, centre := best.x[d.held], d.centre[d.held]
	d.distance, d.reached, d.filled = d.lastDistance, 0, 0
	*d.end() = End{Value: math.NaN(), Kind: Failed, Cause: notYet}
	d.track.forget(func([]float64) bool { return true })
	d.track.add(best.x)
	d.crossing.forgetOutside()
	d.found.Profile = slices.DeleteFunc(d.found.Profile, func(p Point) bool {
		return d.sign*(p.Value-centre) > 0 && (p.Rise > best.f-d.result.F || d.sign*(p.Value-value) > 0)
	})
	d.rechecked, d.misled = false, true
	d.take(best)
	return true
}
