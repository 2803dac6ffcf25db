package reach

import (
	"math"

	"armijo/core/internal/kernel"
	"armijo/core/internal/region"
	"armijo/core/internal/sweep"
)

// This file is the trust radius. A probe keeps to the least one, and steps earn more.

const (
	// leastRadius keeps a move from taking a scale parameter across its 0. Further out f may overflow, or meet a pole there.
	leastRadius, carefulRadius = 0.5, 0.25
	// The largest of many moves is further above the typical one, so a step's radius is at least this for each power of ten in n.
	radiusPerDecade = 0.65
	// A step earns this multiple of itself, and more if half its slope was still left. What it has earned fades.
	growth, growthIfShort, fading = 1.5, 5, 0.9
	// Unlimited only keeps x from overflowing, for the methods whose steps must be free to grow.
	Unlimited = 1e10
)

// leastFor returns the least radius of a step that moves so many variables.
func leastFor(variables float64) float64 {
	return max(leastRadius, radiusPerDecade*math.Log10(variables))
}

// Step describes one that has been planned.
type Step struct {
	Share float64 // its largest move over the size of that variable
	// Scaled says that a first step is in the right units already, and Grows that later ones must be free to grow.
	Scaled, Grows bool
}

// Radius returns the share of its size by which the step may move a variable.
func (l *Limits) Radius(step Step) float64 {
	least := l.least
	switch first := l.earned == 0; {
	case l.careful:
		return carefulRadius
	case first && step.Scaled || !first && step.Grows:
		return Unlimited
	case first && step.Share <= 2*least: // it aims at something nearby, and is not a mere guess
		return 2 * least
	}
	return max(least, l.earned)
}

// HasStepped says that some step has been taken.
func (l *Limits) HasStepped() bool { return l.earned > 0 }

// BlindMove is the most that a first step moves a variable where neither x nor f tells anything of the units.
// It is short, since one that is too short costs only an evaluation.
func BlindMove(xMax float64) float64 {
	const short, shareOfX = 0.1, 1e-4 // the second is lost in no rounding
	return max(short, shareOfX*xMax)
}

// Earn takes a step of so large a share.
func (l *Limits) Earn(share float64, short bool) {
	factor := growth
	if short {
		factor = growthIfShort
	}
	l.earned = max(factor*share, fading*l.earned, math.SmallestNonzeroFloat64)
}

// BeCareful holds the radius down from now on, for a run that has been thrown astray once.
func (l *Limits) BeCareful() { l.careful = true }

// Confine shrinks a diagonal metric wherever its step would move a variable by more than its size.
// The radius would otherwise shorten the whole step for that variable's sake, and leave the others standing.
func (l *Limits) Confine(scaling []float64, at *region.Point) {
	for i, floor := range l.floor {
		if most := size(at.X[i], floor) / math.Abs(at.G[i]); most < scaling[i] {
			scaling[i] = most
		}
	}
}

// unitFloors stand in, a block at a time, for those that are never measured.
var unitFloors = sweep.ConstantBlock(1)

// Share raises largest to that of the moves in a block, each over its variable's size. longest bounds the moves themselves, and xMax the variables.
func (l *Limits) Share(largest *float64, lo, hi int, to, from []float64, longest, xMax float64) {
	floors := unitFloors[:hi-lo]
	if l.floor != nil {
		floors = l.floor[lo:hi]
	} else if xMax <= 1 || growthIfShort*longest <= leastRadius {
		// The bound is the share itself, or too small to matter. That spares most iterations of a large problem this loop.
		if longest > *largest {
			*largest = longest
		}
		return
	}
	kernel.Share(largest, to[lo:hi], from[lo:hi], floors)
}

// A probe cannot use the floor of the steps, which rests on probes. It has one from the variable's natural scale.
const (
	// The floor is this share of that scale, or in noise enough for so many of the steps that give the target.
	naturalShare, leastSteps = 0.02, 80
	// A variable that has never changed f has no known unit. It has these floors before the run has gained anything, and afterwards.
	blindAtStart, blindLater = 0.2, 2e8
)

// Probing describes a measurement.
type Probing struct {
	// Target is the change in f that a probe should make, and Range the one over which f is far from a parabola.
	Target, Range float64
	Gained        bool // f is below its start
}

// Probes are the limits of one measurement.
type Probes struct {
	limits *Limits
	// root is that of the range, share the floor's of a natural scale, and blind the floor without one.
	root, share, blind float64
}

// For works out what all the variables have in common.
func (l *Limits) For(p Probing) Probes {
	fRange, blind := max(p.Range, p.Target), blindAtStart
	if p.Gained {
		blind = blindLater
	}
	return Probes{l, math.Sqrt(fRange), max(naturalShare, leastSteps*math.Sqrt(p.Target/fRange)), blind}
}

// Limit is how far one may move a variable from x. The distance that it has travelled counts as a size too.
// length, unless 0, is the variable's own, where it only moves along with another.
func (p Probes) Limit(i int, x, length float64) float64 {
	natural := p.limits.natural[i]
	if length > 0 {
		natural = min(natural, length*p.root)
	}
	floor := natural * p.share
	if !(floor > 0 && leastRadius*floor < Huge) {
		floor = p.blind
	}
	return leastRadius * size(x, size(x-p.limits.origin[i], floor))
}

// Trust lets probes go as far along a variable as f has been seen to be straight.
// Its natural scale may have come from differences in which there was nothing but the errors of other variables.
func (l *Limits) Trust(i int, straight float64) {
	l.natural[i] = max(l.natural[i], straight/(leastRadius*naturalShare))
}
