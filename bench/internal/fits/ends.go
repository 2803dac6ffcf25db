package fits

import (
	"math"
	"sync"
)

const (
	// Level is the confidence level of the intervals that are judged.
	Level = 0.95
	// RiseTolerance is the share by which the rise at an interval's end may be off.
	RiseTolerance = 0.01
)

// wantedRise is half the quantile of χ² with one degree of freedom.
var wantedRise = math.Pow(math.Erfinv(Level), 2)

// Side is one of an interval's two ends.
type Side int

// The sides.
const (
	Lower Side = iota
	Upper
)

func (s Side) String() string { return [...]string{"lower", "upper"}[s] }

// JudgeEnd says whether v ends a parameter's interval, and gives the true rise of the profile
// there over the wanted one. That is NaN if v is, or if Newton's method cannot find it.
// The clean f must be a negative log-likelihood.
//
// The profile must not pass the level before v. Then v is right if the profile reaches the level
// there, or if v is the bound on that side. An open side's bound is ±Inf, and the ratio there is
// the highest on the way. An instance with an Envelope is judged by that instead.
func (in *Instance) JudgeEnd(parameter int, side Side, v float64) (right bool, ratio float64) {
	if in.Envelope != nil {
		return in.Envelope.JudgeEnd(parameter, side, v)
	}
	// A bound comes back from the solver's units with rounding, so this share of a standard error is forgiven.
	const nearBound = 1e-4
	p := in.profile(parameter, side)
	v = v/in.units[parameter] - in.offsets[parameter]
	onBound := v == p.bound || math.Abs(v-p.bound) <= nearBound*p.scale
	if onBound {
		v = p.bound
	}
	before := p.highestBefore(v) / wantedRise
	if math.IsInf(v, 0) {
		return onBound && p.complete && before <= 1+RiseTolerance, before
	}
	point, found := p.at(v, true)
	if !found || in.Clean.Variables[parameter].Clamp(v) != v {
		return false, math.NaN()
	}
	ratio = point.rise / wantedRise
	crosses := ratio >= 1-RiseTolerance && p.countBefore(v) > 0
	return (onBound || crosses) && max(before, ratio) <= 1+RiseTolerance, ratio
}

// KnowsEnd says that Newton's method follows a profile far enough. If not, no end on that side is right.
func (r *Reference) KnowsEnd(parameter int, side Side) bool {
	p := r.profile(parameter, side)
	return p.complete || p.highestBefore(p.direction*math.Inf(1)) >= wantedRise
}

type profileKey struct {
	parameter int
	side      Side
}

func (r *Reference) profile(parameter int, side Side) *profile {
	trace, _ := r.profiles.LoadOrStore(profileKey{parameter, side}, sync.OnceValue(func() *profile {
		return r.trace(parameter, [...]float64{Lower: -1, Upper: 1}[side], 1.1*wantedRise)
	}))
	return trace.(func() *profile)()
}
