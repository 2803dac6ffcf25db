package probe

import (
	"math"

	"armijo/core/internal/ellipsoid"
	"armijo/core/internal/factor"
	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/core/message"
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
	bytes, evaluations = 8*4*n*n, n+2
	if !exact {
		evaluations += n * (n + 1) / 2
	}
	return bytes, evaluations
}

// Curvature measures the Hessian for its own sake, and then confirms it. It has Surroundings of its own, and leaves the run's alone.
type Curvature struct {
	rounds
	around       *Surroundings `saved:"-"`
	point        region.Point
	stage        curvatureStage
	confirmation confirmation

	// Matrix is the Hessian at the depth Matrix, and its inverse at the depth Errors, by rows.
	// Errors are the roots of that diagonal. Both are NaN until measured, and where they cannot be.
	Matrix, Errors []float64 `saved:"-"`
	// Axes are those of the inverse, at that depth alone.
	Axes  ellipsoid.Axes `saved:"-"`
	known bool           `saved:"-"`
	depth Depth          `saved:"-"`
}

type curvatureStage int

const (
	curvatureDone curvatureStage = iota
	curvatureModel
	curvatureConfirm
	curvatureNoise
)

// NewCurvature takes its vectors. Of the Setting it needs only the size, the bounds, the group and whether there is a gradient.
func NewCurvature(memory *arena.Arena, in Setting, depth Depth) *Curvature {
	c := &Curvature{Matrix: arena.TakeSquare(memory, in.N), known: true, depth: depth}
	in.At, in.Axes, in.Limits, in.Coupled = &c.point, factor.New(memory, in.N), reach.New(memory, in.N, float64(in.N), false, true), true
	c.around = NewSurroundings(memory, in)
	c.rounds, c.confirmation.model = rounds{site: &c.around.site, of: c}, c.quadratic()
	arena.TakeEach(memory, in.N, &c.point.X, &c.point.G, &c.Errors, &c.confirmation.ratios)
	if depth == Matrix {
		c.quadratic().keep = c.findings().writeHessian
	} else {
		c.Axes = ellipsoid.Take(memory, in.N)
	}
	c.Reset()
	c.Outdate()
	return c
}

func (c *Curvature) quadratic() *quadratic { return &c.around.model.quadratic }

// Outdate says that x has moved on. A nil Curvature has nothing to forget.
func (c *Curvature) Outdate() {
	if c != nil && c.known {
		c.known = false
		number.Fill(c.Matrix, math.NaN())
		number.Fill(c.Errors, math.NaN())
		c.Axes.Blank()
	}
}

// Known says that the measurement at the present point has ended.
func (c *Curvature) Known() bool { return c.known }

// BeginAt starts at a point of which nothing else is known.
func (c *Curvature) BeginAt(at *region.Point) (more bool) {
	c.moveTo(at)
	c.around.Start(at.X)
	c.site.noise.See(at.F)
	c.site.limits.Note(at.G, math.Abs(at.F), nil)
	c.around.open(Order{Depth: c.depth, Range: math.Abs(at.F)}, false)
	return c.beginModel()
}

// BeginAfter starts from all that a run has measured. A Hessian that is precise enough needs only to be confirmed.
func (c *Curvature) BeginAfter(test *Test, fRange, tolerance float64) (more bool) {
	s, from := c.site, test.site
	c.moveTo(from.at)
	copy(s.bounds.Pinned, from.bounds.Pinned)
	s.scales.copyFrom(&from.scales)
	s.limits.Follow(from.limits)
	s.noise = from.noise
	c.around.open(Order{Depth: c.depth, Range: fRange, Tolerance: tolerance}, test.Known() && test.found.model.complete)
	if s.framed {
		s.axes.CopyFrom(from.axes)
	}
	if !s.framed || !c.canUse(test) {
		return c.beginModel()
	}
	s.level = from.level
	c.quadratic().copyFrom(s, &test.around.model.quadratic)
	c.confirm(false)
	return c.enter()
}

func (c *Curvature) moveTo(at *region.Point) {
	copy(c.point.X, at.X)
	copy(c.point.G, at.G)
	c.point.F = at.F
}

func (c *Curvature) beginModel() (more bool) {
	c.stage = curvatureModel
	c.around.model.begin(c.site)
	return c.enter()
}

// canUse says that a Test's Hessian is that of the same variables, and as precise as this one's would be.
func (c *Curvature) canUse(test *Test) bool {
	const mostError = 2e-3 // of the curvatures: a tenth of what standard errors allow
	q := &test.around.model.quadratic
	for i, coupled := range q.hessian.coupled {
		if coupled != number.Truth(q.joins(test.site, i, Errors)) {
			return false
		}
	}
	return q.found.definite && q.found.flat == 0 && q.hessian.uncertainty < mostError*q.hessian.weakest && !aimAt(c.site).symmetric
}

func (c *Curvature) confirm(each bool) {
	c.stage = curvatureConfirm
	c.confirmation.begin(each)
}

func (c *Curvature) part() part {
	switch c.stage {
	case curvatureModel:
		return &c.around.model
	case curvatureConfirm:
		return &c.confirmation
	case curvatureNoise:
		return &c.around.model.noiseLine
	}
	return nil
}

func (c *Curvature) advance() {
	s, q, line := c.site, c.quadratic(), &c.around.model.noiseLine
	suspect := (c.confirmation.failed || q.found.shape == Valley) && !c.confirmation.each
	switch oneSided := !s.exact && !q.stencil.aim.symmetric; {
	case c.stage == curvatureModel:
		c.confirm(false)
	case c.stage == curvatureConfirm && suspect:
		c.stage = curvatureNoise
		q.mixSteps(s, 1)
		line.begin(1.0 / noise.Reach)
	case c.stage == curvatureConfirm:
		c.stage = curvatureDone
	case oneSided || line.overrules(outdating/2):
		line.overrulings += int(number.Truth(!oneSided))
		c.stage, s.order.doubted = curvatureModel, true
		c.around.model.again(s)
	default:
		c.confirm(true)
	}
}

// Tell implements Question.
func (c *Curvature) Tell(at, probed *region.Point) (more bool) {
	c.site.noise.See(probed.F)
	return c.rounds.Tell(at, probed)
}

// Conclude writes the results. It returns what a user must know about them, if anything, and whether they are free of NaN.
// errordef is the rise in f that is one standard error.
func (c *Curvature) Conclude(errordef float64) (remarks *message.Template, whole bool) {
	c.known = true
	return c.findings().conclude(errordef)
}

func (c *Curvature) findings() *covariance {
	return &covariance{site: c.site, quadratic: c.quadratic(), confirmation: &c.confirmation, of: c}
}

// Visit lists the state of the measurement for a checkpoint.
func (c *Curvature) Visit(v record.Visitor) {
	record.Struct(v, c)
	record.Struct(record.Under(v, "limits"), c.site.limits)
	c.site.axes.Visit(record.Under(v, "axes"))
	c.around.Visit(record.Under(v, "around"), true, c.stage == curvatureModel)
}

// Reset ends a measurement that is under way. A nil Curvature has none.
func (c *Curvature) Reset() {
	if c != nil {
		c.stage, c.told, c.site.order.Depth, c.around.model.stage = curvatureDone, 0, c.depth, modelQuadratic
	}
}

// Coherent vets what was loaded. active says that the open request is this one's.
func (c *Curvature) Coherent(active bool) bool {
	return c.site.order.Depth == c.depth && c.around.coherent(c.stage == curvatureModel) && c.coherent(active)
}

// VisitResults lists them for a checkpoint.
func (c *Curvature) VisitResults(v record.Visitor) {
	v.Bool("curvature.known", &c.known)
	v.Floats("curvature.matrix", c.Matrix)
	v.Floats("curvature.errors", c.Errors)
}
