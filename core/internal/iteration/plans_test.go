package iteration

import (
	"math"
	"testing"

	"armijo/core/internal/region"
)

// This file is about what a run makes of a step that it has planned, or has just taken.

func TestWhichPlansAreMeasuredBeforeTheyAreTried(t *testing.T) {
	// afterAStraightStep has learned no curvature, and has gained 1 in all.
	afterAStraightStep := func(lastGain float64) *rig {
		r := atStart(t, ramp(1e-9), []float64{1}, options{"memory": 0}).iterate(1)
		r.judge.FirstF, r.judge.Last.Decrease = 2, lastGain
		return r
	}
	surveyedAtEnd := func() *rig { return atStart(t, bowl(1, 1, 3), filled(2, 1+1e-7), byDifferences) }
	later := surveyedAtEnd()
	later.state.Counts.Iterations = 5
	for name, c := range map[string]struct {
		r    *rig
		want phase
	}{
		"a start at the end, by its scales": {surveyedAtEnd(), phaseVerdict},
		"or by an inherited metric":         {atStart(t, bowl(1, 1), filled(2, 1+1e-9), nil).adoptAxes(), phaseVerdict},
		"a long guess after an idle step":   {afterAStraightStep(1e-9), phaseVerdict},
		"not one that only promises little": {afterAStraightStep(0.5), phaseTrial},
		"nor one by scales later in a run":  {later, phaseTrial},
	} {
		if c.r.until(func() bool { return c.r.asksFor(phaseTrial) || c.r.asksFor(phaseVerdict) }); !c.r.asksFor(c.want) {
			t.Errorf("%s: the request serves phase %d", name, c.r.requests.anchor)
		}
	}
}

func TestAFirstGuessIsShortWhereFIgnoresTheOrigin(t *testing.T) {
	start := func(f objective, given options) *rig { return atStart(t, f, []float64{5, 7}, given) }
	stepped := start(ramp(1, -1), nil)
	stepped.path.limits.Earn(1, false)
	for name, c := range map[string]struct {
		r    *rig
		want bool
	}{
		"f depends on a difference": {start(ramp(1, -1), nil), true},
		"on a sum":                  {start(ramp(1, 1), nil), false},
		"the step is no guess":      {start(ramp(1, -1), nil).adoptAxes(), false},
		"nor the first":             {stepped, false},
	} {
		if move := math.Abs(c.r.toRequest(phaseTrial).path.trial.X[0] - 5); (move < 0.2) != c.want {
			t.Errorf("%s: it moves by %g", name, move)
		}
	}
}

func TestThePaperKeepsItsFirstStepEvenIfThatIsAGuess(t *testing.T) {
	r := atStart(t, ramp(1, -1), []float64{5, 7}, paper).toRequest(phaseTrial)
	planned := r.path.line.Step
	r.path.line.Guessed = true
	if _, step := r.path.firstTrial(&r.judge.History, 0); step != planned {
		t.Errorf("got %g, and not %g", step, planned)
	}
}

func TestAFirstTrialIsReinedIn(t *testing.T) {
	r := atStart(t, ramp(1), []float64{5}, options{"max_step": 0.01}).toRequest(phaseTrial)
	if move := 5 - r.path.trial.X[0]; !(0.005 < move && move <= 0.01) {
		t.Errorf("it moves by %g", move)
	}
	r.path.leash.Centre = &region.Point{X: []float64{9}}
	if longest := r.path.rein(); longest != 0 {
		t.Errorf("got %g where no step is within the leash", longest)
	}
}

func TestWhichFallsAreJumps(t *testing.T) {
	for name, c := range map[string]struct {
		x, extraFall, slopeLeft float64 // the step goes to 0
		want                    bool
	}{
		"one that the slopes explain":        {0.01, 0, 0.1, false},
		"one that they do not":               {0.01, 0.1, 0.1, true},
		"a long step may have passed a bend": {0.5, 0.8, 0.1, false},
		"one that landed has kept no slopes": {0.01, 0.1, 1e-30, false},
	} {
		r := atStart(t, bowl(0, 1), []float64{c.x}, nil).adoptAxes().toRequest(phaseTrial)
		r.tell(1-c.extraFall, c.slopeLeft*c.x)
		if got := r.judge.Last; r.state.Counts.Iterations != 1 || (got.Jump > 0) != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestOnlyAxesInUsePredictAFallWithinTheBox(t *testing.T) {
	for name, r := range map[string]*rig{
		"another metric": atStart(t, bowl(0, 1), filled(2, 5), options{"lower": filled(2, -100), "memory": 3}),
		"an L1 term":     atStart(t, bowl(0, 1), filled(2, 5), options{"l1": 0.1}).adoptAxes(),
	} {
		planned := r.toRequest(phaseTrial).path.line.decrease
		if r.probes.axes.SetDiagonal(filled(2, 100)); r.probes.BoxedDecrease() != planned {
			t.Errorf("%s: got %g, and not %g", name, r.probes.BoxedDecrease(), planned)
		}
	}
}

func TestLikeSlopesInUnlikeSizesAreSurveyed(t *testing.T) {
	for name, c := range map[string]struct {
		size  float64 // of the less steep variable
		given options
		want  bool
	}{
		"like sizes":                         {2, nil, false},
		"a first step would hardly move one": {1e4, nil, true},
		"an L1 term changes the steepest":    {2, options{"l1": 0.3}, false},
	} {
		if atStart(t, ramp(1, 0.5), []float64{1, c.size}, c.given).probes.Unlike(0) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}
