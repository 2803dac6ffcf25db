package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
)

// This file makes the triangle from J and r: from JᵀJ where that loses few digits, and otherwise by reflections.

// blockHeight is the rows of J that are factored at once. With a few dozen columns, they stay in the first caches. At a power of two, they would fight over its sets.
const blockHeight = 112

// The normal equations change a step and a covariance by about ε times the trace of (JᵀJ)⁻¹, for columns of norm 1.
// They serve where that leaves ten digits, or is a small share of what the errors of J do. Beyond the largest trace, it cannot be told from them.
const harmlessSpread, shareOfDoubt, largestSpread = 1e6, 0.01, 1e12

// fromGram makes the triangle and its inverse from JᵀJ and the gradient, and says whether they will do.
func (o *Model) fromGram(gram []float64, stride int, gradient []float64) (fit bool) {
	k, factors := len(o.free), o.factors
	o.sum.reset(k)
	for _, j := range o.free {
		if square := gram[j*(stride+1)]; !(square > 1/(reach.Huge*reach.Huge) && square < reach.Huge*reach.Huge) {
			return false // its products may have left the range
		}
	}
	for i, j := range o.free {
		row, products, factor := o.sum.tail(i), gram[j*stride:], factors[i]
		for l, other := range o.free[i:] {
			row[l] = products[other] * factor * factors[i+l]
		}
		row[k-i] = gradient[j] * factor / o.scale
	}
	if !o.sum.cholesky(1 / largestSpread) {
		return false
	}
	spread := o.invert()
	return spread <= harmlessSpread || spread <= largestSpread && number.Epsilon*spread <= shareOfDoubt*o.Doubt && o.Doubt*clearance < 1
}

// Rounding is the error that factoring so many rows gives a column. That of each block adds to it, as the steps of a random walk do.
func Rounding(m int) float64 { return number.Epsilon * math.Sqrt(max(1, float64(m)/blockHeight)) }

// TallyWidth is what Factor needs of the Split of a Matrix with n columns.
func TallyWidth(n int) int {
	return max(jacobian.TallyWidth(n), int(min(float64(n+1)*float64(n+2+blockHeight), math.MaxInt64/2)))
}

// byReflections makes the triangle. Each piece of the rows gets one of its own. Those of a rank are merged in order, and then those of all ranks.
func (o *Model) byReflections(s System) {
	k := len(o.free)
	o.sum.reset(k)
	if s.Matrix.Tall() {
		o.reflectPieces(s)
	} else {
		o.reflect(&o.sum, &s, 0, len(s.Pulls), o.block, o.u)
	}
	if s.Matrix.Distributed() {
		o.sum.asBlock(o.block)
		o.sum.reset(k)
		o.sum.absorbBlock(o.block, k, o.u, &s.Matrix.Split)
	}
}

func (o *Model) reflectPieces(s System) {
	k := len(o.free)
	_, pieces := s.Matrix.Sweep(func(lo, hi int, tally []float64) {
		work, block := tally[k*(k+1):], tally[(k+1)*(k+1):]
		o.reflect(&triangle{tally, k}, &s, lo, hi, block, work)
	})
	for tally := range pieces.Parts() {
		(&triangle{tally, k}).asBlock(o.block)
		o.sum.absorbBlock(o.block, k, o.u, &jacobian.Split{})
	}
}

// reflect adds some of this rank's rows to a triangle.
func (o *Model) reflect(sum *triangle, s *System, lo, hi int, block, work []float64) {
	k, n := len(o.free), s.Matrix.N
	for ; lo < hi; lo += blockHeight {
		height := min(blockHeight, hi-lo)
		o.gather(block, height, s.Matrix.Entries[lo*n:(lo+height)*n], n)
		for i := 0; s.Weights != nil && i < k; i++ {
			floats.Mul(block[i*height:][:height], s.Weights[lo:][:height])
		}
		side := block[k*height:][:height]
		for r, pull := range s.Pulls[lo:][:height] {
			side[r] = pull / o.scale
		}
		for r := 0; s.Weights != nil && r < height; r++ {
			side[r] /= max(s.Weights[lo+r], math.SmallestNonzeroFloat64)
		}
		sum.absorbBlock(block, height, work, &jacobian.Split{})
	}
}

// gather writes the free columns of some rows of n entries, scaled. It reads four rows at a time, in their order in memory, which a processor foresees.
func (o *Model) gather(block []float64, height int, rows []float64, n int) {
	factors, r := o.factors[:len(o.free)], 0
	for ; r+4 <= height; r += 4 {
		first, second, third, fourth := rows[r*n:][:n], rows[(r+1)*n:][:n], rows[(r+2)*n:][:n], rows[(r+3)*n:][:n]
		for i, j := range o.free {
			out, factor := (*[4]float64)(block[i*height+r:]), factors[i]
			out[0], out[1], out[2], out[3] = factor*first[j], factor*second[j], factor*third[j], factor*fourth[j]
		}
	}
	for ; r < height; r++ {
		for i, j := range o.free {
			block[i*height+r] = factors[i] * rows[r*n+j]
		}
	}
}
