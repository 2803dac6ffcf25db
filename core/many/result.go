package many

import (
	"math"

	"armijo/core"
	"armijo/core/internal/number"
	"armijo/core/internal/sweep"
	"armijo/core/message"
	"armijo/internal/arena"
	"armijo/internal/fault"
)

// Result holds a row for each problem. One that has not begun has its start as X, and NaN for all that is not known.
type Result struct {
	// X and Gradient are k by n. So is StandardErrors, and Covariance is k by n by n; they are nil without that option or residuals.
	X, Gradient, StandardErrors, Covariance []float64
	// These have k entries, as in core.Result.
	F, GradientMax, PredictedFall, NoiseLevel []float64
	// Residuals is k by m, with NaN for those that were Missing. It is nil unless they were to be kept.
	Residuals []float64

	// These whole numbers are kept as Column gives them. At gives them their own types.
	status, iterations, evaluations, gradients []float64
	rank, freedom, trials                      []float64 // nil without residuals

	n, m     int
	messages messages
	memory   *arena.Arena
}

func newResult(s *settings, covariance bool) (*Result, error) {
	k, n := s.k, s.n
	r := &Result{n: n, m: s.m}
	take := func(memory *arena.Arena) {
		arena.TakeEach(memory, k, &r.F, &r.GradientMax, &r.PredictedFall, &r.NoiseLevel, &r.status, &r.iterations, &r.evaluations, &r.gradients)
		r.messages.records = arena.Take[float64](memory, k*recordWidth)
		arena.TakeEach(memory, k*n, &r.X, &r.Gradient)
		if covariance {
			r.StandardErrors, r.Covariance = arena.Take[float64](memory, k*n), arena.Take[float64](memory, k*n*n)
		}
		if s.m > 0 {
			arena.TakeEach(memory, k, &r.rank, &r.freedom, &r.trials)
		}
		if s.m > 0 && s.keepsResiduals {
			r.Residuals = arena.Take[float64](memory, k*s.m)
		}
	}
	var err error
	r.memory, err = arena.Fit(nil, take)
	if err != nil {
		return nil, fault.Errorf(core.OutOfMemory, "out of memory for the results of %d problems: %v", k, err)
	}
	for _, unknown := range [][]float64{r.Gradient, r.StandardErrors, r.Covariance, r.F, r.GradientMax, r.PredictedFall, r.NoiseLevel, r.Residuals} {
		fillNaN(unknown)
	}
	number.Fill(r.status, float64(core.Running))
	return r, nil
}

var nans = sweep.ConstantBlock(math.NaN())

// fillNaN copies, since that takes whole vectors at a time.
func fillNaN(values []float64) {
	for len(values) > 0 {
		values = values[copy(values, nans):]
	}
}

// row returns the i-th of a matrix, or nil for one that is nil.
func row(matrix []float64, i, width int) []float64 {
	if matrix == nil {
		return nil
	}
	return matrix[i*width:][:width:width]
}

// store keeps the end of a problem. Several goroutines may store different ones.
func (r *Result) store(s *slot, end *core.Result, text *message.Template, recent *recall) {
	i := s.problem
	copy(row(r.X, i, r.n), end.X)
	copy(row(r.Gradient, i, r.n), end.Gradient)
	copy(row(r.StandardErrors, i, r.n), end.StandardErrors)
	copy(row(r.Covariance, i, r.n*r.n), end.Covariance)
	r.F[i], r.GradientMax[i], r.PredictedFall[i], r.NoiseLevel[i] = end.F, end.GradientMax, end.PredictedFall, end.NoiseLevel
	r.iterations[i], r.evaluations[i], r.gradients[i] = float64(end.Iterations), float64(end.Evaluations), float64(end.Gradients)
	if r.m > 0 {
		r.rank[i], r.freedom[i], r.trials[i] = float64(end.Rank), float64(end.DegreesOfFreedom), float64(end.Trials)
		s.gaps.open(row(r.Residuals, i, r.m), end.Residuals)
	}
	r.conclude(i, end.Status, text, recent)
}

func (r *Result) hasEnded(i int) bool { return r.status[i] != float64(core.Running) }

func (r *Result) conclude(i int, status core.Status, text *message.Template, recent *recall) {
	r.status[i] = float64(status)
	r.messages.store(i, text, recent)
}

// Len returns the number of problems.
func (r *Result) Len() int { return len(r.F) }

// At returns the result of one problem, with its message. Its slices are rows of these.
func (r *Result) At(i int) core.Result {
	nan := math.NaN()
	result := core.Result{
		Status: core.Status(r.status[i]), Message: r.Template(i).String(),
		X: row(r.X, i, r.n), Gradient: row(r.Gradient, i, r.n), F: r.F[i],
		GradientMax: r.GradientMax[i], GradientNorm: nan, Alpha: nan, StepNorm: nan, PredictedFall: r.PredictedFall[i], NoiseLevel: r.NoiseLevel[i],
		StandardErrors: row(r.StandardErrors, i, r.n), Covariance: row(r.Covariance, i, r.n*r.n),
		Iterations: int(r.iterations[i]), Evaluations: int(r.evaluations[i]), Gradients: int(r.gradients[i]),
		Residuals: row(r.Residuals, i, r.m),
	}
	if r.m > 0 {
		result.Rank, result.DegreesOfFreedom, result.Trials = int(r.rank[i]), int(r.freedom[i]), int(r.trials[i])
	}
	return result
}

// Template returns the message of one problem, before it is put together.
func (r *Result) Template(i int) *message.Template { return r.messages.load(i) }

// Column returns one result of all problems as numbers, by its name in the C API, such as "status" or "evaluations".
// It returns nil for any other name.
func (r *Result) Column(name string) []float64 {
	return map[string][]float64{
		"x": r.X, "gradient": r.Gradient, "standard_errors": r.StandardErrors, "covariance": r.Covariance,
		"f": r.F, "gradient_max": r.GradientMax, "predicted_fall": r.PredictedFall, "noise_level": r.NoiseLevel,
		"status": r.status, "iterations": r.iterations, "evaluations": r.evaluations, "gradients": r.gradients,
		"residuals": r.Residuals, "rank": r.rank, "degrees_of_freedom": r.freedom, "trials": r.trials,
	}[name]
}

// Best returns the index of the success with the lowest f, or −1 if there is none.
func (r *Result) Best() int {
	best := -1
	for i, f := range r.F {
		if (best < 0 || f < r.F[best]) && core.Status(r.status[i]).Success() {
			best = i
		}
	}
	return best
}

func (r *Result) successes() (count int) {
	for _, status := range r.status {
		if core.Status(status).Success() {
			count++
		}
	}
	return count
}
