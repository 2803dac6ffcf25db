package direction

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"armijo/core/internal/direction/directiontest"
	"armijo/core/internal/record"
	"armijo/internal/arena"
)

func TestPairsMatchDenseBFGS(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		n, slots := rapid.IntRange(1, 8).Draw(t, "n"), rapid.IntRange(1, 6).Draw(t, "slots")
		draw := func(low, high float64) []float64 {
			v := make([]float64, n)
			for i := range v {
				v[i] = low + (high-low)*random.Float64()
			}
			return v
		}
		memory, err := arena.New(1 << 16)
		if err != nil {
			t.Fatal(err)
		}
		p := newPairs(memory, slots)
		d, y := make([][]float64, slots), make([][]float64, slots)
		var allS, allY [][]float64
		for range rapid.IntRange(1, 3*slots).Draw(t, "pairs") {
			p.vacate()
			slot := p.next
			d[slot], y[slot], p.weight[slot] = draw(-1, 1), draw(0.2, 5), 0.1+random.Float64()
			floats.Mul(y[slot], d[slot]) // each pair has a Hessian of its own
			p.push()
			for _, i := range p.live() {
				*p.product(i, slot) = floats.Dot(d[i], y[slot])
			}
			allS, allY = append(allS, floats.ScaleTo(make([]float64, n), p.weight[slot], d[slot])), append(allY, y[slot])
		}
		kept := min(slots, len(allS))
		if rapid.Bool().Draw(t, "vacate") {
			p.vacate()
			kept = min(kept, slots-1)
		}

		g, start := draw(-1, 1), draw(0.2, 5)
		for _, i := range p.live() {
			p.alongS[i] = floats.Dot(d[i], g)
		}
		gHg := p.firstLoop()
		q := append([]float64(nil), g...)
		for _, i := range p.live() {
			floats.AddScaled(q, -p.alongS[i], y[i])
		}
		got := floats.MulTo(make([]float64, n), start, q)
		gHg += floats.Dot(q, got)
		for _, i := range p.live() {
			p.alongY[i] = floats.Dot(y[i], got)
		}
		p.secondLoop()
		for _, i := range p.live() {
			floats.AddScaled(got, p.alongY[i], d[i])
		}

		want := make([]float64, n)
		h := directiontest.DenseBFGS(mat.NewDiagDense(n, start), allS[len(allS)-kept:], allY[len(allY)-kept:])
		mat.NewVecDense(n, want).MulVec(h, mat.NewVecDense(n, g))
		if !floats.EqualApprox(got, want, 1e-10) || !(math.Abs(gHg/floats.Dot(g, want)-1) < 1e-10) {
			t.Fatalf("got Hg = %v and gᵀHg = %v, want %v and %v", got, gHg, want, floats.Dot(g, want))
		}
	})
}

// square is a record.Visitor that notes what it is shown, and then loads it doubled.
type square struct {
	record.Visitor
	shown []float64
}

func (s *square) Floats(_ string, values []float64) {
	s.shown = slices.Clone(values)
	floats.Scale(2, values)
}

func TestACheckpointHoldsEachProductInTheColumnOfItsNewerPair(t *testing.T) {
	p := pairs{slots: 3, next: 1, cross: []float64{1, 2, 3, 4, 5, 6}} // from the oldest on, the slots are 1, 2 and 0
	var file square
	p.visitCross(&file, "cross")
	if want := []float64{1, 2, 4, 0, 3, 0, 0, 5, 6}; !slices.Equal(file.shown, want) {
		t.Errorf("saved %v, want %v", file.shown, want)
	}
	if want := []float64{2, 4, 6, 8, 10, 12}; !slices.Equal(p.cross, want) {
		t.Errorf("loaded %v, want %v", p.cross, want)
	}
}
