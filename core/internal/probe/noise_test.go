package probe

import (
	"math"
	"testing"

	"armijo/core/internal/number"
	"armijo/core/internal/region"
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
	const draws = 30 // the noise is a hash of the point, so each start gets its own
	for _, size := range []float64{1e-10, 1e-7, 1e-5} {
		var square float64
		for k := range draws {
			x := 0.05 * (1 + 1e-9*float64(k))
			found := newTrial(withNoise(valley([2]float64{1, 1}, 3), size), []float64{x, x}, false, unbounded).measure(Hessian)
			if square += (found.Decrease/0.01 - 1) * (found.Decrease/0.01 - 1); found.Shape != Smooth {
				t.Errorf("noise of %g: got %+v", size, *found)
			}
		}
		if off := math.Sqrt(square / draws); off > 0.1 {
			t.Errorf("noise of %g: the decrease is off by %g", size, off)
		}
	}
}

func TestAHessianOfValuesStandsClearOfTheLastBitsOfX(t *testing.T) {
	for name, c := range map[string]struct {
		x           float64
		depth       Depth
		exact, want bool
	}{
		"where they are coarse":         {x: 1e9, depth: Hessian, want: true},
		"but not near the tolerance":    {x: 1e5, depth: Hessian},
		"nor for rough scales":          {x: 1e9, depth: Scales},
		"nor where there is a gradient": {x: 1e9, depth: Hessian, exact: true},
	} {
		s := site{at: &region.Point{F: 1, X: []float64{c.x}}, exact: c.exact, order: Order{Depth: c.depth, Range: 1, Tolerance: 1e-11}}
		s.scales.length = []float64{1}
		if level, _ := s.levels(0); (level == c.x*number.Epsilon) != c.want {
			t.Errorf("%s: the level is %g", name, level)
		}
	}
}
