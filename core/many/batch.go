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
	// Under option residuals, F takes m of those for each row, and G their Jacobian, m by n and by rows. It may be nil in any round.
	F, G []float64
}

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
	crew        crew

	results *Result
	status  core.Status
	message string

	began        time.Time
	shownAt      time.Duration
	closingShown bool
}

// New returns a Batch of k problems with a Solver's size, and a copy of its options, which apply to each. But maxtime, threads
// and disp apply to the whole, and Start refuses those for checkpoints, reports and a preconditioner function.
// With option residuals, the problems are fits by least squares.
func New(settings *core.Solver, k int) *Batch {
	return &Batch{settings: readSettings(settings, k), status: core.OutOfOrder, message: "no run has been started"}
}

// Start begins each problem at its row of x0, which is copied, and drops any earlier run. A fault in one row fails that problem alone.
func (b *Batch) Start(x0 []float64, withGradient bool) error {
	options, exact, covariance, err := b.vet(x0, withGradient)
	var results *Result
	if err == nil {
		results, err = newResult(&b.settings, covariance)
	}
	if err != nil {
		return err
	}
	copy(results.X, x0) // first, since it may be the last run's
	b.Close()
	b.results, b.exact, b.begun, b.status, b.message = results, exact, 0, core.Running, ""
	b.crew = crew{hands: make([]hand, b.threads), work: b.advance}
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
	if !math.IsInf(b.maxtime, 1) && time.Since(b.began).Seconds() >= b.maxtime && (b.begun < b.k || b.anyHasRows()) {
		b.end(core.TimeLimit, "stopped by maxtime")
		return nil
	}
	return b.planRound()
}

func (b *Batch) advanceAll() error {
	if float64(len(b.live))*b.ampleForOne() <= arena.Stride { // all that they can ever take is too little for a check
		b.crew.share(b.live)
		return nil
	}
	return b.inStrides(b.crew.share)
}

// advance does all of a slot's work for a round at once, while its run is in the cache of one core.
func (b *Batch) advance(s *slot, recent *recall) {
	if s.rows > 0 {
		defer b.blank(s.first, s.rows)
	}
	if b.results.hasEnded(s.problem) { // it was refused
		s.solver.Stop()
		s.waits, s.rows = false, 0
		return
	}
	if err := b.step(s); err != nil {
		s.rows = 0
		b.results.conclude(s.problem, fault.StatusOf(err), fault.TemplateOf(err), recent)
		return
	}
	s.plan(b.rowsForEach())
	if s.rows == 0 {
		end := s.solver.Result()
		b.results.store(s, &end, s.solver.Template(), recent)
	}
}

// step starts a slot's problem, or tells it its answers.
func (b *Batch) step(s *slot) error {
	switch {
	case s.waits:
		s.waits, s.unseen = false, b.m > 0
		if s.gaps.exist {
			s.gaps.exist = false
			must(s.solver.Set("residuals", b.m))
		}
		if err := b.setOwnBounds(s.solver, s.problem); err != nil {
			return err
		}
		return s.solver.StartInPlace(row(b.results.X, s.problem, b.n))
	case b.m == 0:
		s.tellValues(&b.round)
		return nil
	case s.unseen:
		if err := b.leaveOutGaps(s); err != nil {
			return err
		}
	}
	s.tellResiduals(&b.round, b.m)
	return nil
}

// leaveOutGaps starts a fit again with fewer residuals, if its first ones say so. It then asks for the same point.
func (b *Batch) leaveOutGaps(s *slot) error {
	s.unseen = false
	s.gaps.find(row(b.round.F, s.first, b.m))
	if !s.gaps.exist {
		return nil
	}
	s.solver.Stop()
	if len(s.gaps.kept) == 0 {
		return fault.Errorf(core.BadArgument, "no data are left: all %d points are missing", b.m)
	}
	must(s.solver.Set("residuals", len(s.gaps.kept)))
	return s.solver.StartInPlace(row(b.results.X, s.problem, b.n))
}

// Refuse ends one problem with status BadArgument and this message, for a fault in its data that only the caller can see.
// It may come at any time in a run. The problem's rows in the open round are ignored, and one that has ended stays as it is.
func (b *Batch) Refuse(problem int, why string) error {
	switch {
	case b.results == nil:
		return fault.Errorf(core.OutOfOrder, "a problem was refused before the run was started")
	case problem < 0 || problem >= b.k:
		return fault.Errorf(core.BadArgument, "problem %d (counting from 0) was refused, and there are %d", problem, b.k)
	case !b.results.hasEnded(problem):
		b.results.conclude(problem, core.BadArgument, message.Text(why), b.crew.own())
	}
	return nil
}

// refill gives the next problems to the free slots, in order, so that the rounds do not depend on the threads. It closes those that are left over.
func (b *Batch) refill() {
	for i := range b.live {
		s := &b.live[i]
		for ; s.isFree() && b.begun < b.k; b.begun++ {
			s.problem, s.waits = b.begun, !b.results.hasEnded(b.begun)
		}
		if s.isFree() {
			s.solver.Close()
		}
	}
	if b.begun == b.k {
		b.live = slices.DeleteFunc(b.live, func(s slot) bool { return s.isFree() })
	}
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
	return nil
}

// blank is for rows that have been read. An answer that is left out then reads as NaN, and never as that of an earlier round.
func (b *Batch) blank(first, rows int) {
	values := b.values()
	fillNaN(b.round.F[first*values:][:rows*values])
	if b.round.G != nil {
		fillNaN(b.round.G[first*values*b.n:][:rows*values*b.n])
	}
}

// fitRound cuts the round's arrays to so many rows. They are in an Arena, so that C may point to them.
func (b *Batch) fitRound(rows int) (err error) {
	r, values := &b.round, b.values()
	if rows > b.roomForRows {
		room := rows + rows/2
		take := func(memory *arena.Arena) {
			r.Problems = arena.Take[int](memory, room)
			r.X, r.F = arena.Take[float64](memory, room*b.n), arena.Take[float64](memory, room*values)
			if b.exact {
				r.G = arena.Take[float64](memory, room*values*b.n)
			}
		}
		b.roundMemory, err = arena.Fit(b.roundMemory, take)
		if err != nil {
			return fault.Errorf(core.OutOfMemory, "out of memory for a round of %d points: %v; set a smaller window", rows, err)
		}
		b.roomForRows = room
		b.blank(0, room)
	}
	r.Problems, r.X, r.F = r.Problems[:rows], r.X[:rows*b.n], r.F[:rows*values]
	if b.exact {
		r.G = r.G[:rows*values*b.n]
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
		switch {
		case b.results.hasEnded(s.problem):
		case s.waits:
			b.results.conclude(s.problem, status, unbegun, b.crew.own())
		case s.rows > 0:
			end := s.solver.Result()
			end.Status = status
			b.results.store(&s, &end, interrupted(end.Iterations), b.crew.own())
		}
		s.solver.Close()
	}
	for ; b.begun < b.k; b.begun++ {
		if !b.results.hasEnded(b.begun) {
			b.results.conclude(b.begun, status, unbegun, b.crew.own())
		}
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
