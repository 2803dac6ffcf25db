package everyday

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/problem/problemtest"
)

func mustPose(t *testing.T, conditionName string, variants int, seed uint64) (instances []posed) {
	t.Helper()
	c := conditions[slices.Index(Family.Groups(), conditionName)]
	for _, m := range models {
		for variant := range variants {
			in, err := pose(m, c, variant, seed)
			if err != nil {
				t.Fatal(err)
			}
			in.Name = fmt.Sprintf("%s/%s/%d", c.name, m.name, variant)
			instances = append(instances, in)
		}
	}
	return instances
}

func find(t *testing.T, condition, model string) posed {
	t.Helper()
	instances := mustPose(t, condition, 1, fits.DefaultSeed)
	return instances[slices.IndexFunc(instances, func(in posed) bool { return in.model.name == model })]
}

func TestEveryConditionPosesTheSameFits(t *testing.T) {
	plain := mustPose(t, "plain", 2, 7)
	for _, condition := range Family.Groups() {
		for k, in := range mustPose(t, condition, 2, 7) {
			problemtest.CheckContract(t, in.Problem, in.Start)
			if in.Lower != nil {
				problemtest.CheckBounds(t, in.Problem)
			}
			if !floats.EqualApprox(in.Natural(in.Start), plain[k].Start, 1e-9) {
				t.Errorf("%s starts elsewhere than %s", in.Name, plain[k].Name)
			}
			fall := (in.Eval(in.Start, nil) - in.Eval(in.Solution(), nil)) / in.Factor
			if want := plain[k].Excess(plain[k].Start); !(math.Abs(fall/want-1) < 1e-4) {
				t.Errorf("%s falls by %g, want %g", in.Name, fall, want)
			}
			g, want := make([]float64, len(in.Start)), make([]float64, len(in.Start))
			in.Eval(in.Start, g)
			plain[k].Eval(plain[k].Start, want)
			floats.Mul(g, in.StandardErrors())
			floats.Mul(want, plain[k].StandardErrors())
			floats.Scale(1/in.Factor, g)
			if !slices.EqualFunc(g, want, func(a, b float64) bool {
				return math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) < 1e-3*(1+math.Abs(b))
			}) {
				t.Errorf("%s: the slopes per standard error are %g, want %g", in.Name, g, want)
			}
		}
	}
}

func TestTheSeedDecidesAVariantAndTheCountDoesNot(t *testing.T) {
	last := func(variants int, seed uint64) []float64 {
		return mustPose(t, "units", variants, seed)[26*variants].Start
	}
	if !slices.Equal(last(1, 1), last(3, 1)) || slices.Equal(last(1, 1), last(1, 2)) {
		t.Error("equal seeds must give equal starts, and others other starts")
	}
}

func TestUnitsSpanTheirRangeAndZerosStay(t *testing.T) {
	var units, offsets []float64
	for _, in := range mustPose(t, "units", DefaultVariants, fits.DefaultSeed) {
		units, offsets = append(units, in.units...), append(offsets, in.offsets...)
		for i, p := range in.model.parameters {
			if p.guess == 0 && !p.isLocation() && in.Start[i] != 0 {
				t.Errorf("%s: x[%d] starts at %g", in.Name, i, in.Start[i])
			}
		}
	}
	for _, extreme := range []float64{slices.Max(units), 1 / slices.Min(units), slices.Max(offsets), -slices.Min(offsets)} {
		if extreme < 1e5 || extreme > 1e6 {
			t.Errorf("a range ends at %g, want nearly 1e6", extreme)
		}
	}
}

func TestSomeShiftsMakeTheMinimumZero(t *testing.T) {
	for _, in := range mustPose(t, "shifted", 2, fits.DefaultSeed) {
		if f := in.Eval(in.Solution(), nil); (math.Abs(f) < 1e-9) != (in.variant == 1) {
			t.Errorf("%s has a minimum of %g", in.Name, f)
		}
	}
}

func TestNoiseIsWhiteFromOneBitToTheNext(t *testing.T) {
	in := find(t, "noisy", "michaelis-menten")
	x, values := in.Solution(), make([]float64, 2000)
	for k := range values {
		x[1] = math.Nextafter(x[1], math.Inf(1))
		values[k] = in.Eval(x, nil)
	}
	deviation, correlation := stat.StdDev(values, nil), stat.Correlation(values[1:], values[:len(values)-1], nil)
	if !(math.Abs(deviation/1e-6-1) < 0.05 && math.Abs(correlation) < 0.1) {
		t.Errorf("deviation %g, correlation %g", deviation, correlation)
	}
}

func TestFloat32RoundsWhatGoesInAndOut(t *testing.T) {
	in := find(t, "float32", "michaelis-menten")
	x, g, nearby := in.Solution(), make([]float64, 2), make([]float64, 2)
	f := in.Eval(x, g)
	in.Eval([]float64{float64(float32(x[0])), float64(float32(x[1]))}, nearby)
	if f != float64(float32(f)) || g[0] != float64(float32(g[0])) || !slices.Equal(g, nearby) || in.Factor != 1.0/50 {
		t.Errorf("f = %v, g = %v and %v, factor %g", f, g, nearby, in.Factor)
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	if _, err := (fits.Selection{Family: Family, Group: "Units", Part: fits.Tuning, Variants: 1}).Instances(); err == nil {
		t.Error("an unknown condition was accepted")
	}
	if _, err := fits.Instances(Family.Models, 0, 1); err == nil {
		t.Error("no variants were accepted")
	}
}

func TestPartsSplitTheModels(t *testing.T) {
	for part, want := range map[fits.Part]int{fits.Tuning: 27, fits.HeldOut: 9, fits.All: 36, "other": 0} {
		if instances, err := (fits.Selection{Family: Family, Group: "plain", Part: part, Variants: 1}).Instances(); len(instances) != want || (err != nil) != (want == 0) {
			t.Errorf("%s has %d models and error %v", part, len(instances), err)
		}
	}
}
