package core

import (
	"time"

	"armijo/core/internal/clock"
	"armijo/core/internal/machine"
	"armijo/core/internal/run"
	"armijo/core/message"
)

// RequestKind says what a Solver wants next.
type RequestKind int

// The kinds of request.
const (
	// Done means that the run has ended, or has not begun.
	Done RequestKind = 0
	// NeedValue asks for f at X. A gradient that comes with it is kept, and not asked for again.
	NeedValue RequestKind = 1
	// NeedGradient asks for the gradient at X, where f has been told already.
	NeedGradient RequestKind = 2
	// NeedBoth asks for f and the gradient. A gradient that is left out is asked for if it is needed.
	NeedBoth RequestKind = 3
	// NeedPreconditioner asks for the approximate inverse Hessian times the vector X.
	NeedPreconditioner RequestKind = 4
	// Started and Iterated report the starting point and each accepted point,
	// under option ask_iterations or disp. Tell(0, nil) goes on.
	Started  RequestKind = 5
	Iterated RequestKind = 6
	// NeedResiduals asks for the m residuals at X, and NeedJacobian for their m by n Jacobian, by rows. Only option residuals leads to these.
	NeedResiduals RequestKind = 7
	NeedJacobian  RequestKind = 8
	// NeedConstraints asks for the values of the nonlinear constraints at X, and NeedConstraintJacobian for their Jacobian, by rows or by its Pattern.
	// Finite differences stand in for a row that holds a NaN. If none at all is told, it is not asked for again.
	NeedConstraints        RequestKind = 9
	NeedConstraintJacobian RequestKind = 10
	// NeedQuantities asks for the values at X of the functions whose errors or intervals are wanted, or of the terms of a sandwich.
	NeedQuantities RequestKind = 11
)

// Request is what a Solver wants. Its slices belong to the Solver, and last until the next Tell.
type Request struct {
	Kind RequestKind
	// X must not be changed.
	X []float64
	// Out is where the vector of the answer may be written, to spare Tell a copy.
	Out []float64
}

// exchange is the half of a Solver that talks to its run, and reads the results. It knows nothing of how one begins.
type exchange struct {
	// Every call reads these, so they come first and share a cache line.
	n        int
	run      *run.Run
	untimed  bool
	wordless bool // see caller.ReadsTemplates

	headerShown bool // of the table that Display prints
	// text is that of the last message that was put together, from template.
	template *message.Template
	text     string
}

// Size returns the number of variables.
func (s *exchange) Size() int { return s.n }

// Ask returns the open request. Asking again returns the same one.
func (s *exchange) Ask() Request {
	if s.Status() != Running {
		return Request{}
	}
	open := &s.run.Request
	s.run.Asked = true
	return Request{RequestKind(open.Need), open.X, open.Out}
}

// Tell answers the request. vector is the gradient, the preconditioned
// vector, the residuals, the constraints, a Jacobian, or nil; f is ignored where it was not asked for. After an error the
// request is still open.
func (s *exchange) Tell(f float64, vector []float64) error {
	r := s.run
	switch {
	case r == nil:
		return failure(OutOfOrder, "tell was called before the run was started")
	case s.Status() != Running:
		return failure(OutOfOrder, "tell was called after the run had ended (%v)", s.Status())
	case !r.Asked:
		return failure(OutOfOrder, "tell was called without ask; call ask for each new point")
	}
	request := &r.Request
	switch {
	case request.Need == machine.NeedConstraintJacobian && vector == nil:
	case request.Need >= machine.NeedResiduals:
		if len(vector) != len(request.Out) {
			return s.misshapen(vector)
		}
	case vector != nil && len(vector) != s.n:
		return failure(BadArgument, "the vector given to tell has %d entries, but x has %d", len(vector), s.n)
	case s.n == 0: // an empty slice has nothing to leave out
		vector = []float64{}
	case vector == nil && request.Need == machine.NeedGradient:
		return failure(BadArgument, "the gradient was asked for, and none was given; to do without one, set option differences to adaptive")
	case vector == nil && request.Need == machine.NeedPreconditioner:
		return failure(BadArgument, "the preconditioned vector was asked for, and none was given")
	}
	defer s.chargeSince(s.now())
	out := request.Out
	hasVector := vector != nil && out != nil
	if hasVector && len(out) > 0 && &vector[0] != &out[0] {
		copy(out, vector)
	}
	r.Tell(f, hasVector)
	return nil
}

func (s *exchange) answerLength() int {
	if s.run != nil && s.run.Request.Need >= machine.NeedResiduals {
		return len(s.run.Request.Out)
	}
	return s.n
}

func (s *exchange) misshapen(vector []float64) error {
	switch m, wanted := s.run.Config.Residuals, len(s.run.Request.Out); {
	case s.run.Request.Need == machine.NeedConstraints && vector == nil:
		return failure(BadArgument, "the values of the nonlinear constraints were asked for, and none were given; give their function")
	case s.run.Request.Need == machine.NeedConstraints:
		return failure(BadArgument, "%d values of nonlinear constraints were given, but the run has %d; their number must not change", len(vector), wanted)
	case s.run.Request.Need == machine.NeedConstraintJacobian:
		return failure(BadArgument, "the Jacobian of the constraints has %d entries, but must have %d", len(vector), wanted)
	case s.run.Request.Need == machine.NeedQuantities:
		return failure(BadArgument, "%d values were given, but %d were asked for; their number must not change", len(vector), wanted)
	case s.run.Request.Need == machine.NeedResiduals:
		return failure(BadArgument, "%d residuals were given, but the run has %d; their number must not change", len(vector), m)
	case vector == nil:
		return failure(BadArgument, "the Jacobian was asked for, and none was given; to do without one, set option differences to adaptive")
	default:
		return failure(BadArgument, "the Jacobian has %d entries, but must have a row of %d for each of %d residuals", len(vector), s.n, m)
	}
}

// Stop ends the run with status Stopped, in place of a Tell. Resume takes it up again.
// When x is split over ranks it ends them all.
func (s *exchange) Stop() {
	if s.Status() == Running {
		s.run.Stop()
	}
}

// SetTimed says whether the Solver measures Result.SolverSeconds, as it does at first. That costs two readings of the clock in each call.
func (s *exchange) SetTimed(timed bool) { s.untimed = !timed }

func (s *exchange) now() time.Duration {
	if s.untimed {
		return 0
	}
	return clock.Now()
}

func (s *exchange) chargeSince(start time.Duration) {
	if s.run != nil && !s.untimed {
		s.run.SolverSeconds += (clock.Now() - start).Seconds()
	}
}

// Pending counts the requests, from the open one on, whose points do not depend on each other's answers:
// those of a finite-difference gradient, a stencil or a Hessian. They are all of one Kind, and maxfun allows
// them all. It is 1 for any other request, and 0 when there is none.
// With constraints, requests of other kinds may come between them.
//
// To use several cores, get any number of them from PendingPoint, evaluate
// those together, and then answer them in order with Ask and Tell as usual.
func (s *exchange) Pending() int {
	if s.Status() != Running {
		return 0
	}
	return s.run.Pending()
}

// PendingPoint writes to x the point of the k-th pending request. The 0th is the open one.
func (s *exchange) PendingPoint(k int, x []float64) error {
	switch count := s.Pending(); {
	case k < 0 || k >= count:
		return failure(BadArgument, "pending point %d (counting from 0) was asked for, and there are %d", k, count)
	case len(x) != s.n:
		return failure(BadArgument, "the vector for a pending point has %d entries, but x has %d", len(x), s.n)
	}
	s.run.PlacePending(k, x)
	return nil
}

// PendingPoints writes those of all the pending requests, as the rows of x.
func (s *exchange) PendingPoints(x []float64) error {
	switch count := s.Pending(); {
	case len(x) != count*s.n:
		return failure(BadArgument, "the matrix for the pending points has %d entries, but there are %d points of %d variables", len(x), count, s.n)
	case count > 0:
		s.run.PlacePending(0, x)
	}
	return nil
}

// TellPending answers all the pending requests, which must be of kind NeedValue. The run is
// the same as with Ask and Tell for each, but a cheap f spends less of its time in the Solver.
func (s *exchange) TellPending(values []float64) error {
	switch count := s.Pending(); {
	case count == 0 || s.run.Request.Need != machine.NeedValue:
		return failure(OutOfOrder, "values were told, but none alone are pending")
	case s.run.Config.Constraints.Functions() > 0:
		return failure(OutOfOrder, "with nonlinear constraints, requests for those come between the pending values; tell each by itself")
	case len(values) != count:
		return failure(BadArgument, "%d values were told, but %d are pending", len(values), count)
	}
	defer s.chargeSince(s.now())
	s.run.TellPending(values)
	return nil
}
