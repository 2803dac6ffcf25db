package profile

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core"
)

// This file vets the end of a run. Formulas lose their digits far from the data, and their errors would pass for a lower minimum, or a crossing.

// fences are the bounds of the runs. They also keep a variable from straying where f has lost its digits.
type fences struct{ lower, upper []float64 }

// shut keeps a variable from the side of its centre to which it has strayed.
func (f *fences) shut(i int, centre, strayed []float64) {
	if strayed[i] > centre[i] {
		f.upper[i] = centre[i]
	} else {
		f.lower[i] = centre[i]
	}
}

// precision is what a search holds the ends of its runs against.
type precision struct {
	rise  float64 // that the level asks for
	noise float64 // in f at the minimum
}

// chance is the share of the rise by which the profile may dip without meaning anything.
func (p *precision) chance() float64 { return max(deepestDip, noiseMargin*p.noise/p.rise) }

// isClean says that a scatter in f is too small to matter, or no more than at the minimum.
func (p *precision) isClean(scatter float64) bool {
	return scatter <= max(innerTolerance*p.rise, 2*noiseMargin*p.noise)
}

// leavesLittle says that a run has measured too little left to move an end, whatever its verdict.
func (p *precision) leavesLittle(run core.Result) bool {
	return run.PredictedFall <= innerTolerance*p.rise
}

// isIdle says that a run found nothing to do: the other variables are where they were, and nothing is to be gained.
// It calls that a failure, if f depends on none of them.
func (d *side) isIdle(run core.Result) bool {
	for i, x := range run.X {
		if i != d.parameter && x != d.track.centre[i] {
			return false
		}
	}
	return run.PredictedFall == 0
}

// takeFixed takes the end of a run. settled says that the search itself has stopped it.
// A dip is compared with the points just beside it, and so is any value of a degenerate model.
func (s *Search) takeFixed(run core.Result, settled bool) {
	d, rise := &s.side, (run.F-s.result.F)/s.result.Rise
	d.run, d.found = run, settled || run.Status.Success() || d.isIdle(run) || !s.wellPosed && s.leavesLittle(run)
	switch {
	case run.Status == core.NonFiniteStart:
		s.takeSample(math.Inf(1))
	case rise >= -s.chance() && s.wellPosed:
		d.from = s.active
		s.takeSample(rise)
	case run.NoiseLevel > 0 && !s.isClean(run.NoiseLevel) || rise < -s.chance() && !d.found && run.Status != core.Unbounded && !s.wellPosed:
		s.takeNoise()
	default:
		d.from = s.active
		s.measureScatter(run, func(scatter float64) {
			if s.isClean(scatter) {
				s.takeSample(rise)
			} else {
				s.takeNoise()
			}
		})
	}
}

// scatter is the most by which f differs between the end of a run and the points just beside it.
type scatter struct {
	points   [][]float64 // still to be compared
	f, most  float64
	solver   *core.Solver
	measured func(scatter float64)
}

// measureScatter takes that of the active run, which stays as it is, and then goes on with measured.
func (s *Search) measureScatter(run core.Result, measured func(scatter float64)) {
	const someBits = 0x1p-46 // of x: enough to change the roundings in f, and nothing else
	above, below := slices.Clone(run.X), slices.Clone(run.X)
	floats.Scale(1+someBits, above)
	floats.Scale(1-someBits, below)
	s.scatter = scatter{points: [][]float64{below}, f: run.F, solver: s.spare(s.active), measured: measured}
	s.launch(stageProbe, s.scatter.solver, above, nil, nil)
}

func (s *Search) takeProbe(f float64) {
	c := &s.scatter
	c.most = max(c.most, math.Abs(f-c.f))
	if len(c.points) == 0 {
		c.measured(c.most)
		return
	}
	next := c.points[0]
	c.points = c.points[1:]
	s.launch(stageProbe, c.solver, next, nil, nil)
}

// takeNoise takes a run that ended where f has lost its digits. If the parameter has a standard error, and one without has
// strayed there, that is fenced in on that side, and the run is repeated. Otherwise the parameter itself has gone too far.
func (s *Search) takeNoise() {
	d := &s.side
	stray, moved := s.result.farthestStray(d.run.X, func(i int) bool { return math.IsNaN(s.result.StandardErrors[i]) })
	if moved == 0 || math.IsNaN(d.halfWidth) {
		s.takeSample(math.Inf(1))
		return
	}
	d.from = s.base
	d.shut(stray, s.result.X, d.run.X)
	s.moveTo(d.distance)
}

// vetCentre takes the end of the run at the centre. A fit stops a parameter on its way to infinity before f loses its digits.
// A new run does not know that, and may take it further for a gain that is only noise. It is then repeated behind a fence.
func (s *Search) vetCentre(run core.Result) {
	// Sizes; a noise level that would grow to matter in the runs to come, as a share of the rise; and how many levels a run can gain by luck.
	const farOut, growing, luck = 30, innerTolerance / 30, 100
	r := &s.result
	beyondError := func(i int) bool { return !(math.Abs(run.X[i]-r.X[i]) < run.StandardErrors[i]) }
	stray, moved := s.result.farthestStray(run.X, beyondError)
	if moved < farOut || run.Status < 0 {
		s.takeCentre(run)
		return
	}
	s.measureScatter(run, func(noise float64) {
		if run.NoiseLevel > noise {
			noise = run.NoiseLevel
		}
		if noise <= growing*r.Rise || s.firstF-run.F > luck*noise {
			s.takeCentre(run)
			return
		}
		s.fences.shut(stray, r.X, run.X)
		s.launch(stageCentre, s.base, r.X, nil, core.Options{"covariance": true, "lower": s.fences.lower, "upper": s.fences.upper})
	})
}
