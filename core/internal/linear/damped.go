package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/jacobian"
	"armijo/internal/arena"
)

// Damped is JᵀJ plus a multiple of the identity in the variables' sizes, as a factor. No variable is left out of it, since something else may decide that one.
type Damped struct {
	sum         triangle
	block, work []float64
}

// Take takes the memory for m residuals of n variables.
func (d *Damped) Take(memory *arena.Arena, m, n int) {
	d.sum.take(memory, n)
	d.block, d.work = arena.Take[float64](memory, min(m, blockHeight)*(n+1)), arena.Take[float64](memory, n+1)
}

// Factor makes it, with the rows weighted unless that is nil, and writes n directions whose outer products add up to its inverse.
func (d *Damped) Factor(matrix *jacobian.Matrix, weights, size []float64, damping float64, axis func(k int) []float64) {
	n, m, unit := matrix.N, len(matrix.Entries)/matrix.N, 1/math.Sqrt(damping)
	d.sum.reset(n)
	for first := 0; first < m; first += blockHeight {
		height := min(blockHeight, m-first)
		for r := range height {
			weight := unit
			if weights != nil {
				weight *= weights[first+r]
			}
			for j, entry := range matrix.Row(first + r) {
				d.block[j*height+r] = weight * entry * size[j]
			}
			d.block[n*height+r] = 0
		}
		d.sum.absorbBlock(d.block, height, d.work, &jacobian.Split{})
	}
	for j := range n {
		clear(d.work)
		d.work[j] = 1
		d.sum.absorbRow(d.work)
	}
	for k := range n {
		d.sum.inverseColumn(k, axis(k))
		floats.Mul(axis(k), size)
		floats.Scale(unit, axis(k))
	}
}
