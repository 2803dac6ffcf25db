package profile

import (
	"math"
	"slices"

	"armijo/core"
)

// descent finds the least f with one variable or quantity held.
type descent struct {
	*site
	// held is its index, or −1 for none.
	held int
	fences
	// from holds the run whose metric the next one begins with.
	from *core.Solver
	// predicts says that a point and its f are much as the parabola at the centre has them.
	predicts func(x []float64, f float64) bool
}

// floor is where a descent has ended. Its f is +Inf where that is not finite or has lost its digits, or if the point is infeasible.
type floor struct {
	x          []float64
	f          float64
	infeasible bool
	// failure is "" if the run has found its minimum. One that has not still shows the profile to be no higher than it got.
	failure string
	// ordinary says that nothing there gives cause to look for a lower one.
	ordinary bool
}

func (f *floor) usable() bool { return !math.IsInf(f.f, 1) }

const (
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

// minimize begins at the predicted point, unless that proves poor and the timid one is better.
func (d *descent) minimize(predicted, timid []float64, then func(floor)) {
	a := &attempt{descent: d, timid: timid, then: then, best: floor{f: math.Inf(1)}}
	if !slices.Equal(predicted, timid) {
		a.starts = [][]float64{predicted, timid}
	}
	a.start(predicted)
}

// explore begins at a point that has nothing to do with the last run.
func (d *descent) explore(start []float64, then func(floor)) {
	d.from = nil
	(&attempt{descent: d, timid: start, explores: true, then: then}).start(start)
}

func (a *attempt) start(x []float64) {
	j := job{solver: a.spare(a.from), x: x, near: a.from, enough: a.hasSettled, done: a.take}
	j.first = func(f float64) bool { return a.takeStart(x, f) }
	switch {
	case a.held >= a.n:
		j.held = &heldQuantity{a.held - a.n, x[a.held]}
	case a.held >= 0:
		a.lower[a.held], a.upper[a.held] = x[a.held], x[a.held]
	}
	j.options = core.Options{"lower": a.lower, "upper": a.upper, "maxiter": mostIterations}
	a.launch(j)
}

// takeStart takes f at a start, and says whether the run is not to go on from there.
func (a *attempt) takeStart(x []float64, f float64) (replaced bool) {
	// A start above this share of the rise is compared with a more timid one.
	const poor = 10
	feasible := !a.constrained() && a.held < a.n
	if feasible && !a.explores && math.Abs(a.share(f)) <= innerTolerance { // the profile is flat, and no run could say more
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
	case a.share(f) <= poor || len(a.starts) == 0 && (f == a.best.f || a.best.x == nil):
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
	if !(a.active.MetricFall() <= innerTolerance*a.result.Rise) || !a.wellPosed || a.explores {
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
	return a.predicts(run.X, run.F)
}

// leavesLittle says that a run has left too little to move an end, whatever its verdict. It calls that a failure if f depends on none of its variables.
func (s *site) leavesLittle(run *core.Result) bool {
	return run.Status.Success() || run.PredictedFall <= innerTolerance*s.result.Rise
}

// take takes the end of a run. settled says that the search itself has stopped it.
func (a *attempt) take(run core.Result, settled bool) {
	end := floor{x: slices.Clone(a.timid), f: run.F}
	copy(end.x, run.X)
	if !settled && !a.leavesLittle(&run) {
		end.failure = run.Message
	}
	if run.Status == core.NonFiniteStart || slices.Contains(run.ConstraintStates, core.Violated) {
		a.giveUp(end, run.Status != core.NonFiniteStart)
		return
	}
	a.from = a.active
	end.ordinary = settled || a.isOrdinary(&end)
	if end.ordinary && a.share(end.f) >= -a.chance() {
		a.then(end)
		return
	}
	digits{a.site, a.timid}.vet(end.x, end.f, run.NoiseLevel, func(loss digitLoss) { a.takeDigits(end, loss) })
}

func (a *attempt) isOrdinary(end *floor) bool {
	for i, x := range end.x[:a.n] {
		if i != a.held && a.lower[i] < a.upper[i] && a.onBound(i, x) {
			return false
		}
	}
	return a.wellPosed && end.failure == "" && !a.explores && a.predicts(end.x, end.f)
}

// takeDigits repeats the run behind a fence if some variable has strayed. Otherwise the one that is held has gone too far.
func (a *attempt) takeDigits(end floor, loss digitLoss) {
	switch {
	case !loss.lost:
		a.then(end)
	case loss.stray < 0 || a.fenced == mostFences:
		a.giveUp(end, false)
	default:
		a.shut(loss.stray, a.timid[loss.stray], loss.at)
		a.from, a.fenced = a.base, a.fenced+1
		a.start(a.timid)
	}
}

func (a *attempt) giveUp(end floor, infeasible bool) {
	end.f, end.infeasible, a.from = math.Inf(1), infeasible, a.base
	a.then(end)
}
