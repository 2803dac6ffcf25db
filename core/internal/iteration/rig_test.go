package iteration

import (
	"math"
	"slices"
	"testing"

	"armijo/core/internal/machine"
	"armijo/core/internal/option"
	"armijo/core/internal/run"
	"armijo/core/internal/status"
)

// objective returns f, and writes the gradient to g.
type objective func(g, x []float64) float64

type options map[string]any

// bowl is 1 + ½ Σ wᵢ(xᵢ − centre)², with the weights repeated as needed.
func bowl(centre float64, weights ...float64) objective {
	return func(g, x []float64) float64 {
		var sum float64
		for i, v := range x {
			g[i] = weights[i%len(weights)] * (v - centre)
			sum += g[i] * (v - centre) / 2
		}
		return 1 + sum
	}
}

// ramp has constant slopes.
func ramp(slopes ...float64) objective {
	return func(g, x []float64) float64 {
		f := 1.0
		for i, slope := range slopes {
			f, g[i] = f+slope*x[i], slope
		}
		return f
	}
}

// valley is Rosenbrock's function, with a minimum of 1 at (1, 1).
func valley(g, x []float64) float64 {
	across, along := x[1]-x[0]*x[0], 1-x[0]
	g[0], g[1] = -400*across*x[0]-2*along, 200*across
	return 1 + 100*across*across + along*along
}

func filled(n int, value float64) []float64 { return slices.Repeat([]float64{value}, n) }

// rig steps a minimizer by hand, with no limit on its evaluations. It hears of every accepted point.
type rig struct {
	*minimizer
	*loop
	t     *testing.T
	f     objective
	run   *run.Run
	event machine.Event
}

// newRig stops at the first request.
func newRig(t *testing.T, f objective, x0 []float64, given options) *rig {
	t.Helper()
	return rigOf(t, f, x0, given, run.Setup{Builder: &Builder})
}

func rigOf(t *testing.T, f objective, x0 []float64, given options, setup run.Setup) *rig {
	t.Helper()
	started := startRun(t, x0, given, setup)
	m := started.Machine.(*minimizer)
	m.loop.state.Reports = true
	return &rig{minimizer: m, loop: &m.loop, t: t, f: f, run: started, event: machine.Asks}
}

func startRun(t *testing.T, x0 []float64, given options, setup run.Setup) *run.Run {
	t.Helper()
	setup.N, setup.Options = len(x0), &option.Values{}
	for name, value := range given {
		if err := setup.Options.Set(name, value, len(x0), false); err != nil {
			t.Fatal(err)
		}
	}
	started, err := run.Start(setup, x0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(started.Release)
	return started
}

// atStart stops where the starting point is reported.
func atStart(t *testing.T, f objective, x0 []float64, given options) *rig {
	t.Helper()
	return newRig(t, f, x0, given).toReport()
}

// enter goes on from a phase, in place of an answer.
func (r *rig) enter(next phase) { r.event = r.minimizer.loop.run(next) }

// tell answers with any value, and any gradient or none.
func (r *rig) tell(f float64, g ...float64) {
	_, out := r.Open()
	copy(out, g)
	r.event = r.Tell(f, g != nil)
}

// answer gives what is asked for and no more. The preconditioner is a multiple of the identity.
func (r *rig) answer() {
	x, _ := r.Open()
	g := make([]float64, len(x))
	switch r.state.Need {
	case machine.Started, machine.Iterated:
		r.tell(0)
	case machine.NeedPreconditioner:
		r.tell(0, slices.Clone(x)...)
	case machine.NeedValue:
		r.tell(r.f(g, x))
	default:
		r.tell(r.f(g, x), g...)
	}
}

func (r *rig) ended() bool { return r.event == machine.Ends || r.event == machine.Abandoned }

// asksFor says that the open request serves a phase.
func (r *rig) asksFor(purpose phase) bool {
	return r.event == machine.Asks && r.requests.anchor == purpose
}

func (r *rig) until(reached func() bool) *rig {
	r.t.Helper()
	for answers := 0; !reached(); answers++ {
		if r.ended() || answers > 3000 {
			r.t.Fatalf("it never came that far: at %v after %d answers, with %v", r.path.best.X, answers, r.state.Outcome.Message)
		}
		r.answer()
	}
	return r
}

func (r *rig) toRequest(purpose phase) *rig {
	r.t.Helper()
	return r.until(func() bool { return r.asksFor(purpose) })
}

func (r *rig) toReport() *rig {
	r.t.Helper()
	return r.until(func() bool { return r.event == machine.Reports })
}

// iterate stops at the report of an iteration.
func (r *rig) iterate(iterations int) *rig {
	r.t.Helper()
	return r.until(func() bool { return r.event == machine.Reports && r.state.Counts.Iterations == iterations })
}

func (r *rig) finish() *rig {
	r.t.Helper()
	return r.until(r.ended)
}

func (r *rig) wantSolved(x ...float64) {
	r.t.Helper()
	r.finish()
	near := func(got, want float64) bool { return math.Abs(got-want) <= 1e-4*max(1, math.Abs(want)) }
	if r.state.Outcome.Code != status.Converged || !slices.EqualFunc(r.path.best.X, x, near) {
		r.t.Errorf("got %v, want %v: %v", r.path.best.X, x, r.state.Outcome.Message)
	}
}

// adoptAxes makes the metric a factored identity, at the starting point.
func (r *rig) adoptAxes() *rig {
	r.probes.axes.SetDiagonal(filled(len(r.path.best.X), 1))
	r.path.direction.Adopt()
	r.path.keepMetric()
	return r
}
