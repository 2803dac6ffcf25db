package direction

import (
	"math"

	"armijo/core/internal/kernel"
	"armijo/core/internal/ranks"
	"armijo/core/internal/record"
	"armijo/core/internal/sweep"
	"armijo/core/internal/tally"
	"armijo/internal/arena"
)

// metricStage says how far Prepare has come. The values are stored in checkpoints.
type metricStage int

const (
	stageLearn    metricStage = iota
	stageSizing               // waiting for the preconditioner applied to y
	stageSized                // and it has come
	stageDescent              // waiting for the preconditioner applied to q
	stageAnswered             // and it has come
	stageCount
)

// limited is the published direction, with lengths measured in a
// limited-memory BFGS metric H:
//
//	d = −Hg + τ √(gᵀHg / sᵀy) s
//
// An iteration passes over the variables three times: measure, descend, turn.
// The direction is written straight into the slot of the pair that it will become.
type limited[T kernel.Float] struct {
	Params
	neverFull
	n              int
	group          *ranks.Group
	preconditioner *Preconditioner

	pairs
	update
	stage metricStage

	s, y     []T // the slots, stride apart
	stride   int
	work     []T // scale·g, then q, then H₀q over gamma
	diagonal []T
	place    kernel.Place

	gamma        float64 // H₀ is gamma times the diagonal or the preconditioner
	seeded       float64 // until the first step, gamma for a gradient that is not scaled; 0 without a Seed
	separability float64 // recent evidence, at most 1, that a diagonal explains the pairs
	shape        shape
	newestSlope  float64 // dᵀg for the newest pair
	pairShare    float64 // of gᵀHg
	startShare   float64 // the rest of it, over gamma

	keep    T   // the multiple of work in the next combination
	weights []T // and of each slot
	columns int // the slots that enter the direction

	descendJob, correctJob, resetJob sweep.Job
}

func newLimited[T kernel.Float](memory *arena.Arena, n int, params Params, group *ranks.Group, preconditioner *Preconditioner) *limited[T] {
	m := arena.Part[limited[T]](memory)
	m.Params, m.n, m.group, m.preconditioner = params, n, group, preconditioner
	m.work, m.diagonal = arena.Take[T](memory, n), arena.Take[T](memory, n)
	m.s, m.stride = takeSlots[T](memory, n, m.Memory)
	m.y, _ = takeSlots[T](memory, n, m.Memory)
	m.pairs, m.weights = newPairs(memory, m.Memory), arena.Take[T](memory, m.Memory)
	m.place = kernel.PlaceFor(memory.Wanted)
	if m.s != nil {
		m.descendJob, m.resetJob = m.descend, m.resetBlock
		if preconditioner != nil {
			m.correctJob = m.correctForPreconditioner
		}
	}
	return m
}

// takeSlots packs those of a few variables, which would otherwise be mostly padding.
func takeSlots[T kernel.Float](memory *arena.Arena, n, count int) (slots []T, stride int) {
	const mostPacked = 4
	if n == 0 || n > mostPacked {
		return arena.TakeColumns[T](memory, n, count)
	}
	return arena.Take[T](memory, n*count), n
}

// block returns part of a slot.
func (m *limited[T]) block(slots []T, slot, lo, hi int) []T {
	first := slot * m.stride
	return slots[first+lo : first+hi]
}

// describeColumns fills them in. A struct that was returned would be copied, which stalls the processor.
func (m *limited[T]) describeColumns(c *kernel.Columns[T], slots []T, lo, count int) {
	c.Data, c.Stride, c.Count = slots[lo:], m.stride, count
}

// rows returns the two rows of products with the slots that a tally holds.
func (m *limited[T]) rows(t []float64) (first, second []float64) {
	middle := tally.Columns + m.slots
	return t[tally.Columns:middle], t[middle : middle+m.slots]
}

func (m *limited[T]) Measure(lo, hi int, g, gNew []float64, scale float64, t []float64) {
	m.measure(lo, hi, g, gNew, nil, scale, t)
}

func (m *limited[T]) MeasureMasked(lo, hi int, ends kernel.Ends, scale float64, t []float64) {
	m.measure(lo, hi, nil, nil, &ends, scale, t)
}

// measure takes either the gradients, or the ends of a step within bounds.
func (m *limited[T]) measure(lo, hi int, g, gNew []float64, ends *kernel.Ends, scale float64, t []float64) {
	var step kernel.Step[T]
	var steps kernel.Columns[T]
	d := m.block(m.s, m.next, lo, hi)
	step.D, step.LastY, step.Diagonal = d, d, m.diagonal[lo:hi]
	if m.count > 0 { // otherwise its product is not used
		step.LastY = m.block(m.y, m.newest(), lo, hi)
	}
	var sums kernel.MeasureSums
	withG, withY := m.rows(t)
	m.describeColumns(&steps, m.s, lo, m.used())
	if y, r := m.block(m.y, m.next, lo, hi), m.work[lo:hi]; ends == nil {
		kernel.Measure(&sums, withG, withY, &steps, y, r, &step, g, gNew, scale, m.place)
	} else {
		kernel.MeasureMasked(&sums, withG, withY, &steps, y, r, &step, ends, scale, m.place)
	}
	t[tally.MaxG] = max(t[tally.MaxG], sums.GMax)
	t[tally.GG] += sums.GG
	t[tally.YY] += sums.YY
	t[tally.DD] += sums.DD
	t[tally.YWY] += sums.YWY
	t[tally.DBD] += sums.DBD
	t[tally.AbsDY] += sums.AbsDY
	t[tally.DLastY] += sums.DLastY[0]
}

func (m *limited[T]) Slope(t []float64) float64 { return t[tally.Columns+m.next] }

func (m *limited[T]) Forget() {
	m.count, m.next, m.gamma, m.stage = 0, 0, 0, stageLearn
	m.separability, m.seeded, m.shape = 0, 0, shape{unknownFlatness}
	m.group.Local(m.resetJob)
}

func (m *limited[T]) resetBlock(lo, hi int, _ []float64) {
	clear(m.block(m.s, 0, lo, hi))
	diagonal := m.diagonal[lo:hi]
	for i := range diagonal {
		diagonal[i] = 1
	}
}

func (m *limited[T]) Prepare(at *Arrival) (Line, bool) {
	if m.stage == stageLearn {
		m.learn(at)
		at.Prepared = true
		if m.preconditioner != nil && m.stored {
			m.group.Local(m.correctJob)
			m.stage = stageSizing
			return Line{}, false
		}
	}
	if m.stage != stageAnswered {
		m.pairShare = m.firstLoop()
		m.combination(at.Growth, m.alongS, -1)
		if m.preconditioner != nil {
			m.group.Local(m.descendJob)
			m.stage = stageDescent
			return Line{}, false
		}
		m.Absorbed(m.group.Sum(m.descendJob))
	}
	m.stage = stageLearn
	return m.combineDirection(at), true
}

// descend applies the update from the last step, and forms q and H₀q.
func (m *limited[T]) descend(lo, hi int, t []float64) {
	var changes kernel.Columns[T]
	q := m.work[lo:hi]
	m.describeColumns(&changes, m.y, lo, m.filled())
	if m.preconditioner != nil {
		kernel.Combine(q, q, m.keep, changes.Data, m.stride, m.weights[:changes.Count])
		convert(m.preconditioner.In[lo:hi], q)
		return
	}
	var sums kernel.DescentSums
	var change kernel.PairUpdate[T]
	m.describeUpdate(&change, lo, hi)
	row, _ := m.rows(t)
	kernel.Descend(&sums, row, q, m.diagonal[lo:hi], &change, m.keep, &changes, m.weights, m.place)
	t[tally.QR] += sums.QR
	t[tally.YWY] += sums.YWY
}

func (m *limited[T]) correctForPreconditioner(lo, hi int, t []float64) {
	var change kernel.PairUpdate[T]
	m.describeUpdate(&change, lo, hi)
	kernel.Learn(&t[tally.YWY], m.diagonal[lo:hi], &change)
	convert(m.preconditioner.In[lo:hi], m.block(m.y, m.newest(), lo, hi))
}

func (m *limited[T]) Absorb(lo, hi int, _ *Arrival, t []float64) {
	if m.stage == stageDescent {
		convert(m.work[lo:hi], m.preconditioner.Out[lo:hi])
		row, _ := m.rows(t)
		kernel.Dots(row[:m.filled()], m.y[lo:], m.stride, m.work[lo:hi])
	}
}

func (m *limited[T]) Absorbed(t []float64) (last bool) {
	if m.stage == stageSizing {
		m.gamma, m.stage = m.sizing/t[tally.QR], stageSized
		return false
	}
	if m.gain > 0 {
		m.gamma = m.sizing / t[tally.YWY]
	}
	row, _ := m.rows(t)
	gamma, alongY := m.gamma, m.alongY[:m.used()]
	for i, product := range row[:len(alongY)] {
		alongY[i] = gamma * product
	}
	m.startShare, m.stage = t[tally.QR], stageAnswered
	return true
}

// combineDirection finds the coefficients of the new direction.
func (m *limited[T]) combineDirection(at *Arrival) Line {
	m.secondLoop()
	gHg := m.gamma*m.startShare + m.pairShare
	descent := gHg
	if m.count > 0 && !m.corrected { // the term would undo the conjugacy
		last := m.newest()
		beta := m.Tau * math.Sqrt(gHg) * math.Sqrt(m.weight[last]/m.row(last)[last])
		m.alongY[last] -= beta
		descent -= beta * m.newestSlope
	}
	// In this unit the slope is −‖g‖, so that ‖d‖ is the secant of its angle with −g.
	norm := at.GNorm * at.Scale
	unit := descent / norm
	m.combination(-m.gamma/unit, m.alongY, -1/unit)
	m.columns = m.filled()
	m.vacate()
	return Line{Step: m.stretch * unit, Slope: -norm, Unit: unit, Grounds: Grounds{Informed: m.stored, Guessed: m.guessed, Quadratic: m.corrected}}
}

// combination sets the next keep·work + Σ factor·coefficients[i]·slot i.
func (m *limited[T]) combination(keep float64, coefficients []float64, factor float64) {
	m.keep = T(keep)
	weights := m.weights[:m.filled()]
	for i, c := range coefficients[:len(weights)] {
		weights[i] = T(factor * c)
	}
}

func (m *limited[T]) Turn(lo, hi int, xNew []float64, at *Arrival, step float64, t []float64) {
	m.TurnInto(m.block(m.s, m.next, lo, hi), lo, hi, xNew, at, step, t)
}

func (m *limited[T]) TurnInto(d []T, lo, hi int, xNew []float64, at *Arrival, step float64, t []float64) {
	var sums kernel.StepSums
	var steps kernel.Columns[T]
	m.describeColumns(&steps, m.s, lo, m.columns)
	advances := !m.Bounded // or the box places the point
	kernel.Steer(&sums, xNew[lo:hi], at.X[lo:hi], d, m.work[lo:hi], m.keep, &steps, m.weights, step, advances, m.place)
	addStepSums(t, &sums)
}

func (m *limited[T]) Advance(lo, hi int, xNew, x []float64, step float64) {
	var unused kernel.StepSums
	kernel.Advance(&unused, xNew[lo:hi], x[lo:hi], m.block(m.s, m.next, lo, hi), step)
}

func (m *limited[T]) Stored(lo, hi int) kernel.Stored {
	return kernel.Store(m.block(m.s, m.next, lo, hi))
}

func convert[To, From kernel.Float](dst []To, src []From) {
	for i, v := range src {
		dst[i] = To(v)
	}
}

// widen sets dst to a multiple of a slot.
func widen[T kernel.Float](dst []float64, factor float64, slot []T) {
	dst = dst[:len(slot)]
	for i, v := range slot {
		dst[i] = factor * float64(v)
	}
}

func (m *limited[T]) Visit(v record.Visitor) {
	record.Enum(v, "metric.stage", &m.stage)
	v.Int("metric.count", &m.count)
	v.Int("metric.next", &m.next)
	v.Floats("metric.weight", m.weight)
	m.visitCross(v, "metric.cross")
	v.Floats("metric.along_s", m.alongS)
	v.Floats("metric.along_y", m.alongY)
	v.Float("metric.start_share", &m.startShare)
	v.Float("metric.gamma", &m.gamma)
	v.Float("metric.seeded", &m.seeded)
	v.Float("metric.separability", &m.separability)
	v.Float("metric.flatness", &m.shape.flatness)
	v.Float("metric.sizing", &m.sizing)
	v.Float("metric.newest_slope", &m.newestSlope)
	v.Float("metric.pair_share", &m.pairShare)
	v.Bool("metric.stored", &m.stored)
	v.Bool("metric.guessed", &m.guessed)
	v.Bool("metric.corrected", &m.corrected)
	v.Float("metric.stretch", &m.stretch)
	record.Vector(v, "metric.work", m.work)
	record.Vector(v, "metric.diagonal", m.diagonal)
	for slot := range m.slots {
		record.Vector(v, "metric.s", m.block(m.s, slot, 0, m.n))
		record.Vector(v, "metric.y", m.block(m.y, slot, 0, m.n))
	}
}

func (m *limited[T]) Coherent() bool {
	return m.stage >= 0 && m.stage < stageCount && m.next >= 0 && m.next < m.slots &&
		m.count >= 0 && (m.count < m.slots || m.count == m.slots && m.stage != stageLearn)
}
