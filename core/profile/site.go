package profile

import (
	"math"
	"slices"

	"armijo/core/internal/ellipsoid"
)

// site is what the parts of a search share.
type site struct {
	runs
	result Result // without its counts
	// noise is that in f at the minimum.
	noise float64

	// centre is the minimum, and errors and covariance are those there. Like every point of a search, they have the quantities after the variables.
	centre, errors, covariance []float64
	axes                       ellipsoid.Axes // of the variables' covariance
	// wellPosed says that every variable off the bounds has a standard error.
	wellPosed bool
	// wild marks the variables that the parabola does not describe over their own intervals.
	wild []bool
	// vouched is the largest size of each at which f was found to have its digits.
	vouched []float64
	fences  fences // those of the run at the centre, which every side begins with
}

// These are shares of the wanted rise.
const (
	// endTolerance is met before a last interpolation, so an end is well within 1%.
	endTolerance = 0.006
	// innerTolerance is what a run may leave of f.
	innerTolerance = 2e-4
	// A profile that dips by more than deepestDip has found a lower minimum.
	deepestDip = 0.005
)

// noiseMargin is the number of noise levels by which two values of f may differ by chance.
const noiseMargin = 3

// share is how far an f lies above the minimum, as a share of the wanted rise.
func (s *site) share(f float64) float64 { return (f - s.result.F) / s.result.Rise }

// noisy is the share that noise can make.
func (s *site) noisy() float64 { return noiseMargin * s.noise / s.result.Rise }

// chance is the share by which two minima may differ without meaning anything.
func (s *site) chance() float64 { return max(deepestDip, s.noisy()) }

// halfWidth is that of the parabola's interval, or NaN.
func (s *site) halfWidth(i int) float64 {
	return s.errors[i] * math.Sqrt(s.result.Rise/s.result.Errordef)
}

// first is the index in a point of the first of those that get intervals: the quantities if there are any, and otherwise the variables.
func (s *site) first() int { return min(s.quantities, 1) * s.n }

// fences are the bounds of the runs. They also keep a variable from straying where f has lost its digits.
type fences struct{ lower, upper []float64 }

func (f fences) clone() fences { return fences{slices.Clone(f.lower), slices.Clone(f.upper)} }

func (f fences) clamp(i int, x float64) float64 { return min(max(x, f.lower[i]), f.upper[i]) }

// between is halfway from one value to another: in their logarithms, if they lie orders of magnitude apart.
func between(a, b float64) float64 {
	const orders = 100
	if ratio := b / a; ratio > 0 && max(ratio, 1/ratio) > orders && !math.IsInf(ratio, 1) {
		return a * math.Sqrt(ratio)
	}
	return a/2 + b/2
}

// shut stops a variable halfway from where f is clean to where it is not.
func (f fences) shut(i int, clean, strayed float64) {
	halfway := between(clean, strayed)
	if strayed > clean {
		f.upper[i] = halfway
	} else {
		f.lower[i] = halfway
	}
}
