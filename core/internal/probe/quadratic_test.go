package probe

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/factor"
	"armijo/core/internal/region"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

func TestQuadraticStartsFromTheLastLengthsAndNotFromStaleAxes(t *testing.T) {
	r := trialOfCurves(0, false, unbounded, unitBowl)
	r.measureScales()
	r.axes.SetDiagonal([]float64{1e6})
	r.openAt(Hessian)
	q := &r.model.quadratic
	q.guessSteps(&r.site, true)
	if q.begin(&r.site); r.stencilRound() {
		t.Error("the first step did not fit")
	}
}

func TestQuadraticStartsFromTheSizeOfXWhereFHasNone(t *testing.T) {
	r := newTrial(func(_, x []float64) float64 { return x[0] * x[0] }, []float64{0}, false, unbounded)
	r.scales.length[0] = 1
	r.openAt(Hessian)
	q := &r.model.quadratic
	if q.guessSteps(&r.site, true); q.stencil.step[0] < 1e-10 {
		t.Errorf("got a step of %g", q.stencil.step[0])
	}
}

func TestQuadraticReordersTheAxesOnlyForAWholeHessian(t *testing.T) {
	for depth, reorders := range map[Depth]bool{Diagonal: false, Hessian: true} {
		r := trialOfCurves(0, false, unbounded, unitBowl, unitBowl, unitBowl)
		r.framed = r.axes.Factor(func(out, v []float64) { // the first two variables share a valley
			out[0], out[1], out[2] = 101*v[0]+100*v[1], 100*v[0]+101*v[1], v[2]
		})
		r.scales.length[0], r.scales.length[1], r.scales.length[2] = 1, 1, 1
		r.openAt(depth)
		if r.model.quadratic.guessSteps(&r.site, true); (r.axes.Order()[2] != 2) != reorders {
			t.Errorf("depth %d: got the order %d", depth, r.axes.Order())
		}
	}
}

func (r *trial) measureQuadratic(depth Depth) *quadratic {
	r.beginStencil(depth, firstStep)
	r.finishPart(&r.model.quadratic)
	return &r.model.quadratic
}

func TestQuadraticCorrectsTheLengthsOfTheAxesThatItFollows(t *testing.T) {
	r := trialOfCurves(0, false, unbounded, polynomialCurve(0, 2))
	r.frameBy(100)
	if r.measureQuadratic(Diagonal); !within(r.axes.Length(0), 0.5, 0.01) {
		t.Errorf("got %g", r.axes.Length(0))
	}
}

func TestQuadraticCouplesOnlyTheVariablesThatCanTakePart(t *testing.T) {
	for _, c := range []struct {
		name       string
		f          curve
		bounds     region.Bounds
		depth      Depth
		box, joins bool
	}{
		{"free", unitBowl, unbounded, Hessian, false, true},
		{"flat", levelCurve, unbounded, Hessian, false, false},
		{"resting on a bound", unitBowl, interval(0, 1), Hessian, false, false},
		{"resting on a bound that the step may leave", unitBowl, interval(0, 1), Hessian, true, true},
		{"pressed on a bound", polynomialCurve(1, 1), interval(0, 1), Hessian, true, false},
		{"pressed on a bound, for the matrix", polynomialCurve(1, 1), interval(0, 1), Matrix, false, true},
		{"fixed", unitBowl, interval(0, 0), Matrix, false, false},
		{"with an infinite slope", verticalTangent, unbounded, Matrix, false, false},
		{"walled in", unitBowl.definedWithin(0, 0), unbounded, Matrix, false, false},
	} {
		r := trialOfCurves(0, true, c.bounds, c.f)
		if c.box {
			r.box = arenatest.Build(func(memory *arena.Arena) *factor.Box { return factor.NewBox(memory, 1) })
		}
		if joins := r.readSettledStencil(c.depth).joins(&r.site, 0, c.depth); joins != c.joins {
			t.Errorf("%s: got %t", c.name, joins)
		}
	}
}

// upToFactoring measures one pass of the Hessian, and does not end it.
func (r *trial) upToFactoring(depth Depth) *quadratic {
	q := r.readSettledStencil(depth)
	q.couple(&r.site)
	q.atCorners = true
	r.evaluateRound(q)
	return q
}

// troughTrial has a Hessian of rank 1 in three variables, and a fourth that is flat.
func troughTrial(exact bool) *trial {
	return newTrial(func(g, x []float64) float64 {
		sum := x[0] + x[1] + x[2]
		g[0], g[1], g[2], g[3] = 2*sum, 2*sum, 2*sum, 0
		return 10 + sum*sum
	}, make([]float64, 4), exact, unbounded)
}

func TestQuadraticTakesAnotherPassOnlyWhereThereIsRoom(t *testing.T) {
	leash := func(lengths ...float64) func(*trial) {
		return func(r *trial) { r.bounds.Leash = &region.Leash{Centre: r.at, Each: lengths} }
	}
	for _, c := range []struct {
		name   string
		depth  Depth
		hinder func(*trial)
		again  bool
	}{
		{"in the open", Hessian, func(*trial) {}, true},
		{"on a bound", Hessian, func(r *trial) { r.bounds.Lower = []float64{-1, 0, -1, -1} }, false},
		{"at a wall", Hessian, func(r *trial) { r.model.quadratic.stencil.closed[0] = 1 }, false},
		{"with a short max_step", Hessian, leash(1, 1e-6, 1, 1), false},
		{"with a long max_step", Hessian, leash(10, 10, 10, 10), true},
		{"with the flat variable in the matrix", Matrix, func(*trial) {}, false},
	} {
		r := troughTrial(true)
		q := r.upToFactoring(c.depth)
		if c.hinder(r); q.next(&r.site) != c.again {
			t.Errorf("%s: got %t", c.name, !c.again)
		}
	}
}

func TestQuadraticReusesEntriesOnlyToSpareTheCornersOfATest(t *testing.T) {
	for _, c := range []struct {
		depth         Depth
		exact, reuses bool
	}{{Hessian, false, true}, {Hessian, true, false}, {Errors, false, false}} {
		r := troughTrial(c.exact)
		q := r.upToFactoring(c.depth)
		if again := q.next(&r.site); !again || (q.hessian.known > 0) != c.reuses {
			t.Errorf("%+v: another pass is %t, and keeps %d axes", c, again, q.hessian.known)
		}
	}
}

func TestQuadraticClaimsNothingOfAxesThatOverflow(t *testing.T) {
	r := trialOfCurves(0, true, unbounded, polynomialCurve(0, -1), unitBowl)
	q := r.upToFactoring(Hessian)
	q.stencil.length[1] = math.Inf(1)
	if again := q.next(&r.site); again || q.found.complete || floats.Norm(q.hessian.curvature, 1) != 0 {
		t.Errorf("another pass is %t, with %+v and curvatures of %g", again, q.found, q.hessian.curvature)
	}
}

func TestQuadraticLeavesOnlyALargeMatrixFromGradientsUnfactored(t *testing.T) {
	for _, c := range []struct {
		n               int
		exact, factored bool
	}{{2, true, true}, {mostRefined + 1, true, false}, {mostRefined + 1, false, true}} {
		r := trialOfCurves(0, c.exact, unbounded, slices.Repeat([]curve{unitBowl}, c.n)...)
		r.Surroundings = r.newCurvature(Matrix).around
		r.at.F = 10
		r.Start(r.at.X)
		q := r.readSettledStencil(Matrix)
		q.couple(&r.site) // the corners would all be 0
		if q.endPass(&r.site); q.found.complete != c.factored {
			t.Errorf("%+v: got %+v", c, q.found)
		}
	}
}

func TestQuadraticLeadsDownTheSteepestAxis(t *testing.T) {
	for steepest, squares := range map[int][2]float64{0: {-100, -1}, 1: {-1, -100}, -1: {1, 100}} {
		q := trialOfCurves(0, true, unbounded, polynomialCurve(0, squares[0]), polynomialCurve(0, squares[1])).measureQuadratic(Hessian)
		leading := slices.IndexFunc(q.down, func(move float64) bool { return move != 0 })
		if leading != steepest || q.found.definite != (steepest < 0) {
			t.Errorf("%g: got %g and %+v", squares, q.down, q.found)
		}
	}
}

func TestQuadraticClaimsTheSecondDifferenceOfItsLine(t *testing.T) {
	saddle := func(g, x []float64) float64 { return 10 + x[0]*x[0] + x[1]*x[1] + 4*x[0]*x[1] }
	for _, c := range []struct {
		name   string
		f      function
		bounds region.Bounds
		depth  Depth
	}{
		{"a saddle that only the corners show", saddle, unbounded, Hessian},
		{"a straight slope", sumOfCurves(0, unitBowl, polynomialCurve(1, 0)), unbounded, Hessian},
		{"a flat variable", sumOfCurves(0, unitBowl, levelCurve), unbounded, Hessian},
		{"a variable that is left out", sumOfCurves(0, unitBowl, polynomialCurve(1, 1)), region.Bounds{Lower: []float64{-0.1, -0.1}}, Errors},
		{"a diagonal, after a Hessian elsewhere", sumOfCurves(0, unitBowl, unitBowl), unbounded, Diagonal},
	} {
		r := newTrial(saddle, []float64{0, 0}, false, c.bounds)
		r.measureQuadratic(Hessian)
		r.Forget()
		r.f = c.f
		claimed, terms := r.measureQuadratic(c.depth).mixSteps(&r.site, 1)
		g := make([]float64, 2)
		want := c.f(g, r.step) + c.f(g, []float64{-r.step[0], -r.step[1]}) - 2*r.at.F
		if !(math.Abs(claimed-want) < 0.01*terms) {
			t.Errorf("%s: got %g, want %g", c.name, claimed, want)
		}
	}
}

func TestQuadraticKeepsALineOfValuesOffAWall(t *testing.T) {
	for _, exact := range bothForms { // with a gradient, the line is there to see the wall
		r := trialOfCurves(0, exact, unbounded, unitBowl.definedWithin(-1, 0))
		if r.measureQuadratic(Hessian).mixSteps(&r.site, 1); (r.step[0] != 0) != exact {
			t.Errorf("exact %t: the line moves by %g", exact, r.step[0])
		}
	}
}

func TestQuadraticLeavesAFlatVariableOutOfItsLine(t *testing.T) {
	r := trialOfCurves(0, false, unbounded, unitBowl, levelCurve)
	if r.measureQuadratic(Hessian).mixSteps(&r.site, 1); r.step[0] == 0 || r.step[1] != 0 {
		t.Errorf("the line moves by %g", r.step)
	}
}
