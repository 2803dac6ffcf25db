package machine

import (
	"slices"

	"armijo/core/internal/number"
	"armijo/core/internal/region"
	"armijo/core/internal/status"
	"armijo/core/message"
)

// This file words the ways in which a start can fail, which are the same for every machine.

// VetStart refuses a point that is not finite.
func VetStart(x []float64) error {
	i := slices.IndexFunc(x, func(v float64) bool { return !number.Finite(v) })
	if i < 0 {
		return nil
	}
	return status.Errorf(status.BadArgument, "the starting point is %s at %v; it must be finite", number.Format(x[i]), message.Index(i))
}

// VetWithin refuses that too, and one outside its bounds, for a machine that must stay where it is put.
func VetWithin(x []float64, bounds *region.Bounds) error {
	for i, v := range x {
		if lower, upper := bounds.At(i); v < lower || v > upper {
			return status.Errorf(status.BadArgument, "x is %g at %v, outside its bounds", v, message.Index(i))
		}
	}
	return VetStart(x)
}

// BadValue is the outcome of an f that is not finite there.
func BadValue(f float64) status.Outcome {
	return status.Outcomef(status.NonFiniteStart, "f is %s at the starting point; start where f is finite", number.Format(f))
}

// BadGradient is that of an entry of the gradient. The index is −1 if it is on another rank.
func BadGradient(g []float64, index int, differenced bool) status.Outcome {
	if index < 0 {
		return status.Outcomef(status.NonFiniteStart, "the gradient is not finite at the starting point, on another rank")
	}
	hint := ""
	if differenced {
		hint = ", where f is not finite, or leaps, on either side"
	}
	return status.Outcomef(status.NonFiniteStart, "the gradient is %s at %v at the starting point%s; start where it is finite", number.Format(g[index]), message.Index(index), hint)
}
