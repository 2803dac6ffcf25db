package profile

import "armijo/core"

// runs holds the Solvers of a search, and counts their work.
type runs struct {
	// base keeps the run at the minimum. The other two take turns, since each run starts from the last one's metric.
	base   *core.Solver
	inner  [2]*core.Solver
	active *core.Solver
	told   int     // answers to the active run
	offset float64 // is added to every f that a run is told

	evaluations, gradients int // of the runs before the active one
}

func newRuns(like *core.Solver) runs {
	return runs{base: core.NewSolverLike(like), inner: [2]*core.Solver{core.NewSolverLike(like), core.NewSolverLike(like)}}
}

// spare returns an inner Solver other than one that is still needed.
func (r *runs) spare(needed *core.Solver) *core.Solver {
	if needed == r.inner[0] {
		return r.inner[1]
	}
	return r.inner[0]
}

func (r *runs) activeResult() core.Result {
	run := r.active.Result()
	run.F -= r.offset
	return run
}

// retire counts the active run's work.
func (r *runs) retire() {
	r.evaluations, r.gradients = r.counts()
	r.active = nil
}

func (r *runs) counts() (evaluations, gradients int) {
	var run core.Result
	if r.active != nil {
		run = r.active.Result()
	}
	return r.evaluations + run.Evaluations, r.gradients + run.Gradients
}

func (r *runs) close() {
	for _, solver := range append(r.inner[:], r.base) {
		solver.Close()
	}
}
