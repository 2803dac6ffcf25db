package probe

import (
	"math"
	"testing"

	"armijo/core/internal/region"
)

func TestStencilFindsNoLengthInWhatIsTooFaint(t *testing.T) {
	for _, c := range []struct {
		name        string
		f           curve
		depth       Depth
		exact, flat bool
	}{
		{"the last bits of f", levelCurve.raisedOutside(0, 0, 4e-15), Scales, false, true},
		{"a curvature that f cannot show within the limit", polynomialCurve(0, 1e-12), Hessian, true, true},
		{"the same in a survey, which is to find the units", polynomialCurve(0, 1e-12), Scales, true, false},
	} {
		if v := trialOfCurves(0, c.exact, unbounded, c.f).settleStencil(c.depth, firstStep); (v.length[0] == 0) != c.flat {
			t.Errorf("%s: got a length of %g", c.name, v.length[0])
		}
	}
}

func TestStencilNotesTheFirstStepThatChangesALevelF(t *testing.T) {
	const edge, height = 1e-3, 1e-14
	for name, c := range map[string]struct {
		f       curve
		changes bool
	}{
		"above": {levelCurve.raisedOutside(-1, edge, height), true},
		"below": {levelCurve.raisedOutside(-edge, 1, height), true},
		"never": {levelCurve, false},
	} {
		r, want := trialOfCurves(0, false, unbounded, c.f), 0.0
		v := r.settleStencil(Hessian, 2e-7)
		for _, x := range r.probes {
			if c.changes && want == 0 && x[0] > edge {
				want = x[0]
			}
		}
		if v.onset[0] != want {
			t.Errorf("%s: got %g, want %g", name, v.onset[0], want)
		}
	}
}

func TestStencilBlamesAGradientOnlyForAChangeAtTheFirstStep(t *testing.T) {
	const vast = 0x1p660
	underflowing := func(t float64) (float64, float64) { return t / vast * (t / vast), 0 }
	for _, c := range []struct {
		name          string
		f             curve
		centre, step  float64
		exact, blamed bool
	}{
		{"at once", levelCurve.raisedOutside(0, 0, 1), 0, firstStep, true, true},
		{"on another plateau", levelCurve.raisedOutside(-1e-3, 1e-3, 1), 0, firstStep, true, false},
		{"values whose curvature underflows", underflowing, vast, vast / 1024, false, false},
	} {
		r := trialOfCurves(c.centre, c.exact, unbounded, c.f)
		v := r.beginStencil(Hessian, c.step)
		blamed := false
		for more := true; more; {
			more = r.stencilRound()
			blamed = blamed || v.unexplained(0)
		}
		if blamed != c.blamed {
			t.Errorf("%s: got %t", c.name, blamed)
		}
	}
}

func TestStencilSuspectsNoKinkAlongAFlatDirection(t *testing.T) {
	r := trialOfCurves(0, true, unbounded, unitBowl, levelCurve.raisedOutside(-1e-3, 1e-3, 1))
	if !r.settleStencil(Hessian, firstStep).agreesWithF() {
		t.Error("a far plateau was held against the gradient")
	}
}

func TestStencilIsBlurredOnlyWhereItBracketsAMinimum(t *testing.T) {
	for _, c := range []struct {
		name    string
		f       curve
		bounds  region.Bounds
		blurred bool
	}{
		{"a minimum", unitBowl, unbounded, true},
		{"a slope up", polynomialCurve(1, 1), unbounded, false},
		{"a slope down", polynomialCurve(-1, 1), unbounded, false},
		{"a slope up from a bound", polynomialCurve(1, 1), interval(0, 1), false},
	} {
		if blur := trialOfCurves(0, false, c.bounds, c.f).settleStencil(Hessian, firstStep).blur(); (blur != 0) != c.blurred {
			t.Errorf("%s: got %g", c.name, blur)
		}
	}
}

func TestStencilGivesAPinnedVariableTheUnitOfAFlatOne(t *testing.T) {
	r := trialOfCurves(1, false, unbounded, levelCurve, levelCurve)
	r.bounds.Pinned[0] = 1
	v := r.settleStencil(Hessian, firstStep)
	if pinned, flat := v.unit(&r.site, 0), v.unit(&r.site, 1); pinned < flat/3 || pinned > 3*flat {
		t.Errorf("got %g and %g", pinned, flat)
	}
}

func TestStencilLeadsDownOnlyWhereNothingElseWill(t *testing.T) {
	for _, c := range []struct {
		name   string
		f      curve
		bounds region.Bounds
		depth  Depth
		leads  bool
	}{
		{"a maximum", polynomialCurve(0, -1), unbounded, Diagonal, true},
		{"a maximum on a bound", polynomialCurve(0, -1), interval(0, 1), Diagonal, true},
		{"a minimum", unitBowl, unbounded, Diagonal, false},
		{"a slope holds it on the bound", polynomialCurve(1, -1), interval(0, 1), Diagonal, false},
		{"the whole Hessian is to decide", polynomialCurve(0, -1), unbounded, Hessian, false},
	} {
		if down := trialOfCurves(0, false, c.bounds, c.f).readSettledStencil(c.depth).down[0]; (down != 0) != c.leads {
			t.Errorf("%s: got %g", c.name, down)
		}
	}
}

func TestStencilReckonsTheNoiseInEachEntryOfTheGradient(t *testing.T) {
	for _, c := range []struct {
		name         string
		exact        bool
		own, factors float64 // the variable's length as a share of its axis's, and the noise in those of one difference
	}{
		{"a given gradient", true, 1, 0},
		{"a coordinate", false, 1, 1},
		{"an axis along a valley", false, 0.01, 100},
		{"an axis shorter than the variable's length", false, 100, 1},
		{"a variable that was flat", false, 0, 1},
	} {
		r := trialOfCurves(0, c.exact, unbounded, polynomialCurve(0, 0.5))
		r.frameBy(1)
		r.scales.length[0] = c.own
		q := r.readSettledStencil(Hessian)
		if want := c.factors * r.level / math.Abs(2*q.stencil.near[0]); !within(q.found.gradientNoise, want, 0.01) {
			t.Errorf("%s: got %g, want %g", c.name, q.found.gradientNoise, want)
		}
	}
}

func TestStencilSeesAPlateauUnlessSomeVariableHasMattered(t *testing.T) {
	faint := polynomialCurve(1e-30, 0)
	for _, c := range []struct {
		name         string
		f            curve
		lower, upper float64
		pinned       bool
		want         Shape
	}{
		{"a faint slope", faint, -1, 1, false, Plateau},
		{"a faint slope against a bound", faint, 0, 1, false, Smooth},
		{"no slope on a bound", levelCurve, 0, 1, false, Plateau},
		{"the slope of a fixed variable", faint, 0, 0, false, Plateau},
		{"a variable in which f has levelled off", levelCurve, -1, 1, true, Smooth},
	} {
		r := trialOfCurves(0, true, region.Bounds{Lower: []float64{c.lower, -1}, Upper: []float64{c.upper, 1}}, c.f, levelCurve)
		r.limits.Note([]float64{1, 1}, r.at.F, nil)
		if c.pinned {
			r.bounds.Pinned[0] = 0
		}
		if shape := r.readSettledStencil(Hessian).found.shape; shape != c.want {
			t.Errorf("%s: got %v", c.name, shape)
		}
	}
}
