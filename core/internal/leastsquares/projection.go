package leastsquares

import (
	"math"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/linear"
	"armijo/core/internal/number"
	"armijo/core/internal/region"
)

// projection solves for the linear variables at the trial point, after Golub and Pereyra.
// That passes where amplitudes go through infinity and change sign, which no step can do.
type projection struct {
	*site  `saved:"-"`
	slopes *slopes      `saved:"-"`
	model  linear.Model `saved:"-"`
	step   []float64    `saved:"-"`
	room   linear.Room  `saved:"-"`

	// toBeat is the f below which the solution is worth evaluating. Where it is not, the trial gets its x and predicted f, and keeps residuals that are not its own.
	toBeat    float64
	verifying bool
	passes    int
}

// begin starts from a trial that has been evaluated.
func (p *projection) begin(toBeat float64) (more bool) {
	p.toBeat, p.passes = toBeat, 0
	return p.trial.finite() && p.measureColumns()
}

func (p *projection) measureColumns() (more bool) {
	p.verifying = false
	p.passes++
	return p.slopes.begin(true, jacobian.Order{Projected: true}, linearColumns) || p.solve()
}

func (p *projection) tell() (more bool) {
	if !p.verifying {
		return p.slopes.tell() || p.solve()
	}
	// A fall by more than this leaves few digits of the solution, so it is worth another pass.
	const mostFall, mostPasses = 1e20, 3
	before := p.trial.F
	if p.probe.F < before {
		p.trial.seize(&p.probe)
	}
	return p.trial.F*mostFall < before && p.trial.F > 0 && p.passes < mostPasses && p.measureColumns()
}

func (p *projection) solve() (more bool) {
	// Columns that differ by little more than this would get amplitudes that cancel, and leave only rounding.
	const leastError = 1000 * number.Epsilon
	// The prediction is a difference from the trial's f, and has this share of that as its error.
	const blur = 1e-13
	for j, norm := range p.columns.Norm {
		p.model.Free[j], p.model.Size[j] = p.columns.Linear[j]*number.Truth(!p.bounds.Fixes(j)), p.trial.Norm/norm
	}
	p.model.Factor(p.system(&linear.System{LeastError: leastError}, &p.trial, 1))
	fall := p.model.Step(p.step, math.Inf(1), roomAround(&p.room, &p.bounds, p.trial.X))
	if !number.Positive(fall) {
		return false
	}
	p.aim(p.trial.X, p.step)
	if predicted := max(p.trial.F-fall, blur*p.trial.F); predicted > p.toBeat+2*blur*p.trial.F {
		copy(p.trial.X, p.probe.X)
		p.trial.F = predicted
		return false
	}
	p.verifying = true
	return p.try()
}

// roomAround fills in the distances from x to its bounds, unless the Room is that of a run without any.
func roomAround(room *linear.Room, bounds *region.Bounds, x []float64) *linear.Room {
	for j := range room.Lower {
		lower, upper := bounds.At(j)
		room.Lower[j], room.Upper[j] = lower-x[j], upper-x[j]
	}
	return room
}
