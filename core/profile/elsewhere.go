package profile

import (
	"cmp"
	"math"
	"slices"
)

// elsewhere looks for a floor below one that gives cause.
//
// A variable on a bound or on its way to infinity may leave another without an effect, as a deviation of 0 does its correlation.
// A run rests there although f would fall if both moved. So each that is stuck is moved until f feels it, each without
// an effect is put in other places, and runs start from their combinations.
type elsewhere struct {
	*descent
	at    floor
	loose []bool
	// stuck and idle are the moves of the two kinds.
	stuck, idle []move
}

type move struct {
	variable int
	to       float64
}

// These are shares of the wanted rise.
const (
	// A variable that does not change f by felt over its own interval has little effect.
	felt = 0.1
	// One that is stuck is moved until f has changed by this much, so that the run may find a valley on its way back.
	leastMoved, mostMoved = 0.5, 4
)

// mostStarts bounds the cost where many variables are stuck.
const mostStarts = 16

// lookElsewhere ends with the lowest floor, which is the given one unless another is clearly lower. It scans the loose variables, and tries the further starts too.
func (d *descent) lookElsewhere(at floor, loose []bool, further [][]float64, then func(floor)) {
	e := &elsewhere{descent: d, at: at, loose: loose}
	e.survey(0, func() {
		starts := e.combine()
		if e.idle == nil && d.held < 0 { // a variable that is only stuck is left to its own profile
			starts = nil
		}
		d.tryFrom(append(starts, further...), at, then)
	})
}

// survey scans the variables from the i-th on.
func (e *elsewhere) survey(i int, then func()) {
	switch {
	case i == e.n:
		then()
	case i == e.held || !e.loose[i] || e.lower[i] == e.upper[i]:
		e.survey(i+1, then)
	default:
		e.scan(i, -1, func(down scan) {
			e.scan(i, 1, func(up scan) {
				e.note(i, down, up)
				e.survey(i+1, then)
			})
		})
	}
}

// scan follows f along one variable, to one side.
type scan struct {
	// soon says that the first step was felt, and shown that some step was.
	soon, shown bool
	value       float64 // the last
	// near is the longest step that was too short, and far the shortest that was too long, or 0.
	near, far float64
}

func (e *elsewhere) scan(i int, sign float64, then func(scan)) {
	const (
		unknownShare, growth = 0.1, 4
		// A variable is given up after so many of its sizes, unless it sits on a bound, which tells nothing of its unit.
		sizes, fromBound = 4, 1e12
		mostProbes       = 24
	)
	x, onBound := e.at.x[i], e.at.x[i] == e.lower[i] || e.at.x[i] == e.upper[i]
	size := max(math.Abs(x), math.Abs(e.centre[i]))
	first, farthest := unknownShare*cmp.Or(size, 1), sizes*max(size, 1)
	if width := e.halfWidth(i); width > 0 {
		first, farthest = min(width, max(farthest, width/felt)), max(farthest, sizes*width)
	}
	if onBound {
		farthest *= fromBound
	}
	var probe func(s scan, step float64, count int)
	probe = func(s scan, step float64, count int) {
		point, last := slices.Clone(e.at.x), s.value
		s.value = e.clamp(i, x+sign*step)
		point[i] = s.value
		if s.value == last {
			then(s)
			return
		}
		e.valueAt(point, func(f float64) {
			change := (f - e.at.f) / e.result.Rise
			s.soon = s.soon || count == 0 && !(change < felt) && !onBound
			s.shown = s.shown || !(math.Abs(change) < felt)
			if change < leastMoved {
				s.near = math.Abs(s.value - x)
			} else {
				s.far = math.Abs(s.value - x)
			}
			switch fell := change < -e.chance(); {
			case fell, s.soon, leastMoved <= change && change <= mostMoved, count == mostProbes, s.far == 0 && step >= farthest:
				s.shown = s.shown || fell
				then(s)
			case s.far == 0:
				probe(s, growth*step, count+1)
			case s.near == 0:
				probe(s, s.far/growth/growth, count+1)
			default:
				probe(s, math.Sqrt(s.near)*math.Sqrt(s.far), count+1)
			}
		})
	}
	probe(scan{value: x}, first, 0)
}

// note sorts a variable by what its two scans have shown.
func (e *elsewhere) note(i int, down, up scan) {
	if down.shown && up.shown {
		return
	}
	for k, s := range []scan{down, up} {
		fence, sign := []float64{e.lower[i], e.upper[i]}[k], float64(2*k-1)
		switch {
		case s.value == e.at.x[i]:
		case s.shown:
			e.stuck = append(e.stuck, move{i, s.value})
		case s.value == fence:
			e.idle = append(e.idle, move{i, fence})
		case !down.shown && !up.shown: // if it saturates, it is the argument of an exponential, and has no unit
			e.idle = append(e.idle, move{i, e.clamp(i, sign)})
		}
	}
	if !down.shown && !up.shown && down.value == e.lower[i] && up.value == e.upper[i] { // its best place may be at neither bound
		e.idle = append(e.idle, move{i, e.lower[i]/2 + e.upper[i]/2})
	}
}

// combine returns the starts.
func (e *elsewhere) combine() (starts [][]float64) {
	add := func(moves ...move) {
		x := slices.Clone(e.at.x)
		for _, m := range moves {
			x[m.variable] = m.to
		}
		starts = append(starts, x)
	}
	for _, stuck := range e.stuck {
		add(stuck)
	}
	for _, idle := range e.idle {
		for _, stuck := range e.stuck {
			if stuck.variable != idle.variable {
				add(stuck, idle)
			}
		}
	}
	for _, idle := range e.idle { // the slope at a bound may turn, toward a valley too shallow to be met on the way back
		add(idle)
	}
	return starts[:min(len(starts), mostStarts)]
}

// tryFrom ends with the lowest floor, which is the best so far unless one from these starts is clearly lower.
func (d *descent) tryFrom(starts [][]float64, best floor, then func(floor)) {
	if len(starts) == 0 {
		then(best)
		return
	}
	d.explore(starts[0], func(end floor) {
		margin := d.chance() * d.result.Rise / 2
		if end.f < best.f-margin || end.f < best.f+margin && best.failure != "" && end.failure == "" {
			best = end
		}
		d.tryFrom(starts[1:], best, then)
	})
}
