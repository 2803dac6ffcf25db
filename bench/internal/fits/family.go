// Package fits holds what all families of fits share: how one is described, how its
// instances are chosen, and the judges of where a solver ends. The families are below it.
package fits

import (
	"fmt"
	"slices"
)

// DefaultSeed is that of the sets that the benchmarks report.
const DefaultSeed = 1

// Family is a catalog of models.
type Family struct {
	Name   string
	Models []Model
}

// Model makes instances, each with a start of its own, and perhaps with data of its own.
type Model struct {
	Name string
	// Group names the models that are reported together.
	Group string
	// HeldOut models are for checking a solver, and never for tuning it.
	HeldOut bool
	// Pose must depend on its arguments alone.
	Pose func(variant int, seed uint64) (*Instance, error)
}

// Groups lists the groups, in the order of their first models.
func (f Family) Groups() (groups []string) {
	for _, m := range f.Models {
		if !slices.Contains(groups, m.Group) {
			groups = append(groups, m.Group)
		}
	}
	return groups
}

// Instance poses one variant, under a name like "softmax/3".
func (m Model) Instance(variant int, seed uint64) (*Instance, error) {
	name := fmt.Sprintf("%s/%d", m.Name, variant)
	in, err := m.Pose(variant, seed)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	in.Name, in.HeldOut = name, m.HeldOut
	return in, nil
}

// Instances poses so many variants of each model. More variants leave the first ones as they were.
func Instances(models []Model, variants int, seed uint64) (instances []*Instance, err error) {
	if variants < 1 {
		return nil, fmt.Errorf("variants must be at least 1, not %d", variants)
	}
	for _, m := range models {
		for variant := range variants {
			in, err := m.Instance(variant, seed)
			if err != nil {
				return nil, err
			}
			instances = append(instances, in)
		}
	}
	return instances, nil
}
