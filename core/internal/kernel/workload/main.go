// Command workload calls each kernel once, for bench/cycles to trace. It prints a line for
// each call: the name of the work, a tab, and the variables or matrix entries that it covers.
package main

import (
	"fmt"
	"math/rand/v2"

	"armijo/core/internal/kernel"
)

const (
	// n keeps a trace short, and the start and end of a call a small part of it.
	n = 1024
	// usualPairs is the default for large problems. With manyPairs, the default at n = 300, a pass is a sequence of simple kernels.
	usualPairs, manyPairs = 6, 20
	// heldShare is how many variables stand on a bound. The plain kernels branch on that.
	heldShare = 0.5
)

// begin and end are what the trace is cut at.
//
//go:noinline
func begin() {}

//go:noinline
func end() {}

func trace(name string, units int, work func()) {
	begin()
	work()
	end()
	fmt.Printf("%s\t%d\n", name, units)
}

var random = rand.New(rand.NewPCG(1, 2))

// vectors returns so many times n numbers between 1 and 2.
func vectors[T kernel.Float](count int) []T {
	v := make([]T, count*n)
	for i := range v {
		v[i] = T(1 + random.Float64())
	}
	return v
}

func doubles() []float64 { return vectors[float64](1) }

func passes(pairs int) {
	name := func(pass string) string { return fmt.Sprintf("%s, %d pairs", pass, pairs) }
	x, xNew, g, gNew, sums := doubles(), doubles(), doubles(), doubles(), doubles()
	d, y, r, diagonal, weights := vectors[float32](1), vectors[float32](1), vectors[float32](1), vectors[float32](1), vectors[float32](1)
	columns := &kernel.Columns[float32]{Data: vectors[float32](pairs), Stride: n, Count: pairs}
	step := &kernel.Step[float32]{D: d, LastY: vectors[float32](1), Diagonal: diagonal}
	update := &kernel.PairUpdate[float32]{
		D: d, Y: y, Rescales: true, Factor: 0.5, Raise: 0.2, Lower: 0.1,
		Corrects: true, LastD: vectors[float32](1), LastY: step.LastY, OfLastD: 0.3, OfLastY: -0.1,
	}
	trace(name("measure"), n, func() {
		kernel.Measure(&kernel.MeasureSums{}, sums, sums[pairs:], columns, y, r, step, g, gNew, 0.25, kernel.Cache)
	})
	trace(name("descend"), n, func() {
		kernel.Descend(&kernel.DescentSums{}, sums, r, diagonal, update, 0.3, columns, weights, kernel.Cache)
	})
	trace(name("turn"), n, func() {
		kernel.Steer(&kernel.StepSums{}, xNew, x, d, r, 0.3, columns, weights, 1.1, true, kernel.Cache)
	})
}

func withoutMemory() {
	x, xNew, g, gNew, d := doubles(), doubles(), doubles(), doubles(), doubles()
	trace("measure, no memory", n, func() { kernel.Products(&kernel.ProductSums{}, g, gNew, d, 0.25) })
	trace("turn, no memory", n, func() { kernel.Turn(&kernel.StepSums{}, xNew, x, d, g, 0.3, -0.7, 1.1) })
}

func bounds() {
	face, out := &kernel.Face{X: doubles(), G: doubles(), Lower: doubles(), Upper: doubles()}, &kernel.Face{G: doubles(), Lower: doubles(), Upper: doubles()}
	for i, x := range face.X {
		face.Lower[i], face.Upper[i] = x, x+1
		if random.Float64() > heldShare {
			face.Lower[i]--
		}
	}
	move := &kernel.Move{G: doubles(), GNew: face.G, Chord: kernel.Store(vectors[float32](1))}
	v, w, d := doubles(), doubles(), kernel.Store(vectors[float32](1))
	trace("project", n, func() { kernel.Project(&kernel.PathSums{}, v, move.Chord, face, d, 0.7, 0.25) })
	trace("mask", n, func() { kernel.Mask(v, w, face, move, false) })
	trace("orient, for an L1 term", n, func() { kernel.Orient(out, face, move.G) })
}

func panels() {
	panel, x, out1, out2 := vectors[float64](kernel.TileSide), doubles(), doubles(), doubles()
	change := &kernel.RankTwo{P: doubles(), U: doubles(), Q: doubles(), W: doubles()}
	trace("full metric, a product", len(panel), func() { kernel.MultiplyPanel(panel, out1, x) })
	trace("full metric, an update and a product", len(panel), func() { kernel.UpdatePanel(panel, change, out1, x) })
	trace("full metric, an update and two products", len(panel), func() { kernel.UpdatePanelTwice(panel, change, out1, x, out2, x) })
}

func main() {
	passes(usualPairs)
	passes(manyPairs)
	withoutMemory()
	bounds()
	panels()
}
