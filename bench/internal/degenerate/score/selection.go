package score

import (
	"slices"

	"armijo/bench/internal/degenerate"
)

// Selection names the tuning or the held-out instances of a group.
type Selection struct {
	Group    degenerate.Group
	HeldOut  bool
	Variants int
	Seed     uint64
}

// Instances draws the selection.
func (s Selection) Instances() ([]*degenerate.Instance, error) {
	models := slices.DeleteFunc(degenerate.Models(), func(m degenerate.Model) bool {
		return m.Group != s.Group || m.HeldOut != s.HeldOut
	})
	return degenerate.Instances(models, s.Variants, s.Seed)
}
