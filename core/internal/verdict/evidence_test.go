package verdict

import (
	"slices"
	"testing"

	"armijo/core/internal/status"
)

// This file is about how much evidence a verdict on an estimate needs.

func TestAConstantDrownsOnlyTheDifferencesOfARunThatItHasCutShort(t *testing.T) {
	rounded := found{Noise: 0.2, Complete: true, Sizable: true}
	checkVerdicts(t, Traits{Differenced: true}, map[string]verdictCase{
		"a gain of a hundred roundings":       {firstF: 1e15 + 24, f: 1e15, found: rounded, actions: descends},
		"unless x is settled, in large units": {firstF: 1e15 + 24, f: 1e15, found: found{Noise: 0.2, Complete: true}, actions: stops},
		"a start at the end":                  {firstF: 1e15 + 0.5, f: 1e15, found: rounded, actions: stops},
		"a warm start, where f is ordinary":   {firstF: 300 + 1e-11, f: 300, found: found{Noise: 1e-13, Complete: true}, actions: stops},
	})
	checkVerdicts(t, Traits{}, map[string]verdictCase{
		"a gradient sees through it": {firstF: 1e15 + 24, f: 1e15, found: rounded, actions: stops},
	})
}

func TestWhatAGradientChangesInTheEvidenceForSuccess(t *testing.T) {
	checkVerdicts(t, Traits{}, map[string]verdictCase{
		"a singular minimum excuses no coarse bits": {firstF: 1e60, f: 1e13, found: found{Resolution: 1e14, Complete: true}, actions: descends},
		"a diagnosed Hessian counts as refuted":     {firstF: 400, f: 300, found: found{Decrease: 5e-7, Complete: true, Diagnosed: true}, actions: stops},
	})
	checkVerdicts(t, Traits{Differenced: true}, map[string]verdictCase{
		"the last digits are not worth more differences": {firstF: 400, f: 300, found: found{Decrease: 1e-10, Complete: true, Definite: true}, actions: stops},
		"their own curvatures excuse a steep slope":      {firstF: 400, f: 300, gMax: 1, actions: stops},
	})
}

func TestASolutionThatMissesItsToleranceGoesOnUntilThatIsHopeless(t *testing.T) {
	gtol := func(g *Goals) { g.Gtol = 1e-9 }
	checkVerdicts(t, Traits{}, map[string]verdictCase{
		"a failed step is diagnosed first":       {firstF: 9, f: 8, goal: gtol, found: found{Stuck: true}, actions: []Action{Diagnose}},
		"a diagnosis leaves the step to try":     {firstF: 9, f: 8, goal: gtol, found: found{Diagnosed: true}, actions: descends},
		"steps that f cannot show need none":     {firstF: 9, f: 8, goal: gtol, actions: []Action{Descend, Descend, Descend, Stop}, code: status.NoProgress, says: "solution all the same"},
		"grtol replaces the default rule too":    {firstF: 9, f: 8, goal: func(g *Goals) { g.Grtol = 1e-9 }, actions: descends},
		"a fine ftol alone has none to wait for": {firstF: 1, f: 1e-6, goal: func(g *Goals) { g.Ftol = 1e-13 }, found: found{Decrease: 1e-14, Complete: true}, actions: stops, code: status.SmallChange},
	})
}

// weighInTurn gives the verdicts on estimates at one point, and the last in full.
func weighInTurn(estimates ...found) (actions []Action, last Decision) {
	j := judgeFrom(400, Traits{})
	for _, estimate := range estimates {
		last = j.Weigh(&Facts{F: 300}, estimate)
		actions = append(actions, last.Action)
	}
	return actions, last
}

func TestADownwardCurvatureIsDismissedOnlyAfterEveryTry(t *testing.T) {
	plain := found{Complete: true, CurvesDown: true}
	diagnosed := plain
	diagnosed.Diagnosed = true
	actions, last := weighInTurn(plain, plain, plain, diagnosed, plain, diagnosed)
	if !slices.Equal(actions, []Action{Descend, Descend, Diagnose, Descend, Diagnose, Stop}) || last.Code != status.Converged {
		t.Errorf("got %v and then %+v", actions, last)
	}
}

func TestAnUpdatedEstimateRefutesNothing(t *testing.T) {
	for updated, want := range map[bool]Action{false: Stop, true: Descend} {
		if _, got := weighInTurn(found{Decrease: 5e-7, Complete: true}, found{Decrease: 5e-7, Complete: true, Updated: updated}); got.Action != want {
			t.Errorf("updated %v: got %+v", updated, got)
		}
	}
}

func TestAFallingGradientIsAGainOnlyTowardATolerance(t *testing.T) {
	for _, c := range []struct {
		gtol float64
		want Action
	}{{off, Diagnose}, {1e-9, Descend}} {
		j, got := judgeFrom(9, Traits{}), Decision{}
		j.Gtol = c.gtol
		for _, g := range []float64{1e-2, 1e-3, 1e-4} {
			got = j.Weigh(&Facts{F: 8, GMax: g, GNorm: g, GInOrder: g}, found{Decrease: 1})
		}
		if got.Action != c.want {
			t.Errorf("gtol %g: got %+v", c.gtol, got)
		}
	}
}

func TestACoarseBitOfXIsNoMinimumOnceTheGradientHasSoared(t *testing.T) {
	clearMinimum := found{Resolution: 1e-3, Complete: true, Definite: true}
	slopeOfNoise := found{Resolution: 1e-5, Noise: 1e-6, Complete: true}
	checkVerdicts(t, Traits{}, map[string]verdictCase{
		"a clear minimum excuses it": {firstF: 400, f: 300, gMax: 1e7, found: clearMinimum, actions: stops},
		"but not beside a pole":      {firstF: 400, f: 300, gMax: 1e9, found: clearMinimum, actions: descends},
		"noise excuses it":           {firstF: 400, f: 300, gMax: 1e7, found: slopeOfNoise, actions: stops},
		"but not there either":       {firstF: 400, f: 300, gMax: 1e9, found: slopeOfNoise, actions: descends},
		"a fine bit needs no excuse": {firstF: 400, f: 300, gMax: 1e9, found: found{Complete: true}, actions: stops},
	})
}

func TestAFailedPushIsDiagnosedFirstWhereFMayBeAStaircase(t *testing.T) {
	for name, c := range map[string]struct {
		differenced bool
		change      func(*found)
		want        Action
	}{
		"a tiny step that promised much": {true, func(*found) {}, Diagnose},
		"not with a gradient":            {false, func(*found) {}, Stop},
		"nor a second time":              {true, func(f *found) { f.Diagnosed = true }, Stop},
		"nor after a sizable step":       {true, func(f *found) { f.Sizable = true }, Stop},
		"nor for a promise near noise":   {true, func(f *found) { f.Noise = 1e-9 }, Stop},
	} {
		estimate := found{Decrease: 1e-7, Noise: 1e-13, Complete: true, CurvesDown: true, Stuck: true}
		c.change(&estimate)
		if got := judgeFrom(400, Traits{Differenced: c.differenced}).Weigh(&Facts{F: 300}, estimate); got.Action != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestDifferencesAcrossTheEdgeOfAStairShowNoMinimum(t *testing.T) {
	for name, c := range map[string]struct {
		differenced, noisy bool
		given, measured    float64 // slopes
		success            bool
	}{
		"f has none of their slope":   {true, false, -1, 0, false},
		"it has another":              {true, false, -1, 1, true},
		"the two agree":               {true, false, 0, 0, true},
		"their steps allow for noise": {true, true, -1, 0, true},
		"a gradient sees through it":  {false, false, -1, 0, true},
	} {
		estimate := found{Complete: true, Diagnosed: true, GivenSlope: c.given, MeasuredSlope: c.measured}
		got := judgeFrom(400, Traits{Differenced: c.differenced}).Weigh(&Facts{F: 300, Noisy: c.noisy}, estimate)
		if (got.Action == Stop && got.Code == status.Converged) != c.success {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestNoiseThatHasGrownInANarrowValleyShowsNoMinimum(t *testing.T) {
	for name, c := range map[string]struct {
		earlier         []float64 // levels
		narrow, success bool
	}{
		"it has grown a thousandfold": {[]float64{1e-9}, true, false},
		"or by steps":                 {[]float64{1e-9, 3e-8}, true, false},
		"outside a valley":            {[]float64{1e-9}, false, true},
		"it has only wavered":         {[]float64{1e-7}, true, true},
		"there was only rounding":     {[]float64{1e-13}, true, true},
	} {
		var estimates []found
		for _, level := range c.earlier {
			estimates = append(estimates, found{Decrease: 1, Noise: level, Complete: true, Updated: true})
		}
		_, last := weighInTurn(append(estimates, found{Noise: 1e-6, Complete: true, Narrow: c.narrow})...)
		if (last.Action == Stop && last.Code == status.Converged) != c.success {
			t.Errorf("%s: got %+v", name, last)
		}
	}
}

func TestNoiseThatHasGrownAsXHasIsNoWall(t *testing.T) {
	for xMax, success := range map[float64]bool{2: false, 1000: true} {
		j := judgeFrom(400, Traits{})
		j.XMax = 1
		j.Weigh(&Facts{F: 300}, found{Decrease: 1, Noise: 1e-9, Complete: true, Updated: true})
		j.XMax = xMax
		if got := j.Weigh(&Facts{F: 300}, found{Noise: 1e-6, Complete: true, Narrow: true}); (got.Action == Stop && got.Code == status.Converged) != success {
			t.Errorf("x has grown to %g: got %+v", xMax, got)
		}
	}
}
