package main

import "armijo/core/internal/kernel/generator/isa"

// The kernels over a matrix that lies by rows; ../rows.go describes them. Strides are in bytes.

// eachRow emits body for all the rows, so many at a time and then singly. The body moves its own pointers on.
func eachRow(together int, body func(count int)) {
	left := integer("rows")
	for _, count := range []int{together, 1} {
		loop, done := newLabel("rows"), newLabel("rowsDone")
		machine.JumpIf(left, isa.Less, count, done)
		machine.Label(loop)
		body(count)
		machine.Decrease(count, left)
		machine.JumpIf(left, isa.Greater, count-1, loop)
		machine.Label(done)
	}
}

func loadAt(at memory) vector {
	v := newVector()
	machine.Move(at, v)
	return v
}

func broadcastAt(at memory) vector {
	v := newVector()
	machine.Broadcast(double.size, at, v)
	return v
}

// addVectorsTo adds some accumulators to a vector in memory.
func addVectorsTo(out memory, accumulators ...vector) {
	for _, other := range accumulators[1:] {
		double.add(other, accumulators[0], accumulators[0])
	}
	double.add(out, accumulators[0], accumulators[0])
	machine.Move(accumulators[0], out)
}

// gramTile keeps two sets of sums, so that no multiply-add waits for the last.
func gramTile(name string, weighted bool) {
	const sets = 2
	signature := "func(out *float64, outStride int, a, b *float64, stride, rows int"
	if weighted {
		signature += ", weights *float64"
	}
	function(name, signature+")")
	a, b, stride, sums := integer("a"), integer("b"), integer("stride"), zeros(sets*tileSide)
	var weights register
	if weighted {
		weights = integer("weights")
	}
	eachRow(sets, func(count int) {
		for set := range count {
			entries := loadAt(field(b, 0))
			if weighted {
				weight := broadcastAt(field(weights, 0))
				double.mul(weight, entries, entries)
				double.mul(weight, entries, entries)
				machine.Increase(double.size, weights)
			}
			for i := range tileSide {
				double.mulAdd(broadcastAt(field(a, i)), entries, sums[set*tileSide+i])
			}
			machine.Increase(stride, a)
			machine.Increase(stride, b)
		}
	})
	out, outStride := integer("out"), integer("outStride")
	for i := range tileSide {
		addVectorsTo(field(out, 0), sums[i], sums[tileSide+i])
		machine.Increase(outStride, out)
	}
	machine.Return()
}

func transposedTile() {
	function("transposedTileAsm", "func(out, a *float64, stride, rows int, v *float64)")
	a, stride, v, sums := integer("a"), integer("stride"), integer("v"), zeros(tileSide)
	eachRow(len(sums), func(count int) {
		for i := range count {
			double.mulAdd(field(a, 0), broadcastAt(field(v, i)), sums[i])
			machine.Increase(stride, a)
		}
		machine.Increase(count*double.size, v)
	})
	addVectorsTo(field(integer("out"), 0), sums...)
	machine.Return()
}

// predict takes whole groups of four rows, at least one. width is a multiple of four.
func predict() {
	function("predictAsm", "func(squares, out, plus, minus *float64, subtracts bool, a *float64, stride, rows int, d *float64, width int)")
	out, plus, minus, d, width := integer("out"), integer("plus"), integer("minus"), integer("d"), integer("width")
	next, stride, squares := integer("a"), integer("stride"), cursor{}.zero()
	group, loop, tiles := newCursor(), newLabel("groups"), newLabel("tiles")
	machine.Label(loop)
	rows, sums := make([]register, tileSide), make([]vector, tileSide)
	for i := range rows {
		rows[i], sums[i] = machine.NewInteger(), machine.NewRowSum(false)
		machine.Copy(next, rows[i])
		machine.Increase(stride, next)
	}
	column := newCursor()
	machine.Label(tiles)
	factors := column.load(double, d)
	for i, row := range rows {
		double.mulAdd(column.operand(double, row), factors, sums[i])
	}
	machine.Increase(tileSide, column.index)
	machine.JumpIf(column.index, isa.Less, width, tiles)
	values := group.load(double, plus)
	when("subtracts", func() { machine.Compute(isa.Subtract, double.size, group.operand(double, minus), values, values) })
	double.add(machine.Totals(sums), values, values)
	group.store(double, values, out)
	double.mulAdd(values, values, squares)
	machine.Increase(tileSide, group.index)
	machine.JumpIf(group.index, isa.Less, integer("rows"), loop)
	double.addTo(field(integer("squares"), 0), squares)
	machine.Return()
}

// addOuter takes at least one row.
func addOuter() {
	function("addOuterAsm", "func(a *float64, stride, rows int, u, v *float64, n int)")
	a, stride, left, u, v, n := integer("a"), integer("stride"), integer("rows"), integer("u"), integer("v"), integer("n")
	loop := newLabel("rows")
	machine.Label(loop)
	weight := broadcastAt(field(u, 0))
	each(n, double.lanes(), 4, func(c cursor) {
		entries := c.load(double, a)
		double.mulAdd(c.operand(double, v), weight, entries)
		c.store(double, entries, a)
	})
	machine.Increase(stride, a)
	machine.Increase(double.size, u)
	machine.CountDown(left, loop)
	machine.Return()
}

func difference() {
	const unroll = 4
	function("differenceAsm", "func(squares, out, a, b *float64, n int)")
	out, a, b, sums := integer("out"), integer("a"), integer("b"), zeros(unroll)
	each(integer("n"), double.lanes(), unroll, func(c cursor) {
		values := c.load(double, a)
		machine.Compute(isa.Subtract, double.size, c.operand(double, b), values, values)
		c.store(double, values, out)
		double.mulAdd(values, values, sums[c.slot])
	})
	double.addTo(field(integer("squares"), 0), sums...)
	machine.Return()
}

func squares() {
	const unroll = 4
	function("squaresAsm", "func(squares, v *float64, n int)")
	v, sums := integer("v"), zeros(unroll)
	each(integer("n"), double.lanes(), unroll, func(c cursor) {
		values := c.load(double, v)
		double.mulAdd(values, values, sums[c.slot])
	})
	double.addTo(field(integer("squares"), 0), sums...)
	machine.Return()
}

func rowKernels() {
	gramTile("gramTileAsm", false)
	gramTile("weightedGramTileAsm", true)
	transposedTile()
	predict()
	addOuter()
	difference()
	squares()
}
