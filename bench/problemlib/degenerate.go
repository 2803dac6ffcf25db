package main

/*
#include "problems.h"

typedef const problems_problem const_degenerate;
*/
import "C"

import (
	"sync"
	"unsafe"

	"armijo/bench/internal/degenerate"
	"armijo/bench/internal/problem"
)

// degenerates maps the handle of each degenerate fit to its instance, until its list is freed.
var degenerates sync.Map

//export problems_degenerate
func problems_degenerate(variants C.int, seed C.uint64_t) *C.problems_list {
	instances, err := degenerate.Instances(degenerate.Models(), int(variants), uint64(seed))
	var problems []problem.Problem
	for _, in := range instances {
		problems = append(problems, in.Problem)
	}
	list := newList(problems, err)
	for i, item := range unsafe.Slice(list.items, list.count) {
		degenerates.Store(item.handle, instances[i])
	}
	return list
}

//export problems_errordef
func problems_errordef(item *C.const_degenerate) C.double {
	if in, found := degenerates.Load(item.handle); found {
		return C.double(in.(*degenerate.Instance).Errordef())
	}
	return 0
}

//export problems_overflows
func problems_overflows(item *C.const_degenerate) C.size_t {
	if in, found := degenerates.Load(item.handle); found {
		return C.size_t(in.(*degenerate.Instance).Overflows())
	}
	return 0
}
