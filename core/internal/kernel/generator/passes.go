package main

import "armijo/core/internal/kernel/generator/isa"

// The three passes of an iteration, each as one loop in single precision. All
// their vectors advance together, so memory keeps streaming while they compute.

const (
	// mostFusedColumns is the same as in ../passes.go.
	mostFusedColumns = 14
	// usualColumns is the default for large problems. It has loops of its own, without one over the columns.
	usualColumns = 6
)

// passFunction begins a pass. Where the machine can stream, a last parameter says that the vectors do not fit the caches.
func passFunction(name string, w isa.Width, parameters string) {
	if _, streams := machine.(isa.Streamer); streams {
		parameters += ", streams bool"
	}
	function(name+w.Name, "func("+parameters+")")
}

func cursorOf(w isa.Width, index register) cursor {
	return cursor{index: index, wide: w.Bytes > isa.VectorBytes}
}

// magnitudes is for the body of a pass.
func (c cursor) magnitudes() magnitudes {
	return magnitudes{machine.BriefAbsolute(double.size, c.bytes())}
}

// pass emits body for all n elements. What does not fill a line is left to the same code in every width.
func pass(w isa.Width, sums ledger, unroll int, body func(group []cursor, sums ledger)) {
	n, narrow := integer("n"), newCursor()
	stage := func(c cursor, sums ledger, lanes, copies int) {
		c.stage(n, lanes, copies, func(group []cursor) { body(group, sums) })
	}
	lanes, whole := w.Bytes/single.size, cursorOf(w, narrow.index)
	bulk := func(c cursor, sums ledger) {
		if streamer, streams := machine.(isa.Streamer); streams {
			when("streams", func() {
				streaming := c
				streaming.fetches, streaming.streams = true, true
				stage(streaming, sums, lanes, line/w.Bytes) // memory keeps up best with one line of each vector at a time
				streamer.Fence()
			})
		}
		if unroll > line/w.Bytes {
			stage(c, sums, lanes, unroll)
		}
		stage(c, sums, lanes, line/w.Bytes)
	}
	usual := whole
	usual.columns = usualColumns
	whenEqual("count", usualColumns, func() {
		if sums.count(usualColumns) <= w.HeldSums {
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
	upper.offset += c.bytes() / double.size
	return []cursor{c, upper}
}

// unpack returns one half of a register of float32, as float64.
func (c cursor) unpack(packed vector, half int) vector {
	v := c.register()
	machine.Widen(packed, half, v)
	return v
}

// multiplyColumns adds the products of each column with each of the vectors to that column's sums.
func multiplyColumns(group []cursor, sums ledger, vectors ...[]vector) {
	column, stride := integer("columns"), integer("stride")
	sums.eachColumn(group[0], func(row ledger) {
		products := make([]*account, len(vectors))
		for k := range products {
			products[k] = row.open(k)
		}
		for i, c := range group {
			entries := c.load(single, column)
			for k, product := range products {
				single.mulAdd(entries, vectors[k][i], product.lanes(single, c))
			}
		}
		for _, product := range products {
			product.close()
		}
		machine.Increase(stride, column)
	})
}

// settleColumns adds those products to the parameters of the given names.
func settleColumns(sums ledger, names ...string) {
	var outs []register
	for _, name := range names {
		outs = append(outs, integer(name))
	}
	sums.eachColumn(cursor{}, func(row ledger) {
		for k, out := range outs {
			row.addTo(single, k, field(out, 0))
			machine.Increase(8, out)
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

const measureParameters = "out, withG, withY *float64, count int, columns *float32, stride int, " +
	"y, r, d, lastY, diagonal *float32, gOld, gNew *float64, n int, scale float64"

// gradients loads the addresses for a group, and returns what reads both gradients at a cursor.
type gradients func() func(c cursor) (g, gNew vector)

func measure(w isa.Width) {
	passFunction("measure", w, measureParameters)
	measurePass(w, 2*line/w.Bytes, func() func(cursor) (g, gNew vector) {
		g, gNew := integer("gOld"), integer("gNew")
		return func(c cursor) (vector, vector) { return c.load(double, g), c.load(double, gNew) }
	})
}

// measureMasked has the registers for only one line at a time.
func measureMasked(w isa.Width) {
	passFunction("measureMasked", w, measureParameters+", x, gradient, lower, upper *float64, excuse float64")
	measurePass(w, line/w.Bytes, func() func(cursor) (g, gNew vector) {
		from := newMasking("d")
		return func(c cursor) (vector, vector) { return from.gradients(c, single) }
	})
}

func measurePass(w isa.Width, unroll int, from gradients) {
	sums := newLedger(w, measureSums, 2)
	pass(w, sums, unroll, func(group []cursor, sums ledger) {
		us, ys := narrowGradients(group, sums, from)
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
	machine.Return()
}

// narrowGradients writes r and y, and returns them.
func narrowGradients(group []cursor, sums ledger, from gradients) (us, ys []vector) {
	read, scale := from(), group[0].scalar(double, "scale")
	squares, largest := sums.open(sumGG), sums.open(maxG)
	for _, c := range group {
		us, ys = append(us, c.zero()), append(ys, c.zero())
		for half, h := range c.halves() {
			g, gNew := read(h)
			u, change := scaledGradient(h, g, gNew, scale, largest.lanes(double, group[0]), c.magnitudes())
			double.mulAdd(u, u, squares.lanes(double, h))
			machine.Narrow(u, us[c.slot], half)
			machine.Narrow(change, ys[c.slot], half)
		}
	}
	squares.close()
	largest.close()
	for k, name := range []string{"r", "y"} {
		target := integer(name)
		for i, c := range group {
			c.emit(single, [][]vector{us, ys}[k][i], target)
		}
	}
	return us, ys
}

// measureCurvature adds the sums from yᵀy on.
func measureCurvature(group []cursor, ys []vector, sums ledger) {
	d, lastY, diagonal := integer("d"), integer("lastY"), integer("diagonal")
	var ds []vector
	for _, c := range group {
		ds = append(ds, c.load(single, d))
	}
	sums.update(sumYY, group, func(c cursor, total vector) { single.mulAdd(ys[c.slot], ys[c.slot], total) })
	sums.update(sumDD, group, func(c cursor, total vector) { single.mulAdd(ds[c.slot], ds[c.slot], total) })
	sums.update(sumDLastY, group, func(c cursor, total vector) { single.mulAdd(c.operand(single, lastY), ds[c.slot], total) })
	sums.update(sumYWY, group, func(c cursor, total vector) {
		t := c.register()
		single.mul(c.operand(single, diagonal), ys[c.slot], t)
		single.mulAdd(t, ys[c.slot], total)
	})
	sums.update(sumDBD, group, func(c cursor, total vector) {
		t := c.register()
		single.div(c.divisor(single, diagonal), ds[c.slot], t)
		single.mulAdd(t, ds[c.slot], total)
	})
	absolute := machine.BriefAbsolute(single.size, group[0].bytes())
	sums.update(sumAbsDY, group, func(c cursor, total vector) {
		t := c.register()
		single.mul(ds[c.slot], ys[c.slot], t)
		absolute(t, t)
		single.add(t, total, total)
	})
}

// The fields of DescentSums.
const (
	sumQR = iota
	sumNewYWY
	descentSums
)

func descend(w isa.Width) {
	passFunction("descend", w, "out, withR *float64, src, diagonal *float32, n int, keep float32, columns *float32, stride int, weights *float32, count int, "+
		"d, y, lastD, lastY *float32, rescales, corrects bool, factor, raise, lower, one, floor, ceiling, ofLastD, ofLastY float32")
	sums := newLedger(w, descentSums, 1)
	pass(w, sums, 4*line/w.Bytes, func(group []cursor, sums ledger) {
		when("rescales", func() {
			diagonal, d, y, r := integer("diagonal"), integer("d"), integer("y"), newRescaling(single, group[0])
			sums.update(sumNewYWY, group, func(c cursor, total vector) { r.emit(c, diagonal, d, y, total) })
		})
		when("corrects", func() {
			addMultiple(single, group, "d", "ofLastD", "lastD")
			addMultiple(single, group, "y", "ofLastY", "lastY")
		})
		rs, src, diagonal := combination(single, group), integer("src"), integer("diagonal")
		sums.update(sumQR, group, func(c cursor, total vector) {
			q, r := rs[c.slot], c.register()
			single.mul(c.operand(single, diagonal), q, r)
			single.mulAdd(q, r, total)
			c.store(single, r, src)
			rs[c.slot] = r
		})
		multiplyColumns(group, sums, rs)
	})
	out := integer("out")
	sums.addTo(single, sumQR, field(out, sumQR))
	sums.addTo(single, sumNewYWY, field(out, sumNewYWY))
	settleColumns(sums, "withR")
	machine.Return()
}

// addMultiple emits target += multiple·source, for the parameters of those names.
func addMultiple(p precision, group []cursor, target, multiple, source string) {
	to, factor, from := integer(target), group[0].scalar(p, multiple), integer(source)
	for _, c := range group {
		v := c.load(p, to)
		p.mulAdd(c.operand(p, from), factor, v)
		c.store(p, v, to)
	}
}

func steer(w isa.Width) {
	passFunction("steer", w, "out, xNew, x *float64, d, src *float32, n int, keep float32, columns *float32, stride int, weights *float32, count int, "+
		"step float64, advances bool")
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
				double.mulAdd(di, di, squares.lanes(double, h))
				h.magnitudes().raise(h, longest.lanes(double, h), di)
				h.magnitudes().raise(h, largest.lanes(double, h), xi)
				double.mulAdd(step, di, xi)
				if emit := func() { h.emit(double, xi, xNew) }; h.streams {
					when("advances", emit)
				} else {
					emit() // in cache, the branch would cost more than the store
				}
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
	machine.Return()
}
