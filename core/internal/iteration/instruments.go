package iteration

import (
	"math"
	"slices"

	"armijo/core/internal/direction"
	"armijo/core/internal/factor"
	"armijo/core/internal/machine"
	"armijo/core/internal/probe"
	"armijo/core/internal/region"
	"armijo/core/internal/verdict"
	"armijo/internal/arena"
)

// instruments are the questions that a run can ask about f, and what it shows the judge of its best point. They decide nothing.
type instruments struct {
	state *machine.State
	path  *path
	judge *verdict.Judge
	axes  *factor.Axes // shared by the metric, the differences and the measurements; nil where none of them would use it
	box   *factor.Box  // nil without them, or without bounds

	around      *probe.Surroundings
	survey      *probe.Survey
	test        *probe.Test
	descent     *probe.Descent
	curvature   *probe.Curvature   // nil without option covariance
	differences *probe.Differences // nil with a gradient
	beside      region.Point       // where they probe

	stalled   bool          // some line has had no step
	symmetric bool          // the run has kept to a symmetry of its start, and so knows nothing of the directions that break it
	inherited measured      // what another release had found at the best point
	shown     verdict.Facts // what facts returns, kept here so that it allocates nothing
}

// measured is what a result tells of a termination test.
type measured struct {
	decrease, noise float64
	hessian         bool // the axes hold it
}

var unmeasured = measured{decrease: math.NaN(), noise: math.NaN()}

func (in *instruments) takeParts(memory *arena.Arena, setting probe.Setting) {
	c := &in.state.Config
	in.axes, in.box, in.inherited, in.around = setting.Axes, setting.Box, unmeasured, probe.NewSurroundings(memory, setting)
	in.shown.Look = in
	in.survey, in.test, in.descent = probe.NewSurvey(memory, in.around), probe.NewTest(memory, in.around), probe.NewDescent(memory, in.around)
	if c.Differenced() {
		in.differences, in.beside.X = probe.NewDifferences(memory, setting.N, c.Differences, in.axes), arena.Take[float64](memory, setting.N)
		in.differences.Bounds.Leash = setting.Bounds.Leash
	}
	if c.Curvature > 0 {
		in.curvature = probe.NewCurvature(memory, setting, c.Curvature)
	}
}

// tested says that a whole termination test describes the best point.
func (in *instruments) tested() bool { return in.test.Known() && !in.descent.Active() }

func (in *instruments) measured() measured {
	if !in.tested() {
		return in.inherited
	}
	decrease, noise, complete := in.test.Brief()
	return measured{decrease, noise, complete}
}

func (in *instruments) noise() float64 { return in.around.Noise().Level(in.path.best.F) }

func (in *instruments) fRange() float64 { return in.judge.Range(in.path.best.F, in.noise()) }

func (in *instruments) facts() *verdict.Facts {
	p, counts, at := in.path, &in.state.Counts, &in.shown
	at.Iterations, at.F, at.GMax, at.GNorm, at.GInOrder = counts.Iterations, p.best.F, p.at.GMax, p.at.GNorm, p.gradientNorm(in.judge.Order)
	at.Noise, at.Hessian, at.Informed, at.Factored = in.noise(), in.affordsHessian(), p.at.Taken > 0, p.direction.Factored()
	if c := &in.state.Config; counts.Iterations == 0 {
		at.First, at.Unscaled = counts.Evaluations <= 1, in.choosesSteps() && !in.around.KnowsScales()
		at.Noisy = in.around.Noise().Measured()
		at.Seedable = !at.Factored && at.Hessian && c.Direction.Seeds() && !c.Preconditioned
	}
	return at
}

// choosesSteps says that the run takes differences, and that the user has left their steps to it.
func (in *instruments) choosesSteps() bool {
	return in.differences != nil && !in.differences.Overridden()
}

// affordsHessian says whether a test can measure the whole of it: always for a few variables, and for more once it
// costs little beside the run so far, or noise could hide a valley. For many its algebra is slow, so the run must also have stalled.
func (in *instruments) affordsHessian() bool {
	return in.around.CanCouple() && (len(in.path.best.X) <= alwaysAffordable || in.hasEarnedHessian()) && in.state.Group.Alone()
}

// alwaysAffordable is so many variables.
const alwaysAffordable = 20

func (in *instruments) hasEarnedHessian() bool {
	// The calls that it may always take, which cover those, and the share of those so far. Values are cheaper than gradients.
	const gradients, values, ofGradients, ofValues = alwaysAffordable, 200, 10, 3
	n, evaluations := len(in.path.best.X), in.state.Counts.Evaluations
	affordable := n <= max(gradients, evaluations/ofGradients)
	if in.differences != nil {
		affordable = n*(n-1)/2 <= max(values, evaluations/ofValues)
	}
	if n > direction.FewVariables {
		affordable = affordable && in.stalled
	} else if in.around.Noise().Measured() || in.symmetric {
		affordable = true
	}
	return affordable
}

// seekSymmetry looks for a free variable that has no slope at all, or has the same value and slope as another but for the sign.
func (in *instruments) seekSymmetry() {
	x, g := in.path.best.X, in.path.best.G
	if len(x) > direction.FewVariables || in.path.box.HasTerm() {
		return
	}
	for i := range x {
		mirrored := g[i] == 0
		for j := range i {
			mirrored = mirrored || math.Abs(x[i]) == math.Abs(x[j]) && math.Abs(g[i]) == math.Abs(g[j])
		}
		in.symmetric = in.symmetric || mirrored && in.state.Config.Bounds.Clearance(i, x[i]) != 0
	}
}

// GradientNoise implements verdict.Lookups.
func (in *instruments) GradientNoise() float64 {
	if in.differences == nil {
		return 0
	}
	return in.differences.Resolution(in.around.Noise().Suspected(in.path.best.F))
}

// Level implements verdict.Lookups.
func (in *instruments) Level() bool {
	sloped := func(g float64) bool { return math.Abs(g) > 0 } // it is NaN for a variable that is fixed
	return !in.state.Group.Any(slices.ContainsFunc(in.path.best.G, sloped))
}

// BoxedDecrease implements verdict.Lookups.
func (in *instruments) BoxedDecrease() float64 {
	p := in.path
	if in.box == nil || !p.direction.Factored() || p.box.HasTerm() { // whose orthant may be in use
		return p.line.decrease
	}
	at, bounds := p.box.Smooth(&p.best)
	return max(p.line.decrease, in.box.Decrease(in.axes, factor.Model{X: at.X, G: at.G, Bounds: &bounds}))
}

// Leverage implements verdict.Lookups.
func (in *instruments) Leverage() float64 { return in.path.leverage() }

// Unlike implements verdict.Lookups.
func (in *instruments) Unlike(solved float64) bool {
	// Below this ratio between entries of the gradient, measuring costs more than it saves. Beyond the second, an entry is a 0 that was rounded.
	const unlike, rounded = 3e3, 1e13
	const outweighed = 100 // the steepest variable is, by one whose whole size is worth so much more. A first step would hardly move that.
	best := &in.path.best
	steepest := slices.IndexFunc(best.G, func(g float64) bool { return math.Abs(g) == in.path.at.GMax })
	if steepest >= 0 && in.path.leverage() > outweighed*in.path.at.GMax*max(1, math.Abs(best.X[steepest])) {
		return true
	}
	return slices.ContainsFunc(best.G, func(g float64) bool {
		ratio := in.path.at.GMax / math.Abs(g)
		return unlike < ratio && ratio < rounded && !(math.Abs(g) <= solved)
	})
}

// count notes an iteration that has moved the best point, by the judge's Last step.
func (in *instruments) count() {
	in.state.Counts.Iterations++
	in.inherited = unmeasured
	in.noteSlopes()
	in.curvature.Outdate()
	in.judge.Note(in.facts())
	if in.judge.EndsStretch(&in.shown) {
		in.judge.NoteStretch(&in.shown, in.path.limits.Mark(in.path.best.X))
	}
}

// noteSlopes shows each new gradient to the limits, which learn the variables' sizes from it.
func (in *instruments) noteSlopes() {
	best := &in.path.best
	size := math.Abs(best.F)
	if gain := in.judge.FirstF - best.F; gain > size {
		size = gain
	}
	in.around.NoteSlopes(best.G, size)
}

func (in *instruments) beginSurvey() (more bool) {
	in.path.box.Orient(&in.path.best)
	in.test.Outdate()
	return in.survey.Begin(in.fRange())
}

func (in *instruments) beginTest() (more bool) {
	p := in.path
	order := probe.Order{Depth: probe.Diagonal, Range: in.fRange(), Tolerance: in.judge.Tolerance(p.best.F), Rough: in.judge.Manner().RoughHessian, Jump: in.judge.Jump()}
	if in.affordsHessian() {
		order.Depth = probe.Hessian
	}
	p.box.Orient(&p.best)
	if order.Depth == probe.Hessian || p.direction.Factored() {
		order.Framed = p.direction.Factorize(&p.at.Measurement)
	}
	return in.test.Begin(order)
}

func (in *instruments) beginDifferences() (more bool) {
	p := in.path
	fRange := in.judge.Range(p.trial.F, in.around.Noise().Level(p.trial.F))
	return in.differences.Begin(&p.trial, probe.Guide{Around: in.around, Last: &p.best, Range: fRange, Framed: p.direction.Factored()})
}

// reseed makes the direction start afresh, from the variables' lengths where they are known.
func (in *instruments) reseed() {
	p := in.path
	scaling := p.trial.X
	p.box.Orient(&p.best)
	p.direction.Scaling(scaling, &p.at.Measurement)
	known := in.test.Scaling(scaling)
	if in.around.Depth() == probe.Scales {
		p.limits.Confine(scaling, &p.best)
	}
	p.startAfresh()
	if known {
		p.direction.Seed(scaling)
	}
}

// forget drops every measurement, for a run that goes on far away.
func (in *instruments) forget() {
	in.around.Forget()
	in.survey.Reset()
	in.test.Reset()
	in.descent.Reset()
}

// justSurveyed says that the first step is planned by measured scales, and so is no guess. A run that starts at its end finds that out before it moves.
func (in *instruments) justSurveyed() bool {
	return in.state.Counts.Iterations == 0 && in.around.Depth() == probe.Scales
}
