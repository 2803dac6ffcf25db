// Package linesearch chooses a step along a line. It sees only scalars: the
// caller evaluates f at Search.Step and reports a Trial, until the verdict is
// Accept or Fail.
package linesearch

import (
	"math"

	"armijo/core/internal/number"
)

// Kind is a rule for accepting a step and for choosing the next trial.
type Kind int

// The kinds, in the order of Names.
const (
	Adaptive Kind = iota
	Armijo
	ArmijoSigma
	Wolfe
	StrongWolfe
	Exact
)

// Names are what users call the kinds.
var Names = []string{"adaptive", "armijo", "armijo-sigma", "wolfe", "strong-wolfe", "exact"}

// Verdict says what to do after a trial.
type Verdict int

// The verdicts. NeedGradient changes nothing: judge the same trial again, with its gradient.
const (
	Accept Verdict = iota
	Retry
	NeedGradient
	Fail
)

// roundingBand is the relative change in f that is put down to rounding.
const roundingBand = 1e-11

// Band is the change in f that is put down to rounding, or to noise of the given level.
func Band(f, noise float64) float64 { return max(roundingBand*math.Abs(f), 5*noise) }

// Params are fixed for a run.
type Params struct {
	Kind                Kind
	C1, C2, Rho, Sigma2 float64
	MaxTrials           int
	// Literal applies the Armijo test as printed, with no allowance for rounding.
	Literal bool
}

// WantsSlopes says whether the search can use a gradient at every trial.
func (p Params) WantsSlopes() bool { return p.Kind != Armijo && p.Kind != ArmijoSigma }

// Line describes φ(α) = f(x + αd) at α = 0.
type Line struct {
	F, Noise float64
	Length2  float64 // ‖d‖²
	// Ceiling bounds f at a step that is accepted on its slope, so that a wrong
	// gradient cannot creep uphill.
	Ceiling float64
	// MinStep is where a Literal search gives up, and MaxStep where a growing one stops.
	MinStep, MaxStep float64
}

// Trial is what was learned at Search.Step.
type Trial struct {
	F float64
	// Slope0 is φ′(0). On a projected path it is the slope along the chord to this trial.
	Slope0 float64
	Boxed  bool // a bound may have stopped it
	Local  bool // the step should not pass over a minimum

	HasGradient bool
	BadGradient bool    // it holds a NaN or an infinity
	Unmoved     bool    // it equals the gradient at α = 0
	Slope       float64 // φ′(α)
}

// point is a trial that bounds a bracket. Its slope is NaN where unknown.
type point struct{ step, f, slope float64 }

// Search is the state of one search.
type Search struct {
	Params
	Line
	Step     float64
	Trials   int
	Evidence Evidence
	bracket
}

// bracket is what the trials have shown of where a step lies.
type bracket struct {
	low, high   point   // high.step is 0 until there is one
	width       float64 // before the last trial
	blindTrials int     // rejected where f was within rounding
	settling    bool    // it is spent, and low is being evaluated again
}

// Begin starts a search at the given step.
func (s *Search) Begin(line Line, step float64) {
	s.Line, s.Step, s.Trials, s.Evidence, s.bracket = line, step, 0, Evidence{}, bracket{}
}

// Judge takes the outcome at Step. On Retry, Step is the next trial.
func (s *Search) Judge(t *Trial) Verdict {
	var verdict Verdict
	switch {
	case s.Kind >= Wolfe:
		verdict = s.judgeWolfe(t)
	case s.Literal && s.Kind != Adaptive:
		verdict = s.judgePublished(t)
	default:
		verdict = s.judgeBacktracking(t)
	}
	if verdict != NeedGradient {
		s.Trials++
	}
	if verdict == Retry && s.Trials >= s.MaxTrials {
		return Fail
	}
	return verdict
}

// demanded is the change in f that the Armijo test asks for. It is never
// positive, so a direction that is not downhill cannot raise f.
func (s *Search) demanded(t *Trial) float64 {
	change := s.C1 * s.Step * min(t.Slope0, 0)
	if s.Kind == ArmijoSigma {
		change -= s.Sigma2 * s.Step * s.Step * s.Length2
	}
	return change
}

// withinRounding says that f cannot tell this trial from the start.
func (s *Search) withinRounding(t *Trial) bool {
	return math.Abs(t.F-s.F) <= Band(s.F, s.Noise)
}

// decreases is the Armijo test. Within rounding it takes the form that is
// equivalent on a parabola, and needs the slope alone.
func (s *Search) decreases(t *Trial) bool {
	if !s.withinRounding(t) {
		return number.Finite(t.F) && t.F-s.F <= s.demanded(t)
	}
	return t.Slope <= (2*s.C1-1)*t.Slope0 && t.F <= s.Ceiling
}

func (s *Search) pointAt(t *Trial) point {
	if !t.HasGradient || t.BadGradient {
		return point{s.Step, t.F, math.NaN()}
	}
	return point{s.Step, t.F, t.Slope}
}
