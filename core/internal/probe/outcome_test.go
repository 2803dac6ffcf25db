package probe

import (
	"testing"

	"armijo/core/internal/noise"
)

func TestOutcomeIsNotKnownWhileATestIsUnderWay(t *testing.T) {
	r := measuredBowl(1, true, 2)
	if r.test.Begin(r.order); r.test.Known() {
		t.Fatal("it is known")
	}
}

func TestOutcomeIsBlurredOnlyByDifferencesWithoutNoise(t *testing.T) {
	noisy := measuredBowl(1, false, 1)
	noisy.noise = measuredNoise(t)
	if plain, exact, noisy := measuredBowl(1, false, 1).estimate(), measuredBowl(1, true, 1).estimate(), noisy.estimate(); plain.Blur <= 0 || exact.Blur != 0 || noisy.Blur != 0 {
		t.Fatalf("got %g, %g with a gradient, and %g in noise", plain.Blur, exact.Blur, noisy.Blur)
	}
}

func TestOutcomePromisesTheDecreaseOfAStepThatIsNotNewtons(t *testing.T) {
	product := func(_, x []float64) float64 { return 7 - x[0]*x[1] }
	for name, r := range map[string]*trial{
		"two gradients":   newTrial(roundBowl(1), []float64{2}, true, unbounded),
		"a saddle's line": newTrial(product, []float64{0, 0}, false, unbounded),
	} {
		if found := r.measure(Diagonal); found.Decrease <= 0 || r.test.Suggestion().promised != found.Decrease {
			t.Errorf("%s: got %+v for %+v", name, r.test.Suggestion(), *found)
		}
	}
}

// A wary step may pin variables, and only a whole Hessian can say which.
func TestOutcomeIsAWaryStepOnlyByAWholeHessian(t *testing.T) {
	for _, complete := range []bool{false, true} {
		r := measuredBowl(1, true, 1.001)
		r.test.found.proposal.far, r.test.found.model.complete = true, complete
		if step := r.test.Suggestion(); step.wary != complete {
			t.Errorf("complete %v: got %+v", complete, step)
		}
	}
}

func TestOutcomeIsNotStuckWhereFHasLevelledOff(t *testing.T) {
	for end, want := range map[Arrival]bool{{}: true, {Spent: true}: false, {Moved: true}: false} {
		r := measuredBowl(1, true, 2)
		if r.test.Take(end); r.estimate().Stuck != want {
			t.Errorf("%+v: want %v", end, want)
		}
	}
}

func TestOutcomeOfPinningIsADescentOnlyIfThatIsNewAndGains(t *testing.T) {
	for name, c := range map[string]struct {
		far    []float64
		pinned bool // the second variable
		third  float64
		want   bool
	}{
		"a new one":                {[]float64{1, 0, 0}, false, 2, true},
		"a new one and an old one": {[]float64{1, 1, 0}, true, 2, true},
		"only an old one":          {[]float64{0, 1, 0}, true, 2, false},
		"the others are solved":    {[]float64{1, 0, 0}, false, 1, false},
	} {
		r := measuredBowl(1, true, 2, 1, c.third)
		if copy(r.test.newton.far, c.far); c.pinned {
			r.bounds.Pinned[1] = r.at.X[1]
		}
		if r.test.Take(Arrival{Spent: true}); r.test.Pin() != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestOutcomeHoldsAfterAStepOnlyIfThatWasShortAndPlain(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Test)
		want   bool
	}{
		"Newton's step":           {func(*Test) {}, true},
		"a far one":               {func(m *Test) { m.found.proposal.far = true }, false},
		"one that gained much":    {func(m *Test) { m.found.proposal.decrease = 1 }, false},
		"to where f levels off":   {func(m *Test) { m.found.proposal.far, m.found.spent = true, true }, true},
		"a push":                  {func(m *Test) { m.found.proposal.curvesDown = true }, false},
		"across, before any push": {func(m *Test) { m.found.proposal.curvesDown, m.newton.promised = true, m.newton.promised/2 }, true},
		"along a saddle's line":   {func(m *Test) { m.saddle.decrease = 1e-9 }, false},
		"without a whole Hessian": {func(m *Test) { m.found.model.complete = false }, false},
		"from a kink":             {(*Test).SeeKink, false},
	} {
		r := measuredBowl(1, true, 1.001)
		c.change(r.test)
		r.at.X[0] = 1
		r.at.F = r.f(r.at.G, r.at.X)
		if r.test.Update(); r.test.Known() != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestOutcomeDoesNotKeepTheNoiseOfAnFThatHasVanished(t *testing.T) {
	for name, c := range map[string]struct {
		f, noise float64 // after a step that gained 5e-7; and as measured before it, or 0
		want     bool
	}{
		"f has vanished":            {0, 1e-12, false},
		"it has not":                {7, 1e-12, true},
		"the gain was near a level": {0, 1e-7, true},
		"there was only rounding":   {0, 0, true},
	} {
		r := measuredBowl(1, true, 1.001)
		r.at.X[0], r.at.G[0], r.at.F = 1, 0, c.f
		r.level = r.noise.Adopt(c.f, noise.Reading{Deviation: c.noise})
		if r.test.Update(); r.test.Known() != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}
