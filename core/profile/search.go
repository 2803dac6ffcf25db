package profile

import (
	"math"
	"slices"

	"armijo/core"
	"armijo/core/message"
	"armijo/internal/caller"
	"armijo/internal/fault"
)

func init() {
	caller.ExpectIntervals = func(search any, has caller.Functions) { search.(*Search).expected = has }
	caller.IntervalsAnswerLength = func(search any) int { return search.(*Search).answerLength() }
}

// Search finds intervals when driven from outside: Start, and then Ask and Tell in turn until the request is Done.
// It asks for what a run with its options and constraints would, and for any quantities. It serves one goroutine at a time.
type Search struct {
	site
	minimum centre
	// expected are the functions of the loop that is about to begin, and of counts the quantities of the next start.
	expected caller.Functions
	of       int

	chosen []int // of those that get intervals
	// sides are all of them, and wanted those whose ends are still to be found.
	sides, wanted []*side
	template      *message.Template
}

// New returns a Search with a Solver's size, and a copy of its constraints and of its options lower, upper, errordef, differences, diff_step,
// diff_rel_step, typical_x, residuals, loss, f_scale, ctol, threads, maxfun and maxtime. The last two limit the whole search.
func New(settings *core.Solver) *Search {
	read := readSettings(settings)
	s := &Search{site: site{runs: newRuns(settings, &read), result: Result{F: math.NaN(), GivenF: math.NaN()}}}
	s.fail = s.endEarly
	s.conclude(core.OutOfOrder, "no search has been started")
	return s
}

// Size returns the number of variables.
func (s *Search) Size() int { return s.n }

// SetQuantities makes the searches from the next Start on find intervals for m functions of the parameters, in place of those themselves.
// They ask for them by NeedQuantities. 0 returns to the parameters.
func (s *Search) SetQuantities(m int) { s.of = m }

// Start begins at the minimum x, and drops any earlier search. parameters are indices, of the quantities if there are any, and nil means all.
// If x turns out to be no minimum, the search ends with status BadArgument.
func (s *Search) Start(x []float64, level float64, parameters []int) error {
	s.retire()
	has, o := s.expected, objective{}
	s.asked, s.expected, s.wanted, s.noise, s.evaluations, s.gradients = false, caller.Functions{}, nil, 0, 0, 0
	s.result, s.template = Result{F: math.NaN(), GivenF: math.NaN()}, nil
	err := s.vet(x, level, parameters, s.of)
	if err == nil {
		o, err = s.objectiveOf(has)
	}
	if err == nil {
		err = s.reset(o, s.of)
	}
	if err != nil {
		s.endEarly(fault.StatusOf(err), err)
		return err
	}
	s.prepare(x, level, parameters)
	s.minimum = centre{site: &s.site, ready: s.beginSides, conclude: s.conclude}
	s.minimum.begin(x)
	if s.result.Status < 0 {
		return fault.Errorf(s.result.Status, "%v", s.template)
	}
	return nil
}

func (s *Search) prepare(x []float64, level float64, parameters []int) {
	unknown := func(count int) []float64 { return slices.Repeat([]float64{math.NaN()}, count) }
	r, sigmas, count := &s.result, core.CriticalValue(level, math.Inf(1)), s.n+s.quantities-s.first()
	r.Status, r.Level, r.Errordef, r.DegreesOfFreedom = core.Running, level, s.number("errordef"), math.Inf(1)
	r.Rise, r.X, r.Values, r.StandardErrors = r.Errordef*sigmas*sigmas, slices.Clone(x), unknown(count), unknown(count)
	r.Intervals = slices.Repeat([]Interval{{Lower: End{Value: math.NaN()}, Upper: End{Value: math.NaN()}}}, count)
	s.centre, s.errors, s.chosen = unknown(s.n+s.quantities), unknown(s.n+s.quantities), nil
	s.wild, s.vouched = make([]bool, s.n), make([]float64, s.n)
	s.fences = fences{make([]float64, s.n), make([]float64, s.n)}
	for i := range s.n {
		s.fences.lower[i], s.fences.upper[i] = s.bounds(i)
	}
	for i := range count {
		if parameters == nil || slices.Contains(parameters, i) {
			s.chosen, r.Intervals[i].Lower.Kind, r.Intervals[i].Upper.Kind = append(s.chosen, i), Failed, Failed
		}
	}
	r.withdraw(notYet)
}

const notYet = "the search has not come to it"

// beginSides is for a centre that has been found.
func (s *Search) beginSides() {
	r := &s.result
	r.withdraw(notYet)
	copy(r.Values, append(slices.Clone(r.X), s.centre[s.n:]...)[s.first():])
	copy(r.StandardErrors, s.errors[s.first():])
	s.sides = nil
	for _, i := range s.chosen {
		r.Intervals[i].Profile = []Point{{Value: r.Values[i]}}
		s.addSides(s.first()+i, &r.Intervals[i])
	}
	for i, wild := range s.wild { // their profiles are wanted only for their landmarks
		if wild && len(s.sides) < 2*(len(s.chosen)+mostLandmarks) && (s.quantities > 0 || !slices.Contains(s.chosen, i)) {
			s.addSides(i, &Interval{})
		}
	}
	s.wanted = slices.Clone(s.sides)
	s.nextSide()
}

func (s *Search) addSides(held int, found *Interval) {
	lower, upper := s.newSide(held, -1, found), s.newSide(held, 1, found)
	lower.other, upper.other, s.sides = upper, lower, append(s.sides, lower, upper)
}

func (s *Search) newSide(held int, sign float64, found *Interval) *side {
	d := &side{descent: descent{site: &s.site, held: held}, sign: sign, found: found, dipped: s.minimum.followLower}
	d.ended = func(end End) {
		*d.end(), s.wanted = end, s.wanted[1:]
		s.nextSide()
	}
	d.blind = func() {
		if !d.other.begun {
			s.wanted[0], s.wanted[1] = d.other, d
		}
		s.nextSide()
	}
	return d
}

func (s *Search) nextSide() {
	if unchecked := slices.IndexFunc(s.sides[:2*len(s.chosen)], func(d *side) bool { return !d.rechecked }); len(s.wanted) == 0 && unchecked >= 0 {
		s.wanted = []*side{s.sides[unchecked]}
		s.recheck(s.wanted[0])
		return
	}
	switch {
	case len(s.wanted) == 0:
		status, summary := s.result.summarize(s.quantities > 0)
		s.conclude(status, "%v", summary)
	case s.wanted[0].begun:
		s.wanted[0].resume()
	default:
		s.wanted[0].begin()
	}
}

// conclude ends the search. The ends that it has not come to fail for the same reason.
func (s *Search) conclude(status core.Status, format string, args ...any) {
	s.retire()
	s.template = message.New(format, args...)
	s.result.Status, s.result.Message = status, s.template.String()
	for _, end := range s.result.ends() {
		if end.Cause == notYet {
			end.Cause = s.result.Message
		}
	}
}

// endEarly is for an error, or without one for a limit or a stop.
func (s *Search) endEarly(status core.Status, err error) {
	reason := map[core.Status]string{core.EvaluationLimit: "at maxfun", core.TimeLimit: "by maxtime", core.Stopped: "by the caller"}[status]
	unfound := slices.DeleteFunc(s.result.ends(), func(end *End) bool { return end.Kind != Failed })
	switch {
	case err != nil:
		s.conclude(status, "%v", fault.TemplateOf(err))
	case s.result.FoundLowerMinimum:
		s.conclude(status, "stopped %s, on the way to a lower minimum that turned up; the x of this result is below the given one", reason)
	default:
		s.conclude(status, "stopped %s; ends still to be found: %d", reason, len(unfound))
	}
}

// Ask returns the open request. Asking again returns the same one.
func (s *Search) Ask() core.Request {
	s.asked = true
	return s.open()
}

func (s *Search) answerLength() int {
	if request := s.open(); request.Kind >= core.NeedResiduals {
		return len(request.Out)
	}
	return s.n
}

// Tell answers it, as for a core.Solver.
func (s *Search) Tell(f float64, gradient []float64) error {
	switch {
	case s.Status() != core.Running:
		return fault.Errorf(core.OutOfOrder, "tell was called while no search was running")
	case !s.asked:
		return fault.Errorf(core.OutOfOrder, "tell was called without ask; call ask for each new point")
	}
	err := s.tell(f, gradient)
	s.asked = err != nil
	return err
}

// Pending counts the requests whose points do not depend on each other's answers, as for a core.Solver.
func (s *Search) Pending() int {
	switch {
	case s.own.take != nil:
		return 1
	case s.active == nil:
		return 0
	}
	return s.active.Pending()
}

// PendingPoint writes to x the point of the k-th of them.
func (s *Search) PendingPoint(k int, x []float64) error {
	s.asked = s.asked || k == 0
	switch {
	case s.Status() != core.Running:
		return fault.Errorf(core.OutOfOrder, "a pending point was asked for while no search was running")
	case s.own.take == nil:
		err := s.active.PendingPoint(k, x)
		if err == nil && s.job.frame != nil {
			s.job.frame.toX(x, slices.Clone(x))
		}
		return err
	case k != 0 || len(x) != s.n:
		return fault.Errorf(core.BadArgument, "pending point %d (counting from 0) was asked for in %d entries, and there is 1, of %d", k, len(x), s.n)
	}
	copy(x, s.own.X)
	return nil
}

// Stop ends the search with status Stopped, in place of a Tell. The ends that were found stand.
func (s *Search) Stop() {
	if s.Status() == core.Running {
		s.endEarly(core.Stopped, nil)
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
