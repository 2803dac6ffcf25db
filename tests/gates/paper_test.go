package gates

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"armijo/bench/tuning"
	"armijo/core"
)

func TestShortRunsMatchASeparateImplementation(t *testing.T) {
	all, err := tuning.Problems("cutest")
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join("testdata", "short-runs.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		var method, name string
		var values, gradients int
		if _, err := fmt.Sscan(row, &method, &name, &values, &gradients); err != nil {
			t.Fatal(err)
		}
		at := slices.IndexFunc(all, func(p tuning.Problem) bool { return p.Name == name })
		if at < 0 {
			t.Fatalf("no instance is named %s", name)
		}
		result, err := tuning.SolveAsPublished(all[at], core.Options{"method": method})
		if err != nil || result.Status != core.Converged || result.Evaluations != values || result.Gradients != gradients {
			t.Errorf("%s: got %v after %d values and %d gradients, and error %v", row, result.Status, result.Evaluations, result.Gradients, err)
		}
	}
}
