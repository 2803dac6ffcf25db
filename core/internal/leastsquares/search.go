package leastsquares

import (
	"math"
	"slices"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/number"
	"armijo/core/internal/option"
	"armijo/core/internal/reach"
	"armijo/core/internal/status"
)

// search chooses the descents, and ends the run at the first whose minimum can be trusted. For most fits that is the first:
//
//  1. A plain descent from the start.
//  2. If that crawls or loses a variable, one from the start again with the linear variables projected out.
//  3. If the start tells nothing, or a variable is still lost, descents from the starts that rays find.
//  4. A patient one from the best point. If that stalls, the minimizer takes over, since it can name the cause.
type search struct {
	*site      `saved:"-"`
	slopes     slopes
	projection projection
	descent    descent
	linearity  linearity
	ray        ray
	fallback   fallback
	order      order `saved:"-"`

	stage stage
	start []float64
	// blank says that the start tells nothing of the answer. The search is then wide.
	blank bool
	// floor is that of the variables' sizes in the descent that found the best point.
	floor     []float64
	appraisal appraisal // of that point
	// places counts those at which linearity was tested, and confirmations the later descents that have found the best minimum too.
	places, confirmations int
	// misled counts the descents that have found the Jacobian wrong.
	rays, misled int
	wrong        jacobian.Entry
	// tried has the f of the last few starts and minima, which are not worth another descent.
	tried [16]float64
	// skipped says that the first descent was given up at once, and has not been made up for.
	skipped bool
	// moved says that the best point was not found from the start.
	moved bool
}

type stage int

const (
	firstDescent stage = iota
	classifying
	secondDescent
	casting
	rayDescent
	lastDescent
	minimizing
	lastLook
	finished
)

// The steps after which a descent counts as crawling. Few that succeed take more than the first number.
const firstPatience, secondPatience, rayPatience, lastPatience = 40, 50, 20, 1000

// Rays find nothing among more variables than this, besides the linear ones.
const mostForRays = 12

func (s *search) explores() bool {
	return s.state.Config.Explore != option.ExploreNever && s.bounds.Leash == nil
}

func (s *search) begin() progress {
	ones := !slices.ContainsFunc(s.start, func(x float64) bool { return x != 1 })
	s.blank = s.explores() && (ones || s.state.Config.Explore == option.ExploreWide)
	s.setFloor(s.start)
	copy(s.floor, s.columns.Floor)
	switch {
	case !s.state.Config.Dense:
		return s.minimize()
	case !s.explores():
		return s.descend(lastDescent, s.start, manner{patience: lastPatience})
	}
	return s.descend(firstDescent, s.start, manner{doubtsStart: s.blank && len(s.start) <= 2*mostForRays, patience: firstPatience})
}

// setFloor lets a variable shrink to a tenth of its start before its steps stop shrinking with it.
func (s *search) setFloor(start []float64) {
	const share = 0.1
	for j, x := range start {
		s.columns.Floor[j] = reach.Apparent(share * x)
		if typical := s.state.Config.Differences.Typical; typical != nil {
			s.columns.Floor[j] = math.Abs(typical[j])
		}
	}
}

func (s *search) descend(stage stage, from []float64, how manner) progress {
	s.stage = stage
	return s.descent.begin(from, how)
}

// tell takes an answer, or goes on after a report.
func (s *search) tell() (p progress) {
	switch s.stage {
	case classifying:
		return unless(s.linearity.tell(), s.classify)
	case casting:
		return unless(s.ray.tell(), s.takeRay)
	case minimizing:
		return s.follow(s.fallback.tell())
	}
	p = s.descent.tell()
	if p != ended {
		return p
	}
	return s.takeDescent()
}

func (s *search) takeDescent() progress {
	d := &s.descent
	if s.stage == lastLook {
		return s.finishLook()
	}
	final := s.stage == lastDescent
	if d.ending == converged && !s.best.followed && (final || s.matchesBest()) {
		s.best.adopt(&s.here)
		s.shareGradient()
	}
	if s.best.followed {
		copy(s.floor, s.columns.Floor)
		s.moved, s.confirmations = s.moved || s.stage == rayDescent, s.confirmations*int(number.Truth(final))
	}
	// At a wild point, rounding may spoil a Jacobian that is right.
	const mostMisled = 3
	if d.ending == misled {
		s.misled, s.wrong = s.misled+1, d.audit.wrong
	}
	switch {
	case d.ending == misled && (final || s.stage == firstDescent && !s.blank || s.misled >= mostMisled):
		return s.finish(wrongJacobian(d.audit.wrong))
	case d.ending == outside && (!s.blank || final) && !s.best.exists():
		return s.finish(s.badStart())
	case d.ending == converged && s.best.followed:
		s.settle()
		if s.trusts() {
			return s.finish(s.best.outcome)
		}
	case final:
		return s.minimize()
	case d.ending == converged && s.here.F <= s.best.F+s.best.margin():
		s.confirmations++
	}
	s.remember(s.here.F)
	return s.goOn()
}

// matchesBest says that a descent has converged as low as the best point, and makes a better result: that one is no minimum yet, or an alias.
func (s *search) matchesBest() bool {
	if !s.best.settled {
		return s.here.F <= s.best.F+s.best.margin()+s.descent.outlook.band
	}
	return s.here.F <= s.best.F+s.best.margin() && s.appraisal.alias > 0 && s.appraise().alias == 0
}

// trusts says that the minimum of the descent that has just ended needs no second opinion.
func (s *search) trusts() bool {
	switch outlook := &s.descent.outlook; {
	case s.stage == lastDescent && (s.rays > 0 || !s.explores()):
		return true
	case outlook.exact: // but a few huge residuals that vanish may hide the rest
		return !outlook.vanished() && !outlook.balked || s.total <= len(s.start)
	}
	if s.blank {
		return s.appraisal.firm && s.appraisal.random && s.appraisal.alias == 0
	}
	return !s.appraisal.lost || s.appraisal.random
}

func (s *search) goOn() progress {
	switch {
	case s.places == 0:
		s.skipped = s.descent.ending == farOff
		return s.classify()
	case s.skipped:
		return s.descendPlainly()
	}
	return s.cast()
}

// classify tests linearity at the start. Where that tells nothing and hides some variables, it tries the start in other units too.
func (s *search) classify() progress {
	const decades, mostPlaces, jitter = 3, 9, 0.3
	if s.places == 0 || s.blank && s.places < mostPlaces && s.linearity.undecided() {
		scale := math.Pow(10, decades*float64((s.places+1)/2*(s.places%2*2-1)))
		for j, x := range s.start {
			s.probe.X[j] = x
			if s.places > 0 {
				s.probe.X[j] = s.bounds.Inside(j, reach.Apparent(x)*scale*(1+jitter*uniform(j)))
			}
		}
		s.stage = classifying
		s.places++
		return unless(s.linearity.begin(), s.classify)
	}
	if !s.anyLinear() {
		return s.goOn()
	}
	s.setFloor(s.start)
	return s.descend(secondDescent, s.start, manner{projected: true, patience: secondPatience})
}

// descendPlainly makes up for the first descent. Its cautious steps reach some fits from which a projection is lured away.
func (s *search) descendPlainly() progress {
	s.skipped = false
	s.setFloor(s.start)
	return s.descend(secondDescent, s.start, manner{patience: secondPatience})
}

// cast lays the next ray, if one is due.
func (s *search) cast() progress {
	const (
		// A wide search has rounds of so many rays, of which the first few are wide. A start that the user chose is left by few decades.
		round, wideInRound, clouds, wideDecades, nearDecades = 9, 5, 2, 6, 1.5
	)
	if !s.wantsRay() {
		return s.descendLast()
	}
	place := s.rays % round
	earlier := s.rays/round*wideInRound + place
	s.stage = casting
	s.rays++
	s.best.leave() // its Jacobian is about to be overwritten
	switch {
	case s.blank && (place < wideInRound || !s.best.exists()):
		return unless(s.ray.beginWide(s.start, earlier), s.takeRay)
	case s.blank && place >= round-clouds:
		return unless(s.ray.beginCloud(s.best.X), s.takeRay)
	case s.blank:
		return unless(s.ray.beginNear(s.best.X, wideDecades, true), s.takeRay)
	}
	return unless(s.ray.beginNear(s.start, nearDecades, false), s.takeRay)
}

func (s *search) wantsRay() bool {
	const wideRays, nearRays = 72, 4
	// A minimum that is half convincing stands once it has been found so many more times. One whose residuals have a pattern must also have outlasted some rays.
	const enough, someRays = 3, 22
	var variables int
	for j := range s.start {
		variables += int(number.Truth(s.nonlinear(j)))
	}
	switch {
	case variables == 0 || variables > mostForRays:
		return false
	case s.blank:
		convincing := s.appraisal.random || s.appraisal.firm && (!s.appraisal.systematic || s.rays >= someRays)
		stands := s.best.settled && convincing && s.appraisal.alias == 0 && s.confirmations >= enough
		return s.rays < wideRays && !stands
	}
	return s.rays < nearRays && s.best.settled && s.appraisal.lost
}

func (s *search) takeRay() progress {
	const alike = 1e-6
	f := s.ray.found
	if !number.Finite(f) || slices.ContainsFunc(s.tried[:], func(tried float64) bool { return math.Abs(f-tried) <= alike*f }) {
		return s.cast()
	}
	s.remember(f)
	s.setFloor(s.trial.X)
	return s.descend(rayDescent, s.trial.X, manner{projected: s.anyLinear(), patience: rayPatience})
}

func (s *search) remember(f float64) {
	copy(s.tried[1:], s.tried[:])
	s.tried[0] = f
}

// descendLast goes on from the best point. At one that is settled, it only measures the Jacobian again for the result.
func (s *search) descendLast() progress {
	switch {
	case s.best.settled && s.best.followed:
		return s.finish(s.best.outcome)
	case s.best.settled:
		return s.look(s.best.X)
	}
	copy(s.columns.Floor, s.floor)
	return s.descend(lastDescent, s.best.X, manner{projected: s.anyLinear(), patience: lastPatience})
}

func (s *search) look(at []float64) progress {
	copy(s.columns.Floor, s.floor)
	s.stage = lastLook
	return s.descent.begin(at, manner{})
}

func (s *search) minimize() progress {
	s.stage = minimizing
	return s.follow(s.fallback.begin())
}

// follow passes on the minimizer's progress. Unless that has clearly failed, the Jacobian is then measured for the covariance.
func (s *search) follow(p progress) progress {
	switch outcome := s.fallback.outcome(); {
	case p != ended:
		return p
	case s.state.Config.Dense && (outcome.Code.Row().Success || outcome.Code == status.NoProgress && s.total > len(s.start)):
		return s.look(s.best.X)
	default:
		return s.fail(outcome)
	}
}

// restart is for a run that has ended under other tolerances, or has lost its progress.
func (s *search) restart() progress {
	s.best.unsettle()
	s.fallback.begun = false
	switch {
	case !s.best.exists():
		return s.begin()
	case !s.state.Config.Dense:
		return s.minimize()
	}
	return s.descendLast()
}
