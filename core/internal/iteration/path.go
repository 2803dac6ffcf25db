package iteration

import (
	"math"

	"armijo/core/internal/direction"
	"armijo/core/internal/factor"
	"armijo/core/internal/linesearch"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/option"
	"armijo/core/internal/ranks"
	"armijo/core/internal/reach"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/core/internal/sweep"
	"armijo/core/internal/tally"
	"armijo/core/internal/verdict"
	"armijo/internal/arena"
)

// path is the best point, the trial point, and the line from one to the other.
// It fuses the work of the direction and of the box into passes over the variables.
type path struct {
	config *option.Config
	group  *ranks.Group

	best, trial      region.Point
	trialHasGradient bool
	trialTally       []float64 // nil until that gradient has been measured; it lasts until the next pass
	at               direction.Arrival
	line             line
	planned          bool          // the line starts at the best point
	leash            *region.Leash // nil without option max_step
	limits           *reach.Limits
	gInOrder         float64 // see measureInOrder

	direction      direction.Direction
	boxed          direction.Boxed           // the same, or nil where there is no box, or that does all its own work
	preconditioner *direction.Preconditioner // nil without one
	box            *region.Box               // nil without bounds or an L1 term

	// jobs are bound once, so that a pass allocates nothing.
	jobs struct{ measureTrial, measureBest, turn, place, addTerm, absorb, applyDiagonal sweep.Job }
}

// line is the direction's plan, with what turning found.
type line struct {
	direction.Line
	dd, dMax, xMax float64
	dShare         float64   // the largest entry of d over the size of its variable
	decrease       float64   // by the direction's own model, to the minimum along the line
	tally          []float64 // lasts until the next pass
}

func newPath(memory *arena.Arena, n int, config *option.Config, group *ranks.Group, axes *factor.Axes, limits *reach.Limits) *path {
	nan := math.NaN()
	p := arena.Part[path](memory)
	p.config, p.group, p.limits, p.gInOrder, p.best.F = config, group, limits, nan, nan
	arena.TakeEach(memory, n, &p.best.X, &p.best.G, &p.trial.X, &p.trial.G)
	p.at.Measurement = direction.Measurement{Scale: 1, Growth: 1, GMax: nan, GNorm: nan}
	if config.Preconditioned {
		p.preconditioner = direction.NewPreconditioner(memory, n, config.Diagonal)
	}
	if config.Bounded {
		single := config.Direction.Memory > 0 && !config.Direction.Wide
		p.box = region.NewBox(memory, n, region.Params{
			Bounds: config.Bounds, Weights: config.Weights, Differenced: config.Differenced(), Whole: config.Direction.ReadsGradients(),
			Single: single, Double: !single || config.Direction.Metric != direction.Limited,
		})
	}
	_, p.at.Bounds = p.box.Smooth(&p.best)
	p.direction = direction.New(memory, n, config.Direction, group, p.preconditioner, axes)
	if p.box != nil {
		p.boxed = direction.AsBoxed(p.direction)
	}
	p.at.Tally = arena.Take[float64](memory, tally.Width(config.Direction.Memory))
	if p.at.Tally != nil {
		p.bindJobs()
	}
	return p
}

// setStart copies x0 into the box, and returns ‖x0‖∞. A gradient that nobody
// has written reads as NaN, and never as a solution.
func (p *path) setStart(x0 []float64) (xMax float64, err error) {
	xMax = p.group.Local(func(lo, hi int, t []float64) {
		x := p.best.X[lo:hi]
		copy(x, x0[lo:hi])
		if p.box != nil {
			p.box.Clip(lo, hi, p.best.X)
		}
		copy(p.trial.X[lo:hi], x)
		largest := t[tally.MaxX]
		for i, v := range x {
			p.best.G[lo+i], p.trial.G[lo+i] = math.NaN(), math.NaN()
			if !(math.Abs(v) <= largest) {
				largest = max(largest, math.Abs(v))
			}
		}
		t[tally.MaxX] = largest
	})[tally.MaxX]
	if !number.Finite(xMax) {
		return 0, machine.VetStart(p.best.X)
	}
	return xMax, nil
}

// startAfresh forgets the past.
func (p *path) startAfresh() {
	p.direction.Forget()
	p.measureAfresh()
}

// measureAfresh measures the best point on a scale that fits it, for a direction that has no past.
func (p *path) measureAfresh() {
	p.at.Taken, p.at.Growth, p.planned = 0, 1, false
	t := p.group.Sum(p.jobs.measureBest)
	if fitting := direction.ScaleFor(t[tally.MaxG]); fitting != p.at.Scale {
		p.at.Scale = fitting
		t = p.group.Sum(p.jobs.measureBest)
	}
	p.at.Keep(t)
}

// keepMetric goes on from the best point with the axes as they are.
func (p *path) keepMetric() {
	p.box.Orient(&p.best)
	p.measureAfresh()
}

// arrival shows the direction the best point.
func (p *path) arrival() *direction.Arrival {
	at := &p.at
	at.X, at.F, at.Unit, at.GBefore, at.G = p.best.X, p.best.F, p.line.Unit, p.trial.G, p.best.G
	if p.box != nil {
		at.GBefore, at.G = p.box.Gradients()
		p.box.Follow(&p.best)
	}
	return at
}

// prepare plans the next line, unless the direction waits for the preconditioner.
func (p *path) prepare(history *verdict.History) (ready bool) {
	at := p.arrival()
	at.Decrease, at.XMax = history.Last.Decrease, history.XMax
	plan, ready := p.direction.Prepare(at)
	if ready {
		p.line.Line = plan // turn finds the rest
	}
	return ready
}

// The loose forms of the paper's two inequalities that every direction must
// meet outside the paper preset. They are what keeps its convergence theorem.
const (
	leastCosine = 1e-60
	// leastStepPerGradient bounds ‖αd‖/‖g‖ at the first trial, over 1/‖g₀‖.
	leastStepPerGradient = 1e-200
)

// publishedMinStep is the α below which the paper counts a run as failed.
const publishedMinStep = number.Epsilon / 10

// turn writes the new direction and the first trial point, and says whether
// the direction is fit to search along.
func (p *path) turn() bool {
	l, t := &p.line, p.group.Sum(p.jobs.turn)
	l.tally, l.dd, l.dMax, l.xMax = t, t[tally.DD], t[tally.MaxD], t[tally.MaxX]
	l.dShare = t[tally.MaxShare] / l.Step
	if !number.Positive(l.dShare) {
		l.dShare = l.dMax
	}
	if p.box != nil {
		l.Slope, l.dd = t[tally.BoxedGD], t[tally.BoxedDD]
	}
	l.decrease, p.planned = -l.Slope/p.at.Scale*l.Step/2, l.Step > 0
	if !number.Positive(l.dd) || !number.Finite(l.Slope) || !(l.Step > 0) {
		return false
	}
	return p.config.Direction.Published || -l.Slope > leastCosine*math.Sqrt(l.dd)*p.at.GNorm*p.at.Scale
}

// firstTrial brings the planned step within its limits, and describes the line for the search.
func (p *path) firstTrial(history *verdict.History, noise float64) (linesearch.Line, float64) {
	l := &p.line
	if p.config.Direction.Published {
		noise = 0 // the paper allows for none
	}
	radius, longest := p.radius(), math.MaxFloat64/reach.Unlimited/l.dMax
	if !p.config.Direction.Published {
		longest = min(longest, max(radius, reach.Unlimited)/l.dShare)
	}
	step := min(l.Step, longest, radius/l.dShare)
	if l.Guessed && !p.limits.HasStepped() && !p.config.Direction.Published && p.ignoresOrigin() {
		step = min(step, reach.BlindMove(history.XMax)/l.dMax)
	}
	shortest := leastStepPerGradient * (p.at.GNorm / history.FirstGNorm) / l.dMax
	if step < shortest && number.Finite(shortest) && !p.config.Direction.Published {
		step = shortest
	}
	if p.box != nil {
		p.fitToBox(step, radius)
	} else if step != l.Step {
		p.place(step)
	}
	if p.leash != nil {
		longest = min(longest, p.rein())
	}
	return linesearch.Line{F: p.best.F, Noise: noise, Ceiling: history.Ceiling(noise), Length2: l.dd, MinStep: publishedMinStep * l.Unit, MaxStep: longest}, l.Step
}

// firstSlope is the scaled slope from the best point straight toward the trial point.
func (p *path) firstSlope() float64 {
	if p.box != nil {
		return p.box.ChordSlope()
	}
	return p.line.Slope
}

// describeTrial fills in what is known of the trial point, in scalars.
func (p *path) describeTrial(trial *linesearch.Trial) {
	trial.Boxed, trial.F, trial.Slope0 = p.box != nil, p.trial.F, p.firstSlope()/p.at.Scale
	if t := p.trialTally; t != nil {
		trial.HasGradient, trial.Unmoved, trial.Slope = true, t[tally.YY] == 0, p.direction.Slope(t)/p.at.Scale
		// A NaN reaches the sum, and an infinity the maximum.
		trial.BadGradient = math.IsNaN(t[tally.GG]) || !number.Finite(t[tally.MaxG])
	}
}

// exchange makes the trial point the best one.
func (p *path) exchange() {
	best, trial := &p.best, &p.trial
	best.X, trial.X = trial.X, best.X
	best.G, trial.G = trial.G, best.G
	best.F, trial.F = trial.F, best.F
}

// accept does so at the end of a search, and describes the step that was taken.
func (p *path) accept(step float64, taken *verdict.Step) {
	p.exchange()
	p.planned = false
	steepest, scale := p.at.GMax, p.at.Scale
	p.at.Taken = step
	if followed := p.at.Follow(p.trialTally, p.config.Direction.Memory); !followed {
		if !p.direction.Factored() { // whose numbers are on no scale of their own
			p.direction.Forget()
		}
		p.measureAfresh()
	}
	l, dd, share := &p.line, p.line.dd, step*p.line.dShare
	taken.Decrease, taken.Predicted, taken.Alpha, taken.Quadratic = p.trial.F-p.best.F, l.decrease, step/l.Unit, l.Quadratic
	taken.Full, taken.Jump, taken.Landed = false, 0, p.at.Taken == 0 && p.at.GMax < steepest
	short := false
	if p.at.Taken > 0 {
		first, last := p.firstSlope(), p.direction.Slope(p.at.Tally)
		dd, taken.Full, short = p.at.Tally[tally.DD], last >= 0.9*first, 2*last < first
		const shortShare = 0.1 // of a variable's size. Over less, the slopes at both ends explain a smooth f.
		if share < shortShare {
			before, after := step*first/scale, step*last/scale
			if off := math.Abs(taken.Decrease + (before+after)/2); off > math.Abs(before)+math.Abs(after) {
				taken.Jump = off
			}
		}
	}
	p.limits.Earn(share, short)
	taken.Norm = step * math.Sqrt(dd)
	taken.Max = min(step*l.dMax, taken.Norm)
}

// jump makes the trial point the best one, where no line led to it, and updates ‖x‖∞.
func (p *path) jump(xMax *float64) verdict.Step {
	p.exchange()
	var square, longest, largest float64
	for i, x := range p.best.X {
		move := math.Abs(x - p.trial.X[i])
		square, longest, largest = square+move*move, max(longest, move), max(largest, math.Abs(x))
	}
	square, longest = p.group.Total(square, longest)
	_, *xMax = p.group.Total(0, largest)
	p.measureAfresh()
	return verdict.Step{Decrease: p.trial.F - p.best.F, Alpha: 1, Norm: math.Sqrt(square), Max: longest}
}

func (p *path) visitPoints(v record.Visitor) {
	v.Float("f", &p.best.F)
	v.Floats("x", p.best.X)
	v.Floats("g", p.best.G)
	v.Float("trial.f", &p.trial.F)
	v.Floats("trial.x", p.trial.X)
	v.Floats("trial.g", p.trial.G)
	v.Bool("trial.has_g", &p.trialHasGradient)
	v.Float("scale", &p.at.Scale)
	v.Float("growth", &p.at.Growth)
	v.Floats("measured", p.at.Tally)
	v.Float("taken", &p.at.Taken)
	v.Bool("prepared", &p.at.Prepared)
	v.Float("line.step", &p.line.Step)
	v.Float("line.slope", &p.line.Slope)
	v.Float("line.unit", &p.line.Unit)
	v.Bool("line.quadratic", &p.line.Quadratic)
	v.Float("line.fall", &p.line.decrease)
	v.Float("line.dd", &p.line.dd)
	v.Float("line.d_max", &p.line.dMax)
}
