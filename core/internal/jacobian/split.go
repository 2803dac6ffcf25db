package jacobian

import (
	"math"

	"armijo/core/internal/kernel"
	"armijo/core/internal/ranks"
	"armijo/core/internal/sweep"
	"armijo/internal/arena"
)

// Split is how the values of a function, and so the rows of its Jacobian, are shared among threads and ranks. Every sum over them passes through it.
// The zero Split is one thread of one process.
type Split struct {
	group *ranks.Group
	// sweeper is nil unless there are enough rows for threads.
	sweeper *sweep.Sweeper
}

// whole is that one.
var whole Split

// NewSplit is for a rank of a group.
func NewSplit(group *ranks.Group) Split { return Split{group: group} }

// ReserveThreads lets them share m rows, if those are enough, in passes whose tallies have at most that width.
func (s *Split) ReserveThreads(m, width int) error {
	if !sweep.Divides(m) {
		return nil
	}
	err := arena.RequireRoom(sweep.Bytes(m, width))
	if err == nil {
		s.sweeper = sweep.New(m, width, 0)
	}
	return err
}

// Distributed says that other ranks may hold rows too.
func (s *Split) Distributed() bool { return s.group != nil && s.group.Distributed() }

// Sum adds a number over the ranks.
func (s *Split) Sum(own float64) float64 {
	if s.Distributed() {
		own, _ = s.group.Total(own, 0)
	}
	return own
}

// Max returns the largest of the ranks' numbers, which are at least 0.
func (s *Split) Max(own float64) float64 {
	if s.Distributed() {
		_, own = s.group.Total(0, own)
	}
	return own
}

// Any says whether a condition holds on some rank.
func (s *Split) Any(condition bool) bool {
	if s.Distributed() {
		return s.group.Any(condition)
	}
	return condition
}

// Add is Sum for several, in place.
func (s *Split) Add(values []float64) {
	if s.Distributed() {
		s.group.Add(values)
	}
}

// Norm is that of all the ranks' vectors together, or +Inf as in Norms.
func (s *Split) Norm(v []float64) float64 { return root(s.Sum(kernel.Squares(v))) }

// Tall says that there are enough rows for Sweep.
func (s *Split) Tall() bool { return s.sweeper != nil }

// Sweep runs a job over this rank's rows on all threads. Its tallies are then in the Sweeper.
func (s *Split) Sweep(job sweep.Job) (total []float64, parts *sweep.Sweeper) {
	s.sweeper.Threads = s.group.Threads()
	return s.sweeper.Run(job), s.sweeper
}

func root(squares float64) float64 {
	if !(squares <= math.MaxFloat64) {
		return math.Inf(1)
	}
	return math.Sqrt(squares)
}

// Norm is that of a vector, or +Inf as in Norms.
func Norm(v []float64) float64 { return root(kernel.Squares(v)) }
