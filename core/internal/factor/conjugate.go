package factor

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Conjugate makes the axes conjugate under a Hessian that was measured along them, by factoring it as LDLᵀ. Each then has a curvature of ±1.
//
// matrix is n by n, of which the lower triangle is read, and so is scratch. A curvature is resolved if its size is at least that
// share of the axis's squared length in the old ones. Otherwise the least that would be stands in for it, so that H stays finite.
// curvature gets that of each variable's new axis, and strength its size against that squared length.
func (a *Axes) Conjugate(matrix, scratch []float64, resolved float64, curvature, strength []float64) {
	weights := func(k int) []float64 { return scratch[k*a.n:][:k+1] }
	for k, i := range a.order {
		row, own := matrix[k*a.n:], weights(k)
		clear(own)
		own[k] = 1
		pivot := row[k]
		for j := range k {
			coupling := floats.Dot(weights(j), row[:j+1])
			if signed := coupling; coupling != 0 {
				if curvature[a.order[j]] <= -1 {
					signed = -coupling
				}
				floats.AddScaled(own[:j+1], -signed, weights(j))
				pivot -= signed * coupling
			}
		}
		square := floats.Dot(own, own)
		size := max(math.Abs(pivot), resolved*square)
		floats.Scale(1/math.Sqrt(size), own)
		curvature[i], strength[i] = pivot/size, math.Abs(pivot)/square
	}
	for k := a.n - 1; k >= 0; k-- {
		column, own := a.column(k), weights(k)
		floats.Scale(own[k], column[:k+1])
		for j, weight := range own[:k] {
			if weight != 0 {
				floats.AddScaled(column[:j+1], weight, a.column(j)[:j+1])
			}
		}
	}
}

// ToCoordinates turns the second derivatives along the variables' Directions, as a symmetric n by n matrix, into the Hessian.
func (a *Axes) ToCoordinates(matrix []float64) {
	// A row holds the slopes of a gradient along the directions, and so then does a column.
	for pass := range 2 {
		for r := range a.n {
			row := matrix[r*a.n:][:a.n]
			for _, i := range a.order {
				a.Direction(i, true).Solve(row, row[i])
			}
		}
		for i := range a.n {
			for j := range i {
				below, above := &matrix[i*a.n+j], &matrix[j*a.n+i]
				if *below, *above = *above, *below; pass == 1 {
					*above = *below
				}
			}
		}
	}
}
