// Package suite names the sets of problems that the benchmarks run.
package suite

import (
	"fmt"
	"strings"

	"armijo/bench/internal/applied"
	"armijo/bench/internal/bounded"
	"armijo/bench/internal/cutest"
	"armijo/bench/internal/hard"
	"armijo/bench/internal/l1"
	"armijo/bench/internal/problem"
)

type loader func() ([]problem.Problem, error)

var sets = []struct {
	name string
	load loader
}{
	{"cutest", loadCUTEst},
	{"moved", variantsOfCUTEst(problem.Moved)},
	{"rescaled", variantsOfCUTEst(problem.Rescaled)},
	{"rotated", variantsOfCUTEst(problem.Rotated)},
	{"applied", func() ([]problem.Problem, error) { return applied.All(), nil }},
	{"gonum", func() ([]problem.Problem, error) { return applied.Gonum(), nil }},
	{"boxed", variantsOfCUTEst(problem.Boxed)},
	{"boxed-applied", func() ([]problem.Problem, error) { return applied.Bounded(), nil }},
	{"bounded", func() ([]problem.Problem, error) { return bounded.All(), nil }},
	{"l1", func() ([]problem.Problem, error) { return l1.All(), nil }},
	{"hard", func() ([]problem.Problem, error) { return hard.Medium(), nil }},
	{"hard-large", func() ([]problem.Problem, error) { return hard.Large(), nil }},
	{"bounded-fresh", func() ([]problem.Problem, error) { return bounded.Fresh(), nil }},
	{"hard-fresh", func() ([]problem.Problem, error) { return hard.Fresh(), nil }},
}

// Names lists the sets.
func Names() []string {
	names := make([]string, len(sets))
	for i, set := range sets {
		names[i] = set.name
	}
	return names
}

// Load builds a set afresh, the same every time. No two of its problems share
// a name or scratch space, so different ones may run at once.
func Load(name string) ([]problem.Problem, error) {
	for _, set := range sets {
		if set.name == name {
			return set.load()
		}
	}
	return nil, fmt.Errorf("suite: no set is named %q; choose from %s", name, strings.Join(Names(), ", "))
}

// Sized builds one problem at a size of the caller's choice: a CUTEst problem
// or "half-held" by its number of variables, "denoising" or "minimal-surface" by
// the side of its grid, or "lennard-jones" by its number of atoms.
func Sized(name string, size int) (problem.Problem, error) {
	switch name {
	case "denoising":
		return applied.Denoising(size)
	case "half-held":
		if size < 1 {
			return problem.Problem{}, fmt.Errorf("suite: half-held needs at least 1 variable, not %d", size)
		}
		p := bounded.HalfHeld(size)
		p.Name = fmt.Sprintf("%s-%d", name, size)
		return p, nil
	case "lennard-jones":
		return applied.LennardJones(size)
	case "minimal-surface":
		return applied.MinimalSurface(size)
	}
	return cutest.New(name, size)
}

func loadCUTEst() ([]problem.Problem, error) {
	var problems []problem.Problem
	for _, in := range cutest.Instances() {
		p, err := cutest.New(in.Name, in.N)
		if err != nil {
			return nil, err
		}
		problems = append(problems, p)
	}
	return problems, nil
}

func variantsOfCUTEst(variant func(problem.Problem, uint64) problem.Problem) loader {
	return func() ([]problem.Problem, error) {
		problems, err := loadCUTEst()
		for i, p := range problems {
			problems[i] = variant(p, uint64(i))
		}
		return problems, err
	}
}
