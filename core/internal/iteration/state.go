package iteration

import (
	"math"
	"slices"

	"armijo/core/internal/checkpoint"
	"armijo/core/internal/machine"
	"armijo/core/internal/record"
)

// This file lists the loop's state for a checkpoint. Package run says which fields may change.

func (m *minimizer) Visit(v record.Visitor) {
	m.visitLoop(v)
	m.visitAxes(v)
}

func (m *minimizer) visitAxes(v record.Visitor) {
	if c := m.loop.probes.curvature; c != nil {
		v.Floats("curvature.axes", c.Axes.Entries)
	}
}

func (m *minimizer) visitLoop(v record.Visitor) {
	l, p, probes := &m.loop, m.loop.path, &m.loop.probes
	record.Enum(v, "phase", &l.requests.anchor)
	p.visitPoints(v)
	l.search.Visit(v)
	v.Float("g_max", &p.at.GMax)
	v.Float("g_norm", &p.at.GNorm)
	v.Float("g_in_order", &p.gInOrder)
	l.judge.Visit(v)
	v.Bool("inquiring", &l.requests.inquiring)
	v.Bool("outdated", &l.requests.outdated)
	probes.visit(v)
	if l.firstEnd.X != nil {
		l.firstEnd.visit(record.Under(v, "first_end"))
	}
	record.Enum(v, "owed_report", &l.owedReport)
	if p.preconditioner != nil {
		p.preconditioner.Visit(v)
	}
	if p.box != nil {
		p.box.Visit(v)
	}
	if probes.curvature != nil {
		l.epilogue.visit(v)
	}
	p.direction.Visit(v)
}

func (in *instruments) visit(v record.Visitor) {
	measured := in.measured()
	v.Float("found.fall", &measured.decrease)
	v.Float("found.noise", &measured.noise)
	if in.axes != nil {
		v.Bool("found.complete", &measured.hessian)
		in.axes.Visit(record.Under(v, "axes"))
	}
	if !in.tested() {
		in.inherited = measured
	}
	if in.differences != nil {
		v.Floats("diff.x", in.beside.X)
	}
	if in.curvature != nil {
		in.curvature.VisitResults(v)
	}
}

// VisitProgress lists the measurements and the counters of the heuristics. A release that does not find them all measures again.
func (m *minimizer) VisitProgress(v record.Visitor) {
	l, probes := &m.loop, &m.loop.probes
	v = record.Under(v, "progress")
	record.Struct(v, &l.heuristics)
	record.Struct(record.Under(v, "limit"), l.path.limits)
	v.Float("share", &l.path.line.dShare)
	record.Struct(record.Under(v, "refuge"), &l.firstEnd.gauge)
	v.Bool("crawling", &l.firstEnd.crawling)
	v.Bool("retreated", &l.firstEnd.retreated)
	v.Bool("symmetric", &probes.symmetric)
	v.Bool("stalled", &probes.stalled)
	l.judge.VisitProgress(v)
	record.Struct(record.Under(v, "survey"), probes.survey)
	record.Struct(record.Under(v, "test"), probes.test)
	record.Struct(record.Under(v, "descent"), probes.descent)
	probes.around.Visit(record.Under(v, "around"), probes.survey.Active() || probes.test.InUse(), probes.survey.Modelling() || probes.test.Modelling())
	if probes.differences != nil {
		probes.differences.Visit(record.Under(v, "differences"))
	}
	if probes.curvature != nil {
		probes.curvature.Visit(record.Under(v, "curvature"))
		l.epilogue.visitProgress(v)
	}
}

func (m *minimizer) Load(body *checkpoint.Body, running bool) {
	l := &m.loop
	if body.Version >= firstWithAxes { // without them, the matrix is factored where they are needed
		m.visitAxes(body)
	}
	m.visitLoop(body)
	if name := body.Absent(); body.Version < firstByName {
		upgrade(l, body)
	} else if name != "" {
		body.Refuse("field %s is missing", name)
	}
	l.path.arrival()
	m.VisitProgress(body)
	if name := body.Absent(); name != "" {
		m.dropProgress()
	}
	if l.probes.tested() {
		l.probes.inherited = unmeasured
	}
	if !m.coherent(running) {
		body.RefuseState()
	}
}

// dropProgress keeps any open request, since the caller may be about to answer it.
func (m *minimizer) dropProgress() {
	l := &m.loop
	l.requests.outdated = l.requests.inquiring || l.requests.anchor == phaseMoved
	l.probes.around.Start(l.path.best.X)
	l.probes.forget()
	l.probes.curvature.Reset()
	l.judge.ResetProgress(l.probes.facts())
}

// coherent says whether a loaded state can be stepped without leaving its arrays.
// A checksum finds accidents; this is for files that were made up.
func (m *minimizer) coherent(running bool) bool {
	l, r, probes, c := &m.loop, &m.loop.requests, &m.loop.probes, &m.loop.state.Config
	measuring := r.anchor == phaseSurveyed || r.anchor == phaseVerdict || r.anchor == phaseDescended || r.anchor == phaseEpilogue
	judged := r.anchor == phaseVerdict && !r.inquiring && !running // it ended there
	evaluating := measuring && !judged || slices.Contains([]phase{phaseBase, phaseTrial, phaseMoved, phaseRestarted}, r.anchor)
	need := l.state.Need
	switch {
	case r.anchor < 0 || r.anchor > phaseSurveyed || l.search.Trials < 0 || l.search.Trials > math.MaxInt32,
		r.anchor == phasePrecondition && (!c.Preconditioned || need != machine.NeedPreconditioner),
		r.anchor == phaseTest && running && !need.Reports(),
		evaluating && !need.Evaluates() && need != machine.NeedGradient,
		l.owedReport != machine.Done && !l.owedReport.Reports(),
		r.anchor == phaseRestart && running,
		measuring && !r.inquiring && !judged,
		r.inquiring && !measuring && (!c.Differenced() || !r.outdated && probes.differences.Pending() <= 0 || !evaluating),
		(r.anchor == phaseRestarted || l.wantsScales) && l.firstEnd.X == nil,
		r.anchor == phaseSurveyed && !c.Differenced() && !probes.around.CanCouple(),
		r.outdated && !r.inquiring && r.anchor != phaseMoved,
		(r.anchor == phaseMoved || r.anchor == phaseDescended) && !r.outdated && !probes.test.Known():
		return false
	}
	active := func(purpose phase) bool { return r.anchor == purpose && r.inquiring && !r.outdated }
	return probes.survey.Coherent(active(phaseSurveyed)) && probes.test.Coherent(active(phaseVerdict)) && probes.descent.Active() == active(phaseDescended) &&
		l.epilogue.coherent(probes.curvature, r.anchor == phaseEpilogue, r.outdated) && l.path.direction.Coherent()
}
