package scoring

import (
	"context"
	"maps"

	"armijo/bench/internal/problem"
	"armijo/core"
)

// SolveAsPublished runs the paper's algorithm. It gives f and its gradient separately, since the paper's search needs f alone.
func SolveAsPublished(p problem.Problem, options core.Options) (core.Result, error) {
	all := core.Options{"preset": "paper", "threads": 1}
	maps.Copy(all, options)
	return core.Minimize(context.Background(), core.Problem{
		Func: func(x []float64) (float64, error) { return p.Eval(x, nil), nil },
		Grad: func(g, x []float64) error { p.Eval(x, g); return nil },
	}, p.Start, all)
}
