package leastsquares

import (
	"math"
	"slices"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/linear"
	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/core/internal/status"
)

// progress is why a part has returned.
type progress int

const (
	asks progress = iota
	// stepped is at the start and after each iteration. The part goes on with proceed.
	stepped
	ended
)

// descent goes from one start to the nearest minimum:
//
//	arrive ─▶ Jacobian ─▶ plan ─▶ trial ─▶ bend or project ─▶ accept ─▶ Jacobian …
//	                       │ little is left, or trials fail
//	                       ▼
//	                     audit ─▶ measure again, or take the last step
type descent struct {
	*site      `saved:"-"`
	slopes     *slopes     `saved:"-"`
	projection *projection `saved:"-"`

	manner
	phase   descentPhase
	model   linear.Model
	outlook outlook
	stride  stride
	secant  secant
	audit   audit

	// fresh says that the Jacobian was measured at the accepted point, sharp that it is by central differences, and augmented that the model has the secant term.
	fresh, sharp, augmented bool
	// near says that little is left. Only central differences that were taken up then stay for later points; others have served to measure the steps.
	near, staysSharp bool
	// wantsAudit and audited are for the accepted point.
	wantsAudit, audited bool
	owesReport          bool
	// caution is the share in loss.Weights.
	caution float64
	// rejections counts those in a row, and alarms the trials that seemed to jump.
	steps, rejections, audits, alarms int

	ending ending
	code   status.Code // of one that has converged
}

// manner is how a descent is to go about it.
type manner struct {
	// projected solves for the linear variables at each trial.
	projected bool
	// doubtsStart gives up at once if the first step would have to be far longer than the variables are large.
	doubtsStart bool
	// patience is the steps after which it counts as crawling. With 0 it only measures the point.
	patience int
}

type descentPhase int

const (
	arriving descentPhase = iota
	settling
	measuring
	trying
	projecting
	auditing
	challenging
	polishing
	reporting
)

type ending int

const (
	converged ending = iota
	crawling
	stalled
	farOff
	outside // the start is not finite
	misled  // by a wrong Jacobian
)

// begin starts at x. The caller has set the floors of the variables' sizes.
func (d *descent) begin(x []float64, how manner) progress {
	d.manner, d.phase, d.caution = how, arriving, 1
	d.steps, d.rejections, d.audits, d.alarms = 0, 0, 0, 0
	d.fresh, d.wantsAudit, d.audited, d.sharp = false, false, false, d.state.Config.Differences.Kind == probe.Central
	d.staysSharp = d.sharp
	d.columns.Forget()
	d.slopes.differences.Forget()
	d.stride.reset()
	d.secant.reset()
	d.audit.reset()
	d.best.leave()
	copy(d.probe.X, x)
	d.try()
	return asks
}

// tell takes an answer. Each case that needs no more goes on to what follows it.
func (d *descent) tell() progress {
	switch d.phase {
	case arriving:
		d.trial.seize(&d.probe)
		d.phase = settling
		if d.projected && d.projection.begin(math.Inf(1)) {
			return asks
		}
		return d.arrive()
	case settling:
		return unless(d.projection.tell(), d.arrive)
	case measuring:
		return unless(d.slopes.tell(), d.takeJacobian)
	case trying:
		return d.takeTrial()
	case projecting:
		return unless(d.projection.tell(), d.judge)
	case auditing:
		return unless(d.audit.tell(), d.takeAudit)
	case challenging:
		return d.takeChallenge()
	case polishing:
		return d.takeLastStep()
	}
	return d.plan()
}

// unless goes on to the next thing, unless a question needs more.
func unless(more bool, next func() progress) progress {
	if more {
		return asks
	}
	return next()
}

func (d *descent) end(how ending) progress {
	d.ending = how
	if d.audit.wrong.Share > 0 && (how != converged || !d.outlook.exact) {
		d.ending = misled
	}
	return ended
}

func (d *descent) arrive() progress {
	d.here.seize(&d.trial)
	if !d.here.finite() {
		return d.end(outside)
	}
	d.best.offer(&d.here)
	d.outlook.reset()
	d.owesReport = true
	return d.measureNew()
}

// measureNew is for a point that has just been accepted. A projection has measured its linear columns.
func (d *descent) measureNew() progress {
	if d.projected {
		return d.measureColumns(otherColumns)
	}
	return d.measureColumns(allColumns)
}

func (d *descent) measureColumns(set columnSet) progress {
	d.phase, d.fresh = measuring, false
	order := jacobian.Order{Central: d.sharp, Thorough: d.sharp && slices.Contains(d.model.Lost, 1), Projected: d.projected}
	return unless(d.slopes.begin(false, order, set), d.takeJacobian)
}

func (d *descent) takeJacobian() progress {
	d.fresh = true
	if d.steps == 0 && d.audits == 0 {
		d.wantsAudit = d.wantsAudit || d.slopes.vanish()
	}
	d.findGradient()
	d.secant.learn(d.here.G)
	return d.report()
}

// findGradient is for a Jacobian that has changed. A given one was surveyed as it came.
func (d *descent) findGradient() {
	if !d.matrix.Surveyed() {
		d.matrix.Survey(d.here.G, d.pull(&d.here))
	}
	d.shareGradient()
}

func (d *descent) report() progress {
	if !d.owesReport {
		return d.plan()
	}
	d.phase, d.owesReport = reporting, false
	return stepped
}

func (d *descent) factor(caution float64) {
	const unlimited = 1e10 // the size of a linear variable, over that of any other
	d.columns.Weigh(d.here.X, d.here.Norm)
	for j, x := range d.here.X {
		d.model.Free[j], d.model.Size[j] = number.Truth(!d.held(j)), d.columns.Size(j, x)
		d.model.Size[j] *= d.stride.trust(j)
		if d.projected && d.columns.Linear[j] != 0 && d.columns.Norm[j] > 0 {
			d.model.Size[j] = unlimited * d.columns.Terms / d.columns.Norm[j]
		}
	}
	d.model.Factor(d.system(&linear.System{Gradient: d.here.G, LeastError: linear.Rounding(d.total)}, &d.here, caution))
}

// held says that a bound holds a variable. One that has no effect there is not pressed against it, and f may fall further in.
func (d *descent) held(j int) bool {
	bounds := &d.state.Config.Bounds
	return d.state.Config.Bounded && bounds.Holds(j, d.here.X[j], d.here.G[j]) && (bounds.Fixes(j) || d.columns.Norm[j] > 0 && d.columns.Error[j] < jacobian.Useless)
}

// boundsHaveChanged says that they no longer hold the variables that the model left out, as after a last step.
func (d *descent) boundsHaveChanged() bool {
	for j := 0; d.state.Config.Bounded && j < len(d.here.X); j++ {
		if d.held(j) != (d.model.Free[j] == 0 && d.model.Lost[j] == 0) {
			return true
		}
	}
	return false
}

func (d *descent) plan() progress {
	const farSizes, enoughBlind = 10, 12
	d.factor(d.caution)
	d.outlook.look()
	d.augmented = d.secant.helps && d.fresh && d.model.Augment(d.secant.matrix)
	if d.augmented {
		d.secant.plainFall = d.outlook.fall
		copy(d.secant.plainStep, d.outlook.step)
		d.outlook.look()
	}
	code, reached := d.outlook.reached()
	d.code, d.near = code, reached || d.patience == 0
	switch {
	case d.wantsAudit && !d.audited:
		return d.beginAudit()
	case d.near:
		return d.confirm()
	case d.outlook.blind >= enoughBlind, d.outlook.levelled:
		return d.stall()
	case d.doubtsStart && d.steps == 0 && d.model.Length(d.outlook.step) > farSizes:
		return d.end(farOff)
	case d.crawls():
		return d.end(crawling)
	}
	return d.step()
}

// crawls allows more steps to a descent that is well on its way to 0.
func (d *descent) crawls() bool {
	const wellOn, morePatience = 1e-12, 8
	return d.steps >= morePatience*d.patience || d.steps >= d.patience && d.here.F > wellOn*d.outlook.firstF
}

func (d *descent) step() progress {
	d.phase = trying
	return unless(d.stride.radius > number.Epsilon && d.stride.begin(), d.stall)
}

func (d *descent) takeTrial() progress {
	lower := d.stride.take()
	d.watchForJumps()
	if d.projected {
		d.phase, d.fresh = projecting, false // its columns take the place of the Jacobian's
		return unless(d.projection.begin(d.here.F+d.outlook.band), d.judge)
	}
	return unless(lower && !d.augmented && d.stride.promise > d.outlook.band && d.stride.bend(), d.judge)
}

func (d *descent) judge() progress {
	reliable := d.fresh || d.projected
	share, accepted := d.stride.judge(d.outlook.band, reliable)
	d.adjustCaution(share)
	if d.fresh && share < poorGain && d.outlook.balks(d.trial.F) {
		d.audit.jump = 0
		return d.plan()
	}
	suspicious := d.audit.jump > 0
	d.audited = d.audited && !suspicious
	if accepted {
		return d.accept(share, suspicious)
	}
	d.rejections++
	switch {
	case !reliable:
		return d.measureColumns(allColumns)
	case d.audit.wrong.Share > 0 && d.rejections >= manyRejections:
		return d.end(misled)
	case (suspicious || d.rejections >= manyRejections) && !d.audited:
		return d.beginAudit()
	}
	return d.step()
}

// The Jacobian is audited after so many rejections in a row.
const manyRejections = 4

// adjustCaution moves a robust loss's model toward its true curvature while steps gain all that they promise.
func (d *descent) adjustCaution(share float64) {
	const least, factor = 1e-3, 4
	if share >= 1 {
		d.caution = max(d.caution/factor, least)
	} else if share < goodGain {
		d.caution = min(d.caution*factor, 1)
	}
}

func (d *descent) accept(share float64, suspicious bool) progress {
	// Broyden's update serves while steps gain that share of their promise. Once f keeps this share of itself, what is left is in the Jacobian's change.
	const trusted, slow = 0.5, 0.8
	gain, slowed := d.here.F-d.trial.F, d.trial.F > slow*d.here.F
	updates := !d.given() && !d.projected && !slowed && share >= trusted && len(d.here.X) > 1
	d.compareSecant(gain, slowed)
	if updates {
		d.stride.update()
	} else if d.fresh {
		number.Subtract(d.secant.step, d.trial.X, d.here.X)
		copy(d.secant.before, d.here.G)
		d.matrix.Transposed(d.secant.mixed, d.pull(&d.trial))
		d.secant.open = true
	}
	d.outlook.stepped(d.stride.promise)
	d.moveTo(&d.trial)
	d.rejections, d.wantsAudit, d.audited, d.owesReport, d.fresh = 0, suspicious, false, true, false
	d.sharp = d.staysSharp
	if !updates {
		return d.measureNew()
	}
	d.findGradient()
	return d.report()
}

// compareSecant decides whether the next model gets the secant term.
func (d *descent) compareSecant(gain float64, slowed bool) {
	term := d.secant.bend(d.stride.step) / 2
	plain := d.stride.promise + term*number.Truth(d.augmented)
	lead := 0.5 // the model in use stays, unless the other is twice as good
	if d.augmented {
		lead = 2
	}
	d.secant.helps = slowed && !d.projected && math.Abs(gain-plain+term) < lead*math.Abs(gain-plain)
}

func (d *descent) moveTo(to *point) {
	d.here.seize(to)
	d.best.offer(&d.here)
	d.steps++
	d.state.Counts.Iterations++
}
