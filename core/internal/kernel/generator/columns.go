package main

import (
	"fmt"

	"armijo/core/internal/kernel/generator/isa"
)

// The kernels over the columns of a matrix. Strides are in bytes.

// accumulators is how many independent sums keep both multiply-add units busy.
const accumulators = 8

// dots multiplies each column with one vector or with two, reading it once.
func dots(p precision, vectorCount int) {
	name, outNames, vectorNames := "dotsAsm", []string{"out"}, []string{"v"}
	signature := "func(out *float64, count int, columns *%[1]s, stride int, v *%[1]s, n int)"
	if vectorCount == 2 {
		name, outNames, vectorNames = "doubleDotsAsm", []string{"outV", "outW"}, []string{"v", "w"}
		signature = "func(outV, outW *float64, count int, columns *%[1]s, stride int, v, w *%[1]s, n int)"
	}
	function(name+p.name, fmt.Sprintf(signature, p.goType))
	dotsLoops(p, outNames, vectorNames)
	machine.Return()
}

// dotsLoops takes the names of the parameters for the products, and for the vectors.
func dotsLoops(p precision, outNames, vectorNames []string) {
	var outs, vectors []register
	for i := range outNames {
		outs, vectors = append(outs, integer(outNames[i])), append(vectors, integer(vectorNames[i]))
	}
	count, next, stride, n := integer("count"), integer("columns"), integer("stride"), integer("n")
	for _, width := range []int{4, 2, 1} {
		loop, done := newLabel("columns"), newLabel("columnsDone")
		machine.Label(loop)
		machine.JumpIf(count, isa.Less, width, done)
		columns := make([]register, width)
		for j := range columns {
			columns[j] = machine.NewInteger()
			machine.Copy(next, columns[j])
			machine.Increase(stride, next)
		}
		dotsOfGroup(p, outs, vectors, columns, n)
		machine.Decrease(width, count)
		machine.Jump(loop)
		machine.Label(done)
	}
}

func dotsOfGroup(p precision, outs, vectors, columns []register, n register) {
	unroll := min(4, accumulators/len(columns)/len(vectors))
	sums := make([][]vector, len(vectors)*len(columns))
	for i := range sums {
		sums[i] = zeros(unroll)
	}
	each(n, p.lanes(), unroll, func(c cursor) {
		var values []vector
		for _, vector := range vectors {
			values = append(values, c.load(p, vector))
		}
		for j, column := range columns {
			entries := c.load(p, column)
			for i, v := range values {
				p.mulAdd(entries, v, sums[i*len(columns)+j][c.slot])
			}
		}
	})
	for i, out := range outs {
		for j := range columns {
			p.addTo(field(out, j), sums[i*len(columns)+j]...)
		}
		machine.Increase(8*len(columns), out)
	}
}

// combination returns keep·src + Σ weights[j]·column j, from the parameters of those names.
// It keeps a stretch of the result in registers while it runs through the columns.
func combination(p precision, group []cursor) []vector {
	sums, src, keep := make([]vector, len(group)), integer("src"), group[0].scalar(p, "keep")
	for i, c := range group {
		sums[i] = c.register()
		p.mul(c.operand(p, src), keep, sums[i])
	}
	column, stride, weights := integer("columns"), integer("stride"), integer("weights")
	group[0].eachColumn(func() {
		weight := group[0].register()
		machine.Broadcast(p.size, memory{Base: weights}, weight)
		for i, c := range group {
			p.mulAdd(c.operand(p, column), weight, sums[i])
		}
		machine.Increase(stride, column)
		machine.Increase(p.size, weights)
	})
	return sums
}

func combine(p precision) {
	function("combineAsm"+p.name, fmt.Sprintf("func(dst, src *%[1]s, n int, keep %[1]s, columns *%[1]s, stride int, weights *%[1]s, count int)", p.goType))
	combineLoop(p, integer("dst"))
	machine.Return()
}

func combineLoop(p precision, dst register) {
	eachGroup(integer("n"), p.lanes(), accumulators, func(group []cursor) {
		for i, sum := range combination(p, group) {
			group[i].store(p, sum, dst)
		}
	})
}
