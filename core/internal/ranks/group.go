// Package ranks runs passes over all the variables, and keeps the processes
// that share them in step. It knows nothing of what the sums mean.
//
// The rule is that a rank decides only on what came out of a reduction. What
// happens to one rank alone rides on the next sums, and acts on all of them
// before the next request.
//
// Ranks that decide differently all the same find out at their next reduction.
// So a rank makes one before it leaves the solver, where it could not be reached.
package ranks

import (
	"errors"
	"math"

	"armijo/core/internal/clock"
	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/core/internal/status"
	"armijo/core/internal/sweep"
	"armijo/core/internal/tally"
	"armijo/internal/arena"
)

// Reduction combines values over all the ranks, in place: the first maxima
// entries by their maximum, and the others by their sum. It is nil in one process.
type Reduction func(values []float64, maxima int) error

// Group is this rank's place among all. One process is a group of one.
type Group struct {
	Clock clock.Clock

	sweeper    *sweep.Sweeper
	scalars    []float64 // the tally for Total
	reduce     Reduction
	witness    witness
	reductions int
	broken     error // the reduction failed
	foregone   bool  // see Foregone
	// token is drawn at random by each rank, and tokens is the sum. A resumed
	// run has every rank's own checkpoint only if they still add up.
	token, tokens float64

	stopWanted                bool // by this rank
	stopAgreed, late, saveDue bool // on some rank, as of the last reduction
}

// New returns the Group of a rank with n variables, for tallies of the given width.
func New(n, width int, reduce Reduction) *Group {
	return &Group{Clock: clock.New(0), sweeper: sweep.New(n, width, tally.Maxima), reduce: reduce}
}

// Take is New for a Group that is a part of a run.
func Take(memory *arena.Arena, n, width int, reduce Reduction) *Group {
	g := arena.Part[Group](memory)
	g.Clock, g.sweeper, g.scalars, g.reduce = clock.New(0), sweep.Take(memory, n, width, tally.Maxima), nil, reduce
	return g
}

// Rejoin forgets how the last stretch of the run ended, unless it left the ranks with different states.
func (g *Group) Rejoin(reduce Reduction) {
	g.reduce, g.witness.lastResult, g.foregone = reduce, 0, false
	if !errors.Is(g.broken, errOutOfStep) {
		g.broken = nil
	}
	g.stopWanted, g.stopAgreed, g.late, g.saveDue = false, false, false, false
}

// SetOptions takes the fingerprint of the options in force, which must be the same on all ranks at every reduction.
func (g *Group) SetOptions(fingerprint float64) { g.witness.options = fingerprint }

// SetThreads bounds the goroutines of a pass.
func (g *Group) SetThreads(threads int) { g.sweeper.Threads = threads }

// Threads returns that bound.
func (g *Group) Threads() int { return g.sweeper.Threads }

// Distributed says that there may be other ranks.
func (g *Group) Distributed() bool { return g.reduce != nil }

// Alone says that there are none. Tokens are positive, so only then is a rank's own the sum.
func (g *Group) Alone() bool { return g.token == g.tokens }

// Reductions counts the calls of the Reduction.
func (g *Group) Reductions() int { return g.reductions }

// Broken returns the error of the Reduction, after which it is not called again.
func (g *Group) Broken() error { return g.broken }

// Local runs a job over this rank's variables. Like every tally, the result lasts until the next pass.
func (g *Group) Local(job sweep.Job) []float64 { return g.sweeper.Run(job) }

// Sum runs a job over the variables of all ranks.
func (g *Group) Sum(job sweep.Job) []float64 { return g.share(g.sweeper.Run(job)) }

// share turns this rank's tally into that of all ranks.
func (g *Group) share(t []float64) []float64 { return g.shareFor(toGoOn, 0, t) }

func (g *Group) shareFor(why purpose, kind int, t []float64) []float64 {
	g.foregone = false
	if g.reduce == nil || g.broken != nil {
		return t
	}
	t[tally.StopWanted] = number.Truth(g.stopWanted)
	t[tally.Late], t[tally.SaveDue] = number.Truth(g.Clock.Late()), number.Truth(g.Clock.SaveDue())
	g.reductions++
	g.broken = g.witness.reduce(g.reduce, t, tally.Maxima, why, kind)
	if g.broken == nil {
		g.stopAgreed, g.late, g.saveDue = t[tally.StopWanted] > 0, t[tally.Late] > 0, t[tally.SaveDue] > 0
	}
	return t
}

// Any says whether a condition holds on some rank.
func (g *Group) Any(condition bool) bool {
	_, somewhere := g.Total(0, number.Truth(condition))
	return somewhere > 0
}

// AnyFailed is Any, and also holds where the ranks can no longer tell each other.
func (g *Group) AnyFailed(failed bool) bool { return g.Any(failed) || g.broken != nil }

// Total combines one sum and one maximum, which must be at least 0, over the ranks. The tally of the last pass stays valid.
func (g *Group) Total(sum, largest float64) (float64, float64) {
	if !g.Distributed() {
		return sum, largest
	}
	t := g.blank()
	t[tally.GG], t[tally.MaxX] = sum, largest
	if math.IsNaN(largest) {
		t[tally.MaxX] = math.Inf(1)
	}
	g.share(t)
	return t[tally.GG], t[tally.MaxX]
}

func (g *Group) blank() []float64 {
	if g.scalars == nil {
		g.scalars = make([]float64, g.sweeper.Width())
	}
	clear(g.scalars)
	return g.scalars
}

// Add sums any number of values over the ranks, in place. It may follow an answer, and then says whether some rank gave none.
// More values than a tally holds take a reduction of their own shape, after one of the usual shape has shown that all ranks are about to make it.
func (g *Group) Add(values []float64) (abandoned bool) {
	t := g.blank()
	if sums := t[tally.Maxima:]; len(values) <= len(sums) {
		copy(sums, values)
		abandoned = g.Abandoned(g.share(t))
		copy(values, sums)
		return abandoned
	}
	g.shareFor(toGoOn, len(values), t)
	if g.broken == nil {
		g.reductions++
		g.broken = g.witness.reduce(g.reduce, values, 0, toGoOn, len(values))
	}
	return g.broken != nil
}

// Alike says whether all ranks hold the same vectors.
func (g *Group) Alike(vectors ...[]float64) bool {
	var own float64
	for _, v := range vectors {
		own = digest([]float64{own, float64(len(v)), digest(v)})
	}
	answer := g.Agree(own, true, nil)
	return answer.F == answer.Lowest
}

// ConfirmRequest checks that all ranks are about to make this kind of request, whose answer may take collective calls.
// Like every reduction, it carries what has happened to each rank.
func (g *Group) ConfirmRequest(kind int) {
	if g.Distributed() && !g.foregone {
		g.shareFor(toRequest, kind, g.sweeper.Empty())
	}
}

// Foregone says that the coming request does not depend on how the last sums were rounded, which spares its confirmation.
func (g *Group) Foregone() { g.foregone = true }

// ConfirmEnd checks that all ranks are about to end with this status.
func (g *Group) ConfirmEnd(code status.Code) {
	if g.Distributed() {
		g.shareFor(toEnd, int(code), g.sweeper.Empty())
	}
}

// Late says that some rank is out of time.
func (g *Group) Late() bool {
	if g.Distributed() {
		return g.late
	}
	return g.Clock.Late()
}

// SaveDue says that some rank wants a checkpoint.
func (g *Group) SaveDue() bool {
	if g.Distributed() {
		return g.saveDue && g.broken == nil
	}
	return g.Clock.SaveDue()
}

// Saved notes a checkpoint.
func (g *Group) Saved() {
	g.Clock.Saved()
	g.saveDue = false
}

// WantStop tells the others, with the next sums, that this rank wants to stop.
func (g *Group) WantStop() { g.stopWanted = true }

// MustStop says that the ranks have agreed to stop, or can no longer agree on anything.
func (g *Group) MustStop() bool { return g.stopAgreed || g.broken != nil }

// Stopped withdraws every wish to stop, and says whether this rank had one.
func (g *Group) Stopped() (wantedHere bool) {
	wantedHere, g.stopWanted, g.stopAgreed = g.stopWanted, false, false
	return wantedHere
}

// Abandon stands in for the reduction that follows every answer.
func (g *Group) Abandon() {
	t := g.sweeper.Empty()
	t[tally.Abandoned] = 1
	g.share(t)
}

// Abandoned says, from the tally that follows an answer, that some rank gave none.
func (g *Group) Abandoned(t []float64) bool { return t[tally.Abandoned] != 0 || g.broken != nil }

// Answer is an evaluation as all the ranks see it.
type Answer struct {
	// F is the highest of the ranks' values, and Lowest the lowest. A NaN on one rank is one on all.
	F, Lowest float64
	// Term is the sum of the ranks' tally.Term.
	Term float64
	// HasGradient holds only if every rank gave one.
	HasGradient bool
	Abandoned   bool
}

// Agree shares an evaluation, together with the local tally t, which may be nil.
func (g *Group) Agree(f float64, hasGradient bool, t []float64) Answer {
	if !g.Distributed() {
		answer := Answer{F: f, Lowest: f, HasGradient: hasGradient}
		if t != nil {
			answer.Term = t[tally.Term]
		}
		return answer
	}
	if t == nil {
		t = g.sweeper.Empty()
	}
	t[tally.MaxF], t[tally.MaxMinusF], t[tally.NoGradient] = f, -f, number.Truth(!hasGradient)
	if math.IsNaN(f) {
		t[tally.MaxF], t[tally.MaxMinusF] = math.Inf(1), math.Inf(1)
	}
	abandoned := g.Abandoned(g.share(t))
	highest, lowest := t[tally.MaxF], -t[tally.MaxMinusF]
	if !number.Finite(highest) || !number.Finite(lowest) {
		highest += lowest
		lowest = highest
	}
	return Answer{highest, lowest, t[tally.Term], t[tally.NoGradient] == 0, abandoned}
}

// Disputed says that the ranks' values differ by more than the order of a sum
// explains, where f is known to have had the given size.
func (a Answer) Disputed(size float64) bool {
	return a.F-a.Lowest > 1e-6*max(math.Abs(a.F), math.Abs(a.Lowest), math.Abs(size))
}

// SetTokens stores this rank's token, and the sum of all.
func (g *Group) SetTokens(own, sum float64) { g.token, g.tokens = own, sum }

// Tokens returns them.
func (g *Group) Tokens() (own, sum float64) { return g.token, g.tokens }

// Visit lists the state for a checkpoint.
func (g *Group) Visit(v record.Visitor) {
	v.Int("reductions", &g.reductions)
	v.Float("rank_token", &g.token)
	v.Float("rank_tokens", &g.tokens)
}
