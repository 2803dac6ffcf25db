package profile

import (
	"cmp"
	"context"
	"errors"
	"math"

	"armijo/core"
	"armijo/internal/caller"
	"armijo/internal/fault"
)

// Intervals finds those of a problem around its minimum x, at a level such as 0.95. parameters are indices, and nil means all.
// New lists the options that apply; any other is refused.
//
// The error is that of the context or of the problem's functions, with the ends found so far in the result, or a *core.Error with a negative status.
func Intervals(ctx context.Context, problem core.Problem, x []float64, level float64, parameters []int, options core.Options) (Result, error) {
	return ofFunction(&problem, len(x)).find(ctx, x, level, parameters, options)
}

// IntervalsOf is Intervals for functions of the parameters.
func IntervalsOf(ctx context.Context, of core.Quantities, problem core.Problem, x []float64, level float64, options core.Options) (Result, error) {
	return ofFunction(&problem, len(x)).with(of).find(ctx, x, level, nil, options)
}

// LeastSquaresIntervals is Intervals for residuals. Without option errordef their noise is estimated, and the ends follow Student's t.
func LeastSquaresIntervals(ctx context.Context, problem core.Residuals, x []float64, level float64, parameters []int, options core.Options) (Result, error) {
	return ofResiduals(&problem).find(ctx, x, level, parameters, options)
}

// LeastSquaresIntervalsOf is that for functions of the parameters.
func LeastSquaresIntervalsOf(ctx context.Context, of core.Quantities, problem core.Residuals, x []float64, level float64, options core.Options) (Result, error) {
	return ofResiduals(&problem).with(of).find(ctx, x, level, nil, options)
}

// functions are all that a search may ask for.
type functions struct {
	has         caller.Functions
	value       func(core.Request) (f float64, gradient []float64, err error)
	vectors     map[core.RequestKind]func(out, x []float64) error
	constraints *core.Constraints
	quantities  int
	fault       error // of the problem
}

func ofFunction(problem *core.Problem, n int) *functions {
	unusedGradient := make([]float64, min(n, mostVariables))
	all := &functions{has: caller.Functions{Value: true, NoGradient: problem.Grad == nil && problem.FuncGrad == nil}, constraints: problem.Constraints}
	all.vectors = map[core.RequestKind]func(out, x []float64) error{}
	all.value = func(request core.Request) (float64, []float64, error) {
		if request.Out == nil {
			request.Out = unusedGradient
		}
		return problem.Evaluate(request)
	}
	if problem.Func == nil && problem.FuncGrad == nil {
		all.fault = fault.Errorf(core.BadArgument, "the problem has neither Func nor FuncGrad")
	}
	return all
}

func ofResiduals(problem *core.Residuals) *functions {
	all := &functions{has: caller.Functions{Residuals: problem.M, NoGradient: problem.Jacobian == nil}, constraints: problem.Constraints}
	all.vectors = map[core.RequestKind]func(out, x []float64) error{core.NeedResiduals: problem.Func, core.NeedJacobian: problem.Jacobian}
	if problem.Func == nil || problem.M < 1 || problem.M > math.MaxInt32 {
		all.fault = fault.Errorf(core.BadArgument, "the problem needs a Func for its residuals, and an M from 1 to %d", math.MaxInt32)
	}
	return all
}

func (all *functions) with(of core.Quantities) *functions {
	all.quantities, all.vectors[core.NeedQuantities] = of.M, of.Func
	if of.Func == nil || of.M < 1 {
		all.fault = fault.Errorf(core.BadArgument, "the quantities need a Func, and an M of at least 1")
	}
	return all
}

func (all *functions) find(ctx context.Context, x []float64, level float64, parameters []int, options core.Options) (Result, error) {
	settings := core.NewSolver(len(x))
	err := cmp.Or(setOptions(settings, options), all.fault, settings.SetConstraints(all.constraints))
	if c := all.constraints; c != nil {
		all.vectors[core.NeedConstraints], all.vectors[core.NeedConstraintJacobian] = c.Nonlinear.Func, c.Nonlinear.Jacobian
	}
	s := New(settings)
	defer s.Close()
	s.expected = all.has
	s.SetQuantities(all.quantities)
	if err == nil {
		err = s.Start(x, level, parameters)
	}
	if err != nil {
		s.endEarly(fault.StatusOf(err), err)
		return s.Result(), err
	}
	err = all.drive(ctx, s)
	result := s.Result()
	if err == nil && result.Status < 0 {
		err = fault.Errorf(result.Status, "%v", s.template)
	}
	return result, err
}

func (all *functions) drive(ctx context.Context, s *Search) (err error) {
	for request := s.Ask(); request.Kind != core.Done && err == nil; request = s.Ask() {
		var f float64
		var vector []float64
		switch err = ctx.Err(); {
		case err != nil:
		case request.Kind <= core.NeedBoth:
			f, vector, err = all.value(request)
		case all.vectors[request.Kind] != nil: // otherwise Tell knows what to do without
			vector, err = request.Out, all.vectors[request.Kind](request.Out, request.X)
		}
		if err == nil {
			err = s.Tell(f, vector)
		}
	}
	s.Stop()
	if errors.Is(err, core.ErrStop) {
		return nil
	}
	return err
}
