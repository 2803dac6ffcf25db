package probe

import (
	"math"
	"slices"
	"testing"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/region"
)

// noiseWalk is a noise line from 0 along one variable, whose size is about 1, in a range of 1.
type noiseWalk struct {
	*trial
	line     noiseLine
	rounds   int
	farthest float64
}

// newNoiseWalk takes the level that was measured before, or 0.
func newNoiseWalk(f func(x float64) float64, step, known float64) *noiseWalk {
	w := &noiseWalk{trial: newTrial(func(_, x []float64) float64 { return f(x[0]) }, []float64{0}, false, unbounded)}
	w.limits.Note([]float64{1}, 1, nil)
	w.noise.Adopt(w.at.F, noise.Reading{Deviation: known})
	w.open(Order{Depth: Hessian, Range: 1}, false)
	w.step[0] = step
	w.line.begin(1)
	return w
}

func (w *noiseWalk) finish() *noiseWalk {
	const endless = 50
	for more, x := true, []float64{0}; more && w.rounds < endless; w.rounds++ {
		for k := range w.line.size(&w.site) {
			w.line.place(&w.site, k, x)
			w.line.take(&w.site, k, &region.Point{F: w.f(nil, x)})
			w.farthest = max(w.farthest, math.Abs(x[0]))
		}
		more = w.line.next(&w.site)
	}
	return w
}

func hashOf(x float64) float64 { return number.Scatter(int(math.Float64bits(x + 3))) }

func scattered(size float64) func(float64) float64 {
	return func(x float64) float64 { return 1 + size*hashOf(x)*number.Truth(x != 0) }
}

// stairsOn has its first jump within a line of steps of 1e-7.
func stairsOn(f float64) func(float64) float64 {
	return func(x float64) float64 { return f + 1e-6*math.Floor(x/1e-6+0.65) }
}

func loneJump(height, slope float64) func(float64) float64 {
	return func(x float64) float64 { return 1 + slope*x + height*number.Truth(x > 3.5e-7) }
}

func TestANoiseLineFindsTheLevelInFewRounds(t *testing.T) {
	const rounding = 1e-15
	for name, c := range map[string]struct {
		f           func(float64) float64
		step, known float64
		level       float64 // within a factor of 30
		mostRounds  int
	}{
		"plain noise":                      {scattered(1e-6), 1e-3, 0, 1e-6, 1},
		"as it was before":                 {scattered(1e-6), 1e-3, 1e-6, 1e-6, 1},
		"noise above f":                    {scattered(100), 1e-3, 0, 100, 1},
		"which is checked if it has grown": {scattered(100), 1e-3, 1e-9, 100, 2},
		"since steep walls look the same":  {func(x float64) float64 { return 1 + 100*math.Sin(20*x) + 1e-6*hashOf(x) }, 1, 1e-6, 1e-6, 4},
		"noise under a bend":               {func(x float64) float64 { return math.Exp(x) + 1e-6*hashOf(x) }, 0.1, 0, 1e-6, 3},
		"a bend at every spacing":          {func(x float64) float64 { return 1 + 1e12*x*x*x }, 0.1, 0, rounding, 5},
		"stairs":                           {stairsOn(1), 1e-7, 0, 1e-6, 3},
		"stairs higher than f":             {stairsOn(1e-9), 1e-7, 1e-12, 1e-6, 2},
		"a lone jump":                      {loneJump(1e-6, 0), 1e-7, 0, rounding, 10},
		"one as high as the range":         {loneJump(1, 0), 1e-7, 0, rounding, 1},
	} {
		w := newNoiseWalk(c.f, c.step, c.known).finish()
		if !(math.Abs(math.Log(w.level/c.level)) < math.Log(30)) || w.rounds > c.mostRounds {
			t.Errorf("%s: got %g after %d rounds", name, w.level, w.rounds)
		}
	}
}

func TestTheSearchForMoreJumpsGoesNoFurtherThanItCanSee(t *testing.T) {
	level, sloped := newNoiseWalk(loneJump(1e-6, 0), 1e-7, 0).finish(), newNoiseWalk(loneJump(1e-6, 10), 1e-7, 0).finish()
	if level.farthest > 10 || sloped.rounds == 1 || sloped.farthest > level.farthest/10 {
		t.Errorf("it went to %g, and to %g where a slope hides them", level.farthest, sloped.farthest)
	}
}

func TestALineThatMovesNothingIsNotWidened(t *testing.T) {
	w := newNoiseWalk(stairsOn(1), 0, 0)
	w.line.jump, w.line.from = 1e-6, 1
	if w.finish(); w.rounds > 2 {
		t.Errorf("it took %d rounds", w.rounds)
	}
}

func TestAWaveringLevelDoesNotOutdateModelsForEver(t *testing.T) {
	line := noiseLine{growth: 2 * outdating}
	for line.overrules(outdating) && line.overrulings < 100 {
		line.overrulings++
	}
	if line.overrulings == 0 || line.overrulings > 10 {
		t.Errorf("it outdated %d", line.overrulings)
	}
}

func TestTheScreenMovesAllVariablesOffTheirBoundsAtOnce(t *testing.T) {
	ones := slices.Repeat([]float64{1}, 8)
	for _, bounds := range []region.Bounds{{Lower: ones}, {Upper: ones}} {
		r, x := newTrial(func(_, _ []float64) float64 { return 1 }, ones, false, bounds), make([]float64, len(ones))
		r.model.screen.aim(&r.site)
		if r.model.screen.place(&r.site, 0, x); slices.Contains(x, 1) {
			t.Errorf("got %v", x)
		}
	}
}

func TestALevelScreenIsHeldAgainstTheSlopesOnlyOnce(t *testing.T) {
	r := newTrial(func(_, _ []float64) float64 { return 1 }, []float64{1}, false, unbounded)
	r.model.screen.aim(&r.site)
	r.at.G[0] = 1e3
	first := r.model.mayBeStepped(&r.site)
	if r.model.aimAtSteps(&r.site); !first || r.model.mayBeStepped(&r.site) {
		t.Errorf("got %v, and then the same", first)
	}
}
