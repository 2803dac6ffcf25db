package factor

import (
	"armijo/core/internal/kernel"
	"gonum.org/v1/gonum/floats"
)

// triangle is the storage of Z. Its methods count by places in the order, and not by variables.
type triangle struct {
	n int
	// z holds the columns, with their entries in the order of the variables, and 0 after the diagonal.
	z               []float64
	order, position []int
	work            [2][]float64
	batch           []float64 // room for a block of vectors
}

// blockSize axes of 2,000 variables take a megabyte, which a second-level cache holds.
const blockSize = 64

func (a *triangle) resetOrder() {
	for i := range a.order {
		a.order[i], a.position[i] = i, i
	}
}

func (a *triangle) column(k int) []float64 { return a.z[k*a.n:][:a.n] }

// axis is a column up to the diagonal.
func (a *triangle) axis(k int) []float64 { return a.z[k*a.n : k*a.n+k+1] }

// gather returns the first m entries of v in the order of the variables, in the first work vector.
func (a *triangle) gather(v []float64, m int) []float64 {
	ordered := a.work[0][:m]
	for p, i := range a.order[:m] {
		ordered[p] = v[i]
	}
	return ordered
}

// substitute turns the entries of v from place lo on into the weights of their axes.
func (a *triangle) substitute(v []float64, lo int) {
	z, n := a.z[lo*(a.n+1):], a.n
	v = v[lo:]
	k := len(v) - 1
	for ; k > short; k-- {
		v[k] /= z[k*n+k]
		floats.AddScaled(v[:k], -v[k], z[k*n:][:k])
	}
	for ; k >= 0; k-- {
		weight := v[k] / z[k*n+k]
		v[k] = weight
		for p, move := range z[k*n : k*n+k] {
			v[p] += -weight * move
		}
	}
}

// blocksUp yields the places from lo up to hi of each block, from the first block on.
func (a *triangle) blocksUp(yield func(lo, hi int) bool) {
	for lo := 0; lo < a.n && yield(lo, min(lo+blockSize, a.n)); {
		lo += blockSize
	}
}

// blocksDown yields them from the last block on.
func (a *triangle) blocksDown(yield func(lo, hi int) bool) {
	for lo := (a.n - 1) / blockSize * blockSize; lo >= 0 && yield(lo, min(lo+blockSize, a.n)); {
		lo -= blockSize
	}
}

// addAxes adds to v a multiple of each axis from place lo on.
func (a *triangle) addAxes(v []float64, lo int, weights []float64) {
	kernel.Combine(v, v, 1, a.z[lo*a.n:], a.n, weights)
}

// recombine replaces each axis by a sum of itself and the earlier ones, whose weights are a row of an n by n matrix.
func (a *triangle) recombine(weights []float64) {
	for lo, hi := range a.blocksDown {
		for k := hi; k < a.n; k++ {
			a.addAxes(a.column(k)[:hi], lo, weights[k*a.n:][lo:hi])
		}
		for k := hi - 1; k >= lo; k-- {
			column, own := a.column(k), weights[k*a.n:]
			scale(column[:k+1], own[k])
			for j := lo; j < k; j++ {
				if own[j] != 0 {
					addScaled(column[:j+1], own[j], a.z[j*a.n:])
				}
			}
		}
	}
}
