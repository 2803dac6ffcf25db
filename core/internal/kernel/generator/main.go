// Command generator writes the vector twins of the kernels in ../plain.go.
// This package describes them once, in the terms of package isa, for the back ends avx and neon.
package main

import (
	"log"

	"armijo/core/internal/kernel/generator/avx"
	"armijo/core/internal/kernel/generator/isa"
	"armijo/core/internal/kernel/generator/neon"
)

func main() {
	x86 := avx.New()
	describe(x86)
	x86.Write()

	arm := &neon.Machine{}
	describe(arm)
	if err := arm.Write("../neon_arm64"); err != nil {
		log.Fatal(err)
	}
}

// describe gives every kernel to a back end.
func describe(to isa.Machine) {
	machine = to
	products()
	turn()
	share()
	for _, w := range machine.Widths() {
		measure(w)
		measureMasked(w)
		descend(w)
		steer(w)
		if w.Bytes > isa.VectorBytes {
			project("project"+w.Name, single, true)
		}
	}
	measureSequence()
	descendSequence()
	steerSequence()
	for _, p := range []precision{single, double} {
		advance(p)
		narrow(p)
		curvature(p)
		rescale(p)
		weigh(p)
		dots(p, 1)
		dots(p, 2)
		combine(p)
		project("projectAsm"+p.name, p, false)
		mask(p)
	}
	orient()
	weightedNorm()
	panel("multiplyPanelAsm", false, 1)
	panel("updatePanelAsm", true, 1)
	panel("updatePanelTwiceAsm", true, 2)
	rotate()
	rowKernels()
}
