package record

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"strings"
)

// Reader reads fields, and demands the names and lengths that it is given.
type Reader struct {
	in      *bufio.Reader
	buffer  []byte
	sum     uint32
	err     error
	version int
	offset  int64 // bytes read
}

// NewReader checks that in begins a checkpoint of a version that it knows.
func NewReader(in io.Reader) *Reader {
	r := &Reader{in: bufio.NewReader(in), buffer: make([]byte, bufferSize)}
	if start, _ := r.in.Peek(len(magic)); !strings.HasPrefix(magic, string(start)) { // read reports any error
		r.err = ErrForeign
	}
	r.read(len(magic))
	version := binary.LittleEndian.Uint32(r.read(4))
	r.version = int(version)
	switch {
	case r.err != nil:
	case version > Version:
		r.err = fmt.Errorf("%w: its format is version %d, and this one reads up to %d", ErrNewer, version, Version)
	case version == 0:
		r.Refuse("its format version is 0")
	}
	return r
}

// Err returns the first error.
func (r *Reader) Err() error { return r.err }

// Refuse records damage that only the caller can see.
func (r *Reader) Refuse(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...))
	}
}

// Offset counts the bytes read.
func (r *Reader) Offset() int64 { return r.offset }

// read returns the next bytes, or zeros after an error.
func (r *Reader) read(count int) []byte {
	bytes := r.buffer[:count]
	if r.err == nil {
		_, r.err = io.ReadFull(r.in, bytes)
	}
	if errors.Is(r.err, io.EOF) || errors.Is(r.err, io.ErrUnexpectedEOF) {
		r.err = ErrTruncated
	}
	if r.err != nil {
		clear(bytes)
	}
	r.offset += int64(count)
	r.sum = crc32.Update(r.sum, castagnoli(), bytes)
	return bytes
}

func (r *Reader) header(name string, kind byte) uint64 {
	bytes := r.read(len(name) + headerSize)
	if int(bytes[0]) != len(name) || string(bytes[1:][:len(name)]) != name || bytes[len(name)+1] != kind {
		r.Refuse("field %s is missing", name)
	}
	return binary.LittleEndian.Uint64(bytes[len(name)+2:])
}

func (r *Reader) expect(name string, kind byte, count int) {
	if found := r.header(name, kind); found != uint64(count) {
		r.Refuse("field %s has %d entries, not %d", name, found, count)
	}
}

// Float implements Visitor.
func (r *Reader) Float(name string, value *float64) {
	r.expect(name, kindFloat, 1)
	*value = math.Float64frombits(binary.LittleEndian.Uint64(r.read(8)))
}

// Int implements Visitor.
func (r *Reader) Int(name string, value *int) {
	r.expect(name, kindInt, 1)
	*value = int(binary.LittleEndian.Uint64(r.read(8)))
}

// Bool implements Visitor.
func (r *Reader) Bool(name string, value *bool) {
	var number int
	r.Int(name, &number)
	*value = number != 0
}

// Text implements Visitor.
func (r *Reader) Text(name string, value *string) {
	length := r.header(name, kindText)
	if length > longestText {
		r.Refuse("field %s is too long", name)
		length = 0
	}
	*value = string(r.read(int(length)))
}

// Floats implements Visitor.
func (r *Reader) Floats(name string, values []float64) {
	r.expect(name, kindFloat, len(values))
	for len(values) > 0 && r.err == nil {
		bytes := r.read(min(8*len(values), bufferSize))
		for i := range len(bytes) / 8 {
			values[i] = math.Float64frombits(binary.LittleEndian.Uint64(bytes[8*i:]))
		}
		values = values[len(bytes)/8:]
	}
}

// Singles implements Visitor.
func (r *Reader) Singles(name string, values []float32) {
	r.expect(name, kindSingle, len(values))
	for len(values) > 0 && r.err == nil {
		bytes := r.read(min(4*len(values), bufferSize))
		for i := range len(bytes) / 4 {
			values[i] = math.Float32frombits(binary.LittleEndian.Uint32(bytes[4*i:]))
		}
		values = values[len(bytes)/4:]
	}
}

// Checksum implements Stream.
func (r *Reader) Checksum() {
	if want := r.sum; binary.LittleEndian.Uint32(r.read(4)) != want {
		r.Refuse("its checksum does not match")
	}
}

// Version implements Stream.
func (r *Reader) Version() int { return r.version }
