//go:build !race

package everyday

import (
	"testing"

	"armijo/bench/internal/fits"
)

// If the judge lost a profile on the way, no solver could be right on it.
func TestEveryTuningProfileIsTracedToItsEnd(t *testing.T) {
	for _, in := range mustPose(t, "plain", 1, fits.DefaultSeed)[:tuningModels] {
		for i := range in.Start {
			for _, side := range []fits.Side{fits.Lower, fits.Upper} {
				if !in.KnowsEnd(i, side) {
					t.Errorf("%s: lost the %v side of %d", in.Name, side, i)
				}
			}
		}
	}
}
