package fits

import "math"

// ErrorTolerance is the share by which JudgeErrors lets a standard error be off.
const ErrorTolerance = 0.02

// ErrorVerdict says how good standard errors are. The later, the more they mislead.
type ErrorVerdict int

const (
	// ErrorsRight are NaN for the undetermined parameters, and within ErrorTolerance for the others.
	ErrorsRight ErrorVerdict = iota
	// ErrorMissing is NaN for a determined parameter.
	ErrorMissing
	// ErrorOff is a number beyond ErrorTolerance.
	ErrorOff
	// ErrorInvented is a number for an undetermined parameter.
	ErrorInvented
)

func (v ErrorVerdict) String() string {
	return [...]string{"right", "missing", "off", "invented"}[v]
}

// JudgeErrors gives the verdict on the worst parameter. Errors that are left out count as NaN.
func (in *Instance) JudgeErrors(errors []float64) (worst ErrorVerdict) {
	for i, exact := range in.StandardErrors() {
		given := i < len(errors) && !math.IsNaN(errors[i])
		switch isKnown := !math.IsNaN(exact); {
		case given && !isKnown:
			worst = max(worst, ErrorInvented)
		case given && math.Abs(errors[i]*math.Sqrt(in.Factor)/exact-1) > ErrorTolerance:
			worst = max(worst, ErrorOff)
		case !given && isKnown:
			worst = max(worst, ErrorMissing)
		}
	}
	return worst
}
