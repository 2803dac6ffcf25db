package linear

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/number"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

// rig is a model of random J and r, with gonum's view of them.
type rig struct {
	Model
	m, n    int
	j       *mat.Dense
	r, step []float64
	// reflects forbids the normal equations.
	reflects bool
}

func newRig(seed uint64, m, n int) *rig {
	random := rand.New(rand.NewPCG(seed, 0))
	g := &rig{m: m, n: n, j: mat.NewDense(m, n, nil), r: make([]float64, m), step: make([]float64, n)}
	arenatest.Build(func(memory *arena.Arena) *rig { g.Take(memory, m, n, true); return g })
	g.j.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, g.j)
	for i := range g.r {
		g.r[i] = random.NormFloat64()
	}
	for j := range n {
		g.Free[j], g.Size[j] = 1, math.Exp(random.NormFloat64())
	}
	return g
}

func (g *rig) factor(errors float64) {
	matrix, norms, gradient := new(jacobian.Matrix), make([]float64, g.n), make([]float64, g.n)
	arenatest.Build(func(memory *arena.Arena) *jacobian.Matrix { matrix.TakeWithGram(memory, g.m, g.n); return matrix })
	copy(matrix.Entries, g.j.RawMatrix().Data)
	matrix.Survey(gradient, g.r)
	matrix.Norms(norms, nil)
	if g.reflects {
		gradient = nil
	}
	g.Factor(&System{Matrix: matrix, Gradient: gradient, Norm: norms, Error: slices.Repeat([]float64{errors}, g.n), Pulls: g.r, Scale: floats.Norm(g.r, 2), LeastError: number.Epsilon})
}

// after returns the model's fall to the step, and its gradient there.
func (g *rig) after() (fall float64, gradient []float64) {
	var r, slopes mat.VecDense
	r.MulVec(g.j, mat.NewVecDense(g.n, g.step))
	r.AddVec(&r, mat.NewVecDense(g.m, g.r))
	slopes.MulVec(g.j.T(), &r)
	return (floats.Dot(g.r, g.r) - mat.Dot(&r, &r)) / 2, slopes.RawVector().Data
}

func wantClose(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func TestTheStepAndTheCovarianceAreThoseOfTheNormalEquations(t *testing.T) {
	for seed, m := range slices.Repeat([]int{5, 6, blockHeight, 3*blockHeight + 1}, 2) {
		g := newRig(uint64(seed%4), m, 5)
		g.reflects = seed >= 4
		g.factor(0)
		promise := g.Step(g.step, math.Inf(1), &Room{})
		fall, gradient := g.after()
		wantClose(t, "the gradient and the fall", append(gradient, promise), append(make([]float64, g.n), fall), 1e-10)
		var want mat.Dense
		want.Mul(g.j.T(), g.j)
		if err := want.Inverse(&want); err != nil {
			t.Fatal(err)
		}
		got := make([]float64, g.n*g.n)
		g.Covariance(got, 1)
		wantClose(t, "the covariance", append(got, g.Variance(3)), append(want.RawMatrix().Data, want.At(3, 3)), 1e-9)
	}
}

func TestADampedStepHasAboutTheRadiusAndIsTheLowestThere(t *testing.T) {
	for seed := range uint64(30) {
		g := newRig(seed, 9, 4)
		g.factor(0)
		g.Step(g.step, math.Inf(1), &Room{})
		radius := g.Length(g.step) * math.Pow(0.3, float64(1+seed%8))
		g.Step(g.step, radius, &Room{})
		_, gradient := g.after()
		for j := range gradient { // each is then −λ
			gradient[j] *= g.Size[j] * g.Size[j] / g.step[j]
		}
		wantClose(t, "the damping", gradient, slices.Repeat(gradient[:1], g.n), 1e-7)
		wantClose(t, "the length", []float64{g.Length(g.step) / radius}, []float64{1}, 0.1)

		corrected, zero := make([]float64, g.n), slices.Clone(g.step)
		clear(g.step)
		_, gradient = g.after()
		g.Correct(corrected, gradient)
		wantClose(t, "the correction for r itself", corrected, zero, 1e-9)
	}
}

func TestAStepWithinARoomMeetsItsConditions(t *testing.T) {
	for seed := range uint64(50) {
		g := newRig(seed, 12, 6)
		g.Free[seed%6] = 0
		g.factor(0)
		room := &Room{slices.Repeat([]float64{-0.1}, g.n), slices.Repeat([]float64{0.2}, g.n)}
		g.Step(g.step, math.Inf(1), room)
		_, gradient := g.after()
		for j, move := range g.step {
			projected := g.Free[j] * min(max(move-gradient[j], -0.1), 0.2)
			wantClose(t, "a projected step", []float64{projected}, []float64{move}, 1e-10)
		}
	}
}

func TestWithoutFullRankTheStepIsTheShortest(t *testing.T) {
	for seed := range uint64(20) {
		g := newRig(seed, []int{3, 20}[seed%2], 5)
		for i := range g.m { // the last column is a multiple of the second, but for its errors
			g.j.Set(i, 4, 3*g.j.At(i, 1)*(1+1e-9*number.Scatter(i)))
		}
		g.factor(1e-9)
		g.Step(g.step, math.Inf(1), &Room{})
		var scaled mat.Dense
		var svd mat.SVD
		var want mat.VecDense
		scaled.Mul(g.j, mat.NewDiagDense(g.n, g.Size))
		svd.Factorize(&scaled, mat.SVDThin)
		svd.SolveVecTo(&want, mat.NewVecDense(g.m, g.r), min(g.m, 4))
		want.MulElemVec(&want, mat.NewVecDense(g.n, g.Size))
		want.ScaleVec(-1, &want)
		wantClose(t, "the step and the rank", append(g.step, float64(g.Rank)), append(want.RawVector().Data, float64(min(g.m, 4))), 1e-6)
		if g.m > g.n {
			wantClose(t, "what is lost", g.Lost, []float64{0, 1, 0, 0, 1}, 0)
		}
	}
}

func TestAugmentAddsToTheHessianOrDeclines(t *testing.T) {
	g := newRig(1, 9, 3)
	extra := []float64{2, -1, 0.5, -1, 3, 0, 0.5, 0, -0.3}
	g.factor(0)
	if g.Augment(floats.ScaleTo(make([]float64, 9), -100, extra)) || !g.Augment(extra) {
		t.Fatal("only the term that leaves no minimum must be declined")
	}
	g.Step(g.step, math.Inf(1), &Room{})
	_, gradient := g.after()
	for j := range gradient {
		gradient[j] += floats.Dot(extra[3*j:][:3], g.step)
	}
	wantClose(t, "the gradient", gradient, make([]float64, 3), 1e-12)
}

// The last column comes ever nearer to the first. The normal equations alone would lose all digits of its variance.
func TestTheCovarianceKeepsItsDigitsAtAnyCondition(t *testing.T) {
	for _, errors := range []float64{0, 1e-8} {
		for gap := 0.1; gap > 1e-7; gap /= 3 {
			g, exact := newRig(2, 40, 20), newRig(2, 40, 20)
			for i := range g.m {
				g.j.Set(i, g.n-1, g.j.At(i, 0)+gap*g.j.At(i, g.n-1))
			}
			g.factor(errors)
			exact.factor(0)
			if g.Rank < g.n {
				continue
			}
			share := g.Variance(g.n-1) * gap * gap / exact.Variance(g.n-1)
			wantClose(t, "the variance", []float64{share}, []float64{1}, 1e-9+1e-14/gap+0.1*g.Doubt)
		}
	}
}
