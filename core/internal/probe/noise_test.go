package probe

import (
	"math"
	"testing"
)

func TestNoiseIsMeasuredWithinAFactorOfThree(t *testing.T) {
	for _, size := range []float64{1e-10, 1e-7, 1e-4} {
		found := newTrial(withNoise(valley([2]float64{1, 1}, 3), size), []float64{0.3, 0.7}, false, unbounded).measure(Scales)
		if math.Abs(math.Log(found.Noise/size)) > math.Log(3) {
			t.Errorf("noise of %g was measured as %g", size, found.Noise)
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

func TestSinglePrecisionShowsInTheValuesAlone(t *testing.T) {
	var single, double Noise
	for _, f := range []float64{1.1, 1.2, 1.3, 1.7} {
		single.See(float64(float32(f)))
		double.See(f)
	}
	if single.Level(1) != 0x1p-23 || double.Level(1) != 0x1p-52 {
		t.Fatalf("got %g and %g", single.Level(1), double.Level(1))
	}
}
