package families

import (
	"errors"
	"flag"
	"strings"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/everyday"
)

// Choice is what a command line says of the fits to run.
type Choice struct {
	Variants int
	Seed     uint64

	family, groups, part string
}

// Flags adds those of a choice to the command line.
func Flags() *Choice {
	var c Choice
	flag.StringVar(&c.family, "family", everyday.Family.Name, "the family of fits")
	flag.StringVar(&c.groups, "conditions", "all", "its conditions or groups, separated by spaces or commas")
	flag.StringVar(&c.part, "part", string(fits.Tuning), "the models: tuning, or for a release held-out or all")
	flag.IntVar(&c.Variants, "variants", everyday.DefaultVariants, "the variants of each model")
	flag.Uint64Var(&c.Seed, "seed", fits.DefaultSeed, "the seed of the variants")
	return &c
}

// Selections has one for each part of each group.
func (c Choice) Selections() (chosen []fits.Selection, err error) {
	family, err := Named(c.family)
	if err != nil {
		return nil, err
	}
	groups := strings.Fields(strings.ReplaceAll(c.groups, ",", " "))
	if c.groups == "all" {
		groups = family.Groups()
	}
	if len(groups) == 0 {
		return nil, errors.New("-conditions names no condition")
	}
	for _, group := range groups {
		chosen = append(chosen, fits.Selection{Family: family, Group: group, Part: fits.Part(c.part), Variants: c.Variants, Seed: c.Seed}.Split()...)
	}
	return chosen, nil
}
