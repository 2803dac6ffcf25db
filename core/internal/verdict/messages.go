package verdict

import (
	"math"

	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/core/internal/status"
	"armijo/core/message"
)

func describeDecrease(found *probe.Estimate) *message.Template {
	return message.New("f can fall by about %.2g more, and its noise level is %.2g", found.Decrease, found.Noise)
}

var plainOpening = message.Text("converged")

func (w *weighing) success(code status.Code) Decision {
	at, found := w.at, w.found
	var remarks *message.Template
	opening := plainOpening
	switch code {
	case status.SmallChange:
		opening = message.New("what is left to gain is within ftol = %.3g", w.Ftol)
	case status.SmallStep:
		opening = message.New("the step that is left, %.2g, is within xtol = %.3g", found.Step, w.Xtol)
	}
	if found.Flat > 0 {
		remarks = message.New("; f does not depend on %d of the variables here, or on as many combinations of them", found.Flat)
	}
	if warnings := w.warnings(found.Jumps && found.Noise > coarseJump*w.Range(at.F, 0)); warnings != nil {
		remarks = message.New("%v%v", remarks, warnings)
	}
	if code == status.Converged && w.mayBeTiny() {
		remarks = message.New("%v; f counts as 0 beside its start, so if its least value is tiny but not 0, run again from here", remarks)
	}
	return stop(code, "%v: %v, %v%v", opening, describeDecrease(found), w.Describe(at), remarks)
}

// coarseJump is the share of the range from which jumps are worth a word. Those of float32 stay under it.
const coarseJump = 1e-5

// warnings hold whether the run has succeeded or not.
func (w *weighing) warnings(rough bool) (text *message.Template) {
	if w.found.Levelled > 0 {
		levelled := message.Variables{Noun: "variable", Indices: []int{w.found.Levelled - 1}}
		text = message.New("; f has levelled off in %v, which may have no finite best value; if it should matter, as a weight that has vanished might, start nearer the answer", levelled)
	}
	if rough {
		text = message.New("%v; f is rough, with small jumps all over, as from the steps of an ODE solver; tighten the tolerances of any solver inside f", text)
	}
	return text
}

func (w *weighing) failure() Decision {
	at, found := w.at, w.found
	var cause any // a string or a Template
	var cure string
	code := status.NoProgress
	shape := found.Shape
	// At the last number before a pole no probe fits between, and f can look like anything. But that one bit of x
	// is still worth a share of the whole gain. Differences that make it worth far more were taken across a jump.
	const fairShare, farMore, wellAboveNoise = 1e-6, 1e3, 100
	switch gain := w.FirstF - at.F; {
	case shape == probe.Wall || !w.hasSoared():
	case w.Differenced && found.Resolution > farMore*gain:
		shape = probe.Wall
	case found.Resolution > max(fairShare*gain, wellAboveNoise*found.Noise):
		shape = probe.Pole
	}
	rough := found.Jumps || w.jump > coarseJump*w.Range(at.F, 0) && (shape == probe.Smooth || shape == probe.Valley)
	if found.Jumps && (shape == probe.Pole || shape == probe.Kink || shape == probe.Wall) { // any of them can look so
		shape = probe.Smooth
	}
	// A Hessian from a wrong gradient is no more resolved than one in a valley.
	if w.contradicted() && (shape == probe.Smooth || shape == probe.Valley) {
		return mismatch(found.GivenSlope, found.MeasuredSlope)
	}
	switch shape {
	case probe.Pole, probe.Brink:
		code, cause, cure = status.Unbounded, "f seems unbounded below: it falls ever more steeply into a pole here", "add bounds that keep x away from it"
	case probe.Edge:
		code, cause, cure = status.NonFiniteTrials, "f or its gradient is NaN or infinite at the nearest trial point", "if the minimum lies on the edge of the domain, give that edge as bounds"
		if w.Bounded {
			cure = "if the minimum lies on the edge of the domain, put the bounds a little inside it"
		}
	case probe.Plateau:
		cause, cure = "f is constant around this point, as inside a penalty or where a model has underflowed", "start where f varies"
	case probe.Wall:
		cause, cure = "f jumps up just beyond this point, as at the wall of a penalty or where an inner solver changes its steps", "give that wall as bounds, make the penalty smooth, or tighten that solver's tolerances"
	case probe.Kink:
		cause, cure = "f has a kink here, so this may or may not be a minimum", "smooth it, as sqrt(t*t + e*e) does abs(t)"
	case probe.Unexplained:
		code, cause, cure = status.GradientMismatch, "the gradient disagrees with f: it is 0 all around this point in some variable, but f changes with that", "check it with check_gradient"
	case probe.Valley:
		cause = message.New("noise of %.2g in f hides whether a narrow valley leads on", found.Noise)
		cure = "centre any covariates, or compute f more precisely"
		if w.Differenced {
			cure += "; a gradient also helps"
		}
	case probe.OnlyNoise:
		cause, cure = message.New("f shows nothing here but noise of %.2g", found.Noise), "compute f more precisely, or start elsewhere"
	default:
		cause, cure = message.New("rounding or noise has stopped progress where this may not be a minimum: %v", describeDecrease(found)), "compute f more precisely, with tighter tolerances for any solver inside it, or start elsewhere"
	}
	return stop(code, "%v, %v; %s%v", cause, w.Describe(at), cure, w.warnings(rough))
}

func (w *weighing) contradicted() bool { return !w.Differenced && w.found.GivenSlope < 0 }

func mismatch(given, measured float64) Decision {
	return stop(status.GradientMismatch, "the gradient disagrees with f: along the search direction it gives a slope of %.4g, "+
		"but f has a slope of %.4g; check the gradient, and its sign, with check_gradient", given, measured)
}

func unbounded(at *Facts, xMax float64) Decision {
	return stop(status.Unbounded, "f seems unbounded below: it has fallen to %.3g, with entries of x up to %.3g and of the gradient up to %.3g; "+
		"check the sign of f, or add bounds", at.F, xMax, at.GMax)
}

func (r *Rules) describe(at *Facts, firstGNorm float64) *message.Template {
	if math.IsNaN(at.GMax) {
		return message.Text("before the first gradient was complete")
	}
	var text *message.Template
	switch { // each is whole, since most runs end with one and a part would take an allocation
	case r.Bounded && r.Differenced:
		text = message.New("with a projected finite-difference gradient of %.3g in its largest entry", at.GMax)
	case r.Bounded:
		text = message.New("with a projected gradient of %.3g in its largest entry", at.GMax)
	case r.Differenced:
		text = message.New("with a finite-difference gradient of %.3g in its largest entry", at.GMax)
	default:
		text = message.New("with a gradient of %.3g in its largest entry", at.GMax)
	}
	if r.Order == 2 && !r.UsesDefaultRule() || !math.IsNaN(r.Grtol) {
		text = message.New("%v and %.3g in norm", text, at.GNorm)
	}
	if !math.IsNaN(r.Gtol) && r.Order != 2 && !math.IsInf(r.Order, 1) {
		text = message.New("%v and %.3g in the norm of order %s", text, at.GInOrder, number.Format(r.Order))
	}
	if !math.IsNaN(r.Gtol) {
		text = message.New("%v (gtol = %.3g)", text, r.Gtol)
	}
	if !math.IsNaN(r.Grtol) {
		text = message.New("%v (grtol = %.3g asks for a norm of %.3g)", text, r.Grtol, r.Grtol*firstGNorm)
	}
	return text
}
