// Command generator writes the vector twins of the kernels in ../plain.go.
package main

import "github.com/mmcloughlin/avo/build"

func main() {
	build.ConstraintExpr("amd64,!purego")
	products()
	turn()
	for _, w := range []width{avx2, avx512} {
		measure(w)
		descend(w)
		steer(w)
	}
	for _, p := range []precision{single, double} {
		advance(p)
		narrow(p)
		curvature(p)
		rescale(p)
		weigh(p)
		dots(p, 1)
		dots(p, 2)
		combine(p)
		project(p)
		mask(p)
	}
	orient()
	weightedNorm()
	panel("multiplyPanelAVX", false, 1)
	panel("updatePanelAVX", true, 1)
	panel("updatePanelTwiceAVX", true, 2)
	build.Generate()
}
