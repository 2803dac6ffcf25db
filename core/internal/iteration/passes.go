package iteration

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/kernel"
	"armijo/core/internal/tally"
)

// This file composes the passes, each over one block of the variables.

func (p *path) bindJobs() {
	j := &p.jobs
	j.measureTrial, j.measureBest, j.turn, j.place = p.measureTrialBlock, p.measureBestBlock, p.turnBlock, p.placeBlock
	if p.box.HasTerm() {
		j.addTerm = p.addTermBlock
	}
	if p.preconditioner != nil {
		j.absorb, j.applyDiagonal = p.absorbBlock, p.preconditioner.ApplyDiagonal
	}
}

func (p *path) measureTrialBlock(lo, hi int, t []float64) {
	switch {
	case p.box == nil:
		p.direction.Measure(lo, hi, p.best.G[lo:hi], p.trial.G[lo:hi], p.at.Scale, t)
	case p.boxed != nil:
		p.boxed.MeasureMasked(lo, hi, p.box.Ends(lo, hi, &p.trial, &p.best), p.at.Scale, t)
	default:
		g, gNew := p.box.Mask(lo, hi, &p.trial, &p.best, p.direction.Stored(lo, hi))
		p.direction.Measure(lo, hi, g, gNew, p.at.Scale, t)
	}
	if p.box.HasTerm() {
		p.box.AddTerm(lo, hi, p.trial.X, t)
	}
}

func (p *path) addTermBlock(lo, hi int, t []float64) { p.box.AddTerm(lo, hi, p.trial.X, t) }

func (p *path) measureBestBlock(lo, hi int, t []float64) {
	g := p.best.G[lo:hi]
	if p.box != nil {
		_, g = p.box.Mask(lo, hi, &p.best, &p.best, p.direction.Stored(lo, hi))
	}
	p.direction.Measure(lo, hi, g, g, p.at.Scale, t)
}

func (p *path) turnBlock(lo, hi int, t []float64) {
	switch {
	case p.box == nil:
		p.direction.Turn(lo, hi, p.trial.X, &p.at, p.line.Step, t)
		p.measureShare(lo, hi, p.line.Step*t[tally.MaxD], t)
	case p.boxed != nil:
		p.boxed.TurnInto(p.box.Single(lo, hi), lo, hi, p.trial.X, &p.at, p.line.Step, t)
		p.placeBlock(lo, hi, t)
	default:
		p.direction.Turn(lo, hi, p.trial.X, &p.at, p.line.Step, t)
		d := p.direction.Stored(lo, hi)
		p.box.Adopt(lo, hi, d)
		p.projectBlock(lo, hi, d, t)
	}
}

func (p *path) placeBlock(lo, hi int, t []float64) {
	if p.box != nil {
		p.projectBlock(lo, hi, p.direction.Stored(lo, hi), t)
	} else {
		p.direction.Advance(lo, hi, p.trial.X, p.best.X, p.line.Step)
	}
}

func (p *path) projectBlock(lo, hi int, d kernel.Stored, t []float64) {
	p.box.Place(lo, hi, &p.trial, &p.best, d, p.line.Step, p.at.Scale, t)
	p.measureShare(lo, hi, t[tally.MaxMove], t)
}

func (p *path) absorbBlock(lo, hi int, t []float64) {
	p.preconditioner.Measure(lo, hi, t)
	p.direction.Absorb(lo, hi, &p.at, t)
}

// measureNorms takes those of a gradient that has changed in one process, and leaves the direction as it is.
func (p *path) measureNorms() {
	p.at.GMax, p.at.GNorm = 0, 0
	for i := range p.best.G {
		g := p.box.Free(&p.best, i)
		p.at.GMax, p.at.GNorm = max(p.at.GMax, math.Abs(g)), math.Hypot(p.at.GNorm, g)
	}
}

// leverage is the largest product of a free variable with its slope.
func (p *path) leverage() (most float64) {
	for i, x := range p.best.X {
		most = max(most, math.Abs(x*p.box.Free(&p.best, i)))
	}
	_, most = p.group.Total(0, most)
	return most
}

// measureInOrder takes the gradient's norm of an order that the fused passes do not give.
func (p *path) measureInOrder(order float64) {
	p.gInOrder = p.at.GMax
	if order == 2 || math.IsInf(order, 1) || p.at.GMax == 0 {
		return
	}
	var sum, inverse float64
	for i := range p.best.G {
		share := math.Abs(p.box.Free(&p.best, i)) / p.at.GMax
		sum, inverse = sum+math.Pow(share, order), max(inverse, 1/share)
	}
	sum, inverse = p.group.Total(sum, inverse)
	if math.IsInf(order, -1) {
		p.gInOrder /= inverse
	} else {
		p.gInOrder *= math.Pow(sum, 1/order)
	}
}

func (p *path) gradientNorm(order float64) float64 {
	switch {
	case order == 2:
		return p.at.GNorm
	case math.IsInf(order, 1):
		return p.at.GMax
	}
	return p.gInOrder
}

// measureShare tallies the largest relative move in a block of the trial point, given a bound on the moves themselves.
func (p *path) measureShare(lo, hi int, longest float64, t []float64) {
	p.limits.Share(&t[tally.MaxShare], lo, hi, p.trial.X, p.best.X, longest, p.at.XMax)
}

// ignoresOrigin says that the slopes add up to 0, as they do where f depends only on differences, like the energy of a molecule.
func (p *path) ignoresOrigin() bool {
	const rounding = 1e-6 // of a gradient in float32
	sum, _ := p.group.Total(floats.Sum(p.best.G), 0)
	return math.Abs(sum) < rounding*p.at.GNorm
}
