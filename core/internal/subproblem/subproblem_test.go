package subproblem

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/sparse"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

func filled(n int, value float64) []float64 { return slices.Repeat([]float64{value}, n) }

func normals(random *rand.Rand, n int) (v []float64) {
	for range n {
		v = append(v, random.NormFloat64())
	}
	return v
}

func wantNear(t *testing.T, got, want []float64, tolerance float64) {
	t.Helper()
	if gap := floats.Distance(got, want, math.Inf(1)); !(gap <= tolerance) {
		t.Fatalf("got %.6g, want %.6g", got, want)
	}
}

// free is a model without limits.
func free(g []float64, m int) *Model {
	n := len(g)
	return &Model{G: g, Lower: filled(n+m, math.Inf(-1)), Upper: filled(n+m, math.Inf(1)), Size: filled(n, 1), Scale: filled(m, 1), Rounding: filled(m, 0), Weights: filled(m, 1e3)}
}

// crowded has limits of every kind, of which some conflict and some are copies.
func crowded(random *rand.Rand, n, m int) *Model {
	model := free(normals(random, n), m)
	for k := range model.Lower {
		centre := 0.0
		if k >= n {
			model.Rows = append(model.Rows, sparse.Whole(normals(random, n)))
			model.Rows[k-n] = model.Rows[k-n-random.IntN(min(k-n+1, 5))/4]
			centre, model.Weights[k-n] = random.NormFloat64(), math.Exp(2*random.NormFloat64())
		}
		switch random.IntN(5) {
		case 0:
			model.Lower[k], model.Upper[k] = centre, centre
		case 1:
			model.Lower[k], model.Upper[k] = centre-random.Float64(), centre+random.Float64()
		case 2:
			model.Lower[k] = centre
		case 3:
			model.Upper[k] = centre
		}
	}
	return model
}

func solution(t *testing.T, planner Planner, model *Model) (step, multipliers []float64) {
	t.Helper()
	step, multipliers = make([]float64, len(model.G)), make([]float64, len(model.Lower))
	if solved := planner.Solve(model, step, multipliers); !solved {
		t.Fatal("it was not solved")
	}
	return step, multipliers
}

// wantOptimal checks the conditions that make a step the minimum.
func wantOptimal(t *testing.T, metric *compact, model *Model, step, multipliers []float64, tolerance float64) {
	t.Helper()
	n, slopes := len(step), make([]float64, len(step))
	metric.multiply(slopes, step)
	floats.Add(slopes, model.G)
	floats.Sub(slopes, multipliers[:n])
	for k, multiplier := range multipliers {
		var value float64
		weight := math.Inf(1)
		if k < n {
			value = step[k]
		} else {
			value, weight = model.Rows[k-n].Dot(step), model.Weights[k-n]
			model.Rows[k-n].AddTo(slopes, -multiplier)
		}
		below, above := model.Lower[k]-value, value-model.Upper[k]
		if math.Abs(multiplier) > weight+tolerance || below > tolerance && multiplier < weight-tolerance || above > tolerance && multiplier > tolerance-weight ||
			multiplier > tolerance && below < -tolerance || multiplier < -tolerance && above < -tolerance {
			t.Fatalf("limit %d is missed by %g and %g, with a multiplier of %g and a weight of %g", k, below, above, multiplier, weight)
		}
	}
	wantNear(t, slopes, filled(n, 0), tolerance)
}

func TestEveryPlannerFindsTheMinimumOfItsModel(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		n, m := 1+random.IntN(12), 1+random.IntN(15)
		model := crowded(random, n, m)
		limited, growing := arenatest.Build(func(a *arena.Arena) *Limited { return NewLimited(a, n, m, 3) }), arenatest.Build(func(a *arena.Arena) *Growing { return NewGrowing(a, n, m) })
		if limited.Reserve(model.Rows) != nil || growing.Reserve(model.Rows) != nil {
			t.Fatal("no memory")
		}
		limited.Reset(model.Size, 2)
		growing.Reset(model.Size, 2)
		for range random.IntN(6) {
			s, y := normals(random, n), normals(random, n)
			floats.AddScaled(y, 2, s)
			limited.Learn(s, slices.Clone(y), true)
			growing.Learn(s, y, true)
		}
		step, multipliers := solution(t, limited, model)
		wantOptimal(t, &limited.metric, model, step, multipliers, 1e-2) // an interior point may have been left as it is
		step, multipliers = solution(t, growing, model)
		wantOptimal(t, &growing.young.metric, model, step, multipliers, 1e-7)
		growing.full.adopt(&growing.young.metric)
		step, multipliers = solution(t, growing.full, model)
		wantOptimal(t, &growing.young.metric, model, step, multipliers, 1e-7)
	}
}

// newton returns the step of a planner for the gradient of ½xᵀDx at ones, with one idle row.
func newton(t *testing.T, planner Planner, diagonal []float64) (*Model, []float64, []float64) {
	t.Helper()
	model := free(diagonal, 1)
	model.Rows = []sparse.Row{sparse.Whole(diagonal)}
	if reserving, ok := planner.(Reserving); ok && reserving.Reserve(model.Rows) != nil {
		t.Fatal("no memory")
	}
	step, multipliers := solution(t, planner, model)
	return model, step, multipliers
}

func TestTheDiagonalLearnsUnitsThatTheSizesMissed(t *testing.T) {
	const n = 200
	random, diagonal := rand.New(rand.NewPCG(1, 0)), make([]float64, n)
	for j := range diagonal {
		diagonal[j] = math.Pow(10, 4*random.Float64())
	}
	limited := arenatest.Build(func(a *arena.Arena) *Limited { return NewLimited(a, n, 1, 3) })
	limited.Reset(filled(n, 1), 1)
	for range 8 {
		s := normals(random, n)
		limited.Teach(s, floats.MulTo(make([]float64, n), s, diagonal))
	}
	_, step, _ := newton(t, limited, diagonal)
	wantNear(t, step, filled(n, -1), 0.3)
}

func TestAGrowingMetricKeepsLearningOnceItsPairsAreFull(t *testing.T) {
	const n = youngPairs + 20
	growing, diagonal := arenatest.Build(func(a *arena.Arena) *Growing { return NewGrowing(a, n, 1) }), floats.Span(make([]float64, n), 1, 100)
	growing.Reset(filled(n, 1), 1)
	for j := range n {
		s, y := make([]float64, n), make([]float64, n)
		s[j], y[j] = 1, diagonal[j]
		growing.Teach(s, y)
	}
	_, step, _ := newton(t, growing, diagonal)
	wantNear(t, step, filled(n, -1), 1e-12)
}

func TestTheSecondOpinionIsExactOnAQuadratic(t *testing.T) {
	random, diagonal := rand.New(rand.NewPCG(1, 0)), []float64{1, 3, 10, 30}
	sharp := arenatest.Build(func(a *arena.Arena) *Sharp { return NewSharp(a, 4, 1, 1, &sparse.Pattern{}) })
	sharp.Reset(filled(4, 1), 2)
	for range 5 {
		s := normals(random, 4)
		y := floats.MulTo(make([]float64, 4), s, diagonal)
		sharp.Note(s, y, false, [2][]float64{filled(4, 0), y}, [2][]float64{})
		sharp.Learn(s, y, false)
	}
	model, step, multipliers := newton(t, sharp, diagonal)
	if floats.Distance(step, filled(4, -1), 2) < 1e-3 || !sharp.Refine(model, step, multipliers) {
		t.Fatalf("BFGS plans %v, and was not overruled", step)
	}
	wantNear(t, step, filled(4, -1), 1e-10)
}

func TestAFittedMetricIsThatOfGaussAndNewton(t *testing.T) {
	fitted := arenatest.Build(func(a *arena.Arena) *Fitted { return NewFitted(a, 2, 1, 3) })
	fitted.Reset(filled(2, 1), 1e-9)
	matrix := arenatest.Build(func(memory *arena.Arena) jacobian.Matrix { return jacobian.TakeMatrix(memory, 3, 2) })
	copy(matrix.Entries, []float64{1, 1, 1, -1, 0, 3})
	fitted.Rebase(&matrix, []float64{1, 1, 2}, []float64{5, 0.1})
	_, step, _ := newton(t, fitted, []float64{2, 38})
	wantNear(t, step, filled(2, -1), 1e-7)
}
