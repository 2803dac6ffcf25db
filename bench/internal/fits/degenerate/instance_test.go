package degenerate

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"armijo/bench/internal/fits"
	. "armijo/bench/internal/fits/dual"
	"armijo/bench/internal/problem/problemtest"
)

// testedVariants reaches past the variants that have fixed data.
const testedVariants = 5

func mustPose(t *testing.T, name string, variant int, seed uint64) posed {
	t.Helper()
	entries := slices.Concat(catalog[Fits], catalog[Curves])
	in, err := entries[slices.IndexFunc(entries, func(e entry) bool { return e.name == name })].pose(variant, seed)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	in.Name = fmt.Sprintf("%s/%d", name, variant)
	return in
}

func tuningInstances(t *testing.T, variants int, seed uint64) (instances []posed) {
	t.Helper()
	for _, m := range TuningModels() {
		for variant := range variants {
			instances = append(instances, mustPose(t, m.Name, variant, seed))
		}
	}
	return instances
}

func firstVariant(t *testing.T, name string) posed {
	t.Helper()
	return mustPose(t, name, 0, fits.DefaultSeed)
}

func TestGradientsAgreeWithDifferences(t *testing.T) {
	for _, in := range tuningInstances(t, 2, fits.DefaultSeed) {
		problemtest.CheckContract(t, in.Problem, in.Start)
		problemtest.CheckGradient(t, in.Problem, problemtest.Displaced(in.Start))
		if in.Lower != nil {
			problemtest.CheckBounds(t, in.Problem)
		}
	}
}

func TestCleanFormulasAgreeWithNaiveOnes(t *testing.T) {
	for _, in := range tuningInstances(t, testedVariants, fits.DefaultSeed) {
		if in.fit.clean == nil {
			continue
		}
		// 6 is beyond the switch to a series in studentT, and before the naive formulas lose their digits.
		further := slices.Clone(in.best.X)
		for _, i := range in.fit.indices(isPinned) {
			further[i] = 6
		}
		for _, x := range [][]float64{in.Start, further} {
			if clean, naive := in.fit.clean.Eval(x, nil), in.Eval(x, nil); !(math.Abs(clean-naive) < in.Tolerance()/100) {
				t.Errorf("%s at %g: the clean f is %.12g, and the naive one %.12g", in.Name, x, clean, naive)
			}
		}
	}
}

func TestInfimaMatchKnownValues(t *testing.T) {
	for name, want := range map[string]float64{
		"normalized-weights": 10*math.Log(6) + 20*math.Log(3) + 30*math.Log(2),
		"rayleigh-quotient":  1,
		"few-points":         0,
		"sine-product":       0,
		// Poisson's likelihood at the mean 4.
		"negative-binomial": 800 - 800*math.Log(4) + 20*math.Log(2*6*6*24*24*24*24*120*120*720),
		"underrated-growth": 14.056603,
	} {
		if got := firstVariant(t, name).Answer.F; !(math.Abs(got-want) < 1e-6) {
			t.Errorf("%s: the infimum is %.9g, not %.9g", name, got, want)
		}
	}
}

// The infimum comes from holding some parameters. Here all are free, and the search begins elsewhere.
func TestTheWholeModelGoesNoLowerThanItsInfimum(t *testing.T) {
	for _, in := range tuningInstances(t, testedVariants, fits.DefaultSeed) {
		end, _ := in.Clean.Minimize(in.Start)
		if end.F < in.Answer.F-in.Tolerance()/100 {
			t.Errorf("%s: f is %.12g at %g, below the infimum %.12g", in.Name, end.F, end.X, in.Answer.F)
		}
	}
}

func TestMovingAGaugeChangesNothingThatIsDetermined(t *testing.T) {
	for _, in := range tuningInstances(t, 2, fits.DefaultSeed) {
		x := slices.Clone(in.best.X)
		for _, i := range in.fit.indices(isGauge) {
			x[i] += 0.1 * in.Clean.Variables[i].Size(x[i])
		}
		moved, _ := in.fit.minimizeIdentified(x)
		if !(math.Abs(moved.F-in.Answer.F) < in.Tolerance()/100) {
			t.Errorf("%s: the infimum moves from %.12g to %.12g", in.Name, in.Answer.F, moved.F)
		}
		for _, i := range in.fit.indices(isDetermined) {
			if !(math.Abs(moved.StandardErrors[i]/in.best.StandardErrors[i]-1) < fits.ErrorTolerance/100) {
				t.Errorf("%s: error %d moves from %g to %g", in.Name, i, in.best.StandardErrors[i], moved.StandardErrors[i])
			}
		}
	}
}

func TestDataWithAnInteriorMinimumHaveALowerRival(t *testing.T) {
	in := firstVariant(t, "log-variance")
	f := in.fit
	f.naive = func(p []Number) Number {
		return normalLoss(p[0]-1, 1+Exp(p[1])) + normalLoss(p[0]-9, 1+Exp(p[1]))
	}
	if limit, _ := f.minimizeIdentified(anchors(f.parameters)); !f.hasLowerRival(limit) {
		t.Error("two studies eight errors apart pass for having no variance between them")
	}
}

func TestInstancesDependOnTheSeedAlone(t *testing.T) {
	few, more, other := tuningInstances(t, 2, 1), tuningInstances(t, 3, 1), tuningInstances(t, 2, 2)
	for k := 1; k < len(few); k += 2 {
		value := func(in posed) float64 { return in.Eval(in.Start, nil) }
		if again := more[k/2*3+1]; value(few[k]) != value(again) {
			t.Errorf("%s changes with the number of variants", again.Name)
		}
		if few[k].Name != "negative-binomial/1" && value(few[k]) == value(other[k]) {
			t.Errorf("%s ignores the seed", few[k].Name)
		}
	}
	if _, err := fits.Instances(TuningModels(), 0, 1); err == nil {
		t.Error("no variants at all were accepted")
	}
}

func TestOverflowsAreCounted(t *testing.T) {
	in := firstVariant(t, "separated-logit")
	if in.Eval([]float64{0, 0, -709}, nil); in.Overflows() != 0 {
		t.Errorf("exp 709 counts as %d overflows", in.Overflows())
	}
	if in.Eval([]float64{0, 0, -710}, nil); in.Overflows() == 0 {
		t.Error("exp 710 counts as no overflow")
	}
}
