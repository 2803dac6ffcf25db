//go:build !race

package regression

import (
	"fmt"
	"testing"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/everyday"
	"armijo/bench/internal/fits/score"
)

// Minuit takes about 205 calls in random units and 255 in noise; make bench-fits has it live.
func TestEverydayFitsAreRightInAnyUnitsAndInNoise(t *testing.T) {
	mostCalls := map[string][2]float64{"plain": {140, 28}, "units": {148, 32}, "shifted": {170, 34}, "scaled": {148, 32}, "noisy": {230, 65}, "float32": {185, 36}}
	for _, condition := range everyday.Family.Groups() {
		for form, gradient := range []bool{false, true} {
			t.Run(fmt.Sprint(condition, " ", gradient), func(t *testing.T) {
				runs, err := score.RunArmijo(everydayFits(t, condition), gradient, nil)
				got := score.Count(runs)
				if err != nil || got.FalseSuccesses > 0 || got.Right < len(runs)-1 || got.Calls > mostCalls[condition][form] {
					t.Errorf("got %+v, and the error %v", got, err)
				}
			})
		}
	}
}

func everydayFits(t *testing.T, condition string) []*fits.Instance {
	t.Helper()
	instances, err := fits.Selection{Family: everyday.Family, Group: condition, Part: fits.Tuning, Variants: everyday.DefaultVariants, Seed: fits.DefaultSeed}.Instances()
	if err != nil {
		t.Fatal(err)
	}
	return instances
}
