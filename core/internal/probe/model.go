package probe

import (
	"slices"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/region"
)

// model is the part that every measurement of each variable begins with: the noise, if there is a sign of any, and then a quadratic.
type model struct {
	stage     modelStage
	screen    noiseScreen
	noiseLine noiseLine
	quadratic quadratic
}

type modelStage int

const (
	modelQuadratic modelStage = iota
	modelScreen
	modelNoise
	modelStages
)

func (m *model) begin(s *site) {
	m.quadratic.guessSteps(s, true)
	m.screen.fresh = false
	switch {
	case !s.exact && !s.scales.measured:
		m.stage = modelScreen
		m.screen.aim(s)
	case s.noise.Measured() && s.order.Depth <= Hessian: // it may have changed since
		m.stage = modelNoise
		s.mixAll(m.quadratic.stencil.step)
		m.noiseLine.begin(1.0 / noise.Reach)
	default:
		m.beginQuadratic(s)
	}
}

func (m *model) beginQuadratic(s *site) {
	m.stage = modelQuadratic
	m.quadratic.begin(s)
}

// again measures the quadratic at steps that suit the noise which the line has just found.
func (m *model) again(s *site) {
	m.quadratic.followNoise(s, m.noiseLine.growth)
	m.beginQuadratic(s)
}

// mayBeStepped says that f was exactly or nearly level over a short move, and not over a longer one, as if it or x were rounded.
func (m *model) mayBeStepped(s *site) bool {
	return !s.exact && !s.noise.Measured() && (slices.ContainsFunc(m.quadratic.stencil.onset, number.Positive) || m.screen.contradicts(s))
}

// aimAtSteps starts the noise line there.
func (m *model) aimAtSteps(s *site) {
	m.screen.fresh = false
	if onset := m.quadratic.stencil.onset; slices.ContainsFunc(onset, number.Positive) {
		s.mixAll(onset)
		m.noiseLine.begin(1)
	} else {
		m.quadratic.mixSteps(s, 1)
		m.noiseLine.begin(1.0 / noise.Reach)
	}
}

func (m *model) part() part {
	switch m.stage {
	case modelScreen:
		return &m.screen
	case modelNoise:
		return &m.noiseLine
	}
	return &m.quadratic
}

func (m *model) size(s *site) int { return m.part().size(s) }

func (m *model) place(s *site, k int, x []float64) { m.part().place(s, k, x) }

func (m *model) take(s *site, k int, probed *region.Point) { m.part().take(s, k, probed) }

func (m *model) wantsGradient(s *site) bool { return m.part().wantsGradient(s) }

func (m *model) next(s *site) (more bool) {
	switch more := m.part().next(s); {
	case more || m.stage == modelQuadratic:
		return more
	case m.stage == modelNoise:
		m.again(s)
	case m.screen.rough(s):
		m.stage = modelNoise
		m.noiseLine.begin(1)
	default:
		m.beginQuadratic(s)
	}
	return true
}
