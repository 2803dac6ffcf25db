package probe

import (
	"math"

	"armijo/core/internal/ranks"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/internal/arena"
)

// MostForCurvature is the largest n for a Curvature. Its dense algebra takes minutes there, and
// cannot be interrupted. A Hessian from gradients needs none of that, and is bounded by its memory.
func MostForCurvature(depth Depth, exact bool) float64 {
	if depth == Matrix && exact {
		return 5000
	}
	return 2000
}

// mostDecomposed is the n beyond which a Hessian from gradients is given as it was measured, unrefined and unconfirmed.
const mostDecomposed = 300

// CurvatureCost returns the bytes and the least evaluations that a Curvature of n variables needs.
func CurvatureCost(n float64, exact bool) (bytes, evaluations float64) {
	if bytes, evaluations = 8*4*n*n, n+2; !exact {
		evaluations += n * (n + 1) / 2
	}
	return bytes, evaluations
}

// Curvature measures the Hessian for its own sake, more precisely than a Look, and leaves the run's state alone.
type Curvature struct {
	rounds
	point region.Point

	glance       glance
	noiseLine    noiseLine
	quadratic    quadratic
	confirmation confirmation

	// Matrix is the Hessian at the depth Matrix, and its inverse at the depth Errors, by rows.
	// Errors are the roots of that diagonal. Both are NaN until measured, and where they cannot be.
	Matrix, Errors []float64
	known          bool
}

// NewCurvature takes the vectors for n variables.
func NewCurvature(memory *arena.Arena, n int, depth Depth, bounds region.Bounds, group *ranks.Group, exact bool) *Curvature {
	take := func(n int) []float64 { return arena.Take[float64](memory, n) }
	c := &Curvature{point: region.Point{X: take(n), G: take(n)}, Matrix: take(n * n), Errors: take(n), known: true}
	c.plan, c.site = c, site{at: &c.point, bounds: bounds, group: group, exact: exact, step: take(n), order: Order{Depth: depth}}
	c.quadratic.takeVectors(memory, n, &c.site, true)
	c.quadratic.model.precise = true
	c.confirmation = confirmation{model: &c.quadratic.model, ratios: take(n)}
	c.Outdate()
	return c
}

// Outdate says that x has moved on. A nil Curvature has nothing to forget.
func (c *Curvature) Outdate() {
	if c != nil && c.known {
		c.known = false
		fillWithNaN(c.Matrix)
		fillWithNaN(c.Errors)
	}
}

func fillWithNaN(v []float64) {
	for i := range v {
		v[i] = math.NaN()
	}
}

// Known says that the measurement at the present point has ended.
func (c *Curvature) Known() bool { return c.known }

// Begin starts at the point of a Look, from the lengths and the noise that it has measured. scaling is as in Look.Begin.
func (c *Curvature) Begin(from *Look, span, tolerance float64, scaling []float64) (more bool) {
	copy(c.point.X, from.at.X)
	copy(c.point.G, from.at.G)
	c.point.F, c.noise, c.noiseLine.overrulings = from.at.F, from.noise, 0
	c.order.Span, c.order.Tolerance, c.found = span, tolerance, Finding{Noise: c.noise.Level(c.point.F)}
	if from.HasLengths() {
		copy(c.quadratic.variables.length, from.quadratic.variables.length)
		copy(c.quadratic.variables.shown, from.quadratic.variables.shown)
		clear(scaling)
	}
	if c.quadratic.guessSteps(&c.site, scaling); !c.exact && !from.HasLengths() {
		c.glance.begin(&c.site)
		return c.enter(stageGlance)
	}
	return c.enter(c.beginModel())
}

func (c *Curvature) beginModel() stage {
	c.found = Finding{Noise: c.found.Noise, Diagnosed: c.found.Diagnosed}
	c.quadratic.begin(&c.site)
	return stageQuadratic
}

func (c *Curvature) part() part {
	return [stageCount]part{stageGlance: &c.glance, stageNoiseAfter: &c.noiseLine, stageNoiseFirst: &c.noiseLine, stageQuadratic: &c.quadratic, stageShape: &c.confirmation}[c.stage]
}

// WantsGradient says whether the points of this round need one.
func (c *Curvature) WantsGradient() bool { return c.exact && c.stage == stageQuadratic }

// Tell implements Question.
func (c *Curvature) Tell(at, probed *region.Point) (more bool) {
	c.noise.See(probed.F)
	return c.rounds.Tell(at, probed)
}

func (c *Curvature) endRound() stage {
	s, q := &c.site, &c.quadratic
	switch {
	case c.part().next(s):
		return c.stage
	case c.stage == stageGlance && c.glance.rough(s):
		c.noiseLine.begin(1)
		return stageNoiseFirst
	case c.stage == stageGlance:
		return c.beginModel()
	case c.stage == stageNoiseFirst || c.stage == stageNoiseAfter && (c.noiseLine.overrules(2) || !c.found.Diagnosed && !c.exact && !q.variables.aim.symmetric):
		c.found.Diagnosed = c.stage == stageNoiseAfter
		q.followNoise(c.noiseLine.growth)
		return c.beginModel()
	case c.stage != stageShape:
		c.confirmation.begin(&q.variables, c.stage == stageNoiseAfter)
		return stageShape
	case c.confirmation.failed && !c.confirmation.each:
		c.mixAll(q.variables.near)
		c.noiseLine.begin(1.0 / 6)
		return stageNoiseAfter
	}
	return stageDone
}

// Visit lists the state for a checkpoint.
func (c *Curvature) Visit(v record.Visitor) {
	v.Floats("curvature.x", c.point.X)
	v.Floats("curvature.g", c.point.G)
	v.Float("curvature.f", &c.point.F)
	c.noise.Visit(v)
	v.Float("curvature.span", &c.order.Span)
	v.Float("curvature.tolerance", &c.order.Tolerance)
	record.Enum(v, "curvature.stage", &c.stage)
	v.Int("curvature.told", &c.told)
	v.Floats("curvature.step", c.step)
	c.found.visit(v)
	c.glance.visit(v, "glance")
	c.noiseLine.visit(v, "noise")
	c.quadratic.visit(v)
	c.confirmation.visit(v)
}

// Reset ends a measurement that is under way. A nil Curvature has none.
func (c *Curvature) Reset() {
	if c != nil {
		c.stage = stageDone
	}
}

// VisitResults lists them for a checkpoint.
func (c *Curvature) VisitResults(v record.Visitor) {
	v.Bool("curvature.known", &c.known)
	v.Floats("curvature.matrix", c.Matrix)
	v.Floats("curvature.errors", c.Errors)
}

// Coherent vets what was loaded. active says that the open request is this one's.
func (c *Curvature) Coherent(active bool) bool {
	if c.stage == stageDone || c.stage < 0 || c.stage >= stageCount {
		return c.stage == stageDone && !active
	}
	return active && c.part() != nil && c.told >= 0 && c.Pending() > 0
}
