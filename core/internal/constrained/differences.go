package constrained

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/internal/arena"
)

// differences measures the missing derivatives at the trial, all from the same points. It stacks the values, each in its own scale, as one vector function.
type differences struct {
	*site `saved:"-"`

	stack   jacobian.Differences
	columns jacobian.Columns
	groups  groups
	// missing is 1 for each function whose gradient is wanted.
	missing []float64
	central bool
	// first says that the sizes are yet to be taken from the slopes, so that an error must not pass for one.
	first  bool
	params probe.Params `saved:"-"`
	// steps are those of this round, or NaN where the choice is left to the stack.
	steps []float64

	// The stack has the nonlinear constraints, and then f or its residuals. weights are 0 for those that are not wanted.
	weights, base, values []float64
	norm                  float64
}

func (d *differences) take(memory *arena.Arena, s *site) {
	config := &s.state.Config
	d.site, d.central = s, config.Differences.Kind == probe.Central
	height := s.m - s.linear
	if config.Differenced() {
		height += max(config.Residuals*int(number.Truth(config.Dense)), 1)
	}
	d.missing = arena.Take[float64](memory, s.m+1)
	if height == 0 {
		return
	}
	arena.TakeEach(memory, height, &d.weights, &d.base, &d.values)
	d.columns.Take(memory, s.n)
	d.params, d.steps = config.Differences, arena.Take[float64](memory, s.n)
	if math.IsNaN(d.params.Step.All) && math.IsNaN(d.params.RelStep.All) && d.params.Step.Vector == nil && d.params.RelStep.Vector == nil {
		d.params.Step.Vector = d.steps
	}
	setting := jacobian.Setting{Store: d, Columns: &d.columns, Params: &d.params, Bounds: &s.bounds}
	if s.set.Nonlinear.Pattern.Starts != nil && !config.Differenced() && !config.Dense {
		d.groups.take(memory, s)
		setting.Bounds, d.params.Step, d.params.RelStep.Vector = &d.groups.room, probe.Each{Vector: d.steps}, nil
	}
	d.stack.Take(memory, height, s.n, setting)
}

// ofResiduals says that the stack has those, and not f.
func (d *differences) ofResiduals() bool { return d.fits() && d.state.Config.Dense }

func (d *differences) mayBeCentral() bool { return d.state.Config.Differences.Kind != probe.Forward }

func (d *differences) wantsConstraints() bool { return slices.Contains(d.missing[d.linear:d.m], 1) }

func (d *differences) at() *jacobian.Base {
	if d.groups.inUse() {
		return &jacobian.Base{X: d.groups.ones, Values: d.base, Norm: d.norm}
	}
	return &jacobian.Base{X: d.trial.X, Values: d.base, Norm: d.norm}
}

func (d *differences) begin() (more bool) {
	d.state.Counts.Gradients += int(d.missing[d.m])
	var noise float64
	for i := d.linear; i <= d.m && i-d.linear < len(d.weights); i++ {
		weight := d.weight(i)
		number.Fill(d.weights[i-d.linear:][:d.span(i)], weight)
		if i < d.m || !d.ofResiduals() {
			noise = math.Hypot(noise, weight*d.units.noise[i])
		} else if d.trial.F > 0 {
			noise = math.Hypot(noise, weight*d.units.noise[i]*math.Sqrt(float64(d.span(i))/(2*d.trial.F)))
		}
	}
	d.gather(d.base, &d.trial)
	d.norm = jacobian.Norm(d.base)
	for j, floor := range d.units.floor {
		d.columns.Floor[j] = max(floor, d.units.size[j]*number.Truth(floor == 0))
		if d.columns.Floor[j] == 0 {
			d.columns.Floor[j] = 1
		}
	}
	wanted := func(int) bool { return true }
	if d.groups.inUse() {
		wanted = d.groups.arrange(d.columns.Floor)
	}
	d.columns.Weigh(d.at().X, d.norm)
	d.columns.TakeNoise(noise)
	share := d.relativeStep()
	floats.ScaleTo(d.steps, share, d.units.size)
	if d.groups.inUse() {
		number.Fill(d.steps, share)
	}
	findsSizes := d.first && slices.Contains(d.units.size, 0) // the truncation of a forward difference would pass for a slope
	return d.ask(d.stack.Begin(d.at(), jacobian.Order{Central: d.central || findsSizes && d.mayBeCentral(), Near: true, Trusted: !math.IsNaN(share)}, wanted))
}

// relativeStep balances the functions' noise against their bends. The stack's own rule is for residuals, whose slopes do not vanish at a minimum as those of f do.
func (d *differences) relativeStep() float64 {
	const shortest, longest = 1e-12, 1e-2
	var sum, count float64
	for i, missing := range d.missing {
		if variation := max(d.units.norm[i], d.units.bend[i]); missing != 0 && variation > 0 {
			sum, count = sum+d.units.rounding[i]/variation, count+1
		}
	}
	switch {
	case count == 0 || d.ofResiduals() && d.missing[d.m] != 0:
		return math.NaN()
	case d.central:
		return min(math.Cbrt(sum/count), longest)
	}
	return min(max(math.Sqrt(sum/count), shortest), longest)
}

// bias is about what the truncation of forward differences makes f seem to have gained.
func (d *differences) bias() float64 {
	if d.central || d.missing[d.m] == 0 || d.ofResiduals() {
		return 0
	}
	share := length(d.steps, d.units.size)
	return d.units.bend[d.m] * share * share * float64(d.n) / 8
}

// span counts a function's entries in the stack.
func (d *differences) span(i int) int {
	if i < d.m {
		return 1
	}
	return len(d.weights) - (d.m - d.linear)
}

// weight is one over the size of a function's terms. At the start only its value tells of that.
func (d *differences) weight(i int) float64 {
	size := math.Abs(d.trial.value(i)) + d.units.scale[i]
	if i == d.m && d.ofResiduals() {
		size = math.Sqrt(math.Abs(d.trial.F) + d.units.swing[i]*number.Epsilon)
	}
	if !number.Positive(1 / size) {
		size = 1
	}
	return d.missing[i] / size
}

func (d *differences) gather(stack []float64, at *point) {
	rest := stack[copy(stack, at.C[d.linear:]):]
	if d.ofResiduals() {
		copy(rest, at.R)
	} else {
		number.Fill(rest, at.F)
	}
	for k, weight := range d.weights {
		stack[k] *= weight
		if weight == 0 {
			stack[k] = 0
		}
	}
}

func (d *differences) ask(more bool) bool {
	d.besideOpen = more
	if !more {
		if d.missing[d.m] != 0 && d.ofResiduals() {
			d.trial.Slopes.Transposed(d.trial.G, d.pulls)
		}
		return false
	}
	d.place(0, d.beside.X)
	d.measuring = true
	return d.site.ask(d.missing[d.m] != 0, d.wantsConstraints())
}

func (d *differences) place(k int, x []float64) {
	d.stack.Place(d.at(), k, x)
	if d.groups.inUse() {
		d.groups.spread(x)
	}
}

func (d *differences) tell() (more bool) {
	d.gather(d.values, &d.beside)
	return d.ask(d.stack.Tell(d.at(), d.values))
}

// SetColumn takes one of the stack's.
func (d *differences) SetColumn(j int, scale float64, changes []float64) {
	if d.first {
		for k, change := range changes {
			changes[k] *= number.Truth(!(math.Abs(change) <= lastBits*number.Epsilon*math.Abs(d.base[k])))
		}
	}
	for k, weight := range d.weights[:d.m-d.linear] {
		row := d.row(&d.trial, d.linear+k)
		switch slope := scale * changes[k] / weight; {
		case weight == 0:
		case d.groups.inUse():
			d.groups.store(&row, j, slope)
		default:
			row.Set(j, slope)
		}
	}
	switch rest := changes[d.m-d.linear:]; {
	case d.missing[d.m] == 0:
	case d.ofResiduals():
		d.trial.Slopes.SetColumn(j, scale/d.weights[len(d.weights)-1], rest)
	default:
		d.trial.G[j] = scale * rest[0] / d.weights[len(d.weights)-1]
	}
}

// restore is for one that was loaded, and says whether it stays within its vectors.
func (d *differences) restore() bool {
	if d.groups.inUse() && d.besideOpen {
		d.groups.find()
		d.groups.findRoom()
	}
	return d.stack.Coherent() && (!d.besideOpen || d.stack.Active())
}

// forget drops the steps, once the units have changed.
func (d *differences) forget() {
	d.first = false
	d.columns.Forget()
	d.stack.Forget()
}
