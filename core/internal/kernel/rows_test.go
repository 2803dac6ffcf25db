package kernel

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func runRowKernels(m, n, shift int, vector bool) (results [][]float64) {
	b, width := &bench[float64]{shift: shift, random: rand.New(rand.NewPCG(uint64(m), uint64(n)))}, Padded(n)
	a := Rows{b.doubles(m*n + Slack)[:m*n], n, m}
	for _, weights := range [][]float64{nil, b.doubles(m)} {
		gram := b.doubles(width * width)
		pick(vector, a.gramVector, a.gramPlain)(gram, weights)
		for i := range n {
			results = append(results, gram[i*width:][i:n])
		}
	}
	sums, d := b.doubles(width), b.doubles(width)
	pick(vector, a.transposedVector, a.transposedPlain)(sums, b.doubles(m))
	clear(d[n:])
	predict := pick(vector, a.Predict, func(out, plus, minus, d []float64) float64 { return a.predictPlain(0, out, plus, minus, d) })
	for _, minus := range [][]float64{nil, b.doubles(m)} {
		out := b.doubles(m + 1) // the last must stay as it is
		results = append(results, out, []float64{predict(out[:m], b.doubles(m), minus, d)})
	}
	pick(vector, a.addOuterVector, a.addOuterPlain)(b.doubles(m), b.doubles(n))
	out := b.doubles(m + 1)
	squares := pick(vector, differenceVector, differencePlain)(out[:m], b.doubles(m), b.doubles(m))
	return append(results, sums[:n], a.Entries[:m*n+Slack], out, []float64{squares, pick(vector, squaresVector, squaresPlain)(out[:m])})
}

func TestRowKernelsMatchTheirTwins(t *testing.T) {
	if !vectorized {
		t.Skip("this processor has no vector kernels")
	}
	for _, m := range []int{0, 1, 2, 3, 4, 5, 7, 8, 19, 37} {
		for n := 1; n < 23; n++ {
			got := runRowKernels(m, n, n%8, true)
			for i, want := range runRowKernels(m, n, n%8, false) {
				requireClose(t, fmt.Sprintf("result %d, %d by %d", i, m, n), got[i], want, 0x1p-46*float64(m+n))
			}
		}
	}
}
