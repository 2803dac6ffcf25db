package kernel

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// face puts variables on each bound, at 0, and in boxes of no width, with some gradients of 0.
func (b *bench[T]) face() *Face {
	f := &Face{b.x(), b.x(), b.x(), b.x()}
	for i, x := range f.X {
		if b.random.IntN(3) == 0 {
			x = 0
		}
		widths := []float64{0, 0.5, 1e3}
		f.X[i], f.Lower[i], f.Upper[i] = x, x-widths[b.random.IntN(3)], x+widths[b.random.IntN(3)]
		f.G[i] = math.Round(2 * f.G[i])
	}
	return f
}

func addBoxKernels[T Float](all map[string]func(b *bench[T], vector bool) []float64) {
	all["project"] = func(b *bench[T], vector bool) []float64 {
		s, xNew, chord, from, d := PathSums{1, 2, 3, 4, 0.5}, b.x(), b.v(), b.face(), b.v()
		if vector {
			projectVector(&s, xNew, Store(chord), from, Store(d), 0.7, 1/0.7, 0.25)
		} else {
			projectPlain(&s, xNew, chord, from, d, 0.7, 1/0.7, 0.25)
		}
		return []float64{s.GD, s.DD, s.GM, s.MM, s.MMax}
	}
	all["mask"] = func(b *bench[T], vector bool) []float64 {
		before, after, chord, to := b.x(), b.x(), b.v(), b.face()
		move := &Move{G: b.x(), GNew: b.x(), Chord: Store(chord)}
		clear(chord[:b.n/2])
		if excuse := b.n%2 == 0; vector {
			maskVector(before, after, to, move, excuse)
		} else {
			maskPlain(before, after, chord, to, move, excuse)
		}
		return nil
	}
	all["orient"] = func(b *bench[T], vector bool) []float64 {
		weights, sum := b.x(), 1.0
		for i, w := range weights {
			weights[i] = max(w, 0)
		}
		pick(vector, orientVector, orientPlain)(b.face(), b.face(), weights)
		pick(vector, weightedNormVector, weightedNormPlain)(&sum, b.x(), weights)
		return []float64{sum}
	}
}

// The processors' minima, maxima and comparisons differ in what they make of NaN.
func TestBoxKernelsMatchTheirTwinsOnValuesThatAreNotFinite(t *testing.T) {
	t.Run("single", matchTwinsOnValuesThatAreNotFinite[float32])
	t.Run("double", matchTwinsOnValuesThatAreNotFinite[float64])
}

func matchTwinsOnValuesThatAreNotFinite[T Float](t *testing.T) {
	if !vectorized {
		t.Skip("this processor has no vector kernels")
	}
	const n = 15 // a vector of each width, and a tail
	inf, same := math.Inf(1), func(v float64) []float64 { return slices.Repeat([]float64{v}, n) }
	values := []float64{-1, 0, 1, -inf, inf, math.NaN()}
	for _, bounds := range [][2]float64{{-inf, inf}, {1, inf}, {-inf, 1}, {1, 1}, {0, 2}} {
		for _, g := range values {
			for _, d := range values {
				run := func(vector bool) string {
					face := &Face{same(1), same(g), same(bounds[0]), same(bounds[1])}
					var sums PathSums
					xNew, before, after, chord, ds := same(0), same(0), same(0), make([]T, n), slices.Repeat([]T{T(d)}, n)
					move := &Move{G: same(0), GNew: face.G, Chord: Store(chord)}
					if vector {
						projectVector(&sums, xNew, move.Chord, face, Store(ds), 0.5, 2, 0.25)
						maskVector(before, after, face, move, true)
					} else {
						projectPlain(&sums, xNew, chord, face, ds, 0.5, 2, 0.25)
						maskPlain(before, after, chord, face, move, true)
					}
					return fmt.Sprint(sums, xNew, before, after, chord)
				}
				if got, want := run(true), run(false); got != want {
					t.Errorf("bounds %v, g = %v, d = %v: got %s, and from the twins %s", bounds, g, d, got, want)
				}
			}
		}
	}
}
