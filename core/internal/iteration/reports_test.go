package iteration

import (
	"math"
	"slices"
	"testing"

	"armijo/core/internal/machine"
	"armijo/core/internal/run"
	"armijo/core/internal/status"
)

// These tests check what the caller is shown, and when.

func TestReportShowsTheAcceptedPointAndWantsNoVector(t *testing.T) {
	r := atStart(t, valley, []float64{-1.2, 1}, nil).iterate(1)
	if x, out := r.Open(); !slices.Equal(x, r.Summary().X) || out != nil {
		t.Errorf("got %v and %v at %v", x, out, r.Summary().X)
	}
}

func TestReportOfAZeroGradientMeetsGtolInAnyNorm(t *testing.T) {
	r := atStart(t, bowl(0, 1), filled(2, 0), options{"gtol": 1e-5, "norm": 1})
	if r.answer(); !r.ended() || r.state.Outcome.Code != status.Converged {
		t.Errorf("the run goes on, with a norm of %g", r.path.gInOrder)
	}
}

// oneRank is a reduction that calls count.
func oneRank(count func()) run.Setup {
	return run.Setup{Builder: &Builder, Reduce: func([]float64, int) error { count(); return nil }}
}

// A rank that stops at a report is not heard until the next evaluation, and must not leave the others in a collective preconditioner.
func TestReportOverRanksFollowsThePreconditioner(t *testing.T) {
	given := options{"ask_iterations": true, "ask_preconditioner": true, "gtol": 1e-3}
	r := rigOf(t, valley, []float64{-1.2, 1}, given, oneRank(func() {}))
	var needs []machine.Need
	var reports int
	for ; !r.ended(); r.answer() {
		if needs = append(needs, r.state.Need); r.state.Need.Reports() {
			reports++
		}
	}
	for k, need := range needs[1:] {
		if need == machine.NeedPreconditioner && needs[k].Reports() {
			t.Fatalf("got the requests %v", needs)
		}
	}
	if reports != r.state.Counts.Iterations+1 || needs[len(needs)-2] == machine.NeedPreconditioner {
		t.Errorf("each point is to be reported, and the last needs no direction; got %v in %d iterations", needs, r.state.Counts.Iterations)
	}
}

// The caller may make collective calls there, which would hang if some rank had decided otherwise.
func TestReportOnAllRanksIsConfirmedFirst(t *testing.T) {
	var reductions int
	r := rigOf(t, valley, []float64{-1.2, 1}, options{"ask_iterations": true}, oneRank(func() { reductions++ })).iterate(1)
	reductions = 0
	if r.enter(r.announce(machine.Iterated)); reductions == 0 {
		t.Error("the ranks have not compared their requests")
	}
}

func TestReportOfSeveralValuesOverRanksSharesEachOne(t *testing.T) {
	rough := func(g, x []float64) float64 { return bowl(0, 1)(g, x) + 1e-6*math.Sin(1e13*x[0]) }
	var reductions int
	r := rigOf(t, rough, []float64{1}, nil, oneRank(func() { reductions++ }))
	r.until(func() bool { return r.state.Need == machine.NeedValue && r.Pending() > 1 })
	reductions = 0
	if taken := r.TellValues([]float64{1}); taken && reductions == 0 {
		t.Error("a value was taken that the other ranks have not seen")
	}
}
