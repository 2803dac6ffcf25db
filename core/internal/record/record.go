// Package record reads and writes the checkpoint container: named fields,
// little-endian, closed by a checksum. docs/checkpoints.md
// describes it. Arrays are streamed through a small buffer, never copied whole.
//
// After the first error, every call does nothing.
package record

import (
	"errors"
	"hash/crc32"
	"sync"
)

// Visitor reads or writes, so that one list of fields serves both.
type Visitor interface {
	Float(name string, value *float64)
	Int(name string, value *int)
	Bool(name string, value *bool)
	Text(name string, value *string)
	// Floats and Singles have the length of the slice that is passed.
	Floats(name string, values []float64)
	Singles(name string, values []float32)
}

// Stream is a Reader or a Writer, which take the fields in order.
type Stream interface {
	Visitor
	// Checksum covers every byte before it.
	Checksum()
	// Version is that of the format.
	Version() int
}

// The causes for which a Reader refuses its input. It wraps them with details.
var (
	ErrForeign   = errors.New("it is not an armijo checkpoint")
	ErrNewer     = errors.New("it was written by a newer armijo")
	ErrTruncated = errors.New("it is truncated")
	ErrDamaged   = errors.New("it is damaged")
)

// Version is the format that a Writer writes, and the newest that a Reader reads.
const Version = 4

// magic ends in CR LF, so that a transfer in text mode shows at once.
const magic = "\x89ARMIJO\r\n"

const (
	kindFloat  = 'd'
	kindSingle = 'f'
	kindInt    = 'q'
	kindText   = 'c'

	headerSize   = 10 // of a field, without its name
	checksumSize = 4

	bufferSize  = 64 << 10
	longestText = 4096
)

// castagnoli is made on first use, since most programs never save.
var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

// Enum visits a named integer.
func Enum[E ~int](v Visitor, name string, value *E) {
	number := int(*value)
	v.Int(name, &number)
	*value = E(number)
}

// Vector visits values of either precision.
func Vector[T float32 | float64](v Visitor, name string, values []T) {
	switch values := any(values).(type) {
	case []float32:
		v.Singles(name, values)
	case []float64:
		v.Floats(name, values)
	}
}
