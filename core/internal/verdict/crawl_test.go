package verdict

import "testing"

func TestWhatBecomesOfACrawl(t *testing.T) {
	for name, c := range map[string]struct {
		gains               [2]float64 // of the last two stretches, in a range of 1
		fled, mayStartAgain bool
		gtol                float64
		want                Action
	}{
		"it tries the other side":     {[2]float64{0.02, 0.01}, true, true, off, Reflect},
		"only once":                   {[2]float64{0.02, 0.01}, true, false, off, GoOn},
		"and gives up near its limit": {[2]float64{2e-4, 1e-4}, true, false, off, Stop},
		"large gains are no crawl":    {[2]float64{0.6, 0.3}, true, true, off, GoOn},
		"nor are steady ones":         {[2]float64{1e-4, 1e-4}, true, true, off, GoOn},
		"nor is a slow approach":      {[2]float64{2e-4, 1e-4}, false, true, off, GoOn},
		"gtol is taken literally":     {[2]float64{2e-4, 1e-4}, true, true, 1e-9, GoOn},
	} {
		j, at := judgeFrom(9, Traits{}), &Facts{F: 1 + c.gains[0] + c.gains[1], GMax: 1, GNorm: 1, GInOrder: 1, MayStartAgain: c.mayStartAgain}
		j.Gtol = c.gtol
		for _, gain := range []float64{0, c.gains[0], c.gains[1]} {
			for at.F -= gain; !j.EndsStretch(at); {
				at.Iterations++
			}
			j.NoteStretch(at, c.fled)
		}
		if got := j.Test(at); got.Action != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
