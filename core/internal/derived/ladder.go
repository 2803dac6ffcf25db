package derived

import (
	"math"

	"armijo/core/internal/number"
	"armijo/internal/arena"
)

// ladder finds the slopes of many values along one line, each at the step that suits it. They may differ in their units, their
// noise and how soon they bend, so no one step would do. It sees no x.
//
// A rung is a pair of points, and two neighbouring rungs give an estimate with its error. It begins with two, and
// goes down and then up for as long as some slope is not precise enough.
type ladder struct {
	base []float64 // the values at 0
	// scale is the slope against which each one's error counts, unless its own is larger. With pooled, all count together instead.
	scale  []float64
	pooled bool

	span
	// slope, doubt and bend are the best estimates so far: of the first derivative, its error, and the second.
	slope, doubt, bend []float64

	at, last, top rung
	changes       []float64 // at the first point of the open rung
	second, above bool      // the open point is a rung's second, and the rung lies above the first
}

// span is the steps that a line allows.
type span struct {
	shortest, first, longest float64
	// offsets are those of a rung's points, in steps.
	offsets [2]float64
}

type rung struct {
	step        float64
	slope, bend []float64
}

const (
	// rungRatio is far from any simple fraction, so that values which move in quanta cannot agree on two rungs by chance.
	rungRatio = 3.732050807568877
	// precise is the error of a slope at which the ladder ends. The extrapolation leaves far less of it, unless it is noise.
	precise = 1e-4
)

func (l *ladder) take(memory *arena.Arena, m int) {
	arena.TakeEach(memory, m, &l.scale, &l.doubt, &l.bend, &l.changes, &l.at.slope, &l.at.bend, &l.last.slope, &l.last.bend, &l.top.slope, &l.top.bend)
}

// begin starts on a line, whose slopes are written to slope.
func (l *ladder) begin(steps span, slope []float64) {
	l.span, l.slope, l.second, l.above, l.at.step, l.top.step = steps, slope, false, false, steps.first, 0
	number.Fill(l.slope, math.NaN())
}

// offset is that of the open point.
func (l *ladder) offset() float64 { return l.at.step * l.offsets[int(number.Truth(l.second))] }

// tell takes the values there, and says whether there is another.
func (l *ladder) tell(values []float64) (more bool) {
	l.second = !l.second
	for j, value := range values {
		if l.second {
			l.changes[j] = value - l.base[j]
			continue
		}
		slope, bend := number.Parabola(l.offsets, [2]float64{l.changes[j], value - l.base[j]})
		l.at.slope[j], l.at.bend[j] = slope/l.at.step, bend/l.at.step/l.at.step
	}
	if l.second {
		return true
	}
	switch {
	case l.top.step == 0:
		l.top.copyFrom(&l.at)
		l.last.copyFrom(&l.at)
		l.at.step /= rungRatio
		return true
	case l.above:
		l.compare(&l.at, &l.top)
		l.top.copyFrom(&l.at)
	default:
		l.compare(&l.last, &l.at)
		l.last.copyFrom(&l.at)
	}
	return l.next()
}

func (r *rung) copyFrom(other *rung) {
	r.step = other.step
	copy(r.slope, other.slope)
	copy(r.bend, other.bend)
}

func (l *ladder) next() (more bool) {
	rough, still := l.wanting()
	l.above = l.above || !rough || l.last.step/rungRatio < l.shortest
	if !l.above {
		l.at.step = l.last.step / rungRatio
		return true
	}
	l.at.step = l.top.step * rungRatio
	return (rough || still) && l.at.step <= l.longest
}

// wanting says whether some slope is not precise, and whether some value has not moved at all, which may be only its rounding.
func (l *ladder) wanting() (rough, still bool) {
	var slopes, doubts float64
	for j, slope := range l.slope {
		if number.Finite(l.base[j]) {
			rough = rough || !(l.doubt[j] <= precise*max(l.scale[j], math.Abs(slope)))
			still = still || estimate{slope, l.doubt[j]}.still()
			slopes, doubts = slopes+slope*slope, doubts+l.doubt[j]*l.doubt[j]
		}
	}
	if l.pooled {
		return !(doubts <= precise*precise*slopes), slopes == 0
	}
	return rough, still
}

// compare keeps what two rungs say of each slope, where that is the best so far.
func (l *ladder) compare(long, short *rung) {
	for j, slope := range short.slope {
		gap := slope - long.slope[j]
		// The bends show a kink, or a feature that both steps pass over, on which the slopes may agree.
		found := estimate{slope + gap/(rungRatio*rungRatio-1), math.Abs(gap) + math.Abs(short.bend[j]-long.bend[j])*short.step/2}
		if !found.still() || long.bend[j] != 0 {
			found.doubt += number.Epsilon * math.Abs(l.base[j]) / short.step
		}
		if found.beats(estimate{l.slope[j], l.doubt[j]}) {
			l.slope[j], l.doubt[j], l.bend[j] = found.slope, found.doubt, long.bend[j]
		}
	}
}

type estimate struct{ slope, doubt float64 }

func (e estimate) still() bool { return e.slope == 0 && e.doubt == 0 }

func (e estimate) within(share float64) bool { return e.doubt < share*math.Abs(e.slope) }

func (e estimate) beats(old estimate) bool {
	// Errors as shares of the slope: one that noise all but never shows by chance, and one that a threshold further out does not.
	const sharp, fair = 1e-3, 0.1
	switch {
	case !number.Finite(e.slope + e.doubt):
		return false
	case math.IsNaN(old.slope):
		return true
	case e.still():
		return false
	case old.still():
		return e.within(fair)
	case e.within(sharp) != old.within(sharp): // a step that is far too long has a small slope, and so a small error
		return e.within(sharp)
	}
	return e.doubt < old.doubt
}
