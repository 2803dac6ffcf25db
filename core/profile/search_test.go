package profile

import (
	"context"
	"math"
	"strings"
	"testing"

	"armijo/core"
)

func TestSearchRefusesABadStartByName(t *testing.T) {
	for want, c := range map[string]struct {
		n         int
		x         []float64
		level     float64
		parameter int
		options   core.Options
	}{
		"the level is 0":           {1, filled(1, 1), 0, 0, nil},
		"x has 2 entries":          {1, filled(2, 1), 0.9, 0, nil},
		"intervals need":           {mostVariables + 1, filled(mostVariables+1, 1), 0.9, 0, nil},
		"option l1":                {1, filled(1, 1), 0.9, 0, core.Options{"l1": 1}},
		"no parameter at index -1": {1, filled(1, 1), 0.9, -1, nil},
		"outside its bounds":       {1, filled(1, 1), 0.9, 0, core.Options{"upper": filled(1, 0)}},
		"must be finite":           {1, filled(1, math.NaN()), 0.9, 0, nil},
	} {
		settings := core.NewSolver(c.n)
		if err := settings.SetAll(c.options); err != nil {
			t.Fatal(err)
		}
		if err := New(settings).Start(c.x, c.level, []int{c.parameter}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestSearchTakesDifferencesOnlyWhereItMustAndOfTheKindGiven(t *testing.T) {
	if r := newRig(t, round, filled(1, 1), nil); r.Ask().Kind != core.NeedBoth {
		t.Errorf("a caller with a gradient gets a request of kind %d", r.Ask().Kind)
	}
	r := newRig(t, round, filled(1, 1), core.Options{"differences": "central"})
	r.expected.NoGradient = true
	r.must(r.Start(filled(1, 1), 0.95, nil))
	if got, _ := r.active.Get("differences"); got != "central" {
		t.Errorf("got %v", got)
	}
}

func TestSearchThatStartsAgainKeepsNothingOfTheLastSide(t *testing.T) {
	r := atFirstEnd(t, tilted, filled(2, 1), nil)
	r.must(r.Start(filled(2, 7), 0.95, nil))
	if r.tell(math.NaN()); r.Status() == core.Running {
		t.Errorf("f is NaN at x, and it goes on at %v", r.Ask().X)
	}
}

func TestSearchLetsTheMetricEndNoRunButThoseOfASide(t *testing.T) {
	r := atFirstEnd(t, round, filled(2, 1), nil)
	r.minimum.followLower(floor{x: []float64{3, 3}, f: r.at(-1)})
	if r.answerAll(); strings.Contains(r.result.Message, "ended with") {
		t.Error(r.result.Message)
	}
}

func TestSearchEndsAtMaxfunWhereverThatFalls(t *testing.T) {
	walled := func(g, x []float64) float64 { // so that some starts are replaced
		wall := max(x[1]-1.5, 0)
		f := tilted(g, x) + 1e3*wall*wall*wall
		g[1] += 3e3 * wall * wall
		return f
	}
	whole := intervalsOf(t, walled, filled(2, 1), []int{0}, nil).Evaluations
	for most := 1; most <= whole; most++ {
		want := core.EvaluationLimit
		if most == whole {
			want = core.Converged
		}
		if r := intervalsOf(t, walled, filled(2, 1), []int{0}, core.Options{"maxfun": most}); r.Status != want || r.Evaluations != most {
			t.Fatalf("for %d of %d evaluations, got %d: %s", most, whole, r.Evaluations, r.Message)
		}
	}
}

func TestSearchEndsAtMaxtime(t *testing.T) {
	if r := intervalsOf(t, round, filled(2, 1), nil, core.Options{"maxtime": 0}); r.Status != core.TimeLimit {
		t.Error(r.Message)
	}
}

func TestSearchThatIsStoppedOnPurposeIsNoError(t *testing.T) {
	problem := core.Problem{Func: func([]float64) (float64, error) { return 0, core.ErrStop }}
	if r, err := Intervals(context.Background(), problem, filled(1, 1), 0.95, nil, nil); err != nil || r.Status != core.Stopped {
		t.Errorf("got %v: %s", err, r.Message)
	}
}
