package leastsquares

import (
	"math"
	"slices"

	"armijo/core/internal/iteration"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/status"
	"armijo/core/message"
	"armijo/internal/arena"
)

// fallback lets the minimizer work on f, with the gradient Jᵀr. It serves problems that are too large for a dense model, and
// descents that have stalled: the minimizer's test measures the whole Hessian, and names kinks, walls and edges.
type fallback struct {
	*site `saved:"-"`

	minimizer machine.Resumable `saved:"-"` // nil until it is needed
	memory    *arena.Arena      `saved:"-"`
	inner     *machine.State    `saved:"-"`
	failure   error             `saved:"-"`

	begun bool
	// closing says that it has ended, and that the residuals at its last point are being fetched.
	closing bool
}

// reserve makes the minimizer.
func (f *fallback) reserve() (err error) {
	f.release()
	n := len(f.probe.X)
	f.inner = &machine.State{Config: f.state.Config, Reports: true}
	f.inner.Config.Curvature, f.inner.Config.Differences.Typical = 0, nil
	f.memory, err = arena.Fit(nil, func(memory *arena.Arena) {
		f.minimizer = iteration.Builder.Take(memory, n, f.inner, nil).(machine.Resumable)
	})
	if err != nil {
		f.minimizer = nil
		return status.Errorf(status.OutOfMemory, "out of memory for n = %d: %v", n, err)
	}
	f.follow()
	return iteration.Builder.Reserve(f.minimizer)
}

func (f *fallback) release() {
	if f.minimizer != nil {
		f.minimizer.Release()
		f.memory.Release()
		f.minimizer = nil
	}
}

// follow passes on the tolerances. The minimizer's ftol is a share of at least 1, and this machine's of f alone.
func (f *fallback) follow() {
	if f.minimizer == nil {
		return
	}
	limits := *f.limits
	limits.Goals.Ftol *= min(f.best.F, 1)
	limits.Goals.Maxiter, limits.Goals.Ftarget = math.Inf(1), math.NaN()
	f.minimizer.Follow(&limits)
	f.inner.Group.SetThreads(limits.Threads)
}

func (f *fallback) begin() progress {
	f.closing = false
	f.failure = f.reserve()
	if f.failure != nil {
		return ended
	}
	f.begun = true
	xMax, _ := f.minimizer.Prepare(f.best.X) // it has been vetted
	return f.pass(f.minimizer.Begin(xMax))
}

// pass turns the minimizer's event into one of this machine.
func (f *fallback) pass(event machine.Event) progress {
	switch x := f.minimizer.Final().X; {
	case event == machine.Ends && f.inner.Outcome.Code >= 0 && !slices.Equal(x, f.best.X):
		f.closing = true
		copy(f.probe.X, x)
		f.measure()
		return asks
	case event == machine.Ends:
		return f.close()
	case event == machine.Reports:
		f.state.Counts.Iterations += int(number.Truth(f.inner.Need == machine.Iterated))
		f.takeGradient()
		f.follow()
		return stepped
	}
	x, _ := f.minimizer.Open()
	switch {
	case f.inner.Need != machine.NeedGradient || !slices.Equal(x, f.probe.X):
		copy(f.probe.X, x)
		if !f.given() && f.minimizer.Pending() > 1 {
			f.measureIn(ofMinimizer)
		} else if f.batch == ofMinimizer { // the last of them
			f.measure()
		} else {
			f.try()
		}
	case f.state.Config.AsksProducts:
		f.pull(&f.probe)
		f.state.Need = machine.NeedGradient
	default:
		f.state.Need = machine.NeedJacobian
	}
	return asks
}

func (f *fallback) tell() progress {
	switch need := f.state.Need; {
	case f.closing:
		f.best.adopt(&f.probe)
		return f.close()
	case f.inner.Need.Reports():
		return f.pass(f.minimizer.Tell(0, false))
	case need == machine.NeedResiduals:
		return f.takeResiduals()
	case need == machine.NeedJacobian:
		f.matrix.Transposed(f.probe.G, f.pull(&f.probe))
	default:
		f.matrix.Add(f.probe.G)
	}
	f.state.Counts.Gradients++
	_, gradient := f.minimizer.Open()
	copy(gradient, f.probe.G)
	return f.pass(f.minimizer.Tell(f.probe.F, true))
}

// takeResiduals keeps the lowest point, since the minimizer says only later which it has accepted.
func (f *fallback) takeResiduals() progress {
	f.best.leave()
	if f.probe.finite() {
		f.best.offer(&f.probe)
	}
	switch {
	case !f.best.exists():
		f.here.seize(&f.probe)
		f.inner.Outcome = f.badStart()
		return ended
	case f.inner.Need == machine.NeedGradient:
		return f.pass(machine.Asks)
	}
	before := f.inner.Counts.Gradients
	event := f.minimizer.Tell(f.probe.F, false)
	f.state.Counts.Gradients += f.inner.Counts.Gradients - before
	return f.pass(event)
}

func (f *fallback) takeGradient() {
	if now := f.minimizer.Final(); slices.Equal(now.X, f.best.X) {
		copy(f.best.G, now.G)
	}
}

func (f *fallback) close() progress {
	f.closing = false
	f.takeGradient()
	f.best.leave()
	return ended
}

// vanished says that the last bits of x account for all of f. The minimizer does not know that f cannot fall below 0.
func (f *fallback) vanished() bool {
	var rounding float64
	for j, x := range f.best.X {
		rounding += number.Epsilon * math.Abs(x*f.best.G[j])
	}
	return f.best.F == 0 || f.best.F <= rounding && !f.state.Config.Dense // a descent has judged better
}

func (f *fallback) outcome() status.Outcome {
	switch {
	case f.failure != nil:
		return status.Outcome{Code: status.Of(f.failure), Message: status.MessageOf(f.failure)}
	case f.inner.Outcome.Code == status.NoProgress && f.vanished():
		return status.Outcomef(status.Converged, "converged: the residuals have vanished")
	case f.inner.Outcome.Code == status.GradientMismatch:
		return status.Outcome{Code: status.GradientMismatch, Message: message.New("the Jacobian disagrees with the residuals, since %v", f.inner.Outcome.Message)}
	case f.inner.Outcome.Code == status.Unbounded: // no sum of squares is
		return status.Outcomef(status.NoProgress, "f keeps falling as the parameters run off, or toward a wall or a point where the model breaks down; add bounds, or start elsewhere")
	case f.inner.Outcome.Code == status.NonFiniteStart && f.best.exists() && f.state.Counts.Iterations > 0:
		return status.Outcomef(status.NonFiniteTrials, "the residuals or their Jacobian are NaN or infinite on both sides of the best point; if it lies on the edge of their domain, put bounds a little inside that")
	}
	return f.inner.Outcome
}
