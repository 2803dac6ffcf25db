package direction

import (
	"math"

	"armijo/core/internal/number"
	"armijo/core/internal/tally"
)

// Measurement is the tally of the last accepted point.
type Measurement struct {
	// Scale is a power of two near 1/‖g‖∞. Every sum is taken on Scale·g, so
	// that no square overflows or vanishes; Growth is its last change.
	Scale, Growth float64
	Tally         []float64 // on the scale before Growth
	Taken         float64   // the step that led there; 0 after a fresh start
	Prepared      bool      // the direction has learned from it
	GMax, GNorm   float64   // NaN until known
}

// ScaleFor returns the power of two that brings a largest entry near 1.
func ScaleFor(largest float64) float64 {
	const bias, mantissaBits = 1023, 52
	exponent := int(math.Float64bits(largest)>>mantissaBits) - bias + 1
	if normal := -1022 < exponent && exponent <= 1024; !normal {
		_, exponent = math.Frexp(largest)
	}
	return math.Float64frombits(uint64(bias+min(max(-exponent, -1022), 1022)) << mantissaBits)
}

// Keep stores a tally that was taken on the present Scale.
func (m *Measurement) Keep(t []float64) {
	copy(m.Tally, t)
	m.Prepared = false
	m.GMax, m.GNorm = t[tally.MaxG], math.Sqrt(t[tally.GG])/m.Scale
}

// Follow keeps the tally of an accepted step, and moves Scale to its gradient.
// It refuses a change too large for what a direction with so many pairs has stored.
func (m *Measurement) Follow(t []float64, memory int) bool {
	window := 0x1p200
	if memory > 0 {
		window = 0x1p50 // what float32 holds with room to spare
	}
	m.Growth = ScaleFor(t[tally.MaxG]) / m.Scale
	if t[tally.MaxG] == 0 {
		m.Growth = 1
	}
	if m.Growth > window || m.Growth < 1/window {
		return false
	}
	m.Keep(t)
	m.Scale *= m.Growth
	return true
}

// metricScale is the Scale that a metric's numbers are on. They move to a new one only with the update.
func (m *Measurement) metricScale() float64 {
	if m.Prepared {
		return m.Scale
	}
	return m.Scale / m.Growth
}

// scalarInverseHessian is sᵀy/yᵀy for the last step, or 1 where that is not positive.
func (m *Measurement) scalarInverseHessian(dy float64) float64 {
	if ratio := m.Taken * dy / m.Tally[tally.YY] * (m.Scale / m.Growth); number.Positive(ratio) {
		return ratio
	}
	return 1
}
