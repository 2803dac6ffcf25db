package iteration

import (
	"math"

	"armijo/core/internal/gradcheck"
	"armijo/core/internal/option"
	"armijo/core/internal/probe"
	"armijo/core/internal/region"
	"armijo/core/internal/status"
)

// Summary describes the best accepted point. Its slices belong to the Run.
type Summary struct {
	status.Outcome
	region.Point
	Counts
	GMax, GNorm, Alpha, StepNorm float64
	Fall, Noise                  float64
	Covariance, Errors, Hessian  []float64
	Reductions                   int
	Seconds, SolverSeconds       float64
}

// Status is Running, or how the run ended.
func (r *Run) Status() status.Code {
	if r.recheck.active() {
		return status.Running
	}
	return r.outcome.Code
}

// Minimizes says that the run is no check of the gradient, nor a Hessian alone.
func (r *Run) Minimizes() bool { return r.loop.check == nil && r.loop.config.Curvature != probe.Matrix }

// measured is what a result tells of a termination test.
type measured struct {
	decrease, noise float64
	hessian         bool // the axes hold it
}

var unmeasured = measured{decrease: math.NaN(), noise: math.NaN()}

func (l *loop) measured() measured {
	if found := l.termination.Estimate(); found != nil {
		return measured{found.Decrease, found.Noise, found.Complete}
	}
	return l.inherited
}

// Summary returns the state of the run.
func (r *Run) Summary() Summary {
	l, last := &r.loop, r.loop.judge.Last
	found := l.measured()
	now := Summary{
		Outcome: r.outcome, Point: l.path.best, Counts: l.counts,
		GMax: l.path.at.GMax, GNorm: l.path.at.GNorm, Alpha: last.Alpha, StepNorm: last.Norm, Fall: found.decrease, Noise: found.noise,
		Reductions: l.group.Reductions(), Seconds: r.seconds(), SolverSeconds: r.solverSeconds,
	}
	if e := &l.firstEnd; e.kept && e.F < now.F && r.outcome.Code != status.Running { // a limit has cut the second start short
		now.Point, now.GMax, now.GNorm, now.Fall, now.Noise = e.Point, e.gMax, e.gNorm, math.NaN(), math.NaN()
	}
	if r.recheck.active() {
		now.Outcome = status.Outcome{Code: status.Running}
	}
	switch l.config.Curvature {
	case probe.Errors:
		now.Covariance, now.Errors = l.epilogue.Matrix, l.epilogue.Errors
	case probe.Matrix:
		now.Hessian = l.epilogue.Matrix
	}
	return now
}

func (r *Run) seconds() float64 {
	return max(r.loop.group.Clock.Total(r.Status() == status.Running), r.solverSeconds)
}

// Config returns what the options decided at the start.
func (r *Run) Config() *option.Config { return &r.loop.config }

// Printing returns option disp, and whether the open request reports a point.
func (r *Run) Printing() (disp float64, reporting bool) {
	return r.limits.Disp, (r.loop.need == Started || r.loop.need == Iterated) && !r.recheck.active()
}

// Check returns the gradient check that this run is, or nil.
func (r *Run) Check() *gradcheck.Check { return r.loop.check }

// ApplyInverseHessian sets out to Hv.
func (r *Run) ApplyInverseHessian(out, v []float64) {
	if l, p := &r.loop, r.loop.path; l.measured().hessian {
		l.axes.Apply(out, v)
	} else {
		p.direction.ApplyInverseHessian(out, v, &p.at.Measurement)
	}
}
