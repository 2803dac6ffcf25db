package reach

import (
	"slices"
	"testing"

	"armijo/core/internal/region"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

func limitsFrom(x ...float64) *Limits {
	l := arenatest.Build(func(memory *arena.Arena) *Limits { return New(memory, len(x), 1, true, true) })
	l.Start(x)
	return l
}

func TestStepsEarnTheirRadiusAndLoseItSlowly(t *testing.T) {
	l, guess := limitsFrom(1), Step{Share: 100}
	radii := []float64{l.Radius(guess), l.Radius(Step{Share: 0.9})}
	for _, step := range []struct {
		share float64
		short bool
	}{{2, false}, {2, true}, {0.01, false}} {
		l.Earn(step.share, step.short)
		radii = append(radii, l.Radius(guess))
	}
	l.BeCareful()
	if radii = append(radii, l.Radius(guess)); !slices.Equal(radii, []float64{0.5, 1, 3, 10, 9, 0.25}) {
		t.Fatalf("got %v", radii)
	}
}

func TestAMoveCountsAgainstItsOwnVariablesSize(t *testing.T) {
	l, share := limitsFrom(1e6, 0, 0), 0.0
	l.Measure(1, Profile{Length: 1.0 / 1024}, 0.5)
	if l.Share(&share, 0, 3, []float64{2e6, 1.0 / 128, 2}, []float64{1e6, 0, 0}, 1e6, 1e6); share != 8 {
		t.Fatalf("got %g", share)
	}
	scaling := []float64{1, 1, 1}
	if l.Confine(scaling, &region.Point{X: []float64{1e6, 0, 0}, G: []float64{1, 1, 4}}); !slices.Equal(scaling, []float64{1, 1.0 / 1024, 0.25}) {
		t.Fatalf("got %v", scaling)
	}
}

func TestAProbeKeepsToHalfOfASizeOrOfTheWayTravelled(t *testing.T) {
	l, p := limitsFrom(8, 8, 0, 0), Probing{Target: 1e-12, Range: 1}
	l.Note([]float64{1, 1, 1e-4, 0}, 1, nil)
	got := []float64{l.For(p).Limit(0, 8, 0), l.For(p).Limit(1, 2, 0), l.For(p).Limit(2, 0, 0), l.For(p).Limit(2, 0, 100), l.For(p).Limit(3, 0, 0)}
	l.Trust(0, 50)
	if got = append(got, l.For(p).Limit(0, 8, 0)); !slices.Equal(got, []float64{4, 3, 100, 1, 0.1, 50}) {
		t.Fatalf("got %v", got)
	}
}
