// Package isa is what the description of the kernels asks of an instruction set.
//
// Operands come in the order of Go's assemblers: the result is last, and a divisor or subtrahend first.
// A size is the bytes of an element, 4 or 8.
package isa

// VectorBytes is the size of a vector, unless a Width says otherwise.
const VectorBytes = 32

// A back end chooses the types behind these. It has as many registers as are asked for, and allots the real ones later.
type (
	// Integer is a register with a number or an address.
	Integer any
	// Vector is a value in one register or in several.
	Vector any
	// Operand is a register, a Memory or a Parameter.
	Operand any
)

// Memory is the address Base + Scale·Index + Offset. Index may be nil.
type Memory struct {
	Base, Index   Integer
	Scale, Offset int
	Aligned       bool // to the vector that lies there
}

// Plus is the address so many bytes further on.
func (m Memory) Plus(bytes int) Memory {
	m.Offset += bytes
	return m
}

// Parameter is the place of the function's parameter of that name.
type Parameter string

// Width is one set of registers in which the fused passes are written.
type Width struct {
	Name     string
	Bytes    int // of a vector
	SumBytes int // of the lanes over which a pass spreads one sum
	HeldSums int // how many of those a loop has registers for
}

// Operation is what Compute does with the lanes of a and b.
type Operation int

// The operations. A comparison gives a lane of all ones or all zeros, and is false for NaN.
const (
	Add      Operation = iota
	Subtract           // b − a
	Multiply
	Divide    // b / a
	MulAdd    // adds a·b to the result, rounding once
	Max       // a, where b is NaN
	Min       // likewise
	MaxOrNaN  // NaN, where a is
	MinOrNaN  // likewise
	And       // of bits
	Or        // likewise
	AndNot    // a without the bits of b
	IsEqual   // b = a
	IsBelow   // b < a
	IsAtMost  // b ≤ a
	IsAtLeast // b ≥ a
	IsAbove   // b > a
)

// Condition compares two signed integers.
type Condition int

// The conditions.
const (
	Less Condition = iota
	LessOrEqual
	Greater
)

// Machine is a back end. Each method appends instructions to the function that was begun last.
type Machine interface {
	Control
	Integers
	Moves
	Arithmetic
	Panels
	Widths() []Width
}

// Control is functions and jumps.
type Control interface {
	Begin(name, signature string)
	Return()
	Label(name string)
	Jump(label string)
	// JumpIf compares a with b, which is an Integer or an int.
	JumpIf(a Integer, condition Condition, b any, label string)
	JumpIfZero(a Integer, label string)
	JumpUnless(p Parameter, number int, label string)
	JumpIfFalse(p Parameter, label string)
	// CountDown takes 1 from a, and jumps unless that leaves 0.
	CountDown(a Integer, label string)
}

// Integers is counters and addresses.
type Integers interface {
	NewInteger() Integer
	LoadInteger(p Parameter, to Integer)
	Clear(a Integer)
	Copy(from, to Integer)
	// Increase adds an Integer or an int.
	Increase(by any, a Integer)
	Decrease(by int, a Integer)
	Address(of Memory, to Integer)
	// Reserve points a register at room on the stack. A function may do so once.
	Reserve(bytes, alignment int, to Integer)
}

// Moves fill, store and convert vectors.
type Moves interface {
	NewVector(bytes int) Vector
	// NewLike returns a register for another vector like v, or for another condition.
	NewLike(v Vector) Vector
	// NewCondition returns one for a comparison of v. A machine may keep those in registers of their own.
	NewCondition(v Vector) Vector
	Zero(v Vector)
	// Move loads, stores or copies a vector.
	Move(from, to Operand)
	// LoadOne reads one element into a vector of zeros.
	LoadOne(size int, from Memory, to Vector)
	StoreOne(size int, from Vector, to Memory)
	Broadcast(size int, from Operand, to Vector)
	// Widen converts half 0 or 1 of a vector of float32 to float64. In memory there is only half 0.
	Widen(from Operand, half int, to Vector)
	// Narrow rounds float64 into one half of a vector, half 0 first. It spoils the source.
	Narrow(from, to Vector, half int)
	// StoreNarrow rounds float64 to float32, and stores all or only one.
	StoreNarrow(from Vector, to Memory, onlyOne bool)
}

// Streamer is a Machine that has stores that go past the caches.
type Streamer interface {
	Stream(from Vector, to Memory)
	// Fetch asks for a line that will be read later. Any address will do.
	Fetch(at Memory)
	// Fence lets other threads see what was streamed.
	Fence()
}

// Splitter is a Machine with a Width of two vectors.
type Splitter interface {
	// Half returns half 0 or 1 of such a register, as a vector that must not be written.
	Half(v Vector, half int) Vector
}

// Absolute takes the magnitude of each lane.
type Absolute func(from Operand, to Vector)

// Arithmetic works on the lanes of vectors.
type Arithmetic interface {
	Compute(op Operation, size int, a Operand, b, result Vector)
	Sqrt(size int, a, result Vector)
	// LessProduct returns a − b·c in float64, rounding once. It spoils c.
	LessProduct(a, b, c Vector) Vector
	Choose(condition, yes, no, result Vector)
	// NewAbsolute may take a register for as long as its result is in use.
	NewAbsolute(size int) Absolute
	// BriefAbsolute is NewAbsolute for the inside of a loop that has no register to spare.
	BriefAbsolute(size, bytes int) Absolute
	// AddTo adds the lanes, in float64, to a float64. It spoils v.
	AddTo(size int, v Vector, out Memory)
	// MaxTo raises a float64 to the largest lane. It spoils v.
	MaxTo(v Vector, out Memory)
}

// Spreader returns a factor for MulAdd, with the same number in every lane, for each of four float64.
// It spares registers, if asked to.
type Spreader func(from Memory, spare bool) []Operand

// Panels is what only the pass over a matrix needs.
type Panels interface {
	// NewSpreader serves so many calls that spare registers. It may Reserve.
	NewSpreader(calls int) Spreader
	// NewRowSum is a vector of zeros for MulAdd and then Totals. It spares registers, if asked to.
	NewRowSum(spare bool) Vector
	// Totals returns a vector whose lane i is the sum of the lanes of rowSums[i]. It spoils the four.
	Totals(rowSums []Vector) Vector
	Prefetch(at Memory)
}
