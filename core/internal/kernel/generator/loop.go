package main

import (
	"fmt"

	"armijo/core/internal/kernel/generator/isa"
)

type (
	register = isa.Integer
	vector   = isa.Vector
	operand  = isa.Operand
	memory   = isa.Memory
)

// machine is the back end that the kernels are being written for.
var machine isa.Machine

var labels int

func newLabel(name string) string {
	labels++
	return fmt.Sprintf("%s%d", name, labels)
}

func function(name, signature string) {
	labels = 0
	machine.Begin(name, signature)
}

func integer(name string) register {
	r := machine.NewInteger()
	machine.LoadInteger(isa.Parameter(name), r)
	return r
}

func newVector() vector { return cursor{}.register() }

// field is the address of the i-th float64 behind a pointer.
func field(pointer register, i int) memory { return memory{Base: pointer, Offset: 8 * i} }

// cursor is one register's worth of elements, or at the tail a single element
// with zeros beside it. The tail runs the very same arithmetic, so equal
// inputs give equal bits wherever they stand, and a symmetric problem stays so.
type cursor struct {
	index   register
	offset  int // in elements
	tail    bool
	slot    int  // which copy of an unrolled body this is
	wide    bool // its registers are those of AVX-512
	fetches bool // see source
	streams bool // see emit
	columns int  // their number where it is known, and otherwise 0
}

// each emits body for all n elements: unrolled, then a register at a time, then singly.
func each(n register, lanes, unroll int, body func(c cursor)) {
	eachGroup(n, lanes, unroll, func(group []cursor) {
		for _, c := range group {
			body(c)
		}
	})
}

// eachFetching is each for float64, a line at a time, over vectors that may lie in memory.
func eachFetching(n register, body func(c cursor)) {
	eachGroup(n, double.lanes(), line/isa.VectorBytes, func(group []cursor) {
		for _, c := range group {
			c.fetches = len(group) > 1
			body(c)
		}
	})
}

// eachLineWide is eachFetching with a line in one register.
func eachLineWide(n register, body func(c cursor)) {
	narrow, one := newCursor(), func(group []cursor) { body(group[0]) }
	cursor{index: narrow.index, wide: true, fetches: true}.stage(n, line/double.size, 1, one)
	narrow.stage(n, double.lanes(), 1, one)
	narrow.stage(n, 1, 1, one)
}

func eachGroup(n register, lanes, unroll int, body func(group []cursor)) {
	start := newCursor()
	if unroll > 1 {
		start.stage(n, lanes, unroll, body)
	}
	start.stage(n, lanes, 1, body)
	start.stage(n, 1, 1, body)
}

func newCursor() cursor {
	c := cursor{index: machine.NewInteger()}
	machine.Clear(c.index)
	return c
}

// stage emits body for as many whole groups as are left, each of so many copies of c.
func (c cursor) stage(n register, lanes, copies int, body func(group []cursor)) {
	end, loop, done := machine.NewInteger(), newLabel("loop"), newLabel("done")
	machine.Address(memory{Base: n, Offset: -lanes * copies}, end)
	machine.JumpIf(c.index, isa.Greater, end, done)
	machine.Label(loop)
	group := make([]cursor, copies)
	for slot := range group {
		c.offset, c.tail, c.slot = slot*lanes, lanes == 1, slot
		group[slot] = c
	}
	body(group)
	machine.Increase(lanes*copies, c.index)
	machine.JumpIf(c.index, isa.LessOrEqual, end, loop)
	machine.Label(done)
}

// eachColumn emits body as many times as the parameter count says.
func (c cursor) eachColumn(body func()) {
	if c.columns > 0 {
		for range c.columns {
			body()
		}
		return
	}
	left, loop, done := integer("count"), newLabel("column"), newLabel("columnsDone")
	machine.JumpIfZero(left, done)
	machine.Label(loop)
	body()
	machine.CountDown(left, loop)
	machine.Label(done)
}

// when emits body for where the parameter of that name is true.
func when(name string, body func()) {
	skip := newLabel("unless")
	machine.JumpIfFalse(isa.Parameter(name), skip)
	body()
	machine.Label(skip)
}

// whenEqual emits body for where the parameter of that name is that number.
func whenEqual(name string, number int, body func()) {
	skip := newLabel("unless")
	machine.JumpUnless(isa.Parameter(name), number, skip)
	body()
	machine.Label(skip)
}

// bytes is the size of the cursor's registers.
func (c cursor) bytes() int {
	if c.wide {
		return 2 * isa.VectorBytes
	}
	return isa.VectorBytes
}

func (c cursor) register() vector { return machine.NewVector(c.bytes()) }

// zero also serves where only a part of a register will be written. The rest would
// count as live from the top of the function, and the registers would run out.
func (c cursor) zero() vector {
	v := c.register()
	machine.Zero(v)
	return v
}

// scalar fills a register with a parameter.
func (c cursor) scalar(p precision, name string) vector {
	v := c.register()
	machine.Broadcast(p.size, isa.Parameter(name), v)
	return v
}

func (c cursor) at(p precision, base register) memory {
	return memory{Base: base, Index: c.index, Scale: p.size, Offset: c.offset * p.size}
}

// ahead is how many bytes early a cursor asks for a line, if it fetches. A processor's own
// prefetcher stops at the end of each page, which leaves one core short of the memory's rate.
const ahead = 4096

// source is at, for elements that are read.
func (c cursor) source(p precision, base register) memory {
	at := c.at(p, base)
	if streamer, can := machine.(isa.Streamer); can && c.fetches && at.Offset%line == 0 {
		streamer.Fetch(at.Plus(ahead))
	}
	return at
}

func (c cursor) load(p precision, base register) vector {
	v := c.register()
	if c.tail {
		machine.LoadOne(p.size, c.at(p, base), v)
	} else {
		machine.Move(c.source(p, base), v)
	}
	return v
}

// operand is load for a value that is used once, and so can stay in memory.
func (c cursor) operand(p precision, base register) operand {
	if c.tail {
		return c.load(p, base)
	}
	return c.source(p, base)
}

// divisor is load without zeros beside the tail.
func (c cursor) divisor(p precision, base register) vector {
	if !c.tail {
		return c.load(p, base)
	}
	v := newVector()
	machine.Broadcast(p.size, c.at(p, base), v)
	return v
}

func (c cursor) store(p precision, v vector, base register) {
	if c.tail {
		machine.StoreOne(p.size, v, c.at(p, base))
	} else {
		machine.Move(v, c.at(p, base))
	}
}

// emit is store for a vector that the pass does not read. A streaming cursor writes
// it past the caches, which spares them from first fetching what it replaces.
func (c cursor) emit(p precision, v vector, base register) {
	if c.streams {
		machine.(isa.Streamer).Stream(v, c.at(p, base))
	} else {
		c.store(p, v, base)
	}
}

// loadWide reads a register of float64.
func (c cursor) loadWide(p precision, base register) vector {
	if p.size == 8 {
		return c.load(p, base)
	}
	v := c.register()
	machine.Widen(c.operand(p, base), 0, v)
	return v
}

// storeNarrow rounds a register of float64 to the precision.
func (c cursor) storeNarrow(p precision, v vector, base register) {
	if p.size == 8 {
		c.store(p, v, base)
	} else {
		machine.StoreNarrow(v, c.at(p, base), c.tail)
	}
}
