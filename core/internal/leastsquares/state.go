package leastsquares

import (
	"armijo/core/internal/checkpoint"
	"armijo/core/internal/machine"
	"armijo/core/internal/record"
	"armijo/core/internal/status"
)

// This file lists the state for a checkpoint. Package run says which fields may change. The minimizer's keep their own names.

func (f *fitter) Visit(stream record.Visitor) {
	v, b := record.Under(stream, "fit"), &f.site.best
	v.Floats("x", b.X)
	v.Floats("g", b.G)
	v.Floats("residuals", b.R)
	v.Float("f", &b.F)
	v.Float("norm", &b.Norm)
	v.Float("step_norm", &b.stepNorm)
	v.Floats("start", f.search.start)
	v.Floats("floor", f.search.floor)
	v.Floats("open_x", f.site.probe.X)
	v.Int("total", &f.site.total)
	v.Int("trials", &f.site.trials)
	v.Bool("started", &f.started)
	v.Bool("waiting", &f.waiting)
	v.Bool("settled", &b.settled)
	record.Enum(v, "status", &b.outcome.Code)
	checkpoint.VisitMessage(v, "message", &b.outcome.Message)
	v.Floats("covariance", b.covariance)
	v.Floats("errors", b.errors)
	v.Floats("axes", b.axes.Entries)
	v.Float("fall", &b.fall)
	v.Float("noise", &b.band)
	v.Int("rank", &b.rank)
	v.Int("freedom", &b.freedom)
	v.Floats("jacobian", f.site.matrix.Entries)
	v.Bool("jacobian_by_columns", &f.site.matrix.ByColumns)
}

func (f *fitter) VisitProgress(v record.Visitor) {
	f.visitOwnProgress(v)
	if fallback := &f.search.fallback; fallback.begun {
		fallback.visit(v)
		fallback.minimizer.Visit(v)
		fallback.minimizer.VisitProgress(v)
	}
}

func (f *fitter) visitOwnProgress(v record.Visitor) {
	v = record.Under(v, "progress.fit")
	record.Struct(record.Under(v, "site"), &f.site)
	record.Struct(record.Under(v, "search"), &f.search)
	v.Bool("followed", &f.site.best.followed)
	v.Bool("outdated", &f.outdated)
	v.Int("reported", &f.reported)
	v.Floats("judged_by", f.judgedBy[:])
	checkpoint.VisitVariables(v, "message", &f.site.best.outcome.Message)
}

func (f *fallback) visit(v record.Visitor) {
	v = record.Under(v, "progress.fit.minimizer")
	record.Struct(v, &f.inner.Counts)
	record.Enum(v, "request", &f.inner.Need)
	record.Enum(v, "status", &f.inner.Outcome.Code)
	checkpoint.VisitMessage(v, "message", &f.inner.Outcome.Message)
}

func (f *fitter) Load(body *checkpoint.Body, running bool) {
	f.Visit(body)
	if name := body.Absent(); name != "" {
		body.Refuse("field %s is missing", name)
	}
	f.visitOwnProgress(body)
	if name := body.Absent(); name != "" {
		f.dropProgress()
	}
	if fallback := &f.search.fallback; fallback.begun {
		if err := fallback.reserve(); err != nil {
			body.Refuse("%v", err)
			return
		}
		fallback.visit(body)
		fallback.minimizer.Load(body, f.search.stage == minimizing && !fallback.closing)
	}
	if !f.coherent(running) {
		body.RefuseState()
	}
}

// dropProgress keeps any open request, since the caller may be about to answer it.
func (f *fitter) dropProgress() {
	s := &f.search
	f.outdated, f.site.best.followed, s.fallback.begun = true, false, false
	s.stage, s.batch, s.places, s.rays = lastDescent, alone, 0, 0
	clear(s.columns.Linear)
	clear(s.linearity.decided)
}

// coherent says whether a loaded state can be stepped without leaving its arrays. A checksum finds accidents; this is for files that were made up.
func (f *fitter) coherent(running bool) bool {
	s, need := &f.search, f.site.state.Need
	switch {
	case need != machine.NeedResiduals && need != machine.NeedJacobian && need != machine.NeedGradient && !need.Reports(),
		need == machine.NeedJacobian && f.site.matrix.Entries == nil, f.site.matrix.ByColumns && s.given(),
		s.stage == finished && (f.site.best.outcome.Code == status.Running || running && !f.waiting):
		return false
	case s.batch < alone || s.batch > ofMinimizer, s.batch == ofMinimizer && !s.fallback.begun, s.stage == minimizing && !s.fallback.begun:
		return false
	case !s.state.Config.Dense:
		return (s.stage == minimizing || s.stage == finished || f.outdated) && (s.batch == alone || s.batch == ofMinimizer)
	}
	l, r, g := &s.linearity, &s.ray, &s.descent.audit.gauge
	return s.descent.model.Restore() && s.slopes.differences.Coherent() && g.count >= 0 && g.count < len(g.changes) &&
		l.variable >= -2 && l.variable < len(s.start) && l.rung >= 0 && l.rung < len(ladder) &&
		r.reach >= 0 && r.reach <= mostReach && r.k >= -max(r.reach, 1) && r.k < max(r.reach, 1)
}
