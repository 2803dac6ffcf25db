package fits

import (
	"math"
	"slices"

	"armijo/bench/internal/fits/dual"
	"armijo/bench/internal/fits/newton"
)

// Envelope judges intervals by profiles that are the least over inner minimizations from many starts.
//
// It works in variables of its own, each a monotone function of one of the solver's, which leaves profiles
// as they are. So a limit that the solver has at infinity can be a bound here, and be reached.
type Envelope struct {
	// Clean is a negative log-likelihood. It and the starts are in the judge's variables.
	Clean      newton.Problem
	Starts     [][]float64
	Parameters []Parameter
	// Best has the infimum.
	Best newton.Floor
}

// Parameter is one of the solver's.
type Parameter struct {
	Lower, Upper float64
	// Change gives the judge's variable.
	Change func(dual.Number) dual.Number
	// Undetermined says that others make up for any value, so that the profile is level.
	Undetermined bool
	// Pole says that they cannot do so at 0. An interval may then end there, or pass over it.
	Pole bool
}

func (p Parameter) judged(v float64) float64 { return real(p.Change(dual.Num(v))) }

func (p Parameter) bound(side Side) float64 {
	return [...]float64{Lower: p.Lower, Upper: p.Upper}[side]
}

// NewEnvelope finds the infimum. The first start also gives the scale of each variable.
func NewEnvelope(clean dual.Formula, parameters []Parameter, starts [][]float64) *Envelope {
	e := &Envelope{Clean: newton.Problem{F: clean}, Starts: starts, Parameters: parameters}
	for i, p := range parameters {
		from, to, scale := p.judged(p.Lower), p.judged(p.Upper), math.Abs(starts[0][i])
		if scale == 0 {
			scale = 1
		}
		e.Clean.Variables = append(e.Clean.Variables, newton.Variable{Lower: min(from, to), Upper: max(from, to), Scale: scale})
	}
	e.Best = least(e.Clean, starts, math.Inf(-1))
	return e
}

// Reference has the clean f in the solver's variables.
func (e *Envelope) Reference() *Reference {
	clean := newton.Problem{F: func(p []dual.Number) dual.Number {
		changed := make([]dual.Number, len(p))
		for i, parameter := range e.Parameters {
			changed[i] = parameter.Change(p[i])
		}
		return e.Clean.F(changed)
	}}
	for _, p := range e.Parameters {
		clean.Variables = append(clean.Variables, newton.Variable{Lower: p.Lower, Upper: p.Upper, Scale: 1})
	}
	return &Reference{Clean: clean, Answer: newton.Minimum{F: e.Best.F}, Errordef: LikelihoodErrordef, IsInfimum: true, Envelope: e}
}

// least stops at the first start that leads to an f of at most enough.
func least(p newton.Problem, starts [][]float64, enough float64) newton.Floor {
	best := newton.Floor{X: starts[0], F: math.Inf(1)}
	for _, start := range starts {
		if end := p.Lowest(start, enough); end.F < best.F {
			best = end
		}
		if best.F <= enough {
			break
		}
	}
	return best
}

// floor is the profile's point where variable i is v, or any point there with an f of at most enough.
func (e *Envelope) floor(i int, v float64, guess []float64, enough float64) newton.Floor {
	var starts [][]float64
	for _, start := range slices.Concat([][]float64{guess, e.Best.X}, e.Starts) {
		start = slices.Clone(start)
		start[i] = v
		if !slices.ContainsFunc(starts, func(other []float64) bool { return slices.Equal(start, other) }) {
			starts = append(starts, start)
		}
	}
	return least(e.Clean.Holding(starts[0], i), starts, enough)
}

// Ratio is the true rise over the wanted one, where the solver's parameter is v.
func (e *Envelope) Ratio(parameter int, v float64) float64 {
	return e.ratioOf(e.floor(parameter, e.Parameters[parameter].judged(v), e.Best.X, math.Inf(-1)).F)
}

func (e *Envelope) ratioOf(f float64) float64 { return (f - e.Best.F) / wantedRise }
