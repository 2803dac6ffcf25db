package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"armijo/bench/internal/degenerate"
	"armijo/bench/internal/degenerate/score"
)

// trace runs the named model or instance with option disp, one run after another.
func (c comparison) trace(name string) error {
	instances, err := c.named(name)
	if err != nil {
		return err
	}
	options := score.With(score.With(c.options, "disp", 1), "covariance", c.covariance)
	for i, in := range instances {
		for _, gradient := range []bool{false, true} {
			fmt.Printf("### %s %s\n\nstart %.8g, infimum %.12g\n", in.Name, forms[gradient], in.Start, in.Infimum())
			runs, err := score.RunArmijo(instances[i:i+1], gradient, options)
			if err != nil {
				return err
			}
			text, _ := runFault(runs[0])
			fmt.Printf("end %.8g\n%s\n", runs[0].X, text)
			if _, judged := runs[0].ErrorVerdict(); judged && c.covariance {
				text, _ = errorFault(runs[0])
				fmt.Println(text)
			}
			fmt.Println()
		}
	}
	return nil
}

// named finds a tuning model's instances, or one of them.
func (c comparison) named(name string) ([]*degenerate.Instance, error) {
	modelName, suffix, isInstance := strings.Cut(name, "/")
	var names []string
	models := degenerate.TuningModels()
	for _, m := range models {
		names = append(names, m.Name)
	}
	k := slices.Index(names, modelName)
	if k < 0 {
		return nil, fmt.Errorf("no tuning model is named %q; choose from %s", modelName, strings.Join(names, ", "))
	}
	if !isInstance {
		return degenerate.Instances(models[k:k+1], c.variants, c.seed)
	}
	variant, err := strconv.Atoi(suffix)
	if err != nil || variant < 0 {
		return nil, fmt.Errorf("a variant is a whole number from 0, not %q", suffix)
	}
	in, err := models[k].Instance(variant, c.seed)
	return []*degenerate.Instance{in}, err
}
