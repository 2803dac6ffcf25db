package probe

import (
	"slices"
	"testing"

	"armijo/core/internal/number"
	"armijo/core/internal/reach"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

func manyBowls(n int, exact bool) *trial {
	return trialOfCurves(1, exact, unbounded, slices.Repeat([]curve{polynomialCurve(0.1, 1)}, n)...)
}

func TestSurroundingsSpareTheGradientsOfEachVariable(t *testing.T) {
	for n, depth := range map[int]Depth{50: Diagonal, MostCoupled + 1: Hessian} {
		r := manyBowls(n, true)
		if r.measure(depth); r.evaluations > 20 {
			t.Errorf("%d variables took %d evaluations", n, r.evaluations)
		}
	}
}

func TestSurroundingsAreNotFramedByTwoGradients(t *testing.T) {
	r := manyBowls(2, true)
	r.frameBy(1, 1)
	if r.openAt(Diagonal); r.Framed() {
		t.Error("the axes pass for measured")
	}
}

func TestSurroundingsKeepTheScalesOfManyDifferencedVariables(t *testing.T) {
	r := manyBowls(MostCoupled+1, false)
	r.measureScales()
	scaling := make([]float64, r.n)
	if r.test.Scaling(scaling); !within(scaling[MostCoupled], 0.5, 0.01) {
		t.Errorf("got %g", scaling[MostCoupled])
	}
}

func TestSurroundingsRememberTheStartOfALargeRunForACurvature(t *testing.T) {
	in := Setting{N: 1, Exact: true, Remembers: true}
	u := arenatest.Build(func(memory *arena.Arena) *Surroundings {
		in.Limits = reach.New(memory, in.N, 1, false, in.KeepsScales())
		return NewSurroundings(memory, in)
	})
	if u.Start([]float64{100}); in.Limits.Travelled(0, 103) != 3 {
		t.Errorf("got a distance of %g", in.Limits.Travelled(0, 103))
	}
}

func TestSurroundingsLetAFlatVariableMove(t *testing.T) {
	r := trialOfCurves(1, false, unbounded, unitBowl, levelCurve)
	r.measureScales()
	scaling := make([]float64, 2)
	if r.test.Scaling(scaling); !number.Positive(scaling[1]) {
		t.Errorf("got %g", scaling)
	}
}

func TestSurroundingsTakeNoScaleFromTheNoiseAlongAFlatVariable(t *testing.T) {
	for _, c := range []struct {
		name                           string
		exact, surveyed, noisy, heeded bool
	}{
		{"a noisy difference", false, true, true, false},
		{"a given slope", true, true, true, true},
		{"before it was found flat", false, false, true, true},
		{"without noise", false, true, false, true},
	} {
		r := trialOfCurves(0, c.exact, unbounded, levelCurve)
		if r.scales.measured = c.surveyed; c.noisy {
			r.noise = measuredNoise(t)
		}
		if r.NoteSlopes([]float64{1}, 10); number.Finite(r.limits.Natural(0)) != c.heeded {
			t.Errorf("%s: got a scale of %g", c.name, r.limits.Natural(0))
		}
	}
}
