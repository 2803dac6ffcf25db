package reach

import (
	"math"
	"testing"

	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

func TestWhichLongStepsAreFreeOfTheRadius(t *testing.T) {
	for name, c := range map[string]struct {
		later bool
		step  Step
		free  bool
	}{
		"a first one in the right units":      {false, Step{Scaled: true}, true},
		"which says nothing of the next":      {true, Step{Scaled: true}, false},
		"a later one that must grow":          {true, Step{Grows: true}, true},
		"but not the first, which is a guess": {false, Step{Grows: true}, false},
	} {
		l := limitsFrom(1)
		if c.later {
			l.Earn(0.1, false)
		}
		if c.step.Share = 1000; l.Radius(c.step) >= c.step.Share != c.free {
			t.Errorf("%s: got %g", name, l.Radius(c.step))
		}
	}
}

func TestALargeRunFindsTheLargestShareOverItsBlocks(t *testing.T) {
	l := arenatest.Build(func(memory *arena.Arena) *Limits { return New(memory, 2, 2, false, false) })
	from, to, share := []float64{0, 0}, []float64{3, 2}, 0.0
	for i, move := range to {
		l.Share(&share, i, i+1, to, from, move, 0)
	}
	if share != 3 {
		t.Fatalf("got %g", share)
	}
}

func TestAVariableThatHasNeverMatteredIsProbedFarOnlyAfterAGain(t *testing.T) {
	l := limitsFrom(0)
	before, after := l.For(Probing{Target: 1e-12, Range: 1}).Limit(0, 0, 0), l.For(Probing{Target: 1e-12, Range: 1, Gained: true}).Limit(0, 0, 0)
	if before > 1 || after < 1e6 {
		t.Fatalf("got %g and then %g", before, after)
	}
}

func TestAProbeHasRoomWhereAScaleHasUnderflowed(t *testing.T) {
	l := limitsFrom(0)
	l.Note([]float64{1}, math.SmallestNonzeroFloat64, nil)
	if got := l.For(Probing{Target: 1e-12, Range: 1}).Limit(0, 0, 0); !(got > 0) {
		t.Fatalf("got %g", got)
	}
}
