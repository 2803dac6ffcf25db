package core

import (
	"math"

	"armijo/core/internal/machine"
	"armijo/core/message"
)

// Result describes the best accepted point, during a run or after it.
// X, F and Gradient always belong together; what is not known is NaN, such as
// the gradient where equal bounds leave finite differences no room.
type Result struct {
	Status  Status
	Message string

	X, Gradient []float64
	F           float64
	// GradientMax and GradientNorm are the ∞-norm and the 2-norm of the
	// gradient, without the entries that a bound holds.
	GradientMax, GradientNorm float64
	// Alpha is the last step as a multiple of the direction, and StepNorm its length.
	Alpha, StepNorm float64

	// PredictedFall is how far f can still fall, and NoiseLevel the least change that f can show.
	// They are measured for the verdict, and are NaN at a point that had none.
	PredictedFall, NoiseLevel float64

	// Covariance, n by n, is the inverse of the measured Hessian times twice option errordef, and StandardErrors are the roots of its
	// diagonal. With residuals, JᵀJ stands for the Hessian. They are nil without either, and NaN where Message says why.
	Covariance, StandardErrors []float64
	// CovarianceAxes is the same in the form that Propagate and Sandwich need: n conjugate moves of x that each raise f by ½,
	// and then the standard error along each, which is NaN for one that the data do not determine. It is n+1 by n.
	CovarianceAxes []float64
	// Values are those of the quantities of Propagate, with their ValueErrors. ValueCovariance is m by m, and nil for over 2,000.
	Values, ValueErrors, ValueCovariance []float64
	// Hessian, n by n, is nil unless the run began with StartHessian.
	Hessian []float64

	// Residuals are those at X, and nil for one function. Jacobian is theirs, m by n and by rows, or nil where the run holds none at X.
	Residuals, Jacobian []float64
	// LossWeights, nil without a robust loss, are the roots of its curvatures. The covariance is that of the Jacobian with its rows multiplied by them.
	LossWeights []float64
	// LossSlopes are those of f in the residuals, at the point of a request under option ask_products, and otherwise nil.
	LossSlopes []float64
	// Rank counts the combinations of the variables that the residuals determine, and DegreesOfFreedom is m less that. Both are 0 away from a minimum.
	Rank, DegreesOfFreedom int
	// Trials counts the evaluations of residuals that were no finite differences or checks.
	Trials int

	// Constraints are the values of those at X, the linear ones first, and ConstraintStates says of each whether it is Inactive, Active or Violated.
	// Violation is the most by which one misses its limits. With constraints, GradientMax and GradientNorm are of what the multipliers leave.
	Constraints, ConstraintStates []float64
	Violation                     float64
	// Multipliers and BoundMultipliers say how fast the least f rises with each active limit: positive at a lower one, and negative at an upper.
	// The gradient is the sum of the constraints' gradients times the first, plus the second. All these slices are nil without constraints.
	Multipliers, BoundMultipliers []float64
	// ConstraintEvaluations counts the calls for the nonlinear constraints' values, and ConstraintJacobians their Jacobians given or estimated.
	ConstraintEvaluations, ConstraintJacobians int

	Iterations int
	// Evaluations counts the values of f, finite differences included, and
	// Gradients those given or estimated. A call for both counts in both.
	Evaluations, Gradients int
	Preconditionings       int
	// Reductions counts the calls of the Reduction since the ranks first agreed to start.
	Reductions int
	// Seconds is the time of the run, and SolverSeconds the part not spent in the caller's code.
	Seconds, SolverSeconds float64
}

// Status returns Running during a run, how it ended after it, and OutOfOrder before it.
func (s *exchange) Status() Status {
	if s.run == nil {
		return OutOfOrder
	}
	return Status(s.run.Status())
}

// Result returns the state of the run. Its slices belong to the Solver, and
// last until the next call that advances the run.
func (s *exchange) Result() Result {
	r := s.run
	if r == nil {
		nan := math.NaN()
		return Result{Status: OutOfOrder, Message: "no run has been started", F: nan, GradientMax: nan, GradientNorm: nan, PredictedFall: nan, NoiseLevel: nan}
	}
	now := r.Summary()
	if template := r.Message(); template != s.template && !s.wordless {
		s.template, s.text = template, template.String()
	}
	result := Result{
		Status: Status(r.Status()), Message: s.text,
		X: now.X, Gradient: now.G, F: now.F,
		GradientMax: now.GMax, GradientNorm: now.GNorm, Alpha: now.Alpha, StepNorm: now.StepNorm,
		PredictedFall: now.Fall, NoiseLevel: now.Noise,
		Covariance: now.Covariance, StandardErrors: now.Errors, CovarianceAxes: now.Axes, Hessian: now.Hessian,
		Iterations: r.Counts.Iterations, Evaluations: r.Counts.Evaluations, Gradients: r.Counts.Gradients,
		Preconditionings: r.Counts.Preconditionings, Reductions: r.Group.Reductions(),
		Seconds: r.Seconds(), SolverSeconds: r.SolverSeconds,
	}
	if fit := now.Fit; fit != nil {
		result.Residuals, result.Jacobian, result.LossWeights, result.LossSlopes = fit.Residuals, fit.Jacobian, fit.Weights, fit.Slopes
		result.Rank, result.DegreesOfFreedom, result.Trials = fit.Rank, fit.Freedom, fit.Trials
	}
	if q := now.Quantities; q != nil {
		result.Values, result.ValueErrors, result.ValueCovariance = q.Values, q.Errors, q.Covariance
	}
	if c := now.Constraints; c != nil {
		result.Constraints, result.ConstraintStates, result.Violation = c.Values, c.States, c.Violation
		result.Multipliers, result.BoundMultipliers = c.Multipliers, c.BoundMultipliers
		result.ConstraintEvaluations, result.ConstraintJacobians = c.Evaluations, c.Jacobians
	}
	return result
}

// Template returns the result's Message before it is put together, for a caller that has names for the variables.
func (s *exchange) Template() *message.Template {
	if s.run == nil {
		return message.Text(s.Result().Message)
	}
	return s.run.Message()
}

// failure is the error of a run whose status is one.
func (s *exchange) failure() error { return failure(s.Status(), "%v", s.Template()) }

// MetricFall is how far f can fall from the best point, by the metric of a run that began with StartNear or has measured its Hessian.
// Unlike Result.PredictedFall it costs no evaluation, and is only as good as that metric. It is NaN until the next step has been planned.
func (s *exchange) MetricFall() float64 {
	if metric := s.metric(); metric != nil {
		return metric.MetricFall()
	}
	return math.NaN()
}

func (s *exchange) metric() (metric machine.Metric) {
	if s.run != nil {
		metric, _ = s.run.Machine.(machine.Metric)
	}
	return metric
}

// ApplyInverseHessian sets out to Hv, where H is the run's estimate of the
// inverse Hessian. H knows the curvature along the last few steps only: it is
// no basis for error bars: see option covariance. out may be v.
func (s *exchange) ApplyInverseHessian(out, v []float64) error {
	switch {
	case s.run == nil:
		return failure(OutOfOrder, "there is no inverse Hessian before a run")
	case s.run.Config.Direction.TotalSize != float64(s.n):
		return failure(BadOption, "the inverse Hessian is not available when x is split over ranks")
	case len(v) != s.n || len(out) != s.n:
		return failure(BadArgument, "the vectors have %d and %d entries, but x has %d", len(v), len(out), s.n)
	}
	if metric := s.metric(); metric != nil {
		metric.ApplyInverseHessian(out, v)
	} else {
		copy(out, v) // it has learned nothing
	}
	return nil
}
