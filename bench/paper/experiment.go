package main

import (
	"math"
	"strings"

	"armijo/bench/internal/cutest"
	"armijo/bench/internal/problem"
	"armijo/bench/internal/profile"
	"armijo/bench/internal/report"
	"armijo/bench/internal/scoring"
	"armijo/core"
)

type instance = problem.Problem

// experiment holds the runs of several solvers on the same instances.
type experiment struct {
	instances []instance
	names     []string
	results   [][]core.Result // by solver, then by instance
}

type runner func(instance, core.Options) (core.Result, error)

// timed repeats a short run and keeps the quickest, since one alone is mostly noise.
func timed(p instance, options core.Options) (core.Result, error) {
	const enoughSeconds, enoughRuns = 0.01, 20
	least, spent := math.Inf(1), 0.0
	for runs := 1; ; runs++ {
		result, err := scoring.SolveAsPublished(p, options)
		least, spent = min(least, result.Seconds), spent+result.Seconds
		if err != nil || spent >= enoughSeconds || runs == enoughRuns {
			result.Seconds = least
			return result, err
		}
	}
}

// add runs one more solver, on one instance at a time so that the times can be compared.
func (e *experiment) add(name string, options core.Options, run runner) error {
	results := make([]core.Result, len(e.instances))
	for i, p := range e.instances {
		result, err := run(p, options)
		if err != nil {
			return err
		}
		results[i] = result
		report.Progress(name, i+1, len(results))
	}
	e.names, e.results = append(e.names, name), append(e.results, results)
	return nil
}

// quadratics is the part of the experiment that the paper's Table 2 lists.
func (e *experiment) quadratics() experiment {
	part := experiment{names: e.names, results: make([][]core.Result, len(e.results))}
	for i, p := range e.instances {
		if family, _, _ := strings.Cut(p.Name, "-"); cutest.IsConvexQuadratic(family) {
			part.instances = append(part.instances, p)
			for k, results := range e.results {
				part.results[k] = append(part.results[k], results[i])
			}
		}
	}
	return part
}

// measure is something that a run spends.
type measure struct {
	title, fewest, format string
	of                    func(core.Result) float64
}

var (
	values     = measure{"Values of f", "Fewest values of f", "%.0f", func(r core.Result) float64 { return float64(r.Evaluations) }}
	iterations = measure{"Iterations", "Fewest iterations", "%.0f", func(r core.Result) float64 { return float64(r.Iterations) }}
	measures   = []measure{values, iterations, {"Time", "Least time", "%.2f", func(r core.Result) float64 { return 1e3 * r.Seconds }}}
)

func (e *experiment) series(m measure) []profile.Series {
	series := make([]profile.Series, len(e.names))
	for k, results := range e.results {
		series[k].Name = e.names[k]
		for _, result := range results {
			cost := math.Inf(1)
			if result.Status == core.Converged {
				cost = m.of(result)
			}
			series[k].Costs = append(series[k].Costs, cost)
		}
	}
	return series
}

func (e *experiment) panels() []profile.Panel {
	var panels []profile.Panel
	for _, m := range measures {
		panels = append(panels, profile.Panel{Title: m.title, Solvers: e.series(m)})
	}
	return panels
}
