package profile

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"
)

func parabola(distance float64) float64 { return distance * distance }

// until is one profile up to a distance, and a constant beyond.
func until(edge float64, profile func(float64) float64, beyond float64) func(float64) float64 {
	return func(distance float64) float64 {
		if distance > edge {
			return beyond
		}
		return profile(distance)
	}
}

func constant(rise float64) func(float64) float64 { return func(float64) float64 { return rise } }

func TestCrossingOfEachShapeOfProfile(t *testing.T) {
	inf, misled := math.Inf(1), false
	for name, c := range map[string]struct {
		profile           func(distance float64) float64
		zero              float64
		first, size, room float64 // 0 for 1, 1 and no bound
		shown             float64 // by the other side
		want              Kind
		cause             string
		mostSamples       int
		farthest          float64
	}{
		"a parabola, from too near":          {profile: parabola, first: 0.7, want: Crossing, mostSamples: 2},
		"a parabola, in a large size":        {profile: parabola, first: 0.7, size: 1e3, want: Crossing, farthest: 2},
		"a parabola, from a blind step":      {profile: parabola, first: 1e-12, want: Crossing, mostSamples: 20},
		"an edge just beyond the end":        {profile: until(1.5, parabola, inf), first: 1.6, want: Crossing, mostSamples: 3},
		"an edge far before the start":       {profile: until(1.5, parabola, inf), first: 1e6, want: Crossing, mostSamples: 14},
		"an edge at the minimum":             {profile: constant(inf), want: Failed, cause: "finite"},
		"a slow rise that slows":             {profile: func(d float64) float64 { return math.Sqrt(math.Log2(1+d)) / 3 }, want: Crossing},
		"a slow rise that quickens":          {profile: func(d float64) float64 { return d / 1e3 }, want: Crossing},
		"a rise too slow to follow":          {profile: func(d float64) float64 { return math.Pow(d, 0.001) / 2 }, want: Failed, cause: "neither", mostSamples: 100},
		"a hump below the level":             {profile: func(d float64) float64 { return 0.5/d + parabola(d/10) }, size: 10, want: Crossing, mostSamples: 10},
		"a steep wall":                       {profile: func(d float64) float64 { return d/2 + math.Expm1(200*d)/math.Exp(200) }, first: 1.9, want: Crossing, mostSamples: 28},
		"a wall that secants creep to":       {profile: func(d float64) float64 { return d*d/2 + math.Pow(d, 40) }, first: 10, want: Crossing, mostSamples: 18},
		"a pole, as of a Poisson mean":       {profile: until(1, func(d float64) float64 { return -(d + math.Log1p(-d)) / 1.92 }, inf), first: 1.6, want: Crossing, mostSamples: 9},
		"a rise that flattens above":         {profile: func(d float64) float64 { return 1.2 * math.Tanh(d*d*d) }, first: 3, want: Crossing, mostSamples: 14},
		"flat, beside a side that is not":    {profile: constant(0), first: 0.7, shown: 0.5, want: Unlimited, farthest: levelSizes},
		"flat on both sides":                 {profile: constant(0), first: 0.7, want: Unlimited, mostSamples: 14},
		"a parabola of 1e15 sizes":           {profile: func(d float64) float64 { return 10 + parabola(d/1e15) - 10 }, want: Crossing, mostSamples: 14},
		"a parabola beside a wide side":      {profile: func(d float64) float64 { return 10 + parabola(d/1e9) - 10 }, shown: 1e8, want: Crossing},
		"a faint slope beside a narrow side": {profile: func(d float64) float64 { return d / 1e9 }, shown: 0.5, want: Crossing},
		"level until its digits are lost":    {profile: until(20, func(d float64) float64 { return -math.Expm1(-d) / 2 }, inf), size: 10, want: Unlimited, mostSamples: 12},
		"an edge just beside the minimum":    {profile: until(1e-3, parabola, inf), want: Failed, cause: "finite"},
		"level just below the level":         {profile: func(d float64) float64 { return 0.997 * math.Tanh(d*d) }, first: 0.9, want: Unlimited},
		"just above the level at its bound":  {profile: constant(1.004), room: 1, want: Bound},
		"back from 1e12 to 100":              {profile: func(d float64) float64 { return 100 / max(1e12-d, 1) }, first: 1e11, size: 1e12, zero: 1e12, want: Crossing, mostSamples: 20},
		"flat up to a far bound":             {profile: constant(0), room: 1e12, want: Bound, mostSamples: 8},
		"flat, but not up to that bound":     {profile: until(1e3, constant(0), 5), room: 1e4, want: Failed, cause: "jumps"},
		"flat up to a known jump":            {profile: until(90, constant(0.5), 5), first: 100, want: Failed, cause: "jumps"},
		"flat up to a ridge": {profile: func(d float64) float64 {
			return 2 * math.Exp(-parabola(4*(d-2)))
		}, want: Crossing},
		"a run that once found another valley": {profile: func(d float64) float64 {
			if !misled {
				misled = true
				return 5
			}
			return parabola(d)
		}, first: 0.5, want: Crossing},
	} {
		search := crossing{room: cmp.Or(c.room, inf), size: cmp.Or(c.size, 1), zero: c.zero, finest: 1e-15 * max(c.zero, 1), tolerance: endTolerance}
		var found finding
		var tried []float64
		for next := cmp.Or(c.first, 1); found.Kind == NotAsked && len(tried) < 200; {
			tried = append(tried, next)
			if next, found = search.take(sample{next, c.profile(next)}); found.Kind == unseen {
				next, found = search.lookFurther(c.shown)
			}
		}
		wrong := found.Kind != c.want || !strings.Contains(found.Cause, c.cause) || found.Kind == Crossing && !(math.Abs(c.profile(found.Value)-1) < 0.01)
		if wrong || len(tried) > cmp.Or(c.mostSamples, 200) || slices.Max(tried) > cmp.Or(c.farthest, inf) {
			t.Errorf("%s: got %v after %.4g", name, found, tried)
		}
	}
}
