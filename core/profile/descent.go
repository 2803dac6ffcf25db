package profile

import (
	"math"
	"slices"

	"armijo/core"
	"armijo/core/internal/number"
)

// descent finds the least f with one variable or quantity held.
type descent struct {
	*site
	// held is its index, or −1 for none.
	held int
	fences
	// from holds the run whose metric the next one begins with.
	from *core.Solver
	// misled says that runs have stopped short here, which an inherited metric may be to blame for.
	misled bool
	// shape is nil for a descent that is no part of a profile.
	shape shape
}

// shape tells how an f at the held value fits the profile so far.
type shape interface {
	// followsParabola says that it is much as the one at the centre has it, and rises that it has kept growing at least as the distance has.
	followsParabola(f float64) bool
	rises(f float64) bool
}

// floor is where a descent has ended. Its f is +Inf where that is not finite or has lost its digits, or if the point is infeasible.
type floor struct {
	x, gradient []float64
	f           float64
	infeasible  bool
	// failure is "" if the run has found its minimum. One that has not still shows the profile to be no higher than it got.
	failure string
}

func (f *floor) usable() bool { return !math.IsInf(f.f, 1) }

const (
	// A point above this share of the rise is a poor start.
	poor = 10
	// mostIterations is far more than a run needs from a neighbouring minimum.
	mostIterations = 2000
	// mostFences lets a variable be fenced in from where an exponential overflows.
	mostFences = 8
)

// attempt is one descent: where it may start, and who is waiting for it.
type attempt struct {
	*descent
	// timid is a start at which the other variables are known to be harmless.
	timid []float64
	// explores says that f at the start is no news, so that a run must follow however low it is.
	explores bool
	fenced   int
	then     func(floor)

	// starts are those still to be compared, and best is the lowest so far.
	starts [][]float64
	best   floor
}

// minimize begins at the first of some starts, unless another is better. They are tried if it proves poor, or had no covariance to go by. The last is timid.
func (d *descent) minimize(then func(floor), starts ...[]float64) {
	a := &attempt{descent: d, timid: starts[len(starts)-1], then: then, best: floor{f: math.Inf(1)}}
	first := starts[0]
	if distinct := slices.CompactFunc(starts, slices.Equal); len(distinct) > 1 {
		a.starts = distinct
	}
	a.start(first)
}

// explore begins at a point that has nothing to do with the last run, behind fences of its own.
func (d *descent) explore(start []float64, then func(floor)) {
	aside := &descent{site: d.site, held: d.held, fences: d.clone()}
	for i := range d.n {
		if i != d.held {
			start[i] = d.clamp(i, start[i])
		}
	}
	(&attempt{descent: aside, timid: start, explores: true, then: func(end floor) {
		d.from = d.base // the run that it held may be gone
		then(end)
	}}).start(start)
}

func (a *attempt) start(x []float64) {
	if a.misled {
		a.from = nil
	}
	j := job{solver: a.spare(a.from), x: x, near: a.from, enough: a.hasSettled, done: a.take}
	j.first = func(f float64) bool { return a.takeStart(x, f) }
	switch {
	case a.held >= a.n:
		j.held = holding(a.descent, x[a.held])
	case a.held >= 0:
		a.lower[a.held], a.upper[a.held] = x[a.held], x[a.held]
	}
	j.options = core.Options{"lower": a.lower, "upper": a.upper, "maxiter": mostIterations}
	if a.held >= a.n && !a.constrained() {
		j.options["ctol"] = a.tolerance(x[a.held])
	}
	if a.held >= a.n || a.constrained() {
		j.frame = newFrame(a.site, a.held, a.fences)
	}
	a.launch(j)
}

// tolerance is by how much a quantity may miss a value. The default rule would ask for more digits than a rounded one has.
func (d *descent) tolerance(value float64) float64 {
	const share, lastBits = innerTolerance / 4, 2 * number.Epsilon
	distance := math.Abs(value - d.centre[d.held])
	return max(share*min(distance, max(math.Abs(value), edgeShare*distance)), lastBits*math.Abs(value))
}

// takeStart takes f at a start, and says whether the run is not to go on from there.
func (a *attempt) takeStart(x []float64, f float64) (replaced bool) {
	feasible := !a.constrained() && a.held < a.n
	if feasible && !a.explores && !a.touchesBound(x) && math.Abs(a.share(f)) <= innerTolerance { // the profile is flat, and no run could say more
		a.then(floor{x: slices.Clone(x), f: f})
		return true
	}
	if len(a.starts) == 0 {
		return false
	}
	if f < a.best.f {
		a.best = floor{x: x, f: f}
	}
	a.starts = a.starts[1:]
	switch {
	case a.share(f) <= poor && (a.wellPosed || a.shape.rises(f)) || len(a.starts) == 0 && (f == a.best.f || a.best.x == nil):
		a.starts = nil
		return false
	case len(a.starts) > 0:
		a.start(a.starts[0])
	default:
		a.start(a.best.x)
	}
	return true
}

// hasSettled says that the run's own metric expects too little to matter. That spares the
// measurement of a Hessian, but holds only where f is still much as it was at the minimum.
func (a *attempt) hasSettled() bool {
	if !(a.active.MetricFall() <= innerTolerance*a.result.Rise) || !a.isTame() || a.explores {
		return false
	}
	run := a.activeResult()
	for i, x := range run.X { // the metric knows nothing of a variable that has left a bound, come to one, or rests on one without a slope
		held := a.lower[i] == a.upper[i] || x == a.lower[i] && run.Gradient[i] > 0 || x == a.upper[i] && run.Gradient[i] < 0
		free := a.lower[i] < x && x < a.upper[i]
		if wasHeld := math.IsNaN(a.errors[i]) || i == a.held; wasHeld && !held || !wasHeld && !free {
			return false
		}
	}
	return a.shape.followsParabola(run.F)
}

// leavesLittle says that a run has left too little to move an end, whatever its verdict. It calls that a failure if f depends on none of its variables.
func (s *site) leavesLittle(run *core.Result) bool {
	return run.Status.Success() || run.PredictedFall <= innerTolerance*s.result.Rise
}

// take takes the end of a run. settled says that the search itself has stopped it.
func (a *attempt) take(run core.Result, settled bool) {
	end := floor{x: slices.Clone(a.timid), f: run.F, gradient: slices.Clone(run.Gradient)}
	copy(end.x, run.X)
	if !settled && !a.leavesLittle(&run) {
		end.failure = run.Message
	}
	if run.Status == core.NonFiniteStart && number.Finite(run.F) && a.job.near != nil { // the differences that it inherited are too long here
		a.from, a.starts = nil, nil
		a.start(end.x)
		return
	}
	if slices.Contains(run.ConstraintStates, core.Violated) && !slices.Equal(a.job.x, a.timid) { // a prediction may have leapt over a pole
		a.starts = nil
		a.start(a.timid)
		return
	}
	if run.Status == core.NonFiniteStart || slices.Contains(run.ConstraintStates, core.Violated) {
		a.giveUp(end, run.Status != core.NonFiniteStart)
		return
	}
	a.from = a.active
	a.reelIn(end, 0, func(end floor) {
		felt := -1
		if a.shape != nil && a.shape.rises(end.f) {
			felt = a.held
		}
		digits{a.site, a.timid, felt}.vet(end.x, end.f, func(loss digitLoss) { a.takeDigits(end, loss) })
	})
}

// isTame says that the parabola describes all the variables that move.
func (d *descent) isTame() bool {
	for i, wild := range d.wild {
		if wild && i != d.held && !d.onBound(i, d.centre[i]) {
			return false
		}
	}
	return true
}

// touchesBound says that one of them is on a bound.
func (d *descent) touchesBound(x []float64) bool {
	for i := range d.n {
		if i != d.held && d.lower[i] < d.upper[i] && d.onBound(i, x[i]) {
			return true
		}
	}
	return false
}

func (a *attempt) giveUp(end floor, infeasible bool) {
	end.f, end.infeasible, a.from = math.Inf(1), infeasible, a.base
	a.then(end)
}
