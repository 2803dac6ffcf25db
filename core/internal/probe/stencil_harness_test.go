package probe

import (
	"math"

	"armijo/core/internal/region"
)

// curve is a term in one variable.
type curve func(t float64) (value, slope float64)

func polynomialCurve(slope, square float64) curve {
	return func(t float64) (float64, float64) { return slope*t + square*t*t, slope + 2*square*t }
}

var levelCurve, unitBowl = polynomialCurve(0, 0), polynomialCurve(0, 1)

// raisedOutside adds a height beyond an interval. The slope does not show it.
func (c curve) raisedOutside(lower, upper, height float64) curve {
	return func(t float64) (float64, float64) {
		value, slope := c(t)
		if t < lower || t > upper {
			value += height
		}
		return value, slope
	}
}

func (c curve) definedWithin(lower, upper float64) curve {
	return c.raisedOutside(lower, upper, math.NaN())
}

// sumOfCurves is 10 plus a curve in each variable, with its origin at a centre.
func sumOfCurves(centre float64, curves ...curve) function {
	return func(g, x []float64) float64 {
		var sum, value float64
		for i, c := range curves {
			value, g[i] = c(x[i] - centre)
			sum += value
		}
		return 10 + sum
	}
}

// trialOfCurves is at that centre.
func trialOfCurves(centre float64, exact bool, bounds region.Bounds, curves ...curve) *trial {
	x := make([]float64, len(curves))
	for i := range x {
		x[i] = centre
	}
	return newTrial(sumOfCurves(centre, curves...), x, exact, bounds)
}

func interval(lower, upper float64) region.Bounds {
	return region.Bounds{Lower: []float64{lower}, Upper: []float64{upper}}
}

// frameBy makes the probes follow axes of these lengths.
func (r *trial) frameBy(lengths ...float64) {
	r.axes.SetDiagonal(lengths)
	r.framed = true
}

func (r *trial) openAt(depth Depth) { r.open(Order{Depth: depth, Range: math.Abs(r.at.F)}, r.framed) }

// beginStencil plans its first round, with one step for all variables.
func (r *trial) beginStencil(depth Depth, step float64) *stencil {
	r.openAt(depth)
	q := &r.model.quadratic
	for i := range q.stencil.step {
		q.stencil.step[i] = step
	}
	q.begin(&r.site)
	return &q.stencil
}

// evaluateRound tells a part its points, and does not end the round.
func (r *trial) evaluateRound(p part) {
	for k := range p.size(&r.site) {
		probed := region.Point{X: make([]float64, r.n), G: make([]float64, r.n)}
		p.place(&r.site, k, probed.X)
		probed.F = r.f(probed.G, probed.X)
		r.probes = append(r.probes, probed.X)
		p.take(&r.site, k, &probed)
	}
}

func (r *trial) finishPart(p part) {
	for more := true; more; more = p.next(&r.site) {
		r.evaluateRound(p)
	}
}

func (r *trial) stencilRound() (more bool) {
	r.evaluateRound(&r.model.quadratic)
	return r.model.quadratic.stencil.next(&r.site)
}

// settleStencil takes all its rounds, and does not read the result.
func (r *trial) settleStencil(depth Depth, step float64) *stencil {
	v := r.beginStencil(depth, step)
	for more := true; more; {
		more = r.stencilRound()
	}
	return v
}

// readSettledStencil does.
func (r *trial) readSettledStencil(depth Depth) *quadratic {
	r.settleStencil(depth, firstStep)
	r.model.quadratic.readStencil(&r.site)
	return &r.model.quadratic
}

// probedMoves returns the least and the largest of the first variable.
func (r *trial) probedMoves() (least, largest float64) {
	least = math.Inf(1)
	for _, x := range r.probes {
		move := math.Abs(x[0] - r.at.X[0])
		least, largest = min(least, move), max(largest, move)
	}
	return least, largest
}
