package iteration

import (
	"math"

	"armijo/core/internal/noise"
	"armijo/core/internal/reach"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
)

// firstEnd is where the run would have ended. Its vectors are nil for a problem too large to go back.
type firstEnd struct {
	region.Point
	gMax, gNorm, noise float64
	// left says that the run has gone back, and kept that the point is still to be compared.
	left, kept bool
	gauge      noise.Gauge
	crawling   bool // it was no end yet
	retreated  bool // the run has gone back to its refuge
}

func (e *firstEnd) keep(p *path, noise float64) {
	e.hold(p, noise)
	e.left, e.kept = true, true
}

func (e *firstEnd) hold(p *path, noise float64) {
	copy(e.X, p.best.X)
	copy(e.G, p.best.G)
	e.F, e.gMax, e.gNorm, e.noise = p.best.F, p.at.GMax, p.at.GNorm, noise
}

func (e *firstEnd) visit(v record.Visitor) {
	v.Floats("x", e.X)
	v.Floats("g", e.G)
	v.Float("f", &e.F)
	v.Float("g_max", &e.gMax)
	v.Float("g_norm", &e.gNorm)
	v.Float("noise", &e.noise)
	v.Bool("left", &e.left)
	v.Bool("kept", &e.kept)
}

// A formula can lose its digits as a parameter goes toward infinity, and its errors then pass for gains. So until the
// run has left, this holds a refuge: the last measured point that was reached by a gain which noise cannot explain.

// byLuck is the most noise levels that a run can gain by picking the lowest of its values.
const byLuck = 100

// offer takes the best point, just after a measurement.
func (e *firstEnd) offer(p *path, gauge *noise.Gauge) {
	level := gauge.Level(p.best.F)
	if e.X != nil && !e.left && (e.noise == 0 || level <= e.noise || e.F-p.best.F > byLuck*level) {
		e.hold(p, level)
		e.gauge = *gauge
	}
}

// reopen lets a run that has retreated take a new refuge, once it has gained so much that the variable which strayed is free again.
func (e *firstEnd) reopen(f, much float64) {
	if e.retreated && e.F-f > much {
		e.retreated, e.left, e.noise = false, false, 0
	}
}

// stray returns the variable that has taken such a point from the refuge into noise that matters, or −1.
func (e *firstEnd) stray(at *region.Point, level float64) (index int) {
	const grown, coarse, leastShare = 30, 1e-7, 0.1 // a factor in the noise, a share of f, and one of the variable's size
	if e.noise == 0 || e.left || level < max(grown*e.noise, coarse*math.Abs(e.F)) || e.F-at.F > byLuck*level {
		return -1
	}
	index, most := -1, leastShare
	for i, x := range e.X {
		if share := math.Abs(at.X[i]-x) / reach.Apparent(x); share > most {
			index, most = i, share
		}
	}
	return index
}
