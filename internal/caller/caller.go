// Package caller lets this module's own loops over Ask and Tell say which
// functions they have, without that becoming part of core's public API.
package caller

// Functions describes what a loop can call.
type Functions struct {
	NoGradient, Preconditioner, Progress bool
	// Value says that it has f, and Fits that it has so many Residuals.
	Value, Fits bool
	Residuals   int
}

// Expect lets the next Start or Resume of a *core.Solver derive the options
// differences, residuals, ask_preconditioner and ask_iterations. Package core sets it.
var Expect func(solver any, has Functions)

// ExpectIntervals does the same for the options differences and residuals, and the next Start of a *profile.Search. Package profile sets it.
var ExpectIntervals func(search any, has Functions)

// ReadsTemplates says that a *core.Solver need not put the Message of its results together. Package core sets it.
var ReadsTemplates func(solver any)

// AnswerLength is the entries of the vector that the next Tell of a *core.Solver takes. Unlike Ask, it does not count as having seen the request. Package core sets it.
var AnswerLength func(solver any) int

// IntervalsAnswerLength is the same for a *profile.Search. Package profile sets it.
var IntervalsAnswerLength func(search any) int

// Constraints returns a *core.Constraints without functions that views those of a *core.Solver, so that a
// caller can replace one kind and keep no copy of the other. The arrays must not be changed. Package core sets it.
var Constraints func(solver any) any
