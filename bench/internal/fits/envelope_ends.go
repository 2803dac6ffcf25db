package fits

import (
	"math"
	"slices"
)

// JudgeEnd says whether v ends a parameter's interval, and gives the true rise there over the wanted one.
//
// A number within the bounds is right if it has the wanted rise, on the proper side of the infimum.
// That side's bound, which may be infinite, is right if the profile stays below the level all the way.
// If it does not, the ratio is that of the first point found above it.
func (e *Envelope) JudgeEnd(parameter int, side Side, v float64) (right bool, ratio float64) {
	p, best := e.Parameters[parameter], e.Best.X[parameter]
	if !(p.Lower <= v && v <= p.Upper) {
		return false, math.NaN()
	}
	limit := p.judged(p.bound(side))
	outwards := math.Copysign(1, limit-p.judged(p.bound(1-side)))
	switch {
	case p.Undetermined:
		const nearPole = 1e-3
		atPole := p.Pole && outwards*best < 0 && math.Abs(v) <= nearPole*e.Clean.Variables[parameter].Scale
		return v == p.bound(side) || atPole, 0
	case v == p.bound(side):
		ratio = e.firstExcess(parameter, e.way(parameter, limit))
		return ratio <= 1+RiseTolerance, ratio
	}
	ratio = e.Ratio(parameter, v)
	return math.Abs(ratio-1) <= RiseTolerance && outwards*(p.judged(v)-best) > 0, ratio
}

// way leads from the infimum to a limit of variable i: in even steps, or in growing ones to 1e6 times its size.
func (e *Envelope) way(i int, limit float64) (values []float64) {
	const steps, firstShare = 48, 0.1
	from := e.Best.X[i]
	for k := 1.0; k <= steps; k++ {
		if math.IsInf(limit, 0) {
			values = append(values, from+math.Copysign(firstShare*e.Clean.Variables[i].Size(from), limit)*math.Exp2((k-1)/2))
		} else {
			values = append(values, limit+(from-limit)*(1-k/steps))
		}
	}
	return values
}

// firstExcess is the ratio at the first value where the profile passes the level. If there is none, it
// is only an upper limit on all the ratios, since any point below the level settles the matter.
func (e *Envelope) firstExcess(i int, values []float64) (ratio float64) {
	before, last := e.Best.X, e.Best.X
	for _, v := range values {
		// A valley that runs to infinity is too narrow to find again without following its line.
		guess := slices.Clone(last)
		if before[i] != last[i] {
			for j := range guess {
				guess[j] += (v - last[i]) / (last[i] - before[i]) * (last[j] - before[j])
			}
		}
		point := e.floor(i, v, guess, e.Best.F+wantedRise)
		if ratio = max(ratio, e.ratioOf(point.F)); ratio > 1+RiseTolerance {
			break
		}
		before, last = last, point.X
	}
	return ratio
}
