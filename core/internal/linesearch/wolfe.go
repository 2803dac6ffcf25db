package linesearch

import (
	"math"

	"armijo/core/internal/number"
)

const (
	// exactSlope is the share of the first slope that an exact search leaves.
	exactSlope = 1e-9
	// spentBracket is the relative width below which interpolation is rounding.
	spentBracket = 1e-9
	maxGrowth    = 10
)

// judgeWolfe grows the step until it brackets a minimum, and then narrows the bracket.
func (s *Search) judgeWolfe(t *Trial) Verdict {
	if !t.HasGradient && (s.withinRounding(t) || s.decreases(t)) {
		return NeedGradient
	}
	if s.Trials == 0 {
		s.low = point{0, s.F, t.Slope0}
	}
	passes := s.decreases(t) && !t.BadGradient
	lastChance := s.Trials >= s.MaxTrials-2 || s.high.step > 0 && s.high.step-s.low.step <= spentBracket*s.Step
	switch {
	case passes && s.withinRounding(t) && s.high.step > 0 && !s.shortStepIsSound(t):
		return Fail
	case passes && (s.flatEnough(t) || s.settling || lastChance || s.MaxStep > 0 && s.Step >= s.MaxStep && t.Slope < 0):
		return Accept
	case s.settling:
		return Fail
	case !passes:
		s.Evidence.record(s, t)
	}
	if lastChance && s.low.step > 0 {
		s.settling, s.Step = true, s.low.step
		return Retry
	}

	previous := s.low
	if passes && t.Slope < 0 && t.F-s.low.f <= Band(s.F, s.Noise) {
		s.low = s.pointAt(t)
	} else {
		s.high = s.pointAt(t)
	}
	if s.high.step == 0 {
		s.Step = s.extend(previous)
		if s.MaxStep > 0 {
			s.Step = min(s.Step, s.MaxStep)
		}
	} else {
		s.Step = s.narrow()
	}
	return Retry
}

func (s *Search) flatEnough(t *Trial) bool {
	switch s.Kind {
	case Wolfe:
		return t.Slope >= s.C2*t.Slope0
	case Exact:
		return math.Abs(t.Slope) <= -exactSlope*t.Slope0
	default:
		return math.Abs(t.Slope) <= -s.C2*t.Slope0
	}
}

// extend aims beyond low, at where the slope would reach zero.
func (s *Search) extend(previous point) float64 {
	share := float64(maxGrowth)
	if s.low.slope > previous.slope {
		share = min(secant(previous, s.low), maxGrowth)
	}
	return previous.step + share*(s.low.step-previous.step)
}

// narrow picks a step inside the bracket, and bisects when interpolation stops paying.
func (s *Search) narrow() float64 {
	width := s.high.step - s.low.step
	slow := s.width > 0 && width > 0.66*s.width
	s.width = width
	var share float64
	switch {
	case !number.Finite(s.high.f):
		share = 0.1
	case slow:
		share = 0.5
	case math.Abs(s.high.f-s.low.f) <= 1e3*Band(s.F, s.Noise):
		share = secant(s.low, s.high)
	default:
		share = interpolate(s.low, s.high)
	}
	return s.low.step + width*clamp(share, 1e-3, 0.999)
}
