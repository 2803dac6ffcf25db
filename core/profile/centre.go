package profile

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core"
	"armijo/core/internal/ellipsoid"
	"armijo/core/message"
)

// centre holds the runs in which every variable is free: at the given minimum, and toward a lower one.
type centre struct {
	*site
	// ready goes on to the sides, and conclude ends the search.
	ready    func()
	conclude func(status core.Status, format string, args ...any)

	// moves counts the lower points that have turned up, and fenced the runs that were repeated.
	moves, fenced int
	// way has the iterates of the last run at which its fall had doubled.
	way []floor
}

// begin polishes a point, and measures the covariance there.
func (c *centre) begin(x []float64) {
	x = slices.Clone(x[:c.n])
	j := job{solver: c.base, x: x, options: core.Options{"covariance": true, "lower": c.fences.lower, "upper": c.fences.upper}}
	j.before, j.enough, c.way = c.noteFirst, c.noteIterate, nil
	j.done = func(run core.Result, _ bool) { c.vet(x, &run) }
	c.launch(j)
}

// noteFirst takes f at the start. A run that starts at its minimum gains nothing, and so has no tolerance of its own.
func (c *centre) noteFirst(f float64) {
	const finer = 0.01 // than the other runs, since every rise is measured from here
	if math.IsNaN(c.result.F) {
		c.result.GivenF, c.result.F = f, f
	}
	// For the same reason it takes its scales from the size of f, which must then be no less than the rise.
	c.offset = 0
	if rise := c.result.Rise; c.residuals == 0 && math.Abs(f) < 2*rise {
		c.offset = rise - f
	}
	if c.estimatesNoise && math.IsInf(c.result.DegreesOfFreedom, 1) { // a first guess
		c.result.Rise *= f / float64(c.residuals) / c.result.Errordef
	}
	c.setTolerance()
	_ = c.base.Set("ftol", finer*c.ftol) // it is live, and refused only where f is not finite, or is 0 with the rise
}

func (c *centre) noteIterate() (enough bool) {
	run, fall := c.activeResult(), 0.0
	if len(c.way) > 0 {
		fall = c.result.GivenF - c.way[len(c.way)-1].f
	}
	if c.result.GivenF-run.F > 2*fall {
		c.way = append(c.way, floor{x: slices.Clone(run.X), f: run.F})
	}
	return false
}

// setTolerance lets a run end once the rest of its fall would not move an end.
func (c *centre) setTolerance() {
	size := math.Abs(c.result.F) + c.result.Rise
	if c.residuals == 0 {
		size = max(size, 1)
	}
	c.ftol = innerTolerance * c.result.Rise / size
}

// estimateNoise finds errordef and the rise from the residuals. Their variance is itself uncertain, which calls for Student's t.
func (c *centre) estimateNoise(run *core.Result) {
	r := &c.result
	r.DegreesOfFreedom = float64(run.DegreesOfFreedom)
	if !run.Status.Success() { // the rank is not known
		r.DegreesOfFreedom = float64(max(c.residuals-c.n, 0))
	}
	t := core.CriticalValue(r.Level, r.DegreesOfFreedom)
	r.Errordef = run.F / r.DegreesOfFreedom
	r.Rise = r.Errordef * t * t
}

// isFarBelow says that an f is lower than the given one by more than any fit that has converged leaves.
func (c *centre) isFarBelow(f float64) bool {
	const mostFall = 0.1 // of errordef, which is a third of a standard error
	return c.result.GivenF-f > max(mostFall*c.result.Errordef, noiseMargin*c.noise)
}

func (c *centre) take(run *core.Result) {
	const mostNoise, mostMoves = 0.1, 4 // a share of the rise, and lower points
	r := &c.result
	switch {
	case c.moves > 0 && (c.isFarBelow(min(run.F, r.F)) || c.moves > mostMoves):
		c.reportLower(run)
	case run.Status < 0:
		c.conclude(run.Status, "%v", c.base.Template())
	case slices.Contains(run.ConstraintStates, core.Violated):
		c.conclude(core.BadArgument, "x does not meet the constraints; minimize first, with the same ones: %v", c.base.Template())
	case c.estimatesNoise && !(r.Rise > 0):
		c.conclude(core.NoProgress, "the fit is exact, or leaves no residuals over, so their noise cannot be estimated; give errordef if it is known")
	case c.isFarBelow(run.F):
		c.refuse(run)
	case c.isFarBelow(2*c.result.GivenF-run.F) && c.constrained():
		c.conclude(core.BadArgument, "x does not meet the constraints: f rises from %.10g to %.10g on the way to them; minimize first, with the same ones", c.result.GivenF, run.F)
	case run.Status == core.GradientMismatch && !c.leavesLittle(run) && c.feelsSlope(run):
		c.conclude(core.BadArgument, "x could not be confirmed as a minimum: %v", c.base.Template())
	case noiseMargin*c.noise > mostNoise*r.Rise:
		c.conclude(core.NoProgress, "the noise in f, %.2g, is too large beside the rise of %.3g that the level asks for; check errordef", c.noise, r.Rise)
	default:
		c.adopt(run)
	}
}

// feelsSlope says that a run's gradient promises a change that matters. One of a variable that is far out disagrees with the mere rounding of f.
func (c *centre) feelsSlope(run *core.Result) bool {
	for i, slope := range run.Gradient {
		if !c.onBound(i, run.X[i]) && math.Abs(slope)*max(math.Abs(run.X[i]), 1) > innerTolerance*c.result.Rise {
			return true
		}
	}
	return false
}

// refuse is for a run that has fallen far. If f sets out level, x is a saddle or on a plateau, where a fit may well have converged.
// It looks toward the first iterate that was far below, since the end may lie round a bend.
func (c *centre) refuse(run *core.Result) {
	const step, level = 0.01, 0.2 // a share of the way, and of what a convex f falls by over it at least
	r, below := &c.result, floor{x: run.X, f: run.F}
	if k := slices.IndexFunc(c.way, func(at floor) bool { return c.isFarBelow(at.f) }); k >= 0 {
		below = c.way[k]
	}
	beside := floats.AddScaledTo(make([]float64, c.n), r.X, step, floats.SubTo(make([]float64, c.n), below.x, r.X))
	c.moveTo(run)
	r.FoundLowerMinimum = true
	c.valueAt(beside, func(f float64) {
		if r.GivenF-f < level*step*(r.GivenF-below.f) && run.Status.Success() {
			c.reportLower(run)
		} else {
			c.conclude(core.BadArgument, "x is not a minimum: f falls from %.10g to %.10g; minimize first, with the same data and bounds", r.GivenF, run.F)
		}
	})
}

func (c *centre) moveTo(run *core.Result) {
	c.result.F = run.F
	copy(c.result.X, run.X)
}

// adopt makes a run's end the centre. If that is degenerate, it may be only where the fit got stuck.
func (c *centre) adopt(run *core.Result) {
	c.moveTo(run)
	c.setTolerance()
	copy(c.centre, run.X)
	c.covariance, c.axes, c.wellPosed = slices.Clone(run.Covariance), ellipsoid.View(slices.Clone(run.CovarianceAxes), c.n), true
	for i, x := range run.X {
		c.wellPosed = c.wellPosed && (!math.IsNaN(c.errors[i]) || c.onBound(i, x))
		c.wild[i] = math.IsNaN(c.errors[i]) || c.onBound(i, x)
	}
	c.reelIn(0, func() { c.lookElsewhere(run) })
}

func (c *centre) lookElsewhere(run *core.Result) {
	free := &descent{site: c.site, held: -1, fences: c.fences.clone()}
	if c.wellPosed && !free.touchesBound(c.centre) {
		c.findWild(0, run)
		return
	}
	free.lookElsewhere(floor{x: c.centre, f: run.F}, c.wild, nil, func(best floor) {
		if c.share(best.f) < -c.chance() {
			c.followLower(best)
		} else {
			c.findWild(0, run)
		}
	})
}

// findWild judges the variables from the i-th on. One whose interval reaches 0 may be a coefficient, which is harmless, or a
// scale, which is not. f at that end of the parabola tells which. Under constraints no point beside the centre can tell.
func (c *centre) findWild(i int, run *core.Result) {
	if i == c.n {
		c.addQuantities(run)
		return
	}
	x, width := c.centre[i], c.halfWidth(i)
	lower, upper := c.bounds(i)
	c.wild[i] = lower < upper && !(width < min(x-lower, upper-x))
	if c.wild[i] || !(width > math.Abs(x)) || c.constrained() {
		c.findWild(i+1, run)
		return
	}
	track := newTrack(i, c.centre[:c.n], c.covariance, nil)
	c.valueAt(track.unsettle(track.predict(x-math.Copysign(width, x)), c.fences), func(f float64) {
		c.wild[i] = !(c.share(f) < wildRatio && 1 < wildRatio*c.share(f))
		c.findWild(i+1, run)
	})
}

// wildRatio is the factor by which f may miss the parabola there.
const wildRatio = 3

// followLower frees the parameter again. If little is gained in the end, the search begins anew from there.
func (c *centre) followLower(lower floor) {
	r := &c.result
	c.moves++
	r.F, r.FoundLowerMinimum = lower.f, c.isFarBelow(lower.f)
	copy(r.X, lower.x)
	r.withdraw("a lower minimum turned up")
	for i, x := range r.X { // a parameter may have been held beyond its fence
		c.fences.lower[i], c.fences.upper[i] = min(c.fences.lower[i], x), max(c.fences.upper[i], x)
	}
	c.begin(r.X)
}

func (c *centre) reportLower(run *core.Result) {
	r := &c.result
	if run.F < r.F {
		c.moveTo(run)
	}
	advice := message.Text("find the intervals again from there")
	if !run.Status.Success() {
		advice = message.New("the run toward it ended with: %v", c.base.Template())
	}
	r.FoundLowerMinimum = true
	c.conclude(core.NoProgress, "a lower minimum turned up, with f = %.10g against %.10g, so no interval is given; it is the x of this result; %v", r.F, c.result.GivenF, advice)
}
