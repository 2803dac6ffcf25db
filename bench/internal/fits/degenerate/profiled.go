package degenerate

import (
	"slices"

	"armijo/bench/internal/fits"
	. "armijo/bench/internal/fits/dual"
)

// profiled is a fit whose intervals a fits.Envelope judges. The anchors, the clean f and the judge's
// starts are in the judge's variables. The parameters' starts and bounds, and the naive f, are in the solver's.
// Without a naive f, the solver sees the clean one. Roles mean nothing here.
type profiled struct {
	fit
	// changes lead from the solver's variables to the judge's, where they differ.
	changes map[int]change
	// starts are the judge's, besides the anchors.
	starts [][]float64
	// undetermined parameters have level profiles, which for the poles have a gap at 0.
	undetermined, poles []int
	startIsMinimum      bool
}

type change = func(Number) Number

func unchanged(z Number) Number { return z }

// trying has the judge also try each start so far with each of the values for variable i.
func (p profiled) trying(i int, values ...float64) profiled {
	for _, start := range p.allStarts() {
		p.starts = slices.Concat(p.starts, scanning(i, 0, i, values)(start))
	}
	return p
}

func (p profiled) allStarts() [][]float64 {
	return append([][]float64{anchors(p.parameters)}, p.starts...)
}

func (p profiled) instance() *fits.Instance {
	var parameters []fits.Parameter
	var start []float64
	for i, parameter := range p.parameters {
		change := p.changes[i]
		if change == nil {
			change = unchanged
		}
		parameters = append(parameters, fits.Parameter{
			Lower: parameter.lower, Upper: parameter.upper, Change: change,
			Undetermined: slices.Contains(p.undetermined, i), Pole: slices.Contains(p.poles, i),
		})
		start = append(start, parameter.start)
	}
	clean := p.clean
	if clean == nil {
		clean = p.naive
	}
	in := fits.NewEnvelope(clean, parameters, p.allStarts()).Reference().Pose(start)
	in.StartIsMinimum = p.startIsMinimum
	if p.naive != nil {
		in.Eval = p.naive.Eval
	}
	return in
}
