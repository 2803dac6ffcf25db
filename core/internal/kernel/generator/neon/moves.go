package neon

import "armijo/core/internal/kernel/generator/isa"

// pair is a vector. Both halves are one register after Broadcast, and in a row's sum that spares registers.
type pair [2]*register

func newHalf() *register { return &register{isVector: true} }

func newPair() *pair { return &pair{newHalf(), newHalf()} }

func (*Machine) NewVector(int) isa.Vector { return newPair() }

func (*Machine) NewLike(isa.Vector) isa.Vector { return newPair() }

func (*Machine) NewCondition(isa.Vector) isa.Vector { return newPair() }

// target returns the registers for a result that replaces v. Take the sources first, since they may be v.
func target(v isa.Vector) pair {
	p := v.(*pair)
	if p[0] == p[1] {
		*p = *newPair()
	}
	return *p
}

// halves returns the registers of an operand, which it loads if need be.
func (m *Machine) halves(operand isa.Operand) pair {
	if p, ok := operand.(*pair); ok {
		return *p
	}
	loaded := newPair()
	m.Move(operand, loaded)
	return *loaded
}

func (m *Machine) zero(half *register) { m.emit("VMOVI $0, V%v.B16", written{half}) }

func (m *Machine) Zero(v isa.Vector) {
	for _, half := range target(v) {
		m.zero(half)
	}
}

func (m *Machine) Move(from, to isa.Operand) {
	if at, loads := from.(isa.Memory); loads {
		v := target(to)
		m.emit("FLDPQ %d(R%v), (F%v, F%v)", at.Offset, m.base(at), written{v[0]}, written{v[1]})
		return
	}
	v := m.halves(from)
	if at, stores := to.(isa.Memory); stores {
		m.emit("FSTPQ (F%v, F%v), %d(R%v)", v[0], v[1], at.Offset, m.base(at))
		return
	}
	for i, half := range target(to) {
		m.emit("VMOV V%v.B16, V%v.B16", v[i], written{half}).isCopy = true
	}
}

func scalarMove(size int) string { return bySize(size, "FMOVS", "FMOVD") }

// loadScalar also clears the rest of the register.
func (m *Machine) loadScalar(size int, from isa.Operand, to *register) {
	if at, ok := from.(isa.Memory); ok {
		m.emit("%s %d(R%v), F%v", scalarMove(size), at.Offset, m.base(at), written{to})
	} else {
		m.emit("%s %s, F%v", scalarMove(size), m.parameter(from.(isa.Parameter)), written{to})
	}
}

func (m *Machine) storeScalar(size int, from *register, to isa.Memory) {
	m.emit("%s F%v, %d(R%v)", scalarMove(size), from, to.Offset, m.base(to))
}

func (m *Machine) LoadOne(size int, from isa.Memory, to isa.Vector) {
	v := target(to)
	m.loadScalar(size, from, v[0])
	m.zero(v[1])
}

func (m *Machine) StoreOne(size int, from isa.Vector, to isa.Memory) {
	m.storeScalar(size, m.halves(from)[0], to)
}

func (m *Machine) Broadcast(size int, from isa.Operand, to isa.Vector) {
	both := newHalf()
	if at, ok := from.(isa.Memory); ok && at.Offset == 0 {
		m.emit("VLD1R (R%v), [V%v.%s]", m.base(at), written{both}, arrangement(size))
	} else {
		m.loadScalar(size, from, both)
		m.emit("VDUP V%v.%s[0], V%v.%s", both, bySize(size, "S", "D"), written{both}, arrangement(size))
	}
	*to.(*pair) = pair{both, both}
}

func arrangement(size int) string { return bySize(size, "S4", "D2") }

func (m *Machine) Widen(from isa.Operand, half int, to isa.Vector) {
	source := newHalf()
	if at, ok := from.(isa.Memory); ok {
		m.emit("FMOVQ %d(R%v), F%v", at.Offset, m.base(at), written{source})
	} else {
		source = m.halves(from)[half]
	}
	for i, wide := range target(to) {
		m.encode(fcvtl[i], written{wide}, source)
	}
}

func (m *Machine) Narrow(from, to isa.Vector, half int) {
	wide, narrow := m.halves(from), target(to)[half]
	m.encode(fcvtn[0], written{narrow}, wide[0])
	m.encode(fcvtn[1], changed{narrow}, wide[1])
}

func (m *Machine) StoreNarrow(from isa.Vector, to isa.Memory, onlyOne bool) {
	narrow := newPair()
	if m.Narrow(from, narrow, 0); onlyOne {
		m.storeScalar(4, narrow[0], to)
	} else {
		m.emit("FMOVQ F%v, %d(R%v)", narrow[0], to.Offset, m.base(to))
	}
}
