package fits

import "armijo/bench/internal/problem"

// Instance is a fit as a solver sees it. It comes from Reference.Pose, and serves one goroutine at a time.
type Instance struct {
	problem.Problem
	*Reference
	// Residuals are nil unless f is half the sum of their squares. There are ResidualCount of them.
	Residuals     Residuals
	ResidualCount int
	// Factor is what Eval multiplies the clean f by.
	Factor float64
	// MostCalls, unless it is 0, cuts armijo's runs short.
	MostCalls int
	// StartIsMinimum says that intervals are taken at the start, since f is too flat for a fit.
	StartIsMinimum bool
	// Overflows counts the exponentials so far that would have raised OverflowError in Python.
	Overflows func() int

	units, offsets []float64
}

// Problems lists what a solver may see of the instances.
func Problems(instances []*Instance) []problem.Problem {
	problems := make([]problem.Problem, len(instances))
	for i, in := range instances {
		problems[i] = in.Problem
	}
	return problems
}

// ChangeUnits takes an instance from the model's own units to those where variable i is (natural + offsets[i]) * units[i].
func (in *Instance) ChangeUnits(units, offsets []float64) {
	in.units, in.offsets = units, offsets
	in.Start, in.Lower, in.Upper = in.FromNatural(in.Start), in.FromNatural(in.Lower), in.FromNatural(in.Upper)
	natural, scratch := in.Eval, make([]float64, len(units))
	in.Eval = func(x, g []float64) float64 {
		f := natural(in.toNatural(scratch, x), g)
		for i := range g {
			g[i] /= units[i]
		}
		return f
	}
	if in.Residuals != nil {
		in.Residuals = in.residualsInUnits(in.Residuals)
	}
}

// Solution is the answer in the instance's units.
func (in *Instance) Solution() []float64 { return in.FromNatural(in.Answer.X) }

// StandardErrors are the answer's, in the instance's units. Those that the
// Hessian of Eval gives are these over √Factor.
func (in *Instance) StandardErrors() (errors []float64) {
	for i, natural := range in.Answer.StandardErrors {
		errors = append(errors, natural*in.units[i])
	}
	return errors
}

// Natural returns x in the model's own units.
func (in *Instance) Natural(x []float64) []float64 { return in.toNatural(make([]float64, len(x)), x) }

func (in *Instance) toNatural(natural, x []float64) []float64 {
	for i, v := range x {
		natural[i] = v/in.units[i] - in.offsets[i]
	}
	return natural
}

// FromNatural is the inverse of Natural. It turns nil into nil.
func (in *Instance) FromNatural(natural []float64) (x []float64) {
	for i, v := range natural {
		x = append(x, (v+in.offsets[i])*in.units[i])
	}
	return x
}
