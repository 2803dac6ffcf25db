// Package derived is the machine that measures functions of a fit's parameters along the axes of its covariance.
// From that come their own errors, or from the terms of f, robust errors for the fit.
package derived

import (
	"math"

	"armijo/core/internal/ellipsoid"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/option"
	"armijo/core/internal/ranks"
	"armijo/core/internal/reach"
	"armijo/core/internal/region"
	"armijo/core/internal/status"
	"armijo/core/internal/tally"
	"armijo/core/message"
	"armijo/internal/arena"
)

// Fit is what is needed of one. It is read only while the run starts. Axes may be nil.
type Fit struct {
	F                float64
	Covariance, Axes []float64
}

// purpose is what the slopes are for.
type purpose interface {
	// prepare gets the fit, once the site has its axes.
	prepare(Fit) error
	// vet sees the values at x, and may end the run.
	vet() (outcome status.Outcome, ends bool)
	// wants says whether an axis is to be measured, and note takes the ladder that has done so.
	wants(k int) bool
	note(k int, l *ladder)
	conclude() status.Outcome
	report(*machine.Summary)
}

// site is what the machine shares with its purpose.
type site struct {
	state *machine.State
	n, m  int
	at    region.Point
	axes  ellipsoid.Axes
	// values are those at x, and effects has a row with their slopes along each axis.
	values, effects []float64
}

func (s *site) effect(k int) []float64 { return s.effects[k*s.m:][:s.m] }

type measurer struct {
	site
	purpose purpose
	fit     Fit
	// keepsAxes says that those of the fit count even if its matrix has been changed, since they alone tell the Hessian.
	keepsAxes bool

	ladder        ladder
	probe, answer []float64
	sizes         []float64 // of the variables
	// turn counts the axes twice: the determined ones come first, since they give the others their scale. It is −1 at x.
	turn int
}

func builder(name string, fit Fit, m int, take func(*arena.Arena, *measurer)) *machine.Builder {
	return &machine.Builder{
		Name: name, Adapt: func(c *option.Config) { c.Curvature = 0 },
		Take: func(memory *arena.Arena, n int, state *machine.State, _ ranks.Reduction) machine.Machine {
			r := &measurer{site: site{state: state, n: n, m: m, axes: ellipsoid.Take(memory, n)}, fit: fit, turn: -1}
			state.Group = ranks.Take(memory, n, tally.Width(0), nil)
			arena.TakeEach(memory, n, &r.at.X, &r.at.G, &r.probe, &r.sizes)
			arena.TakeEach(memory, m, &r.values, &r.answer)
			r.effects, r.ladder.base = arena.Take[float64](memory, n*m), r.values
			r.ladder.take(memory, m)
			take(memory, r)
			return r
		},
	}
}

func (r *measurer) Prepare(x []float64) (xMax float64, err error) {
	fit, config := r.fit, &r.state.Config
	r.fit, r.at.F = Fit{}, fit.F
	copy(r.at.X, x)
	copy(r.probe, x)
	number.Fill(r.at.G, math.NaN())
	number.Fill(r.values, math.NaN())
	if err := machine.VetWithin(x, &config.Bounds); err != nil {
		return 0, err
	}
	given := ellipsoid.View(fit.Axes, r.n)
	held := func(i int) bool { return config.Bounds.Clearance(i, x[i]) == 0 }
	if given.Known() && (r.keepsAxes || given.Describes(fit.Covariance)) {
		copy(r.axes.Entries, fit.Axes)
	} else if valid := r.axes.Factor(fit.Covariance, 2*config.Errordef, held, r.sizes); !valid {
		return 0, status.Errorf(status.BadArgument, "the fit's covariance is not positive semidefinite, or has NaN between two parameters that have errors")
	}
	for i := range x {
		r.sizes[i] = reach.Apparent(max(math.Abs(x[i]), math.Sqrt(r.axes.Variance(i))))
		for k := 0; k < r.n && held(i); k++ {
			r.axes.Move(k)[i] = 0
		}
	}
	return 0, r.purpose.prepare(fit)
}

func (r *measurer) Begin(float64) machine.Event {
	r.state.Need = machine.NeedQuantities
	return machine.Asks
}

func (r *measurer) Open() (x, out []float64) { return r.probe, r.answer }

func (r *measurer) Tell(float64, bool) machine.Event {
	r.state.Counts.Evaluations++
	if r.turn < 0 {
		copy(r.values, r.answer)
		if outcome, ends := r.purpose.vet(); ends {
			return r.state.End(outcome)
		}
		return r.nextAxis()
	}
	if more := r.ladder.tell(r.answer); more {
		return r.ask()
	}
	r.purpose.note(r.turn%r.n, &r.ladder)
	return r.nextAxis()
}

func (r *measurer) nextAxis() machine.Event {
	for r.turn++; r.turn < 2*r.n; r.turn++ {
		if k := r.turn % r.n; r.axes.Determined(k) == (r.turn < r.n) && r.axes.Used(k) && r.purpose.wants(k) {
			r.ladder.begin(r.spanOf(k), r.effect(k))
			return r.ask()
		}
	}
	return r.state.End(r.purpose.conclude())
}

// spanOf fits the steps along an axis to its standard error, to the digits of x, and to the bounds.
func (r *measurer) spanOf(k int) span {
	const (
		// In standard errors: a first step over which most functions are all but straight, and the range of the rest.
		first, shortest, longest = 0x1p-7, 0x1p-32, 2
		// In the variables' sizes: the least standard error that is taken at its word, and the move that shows in a float32.
		leastError, coarseMove = 0x1p-30, 0x1p-10
		// A sandwich of few groups leaves some axes with next to no error. This share of the largest keeps their steps useful.
		leastErrors = 0.01
	)
	move, bySize, byDigits := r.axes.Move(k), math.Inf(1), math.Inf(1)
	for i, part := range move {
		if part != 0 {
			bySize, byDigits = min(bySize, r.sizes[i]/math.Abs(part)), min(byDigits, reach.Shortest(r.at.X[i])/math.Abs(part))
		}
	}
	unit := max(r.axes.Errors()[k], leastErrors*r.largestError(), leastError*bySize)
	if !r.axes.Determined(k) {
		unit = min(bySize/4, 1) // so that no variable comes near 0
	}
	steps := span{shortest: max(shortest*unit, byDigits), first: first * unit, longest: max(longest*unit, coarseMove*bySize), offsets: [2]float64{1, -1}}
	back, forth := r.state.Config.Bounds.Room(r.at.X, move)
	room := min(back, forth)
	if farther := max(back, forth) / 2; room < min(steps.first, farther) {
		sign := math.Copysign(1, forth-back)
		room, steps.offsets = farther, [2]float64{sign, 2 * sign}
	}
	steps.first, steps.longest = min(steps.first, room), min(steps.longest, room)
	return steps
}

func (r *measurer) largestError() (largest float64) {
	for _, deviation := range r.axes.Errors() {
		if deviation > largest {
			largest = deviation
		}
	}
	return largest
}

func (r *measurer) ask() machine.Event {
	offset := r.ladder.offset()
	for i, part := range r.axes.Move(r.turn % r.n) {
		r.probe[i] = r.state.Config.Bounds.Inside(i, r.at.X[i]+offset*part)
	}
	return machine.Asks
}

func (r *measurer) Summary() machine.Summary {
	now := machine.At(r.at)
	r.purpose.report(&now)
	return now
}

func (r *measurer) Describe() *message.Template {
	return message.Text("before the measurement was complete")
}

func (r *measurer) Follow(*option.Limits) {}

func (r *measurer) Pending() int { return 1 }

func (r *measurer) Place(int, []float64) {}

func (r *measurer) Release() {}
