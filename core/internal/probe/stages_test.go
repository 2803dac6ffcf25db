package probe

import (
	"math"
	"slices"
	"testing"
)

// These tests say how a Test begins, which of its stages it takes, and what it makes of them.

func TestStagesReleaseAPinnedVariableThatHasMoved(t *testing.T) {
	r := newTrial(roundBowl(1), []float64{2, 3}, true, unbounded)
	copy(r.bounds.Pinned, []float64{5, 3})
	if found := r.measure(Hessian); r.pinned(0) || !r.pinned(1) || !within(found.Decrease, 0.5, 0.01) {
		t.Fatalf("got %+v, with %v pinned", *found, r.bounds.Pinned)
	}
}

func TestStagesFollowOnlyAxesThatDescribeF(t *testing.T) {
	for name, c := range map[string]struct {
		order  Order
		change func(*trial)
		want   bool
	}{
		"the last Hessian's":         {Order{Depth: Hessian}, func(*trial) {}, true},
		"which the run has left":     {Order{Depth: Hessian}, (*trial).Forget, false},
		"which have become singular": {Order{Depth: Hessian}, func(r *trial) { r.axes.SetDiagonal([]float64{1, 0}) }, false},
		"each variable alone":        {Order{Depth: Diagonal}, func(*trial) {}, false},
		"the run's own metric":       {Order{Depth: Diagonal, Framed: true}, (*trial).Forget, true},
	} {
		r := measuredBowl(1, false, 2, 3)
		c.change(r)
		if r.test.Begin(c.order); r.Framed() != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestStagesAfterTheModelAreTakenWhereItMayMislead(t *testing.T) {
	gauge := measuredNoise(t)
	noisy := func(r *trial) { r.noise = gauge }
	vanished := func(r *trial) { r.at.F = 0 }
	stepped := func(r *trial) { r.model.quadratic.stencil.onset[0] = 1e-3 }
	disagreeing := func(r *trial) { r.model.quadratic.stencil.nearChange[0] = 1 }
	unexplained := func(r *trial) { r.test.found.shape = Unexplained }
	type changes []func(*trial)
	for name, c := range map[string]struct {
		exact bool
		changes
		want testStage
	}{
		"differences":                     {false, nil, testShape},
		"a gradient":                      {true, nil, testDone},
		"one in noise":                    {true, changes{noisy}, testShape},
		"one that disagrees with f":       {true, changes{disagreeing}, testShape},
		"or did, at an earlier point":     {true, changes{func(r *trial) { r.measure(Diagonal) }, disagreeing}, testDone},
		"an f that has vanished":          {false, changes{vanished}, testDone},
		"one that curves down from 0":     {false, changes{vanished, func(r *trial) { r.model.quadratic.down[0] = 1 }}, testShape},
		"a staircase":                     {false, changes{stepped}, testNoise},
		"one that has vanished":           {false, changes{stepped, vanished}, testDone},
		"a change without a gradient":     {true, changes{unexplained}, testNoise},
		"which the noise has not covered": {true, changes{unexplained, noisy}, testDone},
		"an obstacle that is known":       {false, changes{func(r *trial) { r.test.SeeKink() }}, testDone},
		"no direction that is curved":     {false, changes{func(r *trial) { clear(r.model.quadratic.stencil.length) }}, testDone},
	} {
		r := measuredBowl(1, c.exact, 2)
		for _, change := range c.changes {
			change(r)
		}
		if r.test.checkModel(); r.test.stage != c.want {
			t.Errorf("%s: got stage %d", name, r.test.stage)
		}
	}
}

func TestStagesMeasureTheNoiseBeforeTheyBelieveInAKink(t *testing.T) {
	r := measuredBowl(1, false, 1)
	r.trace(math.Abs, 0, r.level)
	if r.test.takeShape(); r.test.stage != testNoise {
		t.Fatalf("got stage %d", r.test.stage)
	}
}

func TestStagesSeekAJumpThatMattersAndMayBeOneOfMany(t *testing.T) {
	for jump, want := range map[float64]testStage{1e-6: testDone, 0.1: testNoise, 5: testDone} {
		r := measuredBowl(1, false, 1)
		r.order.Jump = jump
		if r.test.takeShape(); r.test.stage != want {
			t.Errorf("a jump of %g: got stage %d", jump, r.test.stage)
		}
	}
}

func TestStagesOfAHessianGiveTheScaling(t *testing.T) {
	r, scaling := newTrial(polynomialOf(1e-3, 1e-4), []float64{1}, true, unbounded), []float64{1}
	if r.measure(Hessian); !r.test.Scaling(scaling) || !within(scaling[0], 1e4, 0.01) {
		t.Fatalf("got %v", scaling)
	}
}

func TestStagesCallAStepSizableIfItIsForAnyVariable(t *testing.T) {
	for first, want := range map[float64]bool{1.1: true, 1 + 1e-7: false} {
		if found := measuredBowl(1, true, first, 1).estimate(); found.Sizable != want {
			t.Errorf("from %g: got %+v", first, *found)
		}
	}
}

func TestStagesTakeAStepThatIsNotFiniteForNoStepAndNoSuccess(t *testing.T) {
	for _, c := range []struct{ move, decrease float64 }{{math.Inf(1), 0}, {1, math.NaN()}} {
		r, p := measuredBowl(1, true, 1), proposal{decrease: c.decrease}
		r.step[0] = c.move
		if p.measureStep(&r.site); !math.IsInf(p.decrease, 1) || p.step != 0 || !slices.Equal(r.step, []float64{0}) {
			t.Errorf("%+v: got %+v, and a step of %v", c, p, r.step)
		}
	}
}

func TestAPinHoldsUntilTheOthersHaveGainedMuch(t *testing.T) {
	for name, c := range map[string]struct {
		other float64 // it was 3 at the pinning, and its best value is 1
		want  bool
	}{
		"no gain":      {3, true},
		"a small gain": {2.999, true},
		"a large gain": {2, false},
	} {
		r := newTrial(roundBowl(1), []float64{3, 3}, true, unbounded)
		r.pin(0)
		r.at.X[1] = c.other
		r.at.F = r.f(r.at.G, r.at.X)
		if r.measure(Hessian); r.pinned(0) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}
