package many

import (
	"sync"
	"sync/atomic"
)

const (
	// leastPerThread is the slots that repay waking a goroutine.
	leastPerThread = 16
	// share is how many it takes at a time, which bounds how long the others wait for it at the end.
	share = 4
)

// stretch is the slots that one thread begins with, and how many of them have been taken.
type stretch struct {
	slots []slot
	taken atomic.Int64
	_     [64]byte // so that two threads do not share a cache line
}

func (s *stretch) work(work func(*slot)) {
	for end := int(s.taken.Add(share)); end-share < len(s.slots); end = int(s.taken.Add(share)) {
		for i := end - share; i < min(end, len(s.slots)); i++ {
			work(&s.slots[i])
		}
	}
}

// inParallel does the work on all threads. None outlives it, and a panic on one is raised in the caller.
// Each keeps to a stretch of its own, whose runs are then likely to be in its cache, and helps the others after that.
func (s *settings) inParallel(slots []slot, work func(*slot)) {
	threads := max(1, min(s.threads, len(slots)/leastPerThread))
	stretches := make([]stretch, threads)
	for t := range stretches {
		stretches[t].slots = slots[t*len(slots)/threads : (t+1)*len(slots)/threads]
	}
	var panicked atomic.Pointer[any]
	var helpers sync.WaitGroup
	run := func(own int) {
		defer func() {
			if cause := recover(); cause != nil {
				panicked.Store(&cause)
			}
		}()
		for t := range threads {
			stretches[(own+t)%threads].work(work)
		}
	}
	for t := 1; t < threads; t++ {
		helpers.Go(func() { run(t) })
	}
	run(0)
	helpers.Wait()
	if panicked.Load() != nil {
		panic(*panicked.Load())
	}
}
