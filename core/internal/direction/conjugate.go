package direction

import (
	"math"

	"armijo/core/internal/kernel"
	"armijo/core/internal/linesearch"
	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/core/internal/tally"
)

// conjugate is the direction without memory, −θg + βd. With a preconditioner
// M it is −θMg + βd, and the products are those that M defines.
type conjugate struct {
	Params
	neverFull
	preconditioner *Preconditioner
	plain          // d is the direction times the scale

	products   products
	keep, pull float64 // the next d is keep·d + pull·(g or Mg)
	answered   bool    // the preconditioner has been applied to this gradient
	steps      firstSteps
}

func (c *conjugate) Forget() {
	clear(c.d)
	c.products, c.answered, c.steps = products{}, false, firstSteps{}
}

func (c *conjugate) Prepare(at *Arrival) (Line, bool) {
	p, t := &c.products, at.Tally
	oldScale := at.Scale / at.Growth
	if c.preconditioner != nil && !c.answered {
		kernel.Combine(c.preconditioner.In, at.G, oldScale, nil, 0, nil)
		return Line{}, false
	}
	c.answered = false
	p.tau, p.gd, p.dy = c.Tau, t[tally.GD], t[tally.DY]
	if c.preconditioner == nil {
		p.gg, p.gy, p.yy, p.dd = t[tally.GG], t[tally.GY], t[tally.YY], t[tally.DD]
	}

	theta, beta := c.coefficients(at.Taken)
	slope := -theta*p.gg + beta*p.gd
	line := Line{Unit: 1 / at.Scale, Grounds: Grounds{Informed: at.Taken > 0 && p.dy > 0}}
	line.Guessed = !line.Informed && !c.Published && c.preconditioner == nil
	line.Step = c.firstStep(at, slope) / at.Growth

	// From here on, all is on the scale of the new gradient.
	c.keep, c.pull = beta*at.Growth, -theta*at.Growth
	if c.preconditioner == nil {
		c.pull *= oldScale
	}
	square := at.Growth * at.Growth
	line.Slope = slope * square
	p.dd = p.squaredLength(theta, beta) * square
	p.gg0, p.gd0 = p.gg*square, line.Slope
	c.steps.rescale(1 / at.Growth)
	return line, true
}

// coefficients applies the method's rule. Outside the paper preset, a rule
// that loses descent restarts from the gradient.
func (c *conjugate) coefficients(taken float64) (theta, beta float64) {
	const leastDescent, leastLooseCosine = 1e-3, 0.03
	p := &c.products
	if taken == 0 {
		return 1, 0
	}
	theta, beta = 1, c.Rule.beta(p)
	if c.Rule.theta != nil {
		theta = c.Rule.theta(p)
	}
	least := leastDescent * p.gg
	if c.Search < linesearch.StrongWolfe {
		// After a loose search, d can grow until it stands square to g.
		least = max(least, leastLooseCosine*math.Sqrt(p.gg*p.squaredLength(theta, beta)))
	}
	if !number.Finite(theta) || !number.Finite(beta) || !c.Published && theta*p.gg-beta*p.gd < least {
		return 1, 0
	}
	return theta, beta
}

// squaredLength is that of −θg + βd.
func (p *products) squaredLength(theta, beta float64) float64 {
	return theta*theta*p.gg - 2*theta*beta*p.gd + beta*beta*p.dd
}

// firstStep is the first trial along the new direction, on the old scale.
func (c *conjugate) firstStep(at *Arrival, slope float64) float64 {
	p := &c.products
	unit := at.Growth / at.Scale
	switch {
	case c.Published:
		return publishedFirstStep(p, at.Taken, unit)
	case at.Taken == 0 && c.preconditioner != nil:
		return unit
	case at.Taken == 0:
		return at.firstLength() / math.Sqrt(p.gg)
	case c.Search >= linesearch.Wolfe || c.Rule.theta != nil:
		return matchingFirstStep(p, at.Taken, slope)
	default:
		return c.steps.next(p, at.Taken)
	}
}

func (c *conjugate) Absorb(lo, hi int, at *Arrival, t []float64) {
	if at.Taken > 0 {
		kernel.Combine(c.preconditioner.In[lo:hi], at.GBefore[lo:hi], at.Scale/at.Growth, nil, 0, nil)
		kernel.Dots(t[tally.Cross:][:1], c.preconditioner.In[lo:hi], 0, c.preconditioner.Out[lo:hi])
		// An abandoned request is made again, and must find its input.
		kernel.Combine(c.preconditioner.In[lo:hi], at.G[lo:hi], at.Scale/at.Growth, nil, 0, nil)
	}
}

func (c *conjugate) Absorbed(t []float64) (last bool) {
	p := &c.products
	p.gg = t[tally.QR]
	p.gy = p.gg - t[tally.Cross]
	p.yy = p.gy - t[tally.Cross] + p.gg0
	c.answered = true
	return true
}

func (c *conjugate) Turn(lo, hi int, xNew []float64, at *Arrival, step float64, t []float64) {
	z := at.G
	if c.preconditioner != nil {
		z = c.preconditioner.Out
	}
	c.turn(lo, hi, xNew, at.X, z, c.keep, c.pull, step, t)
}

func (c *conjugate) Seed([]float64) {}

func (c *conjugate) Scaling(out []float64, _ *Measurement) { clear(out) }

// ApplyInverseHessian knows only the curvature along the last step.
func (c *conjugate) ApplyInverseHessian(out, v []float64, m *Measurement) {
	kernel.Combine(out, v, m.scalarInverseHessian(m.Tally[tally.DY]), nil, 0, nil)
}

func (c *conjugate) Visit(v record.Visitor) {
	v.Floats("d", c.d)
	v.Bool("answered", &c.answered)
	v.Float("new.gg", &c.products.gg)
	v.Float("new.gy", &c.products.gy)
	v.Float("new.yy", &c.products.yy)
	v.Float("last.dd", &c.products.dd)
	v.Float("last.gg", &c.products.gg0)
	v.Float("last.gd", &c.products.gd0)
	v.Float("steps.threshold", &c.steps.threshold)
	v.Floats("steps.short", c.steps.short[:])
}

func (c *conjugate) Coherent() bool { return true }
