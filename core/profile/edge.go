package profile

import (
	"math"
	"slices"

	"armijo/core"
)

// findEdge is for a side that has asked for a value at which the constraints were not met. A run that
// never calls f takes the parameter or quantity as far as they allow, and that becomes the side's limit.
func findEdge(d *side) {
	start, centre := d.track.nearest(d.valueAt(d.distance)), d.centre[d.held]
	start[d.held] = d.track.points[0][d.held]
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
		d.from, d.edge = d.base, start
		if run.Status < 0 || slices.Contains(run.ConstraintStates, core.Violated) {
			d.take(floor{f: math.Inf(1), infeasible: true, failure: run.Message})
			return
		}
		copy(start, run.X)
		if d.held < d.n {
			takeEdge(d, &run)
			return
		}
		d.quantitiesAt(start, func(values []float64) {
			start[d.held] = values[d.held-d.n]
			takeEdge(d, &run)
		})
	}
	d.launch(j)
}

// takeEdge takes the run that has ended at the side's edge.
func takeEdge(d *side, run *core.Result) {
	const noRoom = 1e-9 // of the distance that was asked for
	value := d.valueAt(d.distance)
	switch room := d.sign * (d.edge[d.held] - d.centre[d.held]); {
	case room >= d.distance: // the value is feasible, and was only not reached from that start
		start := slices.Clone(d.edge)
		start[d.held] = value
		d.minimize(start, start, d.take)
	case !run.Status.Success() && !(run.PredictedFall <= endTolerance/100):
		d.take(floor{f: math.Inf(1), infeasible: true, failure: run.Message})
	case room <= max(noRoom*d.distance, d.crossing.finest):
		d.ended(End{Value: d.centre[d.held], Kind: Bound})
	default:
		d.limit, d.crossing.room = d.edge[d.held], room
		d.moveTo(room)
	}
}
