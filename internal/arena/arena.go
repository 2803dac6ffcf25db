// Package arena provides the memory for a solver's n-vectors. Go cannot
// recover from running out of memory, so a request is checked first, and the
// C library swaps Go's heap for an allocator that can refuse.
package arena

import (
	"fmt"
	"math"
	"sync/atomic"
	"unsafe"
)

// Allocator supplies zeroed memory outside Go's heap.
type Allocator interface {
	// Allocate returns nil where it cannot.
	Allocate(bytes int) unsafe.Pointer
	Free(memory unsafe.Pointer)
}

// Foreign, where a package sets it while initialising, replaces Go's heap.
var Foreign Allocator

const (
	cacheLine = 64
	page      = 4096
	// smallRequest is granted without the system calls that find the limit.
	smallRequest = 64 << 20
	// smallGrowth of Go's heap is granted without asking the system.
	smallGrowth = 4 << 20
	// mostKept is too little memory for any host to miss.
	mostKept = 128 << 10
	// addressSpace is the limit where the system tells of no other.
	addressSpace = 1 << 42
)

// Arena is one block of zeroed memory that is handed out in order. The zero
// Arena hands out nothing, and only counts what it is asked for.
type Arena struct {
	// Wanted is the bytes asked for so far. A float64 cannot overflow here.
	Wanted  float64
	block   []byte
	foreign unsafe.Pointer

	parts      []any // all that Part has made, in order
	partsTaken int
}

// New returns an Arena with room for the given bytes.
func New(bytes float64) (*Arena, error) {
	a := &Arena{}
	if err := a.allocate(bytes); err != nil {
		return nil, err
	}
	return a, nil
}

func (a *Arena) allocate(bytes float64) error {
	require := requireMachineHolds
	if Foreign == nil {
		require = RequireRoom
	}
	if err := require(bytes); err != nil {
		return err
	}
	size := int(bytes) + cacheLine
	if Foreign == nil {
		a.block = make([]byte, size)
	} else {
		a.foreign = Foreign.Allocate(size)
		if a.foreign == nil {
			return refusal(bytes)
		}
		a.block = unsafe.Slice((*byte)(a.foreign), size)
	}
	a.block = a.block[-uintptr(unsafe.Pointer(&a.block[0]))%cacheLine:][:int(bytes)]
	preferHugePages(a.block)
	return nil
}

// Fit calls take with an Arena of just the size that it asks for, and returns that. spent may be nil, and is used up.
//
// take is first tried on spent, which saves all allocation where that served the same needs. So it
// may be called twice, and must bear with vectors that are nil, from any one on, the first time.
func Fit(spent *Arena, take func(*Arena)) (*Arena, error) {
	a := spent
	if a == nil {
		a = &Arena{}
	}
	clear(a.block)
	a.Wanted, a.partsTaken = 0, 0
	take(a)
	if a.block != nil && a.Wanted == float64(len(a.block)) {
		return a, nil
	}
	a.Release()
	if err := a.allocate(a.Wanted); err != nil {
		return nil, err
	}
	a.Wanted, a.partsTaken = 0, 0
	take(a)
	if a.Wanted != float64(len(a.block)) {
		panic("the parts have asked for other sizes the second time")
	}
	return a, nil
}

// Vector returns n zeros in an Arena of their own.
func Vector(n int) (vector []float64, a *Arena, err error) {
	a, err = Fit(nil, func(a *Arena) { vector = Take[float64](a, n) })
	return vector, a, err
}

// Release ends the life of every slice taken from a. A nil Arena is allowed.
func (a *Arena) Release() {
	if a == nil {
		return
	}
	if a.foreign != nil {
		Foreign.Free(a.foreign)
	}
	a.block, a.foreign = nil, nil
}

// spare saves a small solve a twentieth of its time, where each has a solver of its own.
var spare atomic.Pointer[Arena]

// Recycle is Release, but the last small Arena is kept for Spare. One on Go's heap is not, since its slices may live on.
func (a *Arena) Recycle() {
	if a.foreign != nil && len(a.block) <= mostKept {
		a = spare.Swap(a)
	}
	a.Release()
}

// Spare hands that one over, as spent. It is nil if there is none.
func Spare() *Arena { return spare.Swap(nil) }

// Part is new(T), for a struct that lives as long as the Arena's vectors. Under Fit it is the one that was made here last time.
func Part[T any](a *Arena) *T {
	if a.partsTaken == len(a.parts) {
		a.parts = append(a.parts, nil)
	}
	part, made := a.parts[a.partsTaken].(*T)
	if made {
		var zero T
		*part = zero
	} else {
		part = new(T)
		a.parts[a.partsTaken] = part
	}
	a.partsTaken++
	return part
}

// Number is what the block can hold. The garbage collector does not look into it.
type Number interface{ float32 | float64 | int }

// Take returns the next n elements, aligned to a cache line.
func Take[T Number](a *Arena, n int) []T {
	first := a.advance(spacing(n, unsafe.Sizeof(T(0))))
	if first == nil {
		return nil
	}
	return unsafe.Slice((*T)(first), n)
}

// TakeEach points each of some vectors at n elements of its own.
func TakeEach(a *Arena, n int, vectors ...*[]float64) {
	columns, stride := TakeColumns[float64](a, n, len(vectors))
	for k, vector := range vectors {
		if columns == nil {
			*vector = nil
		} else {
			*vector = columns[k*stride:][:n:n]
		}
	}
}

// TakeColumns returns count vectors of n elements, stride elements apart.
func TakeColumns[T Number](a *Arena, n, count int) (columns []T, stride int) {
	bytes := spacing(n, unsafe.Sizeof(T(0)))
	first := a.advance(bytes * float64(count))
	if first == nil {
		return nil, 0
	}
	stride = int(bytes) / int(unsafe.Sizeof(T(0)))
	return unsafe.Slice((*T)(first), stride*count), stride
}

// spacing is the bytes from one vector of n elements to the next.
func spacing(n int, size uintptr) float64 {
	if n <= (page/2-cacheLine)/int(size) {
		return float64(max(cacheLine, (n*int(size)+cacheLine-1)&^(cacheLine-1)))
	}
	// Vectors a whole number of pages apart would fight over the same cache sets.
	return math.Ceil(float64(n)*float64(size)/page)*page + 5*cacheLine
}

// advance counts so many bytes, and returns where they begin, or nil if the block does not hold them.
func (a *Arena) advance(bytes float64) unsafe.Pointer {
	offset := a.Wanted
	a.Wanted += bytes
	if a.block == nil || a.Wanted > float64(len(a.block)) {
		return nil
	}
	return unsafe.Pointer(unsafe.SliceData(a.block[int(offset):]))
}

// TakeSquare returns n² elements, and counts them without overflow however large n is.
func TakeSquare(a *Arena, n int) []float64 {
	if bytes := 8 * float64(n) * float64(n); bytes > math.MaxInt/2 {
		a.Wanted += bytes // which no Arena grants
		return nil
	}
	return Take[float64](a, n*n)
}

func describe(bytes float64) string {
	return fmt.Sprintf("%.0f bytes (%.4g GiB)", bytes, bytes/(1<<30))
}
