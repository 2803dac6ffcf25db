package main

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// line is the bytes of a cache line, and of one sum in a ledger.
const line = 64

// ledger is sums on the stack, since a pass has more of them than there are registers.
//
// An element adds to the lane that has its place in a line, in the order of the
// elements. So the bits depend neither on the width of a register, nor on unrolling.
type ledger struct {
	start          Register
	own, perColumn int
	held           []*account // all the sums, during a loop that has registers for them
}

// newLedger has some sums of the pass's own, and after them a few for each column. All are 0.
func newLedger(w width, own, perColumn int) ledger {
	l, zero := ledger{start: GP64(), own: own, perColumn: perColumn}, cursor{wide: w == avx512}.zero()
	LEAQ(AllocLocal(line*(own+perColumn*mostFusedColumns+1)).Offset(line-1), l.start)
	ANDQ(I32(-line), l.start)
	wipe := func(part ledger) {
		for offset := 0; offset < part.own*line; offset += w.bytes {
			VMOVAPS(zero, part.entry(0).Offset(offset))
		}
	}
	if wipe(l); perColumn > 0 {
		l.eachColumn(cursor{}, wipe)
	}
	return l
}

func (l ledger) entry(i int) Mem { return Mem{Base: l.start, Disp: line * i} }

// hold keeps all the sums for the columns of c in its registers, during body.
func (l ledger) hold(c cursor, body func(l ledger)) {
	var held []*account
	for i := range l.own + l.perColumn*c.columns {
		sum := l.open(i)
		sum.lanes(single, c)
		held = append(held, &account{parts: sum.parts, held: true})
		defer sum.close()
	}
	l.held = held
	body(l)
}

// eachColumn emits body for the sums of each column.
func (l ledger) eachColumn(c cursor, body func(row ledger)) {
	row := ledger{start: GP64(), own: l.perColumn}
	if l.held != nil {
		for row.held = range slices.Chunk(l.held[l.own:], l.perColumn) {
			body(row)
		}
		return
	}
	LEAQ(l.entry(l.own), row.start)
	c.eachColumn(func() {
		body(row)
		ADDQ(U32(line*l.perColumn), row.start)
	})
}

// account is a sum of a ledger while it is in registers.
type account struct {
	at    Mem
	parts [2]VecVirtual
	held  bool // it stays there
}

func (l ledger) open(i int) *account {
	if l.held != nil {
		return l.held[i]
	}
	return &account{at: l.entry(i)}
}

// lanes returns the register to which the elements of a cursor add.
func (a *account) lanes(p precision, c cursor) VecVirtual {
	part := c.offset * p.size % line / avx2.bytes
	if a.parts[part] == nil {
		a.parts[part] = c.register()
		VMOVAPS(a.at.Offset(part*avx2.bytes), a.parts[part])
	}
	return a.parts[part]
}

func (a *account) close() {
	for part, v := range a.parts {
		if v != nil && !a.held {
			VMOVAPS(v, a.at.Offset(part*avx2.bytes))
		}
	}
}

// update lets add change sum i, in single precision, for each cursor of a group.
func (l ledger) update(i int, group []cursor, add func(c cursor, total VecVirtual)) {
	sum := l.open(i)
	for _, c := range group {
		add(c, sum.lanes(single, c))
	}
	sum.close()
}

func (l ledger) halves(i int) (lower, upper VecVirtual) {
	lower, upper = YMM(), YMM()
	VMOVAPS(l.entry(i), lower)
	VMOVAPS(l.entry(i).Offset(avx2.bytes), upper)
	return lower, upper
}

// addTo adds the lanes of sum i to a float64 in memory.
func (l ledger) addTo(p precision, i int, out Mem) {
	lower, upper := l.halves(i)
	p.addTo(out, lower, upper)
}

// maxTo raises a float64 in memory to the largest lane of entry i.
func (l ledger) maxTo(i int, out Mem) {
	lower, upper := l.halves(i)
	magnitudes{}.maxTo(out, lower, upper)
}
