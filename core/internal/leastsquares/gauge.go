package leastsquares

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
)

// gauge measures the noise in the residuals, from a blend of them along lines through the accepted point.
type gauge struct {
	*site `saved:"-"`

	move         []float64
	changes      [len(noise.Offsets)]float64
	count, lines int
	// jump, unless 0, is the height of one that the line is to find more of.
	jump float64
	// stair is the highest that a line has met.
	stair float64
	// level is the result, or 0. jumpy says that it is made of jumps, as an ODE solver's changing steps make.
	// The residuals are then smooth from very near, but their slopes there are not those that matter.
	level float64
	jumpy bool
}

// begin starts with the move that the caller has written.
func (g *gauge) begin() (more bool) {
	g.jump, g.stair, g.lines = 0, 0, 0
	return g.beginLine(1)
}

// beginCoarse takes the longest line, to meet several jumps.
func (g *gauge) beginCoarse(jump float64) (more bool) {
	g.jump, g.lines = jump, 0
	for j, x := range g.here.X {
		g.move[j] = g.longest(j, x) * number.Scatter(j)
	}
	return g.beginLine(1)
}

// longest is the move of a line over which a cubic still follows any likely model.
func (g *gauge) longest(j int, x float64) float64 {
	const ofSize, ofSignal = 0.003, 0.01
	return min(ofSize*g.columns.Magnitude(j, x), ofSignal*g.columns.Signal/g.columns.Norm[j])
}

// beginLine scales the move, and shortens it where a bound would bend the line.
func (g *gauge) beginLine(factor float64) (more bool) {
	for j, x := range g.here.X {
		g.move[j] = math.Copysign(min(factor*math.Abs(g.move[j]), g.longest(j, x), g.bounds.Clearance(j, x)/noise.Reach), g.move[j])
		if !number.Finite(g.move[j]) {
			g.move[j] = 0
		}
	}
	g.count, g.level = 0, 0
	g.lines++
	return g.ask()
}

func (g *gauge) ask() (more bool) {
	g.place(0, g.probe.X)
	return g.measureIn(ofGauge)
}

func (g *gauge) pending() int { return len(g.changes) - g.count }

func (g *gauge) place(k int, x []float64) {
	for j, move := range g.move {
		x[j] = g.bounds.Inside(j, g.here.X[j]+noise.Offsets[g.count+k]*move)
	}
}

func (g *gauge) tell() (more bool) {
	const mostLines = 4
	g.changes[g.count] = g.blend(floats.SubTo(g.scratch, g.probe.R, g.here.R))
	g.count = (g.count + 1) % len(g.changes)
	if g.count > 0 {
		return g.ask()
	}
	if !number.Finite(floats.Sum(g.changes[:])) {
		return false
	}
	reading := new(noise.Gauge).Read(g.columns.Terms, g.changes[:])
	// Values that stand still, or move in a few stairs, are rounded more coarsely than the line is long.
	stairs := reading.Jump > 0 && reading.Deviation == 0
	for k, change := range g.changes[1:] {
		stairs = stairs || change == g.changes[k]
	}
	switch {
	case g.jump > 0:
		beyond, found := reading.Beyond(g.jump)
		g.take(beyond.Deviation * number.Truth(found))
		g.jumpy = g.jumpy || g.level > 0
	case stairs && g.lines < mostLines:
		g.stair = max(g.stair, reading.Jump)
		return g.beginLine(noise.Rung)
	case !reading.Clear && g.lines < mostLines:
		return g.beginLine(1.0 / noise.Rung)
	case reading.Deviation > 0:
		g.take(reading.Deviation)
	default:
		g.take(max(g.stair, reading.Jump))
	}
	return false
}

// takeJump takes one for noise without a line, and says whether it is small enough for that.
func (g *gauge) takeJump(height float64) bool {
	g.take(height)
	g.jump, g.jumpy = height, g.jumpy || g.level > 0
	return g.level > 0
}

func (g *gauge) take(level float64) {
	const mostShare = 0.03 // of the signal. More is no noise: the residuals bend, or jump at a wall
	g.level = level * number.Truth(level < mostShare*g.columns.Signal)
}
