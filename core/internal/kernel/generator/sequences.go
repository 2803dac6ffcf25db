package main

// The three passes in double precision. Each is the loops of its simple kernels in one function, with their bits.
// That precision serves small problems, where a call takes longer than its loop.

func measureSequence() {
	function("measureAsm64", "func(out, withG, withY *float64, count int, columns *float64, stride int, y, r, d, lastY, diagonal, gOld, gNew *float64, n int, scale float64)")
	narrowLoop(double)
	dotsLoops(double, []string{"withG", "withY"}, []string{"r", "y"})
	curvatureLoop(double, sumYY)
	out := integer("out")
	machine.Increase(double.size*sumDLastY, out)
	dotsOfGroup(double, []register{out}, []register{integer("d")}, []register{integer("lastY")}, integer("n"))
	machine.Return()
}

func descendSequence() {
	function("descendAsm64", "func(out, withR, src, diagonal *float64, n int, keep float64, columns *float64, stride int, weights *float64, count int, "+
		"d, y, lastD, lastY *float64, rescales, corrects bool, factor, raise, lower, one, floor, ceiling, ofLastD, ofLastY float64)")
	when("rescales", func() { rescaleLoop(double, sumNewYWY) })
	when("corrects", func() {
		eachGroup(integer("n"), double.lanes(), 1, func(group []cursor) {
			addMultiple(double, group, "d", "ofLastD", "lastD")
			addMultiple(double, group, "y", "ofLastY", "lastY")
		})
	})
	combineLoop(double, integer("src"))
	weighLoop(double, integer("src"))
	dotsLoops(double, []string{"withR"}, []string{"src"})
	machine.Return()
}

func steerSequence() {
	function("steerAsm64", "func(out, xNew, x, d, src *float64, n int, keep float64, columns *float64, stride int, weights *float64, count int, step float64)")
	combineLoop(double, integer("d"))
	advanceLoop(double)
	machine.Return()
}
