package probe

import (
	"slices"
	"testing"

	"armijo/core/internal/region"
)

// arrivedFrom is a measurement by values in a range of 1, whose lengths are still to be filled in.
func arrivedFrom(origin, x []float64, bounds region.Bounds) *trial {
	r := newTrial(func(_, _ []float64) float64 { return 1 }, x, false, bounds)
	r.Start(origin)
	r.open(Order{Depth: Hessian, Range: 1}, false)
	return r
}

func TestWhichVariablesAreLostOrHaveLevelledOff(t *testing.T) {
	const flat, steep, faint, fainter = 0, 1, 1e4, 1e7 // lengths
	at100 := []float64{100}
	for name, c := range map[string]struct {
		origin, length float64 // it is at 100 now
		spread         float64 // along the axes
		natural        float64 // 1 unless given
		bounds         region.Bounds
		framed, pinned bool
		lost, levelled bool
	}{
		"one that matters":                {length: steep},
		"one on a plateau":                {length: flat, lost: true, levelled: true},
		"or nearly so":                    {length: fainter, lost: true, levelled: true},
		"even if it never mattered much":  {length: flat, natural: 1e3, lost: true, levelled: true},
		"one that was only jostled":       {origin: 99, length: flat},
		"one that is on its lower bound":  {origin: 200, length: flat, bounds: region.Bounds{Lower: at100}},
		"or on its upper one":             {length: flat, bounds: region.Bounds{Upper: at100}},
		"a pin is no bound":               {length: flat, pinned: true, lost: true, levelled: true},
		"one pinned near its start":       {origin: 99, length: flat, pinned: true, levelled: true},
		"one that hardly matters now":     {length: faint, levelled: true},
		"and never did":                   {length: faint, natural: 1e3},
		"one far out along a valley":      {origin: 1, length: steep, spread: fainter, framed: true, lost: true, levelled: true},
		"by axes that are out of date":    {origin: 1, length: steep, spread: fainter},
		"one in a valley near its start":  {origin: 50, length: steep, spread: fainter, framed: true},
		"a start at 0 tells no size":      {length: steep, spread: fainter, framed: true},
		"a flat one's axis means nothing": {origin: 1, length: flat, spread: steep, framed: true, lost: true, levelled: true},
	} {
		r, x := arrivedFrom([]float64{c.origin}, at100, c.bounds), []float64{0}
		r.limits.Note([]float64{1}, max(c.natural, 1), nil)
		r.axes.SetDiagonal([]float64{c.spread})
		r.scales.length[0], r.framed = c.length, c.framed
		if c.pinned {
			r.bounds.Pinned[0] = 100
		}
		thrown := r.test.Rewind(x)
		if (x[0] == c.origin) != c.lost || thrown != (c.lost && !c.pinned) || (r.test.levelled() > 0) != c.levelled {
			t.Errorf("%s: rewound to %g, thrown %v, levelled %d", name, x[0], thrown, r.test.levelled())
		}
	}
}

func TestOneThrownVariableIsWorthASecondStart(t *testing.T) {
	r, x := arrivedFrom([]float64{1, 2}, []float64{100, 100}, unbounded), make([]float64, 2)
	r.limits.Note([]float64{1, 1}, 1, nil)
	r.bounds.Pinned[1] = 100
	if thrown := r.test.Rewind(x); !thrown || !slices.Equal(x, []float64{1, 2}) {
		t.Errorf("got %v at %v", thrown, x)
	}
}

func TestTwoGradientsTellALostVariableFromOneThatMatters(t *testing.T) {
	f := func(g, x []float64) float64 {
		g[0], g[1] = 2*(x[0]-5), 2e-12*(x[1]-6)
		return 1 + (x[0]-5)*(x[0]-5) + 1e-12*(x[1]-6)*(x[1]-6)
	}
	r, x := newTrial(f, []float64{5.001, 5}, true, unbounded), make([]float64, 2)
	r.Start([]float64{1, 1})
	r.limits.Note([]float64{1, 1}, 1, nil)
	found := r.measure(Diagonal)
	if r.test.Rewind(x); found.Levelled != 2 || !slices.Equal(x, []float64{5.001, 1}) {
		t.Errorf("rewound to %v, with %+v", x, *found)
	}
}
