// Package families lists the families of fits, for the commands and for the peers.
package families

import (
	"fmt"
	"strings"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/degenerate"
	"armijo/bench/internal/fits/everyday"
)

// All lists them.
var All = []fits.Family{everyday.Family, degenerate.Family, degenerate.Profiles}

// Named finds a family.
func Named(name string) (fits.Family, error) {
	var names []string
	for _, family := range All {
		if family.Name == name {
			return family, nil
		}
		names = append(names, family.Name)
	}
	return fits.Family{}, fmt.Errorf("no family of fits is named %q; choose from %s", name, strings.Join(names, ", "))
}
