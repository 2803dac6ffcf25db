package profile

import (
	"maps"
	"math"
	"slices"

	"armijo/core"
	"armijo/core/internal/loss"
	"armijo/core/internal/option"
	"armijo/core/message"
	"armijo/internal/caller"
	"armijo/internal/fault"
)

// mostVariables is the limit of option covariance. It is checked here too, before anything of that size is read or made.
const mostVariables = 2000

// settings are a copy of the constraints of a Solver, and of those options that apply. The others say how to reach a minimum, which a search decides itself.
type settings struct {
	n            int
	options      core.Options // in force
	set          []string     // the names of those that were set
	lower, upper []float64
	hasL1        bool
	constraints  core.Constraints // without functions
}

func readSettings(solver *core.Solver) settings {
	s := settings{n: solver.Size(), options: core.Options{}}
	if s.n > mostVariables { // the start refuses it, and copies of its vectors might not fit
		return s
	}
	for _, name := range option.Intervals.Names() {
		s.options[name], _ = solver.Get(name) // the names are known
	}
	s.set = slices.Collect(maps.Keys(solver.Options()))
	s.lower, _ = s.options["lower"].([]float64)
	s.upper, _ = s.options["upper"].([]float64)
	l1, _ := solver.Get("l1")
	s.hasL1, s.constraints = l1 != 0.0, *caller.Constraints(solver).(*core.Constraints) // a Solver never changes those arrays
	return s
}

func (s *settings) number(name string) float64 { return s.options[name].(float64) }

// bounds returns those of a variable. A quantity, whose index is beyond theirs, has none.
func (s *settings) bounds(i int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if i < len(s.lower) {
		lower = s.lower[i]
	}
	if i < len(s.upper) {
		upper = s.upper[i]
	}
	return lower, upper
}

func (s *settings) onBound(i int, x float64) bool {
	lower, upper := s.bounds(i)
	return x == lower || x == upper
}

func (s *settings) constrained() bool {
	return len(s.constraints.Linear.Lower)+len(s.constraints.Nonlinear.Lower) > 0
}

// vet finds what is wrong with the arguments of a start.
func (s *settings) vet(x []float64, level float64, parameters []int, quantities int) error {
	switch {
	case !(0 < level && level < 1):
		return fault.Errorf(core.BadArgument, "the level is %g; it must lie between 0 and 1, such as 0.95", level)
	case len(x) != s.n:
		return fault.Errorf(core.BadArgument, "x has %d entries, but n is %d", len(x), s.n)
	case s.n > mostVariables:
		return fault.Errorf(core.BadArgument, "n is %d; intervals need the covariance, which is for up to %d variables", s.n, mostVariables)
	case quantities < 0 || quantities > mostVariables-s.n:
		return fault.Errorf(core.BadArgument, "there are %d quantities; with the %d variables, there can be at most %d", quantities, s.n, mostVariables)
	case s.hasL1:
		return fault.Errorf(core.BadOption, "intervals do not hold under option l1, whose term is no part of a likelihood")
	}
	for _, i := range parameters {
		switch {
		case quantities > 0 && (i < 0 || i >= quantities):
			return fault.Errorf(core.BadArgument, "there is no quantity %d (counting from 0): there are %d", i, quantities)
		case quantities == 0 && (i < 0 || i >= s.n):
			return fault.Errorf(core.BadArgument, "there is no parameter at %v: x has %d entries", message.Index(i), s.n)
		}
	}
	for i := range max(len(s.lower), len(s.upper)) {
		if lower, upper := s.bounds(i); x[i] < lower || x[i] > upper {
			return fault.Errorf(core.BadArgument, "x is %g at %v, outside its bounds", x[i], message.Index(i))
		}
	}
	return nil
}

// objective is what the caller of one search gives.
type objective struct {
	residuals int // their number, or 0 for one function
	loss      loss.Loss
	// estimatesNoise says that errordef is to come from the size of the residuals.
	estimatesNoise bool
	differences    any // the option
}

// objectiveOf finds that from the options, and from the functions of a loop that is about to begin.
func (s *settings) objectiveOf(has caller.Functions) (o objective, err error) {
	o.residuals, o.differences = has.Residuals, s.options["differences"]
	if has.NoGradient && o.differences == "off" {
		o.differences = "adaptive"
	}
	stated, _ := s.options["residuals"].(float64)
	switch told := !has.Value && has.Residuals == 0; {
	case slices.Contains(s.set, "residuals") && stated == 0:
		return o, fault.Errorf(core.BadOption, "option residuals is 0, but there must be at least one")
	case told:
		o.residuals = int(stated)
	case slices.Contains(s.set, "residuals") && int(stated) != o.residuals:
		return o, fault.Errorf(core.BadOption, "option residuals is %.0f, but the problem has %d", stated, o.residuals)
	}
	o.loss = loss.Loss{Kind: loss.Kind(slices.Index(loss.Names, s.options["loss"].(string))), Scale: s.number("f_scale")}
	o.estimatesNoise = o.residuals > 0 && !slices.Contains(s.set, "errordef")
	return o, nil
}

// optionsFor returns those of a run on an objective, with constraints or without.
func (s *settings) optionsFor(o objective, constrained bool) core.Options {
	options := maps.Clone(s.options)
	options["differences"] = o.differences
	if o.residuals == 0 {
		options["residuals"], options["loss"], options["f_scale"] = nil, nil, nil
	} else {
		options["residuals"] = o.residuals
	}
	if o.estimatesNoise {
		options["errordef"] = nil
	}
	if !s.constrained() {
		options["ctol"] = nil
	}
	if constrained || o.residuals > 0 {
		options["metric"] = "full"
	}
	if !constrained && o.residuals > 0 {
		options["explore"] = "never"
	}
	return options
}

func setOptions(solver *core.Solver, options core.Options) error {
	if err := solver.SetAll(options); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(options)) {
		if err := option.Intervals.Vet(name); err != nil {
			return fault.Refusal(core.BadOption, err)
		}
	}
	return nil
}
