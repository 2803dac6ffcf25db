package core_test

import (
	"context"
	"math"
	"testing"

	"armijo/core"
	"armijo/core/internal/machine"
	"armijo/core/internal/option"
	"armijo/core/internal/ranks"
	"armijo/core/internal/region"
	"armijo/core/internal/status"
	"armijo/core/internal/tally"
	"armijo/core/many"
	"armijo/core/message"
	"armijo/core/profile"
	"armijo/internal/arena"
)

// parabolas is the least machine: it takes f for a sum of parabolas, one in each variable, and jumps to their minimum.
type parabolas struct {
	state              *machine.State
	at                 region.Point
	x, values          []float64
	errors, covariance []float64
}

func parabolasFor(kind option.Kind) *machine.Builder {
	return &machine.Builder{Name: "parabolas", Kind: kind, Take: func(memory *arena.Arena, n int, state *machine.State, _ ranks.Reduction) machine.Machine {
		m := &parabolas{state: state, covariance: arena.TakeSquare(memory, n)}
		state.Group = ranks.Take(memory, n, tally.Width(0), nil)
		arena.TakeEach(memory, n, &m.at.X, &m.at.G, &m.x, &m.errors)
		return m
	}}
}

func (m *parabolas) Prepare(x0 []float64) (float64, error) { copy(m.at.X, x0); return 0, nil }
func (m *parabolas) Follow(*option.Limits)                 {}
func (m *parabolas) Open() (x, out []float64)              { return m.x, nil }
func (m *parabolas) Pending() int                          { return max(2*len(m.x)+1-len(m.values), 1) }
func (m *parabolas) Describe() *message.Template           { return message.Text("among its parabolas") }
func (m *parabolas) Release()                              {}

func (m *parabolas) Begin(float64) machine.Event {
	m.state.Need = machine.NeedValue
	m.Place(0, m.x)
	return machine.Asks
}

func (m *parabolas) Place(k int, x []float64) {
	copy(x, m.at.X)
	if k += len(m.values) - 1; 0 <= k && k < 2*len(x) {
		x[k/2] += float64(1 - 2*(k%2))
	}
}

func (m *parabolas) Tell(f float64, _ bool) machine.Event {
	n := len(m.x)
	m.state.Counts.Evaluations++
	m.values, m.at.F = append(m.values, f), f
	if len(m.values) == 2*n+2 {
		return m.state.End(status.Outcomef(status.Converged, "jumped along %v", message.Index(0)))
	}
	for i := 0; i < n && len(m.values) == 2*n+1; i++ {
		up, down := m.values[2*i+1], m.values[2*i+2]
		m.covariance[i*n+i] = 1 / (up + down - 2*m.values[0])
		m.at.X[i], m.errors[i] = m.state.Config.Bounds.Inside(i, m.at.X[i]-(up-down)/2*m.covariance[i*n+i]), math.Sqrt(m.covariance[i*n+i])
	}
	return m.Begin(0)
}

func (m *parabolas) Summary() machine.Summary {
	now := machine.At(m.at)
	now.Covariance, now.Errors = m.covariance, m.errors
	return now
}

func twoParabolas(x []float64) (float64, error) {
	return 9 + 2*(x[0]-3)*(x[0]-3) + (x[1]+1)*(x[1]+1)/2, nil
}

func TestAnyMachineGetsTheLimitsAndTheResults(t *testing.T) {
	s := core.NewSolverOf(2, parabolasFor(option.Function))
	result, err := s.Minimize(context.Background(), core.Problem{Func: twoParabolas}, []float64{0, 0})
	must(t, err)
	if _, variables := s.Template().Split(); result.F != 9 || result.Evaluations != 6 || len(variables) != 1 {
		t.Fatalf("got %s", describe(result))
	}
	must(t, s.Set("maxfun", 3))
	if result, _ = s.Minimize(context.Background(), core.Problem{Func: twoParabolas}, []float64{0, 0}); result.Status != core.EvaluationLimit || result.Evaluations != 3 {
		t.Fatalf("got %s", describe(result))
	}
	wantError(t, s.Resume(), core.OutOfOrder, "no run to save or resume")
}

func TestAnOptionThatDoesNotApplyToAMachineIsRefused(t *testing.T) {
	s := core.NewSolverOf(2, parabolasFor(option.Intervals))
	must(t, s.SetAll(core.Options{"maxfun": 9, "covariance": false}))
	must(t, s.Start([]float64{0, 0}))
	s.Stop()
	must(t, s.Set("tau", 0))
	wantError(t, s.Start([]float64{0, 0}), core.BadOption, "option tau does not apply to intervals", "lower, upper")
}

func TestManyFitsWorkOnAnyMachine(t *testing.T) {
	batch := many.New(core.NewSolverOf(2, parabolasFor(option.Function)), 3)
	must(t, batch.Start([]float64{0, 0, 1, 1, 2, 2}, false))
	for round := batch.Ask(); len(round.F) > 0; round = batch.Ask() {
		for r := range round.F {
			round.F[r], _ = twoParabolas(round.X[2*r:])
		}
		must(t, batch.Tell())
	}
	if last := batch.Result().At(2); last.F != 9 || last.Message != "jumped along index 0 (counting from 0)" || batch.Status() != core.Converged {
		t.Fatalf("got %s", describe(last))
	}
}

func TestIntervalsWorkOnAnyMachine(t *testing.T) {
	search := profile.New(core.NewSolverOf(2, parabolasFor(option.Function)))
	must(t, search.Start([]float64{3, -1}, 0.95, []int{0}))
	for request := search.Ask(); request.Kind != core.Done; request = search.Ask() {
		f, _ := twoParabolas(request.X)
		must(t, search.Tell(f, nil))
	}
	found := search.Result()
	if wantRelative(t, []float64{found.Intervals[0].Lower.Value, found.Intervals[0].Upper.Value}, []float64{3 - 0.98, 3 + 0.98}, 1e-3); found.Gradients != 0 {
		t.Fatalf("got %+v", found)
	}
}

func TestALoadedMessageStillKnowsItsVariables(t *testing.T) {
	s := core.NewSolver(3)
	must(t, s.Set("covariance", true))
	_, err := s.Minimize(context.Background(), core.Problem{Func: twoParabolas}, []float64{0, 0, 0})
	must(t, err)
	loaded := load(t, save(t, s))
	for range 2 {
		if _, variables := loaded.Template().Split(); len(variables) != 1 || variables[0].Indices[0] != 2 || loaded.Result().Message != s.Result().Message {
			t.Fatalf("got %v in %q", variables, loaded.Result().Message)
		}
		must(t, loaded.Resume())
	}
}
