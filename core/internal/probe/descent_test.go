package probe

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"armijo/core/internal/number"
)

// descentLevel is the noise that these cases reckon with, and the rise that it excuses.
const descentLevel = 1e-9

// descentCase is a step along which f changes by a given function of the multiple.
type descentCase struct {
	change    func(t float64) float64
	step      Suggestion
	tolerance float64
	noisy     bool

	want   float64 // the multiple at which it ends
	spent  bool
	checks int // values just beside the one before
	most   int // evaluations, unless 0
}

func (c descentCase) descend(t *testing.T) (multiple float64, end Arrival, tried []float64) {
	t.Helper()
	r := newTrial(func(_, x []float64) float64 {
		if x[0] == 0 {
			return 0
		}
		if tried = append(tried, x[0]); len(tried) > 2000 {
			t.Fatal("it does not end")
		}
		return c.change(x[0])
	}, []float64{0}, false, unbounded)
	if c.noisy {
		r.noise = measuredNoise(t)
	}
	r.step[0], r.level, r.order.Tolerance = 1, descentLevel, c.tolerance
	c.step.farthest, c.step.longest = cmp.Or(c.step.farthest, 1e3), cmp.Or(c.step.longest, math.Inf(1))
	r.answer(r.descent, r.descent.Begin(c.step, descentLevel))
	x := []float64{tried[len(tried)-1]}
	end = r.descent.Arrive(x)
	return x[0] * number.Truth(end.Moved), end, tried
}

func runDescents(t *testing.T, cases map[string]descentCase) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			multiple, end, tried := c.descend(t)
			checks := 0
			for k := 1; k < len(tried); k++ {
				checks += int(number.Truth(within(tried[k], tried[k-1], 1e-3)))
			}
			if multiple != c.want || end.Spent != c.spent || checks != c.checks || c.most > 0 && len(tried) > c.most {
				t.Errorf("got %g and %+v, from %v", multiple, end, tried)
			}
		})
	}
}

// These changes are for a step that promises 1.
func asPromised(t float64) float64      { return t*t - 2*t }
func overshooting(t float64) float64    { return 4*t*t - 2*t }
func exponentialTail(t float64) float64 { return 2 * math.Expm1(-t) }
func endlessSlope(t float64) float64    { return -3 * t }

func changeOf(value float64) func(float64) float64 { return func(float64) float64 { return value } }

// exceptAt has an error at one multiple, and none beside it.
func exceptAt(multiple, value float64, change func(float64) float64) func(float64) float64 {
	return func(t float64) float64 {
		if t == multiple {
			return value
		}
		return change(t)
	}
}

func TestDescentShortensAStepThatDoesNotHelp(t *testing.T) {
	plain := Suggestion{promised: 1}
	runDescents(t, map[string]descentCase{
		"one that helps":            {change: asPromised, step: plain, want: 1, most: 1},
		"one that overshoots":       {change: overshooting, step: plain, want: 1.0 / retreat, most: 2},
		"a trifle of the promise":   {change: exceptAt(1, -1e-6, overshooting), step: plain, want: 1.0 / retreat},
		"no change":                 {change: changeOf(0), step: plain},
		"until noise hides a gain":  {change: changeOf(1), step: Suggestion{promised: 1e3 * descentLevel}, most: 6},
		"and not without an end":    {change: changeOf(1), step: Suggestion{promised: 1e60}, most: 20},
		"a push that f never shows": {change: changeOf(0), step: Suggestion{curvesDown: true}, most: 6},
	})
}

func TestDescentLengthensOnlyAPushThatFDoesNotShowYet(t *testing.T) {
	distantDrop := func(t float64) float64 { return -number.Truth(t > 2) }
	runDescents(t, map[string]descentCase{
		"a push":                {change: distantDrop, step: Suggestion{curvesDown: true, farthest: 10}, want: 10},
		"Newton's step":         {change: distantDrop, step: Suggestion{promised: 1}},
		"a push that went high": {change: exceptAt(1, 1, distantDrop), step: Suggestion{promised: 1, curvesDown: true}},
	})
}

func TestDescentTrustsTheModelWhereFCannotJudge(t *testing.T) {
	faint, excused := Suggestion{promised: 100 * descentLevel}, changeOf(descentLevel/2)
	runDescents(t, map[string]descentCase{
		"a rise within the noise":   {change: excused, step: faint, want: 1},
		"a rise beyond it":          {change: changeOf(1), step: faint},
		"once the whole has failed": {change: exceptAt(1, 1, excused), step: faint},
		"a push off a saddle":       {change: excused, step: Suggestion{curvesDown: true}},
	})
}

func TestDescentDoublesAStepThatGainsMoreThanItPromised(t *testing.T) {
	plain, pushed := Suggestion{promised: 1}, Suggestion{promised: 1, curvesDown: true}
	dome := func(height float64) func(float64) float64 {
		return exceptAt(8, 1, func(t float64) float64 { return -height * t * t })
	}
	runDescents(t, map[string]descentCase{
		"where the model curves down": {change: dome(1.5), step: pushed, want: 4},
		"where only f does":           {change: dome(3), step: plain, want: 4},
		"not for a drop in convex f":  {change: exceptAt(2, -100, exponentialTail), step: plain, want: 1},
		"not into an overflow":        {change: exceptAt(2, math.Inf(-1), endlessSlope), step: pushed, want: 1},
		"not beyond max_step":         {change: endlessSlope, step: Suggestion{promised: 1, longest: 5}, want: 4},
		"while the gain matters":      {change: exponentialTail, step: plain, tolerance: 1e-3, want: 16},
	})
}

func TestDescentOfAnEndlessSlopeEndsWhereSquaresAreFinite(t *testing.T) {
	_, end, tried := descentCase{change: endlessSlope, step: Suggestion{promised: 1}}.descend(t)
	if farthest := slices.Max(tried); !end.Moved || !number.Finite(farthest*farthest) {
		t.Fatalf("got %+v, as far as %g", end, farthest)
	}
}

func TestDescentThatIsWaryChecksOnlyASurprise(t *testing.T) {
	wary := Suggestion{promised: 1, wary: true}
	runDescents(t, map[string]descentCase{
		"none":                       {change: asPromised, step: wary, want: 1},
		"it keeps within the limit":  {change: asPromised, step: Suggestion{promised: 1, wary: true, farthest: 1}, want: 0.5},
		"in noise, any clear gain":   {change: asPromised, step: wary, noisy: true, want: 1, checks: 1},
		"a false drop":               {change: exceptAt(1, -100, asPromised), step: wary, want: 1.0 / retreat, checks: 1},
		"a true rise":                {change: overshooting, step: wary, noisy: true, want: 1.0 / retreat, checks: 1},
		"a value that is not finite": {change: exceptAt(1, math.Inf(1), asPromised), step: wary, want: 1.0 / retreat},
		"a false drop further on":    {change: exceptAt(2, -100, endlessSlope), step: wary, want: 1, checks: 2, spent: true},
	})
}

func TestDescentSaysWhetherFHasLevelledOff(t *testing.T) {
	wary, faint := Suggestion{promised: 1, wary: true}, Suggestion{promised: 100 * descentLevel, wary: true}
	quartic := func(t float64) float64 { return 1.5 * (math.Pow(max(1-t/3, 0), 4) - 1) }
	runDescents(t, map[string]descentCase{
		"the tail of an exponential": {change: exponentialTail, step: wary, tolerance: 1e-3, want: 16, spent: true},
		"one that is cut off":        {change: exceptAt(4, math.Inf(1), exponentialTail), step: wary, want: 2},
		"a quartic's minimum":        {change: quartic, step: wary, want: 4},
		"a later gain like a tail's": {change: exceptAt(1, -1.2, exceptAt(2, -1.4, changeOf(-1.55))), step: wary, want: 4},
		"a slope down to a floor":    {change: func(t float64) float64 { return endlessSlope(min(t, 2)) }, step: wary, want: 2, checks: 1},
		"nothing but noise":          {change: changeOf(0), step: wary, noisy: true, spent: true},
		"noise along a short step":   {change: changeOf(0), step: Suggestion{promised: 1}, noisy: true},
		"nothing, without noise":     {change: changeOf(0), step: wary},
		"a gain within the scatter":  {change: exceptAt(1, -300*descentLevel, changeOf(0)), step: faint, checks: 1, spent: true},
	})
}
