package ellipsoid

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/number"
)

// This file goes between axes and matrices.

// Factor finds the axes of a covariance that is variance times the inverse Hessian, and says whether it is one.
// A variable whose own entry is not finite is undetermined, unless it is held. left has room for n numbers.
func (a Axes) Factor(covariance []float64, variance float64, held func(i int) bool, left []float64) (valid bool) {
	// Shares of a variable's variance: what rounding leaves of one that others explain, and what a matrix that was printed may.
	const rounding, tolerated = 16 * number.Epsilon, 1e-3
	n, deviation := a.n, math.Sqrt(variance)
	own := func(i int) float64 { return covariance[i*(n+1)] }
	clear(a.Entries)
	k := 0
	for i := range n {
		left[i] = number.Truth(number.Positive(own(i)) && !held(i))
		if own(i) < 0 {
			return false
		}
	}
	for ; k < n; k++ {
		pivot := floats.MaxIdx(left)
		if left[pivot] <= rounding {
			break
		}
		move, length := a.Move(k), math.Sqrt(left[pivot]*own(pivot))
		for i := range move {
			if left[i] != 0 {
				move[i] = covariance[pivot*n+i]
			}
		}
		for earlier := range k {
			floats.AddScaled(move, -a.Move(earlier)[pivot], a.Move(earlier))
		}
		for i := range move {
			if left[i] == 0 {
				move[i] = 0
				continue
			}
			move[i] /= length
			left[i] -= move[i] * move[i] / own(i)
			if !(left[i] > -tolerated) {
				return false
			}
		}
		left[pivot], a.Errors()[k] = 0, deviation
	}
	floats.Scale(1/deviation, a.Entries[:k*n])
	for i := range n {
		if !number.Finite(own(i)) && !held(i) {
			a.SetIdle(k, i)
			k++
		}
	}
	return true
}

// Outer sets a matrix to the sum of the outer products of some rows, each times its error. Rows without one are left out.
func Outer(matrix []float64, size int, row func(k int) []float64, errors []float64) {
	clear(matrix)
	for k, deviation := range errors {
		if !(deviation > 0) {
			continue
		}
		for i, part := range row(k) {
			floats.AddScaled(matrix[i*size:][:i+1], part*deviation*deviation, row(k)[:i+1])
		}
	}
	for i := range size {
		for j := range i {
			matrix[j*size+i] = matrix[i*size+j]
		}
	}
}

// Strike makes a row and its column NaN.
func Strike(matrix []float64, n, i int) {
	for other := range n {
		matrix[i*n+other], matrix[other*n+i] = math.NaN(), math.NaN()
	}
}

// Correlate writes the correlations of an n by n covariance to another matrix. They are NaN for a variable without a positive variance.
func Correlate(correlation, covariance []float64, n int) {
	for i := range n {
		correlation[i*(n+1)] = math.NaN()
		if variance := covariance[i*(n+1)]; number.Positive(variance) {
			correlation[i*(n+1)] = math.Sqrt(variance)
		}
		for j := range i {
			entry := min(max(covariance[i*n+j]/correlation[i*(n+1)]/correlation[j*(n+1)], -1), 1)
			correlation[i*n+j], correlation[j*n+i] = entry, entry
		}
	}
	for i := range n {
		correlation[i*(n+1)] /= correlation[i*(n+1)]
	}
}
