package core_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core"
	"armijo/core/many"
)

func TestConflictingLinearConstraintsAreNamed(t *testing.T) {
	p := program{f: diagonalQuadratic([]float64{1, 2, 3}), x0: []float64{1, 1, 1}, options: core.Options{"lower": filled(3, 0)}}
	p.constraints.Linear = linear([]float64{2, 1, 1, 1, 2}, []float64{-inf, 1, 0, 0, 50}, []float64{3, 1, 1, 0, inf})
	eachWay(t, p, func(t *testing.T, p program) {
		result := p.solve(t)
		wantStatus(t, result, core.Infeasible, "constraint 0, 2 ", "bounds at index 2 ")
		if !slices.Contains(result.ConstraintStates, core.Violated) || result.Violation < 0.5 || finite(result.Multipliers[0]) {
			t.Fatalf("the states are %v, and the multipliers %v", result.ConstraintStates, result.Multipliers)
		}
	})
}

func TestConflictingNonlinearConstraintsAreNamed(t *testing.T) {
	eachWay(t, twoDiscs(), func(t *testing.T, p program) {
		result := p.solve(t)
		wantStatus(t, result, core.Infeasible, "constraint 0, 2 ", "another start")
		wantAtMost(t, result, 400)
	})
	alone := under(func(x []complex128) complex128 { return x[0] }, []float64{2, 1}, equal(squares, -1))
	eachWay(t, alone, func(t *testing.T, p program) { wantStatus(t, p.solve(t), core.Infeasible, "constraint 0 ") })
}

func TestPlantedConflictsAreFound(t *testing.T) {
	for seed := range uint64(plantedSeeds / 3) {
		random := newRandom(seed)
		p := plant(random, 2+random.IntN(8), 10, float64(3*(seed%2)))
		row, gap := floats.DivTo(make([]float64, len(p.x0)), randomVector(random, len(p.x0)), p.sizes), math.Pow(10, -4*random.Float64())
		level := floats.Dot(row, p.solution)
		p.constraints.Linear = linear(slices.Concat([]float64{level}, row, []float64{inf}), slices.Concat([]float64{-inf}, row, []float64{level - gap}))
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			eachWay(t, p.program, func(t *testing.T, p program) { wantStatus(t, p.solve(t), core.Infeasible, "constraint 0, 1") })
		})
	}
}

func TestAWrongEntryOfAJacobianIsNamed(t *testing.T) {
	for entry := range 8 {
		for _, factor := range []float64{0, -1, 1.1} {
			p := hs71()
			jacobian := p.constraints.Nonlinear.Jacobian
			p.constraints.Nonlinear.Jacobian = func(j, x []float64) error { err := jacobian(j, x); j[entry] *= factor; return err }
			result := p.solve(t)
			wantStatus(t, result, core.GradientMismatch, fmt.Sprintf("Jacobian of constraint %d ", entry/4), fmt.Sprintf("index %d ", entry%4))
			wantAtMost(t, result, 200)
		}
	}
}

func TestAJacobianThatIsOffByAFactorIsNamed(t *testing.T) {
	for _, x0 := range [][]float64{{0.6, 0.8}, {0.45, 0.893}, {3, 1}} {
		p := under(dip, x0, atMost(func(x []complex128) complex128 { return 10 * x[0] * x[0] }, 100), atMost(squares, 1))
		right := p.constraints.Nonlinear.Jacobian
		p.constraints.Nonlinear.Jacobian = func(jacobian, x []float64) error {
			err := right(jacobian, x)
			floats.Scale(2, jacobian)
			return err
		}
		wantStatus(t, p.solve(t), core.GradientMismatch)
	}
}

func TestAKinkIsNoWrongJacobian(t *testing.T) {
	norm := func(g, x []float64) float64 {
		for j, v := range x {
			g[j] = math.Copysign(1, v)
		}
		return floats.Norm(x, 1)
	}
	for _, radius := range []float64{0.3, 0.5, 0.9} {
		if result := under(dip, []float64{1, 1}, limited{norm, -inf, radius}).solve(t); result.Status == core.GradientMismatch {
			t.Fatal(describe(result))
		}
	}
}

func TestAWrongGradientUnderConstraintsIsNamed(t *testing.T) {
	for j := range 4 {
		p := hs71()
		p.f = p.f.withWrongGradient(func(g []float64) { g[j] *= 0.9 })
		wantStatus(t, p.solve(t), core.GradientMismatch, "the gradient disagrees", fmt.Sprintf("index %d ", j))
	}
}

func TestAWrongJacobianOfAnIdleConstraintIsOnlyRemarkedOn(t *testing.T) {
	idle := atMost(squares, 100)
	idle.function = idle.function.withWrongGradient(func(g []float64) { g[1] *= 2 })
	result := under(func(x []complex128) complex128 { return (x[0]-1)*(x[0]-1) + (x[1]-2)*(x[1]-2) + 1 }, []float64{3, 3}, idle).solve(t)
	wantStatus(t, result, core.Converged, "Jacobian of constraint 0 ")
}

func TestAFunctionThatFallsAlongItsConstraintsIsUnbounded(t *testing.T) {
	p := under(func(x []complex128) complex128 { return -x[0] - x[1] }, []float64{1, 2}, equal(func(x []complex128) complex128 { return x[0] - 2*x[1] }, 1))
	eachWay(t, p, func(t *testing.T, p program) { wantStatus(t, p.solve(t), core.Unbounded) })
}

func TestTheEdgeOfADomainIsNoConstrainedMinimum(t *testing.T) {
	p := under(func(x []complex128) complex128 { return x[0] + x[1]*x[1] }, []float64{1, 1}, atMost(squares, 9))
	inside := p.f
	p.f = func(g, x []float64) float64 { return inside(g, x) + 0*math.Sqrt(x[0]) }
	wantStatus(t, p.solve(t), core.NonFiniteTrials, "bounds a little inside")
}

func TestAConstraintThatIsNotFiniteAtTheStartIsNamed(t *testing.T) {
	p := under(squares, []float64{0, 1}, atLeast(squares, 0), atLeast(func(x []complex128) complex128 { return cmplx.Log(x[0]) }, 0))
	p.constraints.Linear = linear([]float64{0, 1, 1, 9})
	wantStatus(t, p.solve(t), core.NonFiniteStart, "constraint 2 ", "-inf")
}

func TestTolerancesUnderConstraints(t *testing.T) {
	whole := hs71().solve(t)
	for option, status := range map[string]core.Status{"ftol": core.SmallChange, "xtol": core.SmallStep, "gtol": core.Converged} {
		result := hs71().with(core.Options{option: 0.01, "ctol": 0.01}).solve(t)
		if wantStatus(t, result, status); result.Iterations >= whole.Iterations || result.Violation > 0.01 || math.Abs(result.F-whole.F) > 0.2 {
			t.Fatalf("under %s, %s", option, describe(result))
		}
	}
	if result := hs71().with(core.Options{"ctol": 1e-13}).solve(t); result.Violation > 1e-13 || !result.Status.Success() {
		t.Fatalf("the violation is %g: %s", result.Violation, describe(result))
	}
	if result := hs71().with(core.Options{"ftarget": 17.1}).solve(t); result.Status != core.TargetReached || result.Violation > 1e-6 { // the start is lower
		t.Fatalf("the violation is %g: %s", result.Violation, describe(result))
	}
}

func TestConstraintsThatMakeNoSenseAreRefused(t *testing.T) {
	sparse := func(starts, columns []int) core.Constraints {
		return core.Constraints{Nonlinear: core.NonlinearConstraints{Lower: []float64{0, 0}, Pattern: core.Pattern{Starts: starts, Columns: columns}}}
	}
	for cause, constraints := range map[string]core.Constraints{
		"constraint 1 (counting from 0) is to lie between 2 and 1": {Linear: linear([]float64{0, 1, 1, 1}, []float64{2, 1, 1, 1})},
		"between NaN and 1":             {Linear: linear([]float64{math.NaN(), 1, 1, 1})},
		"between inf and inf":           {Nonlinear: nonlinear(atLeast(squares, inf))},
		"coefficient of NaN at index 1": {Linear: linear([]float64{0, 1, math.NaN(), 1})},
		"has 3 entries":                 {Linear: linear([]float64{0, 1, 1, 1, 1})},
		"1 lower limits, but 2":         {Nonlinear: core.NonlinearConstraints{Lower: []float64{0}, Upper: []float64{1, 1}}},
		"neither Lower nor Upper":       {Nonlinear: core.NonlinearConstraints{Func: nonlinear().Func}},
		"2 starts for 2 rows":           sparse([]int{0, 1}, []int{0}),
		"must run from 0":               sparse([]int{1, 1, 2}, []int{0, 1}),
		"ends before it starts":         sparse([]int{0, 3, 2}, []int{0, 1}),
		"in column 2":                   sparse([]int{0, 1, 2}, []int{0, 2}),
		"two entries":                   sparse([]int{0, 0, 2}, []int{1, 1}),
	} {
		wantError(t, core.NewSolver(2).SetConstraints(&constraints), core.BadArgument, cause)
	}
}

func TestWhatConstraintsDoNotWorkWithIsRefused(t *testing.T) {
	p := hs71()
	made := func(options core.Options) *core.Solver {
		s := newSolver(t, 4, options)
		must(t, s.SetConstraints(&p.constraints))
		return s
	}
	for name, value := range (core.Options{"l1": 1, "method": "fr", "loss": "huber", "preconditioner": filled(4, 1)}) {
		wantError(t, made(core.Options{name: value}).Start(p.x0), core.BadOption, name, "constraints")
	}
	wantError(t, made(core.Options{"covariance": true, "metric": "limited"}).Start(p.x0), core.BadOption, "full metric")
	wantError(t, newSolver(t, 4, core.Options{"ctol": 1}).Start(p.x0), core.BadOption, "ctol", "constraints")
	ranked := made(nil)
	ranked.SetReduction(func([]float64, int) error { return nil })
	wantError(t, ranked.Start(p.x0), core.BadOption, "ranks")
	wantError(t, many.New(made(nil), 1).Start(p.x0, true), core.BadOption, "general constraints")
	wantError(t, p.start(t).SetConstraints(nil), core.OutOfOrder, "during a run")
	problem := p.f.fused()
	problem.Constraints = &core.Constraints{Nonlinear: core.NonlinearConstraints{Lower: []float64{0}}}
	_, err := core.Minimize(t.Context(), problem, p.x0, nil)
	wantError(t, err, core.BadArgument, "give their function")
}
