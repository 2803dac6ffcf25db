package probe

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/ellipsoid"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
	"armijo/core/message"
)

// This file turns the axes that a Curvature has measured into a matrix, and says what is missing from it.

type covariance struct {
	*site
	quadratic    *quadratic
	confirmation *confirmation
	of           *Curvature // gets the results
}

// doubt is why a variable has no result.
type doubt int

const (
	trusted doubt = iota
	onBound
	noEffect
	notFinite
	flat
	curvesDown
	notParabola
	hiddenByNoise
	doubts
)

var doubtTexts = [doubts]string{
	onBound:       "on a bound or at the 0 of an L1 term (the rest holds with these fixed)",
	noEffect:      "that f does not depend on, so the data do not determine them",
	notFinite:     "beside which f is not finite",
	flat:          "that the data do not determine: f is flat along a combination of them, so the Hessian is not positive definite",
	curvesDown:    "along which f curves down: the Hessian is not positive definite, so this is no minimum",
	notParabola:   "along which f is no parabola, or disagrees with its gradient: the data may not determine them",
	hiddenByNoise: "whose curvature the noise in f hides: the data do not determine them at this precision",
}

func (c *covariance) conclude(errordef float64) (remarks *message.Template, whole bool) {
	v, h := &c.quadratic.stencil, &c.quadratic.hessian
	n := len(c.of.Errors)
	why := make([]doubt, n)
	for i := range why {
		lower, upper := c.bounds.At(i)
		switch {
		case h.coupled[i] != 0 || c.pinned(i):
		case c.order.Depth == Errors && (c.at.X[i] == lower || c.at.X[i] == upper || v.length[i] > 0) || lower == upper:
			why[i] = onBound
		case v.blocked(i) != 0 || !number.Finite(v.slope[i]):
			why[i] = notFinite
		case c.scales.length[i] == 0:
			why[i] = noEffect
		}
	}
	if c.order.Depth == Errors {
		c.writeAxes(why, errordef)
		c.writeCovariance(why)
		floats.Scale(2*errordef, c.of.Matrix)
	} else {
		c.doubtHessian(why)
	}
	for i, reason := range why {
		if reason != trusted {
			ellipsoid.Strike(c.of.Matrix, n, i)
		}
		if c.order.Depth == Errors {
			c.of.Errors[i] = math.Sqrt(c.of.Matrix[i*n+i])
		}
	}
	return c.describe(why, errordef)
}

func (c *covariance) doubtAlong(k int) doubt {
	const coarse = 0.02 // an uncertainty at which a soft axis may be lost, and not flat
	h := &c.quadratic.hessian
	switch {
	case c.confirmation.ratios[k] != 0:
		return notParabola
	case h.curvature[k] >= 1:
		return trusted
	case h.curvature[k] <= -1:
		return curvesDown
	case c.noise.Measured() && h.uncertainty > coarse:
		return hiddenByNoise
	}
	return flat
}

// flatterRatio is that of the curvatures at a long step and a short one, from which f is flatter than a parabola. Below it, the short one is real.
const flatterRatio = 2

// leastLength is how far an axis that is not trusted goes at least, in the measure of the others: a variable that it moves by more than they do has no error.
func (c *covariance) leastLength(k int) float64 {
	// What matters, as a share of the variance. A flat axis is as long as its own errors allow, and those alone add about 1.
	const matters, mattersIfFlat = 0.01, 10
	switch {
	case c.pinned(k): // its axis is not measured again, and holds only within its limit
		return c.limit(k, c.quadratic.stencil.target()) / math.Sqrt(matters)
	case c.doubtAlong(k) == flat || c.confirmation.ratios[k] >= flatterRatio:
		return c.axes.Length(k) / math.Sqrt(mattersIfFlat)
	}
	return c.axes.Length(k) / math.Sqrt(matters)
}

// writeAxes takes the doubts that the variables have of their own.
func (c *covariance) writeAxes(own []doubt, errordef float64) {
	axes := c.of.Axes
	clear(axes.Entries)
	for k, reason := range own {
		length := c.axes.Length(k)
		switch {
		case reason == onBound:
			continue
		case reason != trusted:
			axes.SetIdle(k, k)
			continue
		case c.doubtAlong(k) == trusted:
			axes.Errors()[k] = math.Sqrt(2 * errordef)
		default:
			length, axes.Errors()[k] = c.leastLength(k), math.NaN()
		}
		for i, move := range c.direction(k).All {
			if own[i] == trusted {
				axes.Move(k)[i] = move * min(length, reach.Huge)
			}
		}
	}
}

// writeCovariance adds up the trusted axes. Each other axis would add at least its own square,
// and a variable to which that matters has no error. The rest have the same error wherever they lie along it.
func (c *covariance) writeCovariance(why []doubt) {
	n := len(why)
	c.axes.Outer(c.of.Matrix, c.quadratic.hessian.scratch, func(k int) bool { return c.doubtAlong(k) == trusted })
	own := slices.Clone(why)
	for k := range n {
		reason, length := c.doubtAlong(k), c.leastLength(k)
		for i, move := range c.direction(k).All {
			if part := move * length; own[k] == trusted && part*part > c.of.Matrix[i*n+i] {
				why[i] = max(why[i], reason)
			}
		}
	}
	for i := range why {
		if why[i] == trusted && !number.Positive(c.of.Matrix[i*n+i]) {
			why[i] = flat
		}
	}
}

// writeHessian turns the one that was measured along the directions into that of the variables.
func (c *covariance) writeHessian() {
	v, h, order := &c.quadratic.stencil, &c.quadratic.hessian, c.axes.Order()
	n := len(order)
	for k, i := range order {
		for column, entry := range h.row(k) {
			j := order[column]
			entry = entry / v.unit(c.site, i) / v.unit(c.site, j)
			c.of.Matrix[i*n+j], c.of.Matrix[j*n+i] = entry, entry
		}
	}
	if c.framed {
		c.axes.ToCoordinates(c.of.Matrix)
	}
}

// doubtHessian finds the variables along which it cannot be trusted.
func (c *covariance) doubtHessian(why []doubt) {
	const involved = 0.01 // a variable's share of an axis, each in its own length
	h := &c.quadratic.hessian
	for k := range why {
		if h.uncertainty >= 1 {
			why[k] = max(why[k], hiddenByNoise)
		}
		// Where f is flatter than a parabola, the curvature found is as near 0 as it should be.
		if reason := c.doubtAlong(k); h.coupled[k] != 0 && (reason == hiddenByNoise || reason == notParabola && c.confirmation.ratios[k] < flatterRatio) {
			for i, move := range c.direction(k).All {
				if math.Abs(move)*c.scales.length[k] >= involved*c.scales.length[i] {
					why[i] = reason
				}
			}
		}
	}
}

func (c *covariance) describe(why []doubt, errordef float64) (remarks *message.Template, whole bool) {
	const worthAWord, farFromMinimum = 0.01, 0.1 // a relative error, and a distance in standard errors
	var notes []*message.Template
	for reason := onBound; reason < doubts; reason++ {
		var indices []int
		for i := range why {
			if why[i] == reason {
				indices = append(indices, i)
			}
		}
		if indices != nil {
			notes = append(notes, message.New("NaN at %v, for parameters %s", message.Index(indices...), doubtTexts[reason]))
		}
	}
	whole = notes == nil
	h := &c.quadratic.hessian
	if share := h.relativeError() / 2; share > worthAWord && len(h.members) > 0 && (whole || c.noise.Measured()) {
		notes = append(notes, message.New("noise leaves them uncertain by up to %.0f%%", math.Ceil(100*share)))
	}
	var distance float64
	for k := range why {
		if c.doubtAlong(k) == trusted {
			distance = math.Hypot(distance, c.axes.Length(k)*c.direction(k).Dot(c.at.G))
		}
	}
	distance /= math.Sqrt(2 * errordef)
	if distance > farFromMinimum && c.order.Depth == Errors {
		notes = append(notes, message.New("x is still %.2g standard errors from the minimum", distance))
	}
	return message.Join("; ", notes...), whole
}
