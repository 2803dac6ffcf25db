package profile_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"armijo/core"
	"armijo/core/profile"
)

// sixPoints is a line at t = 0 … 5, whose best intercept and slope are 1 and 2, with a sum of squares of 1.
// The inverse of JᵀJ is 11/21, −1/7 and 2/35.
func sixPoints(withJacobian bool) core.Residuals {
	misses := []float64{0.5, -0.5, 0, 0, -0.5, 0.5}
	problem := core.Residuals{M: 6, Func: func(r, x []float64) error {
		for t := range r {
			r[t] = x[0] - 1 + (x[1]-2)*float64(t) - misses[t]
		}
		return nil
	}}
	if withJacobian {
		problem.Jacobian = func(jacobian, _ []float64) error {
			for t := range 6 {
				jacobian[2*t], jacobian[2*t+1] = 1, float64(t)
			}
			return nil
		}
	}
	return problem
}

const t95With4 = 2.7764451051977987

func wantAround(t *testing.T, interval profile.Interval, centre, width float64) {
	t.Helper()
	for sign, end := range map[float64]profile.End{-1: interval.Lower, 1: interval.Upper} {
		if end.Kind != profile.Crossing || !(math.Abs((end.Value-centre)/(sign*width)-1) < 1e-3) {
			t.Errorf("got %v, want %g", end, centre+sign*width)
		}
	}
}

func quantities(m int, write func(values, x []float64)) core.Quantities {
	return core.Quantities{M: m, Func: func(values, x []float64) error { write(values, x); return nil }}
}

var sum = quantities(1, func(values, x []float64) { values[0] = x[0] + x[1] })

func found(t *testing.T) func(profile.Result, error) profile.Result {
	return func(r profile.Result, err error) profile.Result {
		t.Helper()
		if err != nil || r.Status != core.Converged {
			t.Fatal(r.Message)
		}
		return r
	}
}

func TestAnEstimatedNoiseCallsForStudentsT(t *testing.T) {
	for _, withJacobian := range []bool{false, true} {
		r := found(t)(profile.LeastSquaresIntervals(context.Background(), sixPoints(withJacobian), []float64{1, 2}, 0.95, nil, nil))
		wantAround(t, r.Intervals[0], 1, t95With4*math.Sqrt(11.0/21/4))
		wantAround(t, r.Intervals[1], 2, t95With4*math.Sqrt(2.0/35/4))
		if r.DegreesOfFreedom != 4 || !strings.Contains(r.Message, "Student") {
			t.Error(r.Message)
		}
		r = found(t)(profile.LeastSquaresIntervals(context.Background(), sixPoints(withJacobian), []float64{1, 2}, 0.95, nil, core.Options{"errordef": 0.5}))
		wantAround(t, r.Intervals[0], 1, sigmas95*math.Sqrt(11.0/21))
		r = found(t)(profile.LeastSquaresIntervalsOf(context.Background(), sum, sixPoints(withJacobian), []float64{1, 2}, 0.95, nil))
		wantAround(t, r.Intervals[0], 3, t95With4*math.Sqrt((11.0/21-2.0/7+2.0/35)/4))
	}
}

func TestAFitWithNoResidualsLeftOverHasNoIntervals(t *testing.T) {
	problem := core.Residuals{M: 1, Func: func(r, x []float64) error { r[0] = x[0] - 1; return nil }}
	r, err := profile.LeastSquaresIntervals(context.Background(), problem, []float64{1}, 0.95, nil, nil)
	if err != nil || r.Status != core.NoProgress || !strings.Contains(r.Intervals[0].Lower.Cause, "errordef") {
		t.Errorf("got %v: %s", err, r.Message)
	}
}

// disc has standard errors of 0.1 around (0.3, 0.6).
var disc objective = func(g, x []float64) float64 {
	g[0], g[1] = 100*(x[0]-0.3), 100*(x[1]-0.6)
	return (g[0]*g[0] + g[1]*g[1]) / 200
}

func TestQuantitiesHaveTheIntervalsOfTheirProfiles(t *testing.T) {
	three := quantities(3, func(values, x []float64) {
		values[0], values[1], values[2] = math.Exp(10*x[0]), x[0]/x[1], (x[0]-0.2)*(x[0]-0.2)
	})
	for _, problem := range disc.forms() {
		r := found(t)(profile.IntervalsOf(context.Background(), three, problem, []float64{0.3, 0.6}, 0.95, nil))
		wantCrossings(t, r.Intervals[0], math.Exp(3), func(v float64) float64 { return math.Pow(math.Log(v)-3, 2) / 2 })
		wantCrossings(t, r.Intervals[1], 0.5, func(v float64) float64 { return 50 * (0.3 - 0.6*v) * (0.3 - 0.6*v) / (1 + v*v) }) // Fieller's
		wantEnd(t, r.Intervals[2].Upper, profile.Crossing, (0.1+sigmas95/10)*(0.1+sigmas95/10))
		if end := r.Intervals[2].Lower; end.Kind != profile.Bound || math.Abs(end.Value) > 1e-9 || math.Abs(r.StandardErrors[0]/r.Values[0]-1) > 1e-3 {
			t.Errorf("a square ends at %v, and the values are %v ± %v", end, r.Values, r.StandardErrors)
		}
	}
}

func TestAQuantityWithAPoleInsideTheLevelIsUnlimited(t *testing.T) {
	inverse := quantities(1, func(values, x []float64) { values[0] = 1 / (x[0] - 0.2) })
	r := found(t)(profile.IntervalsOf(context.Background(), inverse, disc.forms()["values"], []float64{0.3, 0.6}, 0.95, nil))
	wantEnd(t, r.Intervals[0].Lower, profile.Crossing, 1/(0.1+sigmas95/10))
	wantEnd(t, r.Intervals[0].Upper, profile.Unlimited, math.Inf(1))
}

// belowOne keeps the sum of two variables so, in each of the forms of a constraint.
func belowOne() map[string]*core.Constraints {
	one, pattern := []float64{1}, core.Pattern{Starts: []int{0, 2}, Columns: []int{0, 1}}
	ones := func(jacobian, _ []float64) error { jacobian[0], jacobian[1] = 1, 1; return nil }
	return map[string]*core.Constraints{
		"linear":      {Linear: core.LinearConstraints{Upper: one, Matrix: []float64{1, 1}}},
		"differenced": {Nonlinear: core.NonlinearConstraints{Upper: one, Func: sum.Func}},
		"dense":       {Nonlinear: core.NonlinearConstraints{Upper: one, Func: sum.Func, Jacobian: ones}},
		"sparse":      {Nonlinear: core.NonlinearConstraints{Upper: one, Func: sum.Func, Jacobian: ones, Pattern: pattern}},
	}
}

func TestConstraintsShapeTheProfilesAndEndThem(t *testing.T) {
	for name, constraints := range belowOne() {
		t.Run(name, func(t *testing.T) {
			for _, problem := range disc.forms() {
				problem.Constraints = constraints
				r := found(t)(profile.Intervals(context.Background(), problem, []float64{0.3, 0.6}, 0.95, nil, nil))
				wantCrossings(t, r.Intervals[0], 0.3, func(v float64) float64 { return disc(make([]float64, 2), []float64{v, min(0.6, 1-v)}) })
				r = found(t)(profile.IntervalsOf(context.Background(), sum, problem, []float64{0.3, 0.6}, 0.95, nil))
				wantEnd(t, r.Intervals[0].Lower, profile.Crossing, 0.9-sigmas95*math.Sqrt(0.02))
				wantEnd(t, r.Intervals[0].Upper, profile.Bound, 1)
			}
		})
	}
}

func TestAnEdgeIsFoundFromACentreThatIsNearlyZero(t *testing.T) {
	plain := objective(func(g, x []float64) float64 { return round(g, x) - 5 })
	limit := func(c, x []float64) error { c[0] = x[0] - 1; return nil }
	for _, x := range []float64{0, 3e-24, -3e-17} {
		problem := plain.forms()["values"]
		problem.Constraints = &core.Constraints{Nonlinear: core.NonlinearConstraints{Upper: []float64{0}, Func: limit}}
		r := found(t)(profile.Intervals(context.Background(), problem, []float64{x, x}, 0.95, []int{0}, nil))
		wantEnd(t, r.Intervals[0].Upper, profile.Bound, 1)
	}
}

func round(g, x []float64) float64 {
	copy(g, x)
	return 5 + (x[0]*x[0]+x[1]*x[1])/2
}

func TestAPointThatMissesItsConstraintsIsRefused(t *testing.T) {
	problem := disc.forms()["values"]
	problem.Constraints = &core.Constraints{Linear: core.LinearConstraints{Upper: []float64{0.5}, Matrix: []float64{1, 1}}}
	if _, err := profile.Intervals(context.Background(), problem, []float64{0.3, 0.6}, 0.95, nil, nil); err == nil || !strings.Contains(err.Error(), "does not meet the constraints") {
		t.Errorf("got %v", err)
	}
}

func TestAWideParabolaIsFollowedInAnyUnits(t *testing.T) {
	for _, unit := range []float64{1e-20, 1, 1e9} {
		for _, width := range []float64{1e5 * unit, 1e12 * unit} {
			wide := objective(func(g, x []float64) float64 {
				z := (x[0] - 2*unit) / width
				g[0] = z / width
				return 10 + z*z/2
			})
			wide.inEachForm(t, []float64{2 * unit}, nil, func(t *testing.T, r profile.Result) { wantAround(t, r.Intervals[0], 2*unit, sigmas95*width) })
		}
	}
}

// vanishing has a deviation that is best at 0, where its correlation has no effect. As the first variable moves
// either way, the deviation gains from leaving 0, but only with a correlation of that sign.
var vanishing objective = func(g, x []float64) float64 {
	pull := 0.2 - 0.8*x[0]*x[2]
	g[0], g[1], g[2] = x[0]-0.8*x[1]*x[2], x[1]+pull, -0.8*x[0]*x[1]
	return 5 + x[0]*x[0]/2 + x[1]*x[1]/2 + x[1]*pull
}

func TestARunThatRestsWhereAParameterHasNoEffectIsTriedFromElsewhere(t *testing.T) {
	inf := math.Inf(1)
	options := core.Options{"lower": []float64{-inf, 0, -1}, "upper": []float64{inf, inf, 1}}
	exact := func(v float64) float64 { return v*v/2 - math.Pow(max(0.8*math.Abs(v)-0.2, 0), 2)/2 }
	for _, problem := range vanishing.forms() {
		for _, chosen := range [][]int{nil, {0}} {
			for _, correlation := range []float64{-1, 0, 1} {
				r := found(t)(profile.Intervals(context.Background(), problem, []float64{0, 0, correlation}, 0.95, chosen, options))
				wantCrossings(t, r.Intervals[0], 0, exact)
				if asked := slices.ContainsFunc(r.Intervals[1:], func(i profile.Interval) bool { return i.Lower.Kind != profile.NotAsked }); asked != (chosen == nil) {
					t.Errorf("for %v, got %v", chosen, r.Intervals)
				}
			}
		}
	}
}

func TestAFitThatRestsWhereAParameterHasNoEffectIsTriedFromElsewhere(t *testing.T) {
	inf := math.Inf(1)
	shifted := objective(func(g, x []float64) float64 {
		g[0], g[1] = x[0]+x[1], x[0]
		return 5 + x[0]*x[0]/2 + x[0]*x[1]
	})
	r, err := profile.Intervals(context.Background(), shifted.forms()["values"], []float64{0, 1}, 0.95, []int{0}, core.Options{"lower": []float64{0, -1}, "upper": []float64{inf, 1}})
	if err != nil || !r.FoundLowerMinimum || math.Abs(r.F-4.5) > 1e-6 {
		t.Errorf("got %v: %s", r.X, r.Message)
	}
}
