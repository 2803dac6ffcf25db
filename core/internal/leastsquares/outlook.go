package leastsquares

import (
	"math"

	"armijo/core/internal/linear"
	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/status"
)

// outlook is what the model says is left to gain at the accepted point, and whether that is worth another step.
type outlook struct {
	*site `saved:"-"`
	model *linear.Model `saved:"-"`
	room  linear.Room   `saved:"-"`

	// step leads to the model's minimum, and fall is what it promises. lastFall is that of the point before.
	step           []float64
	fall, lastFall float64
	// level is the noise in the residuals, and band the change that it makes in f.
	level, band float64
	// exact says that nothing else is left of them.
	exact bool
	// balked says that a step has failed where only unseen constants could explain it.
	balked bool
	// leastTerms is the smallest of the whole run, which is about the norm of the data or more.
	leastTerms float64
	// origin and firstF are those of the descent's start.
	origin []float64
	firstF float64
	// blind counts the steps whose promise f was too noisy to show, and vanishing those taken as f falls toward 0 without end.
	blind, vanishing int
	// stretch counts the steps since f was markedF, and levelled says that a whole one has gained next to nothing. flat says that it has gained nothing at all, as on a stair.
	stretch        int
	markedF        float64
	levelled, flat bool
}

// levelSteps is far more than a descent takes to leave any flat place that it can leave.
const levelSteps = 50

func (o *outlook) reset() {
	copy(o.origin, o.here.X)
	o.firstF, o.fall, o.lastFall, o.blind, o.vanishing = o.here.F, 0, 0, 0, 0
	o.stretch, o.markedF, o.levelled, o.balked = 0, o.here.F, false, false
}

// look finds the step.
func (o *outlook) look() {
	const deviations = 4
	o.fall = o.model.Step(o.step, math.Inf(1), roomAround(&o.room, &o.state.Config.Bounds, o.here.X))
	o.level = o.columns.Noise()
	if !o.balked && !o.columns.Noisy() && o.columns.Terms > 0 { // the answer may be tiny, and not 0
		o.level *= o.terms() / o.columns.Terms
	}
	// The residuals' errors have their own signs, so they add up in f as a random walk does.
	o.band = deviations * o.level * (math.Sqrt(2*o.here.F) + o.level) / math.Sqrt(float64(o.total))
	if o.leastTerms == 0 || o.terms() < o.leastTerms {
		o.leastTerms = o.terms()
	}
	o.exact = o.here.F == 0 || o.balked || o.here.Norm <= noise.Clear*o.level && o.dwarfed() || o.vanished()
}

// terms are those that can be seen.
func (o *outlook) terms() float64 { return max(o.columns.Terms*o.columns.Shrunk, o.here.Norm) }

// dwarfed says that the residuals are as nothing beside the data. Parameters that grow and cancel raise the rounding to the level of any residuals, and lose their rank on the way.
func (o *outlook) dwarfed() bool {
	const withRank, without = 1e-2, 1e-9
	if o.hasRank() {
		return o.here.Norm <= withRank*o.leastTerms
	}
	return o.here.Norm <= without*o.leastTerms
}

// drowned says that they have done so. From a start that tells nothing, it is enough that they have lost their rank.
func (o *outlook) drowned(blank bool) bool {
	const grown = 1e6
	hidden := o.here.Norm <= noise.Clear*number.Epsilon*o.terms() || blank && !o.hasRank()
	return !o.exact && hidden && o.terms() > grown*o.leastTerms
}

// deafened says that the rank may have been lost to noise, which is a good part of the residuals, and not to the model.
func (o *outlook) deafened() bool {
	const goodPart = 0.01
	return !o.exact && !o.hasRank() && o.columns.Noisy() && o.level > goodPart*o.here.Norm
}

// hasRank says that the model's is as high as it can be.
func (o *outlook) hasRank() bool { return o.model.Rank >= min(o.movable(), o.total) }

// balks takes a poor step, and says whether it shows the residuals to have come down to the rounding of unseen constants.
// One that lowers f, before that has fallen far, has only met a Jacobian that holds over a short way, as beside a pole.
func (o *outlook) balks(trialF float64) bool {
	const far = 1e-6
	// A step that has changed nothing shows them to be far larger than the Terms. It is enough then that x has ten digits of its floor.
	const tenDigits = 1e-10
	lower, hidden := trialF < o.here.F, noise.Clear*o.columns.Noise()
	if trialF == o.here.F {
		hidden = max(hidden, tenDigits*o.columns.Terms)
	}
	if lower && o.here.F > far*o.firstF || o.balked || o.columns.Shrunk == 1 || o.here.Norm > hidden {
		return false
	}
	o.balked = true
	return true
}

// stepped notes an accepted step.
func (o *outlook) stepped(promise float64) {
	o.lastFall = o.fall
	o.stretch++
	if o.stretch == levelSteps {
		o.levelled = o.markedF-o.here.F <= levelSteps*smallFall*o.here.F
		o.stretch, o.markedF, o.flat = 0, o.here.F, o.markedF == o.here.F
	}
	if promise <= o.band {
		o.blind++
	} else {
		o.blind = 0
	}
	if o.vanishes() {
		o.vanishing++
	}
}

// reached says whether the descent may end, and with which status.
func (o *outlook) reached() (code status.Code, reached bool) {
	const enoughBlind = 2                      // the model knows the step better than f can show it, but not for ever
	const mostErrors, mostIfClean = 0.2, 0.003 // of a standard error, however doubtful the step
	goals, f := &o.limits.Goals, o.here.F
	// Noise moves the minimum, and so do the errors of the Jacobian.
	doubt := min(o.model.Doubt, mostErrors)
	if !o.columns.Noisy() {
		doubt = min(doubt, mostIfClean)
	}
	unresolved := (2*float64(o.model.Rank)*o.level*o.level + doubt*doubt*f) / float64(o.total)
	switch {
	case o.balked, o.fall <= unresolved, o.fall <= o.band && o.blind >= enoughBlind, o.vanished():
		return status.Converged, true
	case o.runsOff():
		return status.Converged, true
	case math.IsNaN(goals.Ftol) && math.IsNaN(goals.Xtol) && math.IsNaN(goals.Gtol):
		return status.Converged, o.negligible()
	case o.fall <= goals.Ftol*f:
		return status.SmallChange, true
	}
	if largest, _ := o.gradientSize(&o.here); largest <= goals.Gtol {
		return status.Converged, true
	}
	return status.SmallStep, o.within(goals.Xtol, goals.Xtol*goals.Xtol)
}

// smallFall is the share of f that the default rule leaves before the last step. With 100 residuals that is a thousandth of a standard error.
const smallFall = 1e-8

// clearFall is one that no end may leave, and that no noise explains.
func (o *outlook) clearFall() float64 { return noise.WellAbove*smallFall*o.here.F + noise.Clear*o.band }

// unseenFall is a share that the rounding of f all but hides.
const unseenFall = 1e-13

// negligible is the default rule. Users also read digits, so each variable must keep five, unless its error leaves it none.
func (o *outlook) negligible() bool {
	const digits, caution = 1e-5, 3
	left := 1.0 // of the step, once that has been taken
	if o.lastFall > 0 {
		left = min(caution*math.Sqrt(o.fall/o.lastFall), 1)
	}
	return o.fall <= unseenFall*o.here.F || o.fall <= smallFall*o.here.F && o.within(digits/left, 0)
}

// within says that no variable has further to go than a share of itself and a margin.
func (o *outlook) within(share, margin float64) bool {
	for j, move := range o.step {
		if !(math.Abs(move) <= share*math.Abs(o.here.X[j])+margin) {
			return false
		}
	}
	return true
}

// runsOff says that f has levelled off in a valley that the data hardly determine. The model then promises a fall that lies beyond infinity.
func (o *outlook) runsOff() bool {
	const vague = 1e-3
	return o.levelled && !o.flat && (o.model.Doubt > vague || !o.hasRank())
}

// vanishes says that f is falling to 0 at a root that x nears without end, such as a multiple one, or one at 0. No rounding would ever stop that.
func (o *outlook) vanishes() bool {
	const ofFirstF, ofTheWay, allOfF = 1e-20, 1e-3, 0.999
	if !(o.here.F <= ofFirstF*o.firstF && o.fall >= allOfF*o.here.F) {
		return false
	}
	var way float64
	for j, x := range o.here.X {
		way = math.Hypot(way, (x-o.origin[j])/o.model.Size[j])
	}
	// Where a few huge residuals hide the rest, the model has no rank.
	return o.model.Length(o.step) <= ofTheWay*way && o.hasRank()
}

// vanished says that this has gone on for long enough to tell a root at 0 from one that is merely small.
func (o *outlook) vanished() bool {
	const steps = 20
	return o.vanishing >= steps && o.vanishes()
}

// movable counts the variables that no bound holds.
func (o *outlook) movable() (count int) {
	for j, free := range o.model.Free {
		count += int(max(free, o.model.Lost[j]))
	}
	return count
}
