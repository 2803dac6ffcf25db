package record

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

type sample struct {
	Number  float64
	Count   int
	Flag    bool
	Text    string
	Floats  []float64
	Singles []float32
}

func (s *sample) visit(v Stream) {
	v.Float("a", &s.Number)
	v.Int("b", &s.Count)
	v.Bool("c", &s.Flag)
	v.Text("d", &s.Text)
	v.Checksum()
	v.Floats("e", s.Floats)
	v.Singles("f", s.Singles)
	v.Checksum()
}

func newSample(n int) *sample {
	s := &sample{1, -2, true, "é", make([]float64, n), make([]float32, n)}
	for i := range n {
		s.Floats[i], s.Singles[i] = float64(i+2), float32(-i-2)
	}
	return s
}

func (s *sample) write(out io.Writer) error {
	w := NewWriter(out)
	s.visit(w)
	return w.Flush()
}

func (s *sample) bytes() []byte {
	var buffer bytes.Buffer
	_ = s.write(&buffer) // a buffer never fails
	return buffer.Bytes()
}

func read(in io.Reader, n int) (*sample, error) {
	r, s := NewReader(in), &sample{Floats: make([]float64, n), Singles: make([]float32, n)}
	s.visit(r)
	return s, r.Err()
}

func TestBytesAreTheDocumentedOnes(t *testing.T) {
	const one, two = "\x01\x00\x00\x00\x00\x00\x00\x00", "\x02\x00\x00\x00\x00\x00\x00\x00"
	closed := func(text string) string {
		return string(binary.LittleEndian.AppendUint32([]byte(text), crc32.Checksum([]byte(text), crc32.MakeTable(crc32.Castagnoli))))
	}
	head := closed("\x89ARMIJO\r\n\x04\x00\x00\x00" +
		"\x01ad" + one + "\x00\x00\x00\x00\x00\x00\xf0\x3f" + "\x01bq" + one + "\xfe\xff\xff\xff\xff\xff\xff\xff" +
		"\x01cq" + one + one + "\x01dc" + two + "é")
	want := closed(head + "\x01ed" + one + "\x00\x00\x00\x00\x00\x00\x00\x40" + "\x01ff" + one + "\x00\x00\x00\xc0")
	if got := string(newSample(1).bytes()); got != want {
		t.Fatalf("got\n%q, want\n%q", got, want)
	}
}

func TestRoundTripAcrossBuffers(t *testing.T) {
	for _, n := range []int{0, 1, bufferSize / 8, bufferSize/4 + 1, bufferSize} {
		want := newSample(n)
		if got, err := read(iotest.HalfReader(bytes.NewReader(want.bytes())), n); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("n = %d: the copy differs, with the error %v", n, err)
		}
	}
}

func TestSpecialValuesKeepTheirBits(t *testing.T) {
	for _, bits := range []uint64{1, 1 << 63, 0x7ff << 52, 0xfff8_0000_0000_1234} {
		s := sample{Number: math.Float64frombits(bits)}
		if got, err := read(bytes.NewReader(s.bytes()), 0); err != nil || math.Float64bits(got.Number) != bits {
			t.Fatalf("%x came back as %v, with the error %v", bits, got.Number, err)
		}
	}
}

func TestLongTextIsCutAndStillReadable(t *testing.T) {
	s := sample{Text: strings.Repeat("x", 3*bufferSize)}
	if got, err := read(bytes.NewReader(s.bytes()), 0); err != nil || got.Text != s.Text[:longestText] {
		t.Fatalf("got %d bytes, with the error %v", len(got.Text), err)
	}
}

func TestEachRefusalHasItsCause(t *testing.T) {
	good := newSample(3).bytes()
	versioned := func(version byte) []byte { return slices.Concat([]byte(magic), []byte{version}, good[len(magic)+1:]) }
	want := func(content []byte, n int, cause error) {
		t.Helper()
		if _, err := read(bytes.NewReader(content), n); !errors.Is(err, cause) {
			t.Fatalf("got %v, want %v, for %q", err, cause, content)
		}
	}
	want([]byte("{}"), 3, ErrForeign)
	want(versioned(Version+1), 3, ErrNewer)
	want(versioned(0), 3, ErrDamaged)
	want(good, 2, ErrDamaged)
	for at := range good {
		want(good[:at], 3, ErrTruncated)
		for bit := range 8 {
			flipped := slices.Clone(good)
			flipped[at] ^= 1 << bit
			if _, err := read(bytes.NewReader(flipped), 3); err == nil {
				t.Fatalf("bit %d of byte %d can be flipped unnoticed", bit, at)
			}
		}
	}
}

var errDevice = errors.New("device failed")

// device fails one write, and notes the largest.
type device struct{ writes, failing, largest int }

func (d *device) Write(p []byte) (int, error) {
	d.writes, d.largest = d.writes+1, max(d.largest, len(p))
	if d.writes == d.failing {
		return 0, errDevice
	}
	return len(p), nil
}

func TestArraysAreStreamedAndErrorsAreKept(t *testing.T) {
	s, sound := newSample(bufferSize), &device{}
	if err := s.write(sound); err != nil || sound.largest > 2*bufferSize {
		t.Fatalf("got the error %v, and a write of %d bytes", err, sound.largest)
	}
	for failing := 1; failing <= sound.writes; failing++ {
		if d := (&device{failing: failing}); !errors.Is(s.write(d), errDevice) || d.writes != failing {
			t.Fatalf("write %d failed, and %d were made or the error was lost", failing, d.writes)
		}
	}
	if _, err := read(io.MultiReader(bytes.NewReader(s.bytes()[:1000]), iotest.ErrReader(errDevice)), bufferSize); !errors.Is(err, errDevice) {
		t.Fatalf("got %v, want the error of the device", err)
	}
}
