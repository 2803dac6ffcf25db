package jacobian

import (
	"math"
	"slices"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
)

// This file judges the steps of a round.

// mostRounds lets a step grow to its longest, from the last bits of a start such as 1e-12.
const mostRounds = 9

// review plans the next round, and says whether it has any points.
func (d *Differences) review(at *Base) (more bool) {
	d.findWalls(at.X)
	d.columns.Weigh(at.X, at.Norm)
	d.round++
	for j, x := range at.X {
		if math.IsNaN(d.first[j]) {
			continue
		}
		last, step := d.step[j], d.better(j, x)
		d.assess(j, x)
		d.first[j], d.second[j] = math.NaN(), math.NaN()
		if step == 0 || d.round == mostRounds {
			continue
		}
		d.plan(j, x, step)
		if d.step[j] == last && d.failures[j] == 0 { // the bounds allow no better
			d.first[j], d.second[j] = math.NaN(), math.NaN()
		}
	}
	return d.seek(0)
}

// findWalls looks for a change that has stayed as the step came down to the last bits. That side is as useless as one that is not finite.
func (d *Differences) findWalls(x []float64) {
	for j, change := range d.change {
		if math.IsNaN(d.first[j]) {
			continue
		}
		shortest := noise.Clear * reach.Shortest(x[j])
		if math.Abs(d.step[j]) <= shortest && d.longer[j] > 0 && change > d.longer[j]/2 {
			d.change[j], d.columns.length[j] = math.Inf(1), 0
			d.drop(j)
		}
		d.longer[j] = change * number.Truth(math.Abs(d.step[j]) > noise.Above*shortest && d.lengthened[j] == 0)
	}
}

// assess finds the error of a column that has just been measured.
func (d *Differences) assess(j int, x float64) {
	c, step := d.columns, math.Abs(d.step[j])
	d.Blocked[j] = number.Truth(!number.Finite(d.change[j]))
	if d.Comparing {
		return
	}
	if d.Blocked[j] != 0 || d.change[j]+d.bend[j] == 0 {
		d.drop(j)
		return
	}
	c.Error[j] = max(c.Noise()/d.change[j], number.Epsilon)
	switch share := step / c.Length(j, x); {
	case d.linear(j):
	case math.IsNaN(d.second[j]):
		c.Error[j] += share / 2
	default:
		c.Error[j] += share * share / 3
	}
	// Where a smooth function only turns, it bends far less than this over the variable's size.
	const rough, mostBend = 0.05, 1e4
	share, shown := step/c.Magnitude(j, x), noise.Clear*c.Noise()
	kinked := c.Error[j] > rough && d.bend[j] > shown+mostBend*c.Signal*share*share
	d.Blocked[j] = number.Truth(kinked || c.Error[j] > Useless && d.change[j] > shown && d.Rising[j] == 0)
	if !d.linear(j) && d.lengthened[j] != 0 && step > longestStep*c.Magnitude(j, x) {
		c.Floor[j] = step / longestStep // it shows only further out than its value says
	}
}

// better returns the signed step with which a column should be measured again, or 0.
func (d *Differences) better(j int, x float64) float64 {
	const (
		// A step that shows nothing grows by this. From the first one, that is just enough for a float32.
		growth = 1e4
		// A forward step may be so many times too long. The error of a central one grows with its square.
		leeway, pairedLeeway = 100, 5
		// A change of so many noise levels has the digits that a step needs.
		enough = 1e4
	)
	c, step, change := d.columns, math.Abs(d.step[j]), d.change[j]
	if !number.Finite(change) {
		return d.retreat(j)
	}
	ideal := d.ideal(j, x)
	switch {
	case d.Trusted:
	case d.tooShort(j, x):
		d.lengthened[j] = 1
		return math.Copysign(min(growth*step, d.longest(j, x)), d.step[j])
	case change < noise.Clear*c.Noise(), d.chosen(j) && (d.lengthened[j] == 0 || change > enough*c.Noise()):
	case d.chosen(j):
		return enough * d.step[j]
	case d.linear(j) && ideal > leeway*step,
		ideal > pairedLeeway*step && (d.Thorough || change < enough*c.Noise()):
		d.lengthened[j] = number.Truth(!d.paired(j))
		return math.Copysign(ideal, d.step[j])
	case d.linear(j):
	case d.paired(j) && step > pairedLeeway*ideal, step > leeway*ideal && d.lengthened[j] == 0:
		return math.Copysign(ideal, d.step[j])
	}
	return 0
}

// tooShort says that a step has shown nothing, and could be longer.
func (d *Differences) tooShort(j int, x float64) bool {
	return max(d.change[j], d.bend[j]) < noise.Clear*d.columns.Noise() && math.Abs(d.step[j]) < d.longest(j, x)/2
}

// longest is the step beyond which a variable that shows nothing is given up. Its size may be a mere guess, so that is at least a tenth, and 0 tells nothing at all.
func (d *Differences) longest(j int, x float64) float64 {
	if d.linear(j) {
		return Far * d.columns.Magnitude(j, x)
	}
	if x == 0 && !d.Near {
		return Far * Far
	}
	return longestStep * max(d.columns.Magnitude(j, x), 1)
}

// retreat is for a step at which the function was not finite. It tries the other side, and then both from nearer.
func (d *Differences) retreat(j int) float64 {
	const mostFailures, shorter = 4, 1e-3
	d.failures[j]++
	switch d.failures[j] {
	case mostFailures:
		return 0
	case 2:
		return -shorter * d.step[j]
	}
	return -d.step[j]
}

// Lengthened says that some step has proved too short.
func (d *Differences) Lengthened() bool { return slices.Contains(d.lengthened, 1) }
