package linesearch

import "armijo/core/internal/record"

// Visit lists the state of a search for a checkpoint.
func (s *Search) Visit(v record.Visitor) {
	v.Float("search.f", &s.F)
	v.Float("search.noise", &s.Noise)
	v.Float("search.length2", &s.Length2)
	v.Float("search.ceiling", &s.Ceiling)
	v.Float("search.min_step", &s.MinStep)
	v.Float("search.max_step", &s.MaxStep)
	v.Float("search.step", &s.Step)
	v.Int("search.trials", &s.Trials)
	s.low.visit(v, "search.low")
	s.high.visit(v, "search.high")
	v.Float("search.width", &s.width)
	v.Int("search.blind_trials", &s.blindTrials)
	v.Bool("search.settling", &s.settling)

	e := &s.Evidence
	v.Bool("evidence.mismatch", &e.Mismatch)
	v.Float("evidence.measured_slope", &e.MeasuredSlope)
	v.Float("evidence.given_slope", &e.GivenSlope)
	v.Float("evidence.mismatch_step", &e.MismatchStep)
	v.Bool("evidence.non_finite", &e.NonFinite)
	v.Bool("evidence.minus_infinity", &e.MinusInfinity)
	v.Float("evidence.quotient", &e.quotient)
	v.Float("evidence.quotient_step", &e.quotientStep)
	v.Int("evidence.agreements", &e.agreements)
}

func (p *point) visit(v record.Visitor, name string) {
	v.Float(name+".step", &p.step)
	v.Float(name+".f", &p.f)
	v.Float(name+".slope", &p.slope)
}
