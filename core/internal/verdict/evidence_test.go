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
