package option

import (
	"armijo/core/internal/status"
	"cmp"
)

// Kind is a set of kinds of problem. A run may be of several at once, and an option must then apply to each.
type Kind uint

// The kinds, in the order of kindNames.
const (
	// Function is one f: its minimum, its Hessian, or a check of its gradient. Options last from one of these to the next, so they take the same.
	Function Kind = 1 << iota
	Many
	Intervals
	Residuals
	Constraints
	ConstrainedFit

	constrained = Constraints | ConstrainedFit
)

var kindNames = []string{"one function", "many problems", "intervals", "residuals", "constraints", "constrained residuals"}

// takenByAll are the kinds to which every option applies.
var takenByAll = func() Kind {
	kinds := ^Kind(0)
	for id := range table {
		kinds &= table[id].kinds
	}
	return kinds
}()

func (k Kind) String() string {
	var listed []string
	for bit, name := range kindNames {
		if k&(1<<bit) != 0 {
			listed = append(listed, name)
		}
	}
	return joinNames(listed)
}

// Names lists the options that apply to it.
func (k Kind) Names() (applicable []string) {
	for id := range table {
		if table[id].kinds&k == k {
			applicable = append(applicable, table[id].Name)
		}
	}
	return applicable
}

// Vet refuses an option that does not.
func (k Kind) Vet(name string) error {
	id, err := find(name)
	if err != nil || table[id].kinds&k == k {
		return err
	}
	o, lacking := &table[id], k&^table[id].kinds
	if applicable := lacking.Names(); 2*len(applicable) < len(table) {
		return status.Errorf(status.BadOption, "option %s does not apply to %v; those that do are %s", o.Name, lacking, joinNames(applicable))
	}
	own := cmp.Or(o.kinds&^Intervals, o.kinds) // intervals only pass most options on to their runs
	return status.Errorf(status.BadOption, "option %s does not apply to %v; it is for %v", o.Name, lacking, own)
}

// Vet refuses the first that the user has set and that does not apply to a kind. A flag that is off, or a time of 0, asks for nothing.
func (all *Values) Vet(kind Kind) error {
	for id := 0; id < len(table) && kind&takenByAll != kind; id++ {
		o, given := &table[id], &all.of[id]
		if !given.given || o.kinds&kind == kind {
			continue
		}
		if idle := given.implied || given.number == 0 && (o.Type == "flag" || ID(id) == CheckpointInterval); !idle {
			return kind.Vet(o.Name)
		}
	}
	return nil
}
