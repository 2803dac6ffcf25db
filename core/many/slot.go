package many

import (
	"fmt"
	"math"
	"slices"

	"armijo/core"
)

// slot holds one problem after another.
type slot struct {
	solver  *core.Solver
	problem int
	// waits says that the problem is yet to be started, which it is when the others take their answers.
	waits bool
	// first and rows are its part of the round. It has no rows once it has ended.
	first, rows int
	// partial says that more points are pending than those.
	partial bool
	// points are those rows, or empty where they are too many to keep twice.
	points []float64
	// unseen says that a fit has had no residuals yet, and gaps has what the first ones showed.
	unseen bool
	gaps   gaps
}

// mostKept bounds the entries of a slot's points. Those of a few variables always fit.
const mostKept = 4096

// isFree says that its problem has ended, and that it has not been given the next.
func (s *slot) isFree() bool { return s.rows == 0 && !s.waits }

// plan takes its rows of the next round, up to a number.
func (s *slot) plan(mostRows int) {
	pending := s.solver.Pending()
	s.rows, s.points = min(pending, mostRows), s.points[:0]
	s.partial = s.rows < pending
	if entries := s.rows * s.solver.Size(); 0 < entries && entries <= mostKept {
		s.points = slices.Grow(s.points, entries)[:entries]
		s.writePoints(s.points)
	}
}

// writePoints writes its rows.
func (s *slot) writePoints(x []float64) {
	if !s.partial {
		must(s.solver.PendingPoints(x))
		return
	}
	for r := range s.rows {
		must(s.solver.PendingPoint(r, row(x, r, s.solver.Size())))
	}
}

// tellValues gives a minimization its answers.
func (s *slot) tellValues(round *Round) {
	if round.G == nil && !s.partial {
		must(s.solver.TellPending(round.F[s.first:][:s.rows]))
		return
	}
	for r := s.first; r < s.first+s.rows && s.solver.Status() == core.Running; r++ {
		request, f, gradient := s.solver.Ask(), round.F[r], row(round.G, r, s.solver.Size())
		if request.Kind > core.NeedBoth {
			panic(fmt.Sprintf("request %d is not one for f or the gradient", request.Kind))
		}
		if request.Kind != core.NeedGradient && (math.IsNaN(f) || math.IsInf(f, 0)) { // outside the domain it is of no use
			gradient = nil
		}
		must(s.solver.Tell(f, gradient))
	}
}

// tellResiduals gives a fit of m residuals its answers. The Jacobian that came with a point is at hand if it is asked for next.
func (s *slot) tellResiduals(round *Round, m int) {
	n := s.solver.Size()
	for r := s.first; r < s.first+s.rows && s.solver.Status() == core.Running; r++ {
		request := s.solver.Ask()
		if request.Kind == core.NeedResiduals {
			must(s.solver.Tell(0, s.gaps.close(request.Out, row(round.F, r, m), 1)))
			request = s.solver.Ask()
		}
		if request.Kind == core.NeedJacobian && round.G != nil && slices.Equal(request.X, row(round.X, r, n)) {
			must(s.solver.Tell(0, s.gaps.close(request.Out, row(round.G, r, m*n), n)))
		}
	}
}

// must is for a call that only a fault of this package could fail.
func must(err error) {
	if err != nil {
		panic(err)
	}
}
