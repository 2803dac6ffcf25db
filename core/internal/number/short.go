package number

import "math"

// This file is for vectors of a few entries, on which the call of a vector loop would take longer than the work.

// Dot is as long as a.
func Dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

// AddScaled is as long as v.
func AddScaled(out []float64, scale float64, v []float64) {
	out = out[:len(v)]
	for i, entry := range v {
		out[i] += scale * entry
	}
}

// Subtract sets out = a − b, and returns it.
func Subtract(out, a, b []float64) []float64 {
	a, b = a[:len(out)], b[:len(out)]
	for i := range out {
		out[i] = a[i] - b[i]
	}
	return out
}

// Sums of squares between these have lost nothing to the ends of the range.
const leastSquares, mostSquares = 1e-280, math.MaxFloat64

// Hypot is that of package math, at a third of its cost for ordinary numbers.
func Hypot(a, b float64) float64 {
	if squares := a*a + b*b; squares >= leastSquares && squares <= mostSquares {
		return math.Sqrt(squares)
	}
	return math.Hypot(a, b)
}

// Norm is the same for a vector.
func Norm(v []float64) (norm float64) {
	var squares float64
	for _, entry := range v {
		squares += entry * entry
	}
	if squares >= leastSquares && squares <= mostSquares {
		return math.Sqrt(squares)
	}
	for _, entry := range v {
		norm = math.Hypot(norm, entry)
	}
	return norm
}
