package record

import (
	"encoding/binary"
	"io"
)

// Index reads the remaining fields by name and in any order. A field that is absent, or has
// another type or length than is asked for, keeps its value. One that nobody asks for is ignored.
type Index struct {
	reader *Reader
	in     io.ReadSeeker
	places map[string][]place // of each field that has not been read
	absent string
}

type place struct {
	offset int64
	kind   byte
	count  uint64
}

// NewIndex reads r to its end, checks the checksum, and notes where in in each field lies.
// r must have read in from start on, and length is the bytes from there to the end. Errors are left in r.
func NewIndex(r *Reader, in io.ReadSeeker, start, length int64) *Index {
	x := &Index{reader: r, in: in, places: map[string][]place{}}
	sizes := map[byte]uint64{kindFloat: 8, kindInt: 8, kindSingle: 4, kindText: 1}
	// From format 3 on the head vouches for the length, so a field that runs past the end is damage.
	fits := func(bytes uint64) bool {
		if r.version >= 3 && bytes > uint64(max(length-checksumSize-r.offset, 0)) {
			r.Refuse("a field runs past its end")
		}
		return r.err == nil
	}
	for r.offset < length-checksumSize && r.err == nil {
		offset := start + r.offset
		letters := int(r.read(1)[0])
		fits(uint64(letters + 9))
		header := r.read(letters + 9)
		name, kind, count := string(header[:letters]), header[letters], binary.LittleEndian.Uint64(header[letters+1:])
		if sizes[kind] == 0 || count > 1<<56 {
			r.Refuse("field %q has no valid type", name)
		}
		x.places[name] = append(x.places[name], place{offset, kind, count})
		for left := sizes[kind] * count; left > 0 && fits(left); left -= min(left, bufferSize) {
			r.read(int(min(left, bufferSize)))
		}
	}
	r.Checksum()
	return x
}

// Absent returns the name of a field that was asked for in vain since the last call, or "".
func (x *Index) Absent() (name string) {
	name, x.absent = x.absent, ""
	return name
}

// seek moves to the next field of a name, if there is one that fits.
func (x *Index) seek(name string, kind byte, count int) bool {
	places := x.places[name]
	if len(places) == 0 || places[0].kind != kind || kind != kindText && places[0].count != uint64(count) {
		x.absent = name
		return false
	}
	x.places[name] = places[1:]
	if x.reader.err == nil {
		_, x.reader.err = x.in.Seek(places[0].offset, io.SeekStart)
		x.reader.in.Reset(x.in)
	}
	return x.reader.err == nil
}

// Float implements Visitor.
func (x *Index) Float(name string, value *float64) {
	if found := x.seek(name, kindFloat, 1); found {
		x.reader.Float(name, value)
	}
}

// Int implements Visitor.
func (x *Index) Int(name string, value *int) {
	if found := x.seek(name, kindInt, 1); found {
		x.reader.Int(name, value)
	}
}

// Bool implements Visitor.
func (x *Index) Bool(name string, value *bool) {
	if found := x.seek(name, kindInt, 1); found {
		x.reader.Bool(name, value)
	}
}

// Text implements Visitor.
func (x *Index) Text(name string, value *string) {
	if found := x.seek(name, kindText, 0); found {
		x.reader.Text(name, value)
	}
}

// Floats implements Visitor.
func (x *Index) Floats(name string, values []float64) {
	if found := x.seek(name, kindFloat, len(values)); found {
		x.reader.Floats(name, values)
	}
}

// Singles implements Visitor.
func (x *Index) Singles(name string, values []float32) {
	if found := x.seek(name, kindSingle, len(values)); found {
		x.reader.Singles(name, values)
	}
}
