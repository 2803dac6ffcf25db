package main

import (
	"fmt"

	"armijo/core/internal/kernel/generator/isa"
)

// The kernels of ../box.go. A condition is a register that holds a truth for each lane.

const (
	equal   = isa.IsEqual
	below   = isa.IsBelow
	atMost  = isa.IsAtMost
	atLeast = isa.IsAtLeast
	above   = isa.IsAbove
)

func computed(op isa.Operation, a vector, b operand, out vector) vector {
	machine.Compute(op, double.size, b, a, out)
	return out
}

// apply returns a op b.
func apply(op isa.Operation, a vector, b operand) vector {
	return computed(op, a, b, machine.NewLike(a))
}

// compare is false where an operand is NaN.
func compare(a vector, predicate isa.Operation, b operand) vector {
	return computed(predicate, a, b, machine.NewCondition(a))
}

func both(a, b vector) vector { return apply(isa.And, a, b) }

func either(a, b vector) vector { return apply(isa.Or, a, b) }

// unless returns v, or 0 where the condition holds.
func unless(condition, v vector) vector {
	return computed(isa.AndNot, condition, v, machine.NewLike(v))
}

func choose(condition, yes, no vector) vector {
	out := machine.NewLike(yes)
	machine.Choose(condition, yes, no, out)
	return out
}

// clip keeps a NaN in v.
func clip(v, lower, upper vector) vector {
	return apply(isa.MinOrNaN, upper, apply(isa.MaxOrNaN, lower, v))
}

// face is the addresses of a Face.
type face struct{ x, g, lower, upper register }

func newFace() face {
	return face{integer("x"), integer("gradient"), integer("lower"), integer("upper")}
}

func (f face) load(c cursor) (x, g, lower, upper vector) {
	return c.load(double, f.x), c.load(double, f.g), c.load(double, f.lower), c.load(double, f.upper)
}

// quartets returns the elements of a register as vectors, in their order. Sums over those have the same bits in every width.
func (c cursor) quartets(v vector) []vector {
	if !c.wide {
		return []vector{v}
	}
	return []vector{machine.(isa.Splitter).Half(v, 0), machine.(isa.Splitter).Half(v, 1)}
}

// project takes whole lines in wide registers, if asked to.
func project(name string, p precision, wide bool) {
	function(name, fmt.Sprintf("func(out, xNew, x, gradient, lower, upper *float64, chord, d *%s, n int, step, perStep, scale float64)", p.goType))
	xNew, from, chord, direction := integer("xNew"), newFace(), integer("chord"), integer("d")
	sums, m := zeros(5), newMagnitudes()
	addProducts := func(a, b []vector, sum vector) {
		for i := range a {
			double.mulAdd(a[i], b[i], sum)
		}
	}
	body := func(c cursor) {
		zero := c.zero() // like the other scalars, it is made where it is used, for want of registers
		x, g, d := c.load(double, from.x), apply(isa.Multiply, c.scalar(double, "scale"), c.operand(double, from.g)), c.loadWide(p, direction)
		stuck := unless(both(compare(d, above, zero), compare(g, below, zero)), compare(x, atMost, c.operand(double, from.lower)))
		stuck = either(stuck, unless(both(compare(d, below, zero), compare(g, above, zero)), compare(x, atLeast, c.operand(double, from.upper))))
		d = unless(stuck, d)
		ds, gs := c.quartets(d), c.quartets(unless(stuck, g))
		addProducts(gs, ds, sums[0])
		addProducts(ds, ds, sums[1])
		c.source(double, xNew) // a store first reads its line
		c.fetches = false      // what is read again has been asked for
		move, lower, upper := apply(isa.Multiply, c.scalar(double, "step"), d), c.load(double, from.lower), c.load(double, from.upper)
		to := clip(apply(isa.Add, x, move), lower, upper)
		c.store(double, to, xNew)
		straight := apply(isa.Multiply, apply(isa.Subtract, to, x), c.scalar(double, "perStep"))
		c.storeNarrow(p, choose(either(compare(to, atMost, lower), compare(to, atLeast, upper)), straight, c.loadWide(p, direction)), chord)
		moves := c.quartets(clip(move, apply(isa.Subtract, lower, x), apply(isa.Subtract, upper, x)))
		addProducts(gs, moves, sums[2])
		addProducts(moves, moves, sums[3])
		for _, move := range moves {
			m.raise(cursor{}, sums[4], move)
		}
	}
	if wide {
		eachLineWide(integer("n"), body)
	} else {
		eachFetching(integer("n"), body)
	}
	out := integer("out")
	for i, sum := range sums[:4] {
		double.addTo(field(out, i), sum)
	}
	maxTo(field(out, 4), sums[4])
	machine.Return()
}

// masking is the addresses that kernel.Mask reads.
type masking struct {
	to                face
	gOld, gNew, chord register
}

func newMasking(chord string) masking {
	return masking{newFace(), integer("gOld"), integer("gNew"), integer(chord)}
}

// gradients returns those before and after the move, as the free variables see them.
func (m masking) gradients(c cursor, p precision) (before, after vector) {
	x := c.load(double, m.to.x)
	onLower, onUpper := compare(x, atMost, c.operand(double, m.to.lower)), compare(x, atLeast, c.operand(double, m.to.upper))
	g := c.load(double, m.to.g)
	probe := apply(isa.Subtract, g, g) // 0, or NaN where g is not finite
	pressed := either(both(onLower, compare(g, atLeast, probe)), both(onUpper, compare(g, atMost, probe)))
	excuse := compare(c.scalar(double, "excuse"), above, c.zero())
	after = unless(either(pressed, both(excuse, both(onLower, onUpper))), g)

	stayed := both(either(onLower, onUpper), compare(c.loadWide(p, m.chord), equal, c.zero()))
	change := apply(isa.Subtract, c.load(double, m.gNew), c.operand(double, m.gOld))
	return apply(isa.Subtract, after, unless(stayed, change)), after
}

func mask(p precision) {
	function("maskAsm"+p.name, fmt.Sprintf("func(before, after *float64, chord *%s, x, gradient, lower, upper, gOld, gNew *float64, n int, excuse float64)", p.goType))
	before, after, from := integer("before"), integer("after"), newMasking("chord")
	eachFetching(integer("n"), func(c cursor) {
		gOld, gNew := from.gradients(c, p)
		c.store(double, gNew, after)
		c.store(double, gOld, before)
	})
	machine.Return()
}

func orient() {
	function("orientAsm", "func(outG, outLower, outUpper, x, gradient, lower, upper, weights *float64, n int)")
	outG, outLower, outUpper, at, weights := integer("outG"), integer("outLower"), integer("outUpper"), newFace(), integer("weights")
	zero := zeros(1)[0]
	eachFetching(integer("n"), func(c cursor) {
		x, g, lower, upper := at.load(c)
		w := c.load(double, weights)
		leaves := both(compare(x, below, upper), either(compare(g, below, zero), compare(x, atMost, lower)))
		up, weighted := either(compare(x, above, zero), both(compare(x, equal, zero), leaves)), compare(w, above, zero)
		c.store(double, choose(up, apply(isa.Add, g, w), apply(isa.Subtract, g, w)), outG)
		c.store(double, choose(both(up, weighted), apply(isa.MaxOrNaN, lower, zero), lower), outLower)
		c.store(double, choose(unless(up, weighted), apply(isa.MinOrNaN, upper, zero), upper), outUpper)
	})
	machine.Return()
}

func weightedNorm() {
	function("weightedNormAsm", "func(out, x, weights *float64, n int)")
	x, weights, sums, absolute := integer("x"), integer("weights"), zeros(4), machine.NewAbsolute(double.size)
	each(integer("n"), 4, 4, func(c cursor) {
		w, xi, magnitude := c.operand(double, weights), c.operand(double, x), newVector()
		absolute(xi, magnitude)
		double.mulAdd(w, magnitude, sums[c.slot])
	})
	double.addTo(field(integer("out"), 0), sums...)
	machine.Return()
}
