package noise

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSinglePrecisionShowsInTheValuesAlone(t *testing.T) {
	var single, double Gauge
	for _, f := range []float64{1.1, 1.2, 1.3, 1.7} {
		single.See(float64(float32(f)))
		double.See(f)
	}
	if single.Level(1) != 0x1p-23 || double.Level(1) != 0x1p-52 {
		t.Fatalf("got %g and %g", single.Level(1), double.Level(1))
	}
}

func along(f func(t float64) float64) (changes []float64) {
	centre := f(0)
	for _, offset := range Offsets {
		changes = append(changes, f(offset)-centre)
	}
	return changes
}

func TestNoiseOnAParabolaIsMeasured(t *testing.T) {
	random, sum := rand.New(rand.NewPCG(1, 2)), 0.0
	const draws, size = 200, 1e-7
	for range draws {
		var gauge Gauge
		level := gauge.Adopt(1, gauge.Read(1, along(func(t float64) float64 { return 1 + t + t*t + size*random.NormFloat64() })))
		sum += level * level
	}
	if found := math.Sqrt(sum / draws); math.Abs(found/size-1) > 0.1 {
		t.Fatalf("got %g", found)
	}
}

func TestBendsKinksAndWallsAreNoNoise(t *testing.T) {
	for name, f := range map[string]func(float64) float64{
		"a bend": math.Exp,
		"a kink": func(t float64) float64 { return math.Abs(t - 3.5) },
		"a wall": func(t float64) float64 { return math.Copysign(1, t+0.5) },
	} {
		var gauge Gauge
		if gauge.Adopt(f(0), gauge.Read(f(0), along(f))); gauge.Measured() {
			t.Errorf("%s passed for noise of %g", name, gauge.Level(f(0)))
		}
	}
}
