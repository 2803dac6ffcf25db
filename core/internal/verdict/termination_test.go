package verdict

import (
	"math"
	"slices"
	"strings"
	"testing"

	"armijo/core/internal/probe"
	"armijo/core/internal/status"
)

func judgeFrom(firstF float64, traits Traits) *Judge {
	j, nan := new(Judge), math.NaN()
	j.Reset(traits)
	j.Goals, j.XMax = Goals{Gtol: nan, Grtol: nan, Ftol: nan, Xtol: nan, Ftarget: nan, Maxiter: 1e6}, 1
	j.Start(&Facts{F: firstF, GMax: 1, GNorm: 1})
	return j
}

type found = probe.Estimate

type lookups struct {
	gradientNoise, leverage, leastEntry, boxed float64
	level                                      bool
}

func (l lookups) GradientNoise() float64     { return l.gradientNoise }
func (l lookups) BoxedDecrease() float64     { return l.boxed }
func (l lookups) Level() bool                { return l.level }
func (l lookups) Leverage() float64          { return l.leverage }
func (l lookups) Unlike(solved float64) bool { return l.leastEntry > solved }

// verdictCase is an estimate that comes again and again at one point, and the actions that it should bring.
type verdictCase struct {
	firstF, f float64
	found     found
	goal      func(*Goals)
	gMax      float64 // 1e-3 unless given; the first was 1
	actions   []Action
	code      status.Code // and says: of the last, if that is Stop
	says      string
}

func checkVerdicts(t *testing.T, traits Traits, cases map[string]verdictCase) {
	t.Helper()
	for name, c := range cases {
		j, g := judgeFrom(c.firstF, traits), max(c.gMax, 1e-3)
		if c.goal != nil {
			c.goal(&j.Goals)
		}
		var actions []Action
		var last Decision
		for range c.actions {
			last = j.Weigh(&Facts{F: c.f, GMax: g, GNorm: g, GInOrder: g}, c.found)
			actions = append(actions, last.Action)
		}
		if !slices.Equal(actions, c.actions) || last.Code != c.code || !strings.Contains(last.Message.String(), c.says) {
			t.Errorf("%s: got actions %v and then %+v", name, actions, last.Outcome)
		}
	}
}

var (
	stops        = []Action{Stop}
	descends     = []Action{Descend}
	stopsNext    = []Action{Descend, Stop}
	startsAfresh = []Action{StartAfresh}
)

func TestDefaultRuleWithoutAGradient(t *testing.T) {
	checkVerdicts(t, Traits{Differenced: true}, map[string]verdictCase{
		"nothing left":                          {firstF: 400, f: 300, found: found{Decrease: 1e-10, Complete: true}, actions: stops, says: "1e-10"},
		"the same without the Hessian":          {firstF: 400, f: 300, found: found{Decrease: 1e-10}, actions: descends},
		"a huge start excuses nothing":          {firstF: 1e60, f: 300, found: found{Decrease: 1e-6, Complete: true}, actions: descends},
		"nor does a large constant":             {firstF: 1e9 + 24, f: 1e9, found: found{Decrease: 1e-4, Complete: true, Noise: 2e-7}, actions: descends},
		"nor a tiny scale":                      {firstF: 1e-30, f: 1e-33, found: found{Decrease: 1e-33, Complete: true}, actions: descends},
		"f has vanished":                        {firstF: 24, f: 1e-16, found: found{Decrease: 1e-16}, actions: stops},
		"a hundred tolerances from 0":           {firstF: 0.01, f: -1e-16, found: found{Decrease: 1e-22, Sizable: true}, actions: stops, says: "counts as 0"},
		"whatever its shape":                    {firstF: 24, f: 1e-24, found: found{Shape: probe.Wall}, actions: stops},
		"0 is no floor":                         {firstF: 8, found: found{Complete: true, CurvesDown: true}, actions: descends},
		"a maximum":                             {firstF: 29, f: 21, found: found{Complete: true, CurvesDown: true}, actions: descends},
		"which f did not confirm":               {firstF: 29, f: 21, found: found{Complete: true, CurvesDown: true, Stuck: true}, actions: stops},
		"within the noise":                      {firstF: 400, f: 300, found: found{Decrease: 1e-7, Complete: true, Noise: 1e-6}, actions: stops, says: "1e-06"},
		"refuted a little above it":             {firstF: 400, f: 300, found: found{Decrease: 1e-5, Complete: true, Noise: 1e-6, Stuck: true}, actions: stops},
		"refuted far above it":                  {firstF: 400, f: 300, found: found{Decrease: 1e-4, Complete: true, Noise: 1e-6, Stuck: true}, actions: []Action{Diagnose}},
		"refuted within 1,000 tolerances":       {firstF: 400, f: 300, found: found{Decrease: 9e-7, Complete: true}, actions: stopsNext},
		"which is too many without the Hessian": {firstF: 400, f: 300, found: found{Decrease: 9e-7, Diagnosed: true}, actions: descends},
		"where 100 will do":                     {firstF: 400, f: 300, found: found{Decrease: 9e-8, Diagnosed: true}, actions: stops},
		"diagnosed a little above the noise":    {firstF: 400, f: 300, found: found{Decrease: 1e-5, Noise: 1e-6, Stuck: true, Diagnosed: true}, actions: stops},
		"slow but still gaining":                {firstF: 400, f: 300, found: found{Decrease: 1e-3, Diagnosed: true}, actions: descends},
		"a plateau":                             {firstF: 1e10, f: 1e10, found: found{Shape: probe.Plateau}, actions: stops, code: status.NoProgress, says: "constant"},
		"stuck after a diagnosis":               {firstF: 400, f: 300, found: found{Decrease: 1e-3, Stuck: true, Diagnosed: true}, actions: startsAfresh},
		"tests that lead nowhere":               {firstF: 400, f: 300, found: found{Decrease: 1}, actions: []Action{Descend, Descend, Diagnose}},
		"the last bits of x":                    {firstF: 1, f: 1e-13, found: found{Decrease: 1e-13, Resolution: 1e-14, Complete: true}, actions: stops},
		"not in a narrow valley":                {firstF: 1, f: 1e-13, found: found{Decrease: 1e-13, Resolution: 1e-14, Complete: true, Narrow: true}, actions: descends},
		"nor where they are coarse":             {firstF: 1e60, f: 1e13, found: found{Resolution: 1e14, Complete: true, Definite: true}, actions: descends},
		"f has lost its digits":                 {firstF: 400, f: 300, found: found{Complete: true, Noise: 1}, actions: descends},
		"a flat direction":                      {firstF: 9, f: 8, found: found{Flat: 1}, actions: stops, says: "does not depend on 1"},
		"a limit at infinity":                   {firstF: 9, f: 8, found: found{Levelled: 2}, actions: stops, says: "variable 1 (counting from 0), which may have no finite"},
	})
}

func TestDefaultRuleWithAGradient(t *testing.T) {
	coarse := found{Decrease: 1e13, Resolution: 1e14, Complete: true, Definite: true, Stuck: true}
	narrow := coarse
	narrow.Narrow, narrow.Decrease = true, 0
	checkVerdicts(t, Traits{}, map[string]verdictCase{
		"the last digits are taken":             {firstF: 400, f: 300, found: found{Decrease: 1e-10, Complete: true, Definite: true}, actions: descends},
		"even below the rounding of a constant": {firstF: 1e9 + 24, f: 1e9, found: found{Decrease: 1e-8, Noise: 2e-7, Complete: true, Definite: true}, actions: descends},
		"unless they are far away":              {firstF: 400, f: 300, found: found{Decrease: 1e-10, Complete: true, Definite: true, Far: true}, actions: stops},
		"or the Hessian is singular":            {firstF: 400, f: 300, found: found{Decrease: 1e-10, Complete: true}, actions: stops},
		"a clear minimum excuses coarse bits":   {firstF: 1e60, f: 1e13, found: coarse, actions: stops},
		"a narrow one does not":                 {firstF: 1e60, f: 1e13, found: narrow, actions: []Action{Diagnose}},
		"two gradients suffice":                 {firstF: 400, f: 300, actions: stops},
		"not where f is as steep as at first":   {firstF: 400, f: 300, gMax: 1, actions: descends},
		"but for a start at the solution":       {firstF: 300, f: 300, gMax: 1, actions: stops},
		"a slope that f contradicts":            {firstF: 9, f: 8, found: found{Decrease: 1, Diagnosed: true, GivenSlope: -2, MeasuredSlope: 2}, actions: stops, code: status.GradientMismatch, says: "-2"},
		"a gradient that is silent":             {firstF: 9, f: 8, found: found{Shape: probe.Unexplained}, actions: stops, code: status.GradientMismatch, says: "it is 0"},
	})
}

func TestToleranceOptions(t *testing.T) {
	gtol := func(value, ftol float64) func(*Goals) { return func(g *Goals) { g.Gtol, g.Ftol = value, ftol } }
	ftol, off := func(g *Goals) { g.Ftol = 1e-2 }, math.NaN()
	floor := found{Stuck: true, Diagnosed: true}
	checkVerdicts(t, Traits{Differenced: true}, map[string]verdictCase{
		"gtol, met":                         {firstF: 9, f: 8, found: found{Decrease: 1}, goal: gtol(1e-2, off), actions: stops, says: "gtol"},
		"not on a plateau":                  {firstF: 9, f: 9, found: found{Shape: probe.Plateau}, goal: gtol(1e-2, off), actions: stops, code: status.NoProgress, says: "constant"},
		"gtol, below what differences show": {firstF: 9, f: 8, found: found{Decrease: 1, GradientNoise: 1}, goal: gtol(1e-2, off), actions: descends},
		"gtol, below rounding":              {firstF: 9, f: 8, found: floor, goal: gtol(0, off), actions: stops, code: status.NoProgress, says: "solution all the same"},
		"a fine ftol waits for gtol":        {firstF: 9, f: 8, goal: gtol(1e-9, 1e-13), actions: descends},
		"so does one of 0":                  {firstF: 9, f: 8, goal: gtol(1e-9, 0), actions: descends},
		"until rounding stops the run":      {firstF: 9, f: 8, found: floor, goal: gtol(1e-9, 1e-13), actions: stops, code: status.SmallChange},
		"a coarse one does not":             {firstF: 9, f: 8, goal: gtol(1e-9, 1e-9), actions: stops, code: status.SmallChange},
		"ftol":                              {firstF: 9, f: 0.5, found: found{Decrease: 1e-3, Step: 1, Complete: true}, goal: ftol, actions: stops, code: status.SmallChange, says: "ftol"},
		"ftol, without the Hessian":         {firstF: 9, f: 0.5, found: found{Decrease: 2e-5, Step: 1}, goal: ftol, actions: descends},
		"ftol, with more to gain":           {firstF: 9, f: 0.5, found: found{Decrease: 0.4, Step: 1, Complete: true}, goal: ftol, actions: descends},
		"xtol":                              {firstF: 9, f: 8, found: found{Decrease: 1, Step: 1e-3, Complete: true}, goal: func(g *Goals) { g.Xtol = 1e-2 }, actions: stops, code: status.SmallStep, says: "xtol"},
	})
}

func TestAnObstacleIsNamedOnlyOnceTheRunHasFailedToPassIt(t *testing.T) {
	for name, c := range map[string]struct {
		shape probe.Shape
		code  status.Code
	}{
		"kink": {probe.Kink, status.NoProgress}, "wall": {probe.Wall, status.NoProgress}, "narrow valley": {probe.Valley, status.NoProgress},
		"edge": {probe.Edge, status.NonFiniteTrials}, "pole": {probe.Pole, status.Unbounded},
	} {
		j, at := judgeFrom(9, Traits{Differenced: true}), &Facts{F: 8}
		var actions []Action
		for _, diagnosed := range []bool{false, true, false, false} {
			actions = append(actions, j.Weigh(at, found{Shape: c.shape, Diagnosed: diagnosed}).Action)
		}
		got := j.Weigh(at, found{Shape: c.shape, Diagnosed: true})
		if !slices.Equal(actions, []Action{Descend, Descend, Descend, Diagnose}) || got.Code != c.code || !strings.Contains(got.Message.String(), name) {
			t.Errorf("%s: got %v and then %+v", name, actions, got)
		}
	}
}

func TestCreepingAlongAnObstacleIsNoGain(t *testing.T) {
	for estimate, want := range map[found]Action{{Decrease: 1}: Descend, {Decrease: 1, Shape: probe.Kink}: Diagnose, {Decrease: 1, Resolution: 1e-3}: Diagnose} {
		j, got := judgeFrom(9, Traits{}), Decision{}
		for k := range 3 {
			got = j.Weigh(&Facts{F: 8 - 1e-4*float64(k)}, estimate)
		}
		if got.Action != want {
			t.Errorf("%+v: got %+v", estimate, got)
		}
	}
}

func TestARunGivesUpOnlyWhenFNoLongerFalls(t *testing.T) {
	for fall, want := range map[float64]Action{0: Stop, 1e-7: Descend} {
		j := judgeFrom(400, Traits{})
		for k := range 4 {
			j.Weigh(&Facts{F: 300 - fall*float64(k)}, found{Decrease: 1e-3})
		}
		got := j.Weigh(&Facts{F: 300 - 3*fall}, found{Decrease: 1e-3, Diagnosed: true})
		if got.Action != want || want == Stop && !strings.Contains(got.Message.String(), "may not be a minimum") {
			t.Errorf("with f falling by %g: got %+v", fall, got)
		}
	}
}

func TestTheLastNumberBeforeAPoleIsNoMereEdge(t *testing.T) {
	for _, c := range []struct {
		gMax, resolution float64
		says             string
	}{{1, 0.3, "edge"}, {1e15, 0.3, "pole"}, {1e15, 1e-8, "edge"}, {1e23, 1e8, "wall"}} {
		got := (&weighing{judgeFrom(9, Traits{Differenced: true}), &Facts{F: -20, GMax: c.gMax}, &found{Shape: probe.Edge, Resolution: c.resolution}}).failure()
		if !strings.Contains(got.Message.String(), c.says) {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

func TestARunThatIsStuckAfterEveryFreshStartFails(t *testing.T) {
	for _, c := range []struct {
		firstF, f float64
		found     found
	}{{400, 300, found{Decrease: 1e-3, Noise: 1e-6}}, {1e60, 1e13, found{Decrease: 1e13, Resolution: 1e14}}} {
		j, at, stuck := judgeFrom(c.firstF, Traits{Differenced: true}), &Facts{F: c.f, GMax: 1e-3}, c.found
		stuck.Stuck, stuck.Diagnosed = true, true
		for round, want := range []Action{StartAfresh, StartAfresh, StartAfresh, Stop} {
			j.Weigh(at, c.found)
			got := j.Weigh(at, stuck)
			if got.Action != want || want == Stop && (got.Code != status.NoProgress || !strings.Contains(got.Message.String(), "rounding or noise has stopped progress where this may not be a minimum")) {
				t.Fatalf("%+v, round %d: got %+v", c, round, got)
			}
		}
	}
}
