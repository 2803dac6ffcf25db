package fits

// Tolerance is the excess that still counts as right: an error of 0.045 standard errors.
const Tolerance = 1e-3

// Verdict says how a run ended.
type Verdict int

const (
	// Right is a success within Tolerance of the answer.
	Right Verdict = iota
	// FalseSuccess is a success that is not at a minimum.
	FalseSuccess
	// OtherMinimum is a success within Tolerance of a higher strict local minimum.
	OtherMinimum
	// Failure is any run that does not report success, wherever it ends.
	Failure
)

func (v Verdict) String() string {
	return [...]string{"right", "false success", "other minimum", "failure"}[v]
}

// Excess is how far the clean negative log-likelihood at x lies above the answer's.
func (in *Instance) Excess(x []float64) float64 {
	return in.Model.Problem().Eval(in.Natural(x), nil) - in.Model.answer().F
}

// Judge takes the point where a solver ended, and whether it reported success.
func (in *Instance) Judge(x []float64, success bool) (verdict Verdict, excess float64) {
	excess = in.Excess(x)
	if !success {
		return Failure, excess
	}
	if excess <= Tolerance {
		return Right, excess
	}
	if nearest, found := in.Model.clean().Minimize(in.Natural(x)); found && in.Model.answer().F+excess-nearest.F <= Tolerance {
		return OtherMinimum, excess
	}
	return FalseSuccess, excess
}
