package jacobian

import (
	"math"
	"slices"

	"armijo/core/internal/number"
	"armijo/core/internal/reach"
	"armijo/internal/arena"
)

// Columns is what is known of each variable's effect on the function: its size, the steps that measure it, and the noise that it must stand clear of.
type Columns struct {
	// Norm is that of each column, and Error its error as a share of that.
	Norm, Error []float64
	// Floor is the least size of each variable, since one near 0 tells nothing of its unit.
	Floor []float64
	// Linear is 1 for the variables in which the function is linear, all together.
	Linear []float64
	// length is the move over which a column changes by its own norm, or 0 where that was not measured.
	length []float64

	// Terms is the size of all that the values are summed from, and Signal that of a typical term.
	Terms, Signal float64
	// Shrunk is below 1 where all the variables are, as a share of their floors. The Terms are taken as if they were not,
	// since at a root near 0 constants of that size may cancel unseen, as in exp(x) − 1.
	Shrunk float64
	// measured is the noise that was found where the Terms were so large, or 0.
	measured, termsThen float64

	effects []float64 `saved:"-"`
}

// Useless is the Error of a column that tells nothing.
const Useless = 0.5

// mostSignals is the largest effect that a move by a variable's size may have. |x| is far too large a size for a date or a frequency.
const mostSignals = 30

// Take takes the vectors.
func (c *Columns) Take(memory *arena.Arena, n int) {
	arena.TakeEach(memory, n, &c.Norm, &c.Error, &c.Floor, &c.Linear, &c.length, &c.effects)
}

// Forget drops what was measured, for a point far from the last.
func (c *Columns) Forget() {
	clear(c.Norm)
	clear(c.Error)
	clear(c.length)
	c.measured = 0
}

// Weigh finds the Terms and the Signal at a point whose values have the given norm.
func (c *Columns) Weigh(x []float64, norm float64) {
	var squares float64
	effects, count, shrunk := c.effects[:len(x)], 0, 0.0
	norms, floors := c.Norm[:len(x)], c.Floor[:len(x)]
	for j, column := range norms {
		if !number.Positive(column) {
			continue
		}
		size := math.Abs(x[j])
		if size < floors[j] {
			size, shrunk = floors[j], max(shrunk, size/floors[j])
		} else {
			shrunk = 1
		}
		term := column * x[j]
		squares, effects[count], count = squares+term*term, column*size, count+1
	}
	if shrunk < 1 {
		squares = c.squaresAtFloors(x, shrunk)
	}
	c.Shrunk, c.Terms, c.Signal = shrunk, norm+math.Sqrt(squares), norm
	if count > 0 {
		c.Signal = min(norm+lowMedian(effects[:count]), c.Terms)
	}
}

func (c *Columns) squaresAtFloors(x []float64, shrunk float64) (squares float64) {
	for j, column := range c.Norm {
		if number.Positive(column) {
			term := column * c.Floor[j]
			if shrunk > 0 {
				term = column * (x[j] / shrunk)
			}
			squares += term * term
		}
	}
	return squares
}

// lowMedian may reorder the values, which are at least 0. Up to four take no branch that a processor would mispredict.
func lowMedian(v []float64) float64 {
	bits := func(i int) uint64 { return math.Float64bits(v[i]) } // which are in the same order, and faster to compare
	switch len(v) {
	case 1, 2:
		return math.Float64frombits(min(bits(0), bits(len(v)-1)))
	case 3:
		return math.Float64frombits(max(min(bits(0), bits(1)), min(max(bits(0), bits(1)), bits(2))))
	case 4:
		higher := min(max(bits(0), bits(1)), max(bits(2), bits(3)))
		return math.Float64frombits(min(higher, max(min(bits(0), bits(1)), min(bits(2), bits(3)))))
	}
	slices.Sort(v)
	return v[(len(v)-1)/2]
}

// Noise is the norm of the errors in the values. What was measured is taken to shrink with the Terms, as rounding and relative tolerances do.
func (c *Columns) Noise() float64 {
	rounding := number.Epsilon * c.Terms
	if c.Noisy() {
		return max(rounding, c.measured*min(c.Terms/c.termsThen, 1))
	}
	return rounding
}

// Noisy says that there is more than rounding.
func (c *Columns) Noisy() bool { return c.measured > 0 }

// TakeNoise replaces the last measurement.
func (c *Columns) TakeNoise(level float64) {
	const lastBits = 3
	c.measured, c.termsThen = level*number.Truth(level > lastBits*number.Epsilon*c.Terms), c.Terms
}

// Magnitude is all that a variable's value and start tell of its size.
func (c *Columns) Magnitude(j int, x float64) float64 { return number.AtLeast(math.Abs(x), c.Floor[j]) }

// Size is the move that counts as large.
func (c *Columns) Size(j int, x float64) float64 {
	if c.Norm[j] > 0 {
		return number.AtMost(mostSignals*c.Signal/c.Norm[j], c.Magnitude(j, x))
	}
	return c.Magnitude(j, x)
}

// Length is the move over which a column changes by its own norm: as measured, or else the one that makes a typical term.
func (c *Columns) Length(j int, x float64) float64 {
	const mostMagnitudes = 100 // a variable of little effect may still bend over its own size
	if c.length[j] > 0 {
		return c.length[j]
	}
	typical, magnitude := c.Signal/c.Norm[j], c.Magnitude(j, x)
	return number.AtMost(number.AtLeast(typical, number.AtMost(mostSignals*typical, magnitude)), mostMagnitudes*magnitude)
}

// The relative step that balances truncation against rounding where nothing has been measured, and the longest.
const blindStep, longestStep = 0x1p-26, 0.1

// Forward is the step that balances noise against truncation in a forward difference.
func (c *Columns) Forward(j int, x float64) float64 {
	if !number.Positive(c.Norm[j]) {
		return blindStep * c.Magnitude(j, x)
	}
	return c.limit(j, x, math.Sqrt(c.Noise()/c.Norm[j]*c.Length(j, x)))
}

// central is the same for a central one.
func (c *Columns) central(j int, x float64) float64 {
	if !number.Positive(c.Norm[j]) {
		return math.Cbrt(number.Epsilon) * c.Magnitude(j, x)
	}
	length := c.Length(j, x)
	return c.limit(j, x, length*math.Cbrt(3*c.Noise()/c.Norm[j]/length))
}

// long is that of a linear variable, which makes its column exact.
func (c *Columns) long(j int, x float64) float64 {
	if !number.Positive(c.Norm[j]) {
		return Far * c.Magnitude(j, x)
	}
	return min(max(c.Terms/c.Norm[j], reach.Shortest(x)), reach.Huge)
}

// Far is the multiple of its size by which a linear variable moves where its effect is not known.
const Far = 1e12

func (c *Columns) limit(j int, x, step float64) float64 {
	return number.AtLeast(number.AtMost(step, longestStep*c.Magnitude(j, x)), reach.Shortest(x))
}

// Expected is how far a short move of one variable may take the values from what its column predicts.
func (c *Columns) Expected(j int, x, move float64) float64 {
	if !number.Positive(c.Norm[j]) {
		return 0
	}
	move = math.Abs(move)
	return c.Norm[j] * move * (c.Error[j] + move/c.Length(j, x))
}
