package iteration

import (
	"testing"

	"armijo/core/internal/probe"
)

// This file is about when the whole Hessian is worth more calls than a run would otherwise spend on it.

const tooManyForAHessian = 24

func TestWhichPointsMayHideASaddleBehindASymmetry(t *testing.T) {
	for name, c := range map[string]struct {
		x, g  [2]float64 // of the first two variables; the others are all unlike
		given options
		want  bool
	}{
		"a variable with no slope":     {[2]float64{1, 2}, [2]float64{0, 2}, nil, true},
		"two mirror images":            {[2]float64{1, -1}, [2]float64{2, -2}, nil, true},
		"not two equal values":         {[2]float64{1, 1}, [2]float64{1, 2}, nil, false},
		"nor two equal slopes":         {[2]float64{1, 2}, [2]float64{1, 1}, nil, false},
		"nor twins that a bound holds": {[2]float64{1, 1}, [2]float64{2, 2}, options{"lower": filled(tooManyForAHessian, 1)}, false},
		"nor the zeros of an L1 term":  {[2]float64{0, 0}, [2]float64{0, 0}, options{"l1": 1}, false},
	} {
		x, g := make([]float64, tooManyForAHessian), make([]float64, tooManyForAHessian)
		for i := range x {
			x[i], g[i] = float64(10+i), float64(10+i)
		}
		copy(x, c.x[:])
		copy(g, c.g[:])
		r := atStart(t, ramp(g...), x, c.given)
		if r.probes.seekSymmetry(); r.probes.affordsHessian() != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestARunThatKeepsItsSymmetryEndsWithTheWholeHessian(t *testing.T) {
	if r := newRig(t, bowl(1, 1, 3), filled(tooManyForAHessian, 5), nil).finish(); r.probes.around.Depth() != probe.Hessian {
		t.Errorf("got depth %d", r.probes.around.Depth())
	}
}

func TestNoiseThatCouldHideAValleyIsWorthTheWholeHessian(t *testing.T) {
	r := atStart(t, bowl(1, 1), filled(tooManyForAHessian, 5), nil)
	before := r.probes.affordsHessian()
	if *r.probes.around.Noise() = *gaugeAt(1e-6); before || !r.probes.affordsHessian() {
		t.Errorf("got %v without noise, and the same with it", before)
	}
}
