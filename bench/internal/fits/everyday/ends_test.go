package everyday

import (
	"math"
	"testing"

	"armijo/bench/internal/fits"
)

// The published 95% quantile of χ² with one degree of freedom.
const chiSquared95 = 3.841458820694124

// With σ free, a regression coefficient's profile is (n/2) log(1 + z²/n) at z standard errors.
func TestJudgeEndOnALinearModel(t *testing.T) {
	in := find(t, "scaled", "linear")
	n, x, errors := float64(in.model.points), in.Solution(), in.StandardErrors()
	for i := range len(x) - 1 {
		for ratio, want := range map[float64]bool{0.3: false, 0.989: false, 0.991: true, 1: true, 1.009: true, 1.011: false, 3: false} {
			reach := errors[i] * math.Sqrt(n*math.Expm1(ratio*chiSquared95/n))
			for side, v := range [...]float64{fits.Lower: x[i] - reach, fits.Upper: x[i] + reach} {
				if right, got := in.JudgeEnd(i, fits.Side(side), v); right != want || !(math.Abs(got-ratio) < 1e-4) {
					t.Errorf("%v end of %d: got %t at %g, want %t at %g", fits.Side(side), i, right, got, want, ratio)
				}
			}
		}
	}
}
