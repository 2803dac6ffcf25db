package profile

import (
	"context"
	"errors"

	"armijo/core"
	"armijo/internal/fault"
)

// Intervals finds those of a problem around its minimum x, at a level such as 0.95. parameters are indices, and nil means all.
// New lists the options that apply; any other is refused.
//
// The error is that of the context or of the problem's functions, with the ends found so far in the result, or a *core.Error with a negative status.
func Intervals(ctx context.Context, problem core.Problem, x []float64, level float64, parameters []int, options core.Options) (Result, error) {
	settings := core.NewSolver(len(x))
	err := setOptions(settings, options)
	if err == nil && problem.Func == nil && problem.FuncGrad == nil {
		err = fault.Errorf(core.BadArgument, "the problem has neither Func nor FuncGrad")
	}
	s := New(settings)
	defer s.Close()
	s.noGradient = problem.Grad == nil && problem.FuncGrad == nil
	if err == nil {
		err = s.Start(x, level, parameters)
	}
	if err != nil {
		s.conclude(fault.StatusOf(err), "%v", fault.TemplateOf(err))
		return s.Result(), err
	}
	err = drive(ctx, s, &problem)
	result := s.Result()
	if err == nil && result.Status < 0 {
		err = fault.Errorf(result.Status, "%v", s.template)
	}
	return result, err
}

func drive(ctx context.Context, s *Search, problem *core.Problem) (err error) {
	unusedGradient := make([]float64, s.n)
	for request := s.Ask(); request.Kind != core.Done && err == nil; request = s.Ask() {
		if request.Out == nil {
			request.Out = unusedGradient
		}
		var f float64
		var gradient []float64
		if err = ctx.Err(); err == nil {
			f, gradient, err = problem.Evaluate(request)
		}
		if err == nil {
			err = s.Tell(f, gradient)
		}
	}
	s.Stop()
	if errors.Is(err, core.ErrStop) {
		return nil
	}
	return err
}
