package many

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"armijo/core"
	"armijo/core/internal/option"
	"armijo/core/internal/status"
	"armijo/internal/arena"
	"armijo/internal/fault"
)

// settings say how each problem is to be run.
type settings struct {
	k, n    int
	m       int          // the residuals of each, or 0
	like    *core.Solver // has the kind of problem, and is never started
	options core.Options
	// These options apply to the whole.
	threads       int
	maxtime, disp float64
	// lower and upper are k by n, or nil where the options hold for all.
	lower, upper   []float64
	window         int
	keepsResiduals bool
	// unread says why the options could not be copied.
	unread error
}

func readSettings(solver *core.Solver, k int) settings {
	number := func(name string) float64 {
		value, _ := solver.Get(name) // the names are known, and have defaults
		return value.(float64)
	}
	s := settings{k: k, n: solver.Size(), like: core.NewSolverLike(solver), threads: int(number("threads")), maxtime: number("maxtime"), disp: number("disp")}
	s.unread = s.requireRoomForCopies()
	if linear, nonlinear := solver.ConstraintCounts(); linear+nonlinear > 0 {
		s.unread = fault.Errorf(core.BadOption, "many problems in one call take bounds, but no general constraints; solve each by itself")
	}
	if s.unread != nil {
		return s
	}
	s.options = solver.Options()
	delete(s.options, "maxtime")
	delete(s.options, "disp")
	s.options["threads"] = 1
	if m, given := s.options["residuals"].(float64); given {
		s.m = int(m)
	}
	return s
}

// values is the entries in a row of a round's F.
func (s *settings) values() int { return max(s.m, 1) }

// SetResiduals makes the problems fits with m residuals each, from the next Start on, as that option does.
func (b *Batch) SetResiduals(m int) error {
	if b.status == core.Running {
		return fault.Errorf(core.OutOfOrder, "the number of residuals cannot change during a run")
	}
	if m < 1 || m > math.MaxInt32 {
		return fault.Errorf(core.BadArgument, "m is %d; there must be from 1 to %d residuals", m, math.MaxInt32)
	}
	if b.unread != nil {
		return b.unread
	}
	b.m, b.options["residuals"] = m, float64(m)
	return nil
}

// Residuals returns that number in the open round and in the results, or 0 for problems of one function each. Before a run it is that of the next.
func (b *Batch) Residuals() int {
	if b.results != nil {
		return b.results.m
	}
	return b.m
}

// KeepResiduals says whether the results hold those of each fit, from the next Start on. They are as large as the data, so at first they do not.
func (b *Batch) KeepResiduals(keep bool) { b.keepsResiduals = keep }

// SetBounds gives each problem bounds of its own, k by n, which are copied. nil leaves that side to the option.
func (b *Batch) SetBounds(lower, upper []float64) error {
	for _, side := range [][]float64{lower, upper} {
		if side != nil && len(side) != b.k*b.n {
			return fault.Errorf(core.BadArgument, "the bounds have %d entries, but there are %d problems of %d variables", len(side), b.k, b.n)
		}
	}
	if b.status == core.Running {
		return fault.Errorf(core.OutOfOrder, "the bounds cannot change during a run")
	}
	if err := arena.RequireRoom(8 * float64(len(lower)+len(upper))); err != nil {
		return fault.Errorf(core.OutOfMemory, "out of memory for the bounds of %d problems: %v", b.k, err)
	}
	b.lower, b.upper = slices.Clone(lower), slices.Clone(upper)
	return nil
}

// SetWindow sets the most problems that are alive at once, from the next Start on. 0 chooses. No result depends on it.
func (b *Batch) SetWindow(window int) error {
	if window < 0 {
		return fault.Errorf(core.BadOption, "the window is %d; it must be a number of problems, or 0 to choose", window)
	}
	b.window = window
	return nil
}

// vet finds what is wrong with all the problems alike. It returns the options for each, whether they take gradients, and whether they end with a covariance.
func (s *settings) vet(x0 []float64, withGradient bool) (options core.Options, exact, covariance bool, err error) {
	const mostEntries = 1 << 42 // more than any machine holds, and far from overflow
	switch size := float64(s.k) * float64(max(s.n, s.m)); {
	case s.k < 0 || size > mostEntries:
		return nil, false, false, fault.Errorf(core.BadArgument, "there cannot be %d problems of %d variables", s.k, s.n)
	case len(x0) != s.k*s.n:
		return nil, false, false, fault.Errorf(core.BadArgument, "the starting points have %d entries, but there are %d problems of %d variables", len(x0), s.k, s.n)
	}
	if err := cmp.Or(s.unread, s.requireRoomForCopies()); err != nil {
		return nil, false, false, err
	}
	for _, name := range slices.Sorted(maps.Keys(s.options)) {
		if err := s.vetOption(name); err != nil && s.options[name] != 0.0 { // 0 asks for nothing
			return nil, false, false, fault.Refusal(core.BadOption, err)
		}
	}
	options = maps.Clone(s.options)
	exact = options["differences"] == nil || options["differences"] == "off"
	if exact && !withGradient {
		options["differences"], exact = "adaptive", false
	}
	trial := core.NewSolverLike(s.like)
	defer trial.Close()
	err = trial.SetAll(options)
	if err == nil && (s.lower != nil || s.upper != nil) { // some options conflict with any bounds
		err = trial.SetBounds(make([]float64, s.n), slices.Repeat([]float64{1}, s.n))
	}
	if err == nil {
		err = trial.Start(make([]float64, s.n))
	}
	return options, exact, options["covariance"] == 1.0 || trial.Result().Covariance != nil, err
}

// vetOption refuses one that a batch cannot serve. Those for residuals alone are left to each run.
func (s *settings) vetOption(name string) error {
	switch {
	case name == "ask_products":
		return status.Errorf(status.BadOption, "option ask_products does not apply to many fits, whose rounds hold whole Jacobians")
	case s.m > 0 && option.Function.Vet(name) != nil:
		return nil
	}
	return option.Many.Vet(name)
}

// setOwnBounds gives a Solver those of one problem. A side that holds nothing is left out, as it would be for that problem alone.
func (s *settings) setOwnBounds(solver *core.Solver, problem int) error {
	set := func(name string, all []float64, free float64) error {
		own := row(all, problem, s.n)
		switch {
		case own == nil:
			return nil
		case slices.ContainsFunc(own, func(bound float64) bool { return bound != free }):
			return solver.Set(name, own)
		}
		return solver.Set(name, nil)
	}
	if err := set("lower", s.lower, math.Inf(-1)); err != nil {
		return err
	}
	return set("upper", s.upper, math.Inf(1))
}

// RefuseFits returns an error if the problems are fits, for a caller that writes one value in each row.
func (b *Batch) RefuseFits() error {
	if b.m > 0 {
		return fault.Errorf(core.BadOption, "the problems are fits, by option residuals or an earlier run of least squares, but a function was given in place of residuals")
	}
	return nil
}
