package fits

import (
	"fmt"
	"slices"
	"strings"
)

// Part chooses among the models.
type Part string

// The parts.
const (
	Tuning  Part = "tuning"
	HeldOut Part = "held-out"
	All     Part = "all"
)

// Selection names some instances of one group.
type Selection struct {
	Family   Family
	Group    string
	Part     Part
	Variants int
	Seed     uint64
}

// Split has a selection for each part that is reported on its own.
func (s Selection) Split() []Selection {
	if s.Part != All {
		return []Selection{s}
	}
	tuning, heldOut := s, s
	tuning.Part, heldOut.Part = Tuning, HeldOut
	return []Selection{tuning, heldOut}
}

// Instances builds the selection afresh.
func (s Selection) Instances() ([]*Instance, error) {
	if !slices.Contains([]Part{Tuning, HeldOut, All}, s.Part) {
		return nil, fmt.Errorf("the part is %s, %s or %s, not %q", Tuning, HeldOut, All, s.Part)
	}
	if groups := s.Family.Groups(); !slices.Contains(groups, s.Group) {
		return nil, fmt.Errorf("the %s fits have no condition or group %q; choose from %s", s.Family.Name, s.Group, strings.Join(groups, ", "))
	}
	models := slices.DeleteFunc(slices.Clone(s.Family.Models), func(m Model) bool {
		return m.Group != s.Group || s.Part != All && m.HeldOut != (s.Part == HeldOut)
	})
	return Instances(models, s.Variants, s.Seed)
}
