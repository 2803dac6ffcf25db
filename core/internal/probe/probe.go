// Package probe spends evaluations on questions. Each is a small ask/tell machine that works in rounds:
//
//	Differences  what is the gradient?
//	Survey       what is each variable's scale?
//	Test         how far can f still fall?
//	Descent      where does the step that it suggests lead?
//	Curvature    what is the Hessian?
//
// The package knows nothing of a run's limits, or of what becomes of an answer.
package probe

import (
	"math"

	"armijo/core/internal/region"
)

// Question is under way at a point. The points of a round do not depend on
// each other's values, so they can be evaluated together.
type Question interface {
	// Pending counts the points of this round that have not been told.
	Pending() int
	// Place writes the k-th of them to x.
	Place(at *region.Point, k int, x []float64)
	// WantsGradient says whether they need one.
	WantsGradient() bool
	// Tell takes the evaluation at the first, and says whether there are more.
	Tell(at, probed *region.Point) (more bool)
}

const (
	firstStep       = 1e-4 // of a variable's size, where nothing else is known
	retreatFromEdge = 1e3  // divides a step at which f was not finite
)

// fit picks two offsets within the room on each side: both sides if they fit,
// and otherwise one and two steps to the roomier one. A negative step prefers the lower side.
func fit(step, below, above float64) (near, far float64) {
	switch size := math.Abs(step); {
	case below >= size && above >= size:
		return step, -step
	case above >= min(2*size, below):
		step = min(size, above/2)
	default:
		step = -min(size, below/2)
	}
	return step, 2 * step
}

// representable returns the offset that moving variable i from x really makes.
func representable(bounds *region.Bounds, i int, x, offset float64) float64 {
	return bounds.Inside(i, x+offset) - x
}

// listOpen lists the entries whose step is not 0.
func listOpen(open []int, steps []float64) []int {
	open = open[:0]
	for i, step := range steps {
		if step != 0 {
			open = append(open, i)
		}
	}
	return open
}

func copyVectors(to, from []*[]float64) {
	for k, vector := range from {
		copy(*to[k], *vector)
	}
}
