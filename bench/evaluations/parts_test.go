package main

import (
	"slices"
	"testing"

	"armijo/bench/internal/problem"
)

func TestEveryThirdInstanceIsReportedApart(t *testing.T) {
	problems := problem.WithHeldOutThird(make([]problem.Problem, 6)...)
	var got [][]int
	for _, part := range partsOf(problems) {
		got = append(got, within(part, problems, []int{1, 2, 3, 4, 5, 6}))
	}
	if want := [][]int{{1, 2, 4, 5}, {3, 6}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestASetThatIsAllHeldOutStaysWhole(t *testing.T) {
	problems := problem.AllHeldOut(make([]problem.Problem, 3)...)
	if got := partsOf(problems); !slices.Equal(got, []part{whole}) || problem.TuningPart(problems, problems) != nil {
		t.Errorf("got the parts %v of %v", got, problems)
	}
}
