package leastsquares

import (
	"math"
	"slices"

	"armijo/core/internal/linear"
	"armijo/core/internal/noise"
	"armijo/core/internal/number"
)

// stride is one step of Levenberg and Marquardt: where it is aimed, how it is bent, and what its gain says of the next.
type stride struct {
	*site `saved:"-"`
	model *linear.Model `saved:"-"`

	// radius limits the step, in the variables' sizes.
	radius float64
	step   []float64
	// promise is the fall of the model, and length that of the step. lastLength is of the last that was accepted.
	promise, length, lastLength float64
	bends                       int
	// effect is the largest norm that each column has had lately.
	effect []float64

	room       linear.Room `saved:"-"`
	work, bent []float64   `saved:"-"`
}

const (
	// A radius of exactly 1 would put a variable that is too large on 0, where it tells nothing.
	firstRadius = 1.1
	// The memory of a column's norm fades by this with each step.
	fading = 0.8
	// A step is good if it gains this share of its promise, and poor if less than that.
	goodGain, poorGain = 0.75, 0.25
	// The radius is these multiples of a step that was good, poor, rejected, or not finite.
	afterGood, afterPoor, afterRejected, afterNaN = 2, 0.5, 0.4, 0.1
)

func (s *stride) reset() {
	const eachOfMany = 0.25 // of its size, by which every variable may move at once
	s.radius = max(firstRadius, eachOfMany*math.Sqrt(float64(len(s.step))))
	clear(s.effect)
}

// trust is the share of its size that a variable keeps. One whose effect has just collapsed, as a frequency's does with its amplitude, would be thrown far for little gain.
func (s *stride) trust(j int) float64 {
	const least = 0.1
	if s.columns.Norm[j] >= s.effect[j] {
		return 1
	}
	return max(s.columns.Norm[j]/s.effect[j], least)
}

// begin asks for the trial. It says whether there is one.
func (s *stride) begin() (more bool) {
	s.promise, s.bends = s.model.Step(s.step, s.radius, roomAround(&s.room, &s.bounds, s.here.X)), 0
	s.length = s.model.Length(s.step)
	if !number.Positive(s.promise) || !number.Finite(s.length) {
		return false
	}
	s.aim(s.here.X, s.step)
	return !slices.Equal(s.probe.X, s.here.X) && s.try()
}

// take takes the trial, or a bend of it.
func (s *stride) take() (lower bool) {
	lower = s.bends == 0 || s.probe.F < s.trial.F
	if lower {
		s.trial.seize(&s.probe)
	}
	return lower
}

// bend corrects a trial that gains too little for the second derivative that it has shown. That costs a value, and no Jacobian.
func (s *stride) bend() (more bool) {
	// A bend may be this share of the step, and must promise that share of what the trial falls short by.
	const mostBends, longest, leastShare = 6, 0.5, 0.3
	gain := s.here.F - s.trial.F
	if s.bends == mostBends || gain >= goodGain*s.promise || !s.trial.finite() {
		return false
	}
	missed, _ := s.missed(s.step)
	for i, weight := range s.weights {
		missed[i] *= weight * weight
	}
	s.matrix.Transposed(s.work, missed)
	s.model.Correct(s.bent, s.work)
	if !(s.model.Length(s.bent) <= longest*s.length) {
		return false
	}
	s.aim(s.trial.X, s.bent)
	s.matrix.Predict(s.scratch, s.trial.R, nil, 1, number.Subtract(s.bent, s.probe.X, s.trial.X))
	if f, _, _ := s.cost(s.scratch); s.trial.F-f <= leastShare*(s.promise-gain) {
		return false
	}
	s.bends++
	return s.try()
}

// judge returns the share of its promise that the trial has gained, and sets the next radius.
// Both get the benefit of a band within which f shows nothing. An old Jacobian may be to blame for a failure.
func (s *stride) judge(band float64, fresh bool) (share float64, accepted bool) {
	share = (s.here.F - s.trial.F + band) / (s.promise + band)
	accepted = share > s.state.Config.Search.C1
	switch length := min(s.length, s.radius); {
	case share > goodGain:
		s.radius = max(s.radius, afterGood*length)
	case share >= poorGain, !fresh && accepted:
	case !fresh:
		s.radius = min(s.radius, max(afterPoor*length, s.lastLength))
	case accepted:
		s.radius = afterPoor * length
	case s.trial.finite():
		s.radius = afterRejected * length
	default:
		s.radius = afterNaN * length
	}
	if accepted {
		s.lastLength = s.length
		for j, norm := range s.columns.Norm {
			s.effect[j] = number.AtLeast(norm, fading*s.effect[j])
		}
	}
	return share, accepted
}

// jump returns how far the first trial has missed the model, if that is more than a smooth function would, and otherwise 0.
// sure says that it is also far more than the whole step should have changed.
func (s *stride) jump() (height float64, sure bool) {
	var effect, share float64
	for j, move := range s.step {
		if move != 0 {
			effect += s.columns.Norm[j] * math.Abs(move)
			share += math.Abs(move)/s.model.Size[j] + s.columns.Error[j]
		}
	}
	smooth := noise.WellAbove * (s.columns.Noise() + effect*share)
	if smooth > s.columns.Signal || !s.trial.finite() {
		return 0, false
	}
	_, missed := s.missed(s.step)
	return missed * number.Truth(missed > smooth), missed > max(smooth, noise.Above*effect)
}

// missed returns what the residuals at the trial have beyond the model's for a step, and its norm.
func (s *stride) missed(step []float64) ([]float64, float64) {
	return s.scratch, s.matrix.Predict(s.scratch, s.trial.R, s.here.R, -1, step)
}

// update gives the Jacobian Broyden's correction for the step to the trial.
func (s *stride) update() {
	step := number.Subtract(s.bent, s.trial.X, s.here.X)
	missed, _ := s.missed(step)
	length := s.model.Length(step)
	for j, move := range step {
		s.work[j] = s.model.Free[j] * move / length / s.model.Size[j] / length / s.model.Size[j]
		if !number.Finite(s.work[j]) {
			s.work[j] = 0
		}
	}
	s.matrix.AddOuter(missed, s.work)
}
