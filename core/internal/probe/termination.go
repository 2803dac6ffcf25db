package probe

import (
	"math"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/internal/arena"
)

// Test is the measurement behind a termination test: how far f can still fall from a point, and a step toward that.
// It models f, looks for a way off a saddle, and then checks that f has the shape of its model.
type Test struct {
	rounds
	around *Surroundings `saved:"-"`
	stage  testStage

	diagonal  diagonal
	saddle    saddleLine
	shapeLine shapeLine
	newton    newton

	known bool // it describes the point, or will once it has ended
	found findings
}

type testStage int

const (
	testDone testStage = iota
	testModel
	testDiagonal
	testSaddle
	testShape
	testNoise // where the model was suspect, or in a diagnosis
)

// findings are what a Test has made of its parts' since it last modelled f.
type findings struct {
	model    modelFindings
	proposal proposal
	slopes   slopes
	shape    Shape

	diagnosed, updated bool
	// Of the last Descent.
	stuck, spent bool
}

// NewTest takes its vectors.
func NewTest(memory *arena.Arena, around *Surroundings) *Test {
	t := arena.Part[Test](memory)
	t.rounds, t.around = rounds{site: &around.site, of: t}, around
	if around.axes != nil {
		arena.TakeEach(memory, around.n, &t.newton.far, &t.newton.soft)
	}
	if around.couples {
		t.diagonal.lost = arena.Take[float64](memory, around.n)
	}
	return t
}

// Begin starts a measurement, and says whether it needs an evaluation.
func (t *Test) Begin(order Order) (more bool) {
	s := t.site
	s.unpin(order.Range)
	t.around.open(order, order.Framed || order.Depth == Hessian && s.hasAxes && s.axes.Regular())
	t.known = true
	t.beginModel((*model).begin)
	return t.enter()
}

// Diagnose measures the noise and the shape of f along the suggested step.
func (t *Test) Diagnose() (more bool) {
	s := t.site
	t.found.diagnosed = true
	multiple, least := s.multipleFor(s.target() / noise.Above)
	if scale := max(min(multiple, s.farthest()/noise.WellAbove), least); number.Positive(scale) {
		t.measureNoise(scale)
	}
	return t.enter()
}

func (t *Test) part() part {
	switch t.stage {
	case testModel:
		return &t.around.model
	case testDiagonal:
		return &t.diagonal
	case testSaddle:
		return &t.saddle
	case testShape:
		return &t.shapeLine
	case testNoise:
		return &t.around.model.noiseLine
	}
	return nil
}

func (t *Test) advance() {
	ended := t.stage
	t.stage = testDone
	switch ended {
	case testModel:
		t.found.model = t.around.model.quadratic.found
		t.found.shape = t.found.model.shape
		t.seekSaddle()
	case testDiagonal:
		t.found.proposal, t.found.shape = t.diagonal.found, t.diagonal.shape
		t.checkModel()
	case testSaddle:
		t.checkModel()
	case testShape:
		t.takeShape()
	case testNoise:
		t.takeNoise()
	}
}

// beginModel takes two gradients where that must do, and otherwise starts the model in the given way.
func (t *Test) beginModel(begin func(*model, *site)) {
	t.found, t.saddle.decrease = findings{}, 0
	if t.site.byTwoGradients() {
		t.stage = testDiagonal
		t.diagonal.aim(t.site)
	} else {
		t.stage = testModel
		begin(&t.around.model, t.site)
	}
}

func (t *Test) measureNoise(scale float64) {
	t.stage = testNoise
	t.around.model.noiseLine.begin(scale)
}

func (t *Test) seekSaddle() {
	if t.found.shape != Edge {
		if several := t.saddle.aim(t.site, 0); several {
			t.stage = testSaddle
			return
		}
	}
	t.checkModel()
}

// checkModel goes on to the noise or the shape of f, where the model might have measured something else.
func (t *Test) checkModel() {
	t.suggest()
	s, m, found := t.site, &t.around.model, &t.found
	v, noisy := &m.quadratic.stencil, s.noise.Measured()
	suspect := !s.exact || noisy || !s.byTwoGradients() && !v.agreesWithF()
	vanished := math.Abs(s.at.F) < s.order.Tolerance && !found.proposal.curvesDown
	switch {
	case !vanished && m.mayBeStepped(s):
		t.stage = testNoise
		m.aimAtSteps(s)
	case found.shape == Unexplained && !noisy: // noise would explain it
		s.mixAll(v.near)
		t.measureNoise(1)
	case !suspect || vanished || found.shape != Smooth:
	case s.byTwoGradients():
		t.shapeAlongStep()
	default:
		t.shapeAlongAll()
	}
}

func (t *Test) shapeAlongAll() {
	claimed, terms := t.around.model.quadratic.mixSteps(t.site, widening(t.site))
	if terms == 0 {
		t.suggest()
		return
	}
	t.stage = testShape
	t.shapeLine.aim(1, claimed, terms*number.Truth(t.found.model.complete), t.shapeNoise())
}

func (t *Test) shapeAlongStep() {
	s := t.site
	multiple, least := s.multipleFor(widening(s) * widening(s) * s.target())
	if scale := max(min(multiple, s.farthest()/narrowing), narrowing*least); number.Positive(scale) {
		t.stage = testShape
		t.shapeLine.aim(scale, 0, 0, t.shapeNoise())
	}
}

// shapeNoise counts the last bit of x once the slopes behind that are known to be none of noise.
func (t *Test) shapeNoise() float64 {
	if t.site.exact || t.found.diagnosed {
		return max(t.site.level, t.found.proposal.resolution)
	}
	return t.site.level
}

func (t *Test) takeShape() {
	s, l, found := t.site, &t.shapeLine, &t.found
	found.shape = l.conclude(s, found.shape, found.diagnosed)
	if found.diagnosed {
		if contradicting := l.compareSlopes(s, found.proposal.step); contradicting != (slopes{}) {
			found.slopes = contradicting
		}
	}
	if found.shape == Smooth && found.model.complete && l.hidesValley(s) {
		found.shape = Valley
	}
	const matters = 1e-4 // of the range
	switch line, jump := &t.around.model.noiseLine, s.order.Jump; {
	case found.diagnosed:
		t.suggest()
	case l.mayBeNoise(s, t.estimate()):
		t.measureNoise(l.scale / narrowing)
	case jump > max(matters*s.order.Range, noise.WellAbove*s.level, found.proposal.decrease) && line.isWorthSeeking(s, jump): // f may be smooth only as far as the next
		t.measureNoise(l.scale)
		line.jump, line.from = jump, l.scale
	default:
		t.suggest()
	}
}

// takeNoise measures the model again, if its steps were too short for this noise.
func (t *Test) takeNoise() {
	switch line := &t.around.model.noiseLine; {
	case line.overrules(outdating):
		line.overrulings++
		t.shapeLine.met = Smooth // it may have been this noise
		t.beginModel((*model).again)
	case t.found.diagnosed:
		t.shapeAlongStep()
	default:
		t.suggest()
	}
}

// suggest finds the step and the decrease. It follows every line, since those use the step's vector.
func (t *Test) suggest() {
	s, p := t.site, &t.found.proposal
	if !s.byTwoGradients() {
		*p = t.newton.plan(s, &t.around.model.quadratic)
	}
	if t.saddle.decrease > 0 {
		t.saddle.addTo(s, t.saddle.scale)
		p.decrease, p.curvesDown, t.found.shape = p.decrease+t.saddle.decrease, true, Smooth
	}
	p.measureStep(s)
}

// Scaling improves the run's guess at the inverse Hessian's diagonal, and says whether it could.
func (t *Test) Scaling(scaling []float64) (improved bool) {
	if !t.site.byTwoGradients() || !t.Known() {
		t.around.scaling(scaling)
		return t.site.scales.measured
	}
	if t.diagonal.probe == diagonalMeasured {
		t.diagonal.widen(t.site, scaling)
	}
	return t.diagonal.probe == diagonalMeasured
}

// Modelling says that the model's large arrays are in use.
func (t *Test) Modelling() bool { return t.stage == testModel }

// InUse says that it is under way, or describes the point.
func (t *Test) InUse() bool { return t.known }

// Reset ends it, and forgets what it has met.
func (t *Test) Reset() {
	t.stage, t.told, t.saddle.decrease, t.shapeLine.met = testDone, 0, 0, Smooth
	t.Outdate()
}

// Coherent vets what was loaded. active says that the open request is this one's.
func (t *Test) Coherent(active bool) bool {
	s := t.site
	switch {
	case s.order.Depth < Scales || s.order.Depth > Hessian || t.stage < testDone || t.stage > testNoise,
		t.found.model.complete && !s.couples,
		s.byTwoGradients() && (t.stage == testSaddle || t.saddle.decrease > 0),
		!s.byTwoGradients() && t.stage == testDiagonal:
		return false
	}
	return t.around.coherent(t.Modelling()) && (t.known || !active) && t.coherent(active)
}

// proposal is a step toward the minimum, in scalars. Estimate describes the fields.
type proposal struct {
	decrease, step, resolution float64
	curvesDown, far, sizable   bool
}

// measureStep completes it from the site's step, and drops one that is not finite.
func (p *proposal) measureStep(s *site) {
	const leadingDigits = 1e-4 // a fit's errors are seldom a smaller share of its parameters
	var resolution, longest float64
	p.sizable = false
	for i, move := range s.step {
		p.sizable = p.sizable || math.Abs(move) > leadingDigits*math.Abs(s.at.X[i])
		resolution += number.Epsilon * math.Abs(s.free(s.at, i)*s.at.X[i])
		longest = max(longest, math.Abs(move))
	}
	p.resolution, p.step = s.group.Total(resolution, longest)
	if !number.Finite(p.step) || math.IsNaN(p.decrease) {
		p.decrease, p.step = math.Inf(1), 0
		clear(s.step)
	}
}
