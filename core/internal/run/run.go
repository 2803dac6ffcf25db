// Package run is the part of a Solver that every machine shares: one open request at a time, the limits, stopping,
// checkpoints and resumption, on every rank or on none. It knows nothing of any method.
package run

import (
	"math"

	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/option"
	"armijo/core/internal/status"
	"armijo/core/message"
	"armijo/internal/arena"
)

// Request is the open one: its point, and where a vector may be written.
type Request struct {
	Need   machine.Need
	X, Out []float64
}

// Run drives a machine.
type Run struct {
	// Every call reads these, so they come first and share a cache line.
	Request Request
	// Asked says that the request has been seen.
	Asked   bool
	code    status.Code // Running during a recheck, and otherwise that of the outcome
	Machine machine.Machine

	machine.State
	// SolverSeconds is the time that was not spent in the caller's code.
	SolverSeconds float64

	builder   *machine.Builder
	resumable machine.Resumable // or nil
	n         int
	options   *option.Values
	edition   int // of the options at its start, or 0 if it was loaded
	limits    option.Limits
	memory    *arena.Arena

	outcome   status.Outcome
	recheck   recheck
	resumedAt *message.Template // for the message of a run that option resume took up
}

// Follow puts the live options in force.
func (r *Run) Follow(options *option.Values) {
	group := r.Group
	r.options, r.limits = options, options.Limits(group.Distributed())
	r.Reports = r.limits.AskIterations
	r.Machine.Follow(&r.limits)
	group.SetThreads(r.limits.Threads)
	if group.Distributed() {
		group.SetOptions(options.Fingerprint())
	}
	group.Clock.Limit, group.Clock.SaveInterval = r.limits.Maxtime, math.Inf(1)
	if r.limits.Checkpoint != "" {
		group.Clock.SaveInterval = r.limits.CheckpointInterval
	}
}

// Status is Running, or how the run ended.
func (r *Run) Status() status.Code { return r.code }

// Message says how, or is nil.
func (r *Run) Message() *message.Template {
	if r.recheck.active() {
		return nil
	}
	return r.outcome.Message
}

// Summary describes the best point.
func (r *Run) Summary() machine.Summary {
	if r.resumable != nil && r.code != status.Running {
		return r.resumable.Final()
	}
	return r.Machine.Summary()
}

// Name is that of the machine.
func (r *Run) Name() string { return r.builder.Name }

// Disp returns that option.
func (r *Run) Disp() float64 { return r.limits.Disp }

// Seconds is the time of the whole run.
func (r *Run) Seconds() float64 {
	return max(r.Group.Clock.Total(r.code == status.Running), r.SolverSeconds)
}

// Pending counts the requests, from the open one on, whose points are known before any is answered, as far as maxfun allows.
func (r *Run) Pending() int {
	if r.recheck.active() {
		return 1
	}
	return int(max(min(float64(r.Machine.Pending()), r.limits.Maxfun-float64(r.Counts.Evaluations)), 1))
}

// PlacePending writes the points from the k-th of them on, as the rows of x.
func (r *Run) PlacePending(k int, x []float64) {
	if k == 0 {
		r.Asked = true
		k, x = 1, x[copy(x, r.Request.X):]
	}
	for ; len(x) > 0; k, x = k+1, x[r.n:] {
		r.Machine.Place(k, x[:r.n])
	}
}

// TellPending answers the first of them, which want only values, for as long as the run goes on.
func (r *Run) TellPending(values []float64) {
	if batching, ok := r.Machine.(machine.Batching); ok && len(values) > 1 {
		last := len(values) - 1
		if taken := batching.TellValues(values[:last]); taken {
			values = values[last:]
		}
	}
	for i := 0; i < len(values) && r.code == status.Running; i++ {
		r.Tell(values[i], false)
	}
}

// Tell answers the request. hasVector says that its Out has been written.
func (r *Run) Tell(f float64, hasVector bool) {
	if r.recheck.active() {
		r.takeRecheck(f)
	} else {
		r.advance(r.Machine.Tell(f, hasVector))
	}
}

// Stop ends the run at the caller's wish, on all ranks.
func (r *Run) Stop() {
	r.Group.WantStop()
	if r.Group.Distributed() && r.Request.Need.Reports() {
		r.Tell(0, false) // the other ranks hear of it with the next sums, before any evaluation
		return
	}
	r.recheck.end()
	r.Group.Abandon()
	r.finishStopped()
}

// advance does what the machine has returned for.
func (r *Run) advance(event machine.Event) {
	for event == machine.Saves {
		r.Need, r.Asked = machine.Iterated, false // what a plain Load finds open
		if saved := r.saveOrFinish(); !saved {
			return
		}
		event = r.resumable.Saved()
	}
	switch event {
	case machine.Reports:
		r.open()
	case machine.Asks:
		r.open()
		r.Group.ConfirmRequest(int(r.Need))
		r.applyLimits()
	case machine.Abandoned:
		r.finishStopped()
	case machine.Ends:
		r.finish(r.Outcome)
	}
}

func (r *Run) open() {
	r.Request.Need, r.Asked = r.Need, false
	r.Request.X, r.Request.Out = r.Machine.Open()
}

// applyLimits may refuse the open request. A limit changes nothing else, so
// that a resumed run takes the very same path.
func (r *Run) applyLimits() {
	switch group := r.Group; {
	case group.MustStop():
		r.finishStopped()
	case r.Need.Evaluates() && float64(r.Counts.Evaluations) >= r.limits.Maxfun:
		r.finish(status.Outcomef(status.EvaluationLimit, "stopped at maxfun = %s evaluations, %v; raise maxfun to go on", number.Format(r.limits.Maxfun), r.Machine.Describe()))
	case r.Counts.Evaluations > 0 && group.Late():
		r.finish(status.Outcomef(status.TimeLimit, "stopped by maxtime after %.3g seconds, %v; raise maxtime to go on", group.Clock.Elapsed(), r.Machine.Describe()))
	}
}

func (r *Run) finishStopped() {
	who := "another rank"
	if wantedHere := r.Group.Stopped(); wantedHere {
		who = "the caller"
	}
	r.finish(status.Outcomef(status.Stopped, "stopped by %s after %d iterations, %v", who, r.Counts.Iterations, r.Machine.Describe()))
}

func (r *Run) finish(outcome status.Outcome) {
	group, usable := r.Group, outcome.Code >= 0 && outcome.Code != status.SaveFailed
	if usable && r.resumable != nil {
		outcome = r.resumable.Close(outcome)
		outcome.Message = message.Join("; ", outcome.Message, r.resumedAt)
	}
	r.settle(outcome)
	group.ConfirmEnd(outcome.Code)
	group.Clock.Restart(group.Clock.Total(true))
	group.Stopped()
	if err := group.Broken(); err != nil {
		r.settle(status.Outcomef(status.RankFailed, "the reduction over the ranks failed: %v", err))
	} else if usable {
		r.saveOrFinish()
	}
}

func (r *Run) settle(outcome status.Outcome) { r.outcome, r.code = outcome, outcome.Code }

// Release frees the vectors.
func (r *Run) Release() { r.Retire().Release() }

// Retire ends the run's life, and returns its main block of memory.
func (r *Run) Retire() *arena.Arena {
	r.Machine.Release()
	r.recheck.end()
	return r.memory
}
