package jacobian

import (
	"math"
	"slices"
	"testing"

	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/core/internal/region"
	"armijo/internal/arena"
	"armijo/internal/arena/arenatest"
)

var times = []float64{-1.3, -0.4, 0.2, 0.9, 1.7}

// rig measures the columns of x₀·g(t, x₁).
type rig struct {
	Differences
	matrix  Matrix
	columns Columns
	bounds  region.Bounds
	g       func(t, x float64) float64
	calls   int
}

func newRig(g func(t, x float64) float64) *rig {
	r := &rig{g: g}
	params := probe.Params{Step: probe.Each{All: math.NaN()}, RelStep: probe.Each{All: math.NaN()}}
	return arenatest.Build(func(memory *arena.Arena) *rig {
		r.matrix = TakeMatrix(memory, len(times), 2)
		r.columns.Take(memory, 2)
		r.Take(memory, len(times), 2, Setting{&r.matrix, &r.matrix, &r.columns, &params, &r.bounds})
		number.Fill(r.columns.Floor, 1e-30)
		return r
	})
}

func (r *rig) values(x []float64) (values []float64) {
	for _, t := range times {
		values = append(values, x[0]*r.g(t, x[1]))
	}
	return values
}

func (r *rig) measure(t *testing.T, order Order, x ...float64) {
	at, point := &Base{x, r.values(x), Norm(r.values(x))}, make([]float64, 2)
	for more := r.Begin(at, order, func(int) bool { return true }); more; more = r.Tell(at, r.values(point)) {
		r.Place(at, 0, point)
		if r.calls++; r.bounds.Inside(1, point[1]) != point[1] {
			t.Fatalf("%v is outside the bounds", point)
		}
	}
}

// want demands the second column to a share of its norm, and an Error that understates it by no more than a guessed length can.
func (r *rig) want(t *testing.T, share float64, slope func(t float64) float64) {
	t.Helper()
	var exact, missed []float64
	for i, time := range times {
		exact, missed = append(exact, slope(time)), append(missed, r.matrix.Row(i)[1]-slope(time))
	}
	if got := Norm(missed) / Norm(exact); !(got <= share && got <= 2*mostSignals*r.columns.Error[1]) {
		t.Fatalf("the column is off by %g of its norm, and says %g; want %g", got, r.columns.Error[1], share)
	}
}

func wave(t, x float64) float64 { return math.Sin(t + x) }

func TestColumnsHaveTheDigitsOfTheirOrder(t *testing.T) {
	slope := func(t float64) float64 { return 2 * math.Cos(t+0.7) }
	for name, bounds := range map[string]region.Bounds{
		"free": {}, "on a bound": {Upper: []float64{9, 0.7}}, "between two": {Lower: []float64{0, 0.7 - 1e-6}, Upper: []float64{9, 0.7 + 1e-4}},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(wave)
			r.bounds = bounds
			r.measure(t, Order{}, 2, 0.7)
			if r.want(t, 1e-7, slope); r.calls != 2 {
				t.Fatalf("it took %d calls", r.calls)
			}
			r.measure(t, Order{Central: true}, 2, 0.7)
			r.want(t, 1e-9, slope)
		})
	}
}

func TestAStepIsShortenedForADateAndLengthenedForATinyValue(t *testing.T) {
	const date = 1.7e9
	r := newRig(func(t, x float64) float64 { return math.Tanh(x - date + t) })
	r.measure(t, Order{}, 2, date)
	r.want(t, 1e-2, func(t float64) float64 { return 2 / math.Cosh(t) / math.Cosh(t) })
	r = newRig(wave)
	r.measure(t, Order{}, 2, 1e-15)
	r.want(t, 1e-3, func(t float64) float64 { return 2 * math.Cos(t) })
}

func TestALinearVariableGetsAnExactColumn(t *testing.T) {
	r := newRig(func(t, x float64) float64 { return 1e9 + t*x })
	r.columns.Linear[1] = 1
	r.measure(t, Order{Projected: true}, 1, 0.3)
	r.want(t, 1e-14, func(t float64) float64 { return t })
}

func TestADifferenceTurnsFromWhatIsNotSmooth(t *testing.T) {
	for name, beyond := range map[string]float64{"an edge": math.NaN(), "a wall": 1e4} {
		t.Run(name, func(t *testing.T) {
			r := newRig(func(t, x float64) float64 {
				if x > 0.7 {
					return beyond
				}
				return wave(t, x)
			})
			r.measure(t, Order{}, 2, 0.7)
			r.want(t, 1e-2, func(t float64) float64 { return 2 * math.Cos(t+0.7) })
		})
	}
}

func TestAKinkIsBlockedAndATurningPointIsNot(t *testing.T) {
	for power, want := range map[float64]float64{1: 1, 2: 0} {
		r := newRig(func(t, x float64) float64 { return 1 + t*t*math.Pow(math.Abs(x-0.7), power) })
		r.measure(t, Order{Central: true}, 2, 0.7)
		if !slices.Equal(r.Blocked, []float64{0, want}) || r.Rising[1] != 1 {
			t.Errorf("at power %v, Blocked is %v and Rising %v", power, r.Blocked, r.Rising)
		}
	}
}

func TestComparingFindsTheWrongEntryAndLeavesIt(t *testing.T) {
	r := newRig(wave)
	r.measure(t, Order{Central: true}, 2, 0.7)
	r.measure(t, Order{Central: true, Comparing: true}, 2, 0.7)
	if r.Worst.Share > 1e-9 {
		t.Fatalf("a right matrix has %+v", r.Worst)
	}
	r.matrix.Row(3)[1] = 5
	r.measure(t, Order{Central: true, Comparing: true}, 2, 0.7)
	if w := r.Worst; w.Row != 3 || w.Column != 1 || w.Given != 5 || math.Abs(w.Measured-2*math.Cos(1.6)) > 1e-8 || r.matrix.Row(3)[1] != 5 {
		t.Fatalf("got %+v", w)
	}
}

func TestTheLowMedianIsThatOfASort(t *testing.T) {
	for trial := range 600 {
		values := make([]float64, 1+trial%6)
		for i := range values {
			values[i] = math.Round(8 * math.Abs(number.Scatter(7*trial+i)))
		}
		if want, got := slices.Sorted(slices.Values(values))[(len(values)-1)/2], lowMedian(slices.Clone(values)); got != want {
			t.Fatalf("got %g for %v", got, values)
		}
	}
}
