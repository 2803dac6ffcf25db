package iteration

import (
	"testing"
)

// atSecondStart is a run whose first variable was thrown onto a plateau, and that has just gone back.
func atSecondStart(t *testing.T) *rig {
	plateau := func(g, x []float64) float64 {
		below := max(1-x[0], 0)
		g[0], g[1] = -600*below*below, x[1]-3
		return 1 + 200*below*below*below + g[1]*g[1]/2
	}
	return newRig(t, plateau, []float64{0.9, 2.9}, nil).toRequest(phaseRestarted).toReport()
}

func TestSecondStartMeasuresTheScalesBeforeItsFirstStep(t *testing.T) {
	r := atSecondStart(t)
	if r.answer(); !r.asksFor(phaseSurveyed) {
		t.Errorf("the next request serves phase %d", r.requests.anchor)
	}
}

func TestSecondStartThatIsCutShortEndsAtTheLowerPoint(t *testing.T) {
	r := atSecondStart(t)
	if final, now := r.Final(), r.Summary(); !(final.F < 1.001 && now.F > 1.1 && final.X[0] >= 1) {
		t.Errorf("got %v, and not the first end", final.Point)
	}
	r.toRequest(phaseTrial).tell(0.5, 0.1, 0.1)
	if final := r.Final(); final.F != 0.5 {
		t.Errorf("got %v, where f has been 0.5", final.Point)
	}
}
