package option

import (
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"

	"armijo/core/internal/constraint"
	"armijo/core/internal/direction"
	"armijo/core/internal/linesearch"
	"armijo/core/internal/loss"
	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/core/internal/region"
	"armijo/core/internal/status"
	"armijo/core/internal/verdict"
	"armijo/core/message"
)

// Config is what the options decide for the length of a run.
type Config struct {
	Direction   direction.Params
	Search      linesearch.Params
	Differences probe.Params
	Bounds      region.Bounds
	Leash       *region.Leash // nil without option max_step, and otherwise without a centre
	Weights     *region.Weights
	Bounded     bool // or has an L1 term, on some rank
	// Predicts lets what the iterations know meet a tolerance, with no termination test.
	Predicts bool
	// Curvature is the depth at which the Hessian is measured in the end, or 0.
	Curvature probe.Depth
	Errordef  float64
	// Preconditioned is by Diagonal, unless AsksPreconditioner.
	Preconditioned, AsksPreconditioner bool
	Diagonal                           []float64

	// Fits says that there are residuals in place of one function, and Residuals is their number on this rank. The rest is for them.
	Fits      bool
	Residuals int
	Loss      loss.Loss
	Explore   Exploring
	// Dense says that the model of Gauss and Newton is used, and EstimatesNoise that Errordef is not.
	Dense, EstimatesNoise, AsksProducts bool

	// Constraints is nil without any. With them, Dense says that the metric is full.
	Constraints *constraint.Set
}

// Exploring is a choice of option explore.
type Exploring int

// The choices, in the table's order.
const (
	ExploreAuto Exploring = iota
	ExploreWide
	ExploreNever
)

// mostAutoDense is the most variables for which metric auto factors the Jacobian. Beyond it, one iteration takes seconds.
const mostAutoDense = 1000

// With constraints it is full up to so many variables, unless that would spread a sparse Jacobian over more than so many entries.
const mostAutoConstrained, mostAutoEntries = 500, 1e6

// Kind is that of the problem which it describes.
func (c *Config) Kind() Kind {
	switch fits := c.Fits; {
	case c.Constraints != nil && fits:
		return ConstrainedFit
	case c.Constraints != nil:
		return Constraints
	case fits:
		return Residuals
	}
	return Function
}

// Differenced says that the gradient comes from finite differences.
func (c *Config) Differenced() bool { return c.Differences.Kind != probe.Off }

// Limits are the live options.
type Limits struct {
	Goals                    verdict.Goals
	Maxfun, MaxNfev, Maxtime float64
	Ctol                     float64 // or NaN
	Checkpoint               string
	CheckpointInterval       float64
	Threads                  int
	Disp                     float64
	AskIterations            bool
}

// resolve returns an option's value: the user's, or else the preset's, or else
// the default. totalSize counts the variables on all ranks.
func (all *Values) resolve(id ID, totalSize float64, distributed bool) float64 {
	if all.of[id].given {
		return all.of[id].number
	}
	o := &table[id]
	rule := &direction.Rules[int(all.of[Method].number)]
	overruled := id == Grtol && all.of[Gtol].given || id == Memory && (rule.NeedsMemory || all.wantsFull())
	if o.paper != "" && all.published() && !overruled {
		preset, _ := o.parseText(o.paper) // a test parses every preset value
		return preset.number
	}
	switch id {
	case Memory:
		if !rule.TakesMemory {
			return 0
		}
		return defaultMemory(totalSize)
	case PairPrecision:
		return number.Truth(totalSize <= direction.SmallProblem || all.preconditioned())
	case Tau:
		if rule.NeedsMemory {
			return 0
		}
	case LineSearch:
		return float64(rule.Search)
	case C2:
		if all.resolve(Memory, totalSize, distributed) > 0 {
			return 0.9
		}
		return 0.1
	case MaxTrials:
		if kind := linesearch.Kind(all.resolve(LineSearch, totalSize, distributed)); !(linesearch.Params{Kind: kind}).WantsSlopes() {
			return math.Inf(1)
		}
		return 50
	case Threads:
		return float64(defaultThreads(distributed))
	}
	return o.fallback
}

// defaultMemory spends about the same few microseconds on every small problem.
// Beyond 6 pairs, large ones save too few evaluations to repay the traffic.
func defaultMemory(totalSize float64) float64 {
	return min(max(math.Floor(6000/totalSize), 6), 40)
}

func defaultThreads(distributed bool) int {
	outermost, _, _ := strings.Cut(os.Getenv("OMP_NUM_THREADS"), ",")
	if threads, err := strconv.Atoi(strings.TrimSpace(outermost)); err == nil && threads > 0 {
		return threads
	}
	if distributed {
		return 1 // the other cores have ranks of their own
	}
	return runtime.GOMAXPROCS(0)
}

func (all *Values) published() bool { return all.of[Preset].number == 1 }

func (all *Values) wantsFull() bool { return direction.Metric(all.of[Metric].number) == direction.Full }

// metric leaves Auto only where the full one could serve.
func (all *Values) metric(totalSize float64, distributed bool) direction.Metric {
	metric := direction.Metric(all.of[Metric].number)
	if metric == direction.Auto && (distributed || totalSize > direction.MostAutoFull || all.Given(Memory) || all.preconditioned() || all.published()) {
		return direction.Limited
	}
	return metric
}

// Bounded says that this rank has bounds or an L1 term.
func (all *Values) Bounded() bool { return all.of[Lower].given || all.of[Upper].given || all.hasTerm() }

func (all *Values) hasTerm() bool { return all.of[L1].vector != nil || all.of[L1].number > 0 }

func (all *Values) preconditioned() bool {
	return all.of[Preconditioner].given || all.of[AskPreconditioner].number == 1
}

// Config resolves the options for a run of totalSize variables on all ranks.
func (all *Values) Config(totalSize float64, distributed bool) Config {
	value := func(id ID) float64 { return all.resolve(id, totalSize, distributed) }
	each := func(id ID) probe.Each { return probe.Each{All: value(id), Vector: all.of[id].vector} }
	search, bounds := linesearch.Kind(value(LineSearch)), region.Bounds{Lower: all.of[Lower].vector, Upper: all.of[Upper].vector}
	var leash *region.Leash
	if all.Given(MaxStep) {
		leash = &region.Leash{All: value(MaxStep), Each: all.of[MaxStep].vector}
	}
	// One length for all says that they share a unit. Scales that were learned would spend it on the variables that matter least.
	unscaled := value(Scaling) == 1 || leash != nil && leash.Each == nil
	config := Config{
		Leash: leash,
		Direction: direction.Params{
			Rule: &direction.Rules[int(value(Method))], Tau: value(Tau), Memory: int(value(Memory)), Wide: value(PairPrecision) == 1,
			Published: all.published(), Metric: all.metric(totalSize, distributed), Unscaled: unscaled, Search: search, TotalSize: totalSize,
		},
		Search: linesearch.Params{
			Kind: search, C1: value(C1), C2: value(C2), Rho: value(Rho), Sigma2: value(Sigma2),
			MaxTrials: int(min(value(MaxTrials), math.MaxInt32)),
			Literal:   all.published(),
		},
		Differences: probe.Params{
			Kind: probe.Kind(value(Differences)), Step: each(DiffStep), RelStep: each(DiffRelStep), Typical: all.of[TypicalX].vector, Bounds: bounds,
		},
		Bounds: bounds, Weights: region.NewWeights(all.of[L1].vector, value(L1)), Bounded: all.Bounded(), Predicts: value(Termination) == 1,
		Curvature: probe.Depth(value(Covariance)) * probe.Errors, Errordef: value(Errordef), Loss: loss.Loss{Kind: loss.Kind(value(Loss)), Scale: value(FScale)},
		Preconditioned: all.preconditioned(), AsksPreconditioner: all.On(AskPreconditioner), Diagonal: all.of[Preconditioner].vector,
	}
	if all.Given(ResidualCount) {
		metric := direction.Metric(all.of[Metric].number)
		config.Fits, config.Residuals = true, int(value(ResidualCount))
		config.Explore, config.EstimatesNoise, config.AsksProducts = Exploring(value(Explore)), !all.Given(Errordef), all.On(AskProducts)
		config.Dense = metric == direction.Full || metric == direction.Auto && totalSize <= mostAutoDense && !config.AsksProducts
	}
	config.Constraints = all.constraints
	if all.constraints != nil {
		metric, rows := direction.Metric(all.of[Metric].number), float64(all.constraints.Count())
		small := totalSize <= mostAutoConstrained && rows*totalSize <= max(mostAutoEntries, all.constraints.Entries(int(totalSize)))
		config.Dense = metric == direction.Full || metric == direction.Auto && small && !config.AsksProducts && !all.Given(Memory)
	}
	return config
}

// Limits resolves the live options.
func (all *Values) Limits(distributed bool) Limits {
	value := func(id ID) float64 { return all.resolve(id, 0, distributed) }
	return Limits{
		Goals: verdict.Goals{
			Gtol: value(Gtol), Grtol: value(Grtol), Ftol: value(Ftol), Xtol: value(Xtol), Ftarget: value(Ftarget),
			TargetUnbounded: all.On(FtargetIsUnbounded), Order: value(Norm), Maxiter: value(Maxiter),
		},
		Maxfun: value(Maxfun), MaxNfev: value(MaxNfev), Maxtime: value(Maxtime), Ctol: value(Ctol),
		Checkpoint:         all.of[Checkpoint].path,
		CheckpointInterval: value(CheckpointInterval),
		Threads:            int(value(Threads)),
		Disp:               value(Disp),
		AskIterations:      value(AskIterations) == 1 || value(Disp) > 0,
	}
}

// Conflict finds options that are each valid, but not together.
func (all *Values) Conflict(c *Config, distributed bool) error {
	rule, memory := c.Direction.Rule, c.Direction.Memory
	name, search := rule.Name, linesearch.Names[c.Search.Kind]
	wolfe := c.Search.Kind == linesearch.Wolfe || c.Search.Kind == linesearch.StrongWolfe
	full, limit := c.Direction.Metric == direction.Full, "bounds"
	if all.hasTerm() {
		limit = "l1"
	}
	switch {
	case c.Constraints != nil && distributed:
		return status.Errorf(status.BadOption, "constraints do not work when x is split over ranks, or the residuals are")
	case c.Constraints != nil && !c.Dense && c.Curvature > 0:
		return status.Errorf(status.BadOption, "with constraints, option covariance needs the full metric, which is the default up to %d variables; set metric to full", mostAutoConstrained)
	case c.Constraints != nil && memory == 0:
		return status.Errorf(status.BadOption, "option memory cannot be 0 with constraints: it must be at least 1")
	case c.AsksProducts && (full || c.Differenced()):
		return status.Errorf(status.BadOption, "option ask_products cannot be set with metric full or with finite differences, which need no products")
	case c.Fits && !c.Dense && c.Curvature > 0:
		return status.Errorf(status.BadOption, "option covariance needs the whole Jacobian, which the limited metric does not factor; set metric to full")
	case full && !rule.TakesMemory:
		return status.Errorf(status.BadOption, "metric full cannot serve method %s: only cglike and lbfgs have a metric", name)
	case full && all.Given(Memory):
		return status.Errorf(status.BadOption, "option memory cannot be set with metric full, which keeps no pairs; leave one of them out")
	case full && distributed:
		return status.Errorf(status.BadOption, "metric full does not work when x is split over ranks; use auto or limited")
	case c.Direction.Metric != direction.Limited && c.Preconditioned:
		return status.Errorf(status.BadOption, "metric full cannot use a preconditioner; leave one of them out")
	case memory > 0 && !rule.TakesMemory:
		return status.Errorf(status.BadOption, "option memory cannot be %d with method %s: only cglike and lbfgs keep pairs", memory, name)
	case rule.NeedsMemory && memory == 0:
		return status.Errorf(status.BadOption, "option memory cannot be 0 with method %s: it must be at least 1", name)
	case rule.NeedsMemory && c.Direction.Tau != 0:
		return status.Errorf(status.BadOption, "option tau cannot be %g with method %s, which means tau = 0; use method cglike", c.Direction.Tau, name)
	case (wolfe || all.of[C2].given) && c.Search.C2 <= c.Search.C1:
		return status.Errorf(status.BadOption, "option c2 cannot be %g with c1 = %g: the Wolfe conditions need c1 < c2", c.Search.C2, c.Search.C1)
	case c.Bounded && !rule.TakesBounds:
		return status.Errorf(status.BadOption, "method %s cannot honour %s; use cglike, lbfgs or sd", name, limit)
	case c.Bounded && c.Search.Kind >= linesearch.Wolfe:
		return status.Errorf(status.BadOption, "line_search %s cannot honour %s; use adaptive, armijo or armijo-sigma", search, limit)
	case all.of[Preconditioner].given && all.of[AskPreconditioner].number == 1:
		return status.Errorf(status.BadOption, "the preconditioner is given both as a diagonal and as a function; keep one")
	case distributed && c.Differences.Kind != probe.Off:
		return status.Errorf(status.BadOption, "finite differences do not work when x is split over ranks; supply the gradient")
	case c.Curvature > 0 && distributed:
		return status.Errorf(status.BadOption, "the Hessian, and so option covariance, does not work when x is split over ranks")
	case c.Curvature > 0 && c.Direction.TotalSize > probe.MostForCurvature(c.Curvature, !c.Differenced()):
		bytes, evaluations := probe.CurvatureCost(c.Direction.TotalSize, !c.Differenced())
		return status.Errorf(status.BadOption, "the Hessian, and so option covariance, is limited here to n = %.0f: n = %.0f would need %.3g bytes and at least %.0f evaluations",
			probe.MostForCurvature(c.Curvature, !c.Differenced()), c.Direction.TotalSize, bytes, evaluations)
	case all.of[Resume].number == 1 && !all.of[Checkpoint].given:
		return status.Errorf(status.BadOption, "option resume needs option checkpoint, the file to resume from")
	}
	if all.of[Lower].given && all.of[Upper].given {
		for i, upper := range all.of[Upper].vector {
			if lower := all.of[Lower].vector[i]; lower > upper {
				return status.Errorf(status.BadOption, "the bounds cross at %v: lower %g is above upper %g", message.Index(i), lower, upper)
			}
		}
	}
	return nil
}
