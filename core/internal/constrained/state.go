package constrained

import (
	"armijo/core/internal/checkpoint"
	"armijo/core/internal/machine"
	"armijo/core/internal/record"
	"armijo/core/internal/status"
)

// This file lists the state for a checkpoint. Package run says which fields may change.

func (s *solver) Visit(stream record.Visitor) {
	v, here, r := record.Under(stream, "constrained"), &s.site.here, &s.search.result
	v.Floats("x", here.X)
	v.Float("f", &here.F)
	v.Floats("g", r.gradient)
	v.Floats("values", here.C)
	v.Floats("residuals", here.R)
	v.Floats("jacobian", here.Slopes.Entries)
	v.Floats("states", r.states)
	v.Floats("multipliers", r.multipliers)
	for _, field := range []struct {
		name  string
		value *float64
	}{{"violation", &r.violation}, {"gradient_max", &r.gMax}, {"gradient_norm", &r.gNorm}, {"fall", &r.fall}, {"noise", &r.band}, {"alpha", &r.alpha}, {"step_norm", &r.stepNorm}} {
		v.Float(field.name, field.value)
	}
	v.Floats("covariance", r.covariance.matrix)
	v.Floats("errors", r.covariance.errors)
	v.Floats("axes", r.covariance.axes.Entries)
	v.Int("rank", &r.covariance.rank)
	v.Int("freedom", &r.covariance.freedom)
	v.Floats("open_x", s.site.open().X)
	v.Int("trials", &s.site.trials)
	v.Int("evaluations", &s.site.evaluations)
	v.Int("jacobians", &s.site.jacobians)
	v.Bool("started", &s.started)
}

func (s *solver) VisitProgress(v record.Visitor) {
	s.visitSearch(v)
	s.visitCurvature(v)
}

func (s *solver) visitSearch(v record.Visitor) {
	v = record.Under(v, "progress.constrained")
	search, here, r := &s.search, &s.site.here, &s.search.result
	record.Struct(record.Under(v, "site"), &s.site)
	record.Struct(record.Under(v, "search"), search)
	search.stride.search.Visit(v)
	search.plan.planner.Visit(record.Under(v, "planner"))
	v.Floats("g", here.G)
	v.Floats("jacobian", here.J)
	v.Bool("has_gradient", &here.HasGradient)
	v.Bool("outdated", &s.outdated)
	v.Floats("judged_by", s.judgedBy[:])
	record.Enum(v, "status", &r.outcome.Code)
	checkpoint.VisitMessage(v, "message", &r.outcome.Message)
	checkpoint.VisitVariables(v, "message_variables", &r.outcome.Message)
	checkpoint.VisitMessage(v, "remark", &r.remark)
	checkpoint.VisitVariables(v, "remark_variables", &r.remark)
}

func (s *solver) visitCurvature(v record.Visitor) {
	if c := &s.search.result.covariance.curvature; c.question != nil {
		v = record.Under(v, "progress.constrained.curvature")
		record.Struct(v, c)
		c.question.Visit(v)
	}
}

func (s *solver) Load(body *checkpoint.Body, running bool) {
	s.Visit(body)
	if name := body.Absent(); name != "" {
		body.Refuse("field %s is missing", name)
	}
	open := append([]float64(nil), s.site.open().X...)
	s.visitSearch(body)
	lost, covariance := body.Absent() != "", &s.search.result.covariance
	if !lost && s.search.phase == curving && body.Err() == nil {
		if err := covariance.prepare(); err != nil {
			body.Refuse("%v", err)
		}
		s.visitCurvature(body)
		lost = body.Absent() != "" || covariance.curvature.question == nil || !covariance.curvature.question.Coherent(true)
	}
	if lost { // the open request stays, since the caller may be about to answer it
		s.outdated, s.site.besideOpen, s.search.phase = true, false, atStart
		copy(s.site.trial.X, open)
	}
	if !s.coherent(running) {
		body.RefuseState()
	}
}

// coherent says whether a loaded state can be stepped without leaving its arrays. A checksum finds accidents; this is for files that were made up.
func (s *solver) coherent(running bool) bool {
	search, site := &s.search, &s.site
	switch need := site.state.Need; need {
	case machine.NeedValue, machine.NeedResiduals:
		if site.fits() != (need == machine.NeedResiduals) {
			return false
		}
	case machine.Started, machine.Iterated:
	case machine.NeedConstraints, machine.NeedConstraintJacobian:
		if site.linear == site.m || need == machine.NeedConstraintJacobian && site.besideOpen {
			return false
		}
	case machine.NeedGradient, machine.NeedJacobian:
		if site.besideOpen || site.state.Config.Differenced() || need == machine.NeedJacobian && site.trial.Slopes.Entries == nil {
			return false
		}
	default:
		return false
	}
	a := &search.audit
	return search.phase >= 0 && search.phase < phaseCount && (search.phase != finished || !running && search.result.outcome.Code != status.Running) &&
		search.plan.planner.Coherent() && search.slopes.differences.restore() && search.stride.count >= 0 && search.stride.search.Trials >= 0 &&
		search.sizing.variable >= -1 && search.sizing.variable <= site.n &&
		search.probes.taken >= 0 && search.probes.taken <= min(site.n, len(search.probes.trail)) && search.gauge.count >= 0 && search.gauge.count < linePoints &&
		a.rung >= 0 && a.rung < len(auditLengths) && a.lo >= 0 && a.lo <= a.hi && a.hi <= site.n && a.lo < site.n && a.culprit >= 0 && a.culprit <= site.m
}
