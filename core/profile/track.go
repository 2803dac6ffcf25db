package profile

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/number"
)

// track is the curve of minima over the other variables, as one parameter or quantity moves away from the centre. It says where to start the next run.
type track struct {
	parameter int
	centre    []float64
	tangent   []float64 // of the curve there, by the covariance; 0 where that says nothing
	points    [][]float64
	// idle are the variables that the covariance does not move along the curve.
	idle       []int
	covariance []float64
	// wild marks the variables whose standard errors are no measure of a small move.
	wild []bool
}

const (
	// uncorrelated is a correlation within the errors of the covariance.
	uncorrelated = 0.002
	// nudge is how many standard errors an idle variable starts from its place. That is worth fifty times what a run may leave.
	nudge = 0.2
)

func newTrack(parameter int, centre, covariance []float64, wild []bool) track {
	n := len(centre)
	t := track{parameter: parameter, centre: centre, tangent: make([]float64, n), points: [][]float64{centre}, covariance: covariance, wild: wild}
	for j, entry := range covariance[parameter*n:][:n] {
		if slope := entry / covariance[parameter*(n+1)]; number.Finite(slope) {
			t.tangent[j] = slope
		}
		if j < len(wild) && !wild[j] && math.Abs(entry) < uncorrelated*t.sigma(parameter)*t.sigma(j) {
			t.idle = append(t.idle, j)
		}
	}
	return t
}

func (t *track) sigma(i int) float64 { return math.Sqrt(t.covariance[i*(len(t.centre)+1)]) }

// unsettle brings a start within the fences, and moves the idle variables that are still in their places.
// Where f is even in one, as in a scatter that is best at 0,
// its slope stays 0 after its minimum has turned into a maximum, and only a run that starts beside it finds that out.
func (t *track) unsettle(x []float64, within fences) []float64 {
	n, value := len(x), x[t.parameter]
	for _, j := range t.idle {
		if sigma := t.sigma(j); math.Abs(x[j]-t.centre[j]) < nudge*sigma/2 {
			roomier := math.Copysign(1, min(within.upper[j]-x[j], sigma)-min(x[j]-within.lower[j], sigma))
			for i, entry := range t.covariance[j*n:][:len(t.wild)] { // the others follow, or it would climb the side of a valley
				if !math.IsNaN(entry) && !t.wild[i] {
					x[i] += roomier * nudge * entry / sigma
				}
			}
		}
	}
	for i := range within.lower {
		x[i] = within.clamp(i, x[i])
	}
	x[t.parameter] = value
	return x
}

// forget drops some points, but never the centre.
func (t *track) forget(drops func(x []float64) bool) {
	t.points = slices.DeleteFunc(t.points, func(x []float64) bool { return x[t.parameter] != t.centre[t.parameter] && drops(x) })
}

func (t *track) add(x []float64) {
	t.points = slices.DeleteFunc(t.points, func(old []float64) bool { return old[t.parameter] == x[t.parameter] })
	t.points = append(t.points, slices.Clone(x))
}

// sortFrom puts first the points that are nearest to a value of the parameter.
func (t *track) sortFrom(value float64) {
	slices.SortStableFunc(t.points, func(a, b []float64) int {
		return int(math.Copysign(1, math.Abs(a[t.parameter]-value)-math.Abs(b[t.parameter]-value)))
	})
}

// at returns the point that is nearest to a value.
func (t *track) at(value float64) []float64 {
	t.sortFrom(value)
	return slices.Clone(t.points[0])
}

// nearest leaves the other variables where they are there.
func (t *track) nearest(value float64) []float64 {
	x := t.at(value)
	x[t.parameter] = value
	return x
}

// scaled moves those without a standard error in proportion, if the parameter has none either. That is how several run off to infinity together.
func (t *track) scaled(value float64) []float64 {
	x := t.nearest(value)
	ratio := value / t.points[0][t.parameter]
	for j := range t.wild {
		if j != t.parameter && math.IsNaN(t.sigma(j)) && math.IsNaN(t.sigma(t.parameter)) && number.Positive(ratio) {
			x[j] *= ratio
		}
	}
	return x
}

// predict moves them along the curve: by its tangent at first, and then by the chord of the two nearest points.
func (t *track) predict(value float64) []float64 {
	x, i := t.nearest(value), t.parameter
	near := t.points[0]
	slope := t.tangent
	if len(t.points) > 1 {
		other := t.points[1]
		slope = floats.SubTo(make([]float64, len(x)), near, other)
		floats.Scale(1/(near[i]-other[i]), slope)
	}
	floats.AddScaled(x, value-near[i], slope)
	x[i] = value
	if floats.HasNaN(x) || math.IsInf(floats.Norm(x, math.Inf(1)), 0) {
		return t.nearest(value)
	}
	return x
}
