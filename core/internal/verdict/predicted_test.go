package verdict

import (
	"testing"

	"armijo/core/internal/probe"
	"armijo/core/internal/status"
)

func TestAPredictedEndNeedsBothStepsSmall(t *testing.T) {
	for name, c := range map[string]struct {
		last            Step
		next, ftol      float64
		differenced, ok bool
	}{
		"both are small":                   {last: Step{Decrease: 1e-7, Full: true}, next: 1e-7, ftol: 1e-9, ok: true},
		"a pause in a valley":              {last: Step{Decrease: 1e-7, Full: true}, next: 1e-3, ftol: 1e-9},
		"a prediction alone":               {last: Step{Decrease: 1e-3, Full: true}, next: 1e-7, ftol: 1e-9},
		"a rise is no small fall":          {last: Step{Decrease: -1e-3, Full: true}, next: 1e-7, ftol: 1e-9},
		"the last step was cut short":      {last: Step{Decrease: 1e-7}, next: 1e-7, ftol: 1e-9},
		"a fine ftol waits for a gradient": {last: Step{Decrease: 1e-11, Full: true}, next: 1e-11, ftol: 1e-13},
		"but not for differences":          {last: Step{Decrease: 1e-11, Full: true}, next: 1e-11, ftol: 1e-13, differenced: true, ok: true},
	} {
		j := judgeFrom(400, Traits{Predicts: true, Differenced: c.differenced})
		j.Gtol, j.Ftol, j.Last = 1e-5, c.ftol, c.last
		if got := j.Ahead(&Facts{F: 300, Look: lookups{}}, Plan{c.next, 1, 1}); (got.Action == Stop) != c.ok {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestATrustingRunEndsAtItsFirstMeasurement(t *testing.T) {
	loose := func(g *Goals) { g.Gtol, g.Ftol = 1e-5, 1e-9 }
	checkVerdicts(t, Traits{Predicts: true, Differenced: true}, map[string]verdictCase{
		"noise above ftol": {firstF: 400, f: 300, goal: loose, found: found{Decrease: 1e-6, Complete: true, Noise: 1e-5}, actions: stops, code: status.SmallChange},
		"a plateau":        {firstF: 400, f: 300, goal: loose, found: found{Shape: probe.Plateau}, actions: stops, says: "constant"},
		"unless far":       {firstF: 400, f: 300, goal: loose, found: found{Decrease: 1e-3, Complete: true}, actions: descends},
	})
}
