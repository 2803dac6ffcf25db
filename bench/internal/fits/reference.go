package fits

import (
	"errors"
	"math"
	"slices"
	"sync"

	"armijo/bench/internal/fits/newton"
	"armijo/bench/internal/problem"
)

// LikelihoodErrordef is that of a negative log-likelihood, and of χ²/2.
const LikelihoodErrordef = 0.5

// Reference is what is known of a fit without armijo, in the model's own units.
// Instances and goroutines may share one whose formula keeps no state.
type Reference struct {
	// Clean is f without noise or cancellation, and with any L1 term.
	Clean newton.Problem
	// Answer has NaN for the standard error of a parameter that has none, and nil for errors that cannot be judged.
	Answer newton.Minimum
	// Errordef is the rise in the clean f that makes one standard error.
	Errordef float64
	// IsInfimum says that nothing lies below the answer, and that a solver sees f on the clean scale.
	IsInfimum bool
	// Gauge lists the parameters that may be held anywhere, since others make up for them.
	Gauge []int
	// Envelope is nil unless profiles may have several valleys. With one, the answer has only its F.
	Envelope *Envelope

	// profiles maps a profileKey to a function that traces it once.
	profiles sync.Map
}

// NewReference answers a negative log-likelihood by Newton's method, from the parameters that made its data.
func NewReference(clean newton.Problem, truth []float64) (*Reference, error) {
	answer, strict := clean.Minimize(truth)
	if !strict {
		return nil, errors.New("no strict minimum lies near the parameters that made the data")
	}
	return &Reference{Clean: clean, Answer: answer, Errordef: LikelihoodErrordef}, nil
}

// Pose shows a solver the clean f, in the model's own units.
func (r *Reference) Pose(start []float64) *Instance {
	n := len(start)
	in := &Instance{
		Problem:   problem.Problem{Start: start, Eval: r.Clean.F.Evaluator(n)},
		Reference: r, Factor: 1, Overflows: func() int { return 0 },
		units: slices.Repeat([]float64{1}, n), offsets: make([]float64, n),
	}
	isBounded := func(v newton.Variable) bool { return !math.IsInf(v.Lower, -1) || !math.IsInf(v.Upper, 1) }
	if slices.ContainsFunc(r.Clean.Variables, isBounded) {
		for _, v := range r.Clean.Variables {
			in.Lower, in.Upper = append(in.Lower, v.Lower), append(in.Upper, v.Upper)
		}
	}
	return in
}
