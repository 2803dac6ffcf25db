package main

/*
#include "problems.h"

typedef const char const_name;
typedef const problems_problem const_fit;
*/
import "C"

import (
	"sync"
	"unsafe"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/families"
)

// fitInstances maps the handle of each fit to its instance, until its list is freed.
var fitInstances sync.Map

//export problems_fits
func problems_fits(name *C.const_name, variants C.int, seed C.uint64_t) *C.problems_list {
	family, err := families.Named(C.GoString(name))
	if err != nil {
		return newList(nil, err)
	}
	instances, err := fits.Instances(family.Models, int(variants), uint64(seed))
	list := newList(fits.Problems(instances), err)
	for i, item := range unsafe.Slice(list.items, list.count) {
		fitInstances.Store(item.handle, instances[i])
	}
	return list
}

//export problems_errordef
func problems_errordef(item *C.const_fit) C.double {
	if in, found := fitInstances.Load(item.handle); found {
		return C.double(in.(*fits.Instance).Errordef)
	}
	return 0
}

//export problems_overflows
func problems_overflows(item *C.const_fit) C.size_t {
	if in, found := fitInstances.Load(item.handle); found {
		return C.size_t(in.(*fits.Instance).Overflows())
	}
	return 0
}
