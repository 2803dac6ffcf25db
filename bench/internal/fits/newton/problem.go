package newton

import (
	"math"
	"slices"

	"armijo/bench/internal/fits/dual"
)

// Variable has bounds, which may be infinite. Equal ones hold it.
type Variable struct {
	Lower, Upper float64
	// Scale is the least length that it is measured by, and is positive.
	Scale float64
}

// Clamp moves a value within the bounds.
func (v Variable) Clamp(at float64) float64 { return min(max(at, v.Lower), v.Upper) }

// Size is a rough length for the variable near a value.
func (v Variable) Size(at float64) float64 { return max(math.Abs(at), v.Scale) }

// Problem is a formula to minimize within bounds.
type Problem struct {
	F         dual.Formula
	Variables []Variable
}

// Holding is the problem with some variables fixed where x has them.
func (p Problem) Holding(x []float64, held ...int) Problem {
	p.Variables = slices.Clone(p.Variables)
	for _, i := range held {
		p.Variables[i].Lower, p.Variables[i].Upper = x[i], x[i]
	}
	return p
}

// freeVariables lists those that no bound holds.
func (p Problem) freeVariables(x, g []float64) (loose []int) {
	for i, v := range p.Variables {
		if held := v.Lower == v.Upper || x[i] == v.Lower && g[i] > 0 || x[i] == v.Upper && g[i] < 0; !held {
			loose = append(loose, i)
		}
	}
	return loose
}

func (p Problem) relativeLength(step, x []float64) (length float64) {
	for i, v := range p.Variables {
		length = max(length, math.Abs(step[i])/v.Size(x[i]))
	}
	return length
}
