package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The kernels of ../box.go. A condition is a register whose lanes are all ones or all zeros.

// The predicates of VCMPPD. Each is false where an operand is NaN.
const (
	equal   = 0x00
	below   = 0x11
	atMost  = 0x12
	atLeast = 0x1d
	above   = 0x1e
)

func compare(a VecVirtual, predicate uint8, b Op) VecVirtual {
	out := YMM()
	VCMPPD(U8(predicate), b, a, out)
	return out
}

// apply returns a op b.
func apply(op func(...Op), a VecVirtual, b Op) VecVirtual {
	out := YMM()
	op(b, a, out)
	return out
}

func both(a, b VecVirtual) VecVirtual { return apply(VANDPD, a, b) }

func either(a, b VecVirtual) VecVirtual { return apply(VORPD, a, b) }

// unless returns v, or 0 where the condition holds.
func unless(condition, v VecVirtual) VecVirtual { return apply(VANDNPD, condition, v) }

func choose(condition, yes, no VecVirtual) VecVirtual {
	out := YMM()
	VBLENDVPD(condition, yes, no, out)
	return out
}

// clip keeps a NaN in v.
func clip(v, lower, upper VecVirtual) VecVirtual {
	return apply(VMINPD, upper, apply(VMAXPD, lower, v))
}

// face is the addresses of a Face.
type face struct{ x, g, lower, upper Register }

func newFace() face {
	return face{integer("x"), integer("gradient"), integer("lower"), integer("upper")}
}

func (f face) load(c cursor) (x, g, lower, upper VecVirtual) {
	return c.load(double, f.x), c.load(double, f.g), c.load(double, f.lower), c.load(double, f.upper)
}

func project(p precision) {
	function("projectAVX"+p.name, fmt.Sprintf("func(out, xNew, x, gradient, lower, upper *float64, d *%s, n int, step, scale float64)", p.goType))
	xNew, from, direction := integer("xNew"), newFace(), integer("d")
	step, scale, zero := double.scalar("step"), double.scalar("scale"), zeros(1)[0]
	sums, m := zeros(5), newMagnitudes()
	each(integer("n"), 4, 1, func(c cursor) {
		x, g, d := c.load(double, from.x), apply(VMULPD, scale, c.operand(double, from.g)), c.loadWide(p, direction)
		stuck := unless(both(compare(d, above, zero), compare(g, below, zero)), compare(x, atMost, c.operand(double, from.lower)))
		stuck = either(stuck, unless(both(compare(d, below, zero), compare(g, above, zero)), compare(x, atLeast, c.operand(double, from.upper))))
		d, g = unless(stuck, d), unless(stuck, g)
		VFMADD231PD(g, d, sums[0])
		VFMADD231PD(d, d, sums[1])
		move, lower, upper := apply(VMULPD, step, d), c.load(double, from.lower), c.load(double, from.upper)
		c.store(double, clip(apply(VADDPD, x, move), lower, upper), xNew)
		move = clip(move, apply(VSUBPD, lower, x), apply(VSUBPD, upper, x))
		VFMADD231PD(g, move, sums[2])
		VFMADD231PD(move, move, sums[3])
		m.raise(c, sums[4], move)
	})
	out := integer("out")
	for i, sum := range sums[:4] {
		double.addTo(field(out, i), sum)
	}
	m.maxTo(field(out, 4), sums[4])
	finish()
}

func mask(p precision) {
	function("maskAVX"+p.name, fmt.Sprintf(
		"func(before, after *float64, chord, d *%s, x, gradient, lower, upper, xOld, gOld, gNew *float64, n int, perStep, excuse float64)", p.goType))
	before, after, direction, to := integer("before"), integer("after"), integer("d"), newFace()
	chord, xOld, gOld, gNew := integer("chord"), integer("xOld"), integer("gOld"), integer("gNew")
	perStep, zero := double.scalar("perStep"), zeros(1)[0]
	excuse := compare(double.scalar("excuse"), above, zero)
	each(integer("n"), 4, 1, func(c cursor) {
		x, g, lower, upper := to.load(c)
		onLower, onUpper := compare(x, atMost, lower), compare(x, atLeast, upper)
		probe := apply(VSUBPD, g, g) // 0, or NaN where g is not finite
		pressed := either(both(onLower, compare(g, atLeast, probe)), both(onUpper, compare(g, atMost, probe)))
		g = unless(either(pressed, both(excuse, both(onLower, onUpper))), g)
		c.store(double, g, after)

		onBound, moved := either(onLower, onUpper), apply(VSUBPD, x, c.operand(double, xOld))
		change := apply(VSUBPD, c.load(double, gNew), c.operand(double, gOld))
		c.store(double, apply(VSUBPD, g, unless(both(onBound, compare(moved, equal, zero)), change)), before)
		c.storeNarrow(p, choose(onBound, apply(VMULPD, moved, perStep), c.loadWide(p, direction)), chord)
	})
	finish()
}

func orient() {
	function("orientAVX", "func(outG, outLower, outUpper, x, gradient, lower, upper, weights *float64, n int)")
	outG, outLower, outUpper, at, weights := integer("outG"), integer("outLower"), integer("outUpper"), newFace(), integer("weights")
	zero := zeros(1)[0]
	each(integer("n"), 4, 1, func(c cursor) {
		x, g, lower, upper := at.load(c)
		w := c.load(double, weights)
		leaves := both(compare(x, below, upper), either(compare(g, below, zero), compare(x, atMost, lower)))
		up, weighted := either(compare(x, above, zero), both(compare(x, equal, zero), leaves)), compare(w, above, zero)
		c.store(double, choose(up, apply(VADDPD, g, w), apply(VSUBPD, g, w)), outG)
		c.store(double, choose(both(up, weighted), apply(VMAXPD, lower, zero), lower), outLower)
		c.store(double, choose(unless(up, weighted), apply(VMINPD, upper, zero), upper), outUpper)
	})
	finish()
}

func weightedNorm() {
	function("weightedNormAVX", "func(out, x, weights *float64, n int)")
	x, weights, sums, signless := integer("x"), integer("weights"), zeros(4), double.signless()
	each(integer("n"), 4, 4, func(c cursor) {
		VFMADD231PD(c.operand(double, weights), apply(VANDPD, signless, c.operand(double, x)), sums[c.slot])
	})
	double.addTo(field(integer("out"), 0), sums...)
	finish()
}
