package profile

import (
	"cmp"
	"math"
	"slices"
	"time"

	"armijo/core"
	"armijo/core/message"
	"armijo/internal/caller"
	"armijo/internal/fault"
)

func init() {
	caller.ExpectIntervals = func(search any, has caller.Functions) { search.(*Search).noGradient = has.NoGradient }
}

// stage is what the active run is for.
type stage int

const (
	stageCentre stage = iota
	stageFixed
	stageProbe // only its first value is wanted
	stageLower
)

// wantedEnd names an end that is still to be found.
type wantedEnd struct {
	parameter int
	sign      float64
}

func (w wantedEnd) in(r *Result) *End {
	if w.sign < 0 {
		return &r.Intervals[w.parameter].Lower
	}
	return &r.Intervals[w.parameter].Upper
}

// Search finds intervals when driven from outside: Start, and then Ask and Tell in turn until the request is Done.
// Its only requests are for values and gradients. It serves one goroutine at a time.
type Search struct {
	settings
	noGradient bool // the caller of the next start has none

	runs
	stage stage
	precision

	differences any // the option, for this search
	began       time.Time
	firstF      float64
	wellPosed   bool   // every parameter off the bounds has a standard error
	fences      fences // those of the run at the centre, which every side begins with
	scatter     scatter
	wanted      []wantedEnd
	side        side
	result      Result            // without its counts
	template    *message.Template // of its Message
}

// New returns a Search with a Solver's size, and a copy of its options lower, upper, errordef, differences,
// diff_step, diff_rel_step, typical_x, threads, maxfun and maxtime. The last two limit the whole search.
func New(settings *core.Solver) *Search {
	s := &Search{settings: readSettings(settings), runs: newRuns(settings), result: Result{F: math.NaN()}}
	s.conclude(core.OutOfOrder, "no search has been started")
	return s
}

// Size returns the number of variables.
func (s *Search) Size() int { return s.n }

// Start begins at the minimum x, and drops any earlier search. parameters are indices, and nil means all.
// If x turns out to be no minimum, the search ends with status BadArgument.
func (s *Search) Start(x []float64, level float64, parameters []int) error {
	s.differences = s.options["differences"]
	if s.noGradient && s.differences == "off" {
		s.differences = "adaptive"
	}
	s.noGradient, s.active, s.wanted, s.noise, s.began = false, nil, nil, 0, time.Now()
	s.result, s.template, s.evaluations, s.gradients = Result{F: math.NaN()}, nil, 0, 0
	if err := s.vet(x, level, parameters); err != nil {
		s.conclude(fault.StatusOf(err), "%v", fault.TemplateOf(err))
		return err
	}
	r, sigmas := &s.result, math.Sqrt2*math.Erfinv(level)
	r.Status, r.Level, r.Errordef = core.Running, level, s.number("errordef")
	r.Rise, r.X, r.StandardErrors = r.Errordef*sigmas*sigmas, slices.Clone(x), slices.Repeat([]float64{math.NaN()}, s.n)
	r.Intervals = slices.Repeat([]Interval{{Lower: End{Value: math.NaN()}, Upper: End{Value: math.NaN()}}}, s.n)
	s.rise = r.Rise
	s.fences = fences{make([]float64, s.n), make([]float64, s.n)}
	for i := range s.n {
		s.fences.lower[i], s.fences.upper[i] = s.bounds(i)
		if parameters == nil || slices.Contains(parameters, i) {
			s.wanted = append(s.wanted, wantedEnd{i, -1}, wantedEnd{i, 1})
		}
	}
	for _, end := range s.wanted {
		end.in(r).Kind, end.in(r).Cause = Failed, "the search has not come to it"
	}
	s.launch(stageCentre, s.base, x, nil, core.Options{"covariance": true})
	if r.Status < 0 {
		return fault.Errorf(r.Status, "%v", s.template)
	}
	return nil
}

// launch starts a run within what is left of the limits, and near another unless that is nil.
func (s *Search) launch(purpose stage, solver *core.Solver, x []float64, near *core.Solver, own core.Options) {
	s.retire()
	evaluations, seconds := s.number("maxfun")-float64(s.evaluations), s.number("maxtime")-time.Since(s.began).Seconds()
	if evaluations < 1 {
		s.endAtLimit(core.EvaluationLimit)
		return
	}
	solver.Close()
	limits := core.Options{"differences": s.differences, "maxfun": evaluations, "maxtime": max(seconds, 0), "ftol": s.ftol()}
	err := cmp.Or(solver.SetAll(s.options), solver.SetAll(limits), solver.SetAll(own))
	switch {
	case err != nil:
	case near == nil:
		err = solver.Start(x)
	default:
		err = solver.StartNear(x, near)
	}
	if err != nil {
		s.conclude(fault.StatusOf(err), "%v", fault.TemplateOf(err))
		return
	}
	s.stage, s.active, s.told = purpose, solver, 0
}

// ftol lets a run end once the rest of its fall would not move an end. It is 0 until f is known.
func (s *Search) ftol() float64 {
	if math.IsNaN(s.result.F) {
		return 0
	}
	return innerTolerance * s.result.Rise / max(1, math.Abs(s.result.F)+s.result.Rise)
}

// conclude ends the search. The ends that are still wanted fail for the same reason.
func (s *Search) conclude(status core.Status, format string, args ...any) {
	s.retire()
	s.template = message.New(format, args...)
	s.result.Status, s.result.Message = status, s.template.String()
	for _, end := range s.wanted {
		end.in(&s.result).Cause = s.result.Message
	}
}

func (s *Search) endAtLimit(status core.Status) {
	reason := map[core.Status]string{core.EvaluationLimit: "at maxfun", core.TimeLimit: "by maxtime", core.Stopped: "by the caller"}[status]
	if s.result.FoundLowerMinimum {
		s.conclude(status, "stopped %s, on the way to a lower minimum that turned up; the x of this result is below the given one", reason)
	} else {
		s.conclude(status, "stopped %s; ends still to be found: %d", reason, len(s.wanted))
	}
}

// Ask returns the open request. Asking again returns the same one.
func (s *Search) Ask() core.Request {
	if s.active == nil {
		return core.Request{}
	}
	return s.active.Ask()
}

// Tell answers it, as for a core.Solver.
func (s *Search) Tell(f float64, gradient []float64) error {
	if s.active == nil {
		return fault.Errorf(core.OutOfOrder, "tell was called while no search was running")
	}
	if s.told == 0 && s.stage == stageCentre {
		s.noteFirst(f)
	}
	if err := s.active.Tell(f+s.offset, gradient); err != nil {
		return err
	}
	s.told++
	if s.stage == stageProbe {
		s.takeProbe(f)
		return nil
	}
	if s.told == 1 && s.stage == stageFixed {
		if replaced := s.takeStart(f); replaced {
			return nil
		}
	}
	settled := s.stage == stageFixed && s.hasSettled()
	if !settled && s.active.Status() == core.Running {
		return nil
	}
	switch run := s.activeResult(); {
	case !settled && (run.Status == core.EvaluationLimit || run.Status == core.TimeLimit):
		s.endAtLimit(run.Status)
	case s.stage == stageCentre:
		s.vetCentre(run)
	case s.stage == stageFixed:
		s.takeFixed(run, settled)
	default:
		s.takeLower(run)
	}
	return nil
}

// Pending counts the requests whose points do not depend on each other's answers, as for a core.Solver.
func (s *Search) Pending() int {
	if s.active == nil {
		return 0
	}
	return s.active.Pending()
}

// PendingPoint writes to x the point of the k-th of them.
func (s *Search) PendingPoint(k int, x []float64) error {
	if s.active == nil {
		return fault.Errorf(core.OutOfOrder, "a pending point was asked for while no search was running")
	}
	return s.active.PendingPoint(k, x)
}

// Stop ends the search with status Stopped, in place of a Tell. The ends that were found stand.
func (s *Search) Stop() {
	if s.active != nil {
		s.endAtLimit(core.Stopped)
	}
}

// Status returns Running during a search, how it ended after it, and OutOfOrder before it.
func (s *Search) Status() core.Status { return s.result.Status }

// Result returns the state of the search. Its slices last until the next Tell.
func (s *Search) Result() Result {
	r := s.result
	r.Evaluations, r.Gradients = s.counts()
	return r
}

// Template returns the result's Message before it is put together, for a caller that has names for the variables.
func (s *Search) Template() *message.Template { return s.template }

// Close stops the search, and frees its runs at once. The Result stays.
func (s *Search) Close() {
	s.Stop()
	s.close()
}
