package probe

import (
	"math"

	"armijo/core/internal/factor"
	"armijo/core/internal/number"
	"armijo/core/internal/ranks"
	"armijo/core/internal/reach"
	"armijo/core/internal/region"
	"armijo/core/internal/tally"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

type function func(g, x []float64) float64

// trial is the measurements at one point of a function.
type trial struct {
	*Surroundings
	survey      *Survey
	test        *Test
	descent     *Descent
	f           function
	setting     Setting
	evaluations int
	probes      [][]float64
}

func newTrial(f function, x []float64, exact bool, bounds region.Bounds) *trial {
	n := len(x)
	at := &region.Point{X: x, G: make([]float64, n)}
	at.F = f(at.G, x)
	r := &trial{f: f, setting: Setting{N: n, At: at, Bounds: bounds, Group: ranks.New(n, tally.Width(0), nil), Exact: exact, Coupled: n <= MostCoupled}}
	arenatest.Build(func(memory *arena.Arena) *trial {
		if r.setting.Coupled {
			r.setting.Axes = factor.New(memory, n)
		}
		r.setting.Limits = reach.New(memory, n, float64(n), true, r.setting.KeepsScales())
		r.Surroundings = NewSurroundings(memory, r.setting)
		r.survey, r.test, r.descent = NewSurvey(memory, r.Surroundings), NewTest(memory, r.Surroundings), NewDescent(memory, r.Surroundings)
		return r
	})
	r.Start(x)
	if r.limits.Note(at.G, math.Abs(at.F), nil); !exact {
		clear(at.G)
	}
	return r
}

// answer evaluates every round's points together, as a pool of workers would.
func (r *trial) answer(q Question, more bool) {
	for more {
		round := make([]region.Point, q.Pending())
		for k := range round {
			round[k] = region.Point{X: make([]float64, r.setting.N), G: make([]float64, r.setting.N)}
			q.Place(r.at, k, round[k].X)
			round[k].F = r.f(round[k].G, round[k].X)
			r.probes = append(r.probes, round[k].X)
		}
		for k := range round {
			r.Noise().See(round[k].F)
			more = q.Tell(r.at, &round[k])
		}
		r.evaluations += len(round)
	}
}

func (r *trial) measure(depth Depth) *Estimate {
	size := math.Abs(r.at.F)
	r.answer(r.test, r.test.Begin(Order{Depth: depth, Range: size, Tolerance: 1e-11 * size}))
	return r.estimate()
}

func (r *trial) estimate() *Estimate {
	found := r.test.Estimate()
	return &found
}

func (r *trial) measureScales() { r.answer(r.survey, r.survey.Begin(math.Abs(r.at.F))) }

func (r *trial) diagnose() *Estimate {
	r.answer(r.test, r.test.Diagnose())
	return r.estimate()
}

// search takes the suggested step, and returns where it led and the decrease there.
func (r *trial) search() (x []float64, decrease float64) {
	r.answer(r.descent, r.descent.Begin(r.test.Suggestion(), r.at.F))
	x = r.probes[len(r.probes)-1]
	end := r.descent.Arrive(x)
	if r.test.Take(end); !end.Moved {
		return r.at.X, 0
	}
	return x, r.at.F - r.f(make([]float64, len(x)), x)
}

// curvature measures one after a termination test, and counts only its own evaluations.
func (r *trial) curvature(depth Depth) (c *Curvature, remarks string) {
	r.measure(Hessian)
	c = arenatest.Build(func(memory *arena.Arena) *Curvature { return NewCurvature(memory, r.setting, depth) })
	r.evaluations = 0
	r.answer(c, c.BeginAfter(r.test, r.order.Range, r.order.Tolerance))
	template, _ := c.Conclude(0.5)
	return c, template.String()
}

var (
	unbounded region.Bounds
	bothForms = []bool{false, true}
)

// valley is 10 + u² + narrowness·v², where u and v are the sum and the difference of the variables in their units.
func valley(units [2]float64, narrowness float64) function {
	return func(g, x []float64) float64 {
		u, v := x[0]/units[0]+x[1]/units[1], x[0]/units[0]-x[1]/units[1]
		g[0], g[1] = (2*u+2*narrowness*v)/units[0], (2*u-2*narrowness*v)/units[1]
		return 10 + u*u + narrowness*v*v
	}
}

func withNoise(f function, size float64) function {
	return func(g, x []float64) float64 {
		return f(g, x) + size*number.Scatter(int(math.Float64bits(x[0])^3*math.Float64bits(x[1])))
	}
}

func within(got, want, share float64) bool { return math.Abs(got-want) <= share*math.Abs(want) }
