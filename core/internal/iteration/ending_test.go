package iteration

import (
	"math"
	"slices"
	"testing"

	"armijo/core/internal/machine"
	"armijo/core/internal/reach"
	"armijo/core/internal/region"
	"armijo/core/internal/status"
	"armijo/core/internal/verdict"
)

// leavingAPlateau is a run whose first variable was thrown onto one, and that asks for f at its second start.
func leavingAPlateau(t *testing.T) *rig {
	f := func(g, x []float64) float64 {
		below := max(1-x[0], 0)
		g[0], g[1] = -600*below*below, x[1]-3
		return 1 + 200*below*below*below + g[1]*g[1]/2
	}
	return newRig(t, f, []float64{0.9, 2.9}, nil).toRequest(phaseRestarted)
}

// crawled is a run that has been led out along a valley, where f is 1 + 1/x.
func crawled(t *testing.T) *rig {
	r := atStart(t, bowl(0, 1), filled(2, 1), nil)
	for k := 1.0; k <= 70; k++ {
		r.path.best.X[0], r.path.best.X[1], r.path.best.F = k, k, 1+1/k
		r.judge.Last = verdict.Step{Decrease: 1 / k / k, Max: 1}
		r.probes.count()
	}
	return r
}

func TestWhichEndsOnAPlateauGetASecondStart(t *testing.T) {
	asItIs := func(*rig) {}
	for name, c := range map[string]struct {
		code   status.Code
		change func(*rig)
		want   bool
	}{
		"a success":                     {status.Converged, asItIs, true},
		"a failure":                     {status.NoProgress, asItIs, true},
		"not a limit":                   {status.IterationLimit, asItIs, false},
		"nor a fault of the caller's":   {status.BadPreconditioner, asItIs, false},
		"nor a pole":                    {status.Unbounded, asItIs, false},
		"nor one that gtol asked for":   {status.Converged, func(r *rig) { r.judge.Gtol = 1e-5 }, false},
		"nor one that was not measured": {status.NoProgress, func(r *rig) { r.probes.test.Outdate() }, false},
		"nor one that has had it":       {status.Converged, func(r *rig) { r.firstEnd.left = true }, false},
		"nor one beyond max_step":       {status.Converged, func(r *rig) { r.path.leash = &region.Leash{Centre: &r.path.best, All: 1e-3} }, false},
	} {
		r := leavingAPlateau(t)
		r.firstEnd.left, r.firstEnd.kept = false, false
		c.change(r)
		if r.enter(r.conclude(status.Outcome{Code: c.code})); r.asksFor(phaseRestarted) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestARunThatHasLostNothingStartsOnce(t *testing.T) {
	if r := newRig(t, bowl(0, 1, 3), filled(2, 5), nil).finish(); r.firstEnd.left {
		t.Error("it started again")
	}
}

func TestWhichOfTwoEndsIsKept(t *testing.T) {
	for name, c := range map[string]struct {
		code   status.Code
		higher float64 // the second is, than the first
		first  bool
	}{
		"a higher success":      {status.Converged, 0.1, true},
		"an equal one":          {status.Converged, 0, false},
		"an equal failure":      {status.NoProgress, 0, true},
		"a clearly lower one":   {status.NoProgress, -0.1, false},
		"a limit can be raised": {status.IterationLimit, 0.1, false},
	} {
		r := leavingAPlateau(t)
		first := slices.Clone(r.path.best.X)
		r.toReport().path.best.F = r.firstEnd.F + c.higher
		if r.enter(r.conclude(status.Outcome{Code: c.code})); slices.Equal(r.path.best.X, first) != c.first {
			t.Errorf("%s: it is at %v", name, r.path.best.X)
		}
	}
}

func TestAUselessSecondStartIsDroppedAtOnce(t *testing.T) {
	for name, c := range map[string]struct {
		higher float64
		g      []float64
	}{
		"f is NaN":                  {math.NaN(), []float64{1, 1}},
		"so no gradient is asked":   {math.NaN(), nil},
		"the gradient is NaN":       {1, []float64{math.NaN(), 1}},
		"it is on the same plateau": {0, []float64{0, 0}},
	} {
		r := leavingAPlateau(t)
		first := slices.Clone(r.path.best.X)
		if r.tell(r.path.best.F+c.higher, c.g...); !r.ended() || !slices.Equal(r.path.best.X, first) {
			t.Errorf("%s: it is at %v, and needs %v", name, r.path.best.X, r.state.Need)
		}
	}
}

func TestACrawlIsReflectedOnce(t *testing.T) {
	for _, hasLeft := range []bool{false, true} {
		r := crawled(t)
		r.firstEnd.left = hasLeft
		if r.enter(phaseTest); r.asksFor(phaseRestarted) == hasLeft {
			t.Errorf("having left: %v; the request serves phase %d", hasLeft, r.requests.anchor)
		}
	}
}

func TestTheOtherSideOfACrawlMayBeJustAsHigh(t *testing.T) {
	r := crawled(t)
	r.enter(phaseTest)
	if r.tell(r.path.best.F, 1, 1); r.event != machine.Reports || r.path.best.X[0] >= 0 {
		t.Errorf("it is at %v", r.path.best.X)
	}
}

func TestARunThatComesBackToItsCrawlIteratesOn(t *testing.T) {
	r := crawled(t)
	r.enter(phaseTest)
	r.toReport().enter(r.conclude(status.Outcome{Code: status.NoProgress}))
	if r.answer(); r.path.best.X[0] < 0 || !r.asksFor(phaseTrial) {
		t.Errorf("at %v, the request serves phase %d", r.path.best.X, r.requests.anchor)
	}
}

func TestOnlyARunThatThrewAVariableTakesShorterSteps(t *testing.T) {
	reflecting := crawled(t)
	reflecting.enter(phaseTest)
	for r, want := range map[*rig]bool{leavingAPlateau(t): true, reflecting: false} {
		before := r.path.limits.Radius(reach.Step{Share: 100})
		if after := r.toReport().path.limits.Radius(reach.Step{Share: 100}); (after < before) != want {
			t.Errorf("the radius went from %g to %g", before, after)
		}
	}
}

func TestACovarianceIsNotMeasuredTwiceAtOnePoint(t *testing.T) {
	r := newRig(t, bowl(0, 1, 3), filled(2, 5), options{"covariance": true, "differences": "adaptive"}).finish()
	if r.enter(r.end(status.Outcome{Code: status.Converged})); !r.ended() {
		t.Errorf("the next request serves phase %d", r.requests.anchor)
	}
}
