package linesearch

import (
	"math"

	"armijo/core/internal/number"
)

// Evidence is what the rejected trials of a search say about why it failed.
// It costs no evaluation.
type Evidence struct {
	// Mismatch says that f has a steady slope, MeasuredSlope, which is not
	// the gradient's GivenSlope. Noise has no steady slope.
	Mismatch                  bool
	MeasuredSlope, GivenSlope float64
	MismatchStep              float64 // the longest step at which that was clear
	// NonFinite says that the nearest rejected trial had a NaN or an infinity,
	// and MinusInfinity that some trial had f = −∞.
	NonFinite, MinusInfinity bool

	quotient, quotientStep float64 // the last (φ(α) − φ(0))/α, and its α
	agreements             int     // successive quotients that were alike
}

func (e *Evidence) record(s *Search, t *Trial) {
	e.NonFinite = !number.Finite(t.F) || t.BadGradient
	e.MinusInfinity = e.MinusInfinity || math.IsInf(t.F, -1)
	if e.NonFinite {
		return
	}
	here := s.pointAt(t)
	if math.Abs(t.F-s.F) <= 1e-14*math.Abs(s.F) || e.quotientStep > 0 && s.Step > e.quotientStep/2 {
		return
	}
	quotient := (t.F - s.F) / s.Step
	// At a kink the quotient is steady too, but the gradient beyond it agrees.
	explained := math.Abs(here.slope-t.Slope0) > 0.5*math.Abs(t.Slope0)
	if math.Abs(quotient-e.quotient) <= 0.05*math.Abs(quotient) && !explained {
		e.agreements++
	} else {
		e.agreements = 0
	}
	e.quotient, e.quotientStep = quotient, s.Step
	if e.agreements >= 2 && e.agreements <= 6 {
		e.Mismatch, e.MeasuredSlope, e.GivenSlope = true, quotient, t.Slope0
		e.MismatchStep = max(e.MismatchStep, s.Step)
	}
}
