package profile

import (
	"context"
	"slices"
	"testing"

	"armijo/core"
	"armijo/core/internal/number"
)

// likelihood returns f, and writes the gradient to g.
type likelihood func(g, x []float64) float64

// round has its minimum of 5 at all ones, with standard errors of 1.
func round(g, x []float64) float64 {
	f := 5.0
	for i, v := range x {
		f, g[i] = f+(v-1)*(v-1)/2, v-1
	}
	return f
}

// tilted is round in two variables that are correlated.
func tilted(g, x []float64) float64 {
	f := round(g, x) + (x[0]-1)*(x[1]-1)/2
	g[0], g[1] = g[0]+(x[1]-1)/2, g[1]+(x[0]-1)/2
	return f
}

func filled(n int, value float64) []float64 { return slices.Repeat([]float64{value}, n) }

func (l likelihood) problem() core.Problem {
	return core.Problem{FuncGrad: func(g, x []float64) (float64, error) { return l(g, x), nil }}
}

func intervalsOf(t *testing.T, l likelihood, x []float64, parameters []int, options core.Options) Result {
	t.Helper()
	r, err := Intervals(context.Background(), l.problem(), x, 0.95, parameters, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// rig is a Search that a test steps by hand, and may show runs that it has made up.
type rig struct {
	*Search
	t *testing.T
	f likelihood
}

func newRig(t *testing.T, f likelihood, x []float64, options core.Options) rig {
	t.Helper()
	settings := core.NewSolver(len(x))
	r := rig{t: t, f: f}
	r.must(settings.SetAll(options))
	r.Search = New(settings)
	t.Cleanup(r.Close)
	r.must(r.Start(x, 0.95, nil))
	return r
}

// atFirstEnd stops at the first request of a side.
func atFirstEnd(t *testing.T, f likelihood, x []float64, options core.Options) rig {
	t.Helper()
	r := newRig(t, f, x, options)
	r.answerWhile(func() bool { return r.wanted == nil })
	if r.Status() != core.Running {
		t.Fatal(r.result.Message)
	}
	return r
}

func (r rig) must(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

func (r rig) answerWhile(holds func() bool) {
	r.t.Helper()
	for g := make([]float64, r.n); r.Status() == core.Running && holds(); {
		r.must(r.Tell(r.f(g, r.Ask().X), g))
	}
}

func (r rig) answerAll() {
	r.t.Helper()
	r.answerWhile(func() bool { return true })
}

// side is the one that is being searched.
func (r rig) side() *side { return r.wanted[0] }

// end ends the active run with a result that the test has made up.
func (r rig) end(run core.Result) { r.job.done(run, false) }

func (r rig) tell(f float64) {
	r.t.Helper()
	r.Ask()
	r.must(r.Tell(f, nil))
}

// tellProbes gives values that scatter about one for any points beside the end of a run, and says whether there were some.
func (r rig) tellProbes(f, scatter float64) (probed bool) {
	r.t.Helper()
	for r.Status() == core.Running && r.own.take != nil {
		r.tell(f + scatter*number.Scatter(r.evaluations))
		probed = true
	}
	return probed
}

// at is the f whose rise is a share of the wanted one.
func (r rig) at(share float64) float64 { return r.result.F + share*r.result.Rise }
