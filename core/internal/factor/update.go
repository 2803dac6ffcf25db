package factor

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Pair is a step s and its change of gradient y, which involve only the first len(S) variables of the order.
type Pair struct {
	Step []float64 // s itself
	S, Y []float64 // the weights Z⁻¹s and Zᵀy
}

// Resolve works out the weights, for the first m variables.
func (p *Pair) Resolve(a *Axes, y []float64, m int) {
	p.S, p.Y = p.S[:m], p.Y[:m]
	a.Resolve(p.S, p.Step)
	a.Slopes(p.Y, y)
}

// Update multiplies H by growth, and then makes Hy = s by the BFGS formula. It needs sᵀy > 0, and spends the pair's weights.
func (a *Axes) Update(p *Pair, growth float64) {
	sy, root := dot(p.S, p.Y), math.Sqrt(growth)
	alongS := 1 / (floats.Norm(p.S, 2) * math.Sqrt(sy))
	for k, s := range p.S {
		p.S[k] = alongS*s - root*p.Y[k]/sy
		if growth != 1 {
			scale(a.axis(k), root)
		}
	}
	a.addOuter(p.Step, p.S)
}

// Stretch adds share·vvᵀ to H, where v involves as many variables as scratch has entries. It refuses to leave H indefinite.
func (a *Axes) Stretch(v []float64, share float64, scratch []float64) {
	a.Resolve(scratch, v)
	if square := 1 + share*dot(scratch, scratch); square > 0 {
		floats.Scale(share/(1+math.Sqrt(square)), scratch)
		a.addOuter(v, scratch)
	}
}
