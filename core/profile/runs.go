package profile

import (
	"cmp"
	"math"
	"time"

	"armijo/core"
	"armijo/internal/arena"
	"armijo/internal/fault"
)

// runs is how a search gets its answers: by one run of a Solver at a time, or by requests of its own. It counts the work, and keeps the limits.
//
// Whoever wants something leaves a function that takes the answer, and returns.
type runs struct {
	*settings
	objective
	quantities int
	// fail ends the search, at a limit or for an error.
	fail func(status core.Status, err error)

	// base keeps the run at the minimum. The other two take turns, since each run starts from the last one's metric.
	base   *core.Solver
	inner  [2]*core.Solver
	active *core.Solver
	job    job
	told   int // answers to the active run
	own    ownRequest
	asked  bool

	// offset is added to every f that a run is told, and ftol is its tolerance.
	offset, ftol           float64
	began                  time.Time
	evaluations, gradients int // apart from those of the active run

	// point, vector and values are for its own requests. The caller may be C, so they are not on Go's heap.
	point, vector, values []float64
	memory                *arena.Arena
}

// job is one run.
type job struct {
	solver *core.Solver
	x      []float64
	// near, unless nil, has the metric to begin with.
	near    *core.Solver
	options core.Options
	// held, unless nil, is a further constraint.
	held *heldQuantity
	// frame, unless nil, has the variables in which it runs, and their bounds.
	frame *frame
	// goal, unless nil, takes the place of the caller's f. It may write the gradient.
	goal func(x, gradient []float64, then func(f float64))

	// before and first see f at the start: before the run is told, and after, to say whether the search has gone on to something else.
	// enough may end the run early. Each may be nil.
	before func(f float64)
	first  func(f float64) (replaced bool)
	enough func() bool
	done   func(run core.Result, settled bool)
}

// ownRequest is open if take is not nil.
type ownRequest struct {
	core.Request
	take func(f float64, vector []float64)
}

func newRuns(like *core.Solver, s *settings) runs {
	return runs{settings: s, base: core.NewSolverLike(like), inner: [2]*core.Solver{core.NewSolverLike(like), core.NewSolverLike(like)}}
}

// reset is for the start of a search.
func (r *runs) reset(o objective, quantities int) (err error) {
	r.objective, r.quantities, r.began = o, quantities, time.Now()
	r.offset, r.ftol = 0, 0
	r.memory, err = arena.Fit(r.memory, func(memory *arena.Arena) {
		r.point, r.vector, r.values = arena.Take[float64](memory, r.n), arena.Take[float64](memory, o.residuals), arena.Take[float64](memory, quantities)
	})
	if err != nil {
		return fault.Errorf(core.OutOfMemory, "out of memory for %d residuals: %v", o.residuals, err)
	}
	return nil
}

// spare returns an inner Solver other than one that is still needed.
func (r *runs) spare(needed *core.Solver) *core.Solver {
	if needed == r.inner[0] {
		return r.inner[1]
	}
	return r.inner[0]
}

// left returns what is left of the limits, and ends the search if no evaluation is.
func (r *runs) left() (evaluations, seconds float64, some bool) {
	r.retire()
	evaluations, seconds = r.number("maxfun")-float64(r.evaluations), r.number("maxtime")-time.Since(r.began).Seconds()
	switch {
	case evaluations < 1:
		r.fail(core.EvaluationLimit, nil)
	case seconds <= 0 && r.evaluations > 0:
		r.fail(core.TimeLimit, nil)
	default:
		return evaluations, max(seconds, 0), true
	}
	return 0, 0, false
}

func (r *runs) launch(j job) {
	evaluations, seconds, some := r.left()
	if !some {
		return
	}
	o, limits := r.objective, core.Options{"maxfun": evaluations, "maxtime": seconds, "ftol": r.ftol}
	if j.goal != nil {
		o, limits["maxfun"] = objective{differences: "off"}, nil
	}
	start, constraints, bounds := j.x[:r.n], withHeld(r.constraints, j.held, r.n), core.Options(nil)
	if j.frame != nil {
		start, constraints.Linear, bounds = j.frame.toZ(start), j.frame.linear(constraints.Linear), j.frame.bounds()
	}
	j.solver.Close()
	err := cmp.Or(j.solver.SetAll(r.optionsFor(o, r.constrained() || j.held != nil)), j.solver.SetAll(limits), j.solver.SetAll(j.options),
		j.solver.SetAll(bounds), j.solver.SetConstraints(constraints))
	switch {
	case err != nil:
	case j.near == nil:
		err = j.solver.Start(start)
	default:
		err = j.solver.StartNear(start, j.near)
	}
	if err != nil {
		r.fail(fault.StatusOf(err), err)
		return
	}
	r.active, r.job, r.told = j.solver, j, 0
	r.relay()
}

// relay takes over a request of the active run that the caller cannot answer as it stands.
func (r *runs) relay() {
	request, held := r.activeRequest(), r.job.held
	given := len(r.constraints.Nonlinear.Lower)
	switch {
	case r.job.goal != nil && request.Kind <= core.NeedBoth:
		r.job.goal(request.X, request.Out, func(f float64) { _ = r.pass(f, request.Out) }) // an answer in its own Out is never refused
	case held != nil && request.Kind == core.NeedConstraints:
		r.request(core.NeedConstraints, request.X, request.Out[:given], func(float64, []float64) {
			r.quantitiesAt(request.X, func(values []float64) {
				request.Out[given] = held.shown(values[held.index])
				_ = r.pass(0, request.Out)
			})
		})
	case held != nil && request.Kind == core.NeedConstraintJacobian:
		r.request(core.NeedConstraintJacobian, request.X, request.Out[:len(request.Out)-r.n], func(_ float64, rows []float64) {
			if rows != nil {
				rows = request.Out
				rows[len(rows)-r.n] = math.NaN() // which leaves that row to finite differences
			}
			_ = r.pass(0, rows)
		})
	}
}

// request opens one of its own. One for no constraints answers itself.
func (r *runs) request(kind core.RequestKind, x, out []float64, take func(f float64, vector []float64)) {
	if kind != core.NeedValue && len(out) == 0 {
		take(0, nil)
		return
	}
	copy(r.point, x)
	r.own = ownRequest{core.Request{Kind: kind, X: r.point, Out: out}, take}
}

func (r *runs) quantitiesAt(x []float64, then func(values []float64)) {
	r.request(core.NeedQuantities, x, r.values, func(float64, []float64) { then(r.values) })
}

// valueAt gets f, without a run.
func (r *runs) valueAt(x []float64, then func(f float64)) {
	if _, _, some := r.left(); !some {
		return
	}
	kind, out := core.NeedValue, []float64(nil)
	if r.residuals > 0 {
		kind, out = core.NeedResiduals, r.vector
	}
	r.request(kind, x, out, func(f float64, residuals []float64) {
		r.evaluations++
		then(r.cost(f, residuals))
	})
}

// cost is f, for an answer that gives it in either way.
func (r *runs) cost(f float64, residuals []float64) float64 {
	if r.residuals > 0 {
		f, _ = r.loss.Cost(residuals)
	}
	return f
}

func (r *runs) open() core.Request {
	switch {
	case r.own.take != nil:
		return r.own.Request
	case r.active != nil:
		return r.activeRequest()
	}
	return core.Request{}
}

func (r *runs) activeRequest() core.Request {
	request := r.active.Ask()
	if r.job.frame != nil {
		r.job.frame.toX(r.point, request.X)
		request.X = r.point
	}
	return request
}

// inFrame returns an answer as the active run needs it.
func (r *runs) inFrame(vector []float64) []float64 {
	request := r.active.Ask()
	if r.job.frame == nil || len(vector) != len(request.Out) || request.Kind == core.NeedResiduals || request.Kind == core.NeedConstraints || vector == nil {
		return vector
	}
	copy(request.Out, vector)
	r.job.frame.turn(request.Out)
	return request.Out
}

func (r *runs) tell(f float64, vector []float64) error {
	own := r.own
	switch {
	case own.take == nil:
		return r.pass(f, vector)
	case own.Kind == core.NeedValue, own.Kind == core.NeedConstraintJacobian && vector == nil:
	case len(vector) != len(own.Out):
		return fault.Errorf(core.BadArgument, "the vector given to tell has %d entries, but the request is for %d; their number must not change", len(vector), len(own.Out))
	default:
		copy(own.Out, vector)
	}
	r.own = ownRequest{}
	own.take(f, vector)
	return nil
}

// pass gives an answer to the active run.
func (r *runs) pass(f float64, vector []float64) error {
	j, isFirst := &r.job, r.told == 0
	if isFirst && j.goal == nil && len(vector) >= r.residuals {
		f = r.cost(f, vector)
	}
	if isFirst && j.before != nil && len(vector) >= r.residuals {
		j.before(f)
	}
	told := f
	if j.goal == nil {
		told += r.offset
	}
	if err := r.active.Tell(told, r.inFrame(vector)); err != nil {
		return err
	}
	r.told++
	if isFirst && j.first != nil && j.first(f) {
		return nil
	}
	settled := j.enough != nil && j.enough()
	if !settled && r.active.Status() == core.Running {
		r.relay()
		return nil
	}
	run := r.activeResult()
	if !settled && (run.Status == core.EvaluationLimit || run.Status == core.TimeLimit) {
		r.fail(run.Status, nil)
	} else {
		j.done(run, settled)
	}
	return nil
}

func (r *runs) activeResult() core.Result {
	run := r.active.Result()
	run.F -= r.offset
	if z := run.X; r.job.frame != nil {
		run.X, run.Gradient = make([]float64, r.n), nil
		r.job.frame.toX(run.X, z)
	}
	return run
}

// retire drops what is open, and counts the active run's work.
func (r *runs) retire() {
	r.evaluations, r.gradients = r.counts()
	r.active, r.own = nil, ownRequest{}
}

func (r *runs) counts() (evaluations, gradients int) {
	var run core.Result
	if r.active != nil && r.job.goal == nil {
		run = r.active.Result()
	}
	return r.evaluations + run.Evaluations, r.gradients + run.Gradients
}

func (r *runs) close() {
	for _, solver := range append(r.inner[:], r.base) {
		solver.Close()
	}
	r.memory.Release()
	r.memory = nil
}
