package core

import (
	"armijo/core/internal/option"
)

// Options maps option names to values, as Solver.Set takes them.
type Options map[string]any

// OptionInfo is one row of the option table.
type OptionInfo struct {
	Name string
	// Type is "number", "integer", "flag", "choice", "path" or "vector".
	Type string
	// Range says which values are allowed.
	Range string
	// Default is a value, or "none", or "auto" where Help gives the rule.
	Default string
	Help    string
	// Live options may change during a run, and when it is resumed.
	Live bool
	// AppliesTo lists the kinds of problem that take it. Setting it for another is an error.
	AppliesTo string
}

// OptionTable lists every option.
func OptionTable() (rows []OptionInfo) {
	for _, row := range option.Table() {
		rows = append(rows, OptionInfo(row))
	}
	return rows
}
