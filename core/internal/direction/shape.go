package direction

import "math"

// shape reads from f, which a secant ignores, how the curvature changed along a step.
type shape struct {
	// flatness was 0 for a parabola on the last step, (p−2)/(p−1) for |t|ᵖ, and 1 for an exponential.
	flatness float64
}

// unknownFlatness is too far from any real one to match it.
const unknownFlatness = -1

// lengthen returns factors for the steps of all pairs, and for the newest alone.
// left is the slope at the end of the step over that at its start, and gain is
// the fall in f over what the starting slope promised.
func (s *shape) lengthen(left, gain float64) (all, newest float64) {
	last, onParabola := s.flatness, (1+left)/2
	s.flatness = unknownFlatness
	if left > 0 && left < 1 {
		onExponential := (1 - left) / -math.Log(left)
		s.flatness = min((onParabola-gain)/(onParabola-onExponential), 0.75)
	}
	if s.flatness > 0 && math.Abs(s.flatness-last) <= 0.1 {
		// Twice the same power: the whole Hessian is fading, and a secant would
		// only close in linearly. Aim at the minimum of that power.
		remaining := math.Pow(left, 1-s.flatness)
		return min(remaining/(1-remaining)*(1-left)/left, 10), 1
	}
	// Otherwise move most of the way to the curvature that a cubic has at the end of the step.
	curvature := 1 + 0.7*6*(gain-onParabola)/(1-left)
	if math.IsNaN(curvature) {
		return 1, 1
	}
	return 1, 1 / min(max(curvature, 0.2), 5)
}

// showsShape says that the decrease in f is not too much rounding to tell anything.
func (at *Arrival) showsShape() bool {
	const least = 1e-9 // of f
	return at.Decrease > least*math.Abs(at.F)
}
