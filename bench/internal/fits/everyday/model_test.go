package everyday

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"armijo/bench/internal/fits"
	. "armijo/bench/internal/fits/dual"
	"armijo/bench/internal/problem/problemtest"
)

// fromGuess poses a model in natural units, from its rough guess.
func fromGuess(t *testing.T, m *model) *fits.Instance {
	t.Helper()
	reference, err := m.reference()
	if err != nil {
		t.Fatalf("%s: %v", m.name, err)
	}
	var guess []float64
	for _, p := range m.parameters {
		guess = append(guess, p.guess)
	}
	in := reference.Pose(guess)
	in.Name = m.name
	return in
}

func TestTheCatalogHasItsShape(t *testing.T) {
	var heldOut, bounded, onBound int
	for _, m := range models {
		if n := len(m.parameters); n < 2 || n > 25 || m.points < 50 || m.points > 400 {
			t.Errorf("%s has %d parameters and %d points", m.name, n, m.points)
		}
		if m.isHeldOut() {
			heldOut++
		}
		in := fromGuess(t, m)
		if in.Lower != nil {
			bounded++
		}
		if slices.ContainsFunc(in.Answer.StandardErrors, math.IsNaN) {
			onBound++
		}
	}
	if got, want := []int{len(models), heldOut, bounded, onBound}, []int{36, 9, 14, 3}; !slices.Equal(got, want) {
		t.Errorf("models, held out, bounded, ending on a bound: %v, want %v", got, want)
	}
}

func TestGradientsMatchDifferences(t *testing.T) {
	for _, m := range models {
		in := fromGuess(t, m)
		p, halfway := in.Problem, in.Solution()
		for i := range halfway {
			halfway[i] = (halfway[i] + p.Start[i]) / 2
		}
		problemtest.CheckGradient(t, p, p.Start)
		problemtest.CheckGradient(t, p, halfway)
		problemtest.CheckNoAllocation(t, p)
	}
}

func TestKeplersEquationIsSolvedToRounding(t *testing.T) {
	for _, e := range evenly(10, 0, 0.9) {
		for _, mean := range evenly(1001, -7, 7) {
			anomaly := real(eccentricAnomaly(Num(mean), Num(e)))
			if miss := anomaly - e*math.Sin(anomaly) - mean; !(math.Abs(miss) < 1e-14) {
				t.Fatalf("at eccentricity %g and mean anomaly %g, it misses by %g", e, mean, miss)
			}
		}
	}
}

// The Hessian here comes from values alone, so it checks the one from gradients.
func TestAnswersAreMinimaWithTheirStandardErrors(t *testing.T) {
	for _, m := range models {
		in := fromGuess(t, m)
		p, answer := in.Problem, in.Answer
		g := make([]float64, len(answer.X))
		p.Eval(answer.X, g)
		var loose []int
		for i, deviation := range answer.StandardErrors {
			if math.IsNaN(deviation) {
				if answer.X[i] != p.Lower[i] || g[i] <= 0 {
					t.Errorf("%s: x[%d] has no standard error, but no bound holds it", m.name, i)
				}
				continue
			}
			loose = append(loose, i)
			if !(math.Abs(g[i])*deviation < 1e-6) {
				t.Errorf("%s: g[%d] = %g", m.name, i, g[i])
			}
			if distance := math.Abs(answer.X[i]-m.parameters[i].truth) / deviation; distance > 5 {
				t.Errorf("%s: x[%d] is %.1f standard errors from what made the data", m.name, i, distance)
			}
		}
		var hessian, covariance mat.SymDense
		fd.Hessian(&hessian, func(z []float64) float64 {
			x := slices.Clone(answer.X)
			for a, i := range loose {
				x[i] += z[a] * answer.StandardErrors[i]
			}
			return p.Eval(x, nil)
		}, make([]float64, len(loose)), &fd.Settings{Formula: fd.Central, Step: 1e-3})
		var factor mat.Cholesky
		if !factor.Factorize(&hessian) || factor.InverseTo(&covariance) != nil {
			t.Fatalf("%s: the Hessian is not positive definite", m.name)
		}
		for a, i := range loose {
			if ratio := math.Sqrt(covariance.At(a, a)); !(math.Abs(ratio-1) < 1e-3) {
				t.Errorf("%s: standard error %d is off by a factor of %g", m.name, i, ratio)
			}
		}
	}
}

func TestStartsLieInTheBasinOfTheAnswer(t *testing.T) {
	for _, in := range mustPose(t, "plain", DefaultVariants, fits.DefaultSeed) {
		if excess := in.Excess(in.Start); !(excess > 1) {
			t.Errorf("%s starts only %g above the answer", in.Name, excess)
		}
		if excess := in.Excess(descendByBFGS(in)); !(math.Abs(excess) < 1e-5) {
			t.Errorf("%s: BFGS ends %g above the answer", in.Name, excess)
		}
	}
}

// descendByBFGS runs gonum's BFGS, which knows no bounds, so a bound reflects x.
// That leaves a kink, on which Nelder-Mead finishes.
func descendByBFGS(in posed) []float64 {
	reflect := func(y []float64) []float64 {
		x := slices.Clone(y)
		for i := range in.Lower {
			x[i] = max(x[i], 2*in.Lower[i]-x[i])
			x[i] = min(x[i], 2*in.Upper[i]-x[i])
		}
		return x
	}
	task := optimize.Problem{
		Func: func(y []float64) float64 {
			if f := in.Eval(reflect(y), nil); !math.IsNaN(f) {
				return f
			}
			return math.Inf(1)
		},
		Grad: func(g, y []float64) {
			x := reflect(y)
			in.Eval(x, g)
			for i := range g {
				if x[i] != y[i] {
					g[i] = -g[i]
				}
			}
		},
	}
	// The point counts, whatever the solver says of it.
	result, _ := optimize.Minimize(task, in.Start, &optimize.Settings{GradientThreshold: 1e-4, MajorIterations: 200}, &optimize.BFGS{Linesearcher: &optimize.Backtracking{}})
	if result.Status != optimize.GradientThreshold {
		result, _ = optimize.Minimize(task, result.X, nil, &optimize.NelderMead{})
	}
	return reflect(result.X)
}
