package record

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
)

// Writer writes fields.
type Writer struct {
	out    io.Writer
	buffer []byte
	sum    uint32
	err    error
}

// NewWriter begins a checkpoint on out.
func NewWriter(out io.Writer) *Writer {
	w := &Writer{out: out}
	w.buffer = binary.LittleEndian.AppendUint32([]byte(magic), Version)
	return w
}

// Flush writes what is buffered, and returns the first error.
func (w *Writer) Flush() error {
	w.sum = crc32.Update(w.sum, castagnoli(), w.buffer)
	if w.err == nil {
		_, w.err = w.out.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
	return w.err
}

func (w *Writer) header(name string, kind byte, count int) {
	w.buffer = append(append(append(w.buffer, byte(len(name))), name...), kind)
	w.buffer = binary.LittleEndian.AppendUint64(w.buffer, uint64(count))
}

// Float implements Visitor.
func (w *Writer) Float(name string, value *float64) { w.Floats(name, []float64{*value}) }

// Int implements Visitor.
func (w *Writer) Int(name string, value *int) {
	w.header(name, kindInt, 1)
	w.buffer = binary.LittleEndian.AppendUint64(w.buffer, uint64(*value))
}

// Bool implements Visitor.
func (w *Writer) Bool(name string, value *bool) {
	number := 0
	if *value {
		number = 1
	}
	w.Int(name, &number)
}

// Text implements Visitor.
func (w *Writer) Text(name string, value *string) {
	text := (*value)[:min(len(*value), longestText)]
	w.header(name, kindText, len(text))
	w.buffer = append(w.buffer, text...)
}

// Floats implements Visitor.
func (w *Writer) Floats(name string, values []float64) {
	w.header(name, kindFloat, len(values))
	for _, v := range values {
		w.buffer = binary.LittleEndian.AppendUint64(w.buffer, math.Float64bits(v))
		if len(w.buffer) >= bufferSize && w.Flush() != nil {
			return
		}
	}
}

// Singles implements Visitor.
func (w *Writer) Singles(name string, values []float32) {
	w.header(name, kindSingle, len(values))
	for _, v := range values {
		w.buffer = binary.LittleEndian.AppendUint32(w.buffer, math.Float32bits(v))
		if len(w.buffer) >= bufferSize && w.Flush() != nil {
			return
		}
	}
}

// Checksum implements Stream.
func (w *Writer) Checksum() {
	sum := crc32.Update(w.sum, castagnoli(), w.buffer)
	w.buffer = binary.LittleEndian.AppendUint32(w.buffer, sum)
}

// Version implements Stream.
func (w *Writer) Version() int { return Version }
