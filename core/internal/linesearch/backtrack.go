package linesearch

import "armijo/core/internal/number"

// mostBlindTrials is how often the slope alone may reject a step. One secant
// finds the minimum of a parabola; if several do not, the slopes are noise.
const mostBlindTrials = 4

// judgePublished takes the largest of ᾱ, ᾱρ, ᾱρ², … that passes the Armijo test.
func (s *Search) judgePublished(t *Trial) Verdict {
	if number.Finite(t.F) && t.F <= s.F+s.demanded(t) && !t.BadGradient {
		if !t.HasGradient {
			return NeedGradient
		}
		return Accept
	}
	s.Evidence.record(s, t)
	s.Step *= s.Rho
	if s.Step < s.MinStep {
		return Fail
	}
	return Retry
}

// judgeBacktracking accepts the first trial that passes the Armijo test. It
// never lengthens a step: a short one still teaches the direction its
// curvature, so the next trial is better spent from the new point.
func (s *Search) judgeBacktracking(t *Trial) Verdict {
	rounding, decreases := s.withinRounding(t), s.decreases(t)
	if !t.HasGradient && (rounding || decreases) {
		return NeedGradient
	}
	if !rounding && decreases && s.passesMinimum(t) {
		s.Step /= 2
		return Retry
	}
	if decreases && !t.BadGradient && (rounding || !t.onWall()) {
		if rounding && s.Trials > 0 && !s.shortStepIsSound(t) {
			return Fail
		}
		return Accept
	}
	s.Evidence.record(s, t)
	if rounding && s.Kind == Adaptive {
		s.blindTrials++
		if s.blindTrials > mostBlindTrials {
			return Fail
		}
	}
	s.high = s.pointAt(t)
	switch {
	case s.Kind != Adaptive:
		s.Step *= s.Rho
	case !number.Finite(t.F) || t.BadGradient:
		// Repeated failures shrink ever faster, to reach a domain of any size.
		s.Step /= float64(int(10) << min(s.Trials, 20))
	default:
		s.Step = s.shorten(t, rounding)
	}
	return Retry
}

// JudgeValue is Judge for a merit function, which has kinks and so is known by its values alone.
// The Armijo test is against the Line's Ceiling, which may lie above its F, so that a step can follow a curved constraint.
func (s *Search) JudgeValue(t Trial) Verdict {
	s.Trials++
	switch {
	case number.Finite(t.F) && t.F-s.Ceiling <= s.demanded(&t):
		return Accept
	case number.Finite(t.F):
		s.Step *= clamp(parabola(point{0, s.F, t.Slope0}, point{step: s.Step, f: t.F}), 0.1, 0.7)
	default:
		s.Step /= float64(int(2) << min(s.Trials, 20))
	}
	s.Evidence.NonFinite = !number.Finite(t.F)
	if s.Trials >= s.MaxTrials || s.Step < s.MinStep {
		return Fail
	}
	return Retry
}

// passesMinimum says that a first trial has gained far less than the slopes at both its ends promise.
// Then f falls and rises again between them, or the gradient has the wrong sign out there. A Wolfe search would look between.
func (s *Search) passesMinimum(t *Trial) bool {
	const leastShare = 0.1 // of the lesser promise; a convex f gives at least all of it
	return t.Local && s.Trials == 0 && s.F-t.F < -leastShare*s.Step*max(t.Slope0, t.Slope)
}

// onWall says that the trial has landed on a barrier, such as that of a logarithm
// just before its bound. f may be lower there, but its slope would ruin the metric.
func (t *Trial) onWall() bool { return t.Boxed && t.Slope > -1e3*t.Slope0 }

// shortStepIsSound decides on a step so short that f no longer shows it. The
// gradient must have seen the rise that f saw further out, or it is not to be
// trusted here.
func (s *Search) shortStepIsSound(t *Trial) bool {
	return !t.Unmoved && (t.Slope >= 0.9*t.Slope0 || s.high.slope > 0)
}

// shorten interpolates between the start and a failed trial.
func (s *Search) shorten(t *Trial, rounding bool) float64 {
	start := point{0, s.F, t.Slope0}
	if rounding {
		return s.Step * clamp(secant(start, s.high), 1e-3, 0.5)
	}
	return s.Step * clamp(powerLaw(start, s.high), 0.03, 0.7)
}
