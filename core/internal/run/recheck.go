package run

import (
	"math"

	"armijo/core/internal/machine"
	"armijo/core/internal/option"
	"armijo/core/internal/status"
	"armijo/internal/arena"
)

// recheck evaluates f again at the best point of a loaded run, to see that the objective is still the
// same. It leaves the run's state and counts alone, so that the run keeps its bits.
type recheck struct {
	memory *arena.Arena // nil unless a check is under way
	need   machine.Need
	out    []float64 // for the residuals, or for callers that cannot give f without a gradient
	// constraints has room for the nonlinear ones, which are asked for once f agrees.
	constraints []float64

	count           int
	lowest, highest float64
}

// mostRechecks bounds the values that it takes to tell noise from a change.
const mostRechecks = 8

func (c *recheck) begin(n int, config *option.Config) (err error) {
	*c = recheck{need: machine.NeedValue, lowest: math.Inf(1), highest: math.Inf(-1)}
	length := n
	if config.Fits {
		c.need, length = machine.NeedResiduals, config.Residuals
	}
	c.out, c.memory, err = arena.Vector(length + config.Constraints.Functions())
	if err != nil {
		return status.Errorf(status.OutOfMemory, "out of memory for n = %d: %v", n, err)
	}
	c.out, c.constraints = c.out[:length], c.out[length:]
	return nil
}

func (c *recheck) active() bool { return c.memory != nil }

func (c *recheck) end() {
	c.memory.Release()
	*c = recheck{}
}

// judge takes a value, and says whether it agrees with the saved one or another is needed. Noise shows in the spread of the new values.
func (c *recheck) judge(f, saved, allowance float64) (agrees, again bool) {
	c.count, c.lowest, c.highest = c.count+1, min(c.lowest, f), max(c.highest, f)
	spread := c.highest - c.lowest
	if math.Abs(f-saved) <= allowance+5*spread && !math.IsInf(f, 0) {
		return true, false
	}
	return false, c.count == 1 || spread > 0 && c.count < mostRechecks
}
