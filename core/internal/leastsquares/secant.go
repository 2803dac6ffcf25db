package leastsquares

import (
	"math"

	"armijo/core/internal/number"
)

// secant estimates the part of the Hessian that JᵀJ leaves out, Σ rᵢ∇²rᵢ, with the update of Dennis, Gay and Welsch. It matters where the residuals stay large.
type secant struct {
	matrix []float64
	// step is the last one, before is the gradient from which it began, and mixed has the Jacobian from there and the residuals from its end.
	step, before, mixed []float64
	// open says that those await the new gradient, and helps that the estimate predicted that step better than JᵀJ did.
	open, helps bool
	empty       bool
	// plainStep and plainFall are what the model promises without it.
	plainStep []float64
	plainFall float64
}

func (s *secant) reset() {
	if !s.empty {
		clear(s.matrix)
	}
	s.open, s.helps, s.empty = false, false, true
}

func (s *secant) row(i int) []float64 { return s.matrix[i*len(s.step):][:len(s.step)] }

// bend returns dᵀSd.
func (s *secant) bend(d []float64) (sum float64) {
	for i := 0; i < len(d) && !s.empty; i++ {
		sum += d[i] * number.Dot(d, s.row(i))
	}
	return sum
}

// learn takes the gradient at the end of the step.
func (s *secant) learn(gradient []float64) {
	if !s.open {
		return
	}
	s.open = false
	change, missing := number.Subtract(s.before, gradient, s.before), number.Subtract(s.mixed, gradient, s.mixed)
	curvature := number.Dot(s.step, change)
	if !number.Positive(curvature) {
		return
	}
	image := s.plainStep // which the next plan writes anew
	for i := range image {
		image[i] = number.Dot(s.step, s.row(i))
	}
	// The term shrinks with the residuals, and what was learned must not outlast them.
	kept := 1.0
	if share := math.Abs(number.Dot(s.step, missing) / number.Dot(s.step, image)); share < 1 {
		kept = share
	}
	number.AddScaled(missing, -kept, image)
	inverse := 1 / curvature
	for i := range change {
		change[i] *= inverse
	}
	number.AddScaled(missing, -number.Dot(missing, s.step)/2, change)
	missing = missing[:len(change)]
	for i := range change {
		row, own, other := s.row(i)[:len(change)], missing[i], change[i]
		for j, entry := range row {
			row[j] = kept*entry + (own*change[j] + other*missing[j])
		}
	}
	s.empty = false
}
