package probe

import (
	"math"
	"testing"

	"armijo/core/internal/region"
)

func TestStencilTellsAWallFromARise(t *testing.T) {
	for _, c := range []struct {
		name   string
		f      curve
		exact  bool
		bounds region.Bounds
		side   float64
	}{
		{"a jump above", unitBowl.raisedOutside(-1, 0, 1), false, unbounded, 1},
		{"a jump below", unitBowl.raisedOutside(0, 1, 1), false, unbounded, -1},
		{"a rise no larger than a step should make", levelCurve.raisedOutside(-1, 0, 1e-10), false, unbounded, 0},
		{"a rise between two probes on one side", levelCurve.raisedOutside(-1, 1.5*firstStep, 1), false, interval(0, 1), 0},
		{"a jump with a gradient, which needs no other side", unitBowl.raisedOutside(-1, 0, 1), true, unbounded, 0},
		{"NaN opposite a gradient, which will do alone", unitBowl.definedWithin(0, 1), true, unbounded, 0},
	} {
		r := trialOfCurves(0, c.exact, c.bounds, c.f)
		v := r.beginStencil(Matrix, firstStep)
		if r.evaluateRound(&r.model.quadratic); v.blocked(0) != c.side {
			t.Errorf("%s: got the side %g", c.name, v.blocked(0))
		}
	}
}

func TestStencilMeasuresBesideAWall(t *testing.T) {
	bowl := polynomialCurve(0, 1e4)
	for _, c := range []struct {
		name   string
		f      curve
		bounds region.Bounds
	}{
		{"below", bowl.definedWithin(0, 1), unbounded},
		{"above", bowl.definedWithin(-1, 0), unbounded},
		{"on both sides", bowl.definedWithin(-1e-5, 1e-5), unbounded},
		{"below, with a bound above", bowl.definedWithin(-1e-5, 1), interval(-1, 0)},
		{"above, with a bound below", bowl.definedWithin(-1, 1e-5), interval(0, 1)},
	} {
		if v := trialOfCurves(0, false, c.bounds, c.f).settleStencil(Hessian, firstStep); !within(v.curvature[0], 2e4, 0.01) {
			t.Errorf("%s: got a curvature of %g", c.name, v.curvature[0])
		}
	}
}

func TestStencilKeepsItsSlopeWhenALongerStepMeetsAWall(t *testing.T) {
	r := trialOfCurves(0, false, unbounded, polynomialCurve(1, 0).definedWithin(-1, 1e-8))
	v := r.beginStencil(Hessian, 1e-9)
	r.stencilRound()
	if r.stencilRound(); v.closed[0] != 1 || !within(v.slope[0], 1, 0.01) {
		t.Errorf("got a slope of %g, with the side %g closed", v.slope[0], v.closed[0])
	}
}

func TestStencilTakesItsOneGradientDownhill(t *testing.T) {
	for _, slope := range []float64{-1, 1} {
		r := trialOfCurves(0, true, unbounded, polynomialCurve(slope, 1))
		if r.settleStencil(Hessian, firstStep); r.probes[0][0]*slope >= 0 {
			t.Errorf("a slope of %g was probed at %g", slope, r.probes[0][0])
		}
	}
}

func TestStencilTakesNoProbeInABoxOfLastBits(t *testing.T) {
	const x = 1.5
	for exact, want := range map[bool]float64{false: 0, true: 3} {
		r := trialOfCurves(x, exact, interval(math.Nextafter(x, 0), math.Nextafter(x, 2)), polynomialCurve(3, 1))
		if q := r.readSettledStencil(Hessian); len(r.probes) > 0 || q.stencil.slope[0] != want || q.found.gradientNoise != 0 {
			t.Errorf("exact %t: got a slope of %g and %+v from %d probes", exact, q.stencil.slope[0], q.found, len(r.probes))
		}
	}
}

func TestStencilCallsAnAxisThatIsWedgedInACornerAnEdge(t *testing.T) {
	r := trialOfCurves(0, false, region.Bounds{Lower: []float64{0, 0}}, unitBowl, unitBowl)
	r.frameAlongValley(-1)
	if shape := r.readSettledStencil(Hessian).found.shape; shape != Edge {
		t.Errorf("got %v", shape)
	}
}

func verticalTangent(t float64) (value, slope float64) {
	return math.Cbrt(t), 1 / (3 * math.Cbrt(t*t))
}

func TestStencilCallsAVerticalTangentAKink(t *testing.T) {
	if shape := trialOfCurves(0, true, unbounded, verticalTangent).readSettledStencil(Hessian).found.shape; shape != Kink {
		t.Errorf("got %v", shape)
	}
}

func TestStencilSeesNoEdgeWhereOnlyItsLastRoundMetAWall(t *testing.T) {
	r := trialOfCurves(0, false, unbounded, unitBowl)
	q := &r.model.quadratic
	r.settleStencil(Hessian, firstStep).nearChange[0] = math.NaN()
	if q.readStencil(&r.site); q.found.shape != Smooth {
		t.Errorf("got %v", q.found.shape)
	}
}

func TestStencilLineTakesAnOverflowingStepToTheBound(t *testing.T) {
	r, x := trialOfCurves(0, true, interval(-5, 5), unitBowl), []float64{0}
	r.step[0] = math.Inf(1)
	if (&line{scale: 1}).placeAt(&r.site, 1, 0, x); x[0] != 5 {
		t.Errorf("got %g", x[0])
	}
}
