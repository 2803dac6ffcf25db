package core

import (
	"cmp"
	"maps"
	"slices"

	"armijo/core/internal/iteration"
	"armijo/core/internal/machine"
	"armijo/core/internal/option"
	"armijo/core/internal/probe"
	"armijo/internal/caller"
)

// Solver is a minimization driven from outside: Set options, Start, and then
// Ask and Tell in turn until the request is Done. It serves one goroutine at a time.
type Solver struct {
	exchange

	builder *machine.Builder // of the machine that Start begins for one function
	options option.Values
	reduce  Reduction
	// constraints are the functions that were set with those of the options.
	constraints constraintFunctions
	// expected are the functions of the loop that is about to begin, and met those of the one that has.
	expected, met caller.Functions
	refused       []refusedOption // since the last start, and not corrected
}

// NewSolver returns a Solver for n variables. Start checks n.
func NewSolver(n int) *Solver { return &Solver{exchange: exchange{n: n}, builder: &iteration.Builder} }

// NewSolverLike returns one for the same kind and size of problem as another, with no options and no run.
func NewSolverLike(other *Solver) *Solver {
	return &Solver{exchange: exchange{n: other.n}, builder: other.builder}
}

// Reduction combines values over all the ranks that share x, in place: the
// first maxima entries by their maximum, and the others by their sum. Every
// rank must get the same bits. No maximum is ever NaN.
type Reduction func(values []float64, maxima int) error

// SetReduction splits x over several ranks, from the next Start or Resume on.
// Each rank has its own Solver for its own slice, which may be empty, and
// tells the same global f. All ranks then make the same calls in the same order.
//
// With residuals, it splits those instead. Each rank holds all of x, and its own residuals and their rows of the Jacobian.
func (s *Solver) SetReduction(reduce Reduction) { s.reduce = reduce }

// Set gives an option a value: a number, a bool, a string, or for a vector a
// []float64, which is copied. nil restores the default. A refused value leaves
// the option as it was. During a run only Live options can change.
func (s *Solver) Set(name string, value any) error {
	err := s.options.Set(name, value, s.n, s.Status() == Running)
	if err == nil && s.run != nil {
		s.run.Follow(&s.options)
	}
	return s.noteRefusal(name, err)
}

// SetAll sets every option that is valid, and returns the error of the first, by name, that is not.
func (s *Solver) SetAll(options Options) (first error) {
	for _, name := range slices.Sorted(maps.Keys(options)) {
		if err := s.Set(name, options[name]); first == nil {
			first = err
		}
	}
	return first
}

// SetBounds sets the options lower and upper: both, or after an error neither.
func (s *Solver) SetBounds(lower, upper []float64) error {
	if refused, err := s.options.SetBounds(lower, upper, s.n, s.Status() == Running); err != nil {
		return s.noteRefusal(refused, err)
	}
	return cmp.Or(s.noteRefusal("lower", nil), s.noteRefusal("upper", nil))
}

// SetConstraints gives the runs from the next Start on general constraints, in place of any before. It copies the arrays. nil removes them.
// The loops of this Solver call the functions, unless their problem has Constraints of its own.
func (s *Solver) SetConstraints(given *Constraints) error {
	given = cmp.Or(given, &Constraints{})
	set, err := given.vetted(s.n)
	if err == nil {
		err = s.options.SetConstraints(set, s.Status() == Running)
	}
	if err == nil {
		s.constraints = constraintFunctions{given.Nonlinear.Func, given.Nonlinear.Jacobian}
	}
	return s.noteRefusal(option.ConstraintsName, err)
}

func heldConstraints(solver any) any {
	set := solver.(*Solver).options.Constraints()
	if set == nil {
		return &Constraints{}
	}
	linear, nonlinear := &set.Linear, &set.Nonlinear
	return &Constraints{
		LinearConstraints{Lower: linear.Lower, Upper: linear.Upper, Matrix: linear.Entries, Pattern: Pattern(linear.Pattern)},
		NonlinearConstraints{Lower: nonlinear.Lower, Upper: nonlinear.Upper, Pattern: Pattern(nonlinear.Pattern)},
	}
}

// ConstraintCounts returns how many there are of each kind.
func (s *Solver) ConstraintCounts() (linear, nonlinear int) {
	set := s.options.Constraints()
	return set.Count() - set.Functions(), set.Functions()
}

// Get returns the value in force for an option: a float64, or a string for a
// choice or a path, or a copy of a vector. It is nil for an option that is off.
func (s *Solver) Get(name string) (any, error) {
	size := float64(s.n)
	if s.run != nil {
		size = s.run.Config.Direction.TotalSize
	}
	value, err := s.options.Get(name, size, s.reduce != nil)
	return value, public(err)
}

// Options returns those that have been set, with their values as Get gives them.
func (s *Solver) Options() Options {
	options := Options{}
	for _, name := range s.options.Chosen() {
		options[name], _ = s.Get(name) // the name is known
	}
	return options
}

type refusedOption struct {
	name string
	err  error
}

func (s *Solver) noteRefusal(name string, err error) error {
	const mostKept = 64
	s.refused = slices.DeleteFunc(s.refused, func(r refusedOption) bool { return option.SameName(r.name, name) })
	if err != nil && len(s.refused) < mostKept {
		s.refused = append(s.refused, refusedOption{name, err})
	}
	return public(err)
}

// rankRefusal keeps a rank that ignored an error of Set from running unlike the others.
func rankRefusal(s *Solver) error {
	refused := s.refused
	s.refused = nil
	if s.reduce == nil || len(refused) == 0 {
		return nil
	}
	return refused[0].err
}

func (s *Solver) meetCaller(starting bool) {
	s.options.Imply(option.AskIterations, s.expected.Progress, 1)
	if starting {
		s.options.Imply(option.Differences, s.expected.NoGradient, float64(probe.Adaptive))
		s.options.Imply(option.AskPreconditioner, s.expected.Preconditioner, 1)
		s.options.Imply(option.ResidualCount, s.expected.Fits, float64(s.expected.Residuals))
	}
	s.met, s.expected = s.expected, caller.Functions{}
}

func init() {
	caller.Expect = func(solver any, has caller.Functions) { solver.(*Solver).expected = has }
	caller.AnswerLength = func(solver any) int { return solver.(*Solver).answerLength() }
	caller.Constraints = heldConstraints
	caller.ReadsTemplates = func(solver any) { solver.(*Solver).wordless = true }
}
