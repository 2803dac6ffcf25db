package degenerate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/newton"
)

const (
	// mostDraws is ample, since every model accepts about half of its samples or more.
	mostDraws = 100
	// mostCalls keeps the benchmark quick. It is many times what Minuit allows itself on these fits.
	mostCalls = 10_000
)

// posed is an instance with what it was made from.
type posed struct {
	*fits.Instance
	fit fit
	// best is the minimum of the identified model.
	best newton.Minimum
}

// pose draws data until they are degenerate in the way that the model intends.
func (e entry) pose(variant int, seed uint64) (posed, error) {
	s := newSampler(e.name, variant, seed)
	for range mostDraws {
		f := e.draw(s)
		f.errordef = cmp.Or(f.errordef, fits.LikelihoodErrordef)
		best, strict := f.minimizeIdentified(anchors(f.parameters))
		if strict && !f.hasLowerRival(best) {
			in := f.instance(best)
			s.overflows = 0
			in.Overflows = func() int { return s.overflows }
			return posed{in, f, best}, nil
		}
	}
	return posed{}, fmt.Errorf("none of %d samples has a known infimum", mostDraws)
}

func (f fit) hasLowerRival(best newton.Minimum) bool {
	return f.rivals != nil && slices.ContainsFunc(f.rivals(best.X), func(x []float64) bool {
		return f.objective().Eval(x, nil) < best.F
	})
}

func (f fit) instance(best newton.Minimum) *fits.Instance {
	best.StandardErrors = f.determinedErrors(best)
	reference := &fits.Reference{Clean: f.whole(), Answer: best, Errordef: f.errordef, IsInfimum: true, Gauge: f.indices(isGauge)}
	var start []float64
	for _, p := range f.parameters {
		start = append(start, p.start)
	}
	in := reference.Pose(start)
	in.Eval, in.L1, in.MostCalls = f.naive.Eval, f.l1, mostCalls
	in.SetResiduals(f.residuals)
	return in
}

// determinedErrors are those of the identified model, with NaN for each parameter that the data do
// not determine. They are nil unless f is a log-likelihood that has the same errors at all its minima.
func (f fit) determinedErrors(best newton.Minimum) []float64 {
	if f.vagueErrors || f.errordef != fits.LikelihoodErrordef {
		return nil
	}
	errors := slices.Clone(best.StandardErrors)
	for _, i := range f.indices(isTied) {
		errors[i] = math.NaN()
	}
	return errors
}
