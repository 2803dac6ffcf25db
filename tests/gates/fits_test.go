//go:build !race

package gates

import (
	"fmt"
	"testing"

	"armijo/bench/tuning"
)

// Minuit takes about 205 calls in random units and 255 in noise; make bench-fits has it live.
func TestEverydayFitsAreRightInAnyUnitsAndInNoise(t *testing.T) {
	mostCalls := map[string][2]float64{"plain": {140, 28}, "units": {148, 32}, "shifted": {170, 34}, "scaled": {148, 32}, "noisy": {230, 65}, "float32": {185, 36}}
	for _, condition := range tuning.Conditions() {
		for form, gradient := range []bool{false, true} {
			t.Run(fmt.Sprint(condition, " ", gradient), func(t *testing.T) {
				got, err := tuning.Everyday(condition).Verdicts(gradient)
				if err != nil || got.FalseSuccesses > 0 || got.Right < got.Runs-1 || got.Calls > mostCalls[condition][form] {
					t.Errorf("got %+v, and the error %v", got, err)
				}
			})
		}
	}
}
