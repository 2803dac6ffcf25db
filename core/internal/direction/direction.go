// Package direction makes the search direction from what it measures of each
// step: the β rules without memory, and the published rule in a learned metric.
// It knows nothing of bounds, of how far to go, or of when to stop.
//
// Methods that take lo and hi work on that block of the variables, and add to
// the tally t, so that the loop can fuse them with other work.
package direction

import (
	"armijo/core/internal/factor"
	"armijo/core/internal/kernel"
	"armijo/core/internal/linesearch"
	"armijo/core/internal/ranks"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/core/internal/tally"
	"armijo/internal/arena"
)

// SmallProblem is the size up to which an iteration takes microseconds
// whatever the metric, so that it may as well be as good as it can be.
const SmallProblem = 200

// FewVariables is the size up to which the full metric is kept as axes, and O(n³) algebra at a termination test goes unnoticed.
const FewVariables = 64

// Params are fixed for a run.
type Params struct {
	Rule                 *Rule
	Tau                  float64
	Memory               int
	Metric               Metric // Auto only where the full one could serve
	Bounded, Differenced bool
	Wide                 bool // pairs in float64
	Published            bool // the paper preset
	Unscaled             bool // every variable keeps the same unit
	// Search says how near the minimum along its line each step ends.
	Search    linesearch.Kind
	TotalSize float64 // variables on all ranks
}

// ReadsGradients says that Prepare or Turn may read those of the Arrival.
func (p *Params) ReadsGradients() bool { return p.Memory == 0 || p.Metric != Limited }

// Seeds says that the direction has a metric that starts from the variables' units.
func (p *Params) Seeds() bool { return p.Memory > 0 && !p.Published && !p.Unscaled }

// Arrival is what is known at the point that the next direction starts from.
type Arrival struct {
	Measurement
	X []float64
	// GBefore and G are the gradients at both ends of the step, without held variables.
	GBefore, G  []float64
	F, Decrease float64       // f, and how far it fell along the step
	Bounds      region.Bounds // of the smooth problem around X
	XMax        float64       // ‖x‖∞
	Unit        float64       // that of the last Line
}

// Line is the plan for one search. Lengths are in units of the stored
// direction d, whose entries are of order 1 whatever the scale of f.
type Line struct {
	Step  float64 // the first trial
	Slope float64 // scale·gᵀd
	Unit  float64 // the step that the method's own formulas call α = 1
	Grounds
}

// Grounds are what a Line's step rests on. As one field they leave it few enough to stay in registers.
type Grounds struct {
	Informed  bool // Step comes from measured curvature
	Guessed   bool // Step is only a length, with no curvature or units behind it
	Quadratic bool // f has just behaved as one
}

// stepper is the part of a Direction that holds the current step.
type stepper interface {
	// Measure tallies a step along d that changed the gradient from g to gNew, which are blocks.
	Measure(lo, hi int, g, gNew []float64, scale float64, t []float64)
	// Slope reads scale·gNewᵀd from that tally.
	Slope(t []float64) float64
	// Advance writes xNew = x + step·d.
	Advance(lo, hi int, xNew, x []float64, step float64)
	// Stored returns d itself, so that the loop can replace it by the step that bounds allowed.
	Stored(lo, hi int) kernel.Stored
}

// Boxed is a Direction that takes some of a box's work into its own passes, which saves a large problem two loops.
type Boxed interface {
	// MeasureMasked is Measure for the gradients as the free variables see them.
	MeasureMasked(lo, hi int, ends kernel.Ends, scale float64, t []float64)
	// TurnInto is Turn, but writes the direction to a block d, and leaves the stored one to the box.
	TurnInto(d []float32, lo, hi int, xNew []float64, at *Arrival, step float64, t []float64)
}

// AsBoxed returns a Direction that is one, and otherwise nil. Such a one never reads the Arrival's gradients.
func AsBoxed(d Direction) Boxed {
	if m, is := d.(*limited[float32]); is && kernel.MasksInPass[float32](m.Memory) {
		return m
	}
	return nil
}

// Direction is a rule with its state.
type Direction interface {
	stepper
	// Forget drops all that was learned. The next direction is steepest descent.
	Forget()
	// Seed, right after Forget, starts the metric from a diagonal inverse Hessian, where it can.
	Seed(diagonal []float64)
	// Scaling sets out to the diagonal that the metric starts from, or to 0 where it has measured none.
	Scaling(out []float64, m *Measurement)
	// Factored says that the metric is the shared axes. Factorize writes it to them, and says whether it could.
	// Adopt makes them the metric, and says whether it could.
	Factored() bool
	Factorize(m *Measurement) bool
	Adopt() bool

	// Prepare works out the next direction. Where it is not ready, it has filled
	// the Preconditioner's In; Absorb and Absorbed take the answer, and Prepare is called again.
	Prepare(at *Arrival) (line Line, ready bool)
	Absorb(lo, hi int, at *Arrival, t []float64)
	Absorbed(t []float64) (last bool)
	// Turn writes the prepared direction d, and xNew = x + step·d.
	Turn(lo, hi int, xNew []float64, at *Arrival, step float64, t []float64)

	// ApplyInverseHessian sets out to the estimate of ∇²f⁻¹v.
	ApplyInverseHessian(out, v []float64, m *Measurement)
	// Reserve takes any memory beyond what New took, and Release frees it.
	Reserve() error
	Release()
	// Visit lists the state for a checkpoint, and Coherent vets what was loaded.
	Visit(v record.Visitor)
	Coherent() bool
}

// New takes the vectors of a Direction for n variables. preconditioner may be nil. So may axes, and then any full metric is a dense matrix.
func New(memory *arena.Arena, n int, params Params, group *ranks.Group, preconditioner *Preconditioner, axes *factor.Axes) Direction {
	switch {
	case params.Memory == 0:
		return &conjugate{Params: params, preconditioner: preconditioner, plain: plain{arena.Take[float64](memory, n)}}
	case params.Wide:
		return withMetric(memory, newLimited[float64](memory, n, params, group, preconditioner), axes)
	default:
		return withMetric(memory, newLimited[float32](memory, n, params, group, preconditioner), axes)
	}
}

func withMetric[T kernel.Float](memory *arena.Arena, first *limited[T], axes *factor.Axes) Direction {
	if first.Metric == Limited {
		return first
	}
	return newTakeover(memory, first, axes)
}

// neverFull is the part of a Direction that only a full metric needs.
type neverFull struct{}

func (neverFull) Reserve() error              { return nil }
func (neverFull) Release()                    {}
func (neverFull) Factored() bool              { return false }
func (neverFull) Factorize(*Measurement) bool { return false }
func (neverFull) Adopt() bool                 { return false }

func addStepSums(t []float64, sums *kernel.StepSums) {
	t[tally.DD] += sums.DD
	t[tally.MaxD] = max(t[tally.MaxD], sums.DMax)
	t[tally.MaxX] = max(t[tally.MaxX], sums.XMax)
}
