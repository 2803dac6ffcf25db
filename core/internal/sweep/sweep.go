// Package sweep is the one seam through which every sum over the variables
// passes. It cuts the variables into pieces of fixed size and adds their
// partial sums in a fixed order, so the bits do not depend on the threads.
package sweep

import (
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"armijo/internal/arena"
)

const (
	// BlockSize is the most elements that a Job gets at once: few enough
	// that what one kernel wrote is still in cache for the next.
	BlockSize = 4096
	// chunkSize is the share that a thread takes at a time.
	chunkSize = 8 * BlockSize
	// chunksPerThread is the least work that repays waking a thread.
	chunksPerThread = 3
)

// Scratch returns where the block from lo may keep what is spent by the next one. In
// a vector of length n, no other thread uses that place, and it stays in cache.
func Scratch(lo int) int { return lo - lo%chunkSize }

// ConstantBlock returns one block of a value. It stands in for a whole vector of it, and stays in cache.
func ConstantBlock(value float64) []float64 { return slices.Repeat([]float64{value}, BlockSize) }

// Job works on elements lo to hi, and adds its findings to tally.
type Job func(lo, hi int, tally []float64)

// Sweeper runs jobs over n elements. The first entries of a tally are maxima
// of non-negative numbers; the others are sums.
type Sweeper struct {
	// Threads is the most goroutines that a sweep uses. None outlives it.
	Threads int

	n, maxima int
	total     []float64
	partial   []float64 // one row per chunk
	rowLength int

	job       Job
	nextChunk atomic.Int64
	helpers   sync.WaitGroup
	help      func() // bound once, so that starting a goroutine allocates nothing
	panicked  atomic.Pointer[any]
}

// New returns a Sweeper whose tallies have the given width.
func New(n, width, maxima int) *Sweeper {
	s := &Sweeper{total: make([]float64, width)}
	s.prepare(n, maxima)
	return s
}

// Take is New for a Sweeper that is a part of a run.
func Take(memory *arena.Arena, n, width, maxima int) *Sweeper {
	s := arena.Part[Sweeper](memory)
	s.total = arena.Take[float64](memory, width)
	if s.total != nil {
		s.prepare(n, maxima)
	}
	return s
}

func (s *Sweeper) prepare(n, maxima int) {
	// Rows are a cache line apart, so that threads do not share one.
	s.Threads, s.n, s.maxima, s.rowLength = 1, n, maxima, len(s.total)+8
	if n > chunkSize {
		s.partial = make([]float64, s.chunks()*s.rowLength)
		s.help = s.runHelper
	}
}

// Width is the length of a tally.
func (s *Sweeper) Width() int { return len(s.total) }

// Empty returns a tally of zeros, valid until the next call on s.
func (s *Sweeper) Empty() []float64 {
	clear(s.total)
	return s.total
}

// Run applies job to every block. The tally is valid until the next call on s.
func (s *Sweeper) Run(job Job) []float64 {
	total := s.Empty()
	if s.partial == nil {
		runBlocks(job, 0, s.n, total)
	} else {
		s.runInChunks(job, total)
	}
	return total
}

func (s *Sweeper) runInChunks(job Job, total []float64) {
	s.job = job
	s.nextChunk.Store(0)
	s.startHelpers(min(s.Threads, s.chunks()/chunksPerThread) - 1)
	s.runChunks()
	s.helpers.Wait()
	if cause := s.panicked.Swap(nil); cause != nil {
		panic(*cause)
	}
	for chunk := range s.chunks() {
		row := s.row(chunk)
		for i, v := range row[:s.maxima] {
			total[i] = max(total[i], v)
		}
		floats.Add(total[s.maxima:], row[s.maxima:])
	}
}

func (s *Sweeper) startHelpers(count int) {
	for range count {
		s.helpers.Add(1)
		go s.help()
	}
	// Go keeps the newest goroutine for this thread, and an idle one sleeps before it takes that. So an empty one comes last.
	if count > 0 {
		go func() {}()
	}
}

// runHelper hands a panic to the caller's goroutine, which can recover from it.
func (s *Sweeper) runHelper() {
	defer s.helpers.Done()
	defer func() {
		if recovered := recover(); recovered != nil {
			cause := recovered
			s.panicked.Store(&cause)
		}
	}()
	s.runChunks()
}

func (s *Sweeper) runChunks() {
	for {
		chunk := int(s.nextChunk.Add(1)) - 1
		if chunk >= s.chunks() {
			return
		}
		row := s.row(chunk)
		clear(row)
		runBlocks(s.job, chunk*chunkSize, min(s.n, (chunk+1)*chunkSize), row)
	}
}

func runBlocks(job Job, lo, hi int, tally []float64) {
	for ; lo < hi; lo += BlockSize {
		job(lo, min(lo+BlockSize, hi), tally)
	}
}

func (s *Sweeper) chunks() int { return (s.n + chunkSize - 1) / chunkSize }

func (s *Sweeper) row(chunk int) []float64 {
	return s.partial[chunk*s.rowLength:][:len(s.total)]
}
