package run

import (
	"fmt"
	"io"
	"slices"

	"armijo/core/internal/checkpoint"
	"armijo/core/internal/machine"
	"armijo/core/internal/record"
	"armijo/core/internal/status"
	"armijo/core/message"
)

// This file saves and loads a run. Fields are found by name, and are of two kinds. Those of visit and of the machine's
// Visit are what a user would miss, and the iteration that is under way: every later release must read them. Those
// under progress may change freely, so long as a field that takes another meaning takes another name.

// Write saves the run.
func (r *Run) Write(out io.Writer) error {
	d := &r.Config.Direction
	head := checkpoint.Head{
		Machine: r.builder.Name, N: r.n, TotalSize: d.TotalSize, Memory: d.Memory, Wide: d.Wide, Metric: d.Metric, Bounded: r.Config.Bounded, Seconds: r.Seconds(),
	}
	return checkpoint.Write(out, head, r.options, func(v record.Visitor) {
		r.visit(v)
		r.resumable.Visit(v)
		r.resumable.VisitProgress(v)
		r.visitProgress(v)
	})
}

// Read loads a run of one of some machines, and its options into those of the setup, which must be empty. N may be 0 in one process.
func Read(setup Setup, in io.ReadSeeker, builders []*machine.Builder) (*Run, error) {
	head, body, err := checkpoint.Open(in, setup.N, setup.N == 0 && setup.Reduce == nil, setup.Options)
	if err != nil {
		return nil, err
	}
	known := slices.IndexFunc(builders, func(b *machine.Builder) bool { return b.Name == head.Machine })
	if known < 0 {
		return nil, fmt.Errorf("%w: it holds a run of %q, which this release cannot resume", record.ErrNewer, head.Machine)
	}
	config := setup.Options.Config(head.TotalSize, false)
	config.Direction.Memory, config.Direction.Wide, config.Direction.Metric, config.Bounded = head.Memory, head.Wide, head.Metric, head.Bounded
	if err := setup.Options.Conflict(&config, false); err != nil {
		return nil, fmt.Errorf("%w: %s", record.ErrDamaged, err.Error())
	}
	if builders[known].Kind != config.Kind() {
		return nil, fmt.Errorf("%w: its options are not those of a run of %q", record.ErrDamaged, head.Machine)
	}
	setup.N, setup.Builder = head.N, builders[known]
	r, err := allocate(&setup, &config)
	if err != nil {
		return nil, err
	}
	r.Group.Clock.Restart(head.Seconds)
	r.load(body)
	if err := body.Err(); err != nil {
		r.Release()
		return nil, err
	}
	return r, nil
}

func (r *Run) load(body *checkpoint.Body) {
	r.visit(body)
	r.code = r.outcome.Code
	r.resumable.Load(body, r.code == status.Running)
	r.visitProgress(body)
	if r.code.Row().Help == "" {
		body.RefuseState()
	}
	if body.Err() == nil {
		asked := r.Asked
		r.open()
		r.Asked = asked
	}
}

func (r *Run) visit(v record.Visitor) {
	record.Enum(v, "status", &r.outcome.Code)
	checkpoint.VisitMessage(v, "message", &r.outcome.Message)
	record.Enum(v, "request", &r.Need)
	v.Bool("asked", &r.Asked)
	v.Int("iterations", &r.Counts.Iterations)
	v.Int("evaluations", &r.Counts.Evaluations)
	v.Int("gradients", &r.Counts.Gradients)
	v.Int("preconditionings", &r.Counts.Preconditionings)
	r.Group.Visit(v)
	v.Float("solver_seconds", &r.SolverSeconds)
}

func (r *Run) visitProgress(v record.Visitor) {
	checkpoint.VisitVariables(v, "progress.message", &r.outcome.Message)
}

// SaveFile saves this rank's part of the run, whatever the others do.
func (r *Run) SaveFile(path string) error {
	return checkpoint.Replace(path, r.Write, func(failed bool) bool { return failed }, r.Group.Distributed())
}

// saveEverywhere writes the file of option checkpoint, on every rank.
func (r *Run) saveEverywhere() error {
	if r.limits.Checkpoint == "" || r.resumable == nil {
		return nil
	}
	defer r.Group.Saved()
	return checkpoint.Replace(r.limits.Checkpoint, r.Write, r.Group.AnyFailed, r.Group.Distributed())
}

func (r *Run) saveOrFinish() (saved bool) {
	err := r.saveEverywhere()
	if err == nil {
		return true
	}
	outcome := r.outcome.Message
	if r.code == status.Running {
		outcome = message.New("stopped %v", r.Machine.Describe())
	}
	r.finish(status.Outcomef(status.SaveFailed, "%v; the result is intact, and so is any earlier checkpoint (%v)", err, outcome))
	return false
}
