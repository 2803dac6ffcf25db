package degenerate

import (
	"math"
	"testing"

	"armijo/bench/internal/fits"
	. "armijo/bench/internal/fits/dual"
)

// The judge against closed forms.

func expectRatio(t *testing.T, e *fits.Envelope, i int, v, rise float64) {
	t.Helper()
	if got, want := e.Ratio(i, v), rise/rise95; !(math.Abs(got-want) < 1e-4*max(1, want)) {
		t.Errorf("parameter %d at %g: the ratio is %g, not %g", i, v, got, want)
	}
}

// leastOf minimizes a function of one variable on ever finer grids.
func leastOf(f func(float64) float64, from, to float64) (least float64) {
	const points = 40
	low, high := from, to
	for range 8 {
		at, step := from, (to-from)/(points-1)
		least = math.Inf(1)
		for _, v := range grid(from, to, points) {
			if value := f(v); value < least {
				at, least = v, value
			}
		}
		from, to = max(low, at-step), min(high, at+step)
	}
	return least
}

// overCovariances is the least f for given means and residual deviation. Relative to the noise's,
// the best covariance of the lines has the eigenvalues of their scatter, but none below the residual variance.
func (l ownLines) overCovariances(intercept, slope Number, deviation float64) float64 {
	s, c, variance := l.scatter.plus(1, outer(l.intercept-intercept, l.slope-slope)), l.ofNoise, deviation*deviation
	determinant := c.first*c.second - Square(c.cross)
	mean := (s.first*c.second - 2*s.cross*c.cross + s.second*c.first) / determinant / 2
	gap := Sqrt(Square(mean) - (s.first*s.second-Square(s.cross))/determinant)
	between := math.Log(real(determinant))
	for _, eigenvalue := range []float64{real(mean - gap), real(mean + gap)} {
		between += math.Log(max(eigenvalue, variance)) + eigenvalue/max(eigenvalue, variance)
	}
	return (real(l.subjects)*between + real(l.freedom)*math.Log(variance) + real(l.squares)/variance) / 2
}

func TestRandomSlopesAgreeWithTruncatedEigenvalues(t *testing.T) {
	for variant := range 20 {
		s := newSampler("slopes", variant, 1)
		lines, p := s.ownLines(fourVisits), s.slopes(fourVisits)
		p.clean = lines.loss(correlated)
		e := p.instance().Envelope
		overDeviations := func(intercept, slope Number) float64 {
			return leastOf(func(deviation float64) float64 { return lines.overCovariances(intercept, slope, deviation) }, 2, 10)
		}
		infimum := overDeviations(lines.intercept, lines.slope)
		if math.Abs(e.Best.F-infimum) > 1e-6 {
			t.Errorf("variant %d: the infimum is %g off", variant, e.Best.F-infimum)
		}
		for _, shift := range []float64{-0.6, 0.6} {
			expectRatio(t, e, 5, 5+shift, lines.overCovariances(lines.intercept, lines.slope, 5+shift)-infimum)
			slope := lines.slope + Num(shift/2)
			expectRatio(t, e, 1, real(slope), leastOf(func(a float64) float64 { return overDeviations(Num(a), slope) }, 40, 60)-infimum)
		}
	}
}

func TestALargeStudyGivesBackItsDeviations(t *testing.T) {
	d := study{subjects: 50_000, times: fourVisits.times, intercept: 7, slope: 1, correlation: 0.5, residual: 5, unit: 1}
	best := newSampler("slopes", 0, 1).slopes(d).instance().Envelope.Best.X
	for i, want := range []float64{meanIntercept, meanSlope, d.intercept, d.slope, d.correlation, d.residual} {
		if math.Abs(best[i]/want-1) > 0.05 {
			t.Errorf("parameter %d is %g, not %g", i, best[i], want)
		}
	}
}

func TestTheLimitOfANegativeBinomialIsPoisson(t *testing.T) {
	counts := []Number{0, 0, 20, 40, 80, 40, 20}
	const total, mean = 800, 4
	e := profiled{fit: newSampler("counts", 0, 1).negativeBinomialOf(counts, [2]float64{})}.limitAt(1, 1).instance().Envelope
	for _, shift := range []float64{-0.07, 0.07} {
		expectRatio(t, e, 0, math.Log(mean)+shift, total*(math.Expm1(shift)-shift))
	}
	expectRatio(t, e, 1, math.Inf(1), 0)
}

func TestWideParabolasHaveTheirWidths(t *testing.T) {
	for variant := range 8 {
		e := wideCombination(newSampler("wide", variant, 1)).instance().Envelope
		centre, width := e.Starts[1][0], e.Starts[0][0]
		expectRatio(t, e, 0, centre+math.Hypot(width, 0.5), 2)

		in := wideParabola(newSampler("wide", variant, 1)).instance()
		expectRatio(t, in.Envelope, 0, in.Start[0]-2*in.Envelope.Starts[0][0], 2)
	}
	expectRatio(t, centredIntercept(newSampler("wide", 0, 1)).instance().Envelope, 0, 2e7/math.Sqrt(20), 2)
}
