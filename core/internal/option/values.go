package option

import (
	"math"
	"slices"

	"armijo/core/internal/constraint"
	"armijo/core/internal/number"
	"armijo/core/internal/status"
	"armijo/internal/arena"
)

// value is what the user gave an option.
type value struct {
	given   bool
	implied bool    // by the caller's functions, for one run
	number  float64 // also a flag, or the index of a choice
	path    string
	vector  []float64
	memory  *arena.Arena // holds vector
}

// Values are the options as given. The zero Values has every default.
type Values struct {
	of          [count]value
	constraints *constraint.Set
	changed     string
	edits       int
	// bothSides says that the bounds were given as a whole, so that a side which was left out has none.
	bothSides bool
	// replaced holds the vectors that the last run began with, since its result still reads them.
	replaced [count]*arena.Arena
}

// Set gives an option a value, for n variables. A refused value leaves it as it
// was. running says that only live options may change.
func (all *Values) Set(name string, given any, n int, running bool) error {
	id, parsed, err := prepare(name, given, n, running)
	if err == nil {
		all.install(id, parsed)
		all.bothSides = all.bothSides && (all.Given(Lower) || all.Given(Upper))
	}
	return err
}

// SetBounds sets lower and upper: both, or after an error neither. It names the one that it refused.
func (all *Values) SetBounds(lower, upper []float64, n int, running bool) (refused string, err error) {
	_, below, err := prepare("lower", lower, n, running)
	if err != nil {
		return "lower", err
	}
	_, above, err := prepare("upper", upper, n, running)
	if err != nil {
		below.memory.Release()
		return "upper", err
	}
	all.install(Lower, below)
	all.install(Upper, above)
	all.bothSides = below.given || above.given
	return "", nil
}

// ConstraintsName stands for the constraints among the names of options.
const ConstraintsName = "constraints"

// SetConstraints replaces them. They last from run to run, and are saved with one, as options are.
func (all *Values) SetConstraints(set *constraint.Set, running bool) error {
	switch {
	case set.Equal(all.constraints):
	case running:
		return status.Errorf(status.OutOfOrder, "the constraints cannot change during a run; set them before the start")
	default:
		all.constraints, all.changed = set, ConstraintsName
		all.edits++
	}
	return nil
}

// Constraints returns them, or nil.
func (all *Values) Constraints() *constraint.Set { return all.constraints }

func prepare(name string, given any, n int, running bool) (ID, value, error) {
	id, err := find(name)
	if err != nil {
		return 0, value{}, err
	}
	o := &table[id]
	if !o.Live && running {
		return 0, value{}, status.Errorf(status.OutOfOrder, "option %s cannot change during a run; set it before the start", o.Name)
	}
	parsed, err := o.parse(given, n)
	return id, parsed, err
}

func (all *Values) install(id ID, parsed value) {
	current := &all.of[id]
	all.edits++
	if parsed.equal(current) { // a run may hold the present vector
		parsed.memory.Release()
		current.implied = false
		return
	}
	if !table[id].Live {
		all.changed = table[id].Name
	}
	if all.replaced[id] == nil {
		all.replaced[id] = current.memory
	} else {
		current.memory.Release()
	}
	*current = parsed
}

// Edition is positive, and stays the same for as long as the options do, until they are released.
func (all *Values) Edition() int { return 1 + all.edits }

// Changed names an option that is not live and has changed since Settle, or is "".
func (all *Values) Changed() string { return all.changed }

// Settle marks the start of a run. The last one must have been dropped.
func (all *Values) Settle() {
	if all.changed == "" {
		return
	}
	for _, memory := range &all.replaced {
		memory.Release()
	}
	all.changed = ""
	clear(all.replaced[:])
}

// Imply gives an option a value for one run, unless the user has chosen one.
func (all *Values) Imply(id ID, wanted bool, implied float64) {
	if current := &all.of[id]; !current.given || current.implied || wanted && table[id].Type == "flag" && current.number == 0 {
		implied *= number.Truth(wanted)
		if current.given != wanted || current.implied != wanted || current.number != implied {
			*current = value{given: wanted, implied: wanted, number: implied}
			all.edits++
		}
	}
}

// Given says that an option has a value of its own.
func (all *Values) Given(id ID) bool { return all.of[id].given }

// Chosen lists the names of those that the user has given one.
func (all *Values) Chosen() (chosen []string) {
	for id := range all.of {
		if all.of[id].given && !all.of[id].implied {
			chosen = append(chosen, table[id].Name)
		}
	}
	return chosen
}

// On reads a flag.
func (all *Values) On(id ID) bool { return all.of[id].number == 1 }

// Residuals is their number, or 0.
func (all *Values) Residuals() int { return int(all.of[ResidualCount].number) }

// Path reads a path, which is "" unless it was given.
func (all *Values) Path(id ID) string { return all.of[id].path }

// AssumeDiagonal lets a rank without variables follow the others, since it cannot show a diagonal of its own.
func (all *Values) AssumeDiagonal(given bool) { all.of[Preconditioner].given = given }

// Get returns the value in force: a float64, a string, a copy of a vector, or nil for an option that is off.
func (all *Values) Get(name string, totalSize float64, distributed bool) (any, error) {
	id, err := find(name)
	if err != nil {
		return nil, err
	}
	o, given := &table[id], &all.of[id]
	switch resolved := all.resolve(id, totalSize, distributed); {
	case o.Type == "path" && given.given:
		return given.path, nil
	case given.isVector(o):
		return slices.Clone(given.vector), nil
	case math.IsNaN(resolved):
		return nil, nil
	case o.Type == "choice":
		return o.choices[int(resolved)], nil
	default:
		return resolved, nil
	}
}

// Release frees the vectors, and restores every default.
func (all *Values) Release() {
	for i := range all.of {
		all.of[i].memory.Release()
		all.replaced[i].Release()
	}
	*all = Values{}
}

// isVector also holds for the empty one of a rank without variables.
func (a *value) isVector(o *option) bool { return a.given && (o.Type == "vector" || a.vector != nil) }

func (a *value) equal(b *value) bool {
	return a.given == b.given && a.number == b.number && a.path == b.path && slices.Equal(a.vector, b.vector)
}
