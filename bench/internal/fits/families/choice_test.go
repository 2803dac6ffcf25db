package families

import "testing"

func TestAChoiceHasEachPartOfEachGroup(t *testing.T) {
	for _, c := range []struct {
		family, groups, part string
		want                 int
	}{
		{"everyday", "all", "tuning", 6}, {"everyday", "units, noisy", "all", 4}, {"degenerate", "all", "all", 4},
		{"everyday", ",", "tuning", 0}, {"other", "all", "tuning", 0},
	} {
		chosen, err := Choice{family: c.family, groups: c.groups, part: c.part}.Selections()
		if len(chosen) != c.want || (err != nil) != (c.want == 0) {
			t.Errorf("%+v: %d selections, and the error %v", c, len(chosen), err)
		}
	}
}
