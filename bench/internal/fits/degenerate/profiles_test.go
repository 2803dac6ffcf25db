package degenerate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"armijo/bench/internal/fits"
)

// No test here runs armijo, so all cover the held-out models too.

const profiledVariants = 1

var rise95 = math.Pow(math.Erfinv(fits.Level), 2)

func forEachProfiled(t *testing.T, check func(*testing.T, *fits.Instance)) {
	for _, m := range Profiles.Models {
		t.Run(m.Name, func(t *testing.T) {
			t.Parallel()
			instances, err := fits.Instances([]fits.Model{m}, profiledVariants, fits.DefaultSeed)
			if err != nil {
				t.Fatal(err)
			}
			for _, in := range instances {
				check(t, in)
			}
		})
	}
}

// bisect finds where a monotone function is within the tolerance of the level.
func bisect(f func(float64) float64, level, tolerance, from, to float64) (middle float64) {
	below := f(from) < level
	for range 60 {
		middle = (from + to) / 2
		switch miss := f(middle) - level; {
		case math.Abs(miss) < tolerance:
			return middle
		case (miss < 0) == below:
			from = middle
		default:
			to = middle
		}
	}
	return middle
}

// bestInSolver undoes the change of variable i at the infimum.
func bestInSolver(e *fits.Envelope, i int) float64 {
	p := e.Parameters[i]
	change := func(v float64) float64 { return real(p.Change(complex(v, 0))) }
	if best := e.Best.X[i]; change(best) == best {
		return best
	}
	sinh := func(u float64) float64 { return min(max(math.Sinh(u), p.Lower), p.Upper) }
	if change(sinh(-30)) >= e.Best.X[i] {
		return sinh(-30)
	}
	return sinh(bisect(func(u float64) float64 { return change(sinh(u)) }, e.Best.X[i], 0, -30, 30))
}

// reach finds where the profile first has the ratio, or else gives the bound.
func reach(e *fits.Envelope, i int, side fits.Side, ratio float64) (v float64, crosses bool) {
	p, from := e.Parameters[i], bestInSolver(e, i)
	bound := [...]float64{p.Lower, p.Upper}[side]
	step := math.Copysign(min(e.Clean.Variables[i].Scale, 1e-2*max(math.Abs(from), 1)), float64(side)-0.5)
	for far := 1e4 * max(e.Clean.Variables[i].Size(from), 1); math.Abs(step) < far && from != bound; step *= 3 {
		to := min(max(from+step, p.Lower), p.Upper)
		if e.Ratio(i, to) > ratio {
			return bisect(func(v float64) float64 { return e.Ratio(i, v) }, ratio, 1e-3, from, to), true
		}
		from = to
	}
	return bound, false
}

func TestOnlyTrueEndsAreRight(t *testing.T) {
	forEachProfiled(t, func(t *testing.T, in *fits.Instance) {
		e := in.Envelope
		for i, p := range e.Parameters {
			for side, bound := range map[fits.Side]float64{fits.Lower: p.Lower, fits.Upper: p.Upper} {
				if p.Undetermined {
					continue
				}
				expect := func(v float64, want bool) {
					if right, ratio := in.JudgeEnd(i, side, v); right != want {
						t.Errorf("%s, parameter %d, %v end at %g: right is %t at %g", in.Name, i, side, v, right, ratio)
					}
				}
				end, crosses := reach(e, i, side, 1)
				expect(end, true)
				if crosses {
					expectNoLowerPoint(t, in, i, end)
				}
				if early, crosses := reach(e, i, side, 0.9); crosses {
					expect(early, false)
				}
				if late, crosses := reach(e, i, side, 1.1); crosses {
					expect(late, false)
					expect(bound, false)
				}
			}
		}
	})
}

// expectNoLowerPoint checks a profile's point by Nelder and Mead's method from random starts. If i is −1, it checks the infimum.
func expectNoLowerPoint(t *testing.T, in *fits.Instance, i int, v float64) {
	const starts = 4
	e, random := in.Envelope, rand.New(rand.NewPCG(1, math.Float64bits(v)))
	claimed, held := e.Best.F, 0.0
	if i >= 0 {
		claimed, held = claimed+rise95*e.Ratio(i, v), real(e.Parameters[i].Change(complex(v, 0)))
	}
	x, eval := make([]float64, len(e.Parameters)), e.Clean.F.Evaluator(len(e.Parameters))
	f := func(u []float64) float64 {
		for j, variable := range e.Clean.Variables {
			// Reflection keeps the simplex from collapsing on a bound.
			x[j] = e.Starts[0][j] + u[j]*variable.Scale
			x[j] = variable.Clamp(2*variable.Clamp(x[j]) - x[j])
		}
		if i >= 0 {
			x[i] = held
		}
		if value := eval(x, nil); value < 1e300 {
			return value
		}
		return 1e300
	}
	for range starts {
		start := sample(len(x), func() float64 { return 2*random.Float64() - 1 })
		result, _ := optimize.Minimize(optimize.Problem{Func: f}, start, &optimize.Settings{FuncEvaluations: 1500}, &optimize.NelderMead{SimplexSize: 0.5})
		if result.F < claimed-1e-3 {
			f(result.X)
			t.Errorf("%s, parameter %d at %g: f is %g lower at %g", in.Name, i, v, claimed-result.F, x)
			return
		}
	}
}

func TestNothingLiesBelowTheInfimum(t *testing.T) {
	forEachProfiled(t, func(t *testing.T, in *fits.Instance) { expectNoLowerPoint(t, in, -1, 0) })
}

func TestUndeterminedParametersHaveLevelProfiles(t *testing.T) {
	forEachProfiled(t, func(t *testing.T, in *fits.Instance) {
		e := in.Envelope
		for i, p := range e.Parameters {
			for _, v := range []float64{0.1, 10} {
				if v *= e.Clean.Variables[i].Scale; p.Undetermined && !(math.Abs(e.Ratio(i, v)) < 1e-4) {
					t.Errorf("%s, parameter %d: the ratio at %g is %g", in.Name, i, v, e.Ratio(i, v))
				}
			}
		}
	})
}

func TestTheSolverSeesTheJudgesLikelihood(t *testing.T) {
	forEachProfiled(t, func(t *testing.T, in *fits.Instance) {
		seen, clean := slices.Clone(in.Start), slices.Clone(in.Start)
		seen, clean = append(seen, in.Eval(in.Start, seen)), append(clean, in.Clean.F.Eval(in.Start, clean))
		for i := range seen {
			if !(math.Abs(seen[i]-clean[i]) <= 1e-8*(1+math.Abs(clean[i]))) {
				t.Errorf("%s: the gradient and f are %g, but cleanly %g", in.Name, seen, clean)
			}
		}
	})
}
