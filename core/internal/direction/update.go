package direction

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/kernel"
	"armijo/core/internal/number"
	"armijo/core/internal/tally"
)

// update is how one step changes the metric. learn decides it from sums
// alone, and the next pass over the variables applies it. docs/method.md gives
// the reasons, and docs/benchmarks.md what each part is worth.
type update struct {
	stored  bool    // the step gave a pair
	guessed bool    // see Line
	stretch float64 // the first trial, as a multiple of the metric's own step
	// sizing over yᵀH₀y is gamma, once H₀ has been applied to y.
	sizing float64

	// The arguments of kernel.Rescale. With no gain the diagonal stays as it is.
	gain, recentre, raise, lower float64
	// The pair loses these multiples of the one before.
	corrected              bool
	fromStep, fromGradient float64
}

func (m *limited[T]) learn(at *Arrival) {
	t, slot := at.Tally, m.next
	withG, withY := m.rows(t)
	lastStretch := m.stretch
	m.update = update{stretch: 1}
	growth, shrinking := at.Growth, 1/at.Growth // a power of two
	m.gamma *= shrinking
	withG = withG[:m.used()]
	weight, alongS := m.weight[:len(withG)], m.alongS[:len(withG)]
	for i, product := range withG {
		weight[i], alongS[i] = weight[i]*shrinking, product*growth
	}
	dy := withY[slot]
	switch {
	case at.Taken == 0 && (m.preconditioner != nil || m.Published):
		m.gamma = 1 / at.Scale
	case at.Taken == 0 && m.seeded > 0:
		m.gamma = 0.3 * m.seeded / at.Scale // coupled variables overshoot if each takes its own whole step
	case at.Taken == 0:
		m.gamma, m.guessed = at.firstLength()/math.Sqrt(t[tally.GG]), true
	case dy > 1e-16*math.Sqrt(t[tally.DBD])*math.Sqrt(t[tally.YWY]) && number.Positive(t[tally.YWY]) && number.Positive(t[tally.DBD]):
		m.storePair(at, withG[slot], dy)
	default:
		m.stretch, m.guessed = lengthened(lastStretch, at), true
	}
	if m.count > 0 {
		m.newestSlope = m.alongS[m.newest()]
	}
}

// lengthened is the stretch after a step that saw no curvature, so that the minimum lies well beyond.
func lengthened(stretch float64, at *Arrival) float64 {
	if stretch > 10 { // for several steps now, so perhaps there is no minimum
		return 10 * at.Taken / at.Unit
	}
	return 4 * at.Taken / at.Unit
}

func (m *limited[T]) storePair(at *Arrival, slope, dy float64) {
	slot := m.next
	_, withY := m.rows(at.Tally)
	m.stored = true
	m.weight[slot] = at.Taken / at.Growth
	m.setProducts(slot, withY[:m.used()])
	m.sizing = m.weight[slot] * dy
	if m.preconditioner == nil && !m.Unscaled {
		m.weighDiagonal(at.Tally, dy)
	}
	if m.count > 0 {
		m.conjugatePair(at.Tally, dy)
	}
	if m.preconditioner != nil {
		m.sizing = m.weight[slot] * m.row(slot)[slot] // the preconditioner sees the corrected y
	}

	if at.showsShape() {
		slope0 := slope - dy
		all, newest := m.shape.lengthen(slope/slope0, at.Decrease/(at.Taken*-slope0)*(at.Scale/at.Growth))
		if all != 1 {
			floats.Scale(all, m.weight[:m.used()])
		}
		m.sizing *= all
		m.weight[slot] *= newest
	}
	m.gamma = m.sizing / at.Tally[tally.YWY]
	m.push()
}

// weighDiagonal decides how far this pair may move the diagonal. Where the
// variables are badly scaled, dᵢyᵢ is positive more often than the angle
// between d and y would make it by chance, and the diagonal can be learned in
// a few steps. Where they are merely coupled, moving it would only add noise.
func (m *limited[T]) weighDiagonal(t []float64, dy float64) {
	cosine := min(dy/math.Sqrt(t[tally.YWY])/math.Sqrt(t[tally.DBD]), 1)
	// Σ|dᵢyᵢ| / Σdᵢyᵢ for normally distributed entries at this angle.
	byChance := 2 / math.Pi * (math.Sqrt(1-cosine*cosine)/cosine + math.Asin(cosine))
	evidence := 1 - (t[tally.AbsDY]/dy-1)/(byChance-1+1e-6)
	m.separability = 0.7*m.separability + 0.3*min(max(evidence, -1), 1)

	m.gain = 10 * math.Sqrt(m.TotalSize) * max(m.separability-0.3, 0)
	if m.TotalSize <= SmallProblem {
		m.gain += 10 / m.TotalSize // too few entries for the evidence to mean much
	}
	m.raise, m.lower = m.gain/t[tally.DBD], m.gain/t[tally.YWY]
	m.recentre = math.Sqrt(t[tally.YY] / t[tally.YWY] * t[tally.DBD] / t[tally.DD])
	if !number.Positive(m.recentre) {
		m.recentre = 1
	}
}

// conjugatePair makes the new pair conjugate to the last, where f is near
// enough to a quadratic. The metric then keeps both secant equations, as it
// would after an exact search.
func (m *limited[T]) conjugatePair(t []float64, dy float64) {
	slot, last := m.next, m.newest()
	lastDY := m.row(last)[last]
	weights := m.weight[slot] / m.weight[last]
	fromStep, fromGradient := t[tally.DLastY]/lastDY, *m.product(last, slot)/lastDY
	left, ok := conjugacy(fromStep, fromGradient, weights, dy, lastDY)
	if !ok {
		return
	}
	m.corrected, m.fromStep, m.fromGradient = true, fromStep, fromGradient
	for k, i := m.count, last; k > 0; k, i = k-1, m.before(i) {
		*m.product(i, slot) -= fromGradient * *m.product(i, last)
	}
	m.row(slot)[slot] = left
	m.alongS[slot] -= fromStep * m.alongS[last]
}

// conjugacy says whether two pairs come from one quadratic, and returns what is left of dᵀy once they are conjugate.
// The multiples of the last pair in the new one agree then, where ratio is that of the pairs' weights.
func conjugacy(fromStep, fromGradient, ratio, dy, lastDY float64) (left float64, ok bool) {
	left = dy - fromStep*fromGradient*lastDY
	asymmetry := math.Abs(ratio*fromStep-fromGradient) / math.Sqrt(ratio*dy/lastDY)
	return left, fromStep*fromGradient > 0 && left > 1e-6*dy && asymmetry < 0.02
}

// describeUpdate fills in the update for one block of the vectors.
func (m *limited[T]) describeUpdate(l *kernel.PairUpdate[T], lo, hi int) {
	if !m.stored {
		return
	}
	slot := m.newest()
	l.D, l.Y = m.block(m.s, slot, lo, hi), m.block(m.y, slot, lo, hi)
	l.Rescales, l.Factor, l.Raise, l.Lower = m.gain > 0, T(m.recentre), T(m.raise), T(m.lower)
	l.Corrects = m.corrected
	if l.Corrects {
		last := m.before(slot)
		l.LastD, l.LastY = m.block(m.s, last, lo, hi), m.block(m.y, last, lo, hi)
		l.OfLastD, l.OfLastY = T(-m.fromStep), T(-m.fromGradient)
	}
}

func (m *limited[T]) Seed(diagonal []float64) {
	if m.preconditioner != nil || !m.Seeds() {
		return
	}
	largest := 0.0
	for _, w := range diagonal {
		largest = max(largest, w)
	}
	_, largest = m.group.Total(0, largest)
	if !number.Positive(largest) {
		return
	}
	limit := float64(kernel.DiagonalLimit[T]())
	top := min(limit/1024, 0x1p50)
	for i, w := range diagonal {
		m.diagonal[i] = T(max(w/largest*top, 1/limit))
	}
	m.seeded = largest / top
}

func (m *limited[T]) Scaling(out []float64, at *Measurement) {
	gamma := m.seeded
	if m.count > 0 && m.preconditioner == nil {
		gamma = m.gamma * at.metricScale()
	}
	for i, w := range m.diagonal {
		out[i] = gamma * float64(w)
	}
}
