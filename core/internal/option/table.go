// Package option holds the table of options, the values that the user gave, and
// what they resolve to. It knows nothing of the state of a run.
package option

import (
	"math"
	"slices"
	"strconv"

	"armijo/core/internal/direction"
	"armijo/core/internal/linesearch"
	"armijo/core/internal/loss"
	"armijo/core/internal/number"
	"armijo/core/internal/probe"
)

// Info is one row of the table, as users see it.
type Info struct {
	Name                       string
	Type, Range, Default, Help string
	Live                       bool
	AppliesTo                  string
}

type option struct {
	Info
	kinds       Kind
	perVariable bool // a number that may also be a vector
	allows      func(float64) bool
	choices     []string
	paper       string  // the default under the paper preset, where it differs
	fallback    float64 // Default as a number, or NaN
}

// ID is the index of an option in the table.
type ID int

// The options.
const (
	Method ID = iota
	Preset
	Memory
	PairPrecision
	Scaling
	Metric
	Tau
	LineSearch
	C1
	C2
	Rho
	Sigma2
	MaxTrials
	MaxStep
	Termination
	Gtol
	Norm
	Grtol
	Ftol
	Xtol
	Ftarget
	FtargetIsUnbounded
	Maxiter
	Maxfun
	Maxtime
	Lower
	Upper
	L1
	Preconditioner
	AskPreconditioner
	Differences
	DiffStep
	DiffRelStep
	TypicalX
	Covariance
	Errordef
	ResidualCount
	Loss
	FScale
	Explore
	MaxNfev
	AskProducts
	Ctol
	Checkpoint
	CheckpointInterval
	Resume
	Threads
	Disp
	AskIterations
	count
)

// MaxMemory is the most pairs.
const MaxMemory = 1000

// methodAliases are SciPy's names for gradient methods. Each means the default.
var methodAliases = []string{"cg", "bfgs", "l-bfgs-b"}

var table = [count]option{
	Method: choice("method", direction.Names(), "cglike",
		"The direction. cglike is the method of Kamandi and Amini, lbfgs is cglike with tau = 0, sd is steepest descent, "+
			"and the others are classical conjugate gradient rules. SciPy's CG, BFGS and L-BFGS-B mean cglike."),
	Preset: choice("preset", []string{"default", "paper"}, "default",
		"A set of defaults. paper is the algorithm as published. An option that you set wins over it."),
	Memory: integer("memory", 0, MaxMemory, "auto",
		"How many pairs of a step and its change in gradient cglike and lbfgs remember. 0 gives the published direction. By default 6000/n, kept between 6 and 40.").inPaper("0").also(constrained),
	PairPrecision: choice("pair_precision", []string{"single", "double"}, "auto",
		"How the pairs are stored. single halves the memory traffic. It is the default above n = 200, unless there is a preconditioner."),
	Metric: choice("metric", direction.MetricNames, "auto",
		"The estimate of the inverse Hessian. limited keeps a few pairs. full keeps an n by n matrix, and needs far fewer evaluations where the variables are coupled and ill-conditioned. "+
			"auto starts limited, and turns full once a run of up to 2000 variables has proved hard. It stays limited if you give memory or a preconditioner, or split x over ranks. "+
			"With residuals, full is the model of Gauss and Newton, and auto is that up to 1000 variables. With constraints, auto is full up to 500.").also(Residuals | constrained),
	Scaling: choice("scaling", []string{"auto", "none"}, "auto",
		"auto lets the metric learn and measure each variable's unit, unless max_step is one number. With none, a run from 0 on a problem with many minima ends at the one of least norm."),
	Tau: scalar("tau", "0 <= tau < 1", func(v float64) bool { return v >= 0 && v < 1 }, "0.002",
		"The weight of the last step in cglike's direction."),
	LineSearch: choice("line_search", linesearch.Names, "auto",
		"How a step is chosen. By default adaptive for cglike, lbfgs and sd, armijo-sigma for mfr, and otherwise strong-wolfe.").inPaper("armijo"),
	C1:        fraction("c1", "0.0001", "The share of the predicted decrease that the Armijo test demands.").also(Residuals | constrained),
	C2:        fraction("c2", "auto", "The curvature constant of the Wolfe searches, above c1. By default 0.9 with memory, and 0.1 without."),
	Rho:       fraction("rho", "0.5", "The factor by which armijo and armijo-sigma shorten a step."),
	Sigma2:    tolerance("sigma2", "1e-08", "The weight of the squared step in the test of armijo-sigma."),
	MaxTrials: whole("max_trials", 1, "auto", "The most trials in one line search. By default 50, and no limit for armijo and armijo-sigma."),
	MaxStep: scalar("max_step", "positive", func(v float64) bool { return v > 0 }, "none",
		"The most that any evaluation moves a variable from the last accepted point, probes and differences included. For an f that must not be tried far away.").orEach().also(Residuals | constrained),
	Termination: choice("termination", []string{"measured", "predicted"}, "measured",
		"What shows that a tolerance is met. measured spends evaluations on a test at the final point. predicted trusts the run's own differences and metric, "+
			"and takes a point where f is constant for a success. It needs gtol or grtol, since the default rule is always measured."),

	Gtol: tolerance("gtol", "none", "Converged when the norm of the gradient is at most this. It replaces the default rule. With residuals, so do ftol and xtol.").live().also(Residuals | constrained),
	Norm: scalar("norm", "any number but 0", func(v float64) bool { return math.Abs(v) > 0 }, "inf",
		"The order of the norm in which gtol is measured: inf is the largest entry, 2 the length, and -inf the smallest entry.").live(),
	Grtol: tolerance("grtol", "none",
		"Converged when the 2-norm of the gradient is at most this share of the first one. It replaces the default rule.").inPaper("1e-06").live(),
	Ftol:               tolerance("ftol", "none", "Stop when the remaining decrease in f is at most ftol * max(1, |f|), or with residuals ftol * f.").live().also(Residuals | constrained),
	Xtol:               tolerance("xtol", "none", "Stop when no variable has further to go than xtol * max(1, largest |x|), or with residuals xtol * (xtol + its own |x|).").live().also(Residuals | constrained),
	Ftarget:            scalar("ftarget", "any number", func(v float64) bool { return !math.IsNaN(v) }, "none", "Stop when f is at most this.").live().also(Residuals | constrained),
	FtargetIsUnbounded: flag("ftarget_is_unbounded", "Reaching ftarget ends the run as unbounded, as ObjectiveLimit does in MATLAB.").live().also(constrained),
	Maxiter:            whole("maxiter", 0, "100000", "The most iterations, counting those before a resume.").inPaper("4000").live().also(Residuals | constrained),
	Maxfun:             whole("maxfun", 1, "inf", "The most evaluations of f, counting finite differences and those before a resume.").live().also(Intervals | Residuals | constrained),
	Maxtime:            seconds("maxtime", "inf", "The most seconds since the start or resume. The first evaluation always runs.").live().also(Intervals | Residuals | constrained),

	Lower:          vector("lower", "below inf", func(v float64) bool { return v < math.Inf(1) }, "Lower bounds on x; -inf leaves a variable free.").also(Intervals | Residuals | constrained),
	Upper:          vector("upper", "above -inf", func(v float64) bool { return v > math.Inf(-1) }, "Upper bounds on x; inf leaves a variable free.").also(Intervals | Residuals | constrained),
	L1:             tolerance("l1", "0", "Weights w: minimize f + sum of w[i] * |x[i]|, with exact zeros. Give the smooth f and its gradient; the result's f includes the term.").orEach(),
	Preconditioner: vector("preconditioner", "positive and finite", number.Positive, "The diagonal of an approximate inverse Hessian."),
	AskPreconditioner: flag("ask_preconditioner",
		"Ask/tell makes requests to apply an approximate inverse Hessian. Giving a preconditioner function sets this.").notFor(Many),

	Differences: choice("differences", probe.Names, "off",
		"Finite differences in place of a gradient; adaptive is forward, and central near the end. Giving no gradient selects adaptive.").also(Intervals | Residuals | constrained),
	DiffStep: scalar("diff_step", "positive and finite", number.Positive, "none", "A fixed step for finite differences, in place of diff_rel_step.").orEach().also(Intervals | Residuals | constrained),
	DiffRelStep: scalar("diff_rel_step", "positive and finite", number.Positive, "auto",
		"The finite-difference step, relative to max(|x|, typical_x). By default steps are measured. With only typical_x set, it is 1.5e-8 forward and 6.1e-6 central.").orEach().also(Intervals | Residuals | constrained),
	TypicalX: vector("typical_x", "finite and not 0", func(v float64) bool { return number.Positive(math.Abs(v)) },
		"The size of each variable. By default finite differences measure it, and gradient checks assume 1.").also(Intervals | Residuals | constrained),

	Covariance: flag("covariance",
		"Measure the Hessian after the run, and add covariance and standard_errors to the result. For up to 2000 variables, in one process. With residuals and the full metric, the result always has them.").also(Residuals | constrained),
	Errordef: scalar("errordef", "positive and finite", number.Positive, "0.5",
		"The rise in f that is one standard error: 0.5 for a negative log-likelihood, and 1 for chi-squared. It scales covariance and intervals, and never affects the path. "+
			"With residuals, 0.5 says that they are divided by their standard deviations, and by default their noise is estimated from their size.").also(Intervals | Residuals | constrained),

	ResidualCount: integer("residuals", 0, math.MaxInt32, "none",
		"Ask/tell asks for so many residuals and their Jacobian, in place of f and its gradient. The functions for least squares set this. 0 is for a rank without data.").only(Intervals | Residuals | ConstrainedFit),
	Loss: choice("loss", loss.Names, "linear",
		"f is half the sum of this function of each squared residual. linear is least squares, and the others give outliers less weight, as SciPy's do.").only(Intervals | Residuals | ConstrainedFit),
	FScale: scalar("f_scale", "positive and finite", number.Positive, "1", "The residual from which a robust loss begins to count it as an outlier.").only(Intervals | Residuals | ConstrainedFit),
	Explore: choice("explore", []string{"auto", "wide", "never"}, "auto",
		"Whether a fit that does not convince is tried from other starts. wide takes the start to tell nothing, and searches all units. auto does so for a start of ones, "+
			"and otherwise stays near the start. never makes one descent, as max_step does.").only(Residuals),
	MaxNfev: whole("max_nfev", 1, "inf", "Like maxfun, but finite differences and checks do not count, as in SciPy's least_squares.").live().only(Residuals | ConstrainedFit),
	AskProducts: flag("ask_products",
		"Ask/tell asks for a gradient in place of each Jacobian, for one that is sparse: its transpose times the array loss_slopes. This implies metric limited.").only(Residuals | ConstrainedFit),

	Ctol: tolerance("ctol", "none", "A constraint holds if it misses its limits by at most this. It replaces the default rule, which has no units.").live().only(Intervals | constrained),

	Checkpoint: option{Info: Info{Name: "checkpoint", Type: "path", Range: "a file name", Default: "none",
		Help: "A file to which the run is saved at its start, at intervals and at its end."}, kinds: Function | Residuals, fallback: math.NaN()}.live().also(constrained),
	CheckpointInterval: seconds("checkpoint_interval", "60", "The least seconds between checkpoints; 0 saves after every iteration.").live().notFor(Many).also(Residuals | constrained),
	Resume:             flag("resume", "Go on from the checkpoint file if it exists, in place of the starting point.").live().notFor(Many).also(Residuals | constrained),

	Threads: integer("threads", 1, 4096, "auto",
		"The most threads for the solver's own work; the result does not depend on it. By default OMP_NUM_THREADS, or else all cores, or 1 when x is split over ranks.").live().also(Intervals | Residuals | constrained),
	Disp:          whole("disp", 0, "0", "Print every disp-th iteration and a closing report; 0 prints nothing.").live().also(Residuals | constrained),
	AskIterations: flag("ask_iterations", "Ask/tell reports the end of each iteration. disp and a progress callback imply this.").live().notFor(Many).also(Residuals | constrained),
}

// Table lists every option.
func Table() []Info {
	rows := make([]Info, len(table))
	for i := range table {
		rows[i] = table[i].Info
		rows[i].AppliesTo = table[i].kinds.String()
	}
	return rows
}

func scalar(name, rule string, allows func(float64) bool, fallback, help string) option {
	o := option{Info: Info{Name: name, Type: "number", Range: rule, Default: fallback, Help: help}, kinds: Function | Many, allows: allows}
	var err error
	o.fallback, err = strconv.ParseFloat(fallback, 64)
	if err != nil {
		o.fallback = math.NaN()
	}
	return o
}

func fraction(name, fallback, help string) option {
	return scalar(name, "0 < "+name+" < 1", func(v float64) bool { return v > 0 && v < 1 }, fallback, help)
}

func tolerance(name, fallback, help string) option {
	return scalar(name, "finite and >= 0", func(v float64) bool { return v == 0 || number.Positive(v) }, fallback, help)
}

func seconds(name, fallback, help string) option {
	return scalar(name, ">= 0", func(v float64) bool { return v >= 0 }, fallback, help)
}

func integer(name string, least, most int, fallback, help string) option {
	allows := func(v float64) bool { return v >= float64(least) && v <= float64(most) && v == math.Floor(v) }
	return scalar(name, "a whole number from "+strconv.Itoa(least)+" to "+strconv.Itoa(most), allows, fallback, help).typed("integer")
}

func whole(name string, least int, fallback, help string) option {
	allows := func(v float64) bool { return v >= float64(least) && v == math.Floor(v) }
	return scalar(name, "a whole number >= "+strconv.Itoa(least)+", or inf", allows, fallback, help).typed("integer")
}

func flag(name, help string) option {
	return scalar(name, "0 or 1", func(v float64) bool { return v == 0 || v == 1 }, "0", help).typed("flag")
}

func vector(name, rule string, allows func(float64) bool, help string) option {
	return scalar(name, "n numbers, each "+rule, allows, "none", help).typed("vector")
}

// choice stores a value as its index among the choices.
func choice(name string, choices []string, fallback, help string) option {
	o := scalar(name, "one of "+joinNames(choices), nil, fallback, help).typed("choice")
	o.choices = choices
	if i := slices.Index(choices, fallback); i >= 0 {
		o.fallback = float64(i)
	}
	return o
}

func (o option) typed(name string) option { o.Type = name; return o }

func (o option) orEach() option {
	o.perVariable, o.Range = true, o.Range+"; one number, or n"
	return o
}

func (o *option) takesVector() bool { return o.Type == "vector" || o.perVariable }

// also, only and notFor change the kinds of problem that it applies to, which are at first Function and Many.
func (o option) also(kinds Kind) option { o.kinds |= kinds; return o }

func (o option) only(kinds Kind) option { o.kinds = kinds; return o }

func (o option) notFor(kinds Kind) option { o.kinds &^= kinds; return o }

func (o option) live() option { o.Live = true; return o }

func (o option) inPaper(value string) option {
	o.paper = value
	o.Help += " Under the paper preset: " + value + "."
	return o
}
