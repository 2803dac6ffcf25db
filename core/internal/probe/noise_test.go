package probe

import (
	"math"
	"testing"
)

func TestNoiseIsMeasuredWithinAFactorOfThree(t *testing.T) {
	for _, size := range []float64{1e-10, 1e-7, 1e-4} {
		r := newTrial(withNoise(valley([2]float64{1, 1}, 3), size), []float64{0.3, 0.7}, false, unbounded)
		if r.measureScales(); math.Abs(math.Log(r.level/size)) > math.Log(3) {
			t.Errorf("noise of %g was measured as %g", size, r.level)
		}
	}
}

func TestNoiseIsNeitherAKinkNorACurvature(t *testing.T) {
	for _, size := range []float64{1e-10, 1e-7, 1e-5} {
		found := newTrial(withNoise(valley([2]float64{1, 1}, 3), size), []float64{0.05, 0.05}, false, unbounded).measure(Hessian)
		if found.Shape != Smooth || !within(found.Decrease, 0.01, 0.1) {
			t.Errorf("noise of %g: got %+v", size, *found)
		}
	}
}
