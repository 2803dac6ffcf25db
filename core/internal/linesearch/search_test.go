package linesearch

import (
	"fmt"
	"math"
	"testing"

	"armijo/core/internal/number"
)

// curve returns φ(α) and φ′(α).
type curve func(step float64) (f, slope float64)

// hardCurves each have a negative slope at 0, and a minimum further on.
var hardCurves = map[string]curve{
	"long flat tail": func(a float64) (float64, float64) { return -a / (a*a + 2), (a*a - 2) / (a*a + 2) / (a*a + 2) },
	"flat start, steep wall": func(a float64) (float64, float64) {
		b := a + 0.004
		return b * b * b * b * (b - 2), b * b * b * (5*b - 8)
	},
	"ripples": func(a float64) (float64, float64) {
		return math.Hypot(a-1, 0.01) + 0.99*math.Sin(60*a)/60, (a-1)/math.Hypot(a-1, 0.01) + 0.99*math.Cos(60*a)
	},
	"nearly a kink": func(a float64) (float64, float64) { return math.Hypot(a-1, 1e-3), (a - 1) / math.Hypot(a-1, 1e-3) },
	"overflow":      func(a float64) (float64, float64) { return math.Exp(20*a) - 40*a, 20*math.Exp(20*a) - 40 },
	"barrier":       func(a float64) (float64, float64) { return -100*a - math.Log(0.5-a), -100 + 1/(0.5-a) },
	"concave start": func(a float64) (float64, float64) { return a*a*a*a - 50*a*a - 0.01*a, 4*a*a*a - 100*a - 0.01 },
}

func parabolaAt(minimum, offset float64) curve {
	return func(a float64) (float64, float64) { return offset + (a-minimum)*(a-minimum), 2 * (a - minimum) }
}

func (c curve) times(factor float64) curve {
	return func(a float64) (float64, float64) {
		f, slope := c(a)
		return factor * f, factor * slope
	}
}

func newSearch(kind Kind) *Search {
	return &Search{Params: Params{Kind: kind, C1: 1e-4, C2: 0.1, Rho: 0.5, Sigma2: 1e-8, MaxTrials: 100}}
}

// search gives each slope with its value, or where lazy only when it is asked for.
func (c curve) search(s *Search, first float64, lazy bool) (verdict Verdict, steps []float64) {
	f0, slope0 := c(0)
	s.Begin(Line{F: f0, Ceiling: f0 + roundingBand*math.Abs(f0), Length2: 1, MinStep: 1e-17}, first)
	for verdict = Retry; verdict == Retry; {
		steps = append(steps, s.Step)
		f, slope := c(s.Step)
		if lazy {
			verdict = s.Judge(&Trial{F: f, Slope0: slope0})
		}
		if !lazy || verdict == NeedGradient {
			verdict = s.Judge(&Trial{F: f, Slope0: slope0, HasGradient: true, BadGradient: !number.Finite(slope), Unmoved: slope == slope0, Slope: slope})
		}
	}
	return verdict, steps
}

func forEachKind(t *testing.T, test func(t *testing.T, kind Kind)) {
	t.Helper()
	for kind, name := range Names {
		t.Run(name, func(t *testing.T) { test(t, Kind(kind)) })
	}
}

// broken names the condition that the accepted step does not meet.
func (c curve) broken(s *Search) string {
	f0, slope0 := c(0)
	f, slope := c(s.Step)
	line := f0 + s.C1*s.Step*slope0
	switch {
	case !(s.Step > 0 && f <= line):
		return "the Armijo test"
	case s.Kind == ArmijoSigma && f > line-s.Sigma2*s.Step*s.Step:
		return "the test with sigma2"
	case s.Kind == Wolfe && slope < s.C2*slope0:
		return "the curvature condition"
	case s.Kind == StrongWolfe && math.Abs(slope) > -s.C2*slope0:
		return "the strong curvature condition"
	}
	if s.Kind == Exact {
		_, before := c(s.Step * (1 - 1e-6))
		if _, after := c(s.Step * (1 + 1e-6)); before > 0 || after < 0 {
			return "being a minimum"
		}
	}
	return ""
}

func TestAcceptedStepsMeetTheirConditions(t *testing.T) {
	forEachKind(t, func(t *testing.T, kind Kind) {
		for name, c := range hardCurves {
			for _, first := range []float64{1e-3, 0.1, 10, 1e3} {
				for _, lazy := range []bool{false, true} {
					s := newSearch(kind)
					verdict, steps := c.search(s, first, lazy)
					if broken := c.broken(s); verdict != Accept || broken != "" || len(steps) > 60 {
						t.Errorf("%s, lazy = %v: verdict %d after %d trials, breaking %q: %v", name, lazy, verdict, len(steps), broken, steps)
					}
				}
			}
		}
	})
}

func TestScaleOfTheFunctionDoesNotChangeTheSteps(t *testing.T) {
	forEachKind(t, func(t *testing.T, kind Kind) {
		s := newSearch(kind)
		s.Sigma2 = 0 // it has the units of f
		for _, name := range []string{"long flat tail", "ripples", "concave start"} {
			_, want := hardCurves[name].search(s, 30, false)
			for _, factor := range []float64{0x1p-900, 0x1p900} {
				if _, got := hardCurves[name].times(factor).search(s, 30, false); fmt.Sprint(got) != fmt.Sprint(want) {
					t.Errorf("%s times %g: got the steps %v, want %v", name, factor, got, want)
				}
			}
		}
	})
}

func TestBacktrackingTakesTheLargestStepThatPasses(t *testing.T) {
	for _, c := range []struct {
		kind         Kind
		c1, sigma2   float64
		wantAccepted float64
	}{
		// On (α − 1)² the test holds up to α = 2(1 − c1)/(1 + sigma2).
		{Armijo, 1e-4, 3, 1.6}, {Armijo, 0.5, 3, 0.4}, {ArmijoSigma, 1e-4, 3, 0.4}, {ArmijoSigma, 0.5, 3, 0.1},
	} {
		for _, literal := range []bool{false, true} {
			s := &Search{Params: Params{Kind: c.kind, C1: c.c1, Sigma2: c.sigma2, Rho: 0.25, MaxTrials: 100, Literal: literal}}
			if verdict, steps := parabolaAt(1, 0).search(s, 25.6, true); verdict != Accept || s.Step != c.wantAccepted {
				t.Errorf("%+v: verdict %d after the steps %v", c, verdict, steps)
			}
		}
	}
}

func TestInterpolationFindsTheMinimumOfAParabolaAtOnce(t *testing.T) {
	for kind, firsts := range map[Kind][]float64{Adaptive: {2.5, 8}, StrongWolfe: {0.2, 8}, Exact: {0.2, 0.99, 1.5, 300}} {
		for _, first := range firsts {
			for _, lazy := range []bool{false, true} {
				s := newSearch(kind)
				if verdict, steps := parabolaAt(1, 3).search(s, first, lazy); verdict != Accept || len(steps) != 2 || math.Abs(s.Step-1) > 1e-9 {
					t.Errorf("%s: verdict %d after the steps %v", Names[kind], verdict, steps)
				}
			}
		}
	}
}

func TestSlopeDecidesWhereValuesAreOnlyRounding(t *testing.T) {
	forEachKind(t, func(t *testing.T, kind Kind) {
		s := newSearch(kind)
		if verdict, steps := parabolaAt(1, 1e20).search(s, 50, true); verdict != Accept || !(s.Step > 0 && s.Step < 2) {
			t.Errorf("verdict %d after the steps %v", verdict, steps)
		}
	})
}

func TestWrongSlopeFailsWithEvidence(t *testing.T) {
	uphill := curve(func(a float64) (float64, float64) { return (a + 1) * (a + 1), -2 * (a + 1) })
	forEachKind(t, func(t *testing.T, kind Kind) {
		s := newSearch(kind)
		verdict, steps := uphill.search(s, 1, false)
		if e := s.Evidence; verdict != Fail || !e.Mismatch || e.GivenSlope != -2 || math.Abs(e.MeasuredSlope-2) > 0.01 {
			t.Errorf("verdict %d with %+v, after %d trials down to %g", verdict, e, len(steps), s.Step)
		}
	})
}

func TestFailuresThatAreNoMismatch(t *testing.T) {
	beyond := func(value func(step float64) float64, slope float64) curve {
		return func(a float64) (float64, float64) {
			if a == 0 {
				return 1, -1
			}
			return value(a), slope
		}
	}
	constant := func(f float64) func(float64) float64 { return func(float64) float64 { return f } }
	forEachKind(t, func(t *testing.T, kind Kind) {
		for name, c := range map[string]struct {
			curve                    curve
			nonFinite, minusInfinity bool
		}{
			"NaN":          {beyond(constant(math.NaN()), -1), true, false},
			"-inf":         {beyond(constant(math.Inf(-1)), -1), true, true},
			"NaN gradient": {beyond(constant(0), math.NaN()), true, false},
			"noise":        {beyond(func(a float64) float64 { return 2 + math.Sin(1/a)/2 }, -1), false, false},
			"kink":         {beyond(func(a float64) float64 { return 1 + a }, 1), false, false},
		} {
			s := newSearch(kind)
			s.MaxTrials = 12
			verdict, steps := c.curve.search(s, 1, false)
			if e := s.Evidence; verdict != Fail || len(steps) > 12 || e.Mismatch || e.NonFinite != c.nonFinite || e.MinusInfinity != c.minusInfinity {
				t.Errorf("%s: verdict %d with %+v, after the steps %v", name, verdict, e, steps)
			}
		}
	})
}

func TestWolfeSearchesSettleForADecreaseAtTheEdgeOfTheDomain(t *testing.T) {
	cliff := curve(func(a float64) (float64, float64) { return -a + 0*math.Sqrt(1-a), -1 })
	for _, kind := range []Kind{Wolfe, StrongWolfe, Exact} {
		s := newSearch(kind)
		if verdict, steps := cliff.search(s, 0.3, false); verdict != Accept || s.Step < 0.3 || s.Step > 1 || s.Step != steps[len(steps)-1] {
			t.Errorf("%s: verdict %d after the steps %v", Names[kind], verdict, steps)
		}
	}
}
