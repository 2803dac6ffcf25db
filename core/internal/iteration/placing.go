package iteration

import (
	"math"

	"armijo/core/internal/linesearch"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
	"armijo/core/internal/tally"
)

// This file writes trial points, which takes more than one pass where a box bends the line.
// Every trial stays on the projected path: backtracking along the chord to the first, as L-BFGS-B does, takes more evaluations.

// place writes the trial point for a step, and returns the step. A box may shorten it.
func (p *path) place(step float64) float64 {
	if p.box == nil {
		p.line.Step = step
		p.group.Local(p.jobs.place)
		return step
	}
	// Where bounds have stopped most of the move, a shorter step may end at nearly the same point.
	l := &p.line
	allowed := l.dd * l.Step * step
	p.project(step)
	return p.settle(allowed)
}

// settle halves a projected step until it is downhill and its squared length is allowed.
func (p *path) settle(allowed float64) float64 {
	l := &p.line
	for (!p.box.Descends(l.tally, l.Step) || l.tally[tally.Moved] > allowed) && number.Positive(l.Step) {
		p.project(l.Step / 2)
	}
	if moved := l.tally[tally.Moved] / l.Step / l.Step; number.Positive(moved) {
		l.dShare = l.tally[tally.MaxShare] / l.Step
		l.dMax, l.dd = l.tally[tally.MaxMove]/l.Step, moved
	}
	return l.Step
}

func (p *path) project(step float64) []float64 {
	p.line.Step = step
	p.line.tally = p.group.Sum(p.jobs.place)
	return p.line.tally
}

// fitToBox places the first trial on the projected path. limited is the step that would do without a box.
func (p *path) fitToBox(limited, radius float64) {
	l := &p.line
	if l.Step != limited {
		p.project(limited)
	}
	if guess := l.Step * l.Step * l.dd; l.Guessed && l.tally[tally.Moved] < 0.9*guess {
		p.walk(4*guess, radius)
	}
	p.settle(math.Inf(1))
}

// walk follows the projected path downhill to a squared length, or to its end.
// It costs no evaluation, and lets variables of unlike slopes all reach their bounds at once.
func (p *path) walk(squaredLength, radius float64) {
	const mostDoublings = 30
	l := &p.line
	for tries := 0; tries < mostDoublings && l.tally[tally.Moved] < squaredLength && number.Finite(2*l.Step); tries++ {
		step, chord := l.Step, l.tally[tally.Chord]
		if t := p.project(2 * step); !(t[tally.Chord] < chord && t[tally.MaxShare] <= radius && t[tally.Moved] < 2*squaredLength) {
			p.project(step)
			return
		}
	}
}

// radius returns the share of its size by which the planned line may move a variable.
func (p *path) radius() float64 {
	params := &p.config.Direction
	if params.Published {
		return math.Inf(1)
	}
	return p.limits.Radius(reach.Step{
		Share:  p.line.Step * p.line.dShare,
		Scaled: p.config.Preconditioned, Grows: params.Memory == 0 || params.Search != linesearch.Adaptive,
	})
}

// rein shortens the first trial until it is within the leash, and returns the longest step that is.
func (p *path) rein() (longest float64) {
	const inside = 0.999 // so that rounding does not ask for another pass
	for {
		_, stretch := p.group.Total(0, p.leash.Stretch(p.trial.X))
		if !(stretch > 1) || p.line.Step == 0 {
			return p.line.Step / stretch
		}
		p.place(inside * p.line.Step / stretch)
	}
}
