package probe

import (
	"math"
	"testing"

	"armijo/core/internal/region"
)

func TestStencilSettlesWhereMoreRoundsCannotHelp(t *testing.T) {
	nowhere := levelCurve.definedWithin(0, 0)
	for _, c := range []struct {
		name         string
		f            curve
		centre, step float64
		bounds       region.Bounds
		most         int
	}{
		{"x resolves no shorter step", polynomialCurve(0, 1e30), 1, 1e-12, unbounded, 4},
		{"the bounds allow no longer step", unitBowl, 0, 1e-4, interval(-1e-9, 1e-9), 2},
		{"f is NaN down to the last bits of x", nowhere, 1, 1e-4, unbounded, 12},
		{"f is NaN around 0, which has no last bits", nowhere, 0, 1e-4, unbounded, 30},
		{"f is level over a hundred decades", levelCurve, 0, 1e-100, unbounded, 30},
	} {
		if v := trialOfCurves(c.centre, false, c.bounds, c.f).settleStencil(Diagonal, c.step); v.rounds > c.most {
			t.Errorf("%s: took %d rounds", c.name, v.rounds)
		}
	}
}

func TestStencilTakesTheScaleOfAZeroFromItsFirstProbes(t *testing.T) {
	square := func(_, x []float64) float64 { return x[0] * x[0] }
	r := newTrial(square, []float64{0}, false, unbounded)
	if v := r.settleStencil(Diagonal, firstStep); v.rounds > 4 || !within(v.curvature[0], 2, 1e-6) {
		t.Errorf("got a curvature of %g in %d rounds", v.curvature[0], v.rounds)
	}
}

func TestStencilClosesInOnACliffAndCallsTheStretchFlat(t *testing.T) {
	r := trialOfCurves(0, false, unbounded, levelCurve.raisedOutside(-3e-3, 3e-3, 1e6))
	v := r.settleStencil(Diagonal, firstStep)
	if least, _ := r.probedMoves(); v.length[0] != 0 || v.curvature[0] != 0 || v.rounds > 8 || least < firstStep/2 {
		t.Errorf("got a length of %g in %d rounds, with steps down to %g", v.length[0], v.rounds, least)
	}
}

func TestStencilAcceptsARougherStepFromGradients(t *testing.T) {
	for _, exact := range bothForms {
		r := trialOfCurves(0, exact, unbounded, unitBowl)
		tooLongForValues := math.Sqrt(100 * r.beginStencil(Hessian, firstStep).target())
		if v := r.settleStencil(Hessian, tooLongForValues); (v.rounds == 1) != exact {
			t.Errorf("exact %t: took %d rounds", exact, v.rounds)
		}
	}
}

func TestStencilLengthensItsStepsOnBothSidesOnlyForValues(t *testing.T) {
	for _, exact := range bothForms {
		step := func(depth Depth) float64 {
			return math.Abs(trialOfCurves(0, exact, unbounded, unitBowl).settleStencil(depth, 0.05).near[0])
		}
		if ratio := step(Matrix) / step(Hessian); (ratio > 3) == exact {
			t.Errorf("exact %t: the steps grew by %g", exact, ratio)
		}
	}
}

func TestStencilTakesGradientsOnBothSidesOnlyInHeavyNoise(t *testing.T) {
	for fRange, want := range map[float64]int{1e-3: 1, 1e-8: 2} { // the noise is the rounding of 10
		r := trialOfCurves(0, true, unbounded, unitBowl)
		r.open(Order{Depth: Errors, Range: fRange}, false)
		q := &r.model.quadratic
		q.guessSteps(&r.site, true)
		if q.begin(&r.site); q.size(&r.site) != want {
			t.Errorf("a range of %g takes %d gradients", fRange, q.size(&r.site))
		}
	}
}

func TestStencilCrossesAFlatAxisFasterThanAFlatCoordinate(t *testing.T) {
	coordinate, axis := trialOfCurves(0, false, unbounded, levelCurve), trialOfCurves(0, false, unbounded, levelCurve)
	axis.frameBy(1)
	if slow, fast := coordinate.settleStencil(Hessian, 1e-14).rounds, axis.settleStencil(Hessian, 1e-14).rounds; fast >= slow {
		t.Errorf("the axis took %d rounds, and the coordinate %d", fast, slow)
	}
}

// seeSteepSlope gives a single variable a small natural scale, and so a near limit.
func (r *trial) seeSteepSlope() { r.limits.Note([]float64{1e3}, r.at.F, nil) }

func TestStencilPassesItsLimitOnlyInASurveyOfAStraightSlope(t *testing.T) {
	for _, c := range []struct {
		name   string
		f      curve
		depth  Depth
		passes bool
	}{
		{"a survey of a faint slope", polynomialCurve(1e-9, 0), Scales, true},
		{"a test of it", polynomialCurve(1e-9, 0), Hessian, false},
		{"a survey of a level f", levelCurve, Scales, false},
	} {
		r := trialOfCurves(0, true, unbounded, c.f)
		r.seeSteepSlope()
		v := r.settleStencil(c.depth, 1e-6)
		if _, largest := r.probedMoves(); (largest > 2*r.limit(0, v.target())) != c.passes {
			t.Errorf("%s went as far as %g", c.name, largest)
		}
	}
}

func TestStencilWidensALimitUpToWhichValuesWereStraight(t *testing.T) {
	for _, c := range []struct {
		name          string
		f             curve
		centre, step  float64
		exact, widens bool
	}{
		{"straight at the limit", polynomialCurve(1, 0), 0, 1, false, true},
		{"a gradient's scale was no error", polynomialCurve(1, 0), 0, 1, true, false},
		{"the limit was not in the way", polynomialCurve(1, 0), 0, 1e-6, false, false},
		{"f bends within the limit", polynomialCurve(1, 0.5), 1, 1, false, false},
	} {
		r := trialOfCurves(c.centre, c.exact, unbounded, c.f)
		r.seeSteepSlope()
		before := r.limits.Natural(0)
		r.beginStencil(Hessian, c.step)
		if r.stencilRound(); (r.limits.Natural(0) > before) != c.widens {
			t.Errorf("%s: the scale went from %g to %g", c.name, before, r.limits.Natural(0))
		}
	}
}

func TestStencilKeepsAVariableThatMovesAlongWithinItsOwnLength(t *testing.T) {
	const length = 1e-6
	r := trialOfCurves(0, false, unbounded, levelCurve, levelCurve)
	r.frameAlongValley(1)
	r.scales.length[0], r.scales.length[1] = length, length
	r.settleStencil(Hessian, 1e-10)
	for _, x := range r.probes {
		if x[1] != 0 && math.Abs(x[0]) > length {
			t.Fatalf("probed %g", x)
		}
	}
}

// frameAlongValley makes the second of two axes move the first variable too, by a multiple of its own move.
func (r *trial) frameAlongValley(multiple float64) {
	r.axes.Factor(func(out, v []float64) {
		along := multiple*v[0] + v[1]
		out[0], out[1] = v[0]+multiple*along, along
	})
	r.framed = true
}

func TestStencilIsNotDeafenedByAProbeThatWentTooFar(t *testing.T) {
	steep := trialOfCurves(0, false, unbounded, polynomialCurve(0, 1e30))
	zero := newTrial(func(g, x []float64) float64 { return sumOfCurves(0, unitBowl.definedWithin(-1, 0))(g, x) - 10 }, []float64{0}, true, unbounded)
	for name, r := range map[string]*trial{"up a steep side": steep, "from an f of 0 to NaN": zero} {
		v := r.beginStencil(Hessian, firstStep)
		if r.stencilRound(); !(v.aim.noise < 1e-12) {
			t.Errorf("%s: the noise is %g", name, v.aim.noise)
		}
	}
}
