// Package score runs armijo on the degenerate fits, reads where Minuit ended, and counts the verdicts.
package score

import (
	"context"
	"maps"
	"regexp"
	"slices"

	"armijo/bench/internal/degenerate"
	"armijo/bench/internal/fits"
	"armijo/bench/internal/problem"
	"armijo/bench/internal/scoring"
	"armijo/core"
)

// mostCalls keeps the benchmark quick. It is many times what Minuit allows itself on these fits.
const mostCalls = 10_000

// Run is what one solver did on one instance.
type Run struct {
	Instance *degenerate.Instance
	Verdict  fits.Verdict
	Excess   float64
	// Calls counts the calls of the objective. One for f and its gradient counts once.
	Calls int
	// Status and Message are the solver's own, and so are X, F and the standard errors.
	Status, Message string
	X, Errors       []float64
	F               float64
	// FalseCause says that the solver blamed something that no smooth, bounded f with an exact gradient has.
	FalseCause bool
	// Overflowed says that f was asked for where Python's math.exp would have raised.
	Overflowed bool
}

// RunArmijo runs armijo on each instance, on all cores, and judges where it ends.
func RunArmijo(instances []*degenerate.Instance, gradient bool, options core.Options) ([]Run, error) {
	runs, problems := make([]Run, len(instances)), make([]problem.Problem, len(instances))
	for i, in := range instances {
		problems[i] = in.Problem
	}
	return runs, scoring.ForEach(problems, func(i int, _ problem.Problem) (err error) {
		runs[i], err = runOne(instances[i], gradient, options)
		return err
	})
}

// With returns the options and one more, which they override.
func With(options core.Options, name string, value any) core.Options {
	all := core.Options{name: value}
	maps.Copy(all, options)
	return all
}

func runOne(in *degenerate.Instance, gradient bool, options core.Options) (Run, error) {
	run, overflowsBefore := Run{Instance: in}, in.Overflows()
	count := func(g, x []float64) (float64, error) {
		run.Calls++
		return in.Eval(x, g), nil
	}
	task := core.Problem{Func: func(x []float64) (float64, error) { return count(nil, x) }}
	if gradient {
		task = core.Problem{FuncGrad: count}
	}
	all := core.Options{"lower": in.Lower, "upper": in.Upper, "l1": in.L1, "maxfun": mostCalls}
	maps.Copy(all, options)
	result, err := core.Minimize(context.Background(), task, in.Start, all)
	if err != nil {
		return run, err
	}
	run.Status, run.Message = result.Status.String(), result.Message
	run.X, run.F, run.Errors = result.X, result.F, result.StandardErrors
	run.FalseCause, run.Overflowed = namesFalseCause(result), in.Overflows() > overflowsBefore
	run.Verdict, run.Excess = in.Judge(result.X, result.F, result.Status.Success())
	return run, nil
}

var roughness = regexp.MustCompile(`(?i)\b(kink|wall|pole)s?\b`)

func namesFalseCause(result core.Result) bool {
	blaming := []core.Status{core.Unbounded, core.GradientMismatch, core.NonFiniteTrials}
	return slices.Contains(blaming, result.Status) || roughness.MatchString(result.Message)
}
