package leastsquares

import (
	"math"
	"slices"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
)

// linearity finds the variables in which the residuals are linear, all together.
//
// Each variable makes a ladder of moves, and must show one slope on all of them. The moves start in turn from the point itself, and from
// the point with the linear variables so far moved too, so that a product of two is found out. Most others fail on the second, short move.
type linearity struct {
	*site `saved:"-"`

	// decided is 1 for each variable that has shown an effect, or is fixed.
	decided []float64
	// still is the point, and moved the same with the linear variables moved.
	still, moved sample
	// first is the ladder's first point, which becomes the moved one if the variable is linear.
	first sample
	// variable is −2 and −1 while those two are evaluated.
	variable, rung int
	// move is the open one. slope and blur are of the last, and shown counts those that stood clear.
	move, slope, blur float64
	shown             int
}

// sample is a point with a blend of its residuals, and their norm.
type sample struct {
	x           []float64
	blend, norm float64
}

func (s *sample) take(from *point, blend float64) {
	copy(s.x, from.X)
	s.blend, s.norm = blend, from.Norm
}

// ladder has the moves, in a variable's size. The last is only for one that has hardly shown on the others.
var ladder = [...]float64{1.37, -0.61, 1e6, jacobian.Far, 1e6 * jacobian.Far}

func (l *linearity) undecided() bool { return slices.Contains(l.decided, 0) }

// begin tests the undecided variables at the probe's point.
func (l *linearity) begin() (more bool) {
	l.variable = -2
	return l.measure()
}

func (l *linearity) tell() (more bool) {
	switch {
	case l.variable >= 0:
		return l.takeRung()
	case !l.probe.finite():
		return false
	case l.variable == -2:
		l.still.take(&l.probe, l.blend(l.probe.R))
		for j, linear := range l.columns.Linear {
			if linear != 0 {
				l.probe.X[j] += l.moveOf(j, 0)
			}
		}
		l.variable++
		if !slices.Equal(l.probe.X, l.still.x) {
			return l.measure()
		}
	}
	l.moved.take(&l.probe, l.blend(l.probe.R))
	return l.nextVariable()
}

func (l *linearity) nextVariable() (more bool) {
	for l.variable++; l.variable < len(l.decided); l.variable++ {
		l.rung, l.shown = 0, 0
		if l.moveOf(l.variable, 0) == 0 {
			l.decided[l.variable] = 1
		}
		if l.decided[l.variable] == 0 {
			return l.askRung()
		}
	}
	l.variable, l.rung = -2, 0
	return false
}

// moveOf goes the other way where a bound leaves too little room, and no further than a bound.
func (l *linearity) moveOf(j, rung int) float64 {
	x := l.still.x[j]
	move := ladder[rung] * reach.Apparent(x)
	if ahead := math.Abs(l.bounds.Toward(j, move) - x); ahead < math.Abs(move) && ahead < math.Abs(l.bounds.Toward(j, -move)-x) {
		move = -move
	}
	room := math.Abs(l.bounds.Toward(j, move)-x) * min(math.Abs(ladder[rung])/2, 1)
	return l.bounds.Inside(j, x+math.Copysign(min(math.Abs(move), room), move)) - x
}

func (l *linearity) base() *sample {
	if l.rung%2 == 0 {
		return &l.moved
	}
	return &l.still
}

func (l *linearity) askRung() (more bool) {
	j := l.variable
	l.move = l.moveOf(j, l.rung)
	copy(l.probe.X, l.base().x)
	l.probe.X[j] = l.bounds.Inside(j, l.probe.X[j]+l.move)
	return l.measure()
}

func (l *linearity) takeRung() (more bool) {
	// Slopes may differ by this share, as those of a float32 do. One counts as shown where rounding is a smaller share of it.
	const tolerance, lastBits = 1e-5, 100
	j, base, blend := l.variable, l.base(), l.blend(l.probe.R)
	slope := (blend - base.blend) / l.move
	blur := (lastBits + math.Sqrt(float64(l.total))) * number.Epsilon * (l.probe.Norm + base.norm) / math.Abs(l.move)
	if !l.probe.finite() || l.rung > 0 && !(math.Abs(slope-l.slope) <= tolerance*math.Abs(slope)+blur+l.blur) {
		// One that shows only from far away may be hidden here, and have shown nothing but rounding.
		l.decided[j] = number.Truth(l.shown > 0 || l.rung <= 1 && blur < tolerance*math.Abs(slope))
		return l.nextVariable()
	}
	if l.rung == 0 {
		l.first.take(&l.probe, blend)
	}
	l.slope, l.blur = slope, blur
	l.shown += int(number.Truth(blur < tolerance*math.Abs(slope)))
	l.rung++
	switch {
	case l.rung >= len(ladder)-1 && l.shown >= 2:
		l.decided[j], l.columns.Linear[j] = 1, 1
		l.moved, l.first = l.first, l.moved
	case l.rung < len(ladder):
		return l.askRung()
	}
	return l.nextVariable()
}
