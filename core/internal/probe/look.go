package probe

import (
	"math"

	"armijo/core/internal/number"
	"armijo/core/internal/ranks"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/internal/arena"
)

// MostCoupled is the largest n at which a look can measure the whole Hessian.
const MostCoupled = 64

// Look measures how far f can still fall from a point, and finds a step toward
// that. It puts its parts in order: the noise, a model of f, and then its shape.
type Look struct {
	rounds

	glance    glance
	noiseLine noiseLine
	quadratic quadratic
	sketch    sketch
	idle      idleLine
	valley    valleyLine
	shape     shapeLine
	descent   descent
}

// NewLook takes the vectors of a Look at a point of n of this rank's variables. It can measure a Hessian if coupled is set.
func NewLook(memory *arena.Arena, n int, at *region.Point, bounds region.Bounds, group *ranks.Group, exact, coupled bool) *Look {
	l := new(Look)
	l.plan, l.site = l, site{at: at, bounds: bounds, group: group, exact: exact, step: arena.Take[float64](memory, n)}
	l.quadratic.takeVectors(memory, n, &l.site, coupled)
	l.idle.lengths = l.quadratic.variables.length
	l.Outdate()
	return l
}

// Noise is what is known of it, from looks and from every value of f.
func (l *Look) Noise() *Noise { return &l.noise }

// Outdate says that x has moved on.
func (l *Look) Outdate() { l.found = Finding{Fall: math.NaN()} }

// Finding returns what was measured, or nil unless a whole look describes the point.
func (l *Look) Finding() *Finding {
	if l.stage != stageDone || math.IsNaN(l.found.Fall) {
		return nil
	}
	return &l.found
}

// Depth is that of the last look.
func (l *Look) Depth() Depth { return l.order.Depth }

// CanCouple says whether the depth Hessian is available.
func (l *Look) CanCouple() bool { return l.quadratic.model.n > 0 }

// HasLengths says that some look has measured each variable.
func (l *Look) HasLengths() bool { return l.quadratic.variables.count > 0 }

// WantsGradient says whether the points of this round need one.
func (l *Look) WantsGradient() bool {
	return l.exact && (l.stage == stageQuadratic || l.stage == stageSketch)
}

func (l *Look) sketches() bool { return l.exact && (l.order.Depth == Fall || !l.CanCouple()) }

// Begin starts a look, and says whether it needs an evaluation. With a gradient,
// scaling holds the run's guess at the inverse Hessian's diagonal.
func (l *Look) Begin(order Order, scaling []float64) (more bool) {
	l.order, l.found = order, Finding{Fall: math.Inf(1), Noise: l.noise.Level(l.at.F)}
	if l.noiseLine.overrulings = 0; l.sketches() {
		return l.enter(l.beginModel())
	}
	l.quadratic.guessSteps(&l.site, scaling)
	switch {
	case !l.exact && !l.HasLengths():
		l.glance.begin(&l.site)
		return l.enter(stageGlance)
	case l.noise.measured > 0: // it may have changed since
		l.mixAll(l.quadratic.variables.step)
		l.noiseLine.begin(1.0 / 6)
		return l.enter(stageNoiseFirst)
	}
	return l.enter(l.beginModel())
}

// Diagnose measures the noise and the shape of f along the suggested step.
func (l *Look) Diagnose() (more bool) {
	l.found.Diagnosed = true
	multiple, least := l.multipleFor(l.signal() / 10)
	l.noiseLine.begin(max(multiple, least))
	return number.Positive(l.noiseLine.scale) && l.enter(stageNoiseAfter)
}

// Descend starts on the suggested step. ceiling is the highest f that noise can excuse.
func (l *Look) Descend(ceiling float64) (more bool) {
	l.descent = descent{line: line{scale: 1}, allowed: ceiling - l.at.F}
	_, least := l.describeStep()
	l.found.Stuck = !(least < 1024) // it would not change x
	return !l.found.Stuck && l.enter(stageDescent)
}

// Descended says whether the descent led anywhere, and whether that was the last point evaluated. If not, it is written to x.
func (l *Look) Descended(x []float64) (moved, evaluated bool) {
	d := &l.descent
	if evaluated = d.best == d.scale; d.best > 0 && !evaluated {
		d.scale = d.best
		d.place(&l.site, 0, x)
	}
	return d.best > 0, evaluated
}

func (l *Look) part() part {
	return [stageCount]part{nil, &l.glance, &l.noiseLine, &l.quadratic, &l.sketch, &l.idle, &l.valley, &l.shape, &l.noiseLine, &l.descent}[l.stage]
}

func (l *Look) endRound() stage {
	s, found := &l.site, &l.found
	if l.part().next(s) {
		return l.stage
	}
	switch l.stage {
	case stageGlance:
		if l.glance.rough(s) {
			l.noiseLine.begin(1)
			return stageNoiseFirst
		}
		return l.beginModel()
	case stageNoiseFirst, stageNoiseAfter:
		margin := 4.0
		if found.Shape == Valley { // the model has failed a test already
			margin = 1.5
		}
		if l.stage == stageNoiseFirst || l.noiseLine.overrules(margin) { // any model so far had steps too short for this noise
			*found = Finding{Fall: math.Inf(1), Noise: found.Noise}
			l.quadratic.followNoise(l.noiseLine.growth)
			return l.beginModel()
		}
		if found.Diagnosed {
			return l.beginShapeAlongStep()
		}
	case stageQuadratic:
		if found.Idle >= 2 && l.order.Depth != Lengths {
			l.idle.begin(s)
			return stageIdle
		}
		return l.afterModel()
	case stageSketch, stageIdle:
		return l.afterModel()
	case stageValley:
		if found.Shape == Smooth {
			return l.beginShape()
		}
		l.noiseLine.begin(l.valley.scale / narrowing)
		return stageNoiseAfter
	case stageShape:
		hidden := !l.exact && s.noise.measured == 0 && l.quadratic.variables.mayCancel(s.at)
		if !found.Diagnosed && (hidden || l.shape.mayBeNoise(s)) {
			l.noiseLine.begin(l.shape.scale / narrowing)
			return stageNoiseAfter
		}
	case stageDescent:
		return stageDone
	}
	l.suggest() // the lines may have used the step's vector
	return stageDone
}

func (l *Look) beginModel() stage {
	l.idle.fall = 0
	if l.sketches() {
		l.quadratic.model.forget()
		l.sketch.begin(&l.site)
		return stageSketch
	}
	l.quadratic.begin(&l.site)
	return stageQuadratic
}

// afterModel goes on to the shape of f, where the model might have measured something else.
func (l *Look) afterModel() stage {
	l.suggest()
	q, noisy := &l.quadratic, l.noise.measured > 0
	suspect := !l.exact || noisy || !l.sketches() && !q.variables.agreesWithF()
	vanished := math.Abs(l.at.F) < l.order.Tolerance && !l.found.CurvesDown
	switch {
	case !l.exact && !noisy && !vanished && q.mixEdges(&l.site): // f may be rounded
		l.noiseLine.begin(1)
		return stageNoiseAfter
	case l.found.Shape == Unexplained && !noisy && l.order.Depth != Lengths: // noise would explain it
		l.mixAll(q.variables.near)
		l.noiseLine.begin(1)
		return stageNoiseAfter
	case l.order.Depth == Lengths || !suspect || vanished || l.found.Shape != Smooth:
		return stageDone
	case l.sketches():
		return l.beginShapeAlongStep()
	case !l.exact && q.model.count > 1 && q.model.curvatures[0] >= 1 && (q.refinements > 0 || q.model.flattest < 0.05):
		copy(l.step, q.model.axis(0))
		back, forth := l.bounds.Room(l.at.X, l.step)
		l.valley.begin(min(3*math.Sqrt(l.signal()), back, forth))
		return stageValley
	}
	return l.beginShape()
}

func (l *Look) beginShape() stage {
	if !l.quadratic.mixSteps(&l.site) {
		l.suggest()
		return stageDone
	}
	l.shape.begin(1)
	return stageShape
}

func (l *Look) beginShapeAlongStep() stage {
	multiple, least := l.multipleFor(math.Pow(widening(&l.site), 2) * l.signal())
	if cut := l.descent.best; cut < 1e-4 && l.found.Diagnosed { // reach whatever cut the last descent short
		least = max(least, 3*retreat*cut)
	}
	if l.shape.begin(max(multiple, narrowing*least)); !number.Positive(l.shape.scale) {
		return stageDone
	}
	return stageShape
}

// suggest finds the step and the fall.
func (l *Look) suggest() {
	if q := &l.quadratic; !l.sketches() {
		l.found.Fall, l.found.CurvesDown = q.model.newton(l.at, &q.variables, l.step)
	}
	if l.idle.fall > 0 {
		l.idle.addTo(&l.site, l.idle.scale)
		l.found.Fall, l.found.CurvesDown, l.found.Shape = l.found.Fall+l.idle.fall, true, Smooth
	}
	var resolution, longest float64
	for i, move := range l.step {
		resolution += number.Epsilon * math.Abs(l.free(l.at, i)*l.at.X[i])
		longest = max(longest, math.Abs(move))
	}
	if l.found.Resolution, l.found.Step = l.group.Total(resolution, longest); !number.Finite(l.found.Step) || math.IsNaN(l.found.Fall) {
		l.found.Fall, l.found.Step = math.Inf(1), 0
		clear(l.step)
	}
}

// Update judges a point that the suggested step has led to, by its own gradient and the
// same Hessian. That holds only if the step was short, and did what was predicted.
func (l *Look) Update() {
	last, signal := l.found, l.quadratic.variables.signal()
	if last.Complete && !last.CurvesDown && last.Shape == Smooth && last.Fall <= min(1e5*signal, max(l.order.Span/100, signal)) {
		l.found.Diagnosed, l.found.Updated = false, true
		l.quadratic.model.project(l.at.G)
		if l.suggest(); l.found.Fall <= max(last.Fall, last.Noise)/10 {
			return
		}
	}
	l.Outdate()
}

// ApplyInverseHessian sets out to Hv, if the Hessian was measured here.
func (l *Look) ApplyInverseHessian(out, v []float64) bool {
	q := &l.quadratic
	measured := l.Finding() != nil && l.found.Complete && q.model.count > 0
	if measured {
		q.model.solve(out, v, q.variables.length)
	}
	return measured
}

// Scaling improves the run's guess at the inverse Hessian's diagonal, and says whether it could.
func (l *Look) Scaling(scaling []float64) bool {
	sketched := l.sketches() && l.Finding() != nil
	switch {
	case sketched && l.sketch.probe == sketchMeasured:
		l.sketch.widen(&l.site, scaling)
	case !sketched && l.HasLengths():
		l.quadratic.scaling(&l.site, scaling)
	default:
		return false
	}
	return true
}

// Visit lists the state for a checkpoint.
func (l *Look) Visit(v record.Visitor) {
	l.noise.Visit(v)
	record.Enum(v, "look.depth", &l.order.Depth)
	v.Float("look.span", &l.order.Span)
	v.Float("look.tolerance", &l.order.Tolerance)
	record.Enum(v, "stage", &l.stage)
	v.Int("look.told", &l.told)
	l.found.visit(v)
	if !math.IsNaN(l.found.Fall) { // otherwise the vector is spent, and may be large
		v.Floats("look.step", l.step)
	}
	l.glance.visit(v, "glance")
	l.noiseLine.visit(v, "noise")
	l.quadratic.visit(v)
	l.sketch.visit(v, "sketch")
	v.Int("sketch.passes", &l.sketch.passes)
	record.Enum(v, "sketch.probe", &l.sketch.probe)
	l.idle.visit(v, "idle")
	v.Float("idle.fall", &l.idle.fall)
	l.valley.visit(v, "valley")
	l.shape.visit(v, "shape")
	v.Float("shape.sharpness", &l.shape.sharpness)
	l.descent.visit(v)
}

// Reset forgets all that was measured.
func (l *Look) Reset() {
	l.stage, l.told, l.order, l.idle.fall = stageDone, 0, Order{Depth: Fall}, 0
	l.quadratic.variables.count = 0
	l.Outdate()
}

// Coherent vets what was loaded. active says that the open request is this look's.
func (l *Look) Coherent(active bool) bool {
	switch surveys := l.stage == stageGlance || l.stage == stageQuadratic || l.stage == stageValley || l.stage == stageIdle || l.idle.fall > 0; {
	case l.order.Depth < Lengths || l.order.Depth > Hessian || l.stage < 0 || l.stage >= stageCount || l.told < 0,
		l.order.Depth == Hessian && !l.CanCouple(),
		l.sketches() && surveys || !l.sketches() && l.stage == stageSketch:
		return false
	}
	return active == (l.stage != stageDone) && (!active || l.Pending() > 0)
}
