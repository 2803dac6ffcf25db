package profile

import (
	"slices"

	"armijo/core"
	"armijo/core/internal/number"
	"armijo/internal/fault"
)

// This file extends the centre by the quantities.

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
