package verdict

import "testing"

// This file is about when a run interrupts its iterations to measure.

func TestWhichStartsAreWorthASurvey(t *testing.T) {
	alike, unlike, blurred := lookups{}, lookups{leastEntry: 1e-4}, lookups{gradientNoise: 0.1}
	for name, c := range map[string]struct {
		predicts bool
		at       Facts
		want     Action
	}{
		"like units":                            {false, Facts{First: true, Seedable: true, Look: alike}, GoOn},
		"unlike units":                          {false, Facts{First: true, Seedable: true, Look: unlike}, Survey},
		"a variable with far to grow":           {false, Facts{F: 1e6, First: true, Seedable: true, Look: alike}, Survey},
		"unless the direction takes no scales":  {false, Facts{First: true, Look: unlike}, GoOn},
		"and only once":                         {false, Facts{Seedable: true, Look: unlike}, GoOn},
		"trusting, with unlike units":           {true, Facts{First: true, Seedable: true, Look: unlike}, Survey},
		"which differences have found":          {true, Facts{Unscaled: true, Seedable: true, Look: unlike}, Survey},
		"which the direction would ignore":      {true, Facts{First: true, Look: unlike}, GoOn},
		"which have been surveyed":              {true, Facts{Seedable: true, Look: unlike}, GoOn},
		"trusting, with clear differences":      {true, Facts{Unscaled: true, Look: alike}, GoOn},
		"with blurred ones":                     {true, Facts{Unscaled: true, Look: blurred}, Survey},
		"whose steps a survey would not change": {true, Facts{Look: blurred}, GoOn},
	} {
		j := judgeFrom(c.at.F, Traits{Predicts: c.predicts})
		j.Gtol, c.at.GMax, c.at.GNorm, c.at.GInOrder = 1e-5, 1, 1, 1
		if got := j.Test(&c.at); got.Action != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestAStationaryStartIsTestedAndNotSurveyed(t *testing.T) {
	if got := judgeFrom(9, Traits{}).Test(&Facts{F: 9, First: true, Seedable: true, Look: lookups{}}); got.Action != Measure {
		t.Errorf("got %+v", got)
	}
}

func TestAToleranceThatSeemsMetIsMeasured(t *testing.T) {
	full, cut := Step{Decrease: 1e-9, Max: 1, Full: true}, Step{Decrease: 1e-9, Max: 1}
	for name, c := range map[string]struct {
		traits     Traits
		gtol, ftol float64
		last       Step
		want       Action
	}{
		"gtol, by differences":           {Traits{Differenced: true}, 1e-2, off, full, Measure},
		"ftol":                           {Traits{}, off, 1e-6, full, Measure},
		"not by a step that was cut":     {Traits{}, off, 1e-6, cut, GoOn},
		"ftol, under the paper's method": {Traits{Published: true}, off, 1e-6, full, Measure},
		"nor there by one that was cut":  {Traits{Published: true}, off, 1e-6, cut, GoOn},
	} {
		j := judgeFrom(400, c.traits)
		j.Gtol, j.Ftol, j.Last = c.gtol, c.ftol, c.last
		if got := j.Test(&Facts{Iterations: 5, F: 300, GMax: 1e-3, GNorm: 1e-3, GInOrder: 1e-3}); got.Action != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestWhatPutsOffATestBeforeAStep(t *testing.T) {
	for name, c := range map[string]struct {
		differenced      bool
		gtol             float64
		at               Facts
		predicted, share float64
		want             bool
	}{
		"a long step, which two gradients cannot judge": {false, off, Facts{}, 1e-3, 0.5, false},
		"gtol, which a gradient shows by itself":        {false, 1e-9, Facts{}, 0, 0, false},
		"and differences do not":                        {true, 1e-9, Facts{}, 0, 0, true},
		"no unsettled term hides from a Hessian":        {false, off, Facts{GMax: 1e-3, Hessian: true}, 0, 0, true},
		"nor from differences":                          {true, off, Facts{GMax: 1e-3}, 0, 0, true},
	} {
		j := judgeFrom(400, Traits{Differenced: c.differenced})
		if c.at.F, j.Gtol, j.Last.Decrease = 300, c.gtol, 1; nears(j, &c.at, c.predicted, c.share) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestAShortRunIsNoSlowDescent(t *testing.T) {
	j, at := judgeFrom(400, Traits{Published: true}), &Facts{F: 400}
	iterate(j, at, Step{Decrease: 1, Max: 1}, 30)
	if j.Published = false; !nears(j, at, 0, 0) {
		t.Error("the test was put off")
	}
}

func TestAFallingGradientKeepsTheIterationsGoing(t *testing.T) {
	for name, c := range map[string]struct {
		step   Step
		factor float64 // in the gradient, at each step
		most   int
	}{
		"where f is too coarse to show a gain": {Step{Predicted: 1e-14, Max: 1}, 0.5, 40},
		"through a long valley":                {Step{Decrease: 0.01, Predicted: 0.01, Max: 1}, 0.98, 1000},
	} {
		j, at := judgeFrom(400, Traits{HasMemory: true}), &Facts{F: 400, GMax: 1, GNorm: 1, Informed: true}
		for at.Iterations < c.most {
			at.GMax, at.GNorm = c.factor*at.GMax, c.factor*at.GNorm
			if got := iterate(j, at, c.step, at.Iterations+1); got.Action != GoOn {
				t.Errorf("%s: got %+v after %d iterations", name, got, at.Iterations)
				break
			}
		}
	}
}

func TestAFirstStepIsKeptUnlessZeroCutItShort(t *testing.T) {
	for name, c := range map[string]struct {
		firstF float64
		step   Step
	}{
		"a long one through 0": {400, Step{Decrease: 401, Max: 1}},
		"a tiny one above 0":   {400, Step{Decrease: 1, Max: 1e-9}},
		"a tiny one below 0":   {-400, Step{Decrease: 1, Max: 1e-9}},
	} {
		if got := iterate(judgeFrom(c.firstF, Traits{}), &Facts{F: c.firstF, GMax: 1, GNorm: 1, Informed: true}, c.step, 1); got.Action != GoOn {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestWhatFollowsATestThatDidNotEndTheRun(t *testing.T) {
	for name, c := range map[string]struct {
		found found
		want  Action
	}{
		"a fresh start gets time to gain":            {found{Decrease: 1, Stuck: true, Diagnosed: true}, GoOn},
		"only measured steps keep a variable pinned": {found{Decrease: 1, Pinned: true}, Measure},
	} {
		j, at := judgeFrom(400, Traits{}), &Facts{F: 400, GMax: 1, GNorm: 1}
		iterate(j, at, Step{Max: 1}, 100) // until it stalls
		j.Weigh(at, c.found)
		if got := j.Test(at); got.Action != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
