package run

import (
	"math"

	"armijo/core/internal/machine"
	"armijo/core/internal/ranks"
	"armijo/core/internal/status"
	"armijo/core/message"
)

// Resumable says that the run can be saved, and can go on after it has ended.
func (r *Run) Resumable() bool { return r.resumable != nil }

// HasPoint says that such a run has accepted one.
func (r *Run) HasPoint() bool { return r.resumable.HasPoint() }

// Resume goes on from wherever it was left, on every rank or on none. With doubt, it first checks that f is the same.
func (r *Run) Resume(setup Setup, doubt bool) error {
	r.Group.Rejoin(setup.Reduce)
	r.Follow(setup.Options)
	if doubt && setup.Refusal == nil {
		setup.Refusal = r.recheck.begin(r.n, &r.Config)
	}
	if err := r.agreeToResume(setup); err != nil {
		r.recheck.end()
		return err
	}
	if doubt {
		r.code, r.Asked, r.Request = status.Running, false, Request{r.recheck.need, r.Machine.Summary().X, r.recheck.out}
	}
	r.Group.Clock.Restart(r.Seconds())
	if !doubt {
		r.goOn()
	}
	return nil
}

func (r *Run) agreeToResume(setup Setup) error {
	token, tokens := r.Group.Tokens()
	opening, c := ranks.Agreement{Size: float64(r.n), Token: token}, &r.Counts
	opening.SetReports(r.Reports)
	opening.Fingerprint = setup.Options.Fingerprint(r.Machine.Summary().F, float64(r.resumable.Phase()), float64(c.Evaluations), float64(c.Gradients), float64(c.Preconditionings))
	switch err, total := opening.Exchange(setup.Reduce, setup.Refusal), r.Config.Direction.TotalSize; {
	case err != nil:
		return err
	case opening.Size != total && !r.builder.SharesX:
		return status.Errorf(status.BadCheckpoint, "the run has %.0f variables on all its ranks, but is being resumed with %.0f; resume it on the same ranks", total, opening.Size)
	case opening.Token != tokens:
		return status.Errorf(status.BadCheckpoint, "the ranks' checkpoints do not belong together; each rank needs its own file, all from one run")
	}
	r.AnyReports, r.AllReport = opening.Reporting()
	return nil
}

func (r *Run) goOn() {
	r.settle(status.Outcome{Code: status.Running})
	r.advance(r.resumable.GoOn())
}

// takeRecheck takes f at the best point of a resumed run.
func (r *Run) takeRecheck(f float64) {
	const lastDigits = 1e-9 // of f, which the order of a sum may change
	if r.Request.Need == machine.NeedConstraints {
		r.Asked = false
		r.endRecheck(r.Machine.(machine.Constrained).RecheckConstraints(r.recheck.constraints))
		return
	}
	answer, allowance := r.resumable.Recheck(f, r.recheck.out)
	saved := r.Machine.Summary().F
	agrees, again := r.recheck.judge(answer.F, saved, lastDigits*math.Abs(saved)+allowance)
	r.Asked = false
	if again && !answer.Abandoned {
		return
	}
	if agrees && len(r.recheck.constraints) > 0 {
		r.Request.Need, r.Request.Out = machine.NeedConstraints, r.recheck.constraints
		return
	}
	switch {
	case answer.Abandoned:
		r.recheck.end()
		r.finishStopped()
	case agrees:
		r.endRecheck(nil)
	default:
		r.endRecheck(message.New("f is %.10g at its saved point, where it was %.10g, so the objective or its data have changed", answer.F, saved))
	}
}

// endRecheck goes on, unless it is told what has changed.
func (r *Run) endRecheck(change *message.Template) {
	r.recheck.end()
	if change != nil {
		r.finish(status.Outcomef(status.BadCheckpoint, "cannot resume from %s: %v; the file is untouched; delete it or name another to start afresh", r.limits.Checkpoint, change))
		return
	}
	r.resumedAt = message.New("resumed from its checkpoint at iteration %d", r.Counts.Iterations)
	r.goOn()
}
