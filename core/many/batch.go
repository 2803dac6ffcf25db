// Package many minimizes many independent problems of one size together, with one call of f for a whole round of points.
//
// Call Minimize, or drive a Batch through Ask and Tell. Each problem is a whole run of package core, and gets the bits that it would get alone.
package many

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"armijo/core"
	"armijo/core/message"
	"armijo/internal/arena"
	"armijo/internal/caller"
	"armijo/internal/fault"
)

// Round is the points that are wanted together. Its slices belong to the Batch, and last until the next Tell.
type Round struct {
	// Problems has each row's. One problem may have several rows, and there are none once all have ended.
	Problems []int
	// X has n entries for each row, and must not be changed.
	X []float64
	// F takes a value for each row, and G a gradient, unless it is nil.
	F, G []float64
}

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
}

// mostKept bounds the entries of a slot's points. Those of a few variables always fit.
const mostKept = 4096

// isFree says that its problem has ended, and that it has not been given the next.
func (s *slot) isFree() bool { return s.rows == 0 && !s.waits }

// Batch is many minimizations driven from outside: Start, and then Ask and Tell in turn until a Round is empty. It serves one goroutine at a time.
type Batch struct {
	settings
	exact bool // the rounds ask for gradients

	live        []slot
	begun       int // problems that have had a slot
	round       Round
	roundMemory *arena.Arena
	roomForRows int
	growth      arena.Growth

	results *Result
	status  core.Status
	message string

	began        time.Time
	shownAt      time.Duration
	closingShown bool
}

// New returns a Batch of k problems with a Solver's size, and a copy of its options, which apply to each. But maxtime, threads
// and disp apply to the whole, and Start refuses those for checkpoints, reports and a preconditioner function.
func New(settings *core.Solver, k int) *Batch {
	return &Batch{settings: readSettings(settings, k), status: core.OutOfOrder, message: "no run has been started"}
}

// Start begins each problem at its row of x0, which is copied, and drops any earlier run. A fault in one row fails that problem alone.
func (b *Batch) Start(x0 []float64, withGradient bool) error {
	options, exact, err := b.vet(x0, withGradient)
	var results *Result
	if err == nil {
		results, err = newResult(b.k, b.n, options["covariance"] == 1.0)
	}
	if err != nil {
		return err
	}
	copy(results.X, x0) // first, since it may be the last run's
	b.Close()
	b.results, b.exact, b.begun, b.status, b.message = results, exact, 0, core.Running, ""
	b.began, b.shownAt, b.closingShown = time.Now(), 0, false
	if err := b.openSlots(options); err != nil {
		return b.fail(err)
	}
	return b.planRound()
}

func (b *Batch) openSlots(options core.Options) (refusal error) {
	if err := b.vetWindow(); err != nil {
		return err
	}
	b.live = make([]slot, b.slots())
	err := b.inStrides(func(slots []slot) {
		for i := 0; i < len(slots) && refusal == nil; i++ {
			solver := core.NewSolverLike(b.like)
			solver.SetTimed(false)
			caller.ReadsTemplates(solver)
			slots[i].solver, refusal = solver, solver.SetAll(options)
		}
	})
	b.live = slices.DeleteFunc(b.live, func(s slot) bool { return s.solver == nil })
	return cmp.Or(refusal, err)
}

// fail ends the run with an error, and returns that.
func (b *Batch) fail(err error) error {
	b.end(fault.StatusOf(err), err.Error())
	return err
}

// Ask returns the open round.
func (b *Batch) Ask() Round { return b.round }

// Tell takes the answers that have been written into it, and plans the next.
func (b *Batch) Tell() error {
	if b.status != core.Running {
		return fault.Errorf(core.OutOfOrder, "tell was called while no problem was running")
	}
	if err := b.advanceAll(); err != nil {
		return b.fail(err)
	}
	if time.Since(b.began).Seconds() >= b.maxtime && (b.begun < b.k || b.anyHasRows()) {
		b.end(core.TimeLimit, "stopped by maxtime")
		return nil
	}
	return b.planRound()
}

func (b *Batch) advanceAll() error {
	return b.inStrides(func(slots []slot) { b.inParallel(slots, b.advance) })
}

// advance does all of a slot's work for a round at once, while its run is in the cache of one core.
func (b *Batch) advance(s *slot) {
	switch {
	case s.waits:
		if err := b.start(s); err != nil {
			b.results.conclude(s.problem, fault.StatusOf(err), fault.TemplateOf(err))
			return
		}
	case b.exact || s.partial:
		b.tellEach(s)
	default:
		must(s.solver.TellPending(b.round.F[s.first:][:s.rows]))
	}
	pending := s.solver.Pending()
	s.rows, s.points = min(pending, b.rowsForEach()), s.points[:0]
	s.partial = s.rows < pending
	if entries := s.rows * b.n; s.rows == 0 {
		end := s.solver.Result()
		b.results.store(s.problem, &end, s.solver.Template())
	} else if entries <= mostKept {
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

func (b *Batch) tellEach(s *slot) {
	for r := s.first; r < s.first+s.rows && s.solver.Status() == core.Running; r++ {
		request, f, gradient := s.solver.Ask(), b.round.F[r], row(b.round.G, r, b.n)
		if request.Kind > core.NeedBoth {
			panic(fmt.Sprintf("request %d is not one for f or the gradient", request.Kind))
		}
		if request.Kind != core.NeedGradient && (math.IsNaN(f) || math.IsInf(f, 0)) { // outside the domain it is of no use
			gradient = nil
		}
		must(s.solver.Tell(f, gradient))
	}
}

// must is for a call that only a fault of this package could fail.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

func (b *Batch) start(s *slot) error {
	s.waits = false
	if err := b.setOwnBounds(s.solver, s.problem); err != nil {
		return err
	}
	return s.solver.StartInPlace(row(b.results.X, s.problem, b.n))
}

// refill gives the next problems to the free slots, in order, so that the rounds do not depend on the threads. It closes those that are left over.
func (b *Batch) refill() {
	for i := range b.live {
		if s := &b.live[i]; s.isFree() && b.begun < b.k {
			s.problem, s.waits = b.begun, true
			b.begun++
		} else if s.isFree() {
			s.solver.Close()
		}
	}
	b.live = slices.DeleteFunc(b.live, func(s slot) bool { return s.isFree() })
}

func (b *Batch) anyHasRows() bool {
	return slices.ContainsFunc(b.live, func(s slot) bool { return s.rows > 0 })
}

func (b *Batch) planRound() error {
	for b.refill(); len(b.live) > 0 && !b.anyHasRows(); b.refill() {
		if err := b.advanceAll(); err != nil {
			return b.fail(err)
		}
	}
	if len(b.live) == 0 {
		b.end(core.Converged, "")
		return nil
	}
	rows := 0
	for i := range b.live {
		s := &b.live[i]
		s.first, rows = rows, rows+s.rows
	}
	if err := b.fitRound(rows); err != nil {
		return b.fail(err)
	}
	for i := range b.live {
		b.place(&b.live[i])
	}
	// An answer that is left out reads as NaN, and never as that of an earlier round.
	fill(b.round.F, math.NaN())
	fill(b.round.G, math.NaN())
	return nil
}

// fitRound cuts the round's arrays to so many rows. They are in an Arena, so that C may point to them.
func (b *Batch) fitRound(rows int) (err error) {
	r := &b.round
	if rows > b.roomForRows {
		room := rows + rows/2
		take := func(memory *arena.Arena) {
			r.Problems = arena.Take[int](memory, room)
			r.X, r.F = arena.Take[float64](memory, room*b.n), arena.Take[float64](memory, room)
			if b.exact {
				r.G = arena.Take[float64](memory, room*b.n)
			}
		}
		b.roundMemory, err = arena.Fit(b.roundMemory, take)
		if err != nil {
			return fault.Errorf(core.OutOfMemory, "out of memory for a round of %d points: %v; set a smaller window", rows, err)
		}
		b.roomForRows = room
	}
	r.Problems, r.X, r.F = r.Problems[:rows], r.X[:rows*b.n], r.F[:rows]
	if b.exact {
		r.G = r.G[:rows*b.n]
	}
	return nil
}

// place writes a problem's points into the round.
func (b *Batch) place(s *slot) {
	for r := range s.rows {
		b.round.Problems[s.first+r] = s.problem
	}
	if x := b.round.X[s.first*b.n:][:s.rows*b.n]; copy(x, s.points) < len(x) {
		s.writePoints(x)
	}
}

// Stop ends the run with status Stopped, in place of a Tell. The finished problems stay as they are, and the others keep their best points.
func (b *Batch) Stop() {
	if b.status == core.Running {
		b.end(core.Stopped, "stopped by the caller")
	}
}

// end frees all but the results. The problems that have not ended get this status, and reason says why.
func (b *Batch) end(status core.Status, reason string) {
	unbegun := message.New("%s, before this problem began", reason)
	shared := message.Text(reason)
	interrupted := func(iterations int) *message.Template {
		if status == core.OutOfMemory { // there is no room for a message of each problem's own
			return shared
		}
		return message.New("%s, after %d iterations of this problem", reason, iterations)
	}
	for _, s := range b.live {
		if s.waits {
			b.results.conclude(s.problem, status, unbegun)
		} else if s.rows > 0 {
			end := s.solver.Result()
			end.Status = status
			b.results.store(s.problem, &end, interrupted(end.Iterations))
		}
		s.solver.Close()
	}
	for ; b.begun < b.k; b.begun++ {
		b.results.conclude(b.begun, status, unbegun)
	}
	b.roundMemory.Release()
	b.live, b.round, b.roundMemory, b.roomForRows = nil, Round{}, nil, 0
	successes := b.results.successes()
	b.status, b.message = status, fmt.Sprintf("%d of %d problems succeeded", successes, b.k)
	if reason != "" {
		b.message = reason + ": " + b.message
	} else if successes < b.k {
		b.status = core.NoProgress
	}
}

// Status is Running during a run, and OutOfOrder before it. At its end it is Converged if all problems succeeded, and NoProgress if some did not.
func (b *Batch) Status() core.Status { return b.status }

// Message sums up a run that has ended.
func (b *Batch) Message() string { return b.message }

// Result returns those of the problems that have ended, or nil before a run.
func (b *Batch) Result() *Result { return b.results }

// Close stops the run and frees its results at once. In Go it may be left to the garbage collector.
func (b *Batch) Close() {
	b.Stop()
	if b.results != nil {
		b.results.memory.Release()
		b.results = nil
	}
}
