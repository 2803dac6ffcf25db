package profile

import (
	"math"
	"slices"

	"armijo/core"
)

// This file holds the runs in which every variable is free: at the given minimum, and toward a lower one.

// noteFirst takes f at the given point. A run that starts at its minimum gains nothing, and so has no tolerance of its own.
func (s *Search) noteFirst(f float64) {
	const finer = 0.01 // than the other runs, since every rise is measured from here
	s.firstF, s.result.F, s.offset = f, f, 0
	// For the same reason it takes its scales from the size of f, which must then be no less than the rise.
	if rise := s.result.Rise; math.Abs(f) < 2*rise {
		s.offset = rise - f
	}
	_ = s.base.Set("ftol", finer*s.ftol()) // it is live, and refused only where f is not finite
}

// takeCentre takes the run that has polished the given point, and measured the covariance there.
func (s *Search) takeCentre(run core.Result) {
	const (
		mostFall  = 0.1 // of errordef, which is a third of a standard error: more than any fit that has converged leaves
		mostNoise = 0.1 // of the rise
	)
	r := &s.result
	if run.NoiseLevel > 0 {
		s.noise = run.NoiseLevel
	}
	switch fall := s.firstF - run.F; {
	case run.Status < 0:
		s.conclude(run.Status, "%v", s.base.Template())
	case fall > max(mostFall*r.Errordef, noiseMargin*s.noise):
		s.conclude(core.BadArgument, "x is not a minimum: f falls from %.10g to %.10g; minimize first, with the same data and bounds", s.firstF, run.F)
	case !run.Status.Success() && !s.leavesLittle(run):
		s.conclude(core.BadArgument, "x could not be confirmed as a minimum: %v", s.base.Template())
	case noiseMargin*s.noise > mostNoise*r.Rise:
		s.conclude(core.NoProgress, "the noise in f, %.2g, is too large beside the rise of %.3g that the level asks for; check errordef", s.noise, r.Rise)
	default:
		r.F, s.wellPosed = run.F, true
		copy(r.X, run.X)
		copy(r.StandardErrors, run.StandardErrors)
		for i, x := range r.X {
			lower, upper := s.bounds(i)
			s.wellPosed = s.wellPosed && (!math.IsNaN(r.StandardErrors[i]) || x == lower || x == upper)
		}
		for _, end := range s.wanted {
			r.notePoint(end.parameter, Point{Value: r.X[end.parameter]})
		}
		s.beginSide()
	}
}

// followLower frees the parameter again. The ends that were found belong to the wrong minimum, and are withdrawn.
func (s *Search) followLower(run core.Result) {
	r := &s.result
	s.firstF, r.FoundLowerMinimum, r.F = r.F, true, run.F
	r.X = slices.Clone(run.X)
	for i := range r.Intervals {
		for _, end := range []*End{&r.Intervals[i].Lower, &r.Intervals[i].Upper} {
			if end.Kind != NotAsked {
				*end = End{Value: math.NaN(), Kind: Failed, Cause: "a lower minimum turned up"}
			}
		}
	}
	s.wanted = nil
	s.launch(stageLower, s.spare(s.active), r.X, nil, core.Options{"ftol": nil})
}

func (s *Search) takeLower(run core.Result) {
	r := &s.result
	if run.F < r.F {
		r.F = run.F
		copy(r.X, run.X)
	}
	advice := "find the intervals again from there"
	if !run.Status.Success() {
		advice = "the run toward it ended with: " + run.Message
	}
	s.conclude(core.NoProgress, "a lower minimum turned up, with f = %.10g against %.10g, so no interval is given; it is the x of this result; %s", r.F, s.firstF, advice)
}
