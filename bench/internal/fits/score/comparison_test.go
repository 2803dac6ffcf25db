package score

import (
	"fmt"
	"math"
	"testing"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/dual"
	"armijo/bench/internal/fits/newton"
)

// decays is all that a new family needs.
var decays = fits.Family{Name: "decays", Models: []fits.Model{{Name: "curves/decay", Group: "curves", Pose: poseDecay}}}

func poseDecay(variant int, _ uint64) (*fits.Instance, error) {
	clean := newton.Problem{Variables: []newton.Variable{{Lower: 0, Upper: math.Inf(1), Scale: 1}}}
	clean.F = func(p []dual.Number) (f dual.Number) {
		for t, y := range []dual.Number{10, 6.2, 3.5, 2.3} {
			f += dual.Square(10*dual.Exp(-p[0]*dual.Num(t))-y) / 2
		}
		return f
	}
	reference, err := fits.NewReference(clean, []float64{0.5})
	if err != nil {
		return nil, err
	}
	return reference.Pose([]float64{float64(1 + variant)}), nil
}

func TestAFamilyIsComparedFromItsModelsAlone(t *testing.T) {
	// The peer stays at the start of the first variant.
	peer := Peer{Name: "idle", WithGradient: map[string]ending{
		"curves/decay/0": {Success: true, Calls: 1, X: []textNumber{1}},
		"curves/decay/1": {Success: true, Calls: 1, X: []textNumber{0.5}},
	}}
	c := Comparison{Name: "armijo", Run: RunCovariance, Peers: []Peer{peer}}
	rows, err := c.Rows(fits.Selection{Family: decays, Group: "curves", Part: fits.Tuning, Variants: 2}, true)
	if err != nil {
		t.Fatal(err)
	}
	ours, theirs := rows[0], rows[1]
	if Count(ours.Runs).Right != 2 || CountErrors(ours.Runs).Within != 2 || ours.Against != fmt.Sprintf("%d.00", ours.Runs[1].Calls) {
		t.Errorf("armijo has %+v", ours)
	}
	if got := Count(theirs.Runs); got.Right != 1 || got.FalseSuccesses != 1 {
		t.Errorf("the peer has %+v", got)
	}
}
