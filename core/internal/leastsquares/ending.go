package leastsquares

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/probe"
)

// This file is what a descent does before it ends.

// confirm is for a point at which little is left. That counts only with a fresh Jacobian that has been audited, and is exact enough.
func (d *descent) confirm() progress {
	// Errors of the Jacobian that may change a step or a standard error by more than this are worth central differences.
	const mostDoubt, usualSurprise = 1e-4, 3
	exact := d.outlook.exact
	solved := exact && d.total <= d.outlook.movable() // whatever the Jacobian
	doubtful := !exact && d.model.Doubt*max(d.audit.surprise/usualSurprise, 1) > mostDoubt
	switch {
	case !d.fresh:
		return d.measureColumns(allColumns)
	case solved:
	case !d.audited:
		return d.beginAudit()
	case d.canSharpen() && (doubtful || !d.outlook.hasRank()):
		return d.sharpen()
	case d.patience > 0 && !exact && d.inDoubt():
		return d.end(stalled)
	}
	return d.challenge()
}

// inDoubt says that the model cannot tell a minimum here from an edge, from a plateau, or from a maximum on which the run has started.
// Nor from a saddle, if the end rests on the secant term: that tells nothing of a combination without an effect, along which f may curve down.
func (d *descent) inDoubt() bool {
	unmoved := d.state.Counts.Iterations == 0 && !d.projected && d.outlook.fall <= unseenFall*d.here.F
	saddle := d.restsOnSecant() && d.model.Deficient()
	return saddle || slices.Contains(d.slopes.differences.Blocked, 1) || d.model.Rank == 0 && d.outlook.movable() > 0 || unmoved
}

func (d *descent) restsOnSecant() bool {
	return d.augmented && d.secant.plainFall > d.outlook.clearFall()
}

// challenge is for an end that rests on the secant term, which is only an estimate. It goes a little way along the plain model's step.
// If f falls there by less than half of the promise, then no more than that is left along it.
func (d *descent) challenge() progress {
	if !d.restsOnSecant() {
		return d.polish()
	}
	promise := d.outlook.clearFall()
	floats.ScaleTo(d.stride.step, promise/d.secant.plainFall/2, d.secant.plainStep)
	d.phase, d.stride.promise = challenging, promise
	d.aim(d.here.X, d.stride.step)
	d.measure()
	return asks
}

func (d *descent) takeChallenge() progress {
	if d.here.F-d.probe.F < d.stride.promise/2 {
		return d.polish()
	}
	d.secant.reset()
	return d.plan()
}

// watchForJumps takes a trial. A false alarm costs a line of probes, so there are few.
func (d *descent) watchForJumps() {
	const mostAlarms = 2
	if !d.fresh || d.stride.bends > 0 || d.audit.gauge.jumpy || d.alarms >= 2*mostAlarms {
		return
	}
	if height, sure := d.stride.jump(); sure || height > 0 && d.alarms < mostAlarms {
		d.audit.jump, d.audit.sure = height, sure
		d.alarms++
	}
}

func (d *descent) canSharpen() bool {
	return !d.sharp && d.state.Config.Differences.Kind == probe.Adaptive
}

func (d *descent) sharpen() progress {
	d.sharp, d.staysSharp, d.audit.surprise, d.outlook.blind = true, d.near, 0, 0
	return d.measureColumns(allColumns)
}

// stall is for a descent whose steps have failed down to the noise.
func (d *descent) stall() progress {
	switch {
	case !d.fresh && !d.projected:
		return d.measureColumns(allColumns)
	case !d.audited:
		return d.beginAudit()
	case d.canSharpen():
		d.stride.reset()
		d.near = true
		return d.sharpen()
	}
	return d.end(stalled)
}

func (d *descent) beginAudit() progress {
	d.wantsAudit = true
	if !d.fresh {
		return d.measureColumns(allColumns)
	}
	d.phase = auditing
	d.audits++
	return unless(d.audit.begin(), d.takeAudit)
}

func (d *descent) takeAudit() progress {
	const mostAudits = 40 // noise that is never the same twice must not hold a descent for ever
	d.audited = true
	switch {
	case d.audit.finding == otherNoise:
		d.audited = d.audits >= mostAudits
		d.stride.radius, d.rejections, d.outlook.blind = max(d.stride.radius, afterNaN), 0, 0
		d.secant.reset()
		if !d.given() {
			return d.measureColumns(allColumns)
		}
	case (d.audit.finding == unexplained || d.audit.finding == bent && (!d.near || d.outlook.exact)) && d.canSharpen():
		d.projected = d.projected && !d.near // the result must not rest on variables that only seemed linear
		return d.sharpen()
	case d.near && d.audit.quiet:
		return d.confirm() // the plan stands
	}
	return d.plan()
}

// polish takes the step that is left, which costs a value and gains digits. A loose tolerance may leave one so long that the Jacobian would not hold at its end.
func (d *descent) polish() progress {
	const lastDigits, longest = 1e-9, 1e-3
	unfit := d.outlook.within(lastDigits, 0) || d.model.Length(d.outlook.step) > longest && d.outlook.fall > smallFall*d.here.F
	if d.patience == 0 || !(d.outlook.fall > 0) || unfit && !d.outlook.exact {
		return d.end(converged)
	}
	d.phase = polishing
	d.aim(d.here.X, d.outlook.step)
	return unless(!slices.Equal(d.probe.X, d.here.X) && d.try(), func() progress { return d.end(converged) })
}

func (d *descent) takeLastStep() progress {
	if d.probe.F <= d.here.F || !d.outlook.exact && d.probe.F <= d.here.F+d.outlook.band {
		d.moveTo(&d.probe)
		d.matrix.Transposed(d.here.G, d.pull(&d.here))
		d.shareGradient()
	}
	return d.end(converged)
}
