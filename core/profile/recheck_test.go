package profile

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"armijo/core"
)

// transient is data of a·exp(−t/τ) + c at t = 0, 0.5 … 10. They are so noisy that a fast transient and a slow one may each make a valley.
type transient []float64

const fastest, slowest = 0.3, 6

func newTransient(seed uint64) transient {
	random, data := rand.New(rand.NewPCG(seed, 1)), make(transient, 21)
	for k := range data {
		data[k] = math.Exp(-float64(k)/3) + 10 + random.NormFloat64()
	}
	return data
}

func (data transient) f(g, x []float64) (f float64) {
	clear(g)
	for k, y := range data {
		phase := float64(k) / 2 / x[1]
		shape := math.Exp(-phase)
		miss := x[0]*shape + x[2] - y
		f += miss * miss / 2
		floats.AddScaled(g, miss, []float64{shape, x[0] * shape * phase / x[1], 1})
	}
	return f
}

// least scans τ, at each of which a and c have closed forms. One of them is held unless it is NaN.
func (data transient) least(heldA, heldC float64) (f float64, x []float64) {
	f, shape := math.Inf(1), make([]float64, len(data))
	for _, tau := range floats.LogSpan(make([]float64, 300), fastest, slowest) {
		for k := range shape {
			shape[k] = math.Exp(-float64(k) / 2 / tau)
		}
		_, a := stat.LinearRegression(shape, data, nil, false)
		if a = max(a, 0); !math.IsNaN(heldA) {
			a = heldA
		}
		c := stat.Mean(data, nil) - a*stat.Mean(shape, nil)
		if !math.IsNaN(heldC) {
			a, c = max((floats.Dot(shape, data)-heldC*floats.Sum(shape))/floats.Dot(shape, shape), 0), heldC
		}
		point := []float64{a, min(max(tau, fastest), slowest), c}
		if value := data.f(make([]float64, 3), point); value < f {
			f, x = value, point
		}
	}
	return f, x
}

func TestEndsLieInTheLowestValley(t *testing.T) {
	inf, free := math.Inf(1), math.NaN()
	bounds := core.Options{"lower": []float64{0, fastest, -inf}, "upper": []float64{inf, slowest, inf}}
	// Each needs one kind of start. The limit of such starts shows in about one end of a thousand, with other seeds.
	for hint, seed := range map[string]uint64{"an end beyond": 3970, "an end on a bound": 212, "τ is not confined": 463, "a is 0, and τ idle": 732} {
		data := newTransient(seed)
		minimum, x := data.least(free, free)
		r := intervalsOf(t, data.f, x, []int{0, 2}, bounds)
		for _, end := range []struct {
			End
			a, c float64
		}{
			{r.Intervals[0].Upper, r.Intervals[0].Upper.Value, free},
			{r.Intervals[2].Lower, free, r.Intervals[2].Lower.Value},
			{r.Intervals[2].Upper, free, r.Intervals[2].Upper.Value},
		} {
			if f, _ := data.least(end.a, end.c); end.Kind != Crossing || !(math.Abs((f-minimum)/r.Rise-1) < 0.01) {
				t.Errorf("%s: %v is at %.3f of the rise", hint, end, (f-minimum)/r.Rise)
			}
		}
	}
}
