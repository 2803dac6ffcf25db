package probe

import (
	"armijo/core/internal/reach"
	"armijo/internal/arena"
)

// Survey measures enough to start a run: each variable's slope, length and size.
type Survey struct {
	rounds
	around *Surroundings `saved:"-"`
	stage  surveyStage
}

type surveyStage int

const (
	surveyDone surveyStage = iota
	surveyModel
	surveyNoise
)

// NewSurvey returns one that leaves its findings in the Surroundings.
func NewSurvey(memory *arena.Arena, around *Surroundings) *Survey {
	v := arena.Part[Survey](memory)
	v.rounds, v.around = rounds{site: &around.site, of: v}, around
	return v
}

// Begin starts, and says whether it needs an evaluation. fRange is as in Order.
func (v *Survey) Begin(fRange float64) (more bool) {
	v.around.open(Order{Depth: Scales, Range: fRange}, false)
	v.stage = surveyModel
	v.around.model.begin(v.site)
	return v.enter()
}

func (v *Survey) part() part {
	switch v.stage {
	case surveyModel:
		return &v.around.model
	case surveyNoise:
		return &v.around.model.noiseLine
	}
	return nil
}

func (v *Survey) advance() {
	switch m := &v.around.model; {
	case v.stage == surveyModel && m.mayBeStepped(v.site):
		v.stage = surveyNoise
		m.aimAtSteps(v.site)
	case v.stage == surveyNoise && m.noiseLine.overrules(outdating):
		v.stage = surveyModel
		m.noiseLine.overrulings++
		m.again(v.site)
	default:
		v.stage = surveyDone
	}
}

// SetSizes gives the Limits what has been measured.
func (v *Survey) SetSizes() {
	s, stencil := v.site, &v.around.model.quadratic.stencil
	for i, length := range s.scales.length {
		s.limits.Measure(i, reach.Profile{X: s.at.X[i], Slope: s.at.G[i], Length: length, Curved: stencil.bend(i) > mostlyCurved}, stencil.aim.fRange)
	}
}

// Modelling says that the model's large arrays are in use.
func (v *Survey) Modelling() bool { return v.stage == surveyModel }

// Active says that it is under way.
func (v *Survey) Active() bool { return v.part() != nil }

// Reset ends it.
func (v *Survey) Reset() { v.stage, v.told = surveyDone, 0 }

// Coherent vets what was loaded. active says that the open request is this one's.
func (v *Survey) Coherent(active bool) bool {
	fits := !v.Active() || v.site.order.Depth == Scales && !v.site.byTwoGradients()
	return fits && v.around.coherent(v.Modelling()) && v.coherent(active)
}
