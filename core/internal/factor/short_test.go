package factor

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestShortLoopsHaveTheBitsOfLongOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 40 * short {
		u, v := make([]float64, n%(2*short)), make([]float64, 2*short)
		for i := range u {
			u[i], v[i] = random.NormFloat64(), random.NormFloat64()
		}
		if got, want := dot(u, v), floats.Dot(u, v[:len(u)]); got != want {
			t.Fatalf("the product of %d entries is %v, not %v", len(u), got, want)
		}
		want := slices.Clone(u)
		floats.AddScaled(want, 0.3, v[:len(u)])
		floats.Scale(0.7, want)
		addScaled(u, 0.3, v)
		scale(u, 0.7)
		if !slices.Equal(u, want) {
			t.Fatalf("got %v, want %v", u, want)
		}
	}
}
