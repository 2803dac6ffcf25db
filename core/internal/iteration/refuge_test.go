package iteration

import (
	"slices"
	"testing"

	"armijo/core/internal/noise"
	"armijo/core/internal/region"
)

func gaugeAt(level float64) *noise.Gauge {
	gauge := new(noise.Gauge)
	gauge.Adopt(1, noise.Reading{Deviation: level})
	return gauge
}

// refugeAt has been offered (1, 1), where f is 1.
func refugeAt(level float64) *firstEnd {
	e := &firstEnd{Point: region.Point{X: filled(2, 0), G: filled(2, 0)}}
	e.offer(&path{best: region.Point{X: filled(2, 1), F: 1}}, gaugeAt(level))
	return e
}

func TestWhichPointsReplaceTheRefuge(t *testing.T) {
	for name, c := range map[string]struct {
		gain, level float64 // the refuge's was 1e-9
		left, want  bool
	}{
		"one that is no noisier":        {0, 1e-9, false, true},
		"a noisier one, clearly lower":  {0.1, 1e-6, false, true},
		"not one that is lower by luck": {1e-5, 1e-6, false, false},
		"nor any after the first end":   {0.1, 1e-9, true, false},
	} {
		e := refugeAt(1e-9)
		e.left = c.left
		e.offer(&path{best: region.Point{X: filled(2, 7), F: 1 - c.gain}}, gaugeAt(c.level))
		if e.X[0] == 0 || (e.X[0] == 7) != c.want {
			t.Errorf("%s: the refuge is %v", name, e.X)
		}
	}
}

func TestWhichVariableHasStrayedIntoNoise(t *testing.T) {
	const none = -1
	for name, c := range map[string]struct {
		x           []float64
		gain, level float64 // the refuge's was 1e-12
		left        bool
		want        int
	}{
		"the one that moved most":     {[]float64{2, 50}, 1e-5, 1e-5, false, 1},
		"none has moved far":          {[]float64{1.01, 1.02}, 1e-5, 1e-5, false, none},
		"the gain is real":            {[]float64{2, 50}, 0.1, 1e-5, false, none},
		"the noise is still harmless": {[]float64{2, 50}, 1e-9, 1e-9, false, none},
		"the run has gone back once":  {[]float64{2, 50}, 1e-5, 1e-5, true, none},
	} {
		e := refugeAt(1e-12)
		e.left = c.left
		if got := e.stray(&region.Point{X: c.x, F: 1 - c.gain}, c.level); got != c.want {
			t.Errorf("%s: got %d", name, got)
		}
	}
}

func TestARunThatHasStrayedReturnsToItsRefugeAndItsNoise(t *testing.T) {
	r := newRig(t, bowl(1, 1, 3), filled(2, 5), nil).finish()
	refuge := slices.Clone(r.path.best.X)
	r.path.best.X[1], *r.probes.around.Noise() = 50, *gaugeAt(1e-4)
	if r.enter(phaseVerdict); !slices.Equal(r.path.best.X, refuge) || r.probes.noise() > 1e-10 {
		t.Errorf("it is at %v, with noise of %g", r.path.best.X, r.probes.noise())
	}
}

func TestARunThatHasRetreatedTakesANewRefugeOnlyAfterALargeGain(t *testing.T) {
	for name, c := range map[string]struct {
		retreated bool // or else it has left by a second start
		gain      float64
		want      bool
	}{
		"a large gain":         {true, 0.1, true},
		"a small one":          {true, 1e-4, false},
		"after a second start": {false, 0.1, false},
	} {
		e := refugeAt(1e-9)
		e.left, e.retreated = true, c.retreated
		e.reopen(1-c.gain, 1e-3)
		if e.offer(&path{best: region.Point{X: filled(2, 7), F: 1 - c.gain}}, gaugeAt(0.01)); (e.X[0] == 7) != c.want {
			t.Errorf("%s: the refuge is %v", name, e.X)
		}
	}
}

func TestARunThatGainsMuchAfterARetreatEndsWithANewRefuge(t *testing.T) {
	r := atStart(t, bowl(1, 1, 3), filled(2, 5), nil)
	r.firstEnd.offer(r.path, r.probes.around.Noise())
	r.enter(r.retreat(1))
	if r.wantSolved(1, 1); !slices.Equal(r.firstEnd.X, r.path.best.X) {
		t.Errorf("the refuge is %v", r.firstEnd.X)
	}
}
