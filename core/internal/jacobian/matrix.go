// Package jacobian holds that of a vector function, knows how far each of its columns can be trusted, and measures them by differences.
// It knows nothing of what the function's values are for.
package jacobian

import (
	"math"

	"armijo/core/internal/kernel"
	"armijo/internal/arena"
)

// Matrix is m by N, by rows. With ranks, each holds some of the rows, and all get the same sums.
type Matrix struct {
	Entries []float64
	N       int `saved:"-"`
	Split   `saved:"-"`
	// ByColumns says that each block of rows lies by columns for now, and that only SetColumn may be used.
	ByColumns bool `saved:"-"`

	// sums has room for a tally: a padded vector, and after it a padded square if the Gram matrix is kept.
	sums []float64 `saved:"-"`
	// padded is a vector with a padding of zeros.
	padded []float64 `saved:"-"`
	// surveyed says that the square is JᵀJ.
	surveyed bool `saved:"-"`
}

// TakeMatrix counts the entries without overflow.
func TakeMatrix(memory *arena.Arena, m, n int) Matrix {
	a := Matrix{N: n}
	a.take(memory, m, kernel.Padded(n))
	return a
}

// TakeWithGram takes the memory of one that has the methods Survey and Gram too.
func (a *Matrix) TakeWithGram(memory *arena.Arena, m, n int) {
	a.N = n
	a.take(memory, m, TallyWidth(n))
}

// TallyWidth is what their passes need of a Split.
func TallyWidth(n int) int {
	width := float64(kernel.Padded(n))
	return int(min(width*(width+1), math.MaxInt64/2))
}

func (a *Matrix) take(memory *arena.Arena, m, width int) {
	a.Entries = arena.Take[float64](memory, int(min(float64(m)*float64(a.N), math.MaxInt64/2))+kernel.Slack)
	if a.Entries != nil {
		a.Entries = a.Entries[:m*a.N]
	}
	a.sums, a.padded = arena.Take[float64](memory, width), arena.Take[float64](memory, kernel.Padded(a.N))
}

// Row returns one. A caller that writes to it, or to the Entries, then calls Rewritten.
func (a *Matrix) Row(i int) []float64 { return a.Entries[i*a.N:][:a.N] }

// Rewritten drops what was known of the entries.
func (a *Matrix) Rewritten() { a.surveyed = false }

func (a *Matrix) rows(lo, hi int) *kernel.Rows {
	return &kernel.Rows{Entries: a.Entries[lo*a.N : hi*a.N], N: a.N, Count: hi - lo}
}

// cachedEntries of the matrix stay in the first cache while the kernels go over them a tile at a time.
const cachedEntries = 2048

// leastHeight repays the start of a kernel, however wide the rows are.
const leastHeight = 32

// addSums adds those of some rows to a tally: Jᵀv unless v is nil, and with gram JᵀW²J.
func (a *Matrix) addSums(lo, hi int, tally, v []float64, gram bool, weights []float64) {
	height := hi - lo
	if height*a.N > cachedEntries {
		height = max(cachedEntries/a.N, leastHeight)
	}
	for ; lo < hi; lo += height {
		block := a.rows(lo, min(lo+height, hi))
		if v != nil {
			block.Transposed(tally, v[lo:])
		}
		if gram && weights != nil {
			block.Gram(tally[len(a.padded):], weights[lo:])
		} else if gram {
			block.Gram(tally[len(a.padded):], nil)
		}
	}
}

// sum puts them in sums, for the m rows of this rank and those of the others.
func (a *Matrix) sum(m int, v []float64, gram bool, weights []float64) {
	tally := a.sums[:len(a.padded)]
	if gram {
		tally, a.surveyed = a.sums, weights == nil
	}
	if a.Tall() {
		total, _ := a.Sweep(func(lo, hi int, tally []float64) { a.addSums(lo, hi, tally, v, gram, weights) })
		copy(tally, total)
	} else {
		clear(tally)
		a.addSums(0, m, tally, v, gram, weights)
	}
	if a.Distributed() {
		a.addTriangle(gram)
	}
}

// addTriangle sums a tally over the ranks. What the kernels have spoiled stays at home.
func (a *Matrix) addTriangle(gram bool) {
	width, length := len(a.padded), a.N
	for i := 0; gram && i < a.N; i++ {
		length += copy(a.sums[length:], a.sums[(i+1)*width:][i:a.N])
	}
	a.Add(a.sums[:length])
	for i := a.N - 1; gram && i >= 0; i-- {
		length -= a.N - i
		copy(a.sums[(i+1)*width:][i:a.N], a.sums[length:])
	}
}

// Transposed sets out = Jᵀv.
func (a *Matrix) Transposed(out, v []float64) {
	a.sum(len(v), v, false, nil)
	copy(out, a.sums)
}

// Survey is Transposed, and finds JᵀJ in the same pass.
func (a *Matrix) Survey(out, v []float64) {
	a.sum(len(v), v, true, nil)
	copy(out, a.sums)
}

// Surveyed says that the entries have not changed since.
func (a *Matrix) Surveyed() bool { return a.surveyed }

// Gram returns JᵀW²J, in the upper triangle of rows that are a stride apart. nil weights are 1.
func (a *Matrix) Gram(weights []float64) (gram []float64, stride int) {
	if weights != nil || !a.surveyed {
		a.sum(len(a.Entries)/a.N, nil, true, weights)
	}
	return a.sums[len(a.padded):], len(a.padded)
}

// Norms writes those of the columns, with the rows weighted unless that is nil. One that is not finite, or whose square is not, is +Inf.
func (a *Matrix) Norms(norms, weights []float64) {
	if a.surveyed && weights == nil {
		Diagonal(norms, a.sums[len(a.padded):], len(a.padded))
		return
	}
	clear(norms)
	for i := range len(a.Entries) / a.N {
		weight := 1.0
		if weights != nil {
			weight = weights[i]
		}
		for j, entry := range a.Row(i) {
			entry *= weight
			norms[j] += entry * entry
		}
	}
	a.Add(norms)
	Diagonal(norms, norms, 0)
}

// Diagonal writes the norms that a Gram matrix holds.
func Diagonal(norms, gram []float64, stride int) {
	for j := range norms {
		norms[j] = root(gram[j*(stride+1)])
	}
}

// Predict sets out = (plus − minus) + scale·Jd, and returns its norm. minus may be nil.
func (a *Matrix) Predict(out, plus, minus []float64, scale float64, d []float64) (norm float64) {
	for j, move := range d {
		a.padded[j] = scale * move
	}
	if !a.Tall() {
		return root(a.Sum(a.rows(0, len(out)).Predict(out, plus, minus, a.padded)))
	}
	total, _ := a.Sweep(func(lo, hi int, tally []float64) {
		own := minus
		if own != nil {
			own = own[lo:]
		}
		tally[0] += a.rows(lo, hi).Predict(out[lo:], plus[lo:], own, a.padded)
	})
	return root(a.Sum(total[0]))
}

// AddOuter adds uvᵀ.
func (a *Matrix) AddOuter(u, v []float64) {
	a.Rewritten()
	if a.Tall() {
		a.Sweep(func(lo, hi int, _ []float64) { a.rows(lo, hi).AddOuter(u[lo:], v) })
	} else {
		a.rows(0, len(u)).AddOuter(u, v)
	}
}
