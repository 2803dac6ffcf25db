//go:build !race

package gates

import (
	"fmt"
	"path/filepath"
	"testing"

	"armijo/bench/tuning"
	"armijo/core"
)

// limit is the fewest instances to solve, and the highest cost against L-BFGS-B.
type limit struct {
	solved int
	cost   float64
}

// Long runs are chaotic, so each limit leaves room for another processor's
// rounding. `go test -v ./tests/gates` prints the figures.
var limits = []struct {
	set          string
	options      core.Options
	loose, tight limit
}{
	{"cutest", nil, limit{241, 0.54}, limit{230, 0.39}},
	{"cutest", core.Options{"memory": 0}, limit{240, 1.27}, limit{226, 1.62}},
	{"gonum", nil, limit{30, 0.97}, limit{30, 0.91}},
	{"boxed", nil, limit{239, 0.47}, limit{232, 0.35}},
	{"boxed-applied", nil, limit{13, 0.82}, limit{12, 0.82}},
	{"bounded", nil, limit{39, 0.736}, limit{39, 0.804}},
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("solves a whole set of problems")
	}
}

func load(t *testing.T, set string) []tuning.Problem {
	t.Helper()
	skipIfShort(t)
	problems, err := tuning.Problems(set)
	if err != nil {
		t.Fatal(err)
	}
	return problems
}

func TestEvaluationTotalsHold(t *testing.T) {
	for _, row := range limits {
		t.Run(fmt.Sprint(row.set, " ", row.options), func(t *testing.T) {
			t.Parallel()
			skipIfShort(t)
			loose, tight, err := tuning.Evaluations(row.set, row.options, filepath.Join("..", "..", "bench", "baseline", row.set+".tsv"))
			if err != nil {
				t.Fatal(err)
			}
			row.loose.check(t, loose)
			row.tight.check(t, tight)
		})
	}
}

func (want limit) check(t *testing.T, got tuning.Total) {
	t.Helper()
	t.Logf("%s: %d solved at a cost of %.3f; L-BFGS-B solves %d", got.Test, got.Solved, got.Cost, got.PeerSolved)
	if got.Solved < want.solved || !(got.Cost <= want.cost) {
		t.Errorf("%s: want at least %d solved at a cost of at most %g", got.Test, want.solved, want.cost)
	}
}
