package probe

import "armijo/core/internal/region"

// stage is the part that a measurement is in. Checkpoints store it.
type stage int

const (
	stageDone stage = iota
	stageGlance
	stageNoiseFirst // before the model
	stageQuadratic
	stageSketch
	stageIdle
	stageValley
	stageShape
	stageNoiseAfter // where the shape was suspect, or in a diagnosis
	stageDescent
	stageCount
)

// plan puts the parts of a measurement in order.
type plan interface {
	// part is that of the present stage.
	part() part
	// endRound returns the stage of the next one.
	endRound() stage
}

// rounds is the Question that follows a plan at a site.
type rounds struct {
	site
	plan  plan
	stage stage
	told  int // points of this round
}

// Pending implements Question.
func (r *rounds) Pending() int {
	if r.stage == stageDone {
		return 0
	}
	return r.plan.part().size() - r.told
}

// Place implements Question.
func (r *rounds) Place(_ *region.Point, k int, x []float64) {
	r.plan.part().place(&r.site, r.told+k, x)
}

// Tell implements Question.
func (r *rounds) Tell(_, probed *region.Point) (more bool) {
	last := r.Pending() == 1
	if r.plan.part().take(&r.site, r.told, probed); !last {
		r.told++
		return true
	}
	return r.enter(r.plan.endRound())
}

// enter goes on to a round, past any that has no points.
func (r *rounds) enter(next stage) (more bool) {
	for r.stage, r.told = next, 0; r.stage != stageDone && r.Pending() == 0; {
		r.stage = r.plan.endRound()
	}
	return r.stage != stageDone
}
