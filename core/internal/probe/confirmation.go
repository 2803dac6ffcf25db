package probe

import (
	"math"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/region"
)

// confirmation holds a measured Hessian against values of f at a longer step. A kink,
// a minimum flatter than a parabola, unknown noise and a wrong gradient all fail it.
type confirmation struct {
	model *quadratic `saved:"-"`
	// each is set to try every axis alone, after a mix of them all has failed.
	each, failed bool
	multiple     float64 // of an axis
	// ratios are those of the curvature that f showed to the claimed one, or 0 where a line passed.
	ratios []float64
}

// longer is the least multiple of the stencil's step. A fourth derivative shows 9 times as much there as in the Hessian.
const longer = 3

func (c *confirmation) begin(each bool) {
	const longest, shareOfRange = 10, 1e-6 // within which any well-posed f is a parabola
	v := &c.model.stencil
	c.each, c.failed = each, false
	c.multiple = math.Sqrt(v.target()) * min(max(math.Sqrt(shareOfRange*v.aim.fRange/v.target()), longer), longest)
	clear(c.ratios)
}

func (c *confirmation) size(*site) int {
	if c.each {
		return 2 * len(c.ratios)
	}
	return 2 * min(len(c.model.hessian.members), 1)
}

// line sets the site's step to line j. It returns two offsets that fit, the curvature that the model claims, and the norm of the terms in that.
func (c *confirmation) line(s *site, j int) (offsets [2]float64, claimed, terms float64) {
	v := &c.model.stencil
	clear(s.step)
	for k, curvature := range c.model.hessian.curvature {
		if math.Abs(curvature) >= 1 && v.length[k] > 0 && (!c.each || k == j) {
			weight := max(1, longer*math.Abs(v.near[k])/v.length[k]/c.multiple)
			s.direction(k).AddTo(s.step, math.Copysign(weight*s.axes.Length(k), number.Scatter(k)))
			claimed, terms = claimed+curvature*weight*weight, math.Hypot(terms, weight*weight)
		}
	}
	back, forth := s.bounds.Room(s.at.X, s.step)
	near, far := fit(c.multiple, back, forth)
	return [2]float64{near, far}, claimed, terms
}

func (c *confirmation) place(s *site, k int, x []float64) {
	offsets, _, _ := c.line(s, k/2)
	for i := range x {
		x[i] = s.bounds.Inside(i, s.at.X[i]+offsets[k%2]*s.step[i])
	}
}

func (c *confirmation) take(s *site, k int, probed *region.Point) {
	// The leeway for higher derivatives: at short steps, at long ones, and for one axis. The Hessian's own errors add at most as much as the last.
	const short, long, alone = 0.005, 0.02, 0.1
	j, change := k/2, probed.F-s.at.F
	if k%2 == 0 {
		c.ratios[j] = change // until the other side is known
		return
	}
	offsets, claimed, terms := c.line(s, j)
	_, measured := number.Parabola(offsets, [2]float64{c.ratios[j], change})
	leeway := short
	if c.model.stencil.aim.symmetric || s.exact {
		leeway = long
	}
	leeway += min(2*c.model.hessian.relativeError(), alone) + alone*number.Truth(c.each)
	allowed := leeway*terms + 2*noise.Above*s.level/(offsets[0]*offsets[0])
	c.ratios[j] = 0
	if terms > 0 && offsets[0] != 0 && !(math.Abs(measured-claimed) <= allowed) {
		c.ratios[j], c.failed = measured/claimed, true
		if !number.Positive(c.ratios[j]) {
			c.ratios[j] = -1
		}
	}
}

func (c *confirmation) wantsGradient(*site) bool { return false }

func (c *confirmation) next(*site) bool { return false }
