package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/degenerate"
)

// choice is what one table reports.
type choice struct {
	group     string
	part      fits.Part
	instances []*fits.Instance
}

// choose never leaves the part, so that no name runs a held-out model by accident.
func choose(part fits.Part, only string, variants int, seed uint64) (chosen []choice, err error) {
	name, variant, isInstance := strings.Cut(only, "/")
	if k, err := strconv.Atoi(variant); err == nil {
		variants = max(1, k+1)
	}
	family := degenerate.Profiles
	family.Models = slices.DeleteFunc(slices.Clone(family.Models), func(m fits.Model) bool {
		return only != "" && m.Name != name && m.Group != name
	})
	for _, group := range family.Groups() {
		for _, s := range (fits.Selection{Family: family, Group: group, Part: part, Variants: variants, Seed: seed}).Split() {
			instances, err := s.Instances()
			if err != nil {
				return nil, err
			}
			instances = slices.DeleteFunc(instances, func(in *fits.Instance) bool { return isInstance && in.Name != only })
			if len(instances) > 0 {
				chosen = append(chosen, choice{group, s.Part, instances})
			}
		}
	}
	if len(chosen) == 0 {
		return nil, fmt.Errorf("the part %s has no group, model or instance named %q; -models shows the names", part, only)
	}
	return chosen, nil
}
