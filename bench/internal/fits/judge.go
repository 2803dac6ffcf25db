package fits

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

// Tolerance is the excess that still counts as right: an error of 0.045 standard errors.
func (r *Reference) Tolerance() float64 { return 1e-3 * r.Errordef / LikelihoodErrordef }

// Excess is how far the clean f at x lies above the answer's.
func (in *Instance) Excess(x []float64) float64 {
	return in.Clean.F.Eval(in.Natural(x), nil) - in.Answer.F
}

// Judge takes the point where a solver ended, and the f and the success that it reported.
func (in *Instance) Judge(x []float64, reported float64, success bool) (verdict Verdict, excess float64) {
	excess = in.Excess(x)
	// Only rounding can take f below its infimum.
	lostDigits := in.IsInfimum && !(min(excess, reported-in.Answer.F) >= -in.Tolerance())
	switch {
	case !success:
		return Failure, excess
	case lostDigits:
		return FalseSuccess, excess
	case excess <= in.Tolerance():
		return Right, excess
	case in.isNearOtherMinimum(in.Natural(x), in.Answer.F+excess):
		return OtherMinimum, excess
	}
	return FalseSuccess, excess
}

func (r *Reference) isNearOtherMinimum(x []float64, f float64) bool {
	nearest, strict := r.Clean.Holding(x, r.Gauge...).Minimize(x)
	// Many points may share an infimum.
	sharesInfimum := r.IsInfimum && nearest.F <= r.Answer.F+r.Tolerance()
	return strict && !sharesInfimum && f-nearest.F <= r.Tolerance()
}
