package reach

import (
	"math"
	"testing"
)

func TestAnFOfZeroTellsNothingOfAScale(t *testing.T) {
	l := limitsFrom(0)
	l.Note([]float64{2}, 8, nil)
	if l.Note([]float64{2}, 0, nil); l.Natural(0) != 4 {
		t.Fatalf("got %g", l.Natural(0))
	}
}

func TestTheFloorThatAProfileGives(t *testing.T) {
	for name, c := range map[string]struct {
		profile Profile
		want    float64
	}{
		"a flat variable is still free to move":   {Profile{}, 1},
		"one at 0 has only its length to go by":   {Profile{Length: 100}, 100},
		"a parabola leads far":                    {Profile{X: 2, Slope: 1, Length: 10, Curved: true}, 100},
		"a straight slope does not":               {Profile{X: 2, Slope: 1, Length: 10}, 1},
		"a small variable follows it outward":     {Profile{X: 0.1, Slope: -1, Length: 10, Curved: true}, 100},
		"but not across 0, where it may saturate": {Profile{X: 0.1, Slope: 1, Length: 10, Curved: true}, 1},
	} {
		l := limitsFrom(c.profile.X)
		if l.Measure(0, c.profile, 0.5); !(math.Abs(l.floor[0]-c.want) < 1e-9) {
			t.Errorf("%s: got %g", name, l.floor[0])
		}
	}
}
