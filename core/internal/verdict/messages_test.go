package verdict

import (
	"math"
	"strings"
	"testing"

	"armijo/core/internal/probe"
)

// off is a tolerance that has not been set.
var off = math.NaN()

func TestAMessageGivesTheGradientInTheNormThatWasAskedFor(t *testing.T) {
	const largest = "with a gradient of 3 in its largest entry"
	for _, c := range []struct {
		traits             Traits
		gtol, grtol, order float64
		want               string
	}{
		{Traits{}, off, off, 2, largest},
		{Traits{}, off, off, 1, largest},
		{Traits{}, 0.1, off, math.Inf(1), largest + " (gtol = 0.1)"},
		{Traits{}, 0.1, off, 2, largest + " and 5 in norm (gtol = 0.1)"},
		{Traits{}, 0.1, off, 1, largest + " and 7 in the norm of order 1 (gtol = 0.1)"},
		{Traits{}, off, 0.1, math.Inf(1), largest + " and 5 in norm (grtol = 0.1 asks for a norm of 2)"},
		{Traits{Differenced: true, Bounded: true}, off, off, 2, "with a projected finite-difference gradient of 3 in its largest entry"},
	} {
		j := judgeFrom(1, c.traits)
		j.Gtol, j.Grtol, j.Order, j.FirstGNorm = c.gtol, c.grtol, c.order, 20
		if got := j.Describe(&Facts{GMax: 3, GNorm: 5, GInOrder: 7}).String(); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestAFailureNamesItsCauseAndACureThatTheUserHasNotTried(t *testing.T) {
	for name, c := range map[string]struct {
		traits Traits
		gMax   float64
		found  found
		says   string
	}{
		"a wall that was seen is no pole":        {Traits{}, 1e15, found{Shape: probe.Wall, Resolution: 0.3}, "wall"},
		"a given gradient was not across a jump": {Traits{}, 1e23, found{Shape: probe.Edge, Resolution: 1e8}, "pole"},
		"a wrong gradient looks like a valley":   {Traits{}, 1, found{Shape: probe.Valley, GivenSlope: -2, MeasuredSlope: 2}, "check_gradient"},
		"an edge without bounds":                 {Traits{}, 1, found{Shape: probe.Edge}, "give that edge as bounds"},
		"an edge with them":                      {Traits{Bounded: true}, 1, found{Shape: probe.Edge}, "a little inside"},
		"a valley without a gradient":            {Traits{Differenced: true}, 1, found{Shape: probe.Valley}, "a gradient also helps"},
	} {
		got := (&weighing{judgeFrom(9, c.traits), &Facts{F: -20, GMax: c.gMax}, &c.found}).failure()
		if !strings.Contains(got.Message.String(), c.says) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
