package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The three passes of an iteration, each as one loop in single precision. All
// their vectors advance together, so memory keeps streaming while they compute.

const (
	// mostFusedColumns is the same as in ../passes.go.
	mostFusedColumns = 14
	// usualColumns is the default for large problems. It has loops of its own, without one over the columns.
	usualColumns = 6
)

// signless is a line of the mask that clears the sign of a float64.
var signless = func() magnitudes {
	mask := GLOBL("signless", RODATA|NOPTR)
	for offset := 0; offset < line; offset += 8 {
		DATA(offset, U64(math.MaxInt64))
	}
	return magnitudes{mask}
}()

// pass emits body for all n elements. The parameter streams says that the vectors do not fit the caches.
// What does not fill a line is left to the same code in both widths.
func pass(w width, sums ledger, unroll int, body func(group []cursor, sums ledger)) {
	n, narrow := integer("n"), newCursor()
	stage := func(c cursor, sums ledger, lanes, copies int) {
		c.stage(n, lanes, copies, func(group []cursor) { body(group, sums) })
	}
	lanes, whole := w.bytes/single.size, narrow
	whole.wide = w == avx512
	bulk := func(c cursor, sums ledger) {
		when("streams", func() {
			streaming := c
			streaming.streams = true
			stage(streaming, sums, lanes, line/w.bytes) // memory keeps up best with one line of each vector at a time
			SFENCE()                                    // so that other threads see what was written
		})
		stage(c, sums, lanes, unroll)
		stage(c, sums, lanes, line/w.bytes)
	}
	usual := whole
	usual.columns = usualColumns
	CMPQ(parameter("count"), U8(usualColumns))
	ifEqual(func() {
		if usual.wide {
			sums.hold(usual, func(held ledger) { bulk(usual, held) })
		} else {
			bulk(usual, sums)
		}
	})
	bulk(whole, sums)
	stage(narrow, sums, single.lanes(), 1)
	stage(narrow, sums, 1, 1)
}

// halves are the two cursors over float64 that cover one over float32.
func (c cursor) halves() []cursor {
	if c.tail {
		return []cursor{c}
	}
	upper := c
	if upper.offset += 4; c.wide {
		upper.offset += 4
	}
	return []cursor{c, upper}
}

// pack rounds one half into a register of float32. It spoils the source.
func (c cursor) pack(source, packed VecVirtual, half int) {
	round, insert := VCVTPD2PSY, func(ops ...Op) { VINSERTF128(ops[0], ops[1], ops[2], ops[3]) }
	if c.wide {
		round, insert = VCVTPD2PS, VINSERTF64X4
	}
	if half == 0 {
		round(source, c.half(packed))
		return
	}
	round(source, c.half(source))
	insert(U8(1), c.half(source), packed, packed)
}

// unpack returns one half of a register of float32, as float64.
func (c cursor) unpack(packed VecVirtual, half int) VecVirtual {
	v, from := c.register(), c.half(packed)
	if half > 0 {
		if from = c.half(v); c.wide {
			VEXTRACTF64X4(U8(1), packed, from)
		} else {
			VEXTRACTF128(U8(1), packed, from)
		}
	}
	VCVTPS2PD(from, v)
	return v
}

// multiplyColumns adds the products of each column with each of the vectors to that column's sums.
func multiplyColumns(group []cursor, sums ledger, vectors ...[]VecVirtual) {
	column, stride := integer("columns"), integer("stride")
	sums.eachColumn(group[0], func(row ledger) {
		products := make([]*account, len(vectors))
		for k := range products {
			products[k] = row.open(k)
		}
		for i, c := range group {
			entries := c.load(single, column)
			for k, product := range products {
				VFMADD231PS(entries, vectors[k][i], product.lanes(single, c))
			}
		}
		for _, product := range products {
			product.close()
		}
		ADDQ(stride, column)
	})
}

// settleColumns adds those products to the parameters of the given names.
func settleColumns(sums ledger, names ...string) {
	var outs []Register
	for _, name := range names {
		outs = append(outs, integer(name))
	}
	sums.eachColumn(cursor{}, func(row ledger) {
		for k, out := range outs {
			row.addTo(single, k, field(out, 0))
			ADDQ(U8(8), out)
		}
	})
}

// The fields of MeasureSums.
const (
	sumGG = iota
	maxG
	sumYY
	sumDD
	sumYWY
	sumDBD
	sumAbsDY
	sumDLastY
	measureSums
)

func measure(w width) {
	function("measure"+w.name, "func(out, withG, withY *float64, count int, columns *float32, stride int, "+
		"y, r, d, lastY, diagonal *float32, gOld, gNew *float64, n int, scale float64, streams bool)")
	sums := newLedger(w, measureSums, 2)
	pass(w, sums, 2*line/w.bytes, func(group []cursor, sums ledger) {
		us, ys := narrowGradients(group, sums)
		multiplyColumns(group, sums, us, ys)
		measureCurvature(group, ys, sums)
	})
	out := integer("out")
	sums.addTo(double, sumGG, field(out, sumGG))
	sums.maxTo(maxG, field(out, maxG))
	for i := sumYY; i < measureSums; i++ {
		sums.addTo(single, i, field(out, i))
	}
	settleColumns(sums, "withG", "withY")
	finish()
}

// narrowGradients writes r and y, and returns them.
func narrowGradients(group []cursor, sums ledger) (us, ys []VecVirtual) {
	gOld, gNew, scale := integer("gOld"), integer("gNew"), group[0].scalar(double, "scale")
	squares, largest := sums.open(sumGG), sums.open(maxG)
	for _, c := range group {
		us, ys = append(us, c.zero()), append(ys, c.zero())
		for half, h := range c.halves() {
			u, change := scaledGradient(h, gOld, gNew, scale, largest.lanes(double, group[0]), signless)
			VFMADD231PD(u, u, squares.lanes(double, h))
			c.pack(u, us[c.slot], half)
			c.pack(change, ys[c.slot], half)
		}
	}
	squares.close()
	largest.close()
	for k, name := range []string{"r", "y"} {
		target := integer(name)
		for i, c := range group {
			c.emit(single, [][]VecVirtual{us, ys}[k][i], target)
		}
	}
	return us, ys
}

// measureCurvature adds the sums from yᵀy on.
func measureCurvature(group []cursor, ys []VecVirtual, sums ledger) {
	d, lastY, diagonal := integer("d"), integer("lastY"), integer("diagonal")
	var ds []VecVirtual
	for _, c := range group {
		ds = append(ds, c.load(single, d))
	}
	sums.update(sumYY, group, func(c cursor, total VecVirtual) { VFMADD231PS(ys[c.slot], ys[c.slot], total) })
	sums.update(sumDD, group, func(c cursor, total VecVirtual) { VFMADD231PS(ds[c.slot], ds[c.slot], total) })
	sums.update(sumDLastY, group, func(c cursor, total VecVirtual) { VFMADD231PS(c.operand(single, lastY), ds[c.slot], total) })
	sums.update(sumYWY, group, func(c cursor, total VecVirtual) {
		t := c.register()
		VMULPS(c.operand(single, diagonal), ys[c.slot], t)
		VFMADD231PS(t, ys[c.slot], total)
	})
	sums.update(sumDBD, group, func(c cursor, total VecVirtual) {
		t := c.register()
		VDIVPS(c.divisor(single, diagonal), ds[c.slot], t)
		VFMADD231PS(t, ds[c.slot], total)
	})
	magnitude := group[0].register()
	VBROADCASTSS(signless.mask.(Mem).Offset(4), magnitude)
	sums.update(sumAbsDY, group, func(c cursor, total VecVirtual) {
		t := c.register()
		VMULPS(ds[c.slot], ys[c.slot], t)
		VANDPS(magnitude, t, t)
		VADDPS(t, total, total)
	})
}

func descend(w width) {
	function("descend"+w.name, "func(out, withR *float64, src, diagonal *float32, n int, keep float32, columns *float32, stride int, weights *float32, count int, "+
		"d, y, lastD, lastY *float32, rescales, corrects bool, factor, raise, lower, one, floor, ceiling, ofLastD, ofLastY float32, streams bool)")
	const sumQR, sumYWY, own = 0, 1, 2 // the fields of DescentSums
	sums := newLedger(w, own, 1)
	pass(w, sums, 4*line/w.bytes, func(group []cursor, sums ledger) {
		when("rescales", func() {
			diagonal, d, y, r := integer("diagonal"), integer("d"), integer("y"), newRescaling(single, group[0])
			sums.update(sumYWY, group, func(c cursor, total VecVirtual) { r.emit(c, diagonal, d, y, total) })
		})
		when("corrects", func() {
			addMultiple(group, "d", "ofLastD", "lastD")
			addMultiple(group, "y", "ofLastY", "lastY")
		})
		rs, src, diagonal := combination(single, group), integer("src"), integer("diagonal")
		sums.update(sumQR, group, func(c cursor, total VecVirtual) {
			q, r := rs[c.slot], c.register()
			VMULPS(c.operand(single, diagonal), q, r)
			VFMADD231PS(q, r, total)
			c.store(single, r, src)
			rs[c.slot] = r
		})
		multiplyColumns(group, sums, rs)
	})
	out := integer("out")
	sums.addTo(single, sumQR, field(out, sumQR))
	sums.addTo(single, sumYWY, field(out, sumYWY))
	settleColumns(sums, "withR")
	finish()
}

// addMultiple emits target += multiple·source, for the parameters of those names.
func addMultiple(group []cursor, target, multiple, source string) {
	to, factor, from := integer(target), group[0].scalar(single, multiple), integer(source)
	for _, c := range group {
		v := c.load(single, to)
		VFMADD231PS(c.operand(single, from), factor, v)
		c.store(single, v, to)
	}
}

func steer(w width) {
	function("steer"+w.name, "func(out, xNew, x *float64, d, src *float32, n int, keep float32, columns *float32, stride int, weights *float32, count int, "+
		"step float64, streams bool)")
	const sumDD, maxD, maxX, own = 0, 1, 2, 3 // the fields of StepSums
	sums := newLedger(w, own, 0)
	pass(w, sums, 4, func(group []cursor, sums ledger) {
		ds := combination(single, group)
		xNew, x, d, step := integer("xNew"), integer("x"), integer("d"), group[0].scalar(double, "step")
		squares, longest, largest := sums.open(sumDD), sums.open(maxD), sums.open(maxX)
		for i, c := range group {
			c.store(single, ds[i], d)
			for half, h := range c.halves() {
				di, xi := c.unpack(ds[i], half), h.load(double, x)
				VFMADD231PD(di, di, squares.lanes(double, h))
				signless.raise(h, longest.lanes(double, h), di)
				signless.raise(h, largest.lanes(double, h), xi)
				VFMADD231PD(step, di, xi)
				h.emit(double, xi, xNew)
			}
		}
		squares.close()
		longest.close()
		largest.close()
	})
	out := integer("out")
	sums.addTo(double, sumDD, field(out, sumDD))
	sums.maxTo(maxD, field(out, maxD))
	sums.maxTo(maxX, field(out, maxX))
	finish()
}
