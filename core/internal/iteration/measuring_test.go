package iteration

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/machine"
	"armijo/core/internal/probe"
	"armijo/core/internal/status"
)

// These tests say when the loop measures, and what it does with the answer.

var byDifferences = options{"differences": "adaptive"}

func TestMeasuringOfScalesComesFirstWhereItCanHelp(t *testing.T) {
	predicted := func(name string, value any) options {
		return options{"termination": "predicted", "gtol": 1e-30, "differences": "adaptive", name: value}
	}
	for name, c := range map[string]struct {
		least float64 // slope, beside one of 1
		options
		want bool
	}{
		"like slopes":                  {0.1, nil, false},
		"unlike slopes":                {1e-5, nil, true},
		"a 0 that was rounded":         {1e-16, nil, false},
		"a preconditioner":             {1e-5, options{"preconditioner": filled(2, 1)}, false},
		"no metric to seed":            {1e-5, options{"memory": 0}, false},
		"differences in unknown units": {1e-5, predicted("maxiter", 9), true},
		"the user's own steps":         {1e-5, predicted("diff_step", 1e-6), false},
	} {
		r := atStart(t, bowl(-1, 1, c.least), filled(2, 0), c.options)
		if r.answer(); r.asksFor(phaseSurveyed) != c.want {
			t.Errorf("%s: the next request serves phase %d", name, r.requests.anchor)
		}
		r.toRequest(phaseTrial)
		if r.enter(phaseRestart); r.asksFor(phaseSurveyed) {
			t.Errorf("%s: they are measured again after a restart", name)
		}
	}
}

func TestMeasuringOfTheWholeHessianMustBeAffordable(t *testing.T) {
	for _, c := range []struct {
		n, evaluations int
		stalled        bool
		want           probe.Depth
	}{
		{10, 1, false, probe.Hessian},
		{40, 1, false, probe.Diagonal},
		{40, 1e5, false, probe.Hessian},
		{100, 1e5, false, probe.Diagonal},
		{100, 1, true, probe.Diagonal},
		{100, 1e5, true, probe.Hessian},
		{probe.MostCoupled + 1, 1e5, true, probe.Diagonal},
	} {
		r := atStart(t, bowl(0, 1), filled(c.n, 1), nil)
		r.state.Counts.Evaluations, r.probes.stalled = c.evaluations, c.stalled
		if r.enter(r.measure()); r.probes.around.Depth() != c.want {
			t.Errorf("%+v: got the depth %d", c, r.probes.around.Depth())
		}
	}
}

func TestMeasuringGoesOnToTheHessianThatHasBecomeAffordable(t *testing.T) {
	r := atStart(t, bowl(0, 1), filled(30, 1), nil)
	r.enter(r.measure())
	r.state.Counts.Evaluations = 1e5
	if r.toRequest(phaseDescended); !r.probes.test.Estimate().Complete {
		t.Error("the verdict rests on the diagonal")
	}
}

func TestMeasuringFollowsTheMetricOfTheRun(t *testing.T) {
	for name, r := range map[string]*rig{
		"a Hessian":             atStart(t, valley, []float64{-1.2, 1}, nil).iterate(5),
		"a diagonal, with axes": atStart(t, bowl(0, 1), filled(25, 1), byDifferences).adoptAxes(),
	} {
		if r.enter(r.measure()); !r.probes.around.Framed() {
			t.Errorf("%s is measured along the coordinates", name)
		}
	}
}

func TestMeasuringSeedsAMetricThatCannotAdoptTheAxes(t *testing.T) {
	r := atStart(t, bowl(1000, 1, 0.01), filled(2, 1), options{"memory": 3})
	r.enter(r.measure())
	r.toRequest(phaseDescended)
	diagonal := make([]float64, 2)
	r.path.direction.Scaling(diagonal, &r.path.at.Measurement)
	if !(math.Abs(diagonal[0]-1) < 0.1 && math.Abs(diagonal[1]-100) < 10) {
		t.Errorf("the metric starts from %v, and not from the inverse curvatures", diagonal)
	}
}

func TestMeasuringByTwoGradientsGivesNoAxes(t *testing.T) {
	r := atStart(t, bowl(0, 1, 3), unlikeNumbers(30, 1, 1), nil)
	r.enter(r.measure())
	if r.toRequest(phaseDescended); r.path.direction.Factored() {
		t.Error("axes that were never set have become the metric")
	}
}

func TestMeasuringTurnsDifferencesCentralOnlyWhereForwardOnesWouldMislead(t *testing.T) {
	for name, c := range map[string]struct {
		n        int
		distance float64 // from the minimum
		step     any
		want     int // values for each variable
	}{
		"near the end, with a Hessian": {3, 1e-6, nil, 1},
		"near the end, without":        {25, 1e-6, nil, 2},
		"far from it":                  {25, 0.1, nil, 1},
		"the user's own steps":         {3, 0.1, 1e-6, 2},
	} {
		r := atStart(t, bowl(1, 1), unlikeNumbers(c.n, 1+c.distance, c.distance), options{"differences": "adaptive", "gtol": 1e-12, "diff_step": c.step})
		r.enter(r.measure())
		if r.until(func() bool { return r.asksFor(phaseMoved) && r.requests.inquiring }); r.Pending() != c.want*c.n {
			t.Errorf("%s: a gradient takes %d values", name, r.Pending())
		}
	}
}

func TestMeasuringImprovesTheNormsWithTheGradient(t *testing.T) {
	r := atStart(t, bowl(0, 1), []float64{0}, options{"differences": "forward", "diff_step": 0.1}).finish()
	if got := r.Summary(); got.GMax != math.Abs(got.G[0]) || got.GMax > 1e-6 {
		t.Errorf("the gradient is %v, and its norm %g", got.G, got.GMax)
	}
}

func TestMeasuringLeavesAGivenGradientItsBits(t *testing.T) {
	const slope = 1e-5 / 3 // whose last digits a sum with the weight would lose
	for name, begin := range map[string]func(*loop) phase{"survey": (*loop).survey, "test": (*loop).measure} {
		r := atStart(t, bowl(0, slope), []float64{1}, options{"l1": 1})
		r.enter(begin(r.loop))
		purpose := r.requests.anchor
		if r.until(func() bool { return !r.asksFor(purpose) }); r.path.best.G[0] != slope {
			t.Errorf("after a %s it is %v", name, r.path.best.G)
		}
	}
}

var lasso = options{"differences": "adaptive", "l1": 0.1}

// measureWrongOrthant begins a test at 0, on the side where f rises, as a poor difference would have it.
func (r *rig) measureWrongOrthant() {
	r.path.best.G[0] = 1
	r.enter(r.measure())
}

func TestMeasuringInTheWrongOrthantIsNoVerdict(t *testing.T) {
	for name, before := range map[string]func(*rig){
		"at once":        func(*rig) {},
		"after a survey": func(r *rig) { r.enter(r.survey()); r.toRequest(phaseTrial) },
	} {
		r := atStart(t, bowl(1, 1), []float64{0}, lasso)
		before(r)
		r.measureWrongOrthant()
		if r.until(func() bool { return !r.asksFor(phaseVerdict) }); !r.asksFor(phaseTrial) || !(r.move()[0] > 0) {
			t.Fatalf("%s: the run does not try the other side", name)
		}
		r.enter(r.measure())
		if r.toRequest(phaseDescended); r.probes.test.Estimate().Shape != probe.Smooth {
			t.Errorf("%s: a test on the right side finds a kink", name)
		}
		r.wantSolved(0.9)
	}
}

func TestMeasuringOnTwoSidesThatPointToEachOtherFindsAKink(t *testing.T) {
	kinked := func(_, x []float64) float64 { return 1 + math.Abs(x[0]) + x[0]*x[0] }
	r := atStart(t, kinked, []float64{0}, lasso).finish()
	if r.state.Outcome.Code == status.Converged || r.state.Counts.Evaluations > 1000 {
		t.Errorf("after %d evaluations: %v", r.state.Counts.Evaluations, r.state.Outcome.Message)
	}
}

func TestMeasuringAsksForAGradientThatWasLeftOutUnlessFIsNotFinite(t *testing.T) {
	for _, f := range []float64{1.5, math.NaN()} {
		r := atStart(t, bowl(0, 1), filled(3, 1), nil)
		r.enter(r.measure())
		r.until(func() bool { return r.state.Need == machine.NeedBoth && r.Pending() > 1 })
		r.tell(f)
		if asks := r.state.Need == machine.NeedGradient; asks == math.IsNaN(f) || asks && r.Pending() != 1 {
			t.Errorf("after f = %g, %d requests of kind %d are pending", f, r.Pending(), r.state.Need)
		}
	}
}

func TestMeasuringDoesNotMoveToAPointThatIsNotFinite(t *testing.T) {
	for name, c := range map[string]struct {
		f float64
		g []float64
	}{
		"f":                    {math.NaN(), []float64{0}},
		"f, and no gradient":   {math.NaN(), nil},
		"the gradient, with f": {1, []float64{math.Inf(1)}},
	} {
		r := atStart(t, bowl(0, 1), []float64{0.1}, nil)
		r.enter(r.measure())
		r.toRequest(phaseMoved)
		r.enter(r.requests.evaluate(phaseMoved))
		if r.tell(c.f, c.g...); r.asksFor(phaseMoved) || r.path.best.X[0] != 0.1 {
			t.Errorf("%s: the run is at %v, in phase %d", name, r.path.best, r.requests.anchor)
		}
		r.wantSolved(0)
	}
}

func TestMeasuringCountsNoIterationForAStepThatGoesNowhere(t *testing.T) {
	r := atStart(t, bowl(0, 1), []float64{0.1}, nil)
	r.enter(r.measure())
	r.toRequest(phaseDescended)
	r.enter(r.requests.inquire(phaseDescended, r.probes.descent.Begin(probe.Suggestion{}, r.path.best.F)))
	if r.toReport(); r.path.best.X[0] == 0.1 {
		t.Error("the point was accepted again")
	}
}

func TestMeasuringStepsInTheOthersOnceAVariableHasLevelledOff(t *testing.T) {
	tail := func(g, x []float64) float64 {
		g[0], g[1] = -1/x[0]/x[0], x[1]-1
		return 1 + 1/x[0] + g[1]*g[1]/2
	}
	start := []float64{1e6, 1 + 5e-5}
	r := atStart(t, tail, start, nil)
	r.judge.FirstF++ // it has come a long way, from where f was steep
	r.path.limits.Note(filled(2, 1), 1, nil)
	r.enter(r.measure())
	r.toRequest(phaseDescended)
	r.judge.Weigh(r.probes.facts(), r.probes.test.Estimate()) // and this test has gained nothing on the last
	r.tell(r.path.best.F + 5e-14)                             // out there, f has lost its digits
	r.tell(r.path.best.F + 1e-13)
	if x := r.toReport().path.best.X; x[0] != start[0] || math.Abs(x[1]-1) > 1e-6 {
		t.Errorf("got %v: %v", x, r.state.Outcome.Message)
	}
}

func TestMeasuringHasNoResultUntilItsStepIsJudged(t *testing.T) {
	r := atStart(t, bowl(0, 1), []float64{0.1}, nil)
	r.enter(r.measure())
	if got := r.toRequest(phaseDescended).Summary(); !math.IsNaN(got.Fall) {
		t.Errorf("a fall of %g is reported for a point that has had no verdict", got.Fall)
	}
}

func TestMeasuringTakesNoStepBeyondMaxiter(t *testing.T) {
	r := atStart(t, valley, []float64{1 + 1e-6, 1}, options{"gtol": 1e-300, "maxiter": 1})
	r.enter(r.measure())
	if r.finish(); r.state.Outcome.Code != status.IterationLimit || r.state.Counts.Iterations != 1 || !r.probes.tested() {
		t.Errorf("after %d iterations: %v", r.state.Counts.Iterations, r.state.Outcome.Message)
	}
}

func TestMeasuringGivesNoErrorsAtATarget(t *testing.T) {
	r := newRig(t, bowl(0, 1, 3), filled(2, 5), options{"covariance": true, "ftarget": 40}).finish()
	if got := r.Summary().Errors; r.state.Outcome.Code != status.TargetReached || !slices.ContainsFunc(got, math.IsNaN) {
		t.Errorf("got %v: %v", got, r.state.Outcome.Message)
	}
}

// unlikeNumbers spreads them over a width, since a run from equal ones keeps a symmetry, and so measures its Hessian.
func unlikeNumbers(n int, least, width float64) []float64 {
	return floats.Span(make([]float64, n), least, least+width)
}
