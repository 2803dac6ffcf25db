package factor

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"armijo/core/internal/region"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

const n = 6

var ones = slices.Repeat([]float64{1}, n)

func randomVector(random *rand.Rand, length int) []float64 {
	v := make([]float64, length)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

// forRandomAxes runs a check on several, each with the H that it should stand for.
func forRandomAxes(check func(a *Axes, h *mat.Dense, random *rand.Rand)) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 1))
		a, h := axesAlong(mat.NewDense(n, n, randomVector(random, n*n)))
		check(a, h, random)
	}
}

func axesAlong(directions *mat.Dense) (a *Axes, h *mat.Dense) {
	size, _ := directions.Dims()
	a, h = arenatest.Build(func(memory *arena.Arena) *Axes { return New(memory, size) }), new(mat.Dense)
	a.Set(directions.RawMatrix().Data, filled(size, 1))
	h.Mul(directions.T(), directions)
	return a, h
}

func dense(a *Axes) *mat.Dense {
	h := mat.NewDense(n, n, nil)
	for i := range n {
		h.Set(i, i, 1)
		a.Apply(h.RawRowView(i), h.RawRowView(i))
	}
	return h
}

func inverse(t *testing.T, m mat.Matrix) *mat.Dense {
	t.Helper()
	var result mat.Dense
	if err := result.Inverse(m); err != nil {
		t.Fatal(err)
	}
	return &result
}

func wantMatrix(t *testing.T, after string, got, want mat.Matrix) {
	t.Helper()
	if !mat.EqualApprox(got, want, 1e-8) {
		t.Fatalf("after %s, got\n%v\nwant\n%v", after, mat.Formatted(got), mat.Formatted(want))
	}
}

func TestReorderingKeepsTheMatrix(t *testing.T) {
	forRandomAxes(func(a *Axes, h *mat.Dense, _ *rand.Rand) {
		wantMatrix(t, "Set", dense(a), h)
		if others := a.Partition(func(i int) bool { return i%3 == 0 }); others != 4 || a.Place(0) < 4 || a.Place(3) < 4 {
			t.Fatalf("got %d others, in the order %v", others, a.Order())
		}
		wantMatrix(t, "Partition", dense(a), h)
		a.Sort([]float64{1, 1e-3, 1, 1, 1, 1})
		if wantMatrix(t, "Sort", dense(a), h); a.Place(1) != n-1 {
			t.Fatalf("the most uncertain variable is not last in %v", a.Order())
		}
	})
}

func wantLengths(t *testing.T, a *Axes, h *mat.Dense) {
	t.Helper()
	lengths, hessian := make([]float64, a.n), inverse(t, h)
	a.CoordinateLengths(lengths)
	for i, length := range lengths {
		if math.Abs(length*length*hessian.At(i, i)-1) > 1e-8 || math.Abs(a.Spread(i)/math.Sqrt(h.At(i, i))-1) > 1e-8 {
			t.Fatalf("variable %d has a length of %g and a spread of %g", i, length, a.Spread(i))
		}
	}
}

func TestLengthsAreThoseOfTheDiagonals(t *testing.T) {
	forRandomAxes(func(a *Axes, h *mat.Dense, _ *rand.Rand) { wantLengths(t, a, h) })
}

func TestUpdateIsTheBFGSFormula(t *testing.T) {
	forRandomAxes(func(a *Axes, h *mat.Dense, random *rand.Rand) {
		const growth = 1.7
		s, y := randomVector(random, n), randomVector(random, n)
		floats.Scale(math.Copysign(1, floats.Dot(s, y)), y)
		pair := Pair{Step: s, S: make([]float64, n), Y: make([]float64, n)}
		pair.Resolve(a, y, n)
		a.Update(&pair, growth)

		var projection, want mat.Dense
		step, rho := mat.NewVecDense(n, s), 1/floats.Dot(s, y)
		projection.RankOne(mat.NewDiagDense(n, ones), -rho, step, mat.NewVecDense(n, y))
		want.Product(&projection, h, projection.T())
		want.Scale(growth, &want)
		want.RankOne(&want, rho, step, step)
		wantMatrix(t, "Update", dense(a), &want)
	})
}

func TestStretchNeverLeavesTheMatrixIndefinite(t *testing.T) {
	forRandomAxes(func(a *Axes, h *mat.Dense, random *rand.Rand) {
		v := mat.NewVecDense(n, randomVector(random, n))
		a.Stretch(v.RawVector().Data, -1e6, make([]float64, n))
		wantMatrix(t, "a refusal", dense(a), h)
		a.Stretch(v.RawVector().Data, 2, make([]float64, n))
		h.RankOne(h, 2, v, v)
		wantMatrix(t, "Stretch", dense(a), h)
	})
}

// along returns a Hessian in the axes, by rows in their order.
func along(a *Axes, hessian mat.Matrix) []float64 {
	z := mat.NewDense(a.n, a.n, nil)
	for k, i := range a.Order() {
		a.SetLength(i, a.Length(i)) // which makes it point forward
		a.Direction(i, true).AddTo(z.RawRowView(k), a.Length(i))
	}
	var result mat.Dense
	result.Product(z, hessian, z.T())
	return result.RawMatrix().Data
}

func TestConjugateInvertsAMeasuredHessian(t *testing.T) {
	forRandomAxes(func(a *Axes, _ *mat.Dense, random *rand.Rand) {
		var hessian mat.Dense
		root := mat.NewDense(2*n, n, randomVector(random, 2*n*n))
		hessian.Mul(root.T(), root)
		curvature := make([]float64, n)
		a.Conjugate(along(a, &hessian), make([]float64, n*n), 1e-12, curvature, make([]float64, n))
		if wantMatrix(t, "Conjugate", dense(a), inverse(t, &hessian)); !slices.Equal(curvature, ones) {
			t.Fatalf("got curvatures of %v", curvature)
		}
	})
}

func TestConjugateCountsFlatAndConcaveDirections(t *testing.T) {
	for _, last := range []float64{0, -3} {
		forRandomAxes(func(a *Axes, _ *mat.Dense, _ *rand.Rand) {
			curvature := make([]float64, n)
			a.Conjugate(along(a, mat.NewDiagDense(n, []float64{1, 2, last, 3, 4, 5})), make([]float64, n*n), 1e-9, curvature, make([]float64, n))
			slices.Sort(curvature)
			if math.Abs(curvature[0]-max(last, -1)) > 1e-3 || curvature[1] != 1 || !a.Regular() {
				t.Fatalf("for an eigenvalue of %g, got curvatures of %v", last, curvature)
			}
		})
	}
}

func TestAnApproachStaysInTheBoxAndPredictsItsDecrease(t *testing.T) {
	for _, width := range []float64{0.3, 1e6} {
		forRandomAxes(func(a *Axes, h *mat.Dense, random *rand.Rand) {
			bounds := region.Bounds{Lower: slices.Repeat([]float64{-width}, n), Upper: slices.Repeat([]float64{width}, n)}
			step, g := make([]float64, n), randomVector(random, n)
			decrease, bent := Approach(a, step, Model{X: make([]float64, n), G: g, Bounds: &bounds})
			s, gradient := mat.NewVecDense(n, step), mat.NewVecDense(n, g)
			model, whole := -floats.Dot(g, step)-mat.Inner(s, inverse(t, h), s)/2, mat.Inner(gradient, h, gradient)/2
			if math.Abs(decrease/model-1) > 1e-6 || floats.Norm(step, math.Inf(1)) > width*(1+1e-8) || bent != (decrease < whole*(1-1e-9)) {
				t.Fatalf("got %v, bent %v, with a decrease of %g; the model gives %g of %g", step, bent, decrease, model, whole)
			}
		})
	}
}

func newBox(n int) *Box {
	return arenatest.Build(func(memory *arena.Arena) *Box { return NewBox(memory, n) })
}

func TestNewtonReleasesABoundThatOnlyTheFirstSlopeHolds(t *testing.T) {
	a, step := arenatest.Build(func(memory *arena.Arena) *Axes { return New(memory, 2) }), make([]float64, 2)
	a.Factor(func(out, v []float64) { out[0], out[1] = (v[0]-0.9*v[1])/0.19, (v[1]-0.9*v[0])/0.19 })
	model := Model{X: []float64{0, 0}, G: []float64{1, 0.01}, Bounds: &region.Bounds{Lower: []float64{math.Inf(-1), 0}}}
	if decrease := newBox(2).Newton(a, step, model); math.Abs(decrease-0.9821/0.38) > 1e-12 || !floats.EqualApprox(step, []float64{-0.991 / 0.19, 0.89 / 0.19}, 1e-12) {
		t.Fatalf("got %g at %v", decrease, step)
	}
}

func TestNewtonEndsWhereNoVariableCanGain(t *testing.T) {
	forRandomAxes(func(a *Axes, h *mat.Dense, random *rand.Rand) {
		g, step, x := randomVector(random, n), make([]float64, n), make([]float64, n)
		bounds := region.Bounds{Lower: []float64{0, 0, -0.1, -0.1, math.Inf(-1), -1}, Upper: []float64{1, 0.1, 0, 0.1, 0, 1}}
		decrease := newBox(n).Newton(a, step, Model{X: x, G: g, Bounds: &bounds, Fixed: []float64{0, 0, 0, 0, 0, 1}})
		var change mat.VecDense
		if err := change.SolveVec(h, mat.NewVecDense(n, step)); err != nil || step[5] != 0 {
			t.Fatalf("got %v and %v", step, err)
		}
		if want := -floats.Dot(g, step) - floats.Dot(change.RawVector().Data, step)/2; math.Abs(decrease-want) > 1e-6 {
			t.Errorf("got a decrease of %g, and want %g", decrease, want)
		}
		for i := range n - 1 {
			if slope := g[i] + change.AtVec(i); math.Abs(slope) > 1e-6 && !bounds.Holds(i, step[i], slope) {
				t.Errorf("variable %d is at %g with a slope of %g", i, step[i], slope)
			}
		}
	})
}
