package record

import (
	"bytes"
	"reflect"
	"testing"
)

func indexOf(t *testing.T, fields func(Visitor)) *Index {
	t.Helper()
	var buffer bytes.Buffer
	w := NewWriter(&buffer)
	fields(w)
	w.Checksum()
	const magicAndVersion = 13
	if err := w.Flush(); err != nil || buffer.Len() != magicAndVersion+Size(fields) {
		t.Fatalf("wrote %d bytes of %d, with error %v", buffer.Len(), Size(fields), err)
	}
	in := bytes.NewReader(buffer.Bytes())
	return NewIndex(NewReader(in), in, 0, in.Size())
}

type inner struct{ level float64 }

type outer struct {
	inner
	part    inner
	count   int
	flag    bool
	vector  []float64
	pair    [2]float64
	scratch float64 `saved:"-"`
}

func TestStructSavesEveryFieldThatIsNotTagged(t *testing.T) {
	saved, loaded := outer{inner{1}, inner{2}, 3, true, []float64{4}, [2]float64{5, 6}, 7}, outer{vector: []float64{0}}
	index := indexOf(t, func(v Visitor) { Struct(v, &saved) })
	Struct(index, &loaded)
	if saved.scratch = 0; !reflect.DeepEqual(loaded, saved) || index.Absent() != "" {
		t.Fatalf("got %+v", loaded)
	}
}

func TestIndexFindsFieldsInAnyOrderAndNamesOneThatIsAbsent(t *testing.T) {
	first, retired, last := 1.0, 2.0, 3.0
	index := indexOf(t, func(v Visitor) {
		v.Float("first", &first)
		v.Float("retired", &retired)
		Under(v, "part").Float("last", &last)
	})
	got, count := [3]float64{0, 0, 9}, 9
	index.Float("part.last", &got[0])
	if index.Float("first", &got[1]); index.Absent() != "" {
		t.Fatal("a field that is there counts as absent")
	}
	if index.Float("new", &got[2]); got != [3]float64{3, 1, 9} || index.Absent() != "new" {
		t.Fatalf("got %v", got)
	}
	if index.Int("retired", &count); count != 9 || index.Absent() != "retired" {
		t.Fatalf("a field of another type was read as %d", count)
	}
}
