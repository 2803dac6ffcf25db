package core

import (
	"math"

	"armijo/core/internal/gradcheck"
)

// GradientCheck is the verdict on a gradient.
type GradientCheck struct {
	OK      bool
	Message string
	// The slope of f along one fixed pseudo-random direction, by the gradient and by differences.
	GivenSlope, MeasuredSlope float64
	// Error is their distance relative to the size of the terms in the slope,
	// and Tolerance the most that differences can explain.
	Error, Tolerance float64
	// Worst lists the entries that are furthest off, worst first, where they were asked for.
	Worst []CheckedEntry
}

// CheckedEntry is one entry of a gradient beside its central difference.
type CheckedEntry struct {
	Index           int
	Given, Measured float64
}

// GradientCheck returns the verdict of a check that StartCheck began and that has ended.
func (s *exchange) GradientCheck() (GradientCheck, error) {
	var found gradcheck.Findings
	var completed bool
	if s.run != nil && s.Status() != Running {
		found, completed = gradcheck.FindingsOf(s.run.Machine)
	}
	if !completed {
		return GradientCheck{}, failure(OutOfOrder, "no gradient check has been completed")
	}
	result := s.Result()
	check := GradientCheck{
		OK: result.Status == Converged, Message: result.Message,
		GivenSlope: found.GivenSlope, MeasuredSlope: found.MeasuredSlope, Error: found.Error, Tolerance: found.Tolerance,
	}
	for _, entry := range found.Worst {
		check.Worst = append(check.Worst, CheckedEntry(entry))
	}
	if !check.OK && result.Status != GradientMismatch {
		nan := math.NaN()
		check.GivenSlope, check.MeasuredSlope, check.Error, check.Tolerance = nan, nan, nan, nan
	}
	if result.Status < 0 {
		return check, s.failure()
	}
	return check, nil
}
