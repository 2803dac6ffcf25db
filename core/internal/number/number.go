// Package number holds the few tests, formulas and spellings of a float64 that the parts share.
package number

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Epsilon is the spacing of the float64 numbers just above 1.
const Epsilon = 0x1p-52

// Positive excludes NaN and infinity too.
func Positive(v float64) bool { return v > 0 && Finite(v) }

// Finite is false for NaN and the infinities. The conversions keep a compiler from fusing a product in v with the subtraction, which would leave its rounding error.
func Finite(v float64) bool { return float64(v)-float64(v) == 0 }

// AtLeast is max(v, limit) for a limit that is no NaN. Where the outcome is mostly the same, it takes a fifth of that one's time.
func AtLeast(v, limit float64) float64 {
	if v < limit {
		return limit
	}
	return v
}

// AtMost is the same for min.
func AtMost(v, limit float64) float64 {
	if v > limit {
		return limit
	}
	return v
}

// Truth is 1 or 0.
func Truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// Fill sets every entry.
func Fill(v []float64, value float64) {
	for i := range v {
		v[i] = value
	}
}

// Format spells the special values as the option table does.
func Format(v float64) string {
	if math.IsInf(v, 0) {
		return strings.TrimPrefix(strings.ToLower(fmt.Sprint(v)), "+")
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// Parabola returns the slope at 0 and the curvature of the parabola through 0 that changes so much at two offsets.
func Parabola(offsets, changes [2]float64) (slope, curvature float64) {
	first, second, width := changes[0]/offsets[0], changes[1]/offsets[1], offsets[1]-offsets[0]
	return (offsets[1]*first - offsets[0]*second) / width, 2 * (second - first) / width
}

// Scatter is a fixed pseudo-random number for each index, of either sign and of size ½ to 1.
func Scatter(i int) float64 {
	hash := uint64(i+1) * 0x9e3779b97f4a7c15
	hash = (hash ^ hash>>30) * 0xbf58476d1ce4e5b9
	hash = (hash ^ hash>>27) * 0x94d049bb133111eb
	return (0.5 + float64(hash>>11)*0x1p-54) * (1 - 2*float64(hash>>10&1))
}
