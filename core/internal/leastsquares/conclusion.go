package leastsquares

import (
	"math"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
	"armijo/core/internal/status"
	"armijo/core/message"
)

// This file finds the covariance at a minimum, and words the outcomes.

func (s *search) finish(outcome status.Outcome) progress {
	s.stage, s.best.outcome = finished, outcome
	for j := 0; s.state.Config.Dense && j < len(s.start); j++ {
		if s.unmeasured(j) {
			number.Fill(s.scratch, math.NaN())
			s.matrix.SetColumn(j, 1, s.scratch)
		}
	}
	return ended
}

// finishLook is for a point at which another has converged: an earlier descent, or the minimizer.
func (s *search) finishLook() progress {
	switch s.descent.ending {
	case misled:
		return s.finish(wrongJacobian(s.descent.audit.wrong))
	case outside:
		return s.finish(status.Outcomef(status.NoProgress, "the residuals are not finite at the best point, where they were before; they must depend on x alone"))
	}
	s.best.followed = true
	s.shareGradient()
	if !s.best.settled {
		s.settle()
	}
	if s.fallback.begun {
		return s.finishMinimized(s.fallback.outcome())
	}
	return s.finish(s.best.outcome)
}

// finishMinimized takes the minimizer's outcome at the point that has just been settled.
// A model with a threshold has a kink wherever that meets a datum. Those are slight, and a fit may well end on one.
func (s *search) finishMinimized(outcome status.Outcome) progress {
	const mostErrors = 1
	model := &s.descent.model
	distance := math.Sqrt(s.descent.outlook.fall * float64(s.best.freedom) / s.best.F) // in standard errors
	switch {
	case !s.best.outcome.Code.Row().Success:
		return s.finish(s.best.outcome)
	case outcome.Code.Row().Success:
	case distance <= mostErrors && model.Rank == s.descent.outlook.movable():
		outcome = status.Outcomef(status.Converged, "converged to within %.2g standard errors, beyond which %v", distance, outcome.Message)
	default:
		s.best.unsettle()
		return s.fail(outcome)
	}
	return s.finish(status.Outcome{Code: outcome.Code, Message: s.withErrors(message.Join("; ", outcome.Message, s.remarks()))})
}

// fail is for an outcome of the minimizer's.
func (s *search) fail(outcome status.Outcome) progress {
	if s.blank && s.rays > 0 && outcome.Code > 0 {
		outcome = s.notFound(message.New("at the best point, %v", outcome.Message))
	}
	return s.finish(outcome)
}

// settle makes the result of the descent that has converged at the best point.
func (s *search) settle() {
	d, b := &s.descent, &s.best
	if s.loss.Robust() || d.model.Deficient() || d.boundsHaveChanged() {
		d.factor(number.Epsilon)
	}
	b.settled, b.fall, b.band, b.rank, b.freedom = true, d.outlook.fall, d.outlook.band, d.model.Rank, s.total-d.model.Rank
	variance := 2 * s.state.Config.Errordef
	if s.state.Config.EstimatesNoise {
		variance = 2 * b.F / float64(b.freedom)
	}
	if !number.Finite(variance) {
		variance = math.NaN()
	}
	d.model.Covariance(b.covariance, variance)
	d.model.Axes(b.axes, variance)
	for j := range b.errors {
		b.errors[j] = math.Sqrt(b.covariance[j*len(b.errors)+j])
	}
	s.appraisal = s.appraise()
	b.outcome = s.verdict()
}

var plainOpening = message.Text("converged")

func (s *search) verdict() status.Outcome {
	d, goals := &s.descent, &s.limits.Goals
	if d.outlook.drowned(s.blank) {
		return status.Outcomef(status.NoProgress, "%v", s.withErrors(message.Text(
			"the parameters have grown so large that they cancel, and rounding hides whether f can fall; start nearer the answer, add bounds, or centre the covariates")))
	}
	if d.outlook.deafened() {
		return status.Outcomef(status.NoProgress, "%v", s.withErrors(message.New(
			"noise or jumps of %.2g in the residuals hide the effect of some parameters, so this may be no minimum; compute the model more precisely, and round no parameter", d.outlook.level)))
	}
	if s.blank && (s.appraisal.lost || s.misled > 0) && s.appraisal.systematic && !d.outlook.exact {
		return s.notFound(s.withErrors(message.Text("at the best point some parameters have no effect of their own, and the residuals are systematic")))
	}
	opening := plainOpening
	switch d.code {
	case status.SmallChange:
		opening = message.New("what is left to gain is within ftol = %.3g", goals.Ftol)
	case status.SmallStep:
		opening = message.New("the step that is left is within xtol = %.3g", goals.Xtol)
	}
	text := message.New("%v: f can fall by about %.2g more, and its noise level is %.2g", opening, d.outlook.fall, d.outlook.band)
	if d.outlook.runsOff() {
		text = message.New("%v: f has levelled off over the last %d steps, in a valley along which some parameters may have no finite best value", opening, levelSteps)
	}
	if d.outlook.exact {
		text = message.New("%v: the residuals have vanished, to a norm of %.2g", opening, s.here.Norm)
	}
	if d.outlook.exact && s.columns.Noisy() {
		text = message.New("%v, which their own noise of %.2g could explain", text, d.outlook.level)
	}
	return status.Outcome{Code: d.code, Message: s.withErrors(message.Join("; ", text, s.remarks()))}
}

// standsAlone says that the best minimum counts as a success before the search has ended. From a blank start, one that has lost a parameter is most likely no fit.
func (s *search) standsAlone() bool {
	return s.best.outcome.Code.Row().Success && (!s.blank || !s.appraisal.lost || s.appraisal.random)
}

func (s *search) remarks() (remarks *message.Template) {
	add := func(remark *message.Template) { remarks = message.Join("; ", remarks, remark) }
	d := &s.descent
	if d.audit.wrong.Share > 0 {
		add(wrongJacobian(d.audit.wrong).Message)
	}
	if d.audit.gauge.jumpy {
		add(message.Text("the residuals make small jumps, as from the steps of an ODE solver; tighten the tolerances of any solver inside them"))
	}
	if s.moved {
		add(message.Text("the start led to no convincing fit, and this one was found from another"))
	}
	if s.appraisal.systematic && !d.outlook.exact {
		add(message.Text("the residuals are systematic, so the model may not suit the data, or a better fit may need another start"))
	}
	if alias := s.appraisal.alias; alias > 0 {
		add(message.New("if %v is a frequency or a period, it may be an alias of the true one; give it a start", message.Index(alias-1)))
	}
	if fled := s.variables(s.hasFled); fled.Indices != nil {
		add(message.New("%v may have no finite best value", fled))
	}
	return remarks
}

// hasFled says that a variable has grown far beyond its start, and that the data do not hold it there.
func (s *search) hasFled(j int) bool {
	const far = 1e4
	size := math.Abs(s.best.X[j])
	return size > far*reach.Apparent(s.start[j]) && (s.descent.model.Lost[j] != 0 && !s.blank || s.best.errors[j] > far*size)
}

func (s *site) variables(holds func(j int) bool) message.Variables {
	var indices []int
	for j := range s.here.X {
		if holds(j) {
			indices = append(indices, j)
		}
	}
	return message.Index(indices...)
}

// withErrors adds why standard errors are missing or unsure.
func (s *search) withErrors(text *message.Template) *message.Template {
	const worthAWord = 0.01
	model := &s.descent.model
	var notes *message.Template
	note := func(why string, holds func(j int) bool) {
		if variables := s.variables(holds); variables.Indices != nil {
			notes = message.Join("; ", notes, message.New("NaN at %v, for parameters %s", variables, why))
		}
	}
	note("on a bound (the rest holds with these fixed)", func(j int) bool { return model.Free[j] == 0 && model.Lost[j] == 0 })
	note("at which the residuals turn back, as on a bound (the rest holds with these fixed)", s.descent.turns)
	note("that the residuals do not depend on here, so the data do not determine them", func(j int) bool { return model.Free[j] == 0 && model.Lost[j] != 0 && !s.descent.turns(j) })
	note("that the data do not determine: a combination of them has no effect", func(j int) bool { return model.Free[j] != 0 && model.Lost[j] != 0 })
	switch {
	case s.state.Config.EstimatesNoise && s.best.freedom == 0:
		notes = message.Join("; ", notes, message.Text("NaN, since no residuals are left over to show their noise; give option errordef if it is known"))
	case model.Doubt > worthAWord:
		notes = message.Join("; ", notes, message.New("noise leaves them uncertain by up to %.0f%%", math.Ceil(100*model.Doubt)))
	}
	return message.Join("; standard errors: ", text, notes)
}

func (s *search) notFound(cause *message.Template) status.Outcome {
	if s.misled > 0 {
		return wrongJacobian(s.wrong)
	}
	return status.Outcomef(status.NoProgress, "no fit was found without starting values, so give a start nearer the answer: %v", cause)
}

func wrongJacobian(worst jacobian.Entry) status.Outcome {
	where := message.New("in row %d (counting from 0) it has %.4g, where differences give %.4g", worst.Row, worst.Given, worst.Measured)
	if worst.Row == jacobian.Elsewhere {
		where = message.Text("its worst row is on another rank")
	}
	return status.Outcomef(status.GradientMismatch, "the Jacobian disagrees with the residuals in the column of %v: %v; "+
		"check that column and its sign, or leave the Jacobian out", message.Index(worst.Column), where)
}
