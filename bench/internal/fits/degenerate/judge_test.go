package degenerate

import (
	"math"
	"testing"

	"armijo/bench/internal/fits"
	. "armijo/bench/internal/fits/dual"
)

func TestTheJudgeTellsTheAnswerFromTheStart(t *testing.T) {
	for _, in := range tuningInstances(t, 2, fits.DefaultSeed) {
		for name, c := range map[string]struct {
			x        []float64
			reported float64
			success  bool
			want     fits.Verdict
		}{
			"the answer":             {in.best.X, in.Answer.F, true, fits.Right},
			"the answer, unclaimed":  {in.best.X, in.Answer.F, false, fits.Failure},
			"an f below the infimum": {in.best.X, in.Answer.F - 2*in.Tolerance(), true, fits.FalseSuccess},
			"an f that is NaN":       {in.best.X, math.NaN(), true, fits.FalseSuccess},
			"the start":              {in.Start, in.Answer.F, true, fits.FalseSuccess},
		} {
			if got, excess := in.Judge(c.x, c.reported, c.success); got != c.want {
				t.Errorf("%s, %s: %v with an excess of %g, not %v", in.Name, name, got, excess, c.want)
			}
		}
	}
}

func TestOnlyAStrictMinimumCountsAsAnother(t *testing.T) {
	// Wells at 0 and near 5, a summit between them, and a plateau beyond.
	f := fit{parameters: []parameter{determined(0.1, 1)}, errordef: fits.LikelihoodErrordef, naive: func(p []Number) Number {
		return -2*Exp(-Square(p[0])) - Exp(-Square(p[0]-5))
	}}
	best, _ := f.minimizeIdentified([]float64{0.1})
	in := f.instance(best)
	for x, want := range map[float64]fits.Verdict{
		0.01: fits.Right, 0.05: fits.FalseSuccess, 2.575: fits.FalseSuccess, 5.01: fits.OtherMinimum, 5.2: fits.FalseSuccess, 40: fits.FalseSuccess,
	} {
		if got, _ := in.Judge([]float64{x}, 0, true); got != want {
			t.Errorf("at %g: %v, not %v", x, got, want)
		}
	}
}

func TestErrorsAreJudgedByTheWorstParameter(t *testing.T) {
	const intercept = 0.0367 // the error of a straight line's, by the textbook formula
	in, nan := firstVariant(t, "product-slope"), math.NaN()
	for _, c := range []struct {
		errors []float64
		want   fits.ErrorVerdict
	}{
		{[]float64{nan, nan, intercept}, fits.ErrorsRight},
		{[]float64{nan, nan, 1.03 * intercept}, fits.ErrorOff},
		{[]float64{nan, nan, nan}, fits.ErrorMissing},
		{nil, fits.ErrorMissing},
		{[]float64{nan, 3.7, intercept}, fits.ErrorInvented},
		{[]float64{3.7, nan, nan}, fits.ErrorInvented},
	} {
		if got := in.JudgeErrors(c.errors); got != c.want {
			t.Errorf("%g against %g: %v, not %v", c.errors, in.StandardErrors(), got, c.want)
		}
	}
}
