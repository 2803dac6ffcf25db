package region

import "math"

// Leash keeps every evaluation near a point that moves, as option max_step asks.
type Leash struct {
	Centre *Point
	// Each has the length for each variable, or is nil where All holds for them all.
	All  float64
	Each []float64
}

const (
	// slack keeps the rounding of x from taking a move beyond its length.
	slack = 1 - 0x1p-20
	// TrialShare of the length is for a point whose gradient may come from differences, which need the rest.
	TrialShare = 0.9
)

// From returns the same around a point. A nil Leash stays nil.
func (l *Leash) From(centre *Point) *Leash {
	if l == nil {
		return nil
	}
	return &Leash{centre, l.All, l.Each}
}

// Length is the most that a variable may move.
func (l *Leash) Length(i int) float64 {
	if l.Each != nil {
		return slack * l.Each[i]
	}
	return slack * l.All
}

// Stretch is the largest move to a point, as a share of what a trial may make. It is 0 for a nil Leash.
func (l *Leash) Stretch(x []float64) (share float64) {
	for i := 0; l != nil && i < len(x); i++ {
		share = max(share, math.Abs(x[i]-l.Centre.X[i])/(TrialShare*l.Length(i)))
	}
	return share
}

// StretchOf is the same for a step.
func (l *Leash) StretchOf(step []float64) (share float64) {
	for i := 0; l != nil && i < len(step); i++ {
		share = max(share, math.Abs(step[i])/(TrialShare*l.Length(i)))
	}
	return share
}
