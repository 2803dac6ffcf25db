// Package machine is the contract between a Solver and a method. A machine does the numerical work of one kind of
// problem, one request at a time. Options, limits, the clock, files and the caller's errors are no business of its own.
package machine

import (
	"math"

	"armijo/core/internal/checkpoint"
	"armijo/core/internal/option"
	"armijo/core/internal/ranks"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/core/internal/status"
	"armijo/core/message"
	"armijo/internal/arena"
)

// Need is what a machine wants of the caller. The numbers are public.
type Need int

// The needs. Package core describes them.
const (
	Done Need = iota
	NeedValue
	NeedGradient
	NeedBoth
	NeedPreconditioner
	Started
	Iterated
	NeedResiduals
	NeedJacobian
	NeedConstraints
	NeedConstraintJacobian
	NeedQuantities
)

// Reports says that it only shows an accepted point.
func (n Need) Reports() bool { return n == Started || n == Iterated }

// Evaluates says that it counts against maxfun.
func (n Need) Evaluates() bool {
	return n == NeedValue || n == NeedBoth || n == NeedResiduals || n == NeedQuantities
}

// Event is why a machine has returned.
type Event int

// The events.
const (
	Asks      Event = iota // for an answer, unless a limit forbids it
	Reports                // an accepted point
	Saves                  // to have a checkpoint written, and then to hear Saved
	Abandoned              // because some rank gave no answer
	Ends                   // with an Outcome
)

// Counts are the work of a run so far.
type Counts struct{ Iterations, Evaluations, Gradients, Preconditionings int }

// State is what a machine shares with the run that drives it.
type State struct {
	// The machine writes these.
	Need    Need
	Counts  Counts
	Outcome status.Outcome // when it Ends
	Group   *ranks.Group

	// The run writes these.
	Config     option.Config
	Reports    bool // this rank hears of iterations
	AnyReports bool // some rank of several does, and might stop there
	AllReport  bool // each of several does, and might make collective calls there
}

// End is for a machine's last return.
func (s *State) End(outcome status.Outcome) Event {
	s.Outcome = outcome
	return Ends
}

// Machine is a method, as a state machine.
type Machine interface {
	// Prepare takes the starting point, and returns this rank's ‖x‖∞. Begin gets that of all ranks, and asks first for f at that point.
	Prepare(x0 []float64) (xMax float64, err error)
	Begin(xMax float64) Event
	// Follow takes the live options, before Prepare and whenever they change.
	Follow(*option.Limits)

	// Open returns the point of the request, and where a vector may be written, or nil.
	Open() (x, out []float64)
	// Tell answers it. hasVector says that out has been written.
	Tell(f float64, hasVector bool) Event
	// Pending counts the requests, from the open one on, whose points are known before any is answered. Place writes the k-th, for k > 0.
	Pending() int
	Place(k int, x []float64)

	Summary() Summary
	// Describe says how far it has come, for the message of a limit.
	Describe() *message.Template
	// Release frees any memory that it has taken beyond the Arena that it was made in.
	Release()
}

// Resumable is a Machine whose runs can be saved, and can go on after they have ended.
type Resumable interface {
	Machine
	// HasPoint says that it has accepted one.
	HasPoint() bool
	// GoOn takes up an ended run, and Saved one that was left for a checkpoint.
	GoOn() Event
	Saved() Event
	// Final is the Summary of a run that has ended, which may be of a better point than it would go on from.
	Final() Summary
	// Close adds what a user must know of a run that ends now with a usable point.
	Close(status.Outcome) status.Outcome
	// Recheck takes this rank's f at the best point, or its residuals. It returns the f of all ranks, and how far that may be from the saved one.
	Recheck(f float64, residuals []float64) (answer ranks.Answer, allowance float64)
	// Phase tells apart the places at which the ranks might be resumed.
	Phase() int

	// Visit lists what every later release must read, and VisitProgress what it is free to drop.
	Visit(record.Visitor)
	VisitProgress(record.Visitor)
	// Load reads both, and refuses a state that cannot be stepped.
	Load(body *checkpoint.Body, running bool)
}

// Constrained is a Resumable that can tell whether the constraints are still the same.
type Constrained interface {
	// RecheckConstraints takes the values of the nonlinear ones at the best point, and says what has changed, or returns nil.
	RecheckConstraints(values []float64) *message.Template
}

// Batching is a Machine that takes several values sooner than one by one.
type Batching interface {
	// TellValues answers the first pending requests, but not the last, and says whether it could.
	TellValues(values []float64) bool
}

// Metric is a Machine that has an estimate of the inverse Hessian.
type Metric interface {
	ApplyInverseHessian(out, v []float64)
	// MetricFall is what it promises for the step that has been planned, or else NaN.
	MetricFall() float64
	// Inherit starts from what another has measured nearby, if it can. It comes between Prepare and Begin.
	Inherit(from Machine)
}

// Builder makes one kind of Machine.
type Builder struct {
	// Name is stored in checkpoints.
	Name string
	// Kind says which options apply.
	Kind option.Kind
	// SharesX says that every rank holds all of x, and a share of something else. Otherwise each holds a slice of x.
	SharesX bool
	// Adapt, unless nil, overrides what the options decide.
	Adapt func(*option.Config)
	// Take is for arena.Fit, and so may run twice. It sets the State's Group.
	Take func(memory *arena.Arena, n int, state *State, reduce ranks.Reduction) Machine
	// Reserve, unless nil, takes what does not fit in the Arena.
	Reserve func(Machine) error
}

// Summary describes the best accepted point. Its slices belong to the Machine. Package core describes the fields.
type Summary struct {
	region.Point
	GMax, GNorm, Alpha, StepNorm float64
	Fall, Noise                  float64
	Covariance, Errors, Hessian  []float64
	Axes                         []float64    // of the covariance
	Quantities                   *Quantities  // nil unless errors are being propagated
	Fit                          *Fit         // nil without residuals
	Constraints                  *Constraints // nil without any
}

// Fit is what a Summary of residuals has besides.
type Fit struct {
	Residuals, Jacobian, Weights, Slopes []float64
	Rank, Freedom, Trials                int
}

// Quantities are functions of x, with their errors.
type Quantities struct{ Values, Errors, Covariance []float64 }

// Constraints is what a Summary under those has besides.
type Constraints struct {
	Values, States, Multipliers, BoundMultipliers []float64
	Violation                                     float64
	Evaluations, Jacobians                        int
}

// At returns the Summary of a point of which nothing else is known.
func At(point region.Point) Summary {
	nan := math.NaN()
	return Summary{Point: point, GMax: nan, GNorm: nan, Fall: nan, Noise: nan}
}
