package probe

import (
	"math"

	"armijo/core/internal/factor"
	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/internal/arena"
)

// MostForCurvature is the largest n for a Curvature. Its dense algebra cannot be
// interrupted. A Hessian from gradients needs none of that, and is bounded by its memory.
func MostForCurvature(depth Depth, exact bool) float64 {
	if depth == Matrix && exact {
		return 5000
	}
	return 2000
}

// mostRefined is the n beyond which a Hessian from gradients is given as it was measured, unrefined and unconfirmed.
const mostRefined = 300

// CurvatureCost returns the bytes and the least evaluations that a Curvature of n variables needs.
func CurvatureCost(n float64, exact bool) (bytes, evaluations float64) {
	if bytes, evaluations = 8*4*n*n, n+2; !exact {
		evaluations += n * (n + 1) / 2
	}
	return bytes, evaluations
}

// Curvature measures the Hessian for its own sake, and leaves the run's state alone.
type Curvature struct {
	measurement
	point region.Point

	// Matrix is the Hessian at the depth Matrix, and its inverse at the depth Errors, by rows.
	// Errors are the roots of that diagonal. Both are NaN until measured, and where they cannot be.
	Matrix, Errors []float64
	known          bool
}

// NewCurvature takes its vectors. It has a point and axes of its own.
func NewCurvature(memory *arena.Arena, in Setting, depth Depth) *Curvature {
	c := &Curvature{Matrix: arena.TakeSquare(memory, in.N), known: true}
	in.At, in.Axes, in.Coupled = &c.point, factor.New(memory, in.N), true
	c.takeVectors(memory, in)
	arena.TakeEach(memory, in.N, &c.point.X, &c.point.G, &c.Errors, &c.confirmation.ratios)
	if c.order.Depth, c.confirmation.model = depth, &c.quadratic; depth == Matrix {
		c.quadratic.keep = c.writeHessian
	}
	c.Outdate()
	return c
}

// Outdate says that x has moved on. A nil Curvature has nothing to forget.
func (c *Curvature) Outdate() {
	if c != nil && c.known {
		c.known = false
		number.Fill(c.Matrix, math.NaN())
		number.Fill(c.Errors, math.NaN())
	}
}

// Known says that the measurement at the present point has ended.
func (c *Curvature) Known() bool { return c.known }

// Begin starts at the point of a termination test, from all that it has measured. A Hessian that is precise enough needs only to be confirmed.
func (c *Curvature) Begin(from *Termination, fRange, tolerance float64) (more bool) {
	copy(c.point.X, from.at.X)
	copy(c.point.G, from.at.G)
	copy(c.bounds.Pinned, from.bounds.Pinned)
	copyVectors(c.scales.vectors(), from.scales.vectors())
	c.point.F, c.noise, c.scales.measured = from.at.F, from.noise, from.scales.measured
	c.order.Range, c.order.Tolerance = fRange, tolerance
	if c.framed = from.Estimate() != nil && from.found.Complete; c.framed {
		c.axes.CopyFrom(from.axes)
	}
	if !c.framed || !c.canUse(from) {
		return c.enter(c.first())
	}
	v, h, old := &c.quadratic.stencil, &c.quadratic.hessian, &from.quadratic
	copyVectors(append(v.vectors(), &h.coupled, &h.curvature), append(old.stencil.vectors(), &old.hessian.coupled, &old.hessian.curvature))
	c.found, c.noiseLine.overrulings, v.aim, h.uncertainty, h.weakest = Estimate{Noise: from.found.Noise, Complete: true}, 0, old.stencil.aim, old.hessian.uncertainty, old.hessian.weakest
	h.listMembers(&c.site)
	c.confirmation.begin(false)
	return c.enter(stageConfirm)
}

// canUse says that a termination test's Hessian is that of the same variables, and as precise as this one's would be.
func (c *Curvature) canUse(from *Termination) bool {
	const mostError = 2e-3 // of the curvatures: a tenth of what standard errors allow
	q := &from.quadratic
	for i, coupled := range q.hessian.coupled {
		if coupled != number.Truth(q.joins(&from.site, i, Errors)) {
			return false
		}
	}
	return from.found.Definite && from.found.Flat == 0 && q.hessian.uncertainty < mostError*q.hessian.weakest && !aimAt(&c.site).symmetric
}

// Tell implements Question.
func (c *Curvature) Tell(at, probed *region.Point) (more bool) {
	c.noise.See(probed.F)
	return c.measurement.Tell(at, probed)
}

// Visit lists the state of the measurement for a checkpoint.
func (c *Curvature) Visit(v record.Visitor) {
	record.Struct(record.Under(v, "point"), &c.point)
	c.axes.Visit(record.Under(v, "axes"))
	c.measurement.Visit(v)
}

// Reset ends a measurement that is under way. A nil Curvature has none.
func (c *Curvature) Reset(depth Depth) {
	if c != nil {
		c.stage, c.told, c.order.Depth = stageDone, 0, depth
	}
}

// VisitResults lists them for a checkpoint.
func (c *Curvature) VisitResults(v record.Visitor) {
	v.Bool("curvature.known", &c.known)
	v.Floats("curvature.matrix", c.Matrix)
	v.Floats("curvature.errors", c.Errors)
}
