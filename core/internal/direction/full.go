package direction

import (
	"math"

	"armijo/core/internal/direction/dense"
	"armijo/core/internal/kernel"
	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/internal/arena"
)

// full is the published direction in a dense metric H, which the self-scaled Broyden family updates:
//
//	d = −Hg + τ √(gᵀHg / sᵀy) s
//
// An iteration makes one pass over half of the matrix.
type full struct {
	plain
	tau     float64
	bounded bool // then y is not the difference of two gradients that were multiplied already

	h *dense.Matrix
	// scale multiplies every gradient that h sees. It is that of the takeover.
	scale   float64
	hg      []float64 // H times the last gradient
	knowsHG bool
	stretch float64 // see update

	// lastS and lastY are the last pair, and lastSY their product, or 0 where the step gave none.
	lastS, lastY []float64
	lastSY       float64

	g, s, y, hy []float64 // scratch
	keep, pull  float64   // the next d is keep·d + pull·hg
}

func newFull(memory *arena.Arena, n int, params *Params) *full {
	f := &full{tau: params.Tau, bounded: params.Bounded, h: dense.New(memory, n)}
	arena.TakeEach(memory, n, &f.d, &f.hg, &f.g, &f.s, &f.y, &f.hy, &f.lastS, &f.lastY)
	return f
}

func dot(a, b []float64) float64 {
	var sum [1]float64
	kernel.Dots(sum[:], a, 0, b)
	return sum[0]
}

// combine sets dst = keep·src + weight·other.
func combine(dst []float64, keep float64, src []float64, weight float64, other []float64) {
	weights := [1]float64{weight}
	kernel.Combine(dst, src, keep, other, 0, weights[:])
}

// mostGrowth bounds how much one update enlarges H. That also enlarges it in the directions
// that no step has tried, and where f is steep in those, as in tensor fits, later steps overshoot.
const mostGrowth = 1.5

// prepare learns from the step that led to a point, and plans the next. The Step is 0 where rounding has left H indefinite.
func (f *full) prepare(at *Arrival) Line {
	kernel.Combine(f.g, at.G, f.scale, nil, 0, nil)
	kernel.Combine(f.s, f.d, at.Taken, nil, 0, nil)
	combine(f.y, 1, f.g, -f.scale, at.GBefore)
	if f.knowsHG {
		f.hg, f.hy = f.hy, f.hg
		f.h.Multiply(f.hg, f.g)
		combine(f.hy, -1, f.hy, 1, f.hg)
	} else {
		f.h.MultiplyTwo(f.hg, f.g, f.hy, f.y)
	}
	f.knowsHG = !f.bounded

	sy, sg := dot(f.s, f.y), dot(f.s, f.g)
	c := dense.Curvatures{SY: sy, YHY: dot(f.y, f.hy), SBS: at.Taken / at.Unit * (sy - sg)}
	growth, corrected := mostGrowth, f.conjugatePair(&c)
	if corrected {
		growth = 1 // scaling would undo the earlier secant equations, which now all hold
	}
	u, learned := dense.SelfScaledBroyden(c, len(f.d))
	f.lastSY = 0
	switch {
	case learned:
		f.h.Update(c.LimitGrowth(u, growth), f.s, f.hy)
		f.h.Refresh(f.hg, f.g)
		f.stretch, f.lastSY = 1, c.SY
		f.s, f.y, f.lastS, f.lastY = f.lastS, f.lastY, f.s, f.y
	case sy > 0 && !(c.YHY > 0):
		return Line{}
	default:
		f.stretch = lengthened(f.stretch, at)
	}

	gHg, beta := dot(f.g, f.hg), 0.0
	if learned && !corrected {
		beta = f.tau * math.Sqrt(gHg/sy)
	}
	// In this unit the slope is −‖g‖, as in the limited metric.
	unit := (gHg - beta*sg) / f.scale / at.GNorm
	if !number.Positive(unit) {
		return Line{}
	}
	f.keep, f.pull = beta*at.Taken/unit, -1/unit
	return Line{Step: f.stretch * unit, Slope: -at.GNorm * at.Scale, Unit: unit, Grounds: Grounds{Informed: learned, Guessed: !learned}}
}

// conjugatePair makes the new pair conjugate to the last, where f is near enough to a quadratic.
func (f *full) conjugatePair(c *dense.Curvatures) (corrected bool) {
	if f.lastSY == 0 {
		return false
	}
	fromStep, fromGradient := dot(f.s, f.lastY)/f.lastSY, dot(f.y, f.lastS)/f.lastSY
	left, ok := conjugacy(fromStep, fromGradient, 1, c.SY, f.lastSY)
	if ok {
		combine(f.s, 1, f.s, -fromStep, f.lastS)
		combine(f.y, 1, f.y, -fromGradient, f.lastY)
		combine(f.hy, 1, f.hy, -fromGradient, f.lastS) // by the last secant equation
		*c = dense.Curvatures{SY: left, YHY: dot(f.y, f.hy), SBS: c.SBS - fromStep*fromStep*f.lastSY}
	}
	return ok
}

func (f *full) turn(lo, hi int, xNew []float64, at *Arrival, step float64, t []float64) {
	f.plain.turn(lo, hi, xNew, at.X, f.hg, f.keep, f.pull, step, t)
}

func (f *full) visit(v record.Visitor) {
	v.Float("full.scale", &f.scale)
	v.Bool("full.knows_hg", &f.knowsHG)
	v.Float("full.stretch", &f.stretch)
	v.Floats("full.d", f.d)
	v.Floats("full.hg", f.hg)
	v.Floats("full.last_s", f.lastS)
	v.Floats("full.last_y", f.lastY)
	v.Float("full.last_sy", &f.lastSY)
	f.h.Visit(v)
}
