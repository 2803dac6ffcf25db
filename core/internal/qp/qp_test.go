package qp

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

type instance struct {
	Problem
	n    int
	axes *mat.Dense // as rows
}

func draw(random *rand.Rand) instance {
	n, m := 1+random.IntN(4), random.IntN(4)
	normals := func(count int) []float64 {
		v := make([]float64, count)
		for i := range v {
			v[i] = random.NormFloat64()
		}
		return v
	}
	in := instance{Problem{G: normals(n), Rows: normals(m * n), Lower: normals(n + m), Upper: normals(n + m)}, n, mat.NewDense(n, n, normals(n*n))}
	for k := range n + m {
		in.Lower[k]--
		in.Upper[k] = in.Lower[k] + 2*math.Abs(in.Upper[k])
		switch random.IntN(8) {
		case 0:
			in.Upper[k] = in.Lower[k]
		case 1, 2:
			in.Lower[k] = math.Inf(-1)
		case 3, 4:
			in.Upper[k] = math.Inf(1)
		}
	}
	if m > 1 && random.IntN(3) == 0 { // a redundant row
		floats.ScaleTo(in.Rows[n:2*n], 3, in.Rows[:n])
		in.Lower[n+1], in.Upper[n+1] = 3*in.Lower[n], 3*in.Upper[n]
	}
	return in
}

func (in instance) normal(k int) []float64 {
	if k >= in.n {
		return in.Rows[(k-in.n)*in.n:][:in.n]
	}
	unit := make([]float64, in.n)
	unit[k] = 1
	return unit
}

func (in instance) hessian() *mat.Dense {
	var b mat.Dense
	b.Mul(in.axes.T(), in.axes)
	_ = b.Inverse(&b)
	return &b
}

// enumerate solves the equations of every active set, and returns the greatest decrease among the feasible ones, or −∞.
func (in instance) enumerate() (best float64) {
	best, b, count := math.Inf(-1), in.hessian(), len(in.Lower)
	for code := range int(math.Pow(3, float64(count))) {
		var active []int
		right := floats.ScaleTo(make([]float64, in.n), -1, in.G)
		for k, rest := 0, code; k < count; k, rest = k+1, rest/3 {
			if rest%3 > 0 {
				active, right = append(active, k), append(right, []float64{in.Lower[k], in.Upper[k]}[rest%3-1])
			}
		}
		if len(active) > in.n || math.IsInf(floats.Norm(right, 1), 0) {
			continue
		}
		system := mat.NewDense(len(right), len(right), nil)
		system.Slice(0, in.n, 0, in.n).(*mat.Dense).Copy(b)
		for place, k := range active {
			for i, entry := range in.normal(k) {
				system.Set(i, in.n+place, entry)
				system.Set(in.n+place, i, entry)
			}
		}
		var solution mat.VecDense
		if err := solution.SolveVec(system, mat.NewVecDense(len(right), right)); err == nil && in.allows(solution.RawVector().Data[:in.n]) {
			s := solution.SliceVec(0, in.n)
			best = max(best, -mat.Dot(s, mat.NewVecDense(in.n, in.G))-mat.Inner(s, b, s)/2)
		}
	}
	return best
}

func (in instance) allows(step []float64) bool {
	for k, lower := range in.Lower {
		if value := floats.Dot(in.normal(k), step); !(value > lower-1e-9 && value < in.Upper[k]+1e-9) {
			return false
		}
	}
	return true
}

// solve takes the variables in units of their own, and returns the step in the first.
func (in instance) solve(units []float64) (q *Solver, step []float64, decrease float64, status Status) {
	q = arenatest.Build(func(memory *arena.Arena) *Solver { return New(memory, in.n, len(in.Lower)-in.n) })
	p := Problem{G: floats.DivTo(make([]float64, in.n), in.G, units), Lower: append([]float64{}, in.Lower...), Upper: append([]float64{}, in.Upper...)}
	floats.Mul(p.Lower[:in.n], units)
	floats.Mul(p.Upper[:in.n], units)
	for k := in.n; k < len(in.Lower); k++ {
		p.Rows = append(p.Rows, floats.DivTo(make([]float64, in.n), in.normal(k), units)...)
	}
	for k := range in.n {
		floats.MulTo(q.Axis(k), in.axes.RawRowView(k), units)
	}
	step = make([]float64, in.n)
	decrease, status = q.Solve(p, step)
	floats.Div(step, units)
	return q, step, decrease, status
}

func TestTheMinimumIsThatOfTheBestActiveSetInAnyUnits(t *testing.T) {
	random, counts := rand.New(rand.NewPCG(3, 4)), map[Status]int{}
	for range 1500 {
		in := draw(random)
		if mat.Cond(in.axes, 2) > 300 { // the enumeration would lose its digits
			continue
		}
		want, units := in.enumerate(), make([]float64, in.n)
		for i := range units {
			units[i] = math.Pow(10, 12*random.Float64()-6)
		}
		_, step, decrease, status := in.solve(units)
		counts[status]++
		if feasible := !math.IsInf(want, -1); feasible != (status == Solved) || feasible && (!in.allows(step) || math.Abs(decrease-want) > 1e-7*(1+math.Abs(want))) {
			t.Fatalf("got %g at %v with status %d, and want %g, for %+v", decrease, step, status, want, in.Problem)
		}
	}
	if counts[Solved] < 500 || counts[Infeasible] < 100 || counts[Stalled] > 0 {
		t.Fatalf("the statuses were %v", counts)
	}
}

func TestTheMultipliersBalanceTheGradient(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		in := draw(random)
		q, step, _, status := in.solve([]float64{1, 1, 1, 1}[:in.n])
		if status != Solved || mat.Cond(in.axes, 2) > 300 {
			continue
		}
		var slopes mat.VecDense
		slopes.MulVec(in.hessian(), mat.NewVecDense(in.n, step))
		left, size := floats.AddTo(make([]float64, in.n), in.G, slopes.RawVector().Data), 1+slopes.Norm(2)
		for k, lower := range in.Lower {
			multiplier, value := q.Multiplier(k), floats.Dot(in.normal(k), step)
			if floats.AddScaled(left, -multiplier, in.normal(k)); multiplier > 0 && value > lower+1e-9 || multiplier < 0 && value < in.Upper[k]-1e-9 {
				t.Fatalf("constraint %d has the multiplier %g at %g, in %+v", k, multiplier, value, in.Problem)
			}
		}
		if floats.Norm(left, 2) > 1e-8*size {
			t.Fatalf("%v is left, in %+v", left, in.Problem)
		}
	}
}

func TestDataThatAreNotFiniteStall(t *testing.T) {
	in := instance{Problem{G: []float64{math.NaN()}, Lower: []float64{0}, Upper: []float64{1}}, 1, mat.NewDense(1, 1, []float64{1})}
	if _, _, _, status := in.solve([]float64{1}); status != Stalled {
		t.Fatalf("got status %d", status)
	}
}
