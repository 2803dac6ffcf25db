package core

import (
	"cmp"
	"errors"
	"io/fs"
	"os"

	"armijo/core/internal/constrained"
	"armijo/core/internal/derived"
	"armijo/core/internal/direction"
	"armijo/core/internal/gradcheck"
	"armijo/core/internal/hessian"
	"armijo/core/internal/leastsquares"
	"armijo/core/internal/machine"
	"armijo/core/internal/option"
	"armijo/core/internal/ranks"
	"armijo/core/internal/run"
	"armijo/core/internal/status"
	"armijo/internal/arena"
)

// Start begins a run at x0, which is copied, and drops any earlier run. With
// option resume and an existing checkpoint it goes on from that instead, unless that never accepted a point.
// Its first request is then for f at the saved point, which is not counted: if f has changed, the run ends with BadCheckpoint.
//
// When x is split over ranks, an error on one rank is an error on all, and so
// is a value that Set refused and that was not then corrected.
func (s *Solver) Start(x0 []float64) error {
	defer s.chargeSince(s.now())
	s.makeWay()
	if shouldResume(&s.options) {
		// The other ranks may be starting afresh; Resume opens the same way, and finds out.
		if err := loadFile(s, s.options.Path(option.Checkpoint), true); err != nil || s.run.HasPoint() {
			return s.resumeTogether(err, true)
		}
		s.dropRun()
	}
	if s.n > direction.FewVariables { // parts are tried on spent memory before it is known that they fit anywhere
		return startIn(s, nil, nil, x0)
	}
	return startIn(s, arena.Spare(), nil, x0)
}

// startIn uses up the memory of an earlier run, which may be nil. So may that run.
func startIn(s *Solver, spent *arena.Arena, earlier *run.Run, x0 []float64) error {
	setup := s.setup()
	setup.Spent, setup.Earlier = &spent, earlier
	err := s.begin(setup, x0)
	spent.Release() // if the start failed before it was taken
	return err
}

// StartInPlace is Start in the memory of the last run, which saves time where there are many small ones.
// It overwrites the slices of that run's Result, so x0 must not be one of them. Option resume is not followed.
func (s *Solver) StartInPlace(x0 []float64) error {
	defer s.chargeSince(s.now())
	var spent *arena.Arena
	earlier := s.run
	if s.run != nil {
		spent, s.run = s.run.Retire(), nil
	}
	s.makeWay()
	return startIn(s, spent, earlier, x0)
}

// StartNear is Start for a problem much like the one that another Solver has worked on, such as the same with other bounds.
// The run begins with that one's metric, scales and noise, and so spends nothing on learning them. That needs the
// full metric, and with a gradient at most 256 variables; otherwise it is a plain start. Option resume is not followed.
func (s *Solver) StartNear(x0 []float64, from *Solver) error {
	switch {
	case from == nil || from == s || from.run == nil || from.options.Changed() != "":
		return failure(BadArgument, "a run can start near that of another Solver only, whose options have not changed since")
	case from.n != s.n:
		return failure(BadArgument, "the other Solver has %d variables, but this one has %d", from.n, s.n)
	}
	defer s.chargeSince(s.now())
	s.makeWay()
	setup := s.setup()
	setup.Near = from.run
	return s.begin(setup, x0)
}

// Resume goes on with a run that has ended or was loaded, under the limits now
// in force. It takes the path that the run would have taken without the stop.
func (s *Solver) Resume() error {
	defer s.chargeSince(s.now())
	var err error
	if s.expected.Preconditioner && s.run != nil && !s.options.On(option.AskPreconditioner) {
		err = failure(BadOption, "the run began without a preconditioner function, and cannot go on with one")
	}
	s.meetCaller(false)
	return s.resumeTogether(err, false)
}

// resumeTogether resumes on every rank or on none. local is what has already gone wrong here.
func (s *Solver) resumeTogether(local error, doubt bool) error {
	if local == nil {
		local = vetResumable(s)
	}
	if local == nil {
		local = vetCaller(s, s.run.Config.Fits, s.run.Config.Residuals)
	}
	setup := s.setup()
	if local != nil {
		setup.Refusal = status.Errorf(status.Code(statusOf(local)), "%v", templateOf(local))
		return public(run.Withdraw(setup))
	}
	s.headerShown = false
	return public(s.run.Resume(setup, doubt))
}

// Withdraw is called in place of Start or Resume by a rank that cannot go on,
// so that the others fail there and do not wait. In one process it does nothing.
func (s *Solver) Withdraw() {
	setup := s.setup()
	setup.Refusal = cmp.Or(setup.Refusal, status.Errorf(status.BadArgument, "withdrawn"))
	_ = run.Withdraw(setup) // only the other ranks need the error
}

func (s *Solver) setup() run.Setup {
	setup := run.Setup{N: s.n, Builder: s.builder, Options: &s.options, Reduce: ranks.Reduction(s.reduce), Refusal: rankRefusal(s)}
	switch fits, limited := s.options.Given(option.ResidualCount), s.options.Constraints() != nil; {
	case fits && limited:
		setup.Builder = &constrained.FitBuilder
	case limited:
		setup.Builder = &constrained.Builder
	case fits:
		setup.Builder = &leastsquares.Builder
	}
	return setup
}

func vetResumable(s *Solver) error {
	switch {
	case s.run == nil || !s.run.Resumable():
		return failure(OutOfOrder, "there is no run to save or resume; start one, or load a checkpoint")
	case s.options.Changed() == option.ConstraintsName:
		return failure(OutOfOrder, "the constraints have changed since the run began, so it cannot be saved or resumed; only limits and reporting can change")
	case s.options.Changed() != "":
		return failure(OutOfOrder, "option %s has changed since the run began, so it cannot be saved or resumed; only limits and reporting can change", s.options.Changed())
	}
	return nil
}

func shouldResume(options *option.Values) bool {
	if !options.On(option.Resume) || !options.Given(option.Checkpoint) {
		return false
	}
	_, err := os.Stat(options.Path(option.Checkpoint))
	return !errors.Is(err, fs.ErrNotExist)
}

func (s *Solver) dropRun() {
	if s.run != nil {
		s.run.Release()
	}
	s.run, s.headerShown = nil, false
	s.options.Settle()
}

// StartCheck begins a check of the gradient at x, through the same Ask and
// Tell. It takes 17 evaluations. To list the worst entries takes 2n more.
// The status at the end is Converged or GradientMismatch; see GradientCheck.
func (s *Solver) StartCheck(x []float64, worstEntries int) error {
	if worstEntries < 0 && s.reduce == nil {
		s.makeWay()
		return failure(BadArgument, "the number of entries to list is %d; it must be at least 0", worstEntries)
	}
	return startAlone(s, gradcheck.Builder(worstEntries), x)
}

// StartHessian begins a measurement of the Hessian of f at x, through the same Ask and Tell: from
// gradients, or from values under option differences. It stays inside the bounds, and the limits apply.
// The matrix is Result.Hessian. The status at the end is Converged, or NoProgress where some entries are NaN.
func (s *Solver) StartHessian(x []float64) error { return startAlone(s, &hessian.Builder, x) }

// StartPropagation begins to find the errors of m functions of a fit's parameters, by differences along the axes of its covariance.
// Of the fit it copies X, Covariance and any CovarianceAxes. The requests are NeedQuantities, inside the bounds, and the limits apply.
//
// A parameter on a bound counts as fixed. The results are Values and the two after it. The status at the end
// is Converged, or NoProgress where some errors are NaN, as for a quantity that the data do not determine.
func (s *Solver) StartPropagation(fit Result, m int) error {
	return startDerived(s, &fit, m, nil, func(from derived.Fit) *machine.Builder { return derived.Propagation(from, m) })
}

// StartSandwich begins in the same way to find robust errors for a fit, from the m terms whose sum is its F. If it has Residuals, or option
// residuals is set, the terms are those, under the options loss and f_scale. Terms with the same number in groups, which may be nil, are a cluster.
//
// The result has the fit's X and F, with the new Covariance. Terms that do not give F end the run with BadArgument.
func (s *Solver) StartSandwich(fit Result, m int, groups []int) error {
	terms, err := termsOf(s, &fit, m, groups)
	return startDerived(s, &fit, m, err, func(from derived.Fit) *machine.Builder { return derived.Sandwich(from, terms) })
}

// startAlone begins a machine that works in one process only. It refuses before any reduction, since the other ranks may not be here.
func startAlone(s *Solver, builder *machine.Builder, x []float64) error {
	s.makeWay()
	if s.reduce != nil {
		return failure(BadOption, "the %s does not work when x is split over ranks", builder.Name)
	}
	setup := s.setup()
	setup.Builder = builder
	return s.begin(setup, x)
}

// makeWay comes before every start.
func (s *Solver) makeWay() {
	s.dropRun()
	s.meetCaller(true)
}

func (s *Solver) begin(setup run.Setup, x0 []float64) (err error) {
	setup.Refusal = cmp.Or(setup.Refusal, vetCaller(s, s.options.Given(option.ResidualCount), s.options.Residuals()))
	s.run, err = run.Start(setup, x0)
	return public(err)
}

// Close frees the run and the options at once. In Go it may be left to the garbage collector.
func (s *Solver) Close() {
	if s.run != nil {
		s.run.Retire().Recycle()
		s.run = nil
	}
	s.dropRun()
	s.options.Release()
}
