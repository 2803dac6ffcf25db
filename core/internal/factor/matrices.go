package factor

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/kernel"
	"armijo/core/internal/number"
)

// This file holds products of Z with whole matrices. Each keeps a block of axes in cache while all the vectors pass by it.

// dropNegligible sets to 0 the weights that are lost beside one of the given size. Those of a banded Hessian
// decay without end, and a processor can take a hundred times as long over a product that underflows.
func dropNegligible(weights []float64, beside float64) {
	const negligible = 0x1p-300 // a product of three such is still a normal number
	for k, weight := range weights {
		if math.Abs(weight) < negligible*math.Abs(beside) {
			weights[k] = 0
		}
	}
}

// CoordinateLengths sets out to the step that has a curvature of 1 when each variable moves alone. It takes O(n³) time.
func (a *Axes) CoordinateLengths(out []float64) {
	for first, end := range a.blocksUp {
		weights := func(p int) []float64 { return a.batch[(p-first)*a.n:][:p+1] }
		for p := first; p < end; p++ {
			clear(weights(p))
			weights(p)[p] = 1
		}
		for lo := first; lo >= 0; lo -= blockSize {
			for p := first; p < end; p++ {
				v := weights(p)[:min(lo+blockSize, p+1)]
				a.substitute(v, lo)
				dropNegligible(v[lo:], weights(p)[p])
				if lo > 0 {
					floats.Scale(-1, v[lo:]) // which takes these axes out of the rest, and leaves the norm as it is
					a.addAxes(v[:lo], lo, v[lo:])
				}
			}
		}
		for p := first; p < end; p++ {
			out[a.order[p]] = 1 / floats.Norm(weights(p), 2)
		}
	}
}

// ToDirections turns each row of an n by n matrix from a gradient into its slopes along the variables' Directions.
func (a *Axes) ToDirections(matrix []float64) {
	row := func(r int) []float64 { return matrix[r*a.n:][:a.n] }
	for r := range a.n {
		copy(row(r), a.gather(row(r), a.n))
	}
	perMoves := a.work[1]
	for k := range perMoves {
		perMoves[k] = 1 / a.axis(k)[k]
	}
	for lo, hi := range a.blocksDown {
		for r := range a.n {
			g, early := row(r), a.work[0][:hi-lo]
			clear(early)
			if lo > 0 {
				kernel.Dots(early, a.z[lo*a.n:], a.n, g[:lo])
			}
			for k := hi - 1; k >= lo; k-- {
				axis, perMove := a.axis(k), perMoves[k]
				slope := early[k-lo] * perMove
				for p, move := range axis[lo:k] {
					slope += move * perMove * g[lo+p]
				}
				g[k] += slope
			}
		}
	}
	for r := range a.n {
		slopes, ordered := row(r), a.work[0]
		copy(ordered, slopes)
		for p, i := range a.order {
			slopes[i] = ordered[p]
		}
	}
}

// Outer sets an n by n matrix to the sum of the outer products of some variables' axes. With all of them that is H. scratch is as large.
func (a *Axes) Outer(matrix, scratch []float64, counts func(variable int) bool) {
	clear(scratch)
	var hi int
	for lo := 0; lo < a.n; lo = max(hi, lo+1) {
		for hi = lo; hi < min(lo+blockSize, a.n) && counts(a.order[hi]); {
			hi++
		}
		for p := 0; p < hi && lo < hi; p++ {
			moves := a.work[0][:hi-lo]
			for k := range moves {
				moves[k] = a.column(lo + k)[p]
			}
			a.addAxes(scratch[p*a.n:][:p+1], lo, moves)
		}
	}
	for p, i := range a.order {
		for q, j := range a.order[:p+1] {
			matrix[i*a.n+j], matrix[j*a.n+i] = scratch[p*a.n+q], scratch[p*a.n+q]
		}
	}
}

// Conjugate makes the axes conjugate under a Hessian that was measured along them, by factoring it as LDLᵀ. Each then has a curvature of ±1.
//
// matrix is n by n, of which the lower triangle is read, and so is scratch. A curvature is resolved if its size is at least that
// share of the axis's squared length in the old ones. Otherwise the least that would be stands in for it, so that H stays finite.
// curvature gets that of each variable's new axis, and strength its size against that squared length.
func (a *Axes) Conjugate(matrix, scratch []float64, resolved float64, curvature, strength []float64) {
	// Row k of scratch holds the weights of the old axes in the new one. Until that is done, the last is its pivot.
	clear(scratch)
	weights := func(k int) []float64 { return scratch[k*a.n:][:k+1] }
	sign := func(k int) float64 { return 1 - 2*number.Truth(curvature[a.order[k]] <= -1) }
	for k := range a.n {
		weights(k)[k] = matrix[k*a.n+k]
	}
	for lo, hi := range a.blocksUp {
		for k := lo; k < hi; k++ {
			row, own := matrix[k*a.n:], weights(k)
			pivot := own[k]
			own[k] = 1
			for j := lo; j < k; j++ {
				if coupling := dot(weights(j), row); coupling != 0 {
					addScaled(own[:j+1], -sign(j)*coupling, weights(j))
					pivot -= sign(j) * coupling * coupling
				}
			}
			dropNegligible(own, 1)
			square := dot(own, own)
			size := max(math.Abs(pivot), resolved*square)
			scale(own, 1/math.Sqrt(size))
			curvature[a.order[k]], strength[a.order[k]] = pivot/size, math.Abs(pivot)/square
		}
		for k := hi; k < a.n; k++ {
			own, shares := weights(k), a.work[0][:hi-lo]
			clear(shares)
			kernel.Dots(shares, scratch[lo*a.n:], a.n, matrix[k*a.n:][:hi])
			for j, coupling := range shares {
				shares[j] = -sign(lo+j) * coupling
				own[k] += shares[j] * coupling
			}
			kernel.Combine(own[:hi], own[:hi], 1, scratch[lo*a.n:], a.n, shares)
		}
	}
	a.recombine(scratch)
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
				*below, *above = *above, *below
				if pass == 1 {
					*above = *below
				}
			}
		}
	}
}
