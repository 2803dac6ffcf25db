package degenerate

import (
	"math"

	"armijo/bench/internal/fits"
)

// Tolerance is the excess that still counts as right: the same share of a standard error as in package fits.
func (in *Instance) Tolerance() float64 {
	return fits.Tolerance * in.fit.errordef / likelihoodErrordef
}

// Judge takes the point where a solver ended, and the f and the success that it reported.
// The excess is how far the clean f there lies above the infimum.
func (in *Instance) Judge(x []float64, reported float64, success bool) (verdict fits.Verdict, excess float64) {
	clean := in.fit.objective().Eval(x, nil)
	excess = clean - in.Infimum()
	// Only rounding can take f below its infimum.
	lostDigits := !(min(reported, clean) >= in.Infimum()-in.Tolerance())
	switch {
	case !success:
		return fits.Failure, excess
	case lostDigits:
		return fits.FalseSuccess, excess
	case excess <= in.Tolerance():
		return fits.Right, excess
	}
	nearest, strict := in.fit.holding(x, isGauge).Minimize(x)
	isHigher := nearest.F > in.Infimum()+in.Tolerance()
	if strict && isHigher && clean-nearest.F <= in.Tolerance() {
		return fits.OtherMinimum, excess
	}
	return fits.FalseSuccess, excess
}

// ErrorTolerance is the share by which a standard error may be off.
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

// StandardErrors are those of the identified model, with NaN for each parameter that the data do
// not determine. They are nil unless f is a log-likelihood that has the same errors at all its minima.
func (in *Instance) StandardErrors() (errors []float64) {
	if in.fit.vagueErrors || in.fit.errordef != likelihoodErrordef {
		return nil
	}
	errors = append(errors, in.best.StandardErrors...)
	for _, i := range in.fit.indices(isTied) {
		errors[i] = math.NaN()
	}
	return errors
}

// JudgeErrors gives the verdict on the worst parameter. Errors that are left out count as NaN.
func (in *Instance) JudgeErrors(errors []float64) (worst ErrorVerdict) {
	for i, exact := range in.StandardErrors() {
		given := i < len(errors) && !math.IsNaN(errors[i])
		switch isKnown := !math.IsNaN(exact); {
		case given && !isKnown:
			worst = max(worst, ErrorInvented)
		case given && math.Abs(errors[i]/exact-1) > ErrorTolerance:
			worst = max(worst, ErrorOff)
		case !given && isKnown:
			worst = max(worst, ErrorMissing)
		}
	}
	return worst
}
