package main

import (
	"fmt"

	"armijo/core/internal/kernel/generator/isa"
)

// The kernels that walk a few vectors side by side. Their sums are the fields
// of the structs in ../kernel.go, in order.

// scaledGradient returns scale·gNew and scale·(gNew − g), in their registers, and raises ‖gNew‖∞.
func scaledGradient(c cursor, g, gNew, scale, largest vector, m magnitudes) (u, y vector) {
	m.raise(c, largest, gNew)
	double.mul(scale, gNew, gNew)
	return gNew, machine.LessProduct(gNew, scale, g)
}

func products() {
	function("productsAsm", "func(out, gOld, gNew, d *float64, n int, scale float64)")
	g, gNew, d, scale := integer("gOld"), integer("gNew"), integer("d"), double.scalar("scale")
	sums, m := zeros(7), newMagnitudes()
	each(integer("n"), 4, 2, func(c cursor) {
		u, y := scaledGradient(c, c.load(double, g), c.load(double, gNew), scale, sums[6], m)
		di := c.load(double, d)
		for i, factors := range [][2]vector{{u, u}, {u, di}, {u, y}, {di, y}, {y, y}, {di, di}} {
			double.mulAdd(factors[0], factors[1], sums[i])
		}
	})
	out := integer("out")
	for i, sum := range sums[:6] {
		double.addTo(field(out, i), sum)
	}
	maxTo(field(out, 6), sums[6])
	machine.Return()
}

// walk emits xNew = x + step·d and its sums, for a d that direction provides.
func walk(direction func(c cursor) vector) {
	xNew, x, step := integer("xNew"), integer("x"), double.scalar("step")
	dd, dMax, xMax, m := zeros(2), zeros(2), zeros(2), newMagnitudes()
	each(integer("n"), 4, 2, func(c cursor) {
		d, xi := direction(c), c.load(double, x)
		double.mulAdd(d, d, dd[c.slot])
		m.raise(c, dMax[c.slot], d)
		m.raise(c, xMax[c.slot], xi)
		double.mulAdd(step, d, xi)
		c.store(double, xi, xNew)
	})
	out := integer("out")
	double.addTo(field(out, 0), dd...)
	maxTo(field(out, 1), dMax...)
	maxTo(field(out, 2), xMax...)
}

func turn() {
	function("turnAsm", "func(out, xNew, x, d, z *float64, n int, keep, pull, step float64)")
	d, z, keep, pull := integer("d"), integer("z"), double.scalar("keep"), double.scalar("pull")
	walk(func(c cursor) vector {
		v := newVector()
		double.mul(c.operand(double, d), keep, v)
		double.mulAdd(c.operand(double, z), pull, v)
		c.store(double, v, d)
		return v
	})
	machine.Return()
}

func advance(p precision) {
	function("advanceAsm"+p.name, fmt.Sprintf("func(out, xNew, x *float64, d *%s, n int, step float64)", p.goType))
	advanceLoop(p)
	machine.Return()
}

func advanceLoop(p precision) {
	d := integer("d")
	walk(func(c cursor) vector { return c.loadWide(p, d) })
}

func share() {
	function("shareAsm", "func(out, xNew, x, least *float64, n int)")
	xNew, x, least, largest, m := integer("xNew"), integer("x"), integer("least"), zeros(2), newMagnitudes()
	each(integer("n"), 4, 2, func(c cursor) {
		xi, size := c.load(double, x), c.divisor(double, least)
		m.raise(c, size, xi)
		move := apply(isa.Subtract, c.load(double, xNew), xi)
		double.div(size, move, move)
		m.raise(c, largest[c.slot], move)
	})
	maxTo(field(integer("out"), 0), largest...)
	machine.Return()
}

func narrow(p precision) {
	function("narrowAsm"+p.name, fmt.Sprintf("func(out *float64, y, r *%s, gOld, gNew *float64, n int, scale float64)", p.goType))
	narrowLoop(p)
	machine.Return()
}

func narrowLoop(p precision) {
	y, r, g, gNew, scale := integer("y"), integer("r"), integer("gOld"), integer("gNew"), double.scalar("scale")
	gg, largest, m := zeros(2), zeros(2), newMagnitudes()
	each(integer("n"), 4, 2, func(c cursor) {
		u, change := scaledGradient(c, c.load(double, g), c.load(double, gNew), scale, largest[c.slot], m)
		double.mulAdd(u, u, gg[c.slot])
		c.storeNarrow(p, u, r)
		c.storeNarrow(p, change, y)
	})
	out := integer("out")
	double.addTo(field(out, 0), gg...)
	maxTo(field(out, 1), largest...)
}

func curvature(p precision) {
	function("curvatureAsm"+p.name, fmt.Sprintf("func(out *float64, d, y, diagonal *%s, n int)", p.goType))
	curvatureLoop(p, 0)
	machine.Return()
}

// curvatureLoop adds to the fields of out from the first on.
func curvatureLoop(p precision, first int) {
	d, y, diagonal := integer("d"), integer("y"), integer("diagonal")
	sums, absolute := zeros(5), machine.NewAbsolute(p.size)
	each(integer("n"), p.lanes(), 1, func(c cursor) {
		di, yi, w, t := c.load(p, d), c.load(p, y), c.divisor(p, diagonal), newVector()
		p.mulAdd(yi, yi, sums[0])
		p.mulAdd(di, di, sums[1])
		p.mul(w, yi, t)
		p.mulAdd(t, yi, sums[2])
		p.div(w, di, w)
		p.mulAdd(w, di, sums[3])
		p.mul(di, yi, t)
		absolute(t, t)
		p.add(t, sums[4], sums[4])
	})
	out := integer("out")
	for i, sum := range sums {
		p.addTo(field(out, first+i), sum)
	}
}

// rescaling is the scalars of kernel.Rescale, from the parameters of those names.
type rescaling struct {
	precision
	factor, raise, lower, one, floor, ceiling vector
}

func newRescaling(p precision, c cursor) rescaling {
	return rescaling{p, c.scalar(p, "factor"), c.scalar(p, "raise"), c.scalar(p, "lower"), c.scalar(p, "one"), c.scalar(p, "floor"), c.scalar(p, "ceiling")}
}

// emit rewrites the diagonal, and adds yᵀWy to sum.
func (r rescaling) emit(c cursor, diagonal, d, y register, sum vector) {
	p := r.precision
	di, yi, w, above, below, t := c.load(p, d), c.load(p, y), c.divisor(p, diagonal), c.register(), c.register(), c.register()
	p.mul(r.raise, di, t)
	machine.Move(w, above)
	p.mulAdd(t, di, above)
	p.mul(w, above, above)
	p.mul(r.lower, yi, t)
	p.mul(yi, t, t)
	machine.Move(r.one, below)
	p.mulAdd(t, w, below)
	p.div(below, above, w)
	machine.Sqrt(p.size, w, w)
	p.mul(r.factor, w, w)
	p.max(r.floor, w, w)
	p.min(r.ceiling, w, w)
	c.store(p, w, diagonal)
	p.mul(w, yi, t)
	p.mulAdd(t, yi, sum)
}

func rescale(p precision) {
	function("rescaleAsm"+p.name, fmt.Sprintf("func(out *float64, diagonal, d, y *%[1]s, n int, factor, raise, lower, one, floor, ceiling %[1]s)", p.goType))
	rescaleLoop(p, 0)
	machine.Return()
}

// rescaleLoop adds to that field of out.
func rescaleLoop(p precision, to int) {
	d, y, diagonal, sum, r := integer("d"), integer("y"), integer("diagonal"), zeros(1)[0], newRescaling(p, cursor{})
	each(integer("n"), p.lanes(), 1, func(c cursor) { r.emit(c, diagonal, d, y, sum) })
	p.addTo(field(integer("out"), to), sum)
}

func weigh(p precision) {
	function("weighAsm"+p.name, fmt.Sprintf("func(out *float64, r, diagonal *%s, n int)", p.goType))
	weighLoop(p, integer("r"))
	machine.Return()
}

func weighLoop(p precision, r register) {
	diagonal, sums := integer("diagonal"), zeros(4)
	each(integer("n"), p.lanes(), 4, func(c cursor) {
		q, weighed := c.load(p, r), newVector()
		p.mul(c.operand(p, diagonal), q, weighed)
		p.mulAdd(q, weighed, sums[c.slot])
		c.store(p, weighed, r)
	})
	p.addTo(field(integer("out"), 0), sums...)
}
