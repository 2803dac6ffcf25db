package direction

import (
	"math"

	"armijo/core/internal/kernel"
	"armijo/core/internal/number"

	"armijo/core/internal/direction/dense"
	"armijo/core/internal/factor"
	"armijo/core/internal/record"
	"armijo/internal/arena"
)

// Metric says which one a run uses.
type Metric int

// The metrics, in the order of MetricNames.
const (
	Auto Metric = iota
	Limited
	Full
)

// MetricNames are what users call them.
var MetricNames = []string{"auto", "limited", "full"}

// MostAutoFull is the largest n at which Auto may turn to the full metric.
const MostAutoFull = 2000

// takeover starts in the limited metric, and lets the full one go on from what that has learned.
type takeover[T kernel.Float] struct {
	stepper  // of the metric in use
	form     form
	limited  *limited[T]
	full     *full     // nil until its memory is needed
	factored *factored // nil without axes
	memory   *arena.Arena
	// wait counts the iterations that are left to the limited metric, and steps all so far.
	wait, steps int
	turned      bool // the full metric has had a turn
}

// form names the stepper, which spares each iteration many comparisons of interfaces.
type form uint8

const (
	asPairs form = iota
	asMatrix
	asAxes
)

func (t *takeover[T]) use(f form) {
	t.form = f
	switch f {
	case asPairs:
		t.stepper = t.limited
	case asMatrix:
		t.stepper = t.full
	case asAxes:
		t.stepper = t.factored
	}
}

// separableWait is how long the limited metric goes on after it last found a diagonal worth learning, which the full one cannot.
const separableWait = 15

// opening is how long it leads for a few variables. It finds its way from a poor start more often than the full one.
const opening = 20

func newTakeover[T kernel.Float](memory *arena.Arena, first *limited[T], axes *factor.Axes) *takeover[T] {
	t := arena.Part[takeover[T]](memory)
	t.stepper, t.limited = first, first
	if axes != nil {
		t.factored = newFactored(memory, first.n, &first.Params, axes)
	}
	switch {
	case first.Metric == Full:
	case axes != nil && first.n <= FewVariables && (first.Differenced || !first.Bounded): // the dense matrix is slow to follow a change of face
		t.wait = opening
	default: // An easy run ends before this, and a larger matrix costs more.
		t.wait = 30 + first.n/20
	}
	return t
}

func (t *takeover[T]) isFull() bool { return t.form != asPairs }

// prefersAxes says that finite differences will follow them, beside which their slower iteration does not matter.
// With a gradient the dense matrix leads, until a measurement of the Hessian replaces it.
func (t *takeover[T]) prefersAxes() bool {
	return t.factored != nil && t.limited.Differenced
}

func (t *takeover[T]) Factored() bool { return t.form == asAxes }

func (t *takeover[T]) Factorize(at *Measurement) bool {
	switch {
	case t.Factored():
		return t.factored.axes.Regular()
	case t.factored == nil:
		return false
	case t.isFull():
		return t.factored.axes.Factor(func(out, v []float64) { t.ApplyInverseHessian(out, v, at) })
	}
	return t.limited.factorize(t.factored, at)
}

func (t *takeover[T]) Adopt() bool {
	if t.factored == nil || t.limited.Unscaled && !t.isFull() {
		return false
	}
	t.use(asAxes)
	t.turned = true
	clear(t.factored.d)
	return true
}

// turnFull hands the limited metric over, and says whether it could.
func (t *takeover[T]) turnFull(at *Arrival) bool {
	m := t.limited
	if t.prefersAxes() {
		if factorized := m.factorize(t.factored, &at.Measurement); !factorized {
			return false
		}
		convert(t.factored.d, m.block(m.s, m.next, 0, m.n))
		t.use(asAxes)
		t.factored.stretch, t.factored.lastSY, t.factored.shape = m.stretch, 0, m.shape
	} else {
		if err := t.reserve(); err != nil {
			return false
		}
		m.handOver(t.full, at)
		t.use(asMatrix)
	}
	m.seeded, m.count = m.gamma*at.metricScale(), 0 // all that Scaling needs from here on
	return true
}

// Reserve takes the full metric's memory, which Auto puts off since most runs never need it.
func (t *takeover[T]) Reserve() (err error) {
	if t.limited.Metric == Full && !t.prefersAxes() {
		err = t.reserve()
	}
	return err
}

func (t *takeover[T]) reserve() (err error) {
	if t.full != nil {
		return nil
	}
	var counter arena.Arena
	newFull(&counter, t.limited.n, &t.limited.Params)
	t.memory, err = arena.New(counter.Wanted)
	if err == nil {
		t.full = newFull(t.memory, t.limited.n, &t.limited.Params)
	}
	return err
}

func (t *takeover[T]) Release() { t.memory.Release() }

func (t *takeover[T]) Forget() {
	if t.isFull() && t.limited.Metric == Auto {
		t.wait = 2 * t.steps // it has stalled, so the other gets a longer turn
	}
	t.use(asPairs)
	t.limited.Forget()
}

func (t *takeover[T]) Prepare(at *Arrival) (Line, bool) {
	t.steps++
	if !t.isFull() && t.wait == 0 && at.Taken > 0 && t.limited.count > 0 {
		if t.turnFull(at) {
			t.turned = true
		} else if !t.prefersAxes() {
			t.wait = math.MaxInt32
		}
	}
	if !t.isFull() {
		t.wait = max(t.wait-1, 0)
		if t.limited.separability > 0.25 && t.limited.Metric == Auto && t.limited.n > FewVariables {
			t.wait = max(t.wait, separableWait)
		}
		return t.limited.Prepare(at)
	}
	at.Prepared = true
	if t.Factored() {
		return t.factored.prepare(at), true
	}
	t.full.h.SetThreads(t.limited.group.Threads())
	return t.full.prepare(at), true
}

// handOver builds the dense form of the metric, before it has learned from the last step.
func (m *limited[T]) handOver(f *full, at *Arrival) {
	f.scale, f.knowsHG, f.stretch, f.lastSY = at.metricScale(), false, m.stretch, 0
	for i, w := range m.diagonal {
		f.g[i] = m.gamma * float64(w)
	}
	f.h.SetDiagonal(f.g)
	for _, slot := range m.live() {
		widen(f.s, m.weight[slot], m.block(m.s, slot, 0, m.n))
		convert(f.y, m.block(m.y, slot, 0, m.n))
		f.h.Multiply(f.hy, f.y)
		if u, ok := dense.BFGS(dense.Curvatures{SY: dot(f.s, f.y), YHY: dot(f.y, f.hy)}); ok {
			f.h.Update(u, f.s, f.hy)
		}
	}
	convert(f.d, m.block(m.s, m.next, 0, m.n))
}

func (t *takeover[T]) Turn(lo, hi int, xNew []float64, at *Arrival, step float64, sums []float64) {
	switch f := t.factored; {
	case t.Factored():
		f.turn(lo, hi, xNew, at.X, f.next, 0, f.pull, step, sums)
	case t.isFull():
		t.full.turn(lo, hi, xNew, at, step, sums)
	default:
		t.limited.Turn(lo, hi, xNew, at, step, sums)
	}
}

func (t *takeover[T]) ApplyInverseHessian(out, v []float64, at *Measurement) {
	switch {
	case t.Factored():
		t.factored.axes.Apply(out, v)
	case t.isFull():
		t.full.h.Apply(out, v)
		kernel.Combine(out, out, t.full.scale, nil, 0, nil)
	default:
		t.limited.ApplyInverseHessian(out, v, at)
	}
}

// Seed follows a measurement, and not a stall.
func (t *takeover[T]) Seed(diagonal []float64) {
	if t.turned {
		t.wait = min(t.wait, separableWait)
	}
	t.limited.Seed(diagonal)
}

func (t *takeover[T]) Scaling(out []float64, at *Measurement) { t.limited.Scaling(out, at) }

// There is no preconditioner beside the full metric.
func (t *takeover[T]) Absorb(int, int, *Arrival, []float64) {}

func (t *takeover[T]) Absorbed([]float64) bool { return true }

func (t *takeover[T]) Visit(v record.Visitor) {
	t.limited.Visit(v)
	isFactored := t.Factored()
	isFull := t.isFull() && !isFactored
	v.Int("takeover.steps", &t.steps)
	v.Bool("takeover.turned", &t.turned)
	v.Int("takeover.wait", &t.wait)
	v.Bool("takeover.full", &isFull)
	if isFull && t.reserve() == nil {
		t.use(asMatrix)
		t.full.visit(v)
	}
	v.Bool("takeover.factored", &isFactored)
	if isFactored && t.factored != nil {
		t.use(asAxes)
		t.factored.visit(v)
	}
}

func (t *takeover[T]) Coherent() bool {
	return t.wait >= 0 && t.steps >= 0 && t.steps < math.MaxInt/4 && t.limited.Coherent()
}

// factorize writes the limited metric as axes, and says whether it has one.
func (m *limited[T]) factorize(f *factored, at *Measurement) bool {
	m.Scaling(f.v, at)
	for i, w := range f.v {
		f.v[i] = math.Sqrt(w)
	}
	f.axes.SetDiagonal(f.v)
	if !f.axes.Regular() {
		return false
	}
	unscaling := 1 / at.metricScale()
	for _, slot := range m.live() {
		widen(f.pair.Step, m.weight[slot], m.block(m.s, slot, 0, m.n))
		widen(f.y, unscaling, m.block(m.y, slot, 0, m.n))
		f.pair.Resolve(f.axes, f.y, m.n)
		if number.Positive(dot(f.pair.S, f.pair.Y)) {
			f.axes.Update(&f.pair, 1)
		}
	}
	return f.axes.Regular()
}
