package avx

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"armijo/core/internal/kernel/generator/isa"
)

// bySize picks the form of an instruction for float32 or for float64.
func bySize[F any](size int, single, double F) F {
	if size == 4 {
		return single
	}
	return double
}

func isWide(v isa.Vector) bool { return v.(VecVirtual).Size() == wideBytes }

func lowerHalf(v isa.Vector) Register {
	if isWide(v) {
		return v.(VecVirtual).AsY()
	}
	return lowest(v)
}

// lowest is the first 16 bytes.
func lowest(v isa.Vector) Register { return v.(VecVirtual).AsX() }

func (*Machine) NewVector(bytes int) isa.Vector {
	if bytes == wideBytes {
		return ZMM()
	}
	return YMM()
}

// isMask says that a condition is in a mask register, as those of AVX-512 are.
func isMask(operand isa.Operand) bool {
	r, is := operand.(Register)
	return is && r.Kind() == KindOpmask
}

func (m *Machine) NewLike(v isa.Vector) isa.Vector {
	if isMask(v) {
		return K()
	}
	return m.NewVector(int(v.(VecVirtual).Size()))
}

func (*Machine) NewCondition(v isa.Vector) isa.Vector {
	if isWide(v) {
		return K()
	}
	return YMM()
}

func (*Machine) Half(v isa.Vector, half int) isa.Vector {
	if half == 0 {
		return lowerHalf(v)
	}
	upper := YMM()
	VEXTRACTF64X4(U8(1), op(v), upper)
	return upper
}

func (*Machine) Zero(v isa.Vector) { VXORPS(op(v), op(v), op(v)) }

func (*Machine) Move(from, to isa.Operand) {
	move := VMOVAPS
	for _, side := range []isa.Operand{from, to} {
		if at, ok := side.(isa.Memory); ok && !at.Aligned {
			move = VMOVUPS
		}
	}
	move(op(from), op(to))
}

func (m *Machine) LoadOne(size int, from isa.Memory, to isa.Vector) {
	m.Zero(to) // or avo would take the rest for live from the top of the function, and run out
	bySize(size, VMOVSS, VMOVSD)(op(from), lowest(to))
}

func (*Machine) StoreOne(size int, from isa.Vector, to isa.Memory) {
	bySize(size, VMOVSS, VMOVSD)(lowest(from), op(to))
}

func (*Machine) Broadcast(size int, from isa.Operand, to isa.Vector) {
	bySize(size, VBROADCASTSS, VBROADCASTSD)(op(from), op(to))
}

func (*Machine) Stream(from isa.Vector, to isa.Memory) { VMOVNTPS(op(from), op(to)) }

func (*Machine) Fetch(at isa.Memory) { PREFETCHT1(op(at)) }

func (*Machine) Fence() { SFENCE() }

func (*Machine) Widen(from isa.Operand, half int, to isa.Vector) {
	source := op(from)
	switch {
	case IsMem(source):
	case half == 0:
		source = lowerHalf(from)
	case isWide(from):
		source = lowerHalf(to)
		VEXTRACTF64X4(U8(1), op(from), source)
	default:
		source = lowerHalf(to)
		VEXTRACTF128(U8(1), op(from), source)
	}
	VCVTPS2PD(source, op(to))
}

func (*Machine) Narrow(from, to isa.Vector, half int) {
	round, insert := VCVTPD2PSY, func(ops ...Op) { VINSERTF128(ops[0], ops[1], ops[2], ops[3]) }
	if isWide(from) {
		round, insert = VCVTPD2PS, VINSERTF64X4
	}
	if half == 0 {
		round(op(from), lowerHalf(to))
		return
	}
	round(op(from), lowerHalf(from))
	insert(U8(1), lowerHalf(from), op(to), op(to))
}

func (*Machine) StoreNarrow(from isa.Vector, to isa.Memory, onlyOne bool) {
	if isWide(from) {
		narrow := YMM()
		VCVTPD2PS(op(from), narrow)
		VMOVUPS(narrow, op(to))
		return
	}
	narrow := XMM()
	VCVTPD2PSY(op(from), narrow)
	if onlyOne {
		VMOVSS(narrow, op(to))
	} else {
		VMOVUPS(narrow, op(to))
	}
}
