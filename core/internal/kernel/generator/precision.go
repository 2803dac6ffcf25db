package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// precision holds the instructions for one type of element.
type precision struct {
	name, goType string
	size         int

	broadcast                     func(src, dst Op)
	moveOne                       func(...Op)
	add, mul, div, sqrt, max, min func(...Op)
	mulAdd, shiftRight            func(...Op)
}

var single = precision{
	name: "32", goType: "float32", size: 4,
	broadcast: func(src, dst Op) { VBROADCASTSS(src, dst) }, moveOne: VMOVSS,
	add: VADDPS, mul: VMULPS, div: VDIVPS, max: VMAXPS, min: VMINPS,
	mulAdd: VFMADD231PS, sqrt: VSQRTPS, shiftRight: VPSRLD,
}

var double = precision{
	name: "64", goType: "float64", size: 8,
	broadcast: func(src, dst Op) { VBROADCASTSD(src, dst) }, moveOne: VMOVSD,
	add: VADDPD, mul: VMULPD, div: VDIVPD, max: VMAXPD, min: VMINPD,
	mulAdd: VFMADD231PD, sqrt: VSQRTPD, shiftRight: VPSRLQ,
}

func (p precision) lanes() int { return 32 / p.size }

func (p precision) scalar(name string) VecVirtual { return cursor{}.scalar(p, name) }

// signless returns the mask that clears the sign of each lane.
func (p precision) signless() VecVirtual {
	mask := YMM()
	VPCMPEQD(mask, mask, mask)
	p.shiftRight(U8(1), mask, mask)
	return mask
}

// addTo adds the lanes of the accumulators, in float64, to a number in memory.
func (p precision) addTo(out Mem, accumulators ...VecVirtual) {
	total := accumulators[0]
	for _, other := range accumulators[1:] {
		p.add(other, total, total)
	}
	if p.size == 4 {
		upper := YMM()
		VEXTRACTF128(U8(1), total, upper.AsX())
		VCVTPS2PD(upper.AsX(), upper)
		VCVTPS2PD(total.AsX(), total)
		VADDPD(upper, total, total)
	}
	fold(out, total, VADDPD)
}

// fold combines four float64 lanes with a number in memory.
func fold(out Mem, v VecVirtual, combine func(...Op)) {
	other := XMM()
	VEXTRACTF128(U8(1), v, other)
	combine(other, v.AsX(), v.AsX())
	VPERMILPD(U8(1), v.AsX(), other)
	combine(other, v.AsX(), v.AsX())
	VMOVSD(out, other)
	combine(other, v.AsX(), v.AsX())
	VMOVSD(v.AsX(), out)
}

func zeros(count int) []VecVirtual {
	registers := make([]VecVirtual, count)
	for i := range registers {
		registers[i] = cursor{}.zero()
	}
	return registers
}

// magnitudes keeps running maxima of absolute values in float64.
type magnitudes struct{ mask Op }

func newMagnitudes() magnitudes { return magnitudes{double.signless()} }

// raise ignores a NaN in v: the instruction then returns its first operand here.
func (m magnitudes) raise(c cursor, largest, v VecVirtual) {
	absolute := c.register()
	VANDPD(m.mask, v, absolute)
	VMAXPD(largest, absolute, largest)
}

func (magnitudes) maxTo(out Mem, largest ...VecVirtual) {
	for _, other := range largest[1:] {
		VMAXPD(other, largest[0], largest[0])
	}
	fold(out, largest[0], VMAXPD)
}
