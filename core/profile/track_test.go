package profile

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestTrackPredictsTheOtherVariables(t *testing.T) {
	for name, c := range map[string]struct {
		points      [][]float64
		value, want float64
	}{
		"by the covariance at first":           {nil, 2, 1},
		"then by the chord":                    {[][]float64{{1, 3}}, 2, 6},
		"unless that overflows":                {[][]float64{{1, 1e308}}, 3, 1e308},
		"or is too short for its slope to fit": {[][]float64{{1e-320, 0}}, 1, 0},
	} {
		curve := newTrack(0, []float64{0, 0}, []float64{1, 0.5, 0.5, 1}, nil)
		for _, x := range c.points {
			curve.add(x)
		}
		if got := curve.predict(c.value); !slices.Equal(got, []float64{c.value, c.want}) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestTrackNudgesOnlyAnIdleVariableThatIsStillInPlace(t *testing.T) {
	nan := math.NaN() // the last variable has no standard error
	curve := newTrack(0, []float64{0, 0, 0}, []float64{1, 0, nan, 0, 1, nan, nan, nan, nan}, []bool{false, false, true})
	within := fences{filled(3, -9), filled(3, 9)}
	if got := curve.unsettle([]float64{1, 0, 0}, within); got[0] != 1 || got[1] == 0 || floats.HasNaN(got) {
		t.Errorf("from its place, got %v", got)
	}
	if got := curve.unsettle([]float64{1, 0.5, 0}, within); !slices.Equal(got, []float64{1, 0.5, 0}) {
		t.Errorf("from elsewhere, got %v", got)
	}
}

func TestTrackNudgesNoWildVariable(t *testing.T) {
	curve := newTrack(0, []float64{0, 14, 0}, []float64{1, 0, 0, 0, 1e6, 500, 0, 500, 1}, []bool{false, true, false})
	if got := curve.unsettle([]float64{1, 14, 0}, fences{filled(3, -1e9), filled(3, 1e9)}); got[1] != 14 || got[2] == 0 {
		t.Errorf("got %v", got)
	}
}

func TestTrackScalesTheVariablesThatRunOffTogether(t *testing.T) {
	nan := math.NaN()
	curve := newTrack(0, []float64{100, 300, 7}, []float64{nan, nan, nan, nan, nan, nan, nan, nan, 1}, []bool{true, true, false})
	if got := curve.scaled(50); !slices.Equal(got, []float64{50, 150, 7}) {
		t.Errorf("got %v", got)
	}
}
