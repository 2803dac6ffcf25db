package profile

import (
	"math"
	"slices"

	"armijo/core"
)

// edgeShare of a distance is more than the tolerance of the constraints can move an edge, and less than matters.
const edgeShare = 1e-7

var unreached = floor{f: math.Inf(1), infeasible: true}

// findEdge is for a side that has asked for a value at which the constraints were not met. A run that
// never calls f takes the parameter or quantity as far as they allow, and that becomes the side's limit.
// It starts where the last run gave up, which is near there, and whose sizes are those of the interval.
func findEdge(d *side, start []float64) {
	centre := d.centre[d.held]
	if d.distance <= beyondDoubt*math.Abs(centre) { // that run may have drifted off, to where rounding exceeds so short a way
		start = slices.Clone(d.centre)
	}
	scale := -d.sign / d.distance // so that the goal falls from 2 at the centre to 1 at that value
	j := job{solver: d.spare(nil), x: start, options: core.Options{"maxiter": mostIterations, "ftol": nil, "ftarget": 1.0}}
	j.goal = func(x, gradient []float64, then func(float64)) {
		clear(gradient)
		gradient[d.held] = scale
		then(2 + scale*(x[d.held]-centre))
	}
	if d.held >= d.n {
		j.options["differences"] = "adaptive"
		j.goal = func(x, _ []float64, then func(float64)) {
			d.quantitiesAt(x, func(values []float64) { then(2 + scale*(values[d.held-d.n]-centre)) })
		}
	}
	j.done = func(run core.Result, _ bool) {
		d.from = d.base
		if run.Status < 0 || slices.Contains(run.ConstraintStates, core.Violated) {
			d.takeFinal(unreached)
			return
		}
		copy(start, run.X)
		if d.held < d.n {
			takeEdge(d, start, &run)
			return
		}
		d.quantitiesAt(start, func(values []float64) {
			start[d.held] = values[d.held-d.n]
			takeEdge(d, start, &run)
		})
	}
	d.launch(j)
}

// takeEdge takes the run that has ended at the side's edge.
func takeEdge(d *side, edge []float64, run *core.Result) {
	value, slack := d.valueAt(d.distance), max(edgeShare*d.distance, d.crossing.finest)
	switch room := d.sign * (edge[d.held] - d.centre[d.held]); {
	case room >= d.distance: // the value is feasible, and was only not reached from that start
		edge[d.held] = value
		d.minimize(func(at floor) { vetLeap(d, at) }, edge)
	case !run.Status.Success() && !(run.PredictedFall <= endTolerance/100), room < (1-endTolerance)*d.crossing.inside.distance-slack:
		d.takeFinal(unreached)
	case room <= slack:
		d.ended(End{Value: d.centre[d.held], Kind: Bound})
	default:
		d.edge, d.limit, d.crossing.room = edge, edge[d.held], room
		d.moveTo(room)
	}
}

// minimizeAtEdge starts from the point that was found there, since there may be no other. It may lie a rounding outside, which a run with a value held does not forgive.
func minimizeAtEdge(d *side) {
	d.minimize(func(at floor) {
		if !at.infeasible {
			d.take(at)
			return
		}
		inside := slices.Clone(d.edge)
		inside[d.held] -= d.sign * max(edgeShare*d.crossing.room, d.crossing.finest)
		d.minimize(d.take, inside)
	}, d.edge)
}
