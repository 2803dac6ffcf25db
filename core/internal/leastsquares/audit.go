package leastsquares

import (
	"math"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/noise"
	"armijo/core/internal/number"
)

// audit holds the Jacobian against the residuals. One probe moves all the variables at once, and on a clean problem that is all.
// If it is off by more than a bend explains, the noise is measured. If that does not explain it, a given Jacobian is compared with differences, column by column.
type audit struct {
	*site  `saved:"-"`
	slopes *slopes `saved:"-"`

	phase auditPhase
	gauge gauge
	// jump is the height of one that a trial seems to have met, until that has been looked into. sure is as in stride.jump.
	jump float64
	sure bool

	finding finding
	// surprise is how far the probe was off, over what was expected.
	surprise float64
	// missed is that distance itself.
	missed float64
	// quiet says that the probes were all that it took, so that nothing has changed.
	quiet bool
	// wrong is the worst entry of a given Jacobian that disagrees with the residuals. Its Share is 0 for one that does not.
	wrong jacobian.Entry
}

type auditPhase int

const (
	probing auditPhase = iota
	stretching
	gauging
	comparing
)

type finding int

const (
	sound finding = iota
	// otherNoise says that the level has changed, so that differences need other steps.
	otherNoise
	// unexplained says that the columns are further off than their errors say.
	unexplained
	// bent says that they are so for a bend, by the surprise. That matters only if they must lead further, or were in doubt.
	bent
)

// A given Jacobian may be off by this share of a column, as one in float32 or from the user's own differences is.
const mostInexact = 1e-3

func (a *audit) reset() { a.jump, a.gauge.jumpy, a.wrong = 0, false, jacobian.Entry{} }

func (a *audit) begin() (more bool) {
	a.columns.Weigh(a.here.X, a.here.Norm)
	for j, x := range a.here.X {
		// Against the forward difference, whose error would otherwise cancel that of the probe.
		move := -a.columns.Forward(j, x) * (1 + uniform(j)) / 2
		if back := math.Abs(a.bounds.Toward(j, move) - x); back < -move && math.Abs(a.bounds.Toward(j, -move)-x) > back {
			move = -move
		}
		a.gauge.move[j] = (a.bounds.Inside(j, x+move) - x) * (1 - a.slopes.differences.Blocked[j])
	}
	a.phase, a.finding, a.surprise = probing, sound, 0
	a.aim(a.here.X, a.gauge.move)
	return a.measure()
}

func (a *audit) tell() (more bool) {
	switch a.phase {
	case probing:
		return a.takeProbe()
	case stretching:
		return a.takeStretched()
	case gauging:
		return a.gauge.tell() || a.takeLevel()
	}
	return a.slopes.tell() || a.takeComparison()
}

func (a *audit) takeProbe() (more bool) {
	if a.probe.finite() { // otherwise the edge of the domain is this near, which is no fault of the Jacobian's
		expected := a.columns.Noise()
		for j, move := range a.gauge.move {
			expected = number.Hypot(expected, a.columns.Expected(j, a.here.X[j], move))
		}
		a.missed = a.matrix.Predict(a.scratch, a.probe.R, a.here.R, -1, a.gauge.move)
		a.surprise = a.missed / expected
	}
	if a.surprise > noise.Above && a.surprise < mostBent && a.stretch() {
		return a.measure()
	}
	return a.explain()
}

// A model may bend over a far shorter way than its terms suggest, as one of many narrow peaks does. A probe so many times as long tells:
// the miss of a bend grows with its square, that of a wrong Jacobian only with its length, and that of noise not at all.
const stretched = 4

// mostBent is the largest surprise that is put down to a bend. Beside more, an error that matters could hide.
const mostBent = 1e4

// stretch aims that probe, if the bounds leave room.
func (a *audit) stretch() (room bool) {
	a.phase = stretching
	for j, move := range a.gauge.move {
		x := a.here.X[j] + stretched*move
		a.probe.X[j] = x
		if a.bounds.Inside(j, x) != x {
			return false
		}
	}
	return true
}

func (a *audit) takeStretched() (more bool) {
	// A bend also spoils a forward difference, by a miss that grows with the length alone. The two together grow by 8 to 10.
	const leeway, withDifferences = 0.1, 7.5
	growth := a.matrix.Predict(a.scratch, a.probe.R, a.here.R, -stretched, a.gauge.move) / a.missed
	least := (1 - leeway) * stretched * stretched
	if !a.given() {
		least = withDifferences
	}
	if !(least <= growth && growth <= (1+leeway)*stretched*stretched) {
		return a.explain()
	}
	if a.given() {
		a.surprise = 1
	} else {
		a.finding = bent
	}
	a.jump, a.quiet = 0, true // the bend explains a trial that has missed, too
	return false
}

// explain looks into a surprise, or a jump.
func (a *audit) explain() (more bool) {
	jump := a.jump
	a.jump, a.phase, a.quiet = 0, gauging, jump == 0 && a.surprise <= noise.Above
	switch {
	case a.gauge.jumpy && (!a.given() || a.surprise <= noise.Above):
		return false
	case a.gauge.jumpy:
		return a.compare()
	case a.surprise > noise.Above:
		return a.gauge.begin()
	case jump > 0 && a.sure:
		return a.gauge.takeJump(jump) && a.takeLevel()
	}
	return jump > 0 && a.gauge.beginCoarse(jump)
}

func (a *audit) takeLevel() (more bool) {
	const worthAChange = 3
	before := a.columns.Noise()
	if a.gauge.level > 0 || a.gauge.jump == 0 { // a line that looked for jumps says nothing of other noise
		a.columns.TakeNoise(a.gauge.level)
	}
	switch now := a.columns.Noise(); {
	case now > worthAChange*before || worthAChange*now < before:
		a.finding = otherNoise
	case a.surprise <= noise.Above:
	case a.given():
		return a.compare()
	default:
		a.finding = unexplained
	}
	return false
}

func (a *audit) compare() (more bool) {
	a.phase = comparing
	return a.slopes.begin(false, jacobian.Order{Central: true, Comparing: true}, allColumns) || a.takeComparison()
}

func (a *audit) takeComparison() (more bool) {
	worst := a.slopes.differences.Worst
	if worst.Share > mostInexact {
		a.wrong = worst
	} else {
		a.slopes.inexact = max(a.slopes.inexact, worst.Share)
	}
	for j, share := range a.columns.Error {
		a.columns.Error[j] = min(share, mostInexact)
	}
	a.surprise = 0
	return false
}
