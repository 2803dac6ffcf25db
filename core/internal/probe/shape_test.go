package probe

import (
	"math"
	"testing"

	"armijo/core/internal/number"
)

// section is the change in f along a line.
type section func(t float64) float64

func parabolicSection(t float64) float64 { return t * t }
func quarticSection(t float64) float64   { return t * t * t * t }
func walledSection(t float64) float64    { return number.Truth(t > 0) }

// trace takes a shapeLine along it, and counts the rounds. claimed is a Hessian's second difference, or 0 without one.
func (r *trial) trace(f section, claimed, level float64) (rounds int) {
	l := &r.test.shapeLine
	l.aim(1, claimed, claimed, level)
	for more := true; more; more, rounds = l.next(&r.site), rounds+1 {
		for k, offset := range shapeOffsets {
			l.changes[k] = f(l.scale * offset)
		}
	}
	return rounds
}

// roundBowl has a minimum of 7 where every variable is at the centre, and a curvature of 1.
func roundBowl(centre float64) function {
	return func(g, x []float64) float64 {
		var sum float64
		for i, v := range x {
			g[i] = v - centre
			sum += g[i] * g[i] / 2
		}
		return 7 + sum
	}
}

// measuredBowl has ended a Test of the Hessian at x.
func measuredBowl(centre float64, exact bool, x ...float64) *trial {
	r := newTrial(roundBowl(centre), x, exact, unbounded)
	r.measure(Hessian)
	return r
}

func TestShapeIsAlikeOnEitherSide(t *testing.T) {
	nan := math.NaN()
	for want, c := range map[Shape][4]float64{Pole: {1, nan, 1, nan}, Edge: {-3, nan, -1, nan}, Wall: {1, -3, 1, -1}} {
		if one, other := shapeOf(c[:], 1e-12, 0), shapeOf([]float64{c[1], c[0], c[3], c[2]}, 1e-12, 0); one != want || other != want {
			t.Errorf("want shape %d, got %d and %d", want, one, other)
		}
	}
}

func TestShapeOfAParabolaTakesOneRound(t *testing.T) {
	if rounds := measuredBowl(0, false, 0).trace(parabolicSection, 2, 1e-12); rounds != 1 {
		t.Fatalf("got %d", rounds)
	}
}

func TestShapeMustShowAtBothSpacings(t *testing.T) {
	edge := func(t float64) float64 { return t*t + 0*math.Sqrt(0.1-t) }
	for name, c := range map[string]struct {
		f         section
		diagnosed bool
		want      Shape
	}{
		"a kink between the nearer pairs": {func(t float64) float64 { return math.Abs(t-0.1) - 0.1 }, false, Kink},
		"a low wall beside that":          {func(t float64) float64 { return max(0, -t-0.1) + walledSection(t)*(1+5*t)/1e3 }, false, Wall},
		"a kink only from near":           {func(t float64) float64 { return quarticSection(t) + math.Abs(t)/100 }, false, Smooth},
		"a wall only from afar":           {func(t float64) float64 { return walledSection(t) + 8*walledSection(-t-0.5) }, false, Smooth},
		"an edge beyond the stencil":      {edge, false, Smooth},
		"one that has stopped a step":     {edge, true, Edge},
	} {
		r := measuredBowl(0, false, 0)
		r.trace(math.Abs, 0, 1e-12) // an earlier line does not count
		r.trace(c.f, 0, 1e-12)
		if got := r.test.shapeLine.conclude(&r.site, Smooth, c.diagnosed); got != c.want {
			t.Errorf("%s: got shape %d", name, got)
		}
	}
}

func TestShapeOfAnEarlierWallExplainsAnOverstatedCurvature(t *testing.T) {
	for name, c := range map[string]struct {
		f       section
		claimed float64
		exact   bool
		want    Shape
	}{
		"far overstated":             {parabolicSection, 200, false, Wall},
		"a little":                   {parabolicSection, 2.1, false, Smooth},
		"gradients do not straddle":  {parabolicSection, 200, true, Smooth},
		"no Hessian to contradict":   {func(t float64) float64 { return -t * t }, 0, false, Smooth},
		"an obstacle that is nearer": {changeOf(1), 1e6, false, Pole},
	} {
		r := measuredBowl(0, c.exact, 0)
		r.trace(walledSection, 0, 1e-12)
		r.test.shapeLine.conclude(&r.site, Smooth, false)
		r.trace(c.f, c.claimed, 1e-12)
		if got := r.test.shapeLine.conclude(&r.site, Smooth, false); got != c.want {
			t.Errorf("%s: got shape %d", name, got)
		}
	}
}

func TestShapesThatMayBeNoise(t *testing.T) {
	tightBend := func(t float64) float64 { return math.Hypot(t, 0.1) - 0.1 }
	ragged := func(t float64) float64 { return number.Truth(math.Abs(t) > 0.5 || within(math.Abs(t), 0.15, 0.3)) }
	for name, c := range map[string]struct {
		f                  section
		claimed, x         float64
		found              Estimate
		exact, noisy, want bool
	}{
		"the Hessian's parabola":            {f: parabolicSection, claimed: 2},
		"a wall":                            {f: walledSection, found: Estimate{Shape: Wall}, want: true},
		"a pole":                            {f: changeOf(1), found: Estimate{Shape: Pole}, want: true},
		"another curvature":                 {f: parabolicSection, claimed: 20, want: true},
		"in noise that is known":            {f: parabolicSection, claimed: 20, noisy: true},
		"a tight bend":                      {f: tightBend, claimed: 2, want: true},
		"the side of a curved valley":       {f: quarticSection, claimed: 2},
		"a like rise that does not fade":    {f: ragged, claimed: 2, want: true},
		"an end in a narrow valley":         {f: parabolicSection, claimed: 2, found: Estimate{Narrow: true}, want: true},
		"one that a gradient has found":     {f: parabolicSection, claimed: 2, found: Estimate{Narrow: true}, exact: true},
		"a valley with more to gain":        {f: parabolicSection, claimed: 2, found: Estimate{Narrow: true, Decrease: 1}},
		"no parabola, where x is coarse":    {f: quarticSection, x: 1e12, want: true},
		"a parabola there":                  {f: parabolicSection, x: 1e12},
		"no parabola there, but a gradient": {f: quarticSection, x: 1e12, exact: true},
	} {
		r := measuredBowl(0, c.exact, 0)
		if r.at.X[0] = c.x; c.noisy {
			r.noise = measuredNoise(t)
		}
		if r.trace(c.f, c.claimed, 1e-12); r.test.shapeLine.mayBeNoise(&r.site, c.found) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestShapeIsAValleyWhereNoiseHidesMuchAlongIt(t *testing.T) {
	for name, c := range map[string]struct {
		f                 section
		x, width          float64
		quiet, incomplete bool
		want              Shape
	}{
		"the line leaves its floor": {f: quarticSection, x: 1e3, width: 1e-3, want: Valley},
		"or leaves it only far out": {f: func(t float64) float64 { return t*t + 100*math.Pow(max(math.Abs(t)-0.5, 0), 4) }, x: 1e3, width: 1e-3, want: Valley},
		"or rises beyond the model": {f: func(t float64) float64 { return 10 * t * t }, x: 1e3, width: 1e-3, want: Valley},
		"a straight one":            {f: parabolicSection, x: 1e3, width: 1e-3},
		"a wide one":                {f: quarticSection, x: 1e3, width: 1},
		"a short one":               {f: quarticSection, x: 1, width: 1e-3},
		"no noise":                  {f: quarticSection, x: 1e3, width: 1e-3, quiet: true},
		"no Hessian":                {f: quarticSection, x: 1e3, width: 1e-3, incomplete: true},
		"a kink keeps its name":     {f: math.Abs, x: 1e3, width: 1e-3, want: Kink},
	} {
		r := measuredBowl(c.x, false, c.x)
		if !c.quiet {
			r.noise = measuredNoise(t)
		}
		r.limits.Note([]float64{7}, 7, nil)
		r.level, r.scales.length[0], r.test.found.model.complete = 1e-6, c.width, !c.incomplete
		r.trace(c.f, 2, 1e-12)
		if r.test.takeShape(); r.test.found.shape != c.want {
			t.Errorf("%s: got shape %d", name, r.test.found.shape)
		}
	}
}

func TestShapeWithinTheLastBitOfXCountsOnlyWhileTheSlopesMayBeNoise(t *testing.T) {
	for name, c := range map[string]struct {
		exact, diagnosed bool
		want             Shape
	}{
		"differences":                {false, false, Kink},
		"whose noise has been found": {false, true, Smooth},
		"a gradient":                 {true, false, Smooth},
	} {
		r := measuredBowl(0, c.exact, 0)
		r.test.found.proposal.resolution, r.test.found.diagnosed = 1e-6, c.diagnosed
		r.trace(func(t float64) float64 { return 1e-6 * math.Abs(t) }, 0, r.test.shapeNoise())
		if got := r.test.shapeLine.conclude(&r.site, Smooth, c.diagnosed); got != c.want {
			t.Errorf("%s: got shape %d", name, got)
		}
	}
}

func TestShapeLineDoesNotBlameAGradientThatIsOnlyRounding(t *testing.T) {
	for step, want := range map[float64]bool{1e-3: true, 1e-15: false} {
		r := measuredBowl(1, true, 1)
		r.trace(endlessSlope, 0, 1e-12)
		r.step[0], r.test.shapeLine.scale = step, 1e-3/step
		if got := r.test.shapeLine.compareSlopes(&r.site, step); (got != slopes{}) != want {
			t.Errorf("a step of %g: got %+v", step, got)
		}
	}
}
