package many

import (
	"sync"
	"sync/atomic"
	"time"

	"armijo/core/internal/clock"
)

const (
	// leastPerThread is the slots that repay waking a goroutine.
	leastPerThread = 16
	// portion is how many it takes at a time, which bounds how long the others wait for it at the end.
	portion = 4
	// mostSpin is how long the caller waits for that without sleeping. To be woken would take longer than the wait.
	mostSpin = 50 * time.Microsecond
)

// hand is one thread's part: the slots that it begins with, and how many of them have been taken.
type hand struct {
	slots  []slot
	taken  atomic.Int64
	recent recall
	_      [64]byte // so that two threads do not share a cache line
}

// crew does the work on slots, on all threads.
type crew struct {
	hands    []hand
	work     func(*slot, *recall)
	helpers  sync.WaitGroup
	busy     atomic.Int64
	panicked atomic.Pointer[any]
}

// own is for the caller's thread.
func (c *crew) own() *recall { return &c.hands[0].recent }

// share does it once for each slot. No goroutine outlives it, and a panic on one is raised in the caller.
// Each keeps to a stretch of its own, whose runs are then likely to be in its cache, and helps the others after that.
func (c *crew) share(slots []slot) {
	threads := max(1, min(len(c.hands), len(slots)/leastPerThread))
	for t := range threads {
		c.hands[t].slots = slots[t*len(slots)/threads : (t+1)*len(slots)/threads]
		c.hands[t].taken.Store(0)
	}
	c.busy.Store(int64(threads - 1))
	c.helpers.Add(threads - 1)
	for t := 1; t < threads; t++ {
		go func() {
			c.run(t, threads)
			c.helpers.Done()
			c.busy.Add(-1)
		}()
	}
	if threads > 1 {
		go func() {}() // Go keeps the newest goroutine for this thread, and an idle one sleeps before it takes that
	}
	c.run(0, threads)
	for began := clock.Now(); c.busy.Load() > 0 && clock.Now()-began < mostSpin; {
	}
	c.helpers.Wait()
	if cause := c.panicked.Swap(nil); cause != nil {
		panic(*cause)
	}
}

func (c *crew) run(own, threads int) {
	defer func() {
		if recovered := recover(); recovered != nil {
			cause := recovered
			c.panicked.Store(&cause)
		}
	}()
	for t := range threads {
		from := &c.hands[(own+t)%threads]
		for end := int(from.taken.Add(portion)); end-portion < len(from.slots); end = int(from.taken.Add(portion)) {
			for i := end - portion; i < min(end, len(from.slots)); i++ {
				c.work(&from.slots[i], &c.hands[own].recent)
			}
		}
	}
}
