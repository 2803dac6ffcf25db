// Package ellipsoid holds a covariance as its axes. Unlike the matrix, they keep their digits where variables are
// all but perfectly correlated, and they tell which combinations are determined where single variables are not.
package ellipsoid

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/number"
	"armijo/core/internal/reach"
	"armijo/internal/arena"
)

// Axes has n rows of n, which are conjugate moves of x that each raise f by ½, and then a row with the standard error along each.
//
// That is NaN for an axis that the data do not determine. It is as long as it must be at least: a quantity that
// it moves by more than all the others do is undetermined. A variable that no axis moves is fixed.
type Axes struct {
	Entries []float64
	n       int
}

// Take returns those of n variables.
func Take(memory *arena.Arena, n int) Axes { return Axes{arena.Take[float64](memory, n*(n+1)), n} }

// View is of entries that exist.
func View(entries []float64, n int) Axes { return Axes{entries, n} }

// Move returns the k-th.
func (a Axes) Move(k int) []float64 { return a.Entries[k*a.n:][:a.n] }

// Errors returns the last row.
func (a Axes) Errors() []float64 { return a.Move(a.n) }

// Blank says that nothing has been measured.
func (a Axes) Blank() { number.Fill(a.Entries, math.NaN()) }

// Known says that something has.
func (a Axes) Known() bool {
	return len(a.Entries) > 0 && number.Finite(floats.Norm(a.Entries[:a.n*a.n], 1))
}

// Determined says that the k-th has a standard error.
func (a Axes) Determined(k int) bool { return !math.IsNaN(a.Errors()[k]) }

// Used says that it moves some variable.
func (a Axes) Used(k int) bool { return floats.Norm(a.Move(k), 1) > 0 }

// SetIdle makes the k-th that of a variable of which nothing is known.
func (a Axes) SetIdle(k, variable int) {
	clear(a.Move(k))
	a.Move(k)[variable], a.Errors()[k] = reach.Huge, math.NaN()
}

// Variance is that of a variable along the determined axes.
func (a Axes) Variance(i int) (sum float64) {
	for k, deviation := range a.Errors() {
		if part := deviation * a.Move(k)[i]; a.Determined(k) {
			sum += part * part
		}
	}
	return sum
}

// Describes says that they give the variances of a matrix, which a caller may have changed since.
func (a Axes) Describes(covariance []float64) bool {
	const rounding = 1e-6
	for i := range a.n {
		if variance := covariance[i*(a.n+1)]; number.Finite(variance) && !(math.Abs(a.Variance(i)-variance) <= rounding*variance) {
			return false
		}
	}
	return true
}
