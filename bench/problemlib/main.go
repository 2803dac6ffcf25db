// Problemlib is a shared library that offers the benchmark problems to other
// languages. problems.h documents its interface.
package main

/*
#include <stdlib.h>
#include "problems.h"

// Go has no const. With these names in the exported signatures, the C compiler
// can check them against problems.h.
typedef const char const_char;
typedef const double const_double;
typedef const problems_problem const_problem;
*/
import "C"

import (
	"runtime/cgo"
	"strings"
	"sync"
	"unsafe"

	"armijo/bench/internal/problem"
	"armijo/bench/internal/referee"
	"armijo/bench/internal/suite"
)

var setNames = sync.OnceValue(func() *C.char { return C.CString(strings.Join(suite.Names(), " ")) })

//export problems_sets
func problems_sets() *C.const_char { return setNames() }

//export problems_load
func problems_load(set *C.const_char) *C.problems_list {
	return newList(suite.Load(C.GoString(set)))
}

//export problems_sized
func problems_sized(name *C.const_char, size C.int) *C.problems_list {
	p, err := suite.Sized(C.GoString(name), int(size))
	return newList([]problem.Problem{p}, err)
}

//export problems_eval
func problems_eval(item *C.const_problem, x *C.const_double, g *C.double) C.double {
	p := cgo.Handle(item.handle).Value().(problem.Problem)
	return C.double(p.Eval(doubles(x, item.n), doubles(g, item.n)))
}

//export problems_free
func problems_free(list *C.problems_list) {
	if list == nil {
		return
	}
	for _, item := range unsafe.Slice(list.items, list.count) {
		cgo.Handle(item.handle).Delete()
		fitInstances.Delete(item.handle)
		C.free(unsafe.Pointer(item.name))
		C.free(unsafe.Pointer(item.start))
		C.free(unsafe.Pointer(item.lower))
		C.free(unsafe.Pointer(item.upper))
	}
	C.free(unsafe.Pointer(list.items))
	C.free(unsafe.Pointer(list.error))
	C.free(unsafe.Pointer(list))
}

//export problems_referee_begin
func problems_referee_begin(state *C.problems_referee, item *C.const_problem) {
	r := referee.New(cgo.Handle(item.handle).Value().(problem.Problem))
	state.n, state.handle = item.n, C.uintptr_t(cgo.NewHandle(r))
	publish(state, r)
}

//export problems_referee_eval
func problems_referee_eval(state *C.problems_referee, x *C.const_double, g *C.double, wantsValue C.int) C.double {
	r := cgo.Handle(state.handle).Value().(*referee.Referee)
	defer publish(state, r)
	if wantsValue == 0 {
		return C.double(r.Gradient(doubles(x, state.n), doubles(g, state.n)))
	}
	return C.double(r.Eval(doubles(x, state.n), doubles(g, state.n)))
}

//export problems_referee_end
func problems_referee_end(state *C.problems_referee) { cgo.Handle(state.handle).Delete() }

func publish(state *C.problems_referee, r *referee.Referee) {
	state.loose, state.tight = C.double(r.Costs[referee.Loose]), C.double(r.Costs[referee.Tight])
	if r.Finished() {
		state.finished = 1
	} else {
		state.finished = 0
	}
}

// newList copies all that C will read into C's memory, since C may not keep
// pointers into Go's.
func newList(problems []problem.Problem, err error) *C.problems_list {
	list := allocate[C.problems_list](1)
	if err != nil {
		list.error = C.CString(err.Error())
		return list
	}
	list.count, list.items = C.size_t(len(problems)), allocate[C.problems_problem](len(problems))
	items := unsafe.Slice(list.items, list.count)
	for i, p := range problems {
		items[i] = C.problems_problem{
			name: C.CString(p.Name), n: C.size_t(len(p.Start)),
			start: copyToC(p.Start), lower: copyToC(p.Lower), upper: copyToC(p.Upper),
			l1: C.double(p.L1), handle: C.uintptr_t(cgo.NewHandle(p)),
		}
		if p.HeldOut {
			items[i].held_out = 1
		}
	}
	return list
}

// copyToC turns nil into NULL.
func copyToC(values []float64) *C.double {
	if values == nil {
		return nil
	}
	array := allocate[C.double](len(values))
	copy(doubles(array, C.size_t(len(values))), values)
	return array
}

// allocate returns count zeroed values in C's memory.
func allocate[T any](count int) *T {
	var value T
	return (*T)(C.calloc(C.size_t(count), C.size_t(unsafe.Sizeof(value))))
}

// doubles views a C array as a slice, and NULL as nil.
func doubles(array *C.double, n C.size_t) []float64 {
	if array == nil {
		return nil
	}
	return unsafe.Slice((*float64)(unsafe.Pointer(array)), n)
}

func main() {}
