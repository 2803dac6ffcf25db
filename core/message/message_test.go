package message

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"
)

var sample = Join("; ", nil, New("%d%% of %s at %v is %.2g", 5, "100%d", Index(3, 4), 1.0/3), nil, New("%v, %v", Text("50%"), errors.New("no")))

const sampleText = "5% of 100%d at index 3, 4 (counting from 0) is 0.33; 50%, no"

func TestEveryFormGivesTheSameText(t *testing.T) {
	format, arguments := sample.Flat()
	if sample.String() != sampleText || fmt.Sprintf(format, arguments...) != sampleText || !reflect.DeepEqual(arguments, []any{5, Index(3, 4), 1.0 / 3}) {
		t.Fatalf("got %q, and %q with %v", sample, format, arguments)
	}
}

func TestSplitLeavesOnlyTheVariablesOpen(t *testing.T) {
	texts, variables := sample.Split()
	if !slices.Equal(texts, []string{"5% of 100%d at ", " is 0.33; 50%, no"}) || !reflect.DeepEqual(variables, []Variables{Index(3, 4)}) {
		t.Fatalf("got %q and %v", texts, variables)
	}
}

func TestNilIsEmpty(t *testing.T) {
	empty := Join(", ", nil, nil)
	if texts, _ := empty.Split(); empty.String() != "" || !slices.Equal(texts, []string{""}) {
		t.Fatalf("got %q and %q", empty, texts)
	}
}

func TestALongListIsCutShortInTheTextAlone(t *testing.T) {
	long := New("at %v", Index(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13))
	if _, variables := long.Split(); long.String() != "at index 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, and 2 more (counting from 0)" || len(variables[0].Indices) != 14 {
		t.Fatalf("got %q and %v", long, variables)
	}
}
