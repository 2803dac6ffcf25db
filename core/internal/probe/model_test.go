package probe

import (
	"math"
	"slices"
	"testing"
)

func TestModelScreensForNoiseOnlyOnce(t *testing.T) {
	r := trialOfCurves(1, false, unbounded, unitBowl)
	r.measureScales()
	r.probes = nil
	r.measure(Hessian)
	if least, _ := r.probedMoves(); least < 1e-10 {
		t.Errorf("probed at %g", least)
	}
}

func TestModelMeasuresKnownNoiseAgainOnlyForATest(t *testing.T) {
	for depth, again := range map[Depth]bool{Hessian: true, Errors: false} {
		r := trialOfCurves(0, true, unbounded, unitBowl)
		r.noise = measuredNoise(t)
		r.scales.length[0] = 1
		r.openAt(depth)
		r.model.begin(&r.site)
		if r.finishPart(&r.model); r.noise.Measured() == again {
			t.Errorf("depth %d: the noise is %g", depth, r.level)
		}
	}
}

func TestModelLetsTheNoiseLineNarrowUntilItIsClear(t *testing.T) {
	r := trialOfCurves(0, true, unbounded, func(t float64) (float64, float64) { return math.Exp(t), math.Exp(t) })
	r.noise = measuredNoise(t)
	r.openAt(Hessian)
	r.model.begin(&r.site)
	r.step[0] = 0.01
	if r.finishPart(&r.model); r.noise.Measured() {
		t.Errorf("a smooth f has kept a noise of %g", r.level)
	}
}

// roundedTo is the curve of a variable that is rounded to a grid.
func (c curve) roundedTo(grid float64) curve {
	return func(t float64) (float64, float64) { return c(grid * math.Round(t/grid)) }
}

func TestModelOfAStaircaseFindsItsNoiseAndItsSlope(t *testing.T) {
	for name, grid := range map[string]float64{"coarser than the first step": 1e-3, "that only the screen meets": 1e-8} {
		r := trialOfCurves(1, false, unbounded, polynomialCurve(math.Pi, 1).roundedTo(grid))
		if r.measureScales(); !r.noise.Measured() || !within(r.at.G[0], math.Pi, 0.05) || r.model.quadratic.stencil.aim.noise < r.level/outdating {
			t.Errorf("a grid %s: got a noise of %g, and a slope of %g for a noise of %g", name, r.level, r.at.G[0], r.model.quadratic.stencil.aim.noise)
		}
	}
}

func levelThenCurved(t float64) (value, slope float64) {
	beyond := t - max(min(t, 1e-3), -1e-3)
	return beyond * beyond, 2 * beyond
}

func TestModelSuspectsStepsOnlyOfValuesWithNoKnownNoise(t *testing.T) {
	for _, c := range []struct {
		name                  string
		f                     curve
		exact, noisy, suspect bool
	}{
		{"level at first", levelThenCurved, false, false, true},
		{"smooth", unitBowl, false, false, false},
		{"with a gradient", levelThenCurved, true, false, false},
		{"with noise that explains it", levelThenCurved, false, true, false},
	} {
		r := trialOfCurves(0, c.exact, unbounded, c.f)
		if r.readSettledStencil(Hessian); c.noisy {
			r.noise = measuredNoise(t)
		}
		if got := r.model.mayBeStepped(&r.site); got != c.suspect {
			t.Errorf("%s: got %t", c.name, got)
		}
	}
}

func TestModelSeeksStepsAsFarOutAsFFirstChanged(t *testing.T) {
	const edge = 3e-3
	r := trialOfCurves(0, false, unbounded, levelCurve.raisedOutside(-edge, edge, 1e6))
	r.readSettledStencil(Hessian)
	r.model.aimAtSteps(&r.site)
	r.probes = nil
	r.evaluateRound(&r.model.noiseLine)
	if _, largest := r.probedMoves(); largest < edge {
		t.Errorf("the line ends at %g", largest)
	}
}

func TestModelOfASurveyIsMeasuredOnceWhereThereIsNoNoise(t *testing.T) {
	for name, c := range map[string]struct {
		f      curve
		phases []bool // of modelling, and of seeking noise
	}{
		"smooth":         {unitBowl, []bool{true}},
		"level at first": {levelThenCurved, []bool{true, false}},
	} {
		r := trialOfCurves(0, false, unbounded, c.f)
		f := r.f
		var phases []bool
		r.f = func(g, x []float64) float64 {
			phases = slices.Compact(append(phases, r.survey.Modelling()))
			return f(g, x)
		}
		if r.measureScales(); !slices.Equal(phases, c.phases) {
			t.Errorf("%s: got %t", name, phases)
		}
	}
}
