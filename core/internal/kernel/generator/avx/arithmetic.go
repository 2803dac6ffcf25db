package avx

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"armijo/core/internal/kernel/generator/isa"
)

// instructions are for float32 and for float64. Those of a maximum or minimum return their first operand where either is NaN.
var instructions = map[isa.Operation][2]func(...Op){
	isa.Add:      {VADDPS, VADDPD},
	isa.Subtract: {VSUBPS, VSUBPD},
	isa.Multiply: {VMULPS, VMULPD},
	isa.Divide:   {VDIVPS, VDIVPD},
	isa.MulAdd:   {VFMADD231PS, VFMADD231PD},
	isa.Max:      {VMAXPS, VMAXPD},
	isa.Min:      {VMINPS, VMINPD},
	isa.MaxOrNaN: {VMAXPS, VMAXPD},
	isa.MinOrNaN: {VMINPS, VMINPD},
	isa.And:      {VANDPS, VANDPD},
	isa.Or:       {VORPS, VORPD},
	isa.AndNot:   {VANDNPS, VANDNPD},
}

var predicates = map[isa.Operation]U8{isa.IsEqual: 0x00, isa.IsBelow: 0x11, isa.IsAtMost: 0x12, isa.IsAtLeast: 0x1d, isa.IsAbove: 0x1e}

func (*Machine) Compute(operation isa.Operation, size int, a isa.Operand, b, result isa.Vector) {
	if predicate, compares := predicates[operation]; compares {
		bySize(size, VCMPPS, VCMPPD)(predicate, op(a), op(b), op(result))
		return
	}
	switch forms := instructions[operation]; {
	case isMask(result):
		map[isa.Operation]func(a, b, result Op){isa.And: KANDB, isa.Or: KORB, isa.AndNot: KANDNB}[operation](op(a), op(b), op(result))
	case operation == isa.AndNot && isMask(b):
		kept := K()
		KNOTB(op(b), kept)
		VMOVAPD_Z(op(a), kept, op(result))
	default:
		bySize(size, forms[0], forms[1])(op(a), op(b), op(result))
	}
}

func (*Machine) Sqrt(size int, a, result isa.Vector) {
	bySize(size, VSQRTPS, VSQRTPD)(op(a), op(result))
}

func (*Machine) LessProduct(a, b, c isa.Vector) isa.Vector {
	VFNMADD213PD(op(a), op(b), op(c))
	return c
}

func (*Machine) Choose(condition, yes, no, result isa.Vector) {
	if isMask(condition) {
		VBLENDMPD(op(yes), op(no), op(condition), op(result))
	} else {
		VBLENDVPD(op(condition), op(yes), op(no), op(result))
	}
}

func (m *Machine) NewAbsolute(size int) isa.Absolute {
	mask := YMM()
	VPCMPEQD(mask, mask, mask)
	bySize(size, VPSRLD, VPSRLQ)(U8(1), mask, mask)
	return m.masking(size, mask)
}

func (m *Machine) BriefAbsolute(size, bytes int) isa.Absolute {
	if size == 8 {
		return m.masking(size, m.signless)
	}
	mask := m.NewVector(bytes)
	m.Broadcast(size, m.signless.Offset(4), mask)
	return m.masking(size, mask)
}

func (m *Machine) masking(size int, mask isa.Operand) isa.Absolute {
	return func(from isa.Operand, to isa.Vector) {
		if IsMem(op(from)) { // only the first operand may be
			m.Compute(isa.And, size, from, mask, to)
		} else {
			m.Compute(isa.And, size, mask, from, to)
		}
	}
}

func (*Machine) AddTo(size int, v isa.Vector, out isa.Memory) {
	if size == 4 {
		upper := YMM()
		VEXTRACTF128(U8(1), op(v), upper.AsX())
		VCVTPS2PD(upper.AsX(), upper)
		VCVTPS2PD(lowest(v), op(v))
		VADDPD(upper, op(v), op(v))
	}
	fold(op(out), v, VADDPD)
}

func (*Machine) MaxTo(v isa.Vector, out isa.Memory) { fold(op(out), v, VMAXPD) }

// fold combines four float64 lanes with a number in memory.
func fold(out Op, v isa.Vector, combine func(...Op)) {
	total, other := lowest(v), XMM()
	VEXTRACTF128(U8(1), op(v), other)
	combine(other, total, total)
	VPERMILPD(U8(1), total, other)
	combine(other, total, total)
	VMOVSD(out, other)
	combine(other, total, total)
	VMOVSD(total, out)
}
