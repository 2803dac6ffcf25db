package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

var labels int

func newLabel(name string) string {
	labels++
	return fmt.Sprintf("%s%d", name, labels)
}

func function(name, signature string) {
	labels = 0
	TEXT(name, 0, signature)
	Pragma("noescape")
}

func finish() {
	VZEROUPPER()
	RET()
}

func integer(name string) Register { return Load(Param(name), GP64()) }

func parameter(name string) Mem {
	resolved, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}

// field is the address of the i-th float64 behind a pointer.
func field(pointer Register, i int) Mem { return Mem{Base: pointer, Disp: 8 * i} }

// width is an instruction set, by the bytes in a register.
type width struct {
	name  string
	bytes int
}

var avx2, avx512 = width{"AVX", 32}, width{"AVX512", 64}

// cursor is one register's worth of elements, or at the tail a single element
// with zeros beside it. The tail runs the very same arithmetic, so equal
// inputs give equal bits wherever they stand, and a symmetric problem stays so.
type cursor struct {
	index   Register
	offset  int // in elements
	tail    bool
	slot    int  // which copy of an unrolled body this is
	wide    bool // its registers are those of AVX-512
	streams bool // see emit
	columns int  // their number where it is known, and otherwise 0
}

// each emits body for all n elements: unrolled, then a register at a time, then singly.
func each(n Register, lanes, unroll int, body func(c cursor)) {
	eachGroup(n, lanes, unroll, func(group []cursor) {
		for _, c := range group {
			body(c)
		}
	})
}

func eachGroup(n Register, lanes, unroll int, body func(group []cursor)) {
	start := newCursor()
	if unroll > 1 {
		start.stage(n, lanes, unroll, body)
	}
	start.stage(n, lanes, 1, body)
	start.stage(n, 1, 1, body)
}

func newCursor() cursor {
	c := cursor{index: GP64()}
	XORQ(c.index, c.index)
	return c
}

// stage emits body for as many whole groups as are left, each of so many copies of c.
func (c cursor) stage(n Register, lanes, copies int, body func(group []cursor)) {
	end, loop, done := GP64(), newLabel("loop"), newLabel("done")
	LEAQ(Mem{Base: n, Disp: -lanes * copies}, end)
	CMPQ(c.index, end)
	JGT(LabelRef(done))
	Label(loop)
	group := make([]cursor, copies)
	for slot := range group {
		c.offset, c.tail, c.slot = slot*lanes, lanes == 1, slot
		group[slot] = c
	}
	body(group)
	ADDQ(U8(lanes*copies), c.index)
	CMPQ(c.index, end)
	JLE(LabelRef(loop))
	Label(done)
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
	TESTQ(left, left)
	JZ(LabelRef(done))
	Label(loop)
	body()
	DECQ(left)
	JNZ(LabelRef(loop))
	Label(done)
}

// when emits body for where the parameter of that name is true.
func when(name string, body func()) {
	CMPB(parameter(name), U8(1))
	ifEqual(body)
}

func ifEqual(body func()) {
	skip := newLabel("unless")
	JNE(LabelRef(skip))
	body()
	Label(skip)
}

func (c cursor) register() VecVirtual {
	if c.wide {
		return ZMM()
	}
	return YMM()
}

// zero also serves where only a part of a register will be written. avo would
// take the rest for live from the top of the function, and run out.
func (c cursor) zero() VecVirtual {
	v := c.register()
	VXORPS(v, v, v)
	return v
}

// half is the lower half of one of the cursor's registers.
func (c cursor) half(v VecVirtual) Register {
	if c.wide {
		return v.AsY()
	}
	return v.AsX()
}

// scalar fills a register with a parameter.
func (c cursor) scalar(p precision, name string) VecVirtual {
	v := c.register()
	p.broadcast(parameter(name), v)
	return v
}

func (c cursor) at(p precision, base Register) Mem {
	return Mem{Base: base, Index: c.index, Scale: uint8(p.size), Disp: c.offset * p.size}
}

func (c cursor) load(p precision, base Register) VecVirtual {
	if c.tail {
		v := c.zero()
		p.moveOne(c.at(p, base), v.AsX())
		return v
	}
	v := c.register()
	VMOVUPS(c.at(p, base), v)
	return v
}

// operand is load for a value that is used once, and so can stay in memory.
func (c cursor) operand(p precision, base Register) Op {
	if c.tail {
		return c.load(p, base)
	}
	return c.at(p, base)
}

// divisor is load without zeros beside the tail.
func (c cursor) divisor(p precision, base Register) VecVirtual {
	if !c.tail {
		return c.load(p, base)
	}
	v := YMM()
	p.broadcast(c.at(p, base), v)
	return v
}

func (c cursor) store(p precision, v VecVirtual, base Register) {
	if c.tail {
		p.moveOne(v.AsX(), c.at(p, base))
	} else {
		VMOVUPS(v, c.at(p, base))
	}
}

// emit is store for a vector that the pass does not read. A streaming cursor writes
// it past the caches, which spares them from first fetching what it replaces.
func (c cursor) emit(p precision, v VecVirtual, base Register) {
	if c.streams {
		VMOVNTPS(v, c.at(p, base))
	} else {
		c.store(p, v, base)
	}
}

// loadWide reads four elements as float64.
func (c cursor) loadWide(p precision, base Register) VecVirtual {
	if p.size == 8 {
		return c.load(p, base)
	}
	v := YMM()
	if c.tail {
		VCVTPS2PD(c.load(p, base).AsX(), v)
	} else {
		VCVTPS2PD(c.at(p, base), v)
	}
	return v
}

// storeNarrow rounds four float64 to the precision.
func (c cursor) storeNarrow(p precision, v VecVirtual, base Register) {
	if p.size == 8 {
		c.store(p, v, base)
		return
	}
	narrow := XMM()
	VCVTPD2PSY(v, narrow)
	if c.tail {
		VMOVSS(narrow, c.at(p, base))
	} else {
		VMOVUPS(narrow, c.at(p, base))
	}
}
