package profile

import (
	"math"
	"strings"
	"testing"

	"armijo/core"
)

func TestResultSaysWhatKindsOfEndItHas(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		curvature, slope float64 // in the first variable
		parameters       []int
		options          core.Options
		want             string
	}{
		"regular":             {1, 0, nil, nil, "found 4 of 4 ends at level 0.95"},
		"on a lower bound":    {1, 1, nil, core.Options{"lower": []float64{1, -inf}}, "; 1 on a bound"},
		"on an upper bound":   {1, -1, nil, core.Options{"upper": []float64{1, inf}}, "; 1 on a bound"},
		"fixed":               {1, 1, nil, core.Options{"lower": []float64{1, -inf}, "upper": []float64{1, inf}}, "; 2 on a bound"},
		"flat":                {0, 0, nil, nil, "; 2 not limited by the data"},
		"flat, and no others": {0, 0, []int{0}, nil, "; 2 not limited by the data"},
	} {
		f := func(g, x []float64) float64 {
			g[0] = c.slope + c.curvature*(x[0]-1)
			return round(g[1:], x[1:]) + (c.slope+g[0])/2*(x[0]-1)
		}
		if r := intervalsOf(t, f, filled(2, 1), c.parameters, c.options); !strings.HasSuffix(r.Message, c.want) {
			t.Errorf("%s: %s", name, r.Message)
		}
	}
}

func TestResultNamesTheFirstEndThatFailed(t *testing.T) {
	r := Result{Intervals: []Interval{{Lower: End{Kind: Crossing}, Upper: End{Kind: Failed, Cause: "a jump"}}}}
	if _, text := r.summarize(false); !strings.Contains(text.String(), "upper end") || !strings.Contains(text.String(), "a jump") {
		t.Error(text)
	}
}

func TestResultHasNoNameForAnUnknownKind(t *testing.T) {
	if got := Kind(-1).String() + (Failed + 1).String(); got != "" {
		t.Errorf("got %q", got)
	}
}
