package factor

import (
	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/number"
)

// The loops over an axis. A short one is done here, since a call of assembly would take longer, and with the same bits.

// short is the most entries for which that is faster.
const short = 10

// addScaled adds a multiple of as many entries of v to dst.
func addScaled(dst []float64, multiple float64, v []float64) {
	v = v[:len(dst)]
	if len(dst) > short {
		floats.AddScaled(dst, multiple, v)
		return
	}
	number.AddScaled(dst, multiple, v)
}

// dot multiplies u with as many entries of v.
func dot(u, v []float64) float64 {
	const inOrder = 3 // so many are summed from first to last on any processor
	v = v[:len(u)]
	if len(u) > inOrder {
		return floats.Dot(u, v)
	}
	return number.Dot(u, v)
}

// scale multiplies each entry.
func scale(v []float64, factor float64) {
	if len(v) > short {
		floats.Scale(factor, v)
		return
	}
	for i := range v {
		v[i] *= factor
	}
}
