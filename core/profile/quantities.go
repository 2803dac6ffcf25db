package profile

import (
	"math"
	"slices"

	"armijo/core"
	"armijo/core/internal/number"
	"armijo/internal/fault"
)

// This file extends the centre by the quantities, and holds one at a value.

// addQuantities finds their values at the centre, and their covariance with the variables.
func (c *centre) addQuantities(fit *core.Result) {
	if c.quantities == 0 {
		c.ready()
		return
	}
	solver := c.spare(nil)
	solver.Close()
	err := solver.SetBounds(c.lower, c.upper)
	if err == nil {
		err = solver.StartPropagation(*fit, len(c.centre))
	}
	if err != nil {
		c.conclude(fault.StatusOf(err), "%v", fault.TemplateOf(err))
		return
	}
	c.retire()
	c.propagate(solver)
}

func (c *centre) propagate(solver *core.Solver) {
	if request := solver.Ask(); request.Kind != core.Done {
		c.quantitiesAt(request.X, func(values []float64) {
			copy(request.Out[copy(request.Out, request.X):], values)
			_ = solver.Tell(0, request.Out) // an answer in its own Out is never refused
			c.propagate(solver)
		})
		return
	}
	found := solver.Result()
	copy(c.centre[c.n:], found.Values[c.n:])
	copy(c.errors[c.n:], found.ValueErrors[c.n:])
	c.covariance = slices.Clone(found.ValueCovariance)
	if j := slices.IndexFunc(c.centre[c.n:], func(v float64) bool { return !number.Finite(v) }); j >= 0 {
		c.conclude(core.BadArgument, "quantity %d (counting from 0) is %g at the minimum; it must be finite", j, c.centre[c.n+j])
		return
	}
	c.ready()
}

// heldQuantity keeps one at a value.
type heldQuantity struct {
	index int
	value float64
	// pivot, unless NaN, is a value on the far side of the centre.
	pivot float64
}

// shown is what a run is told of it. Far out a quantity is most likely near a pole, as a half-life is where its rate vanishes.
// No run could follow it there, but the inverse of its distance from the pivot is smooth.
func (h *heldQuantity) shown(quantity float64) float64 {
	if math.IsNaN(h.pivot) {
		return quantity
	}
	arm := h.value - h.pivot
	return h.value + arm*(1-arm/(quantity-h.pivot))
}

// withHeld puts a held quantity after the nonlinear constraints.
func withHeld(c core.Constraints, held *heldQuantity, n int) *core.Constraints {
	if held == nil {
		return &c
	}
	rows, pattern := &c.Nonlinear, &c.Nonlinear.Pattern
	rows.Lower, rows.Upper = append(slices.Clip(rows.Lower), held.value), append(slices.Clip(rows.Upper), held.value)
	if pattern.Starts != nil {
		pattern.Columns = slices.Clip(pattern.Columns)
		for j := range n {
			pattern.Columns = append(pattern.Columns, j)
		}
		pattern.Starts = append(slices.Clip(pattern.Starts), len(pattern.Columns))
	}
	return &c
}

// holding returns how a descent holds its quantity at a value.
func holding(d *descent, value float64) *heldQuantity {
	const far = 1.5 // times the nearer of its size and its half-width, neither of which a pole's distance exceeds by much
	centre, near := d.centre[d.held], math.Abs(d.centre[d.held])
	if width := d.halfWidth(d.held); width < near || near == 0 {
		near = width
	}
	held := &heldQuantity{index: d.held - d.n, value: value, pivot: math.NaN()}
	if math.Abs(value-centre) > far*near && math.Abs(value) > math.Abs(centre) && value*centre > 0 {
		held.pivot = centre - math.Copysign(near, value-centre)
	}
	return held
}
