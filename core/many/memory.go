package many

import (
	"math"

	"armijo/core"
	"armijo/core/internal/number"
	"armijo/internal/arena"
	"armijo/internal/fault"
)

// This file bounds the memory of a Batch. Go cannot recover from running out of it, so all that grows with k, n or the window is checked first.

// mostInRound bounds the entries of each of a round's arrays, to 16 MiB. But every live problem has at least one row.
const mostInRound = 1 << 21

// rowsForEach is the most that one problem may have in the next round. Its other pending points wait for later ones.
func (b *Batch) rowsForEach() int {
	return max(1, mostInRound/max(1, b.n, b.m, b.m*b.n*int(number.Truth(b.exact)))/len(b.live))
}

// slots is the window in force. A small one keeps the runs in cache, and a large one spreads the cost of a call of f.
func (s *settings) slots() int {
	const mostBytes = 256 << 20
	if s.window > 0 {
		return min(s.window, s.k)
	}
	return max(min(s.slotsForEachThread()*s.threads, int(mostBytes/s.ampleForOne()), s.k), min(1, s.k))
}

// slotsForEachThread are fewer for fits of many points, each of which spreads that cost by itself.
func (s *settings) slotsForEachThread() int {
	const most, points = 256, 8192
	return min(max(points/s.values(), leastPerThread), most)
}

// ampleForOne is the bytes that a live problem may come to.
func (s *settings) ampleForOne() float64 {
	const fixed = 40 << 10
	n := float64(s.n)
	return fixed + s.forResiduals() + 200*n + 64*min(n, 2000)*min(n, 2000) + 4*math.Pow(min(n, 256), 3) // vectors, matrices, and the points of a Hessian
}

// forResiduals is the bytes of a fit's Jacobian and vectors, in its run and in a round.
func (s *settings) forResiduals() float64 { return 8 * float64(s.m) * (2*float64(s.n) + 6) }

// vetWindow refuses one that cannot fit, before any of it is taken: Go never gives address space back.
// One that only just does not fit is found on the way, and a large one must then leave the host enough to go on.
func (b *Batch) vetWindow() error {
	const fixed, vectors, large, forTheHost = 20 << 10, 6, 64 << 20, 256 << 20 // the first is measured, with the default options
	least := float64(b.slots()) * (fixed + 8*vectors*float64(b.n) + b.forResiduals())
	b.growth = arena.Growth{}
	if least < large {
		return nil
	}
	b.growth.Spare = forTheHost
	if err := arena.RequireRoom(least); err != nil {
		return b.windowTooLarge(err)
	}
	return nil
}

// requireRoomForCopies comes before copies of x and of the options that have a number for each variable. A run takes more than those.
func (s *settings) requireRoomForCopies() error {
	const vectors = 6
	if err := arena.RequireRoom(8 * vectors * float64(s.n)); err != nil {
		return fault.Errorf(core.OutOfMemory, "out of memory for problems of %d variables: %v", s.n, err)
	}
	return nil
}

// inStrides does some work on the live slots, so few at a time that a lack of memory is seen before it is met.
func (b *Batch) inStrides(work func([]slot)) error {
	// What is larger is in a run's Arena, which checks for itself.
	each := min(b.ampleForOne(), arena.Stride/float64(2*leastPerThread*b.threads))
	for rest := b.live; len(rest) > 0; {
		count := min(len(rest), int(arena.Stride/each))
		if err := b.growth.Announce(float64(count) * each); err != nil {
			return b.windowTooLarge(err)
		}
		work(rest[:count])
		rest = rest[count:]
	}
	return nil
}

func (s *settings) windowTooLarge(cause error) error {
	return fault.Errorf(core.OutOfMemory, "out of memory for %d live problems: %v; set a smaller window", s.slots(), cause)
}
