// Package loss turns residuals into f, under the plain square or a robust loss.
package loss

import (
	"math"

	"armijo/core/internal/kernel"
	"armijo/core/internal/number"
	"armijo/core/internal/sweep"
)

// Kind is a function ρ of a squared residual z, with ρ(z) ≈ z near 0.
type Kind int

// The kinds, in the order of Names.
const (
	Linear Kind = iota
	SoftL1
	Huber
	Cauchy
	Arctan
)

// Names are SciPy's.
var Names = []string{"linear", "soft_l1", "huber", "cauchy", "arctan"}

// Loss gives f = ½ Σ Scale² ρ(r²/Scale²).
type Loss struct {
	Kind  Kind
	Scale float64
}

// Robust says that it is not the plain square.
func (l Loss) Robust() bool { return l.Kind != Linear }

// Cost returns f and ‖r‖. Both are +Inf where a residual is not finite, or the squares overflow.
func (l Loss) Cost(r []float64) (f, norm float64) { return l.Total(l.Sums(r)) }

// Sums returns those of r² and of ρ, which may be added to those of other residuals.
func (l Loss) Sums(r []float64) (squares, losses float64) {
	for len(r) > 0 { // in blocks, so that the rounding of a long sum does not hide the last steps
		block, own := r[:min(len(r), sweep.BlockSize)], 0.0
		for i := 0; l.Robust() && i < len(block); i++ {
			own += l.rho(l.square(block[i]))
		}
		squares, losses, r = squares+kernel.Squares(block), losses+own, r[len(block):]
	}
	return squares, losses
}

// Total is Cost, from them.
func (l Loss) Total(squares, losses float64) (f, norm float64) {
	switch {
	case !(squares <= math.MaxFloat64):
		return math.Inf(1), math.Inf(1)
	case l.Robust():
		return losses * l.Scale * l.Scale / 2, math.Sqrt(squares)
	default:
		return squares / 2, math.Sqrt(squares)
	}
}

// Pulls writes the slope of f in each residual, so that the gradient is Jᵀpulls.
func (l Loss) Pulls(pulls, r []float64) {
	for i, v := range r {
		slope, _ := l.slopes(l.square(v))
		pulls[i] = slope * v
	}
}

// Weights writes the root of f's curvature in each residual. An outlier has little or none, which would send a step
// far away, so it is given at least a share of the curvature of the parabola that lies above the loss.
func (l Loss) Weights(weights, r []float64, share float64) {
	for i, v := range r {
		slope, curvature := l.slopes(l.square(v))
		weights[i] = math.Sqrt(max(curvature, share*slope))
	}
}

// Curvatures writes the weights of the covariance, which are the true ones, but as in SciPy never quite 0.
func (l Loss) Curvatures(weights, r []float64) {
	l.Weights(weights, r, 0)
	for i, weight := range weights {
		weights[i] = max(weight, math.Sqrt(number.Epsilon))
	}
}

// Bends writes the curvatures themselves, which may be negative.
func (l Loss) Bends(bends, r []float64) {
	for i, v := range r {
		_, bends[i] = l.slopes(l.square(v))
	}
}

func (l Loss) square(r float64) float64 {
	r /= l.Scale
	return min(r*r, math.MaxFloat64)
}

func (l Loss) rho(z float64) float64 {
	switch {
	case l.Kind == SoftL1:
		return 2 * (z / (math.Sqrt(1+z) + 1))
	case l.Kind == Huber && z > 1:
		return 2*math.Sqrt(z) - 1
	case l.Kind == Cauchy:
		return math.Log1p(z)
	case l.Kind == Arctan:
		return math.Atan(z)
	}
	return z
}

// slopes returns ρ′, and ρ′ + 2zρ″.
func (l Loss) slopes(z float64) (slope, curvature float64) {
	switch {
	case l.Kind == SoftL1:
		slope = 1 / math.Sqrt(1+z)
		return slope, slope / (1 + z)
	case l.Kind == Huber && z > 1:
		return 1 / math.Sqrt(z), 0
	case l.Kind == Cauchy:
		slope = 1 / (1 + z)
		return slope, slope * (2*slope - 1)
	case l.Kind == Arctan:
		slope = 1 / (1 + z*z)
		return slope, slope * (4*slope - 3)
	}
	return 1, 1
}
