package leastsquares

import (
	"math"
	"slices"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/linear"
	"armijo/core/internal/loss"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/option"
	"armijo/core/internal/region"
	"armijo/internal/arena"
)

// point is x with its residuals. F and Norm are +Inf where those are not finite.
type point struct {
	region.Point
	R    []float64
	Norm float64
}

func (p *point) take(memory *arena.Arena, m, n int) {
	arena.TakeEach(memory, n, &p.X, &p.G)
	p.R = arena.Take[float64](memory, m)
}

// seize takes over another, and leaves its residuals spent.
func (p *point) seize(from *point) {
	copy(p.X, from.X)
	p.R, from.R, p.F, p.Norm = from.R, p.R, from.F, from.Norm
}

func (p *point) finite() bool { return number.Finite(p.F) }

func (p *point) base() *jacobian.Base { return &jacobian.Base{X: p.X, Values: p.R, Norm: p.Norm} }

// site is what the parts of the machine share: the open request, the points, and the Jacobian.
type site struct {
	state  *machine.State `saved:"-"`
	limits *option.Limits `saved:"-"`
	loss   loss.Loss      `saved:"-"`
	bounds region.Bounds  `saved:"-"`
	best   best           `saved:"-"`
	// total counts the residuals of all ranks.
	total int `saved:"-"`

	// here is a descent's accepted point, trial the one that it is considering, and probe that of the open request.
	here, trial, probe point
	// measuring says that the request is for a difference or a check, and does not count among the trials.
	measuring bool
	// batch says whose further points are known beside it.
	batch  batch
	trials int `saved:"-"`

	matrix  jacobian.Matrix `saved:"-"`
	columns jacobian.Columns
	// pulls and weights belong to a robust loss, and to the point at which a model was made last.
	pulls, weights []float64
	// scratch has m entries, which do not outlast a request.
	scratch []float64 `saved:"-"`
}

type batch int

const (
	alone batch = iota
	ofDifferences
	ofGauge
	ofMinimizer
)

func (s *site) given() bool { return !s.state.Config.Differenced() }

// try asks for the residuals at the probe's point, as a trial. It returns true, for a question to pass on that it needs more.
func (s *site) try() bool {
	s.state.Need, s.measuring, s.batch = machine.NeedResiduals, false, alone
	return true
}

// measure is the same for a difference or a check.
func (s *site) measure() bool { return s.measureIn(alone) }

func (s *site) measureIn(batch batch) bool {
	s.state.Need, s.measuring, s.batch = machine.NeedResiduals, true, batch
	return true
}

// take counts an answer, and finds its f. If some rank gave none, it leaves the request open.
func (s *site) take() (abandoned bool) {
	if s.state.Need != machine.NeedResiduals {
		s.matrix.Rewritten()
		return s.matrix.Distributed() && s.state.Group.Add(nil)
	}
	if s.batch != ofDifferences || s.matrix.Distributed() { // those need no f
		s.probe.F, s.probe.Norm, abandoned = s.cost(s.probe.R)
	}
	if !abandoned {
		s.state.Counts.Evaluations++
		s.trials += int(number.Truth(!s.measuring))
	}
	return abandoned
}

// cost is that of the residuals of all ranks.
func (s *site) cost(r []float64) (f, norm float64, abandoned bool) {
	squares, losses := s.loss.Sums(r)
	if s.matrix.Distributed() {
		sums := []float64{squares, losses}
		abandoned = s.state.Group.Add(sums)
		squares, losses = sums[0], sums[1]
	}
	f, norm = s.loss.Total(squares, losses)
	return f, norm, abandoned
}

// aim puts the probe at x + step, between the bounds. A step that reaches a bound but for rounding lands on it.
func (s *site) aim(x, step []float64) {
	const allOfIt = 1 - 1e-12
	for j, move := range step {
		lower, upper := s.bounds.At(j)
		switch aimed, beyond := x[j]+move, move*(1/allOfIt); {
		case beyond >= upper-x[j] && move > 0 && number.Finite(upper):
			s.probe.X[j] = upper
		case beyond <= lower-x[j] && move < 0 && number.Finite(lower):
			s.probe.X[j] = lower
		case lower < aimed && aimed < upper:
			s.probe.X[j] = aimed
		default:
			s.probe.X[j] = s.bounds.Inside(j, aimed)
		}
	}
}

// unmeasured says that equal bounds leave a variable's differences no room. Inside, its column is 0.
func (s *site) unmeasured(j int) bool {
	return !s.given() && s.state.Config.Bounded && s.state.Config.Bounds.Fixes(j)
}

// shareGradient gives the result that of the accepted point, if they are one.
func (s *site) shareGradient() {
	for j := 0; s.best.followed && j < len(s.here.G); j++ {
		s.best.G[j] = s.here.G[j]
		if s.unmeasured(j) {
			s.best.G[j] = math.NaN()
		}
	}
}

// pull returns the slopes of f in the residuals of a point.
func (s *site) pull(at *point) []float64 {
	if !s.loss.Robust() {
		return at.R
	}
	s.loss.Pulls(s.pulls, at.R)
	return s.pulls
}

// blend is a fixed combination of residuals. Its noise is about the norm of theirs, and it is linear only in the variables in which they are.
func (s *site) blend(r []float64) (sum float64) {
	const meanSize = 0.76 // the root mean square of the weights
	for i, v := range r {
		sum += number.Scatter(i) * v
	}
	return s.matrix.Sum(sum) / meanSize
}

// uniform is a fixed pseudo-random number between 0 and 1.
func uniform(i int) float64 { return 2*math.Abs(number.Scatter(i)) - 1 }

// nonlinear says that a variable is one that rays move.
func (s *site) nonlinear(j int) bool { return s.columns.Linear[j] == 0 && !s.bounds.Fixes(j) }

func (s *site) anyLinear() bool { return slices.Contains(s.columns.Linear, 1) }

// gradientSize leaves out the entries that a bound holds.
func (s *site) gradientSize(at *point) (largest, norm float64) {
	for j, g := range at.G {
		if !s.state.Config.Bounds.Holds(j, at.X[j], g) || math.IsNaN(g) && !s.unmeasured(j) {
			largest, norm = max(largest, math.Abs(g)), number.Hypot(norm, g)
		}
	}
	return largest, norm
}

// system completes the description of the model at a point. share is as in loss.Weights.
func (s *site) system(system *linear.System, at *point, share float64) *linear.System {
	system.Matrix, system.Norm, system.Error, system.Pulls, system.Scale = &s.matrix, s.columns.Norm, s.columns.Error, s.pull(at), at.Norm
	if s.loss.Robust() {
		s.loss.Weights(s.weights, at.R, share)
		system.Weights = s.weights
	}
	return system
}
