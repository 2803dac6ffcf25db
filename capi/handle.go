package main

// #include "bridge.h"
import "C"

import (
	"fmt"
	"sync"
	"sync/atomic"
	"unsafe"

	"armijo/core"
	"armijo/core/profile"
	"armijo/internal/arena"
	"armijo/internal/fault"
)

// handle is what an armijo_solver * stands for. The pointer is only a number
// that is never used twice, so a freed one is recognised.
type handle struct {
	solver *core.Solver
	search *profile.Search // nil unless it is an armijo_intervals *
	many   *manyHandle     // or an armijo_many *
	size   C.size_t        // as given, which may exceed any int
	hooks  [C.HOOK_COUNT]C.bridge_hook

	busy, freed atomic.Bool
	failure     error // of the last call that returns a status

	// result is the solver's, as of the call before the one that it serves.
	result              core.Result
	calls, resultServes uint64

	texts
	// spare takes the gradients of a fused function that the solver cannot use.
	spare       []float64
	spareMemory *arena.Arena
	// correlation is made when it is asked for.
	correlation       []float64
	correlationMemory *arena.Arena

	// A search has so many nonlinear constraints, and may have quantities without a function.
	searchConstraints int
	lacksQuantities   bool
}

// machine is what a handle asks and tells.
type machine interface {
	Ask() core.Request
	Tell(f float64, vector []float64) error
	Pending() int
	PendingPoint(k int, x []float64) error
	Stop()
	Status() core.Status
	Close()
}

func (h *handle) machine() machine {
	if h.search != nil {
		return h.search
	}
	return h.solver
}

var (
	handles sync.Map
	lastID  atomic.Uintptr

	noSolverText = C.CString("the solver is NULL, or has been freed")
	busyText     = C.CString("the solver is in use by another thread, or by its own reduction")
	emptyText    = C.CString("")
)

// largestSize is the most doubles that Go will view as a slice. No machine holds a run that large.
const largestSize = 1 << 42

//export goNew
func goNew(n C.size_t) C.uintptr_t {
	return register(&handle{solver: core.NewSolver(int(min(n, largestSize))), size: n})
}

func register(h *handle) C.uintptr_t {
	id := lastID.Add(16) // aligned like a pointer, for hosts that tag them
	handles.Store(id, h)
	return C.uintptr_t(id)
}

//export goFree
func goFree(id C.uintptr_t) {
	if found, ok := handles.LoadAndDelete(uintptr(id)); ok {
		h := found.(*handle)
		h.freed.Store(true)
		h.closeIfIdle()
	}
}

// closeIfIdle leaves a handle that is in a call to be closed when that call ends.
func (h *handle) closeIfIdle() {
	if h.busy.CompareAndSwap(false, true) {
		h.machine().Close()
		h.many.close()
		h.spareMemory.Release()
		h.correlationMemory.Release()
		h.freeTexts()
	}
}

// use runs body on a handle, and returns 0 or why it could not. No panic gets past it.
func use(id C.uintptr_t, body func(h *handle)) (status C.int) {
	found, ok := handles.Load(uintptr(id))
	if !ok {
		return C.ARMIJO_BAD_ARGUMENT
	}
	h := found.(*handle)
	if !h.busy.CompareAndSwap(false, true) {
		return C.ARMIJO_OUT_OF_ORDER
	}
	defer func() {
		if cause := recover(); cause != nil {
			h.failure, status = fmt.Errorf("internal error, please report it: %v", cause), C.ARMIJO_INTERNAL_ERROR
		}
		h.busy.Store(false)
		if h.freed.Load() {
			h.closeIfIdle()
		}
	}()
	h.calls++
	body(h)
	return C.ARMIJO_OK
}

// call is use for a function that returns a status, and so sets the message.
func call(id C.uintptr_t, body func(h *handle) error) C.int {
	var err error
	if status := use(id, func(h *handle) { err = body(h); h.failure = err }); status != C.ARMIJO_OK || err == nil {
		return status
	}
	return statusOf(err)
}

func statusOf(err error) C.int { return C.int(fault.StatusOf(err)) }

func badArgument(format string, args ...any) error {
	return fault.Errorf(core.BadArgument, format, args...)
}

// vector views n doubles of the caller's. Nothing reads them before n has proved to fit in memory.
func (h *handle) vector(values *C.double) []float64 { return view(values, h.solver.Size()) }

// view is nil for NULL.
func view(values *C.double, count int) []float64 {
	if values == nil {
		return nil
	}
	return unsafe.Slice((*float64)(values), count)
}

func (h *handle) vetSize() error {
	if h.size <= largestSize {
		return nil
	}
	return &core.Error{Status: core.OutOfMemory, Message: fmt.Sprintf(
		"out of memory for n = %d: one vector alone needs %.3g bytes; was n negative?", h.size, 8*float64(h.size))}
}

// required is vector for an argument that only an empty slice may leave NULL.
func (h *handle) required(name string, values *C.double) ([]float64, error) {
	switch err := h.vetSize(); {
	case err != nil:
		return nil, err
	case h.solver.Size() == 0:
		return []float64{}, nil
	case values == nil:
		return nil, badArgument("%s is NULL; it must point to n = %d doubles", name, h.solver.Size())
	}
	return h.vector(values), nil
}

// address is for slices in C memory, which all of a solver's vectors are.
func address(values []float64) C.uintptr_t {
	return C.uintptr_t(uintptr(unsafe.Pointer(unsafe.SliceData(values))))
}

//export goSize
func goSize(id C.uintptr_t) (n C.size_t) {
	use(id, func(h *handle) { n = max(h.size, C.size_t(h.solver.Size())) })
	return n
}

func (h *handle) set(option *C.char, value any) error {
	return h.solver.Set(C.GoString(option), value)
}

// get returns nil for an unknown option, and for a vector, which Get would copy into Go's heap.
func (h *handle) get(option *C.char) any {
	name := C.GoString(option)
	if isVectorOption(name) {
		return nil
	}
	value, _ := h.solver.Get(name)
	return value
}

// sharedResult is for a call that only reads. Finding the result takes passes over x and the
// residuals, so such calls in a row share one, whose time is that of the first.
func (h *handle) sharedResult() *core.Result {
	if h.resultServes != h.calls {
		return h.currentResult()
	}
	h.resultServes++
	return &h.result
}

func (h *handle) currentResult() *core.Result {
	h.result, h.resultServes = h.solver.Result(), h.calls+1
	return &h.result
}
