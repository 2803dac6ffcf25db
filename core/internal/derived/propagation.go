package derived

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/ellipsoid"
	"armijo/core/internal/machine"
	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/status"
	"armijo/core/message"
	"armijo/internal/arena"
)

// MostForMatrix is the most quantities that get a covariance. A band on a fine grid has no use for one.
const MostForMatrix = 2000

// worthAWord is a relative error of a standard error.
const worthAWord = 0.01

// Propagation makes the machine that finds the errors of m quantities, to first order.
func Propagation(fit Fit, m int) *machine.Builder {
	return builder("propagation", fit, m, func(memory *arena.Arena, r *measurer) {
		p := &propagation{site: &r.site}
		arena.TakeEach(memory, m, &p.Errors, &p.doubt, &p.bend, &p.loose)
		if m <= MostForMatrix {
			p.Covariance = arena.TakeSquare(memory, m)
		}
		p.Values, r.purpose = r.values, p
	})
}

type propagation struct {
	*site
	machine.Quantities
	// doubt is the error of each standard error, and bend how far a quantity leaves its tangent over one.
	doubt, bend []float64
	// loose is 1 for a quantity that an undetermined axis moves.
	loose []float64
}

func (p *propagation) prepare(Fit) error {
	number.Fill(p.Errors, math.NaN())
	number.Fill(p.Covariance, math.NaN())
	return nil
}

func (p *propagation) vet() (outcome status.Outcome, ends bool) { return outcome, false }

func (p *propagation) wants(int) bool { return true }

func (p *propagation) note(k int, l *ladder) {
	if !p.axes.Determined(k) {
		p.noteLoose(l)
		return
	}
	deviation := p.axes.Errors()[k]
	for j, slope := range l.slope {
		l.scale[j] = math.Hypot(l.scale[j], slope)
		p.doubt[j] = math.Hypot(p.doubt[j], deviation*l.doubt[j])
		p.bend[j] = math.Hypot(p.bend[j], deviation*deviation*l.bend[j]/2)
	}
}

// noteLoose takes the slopes along an undetermined axis. One that may be only the error of the axis or of the difference does not count.
func (p *propagation) noteLoose(l *ladder) {
	const mostSteps = 1e7 // first ones, which make ten thousand times the variables' sizes
	length := min(mostSteps*l.first, 1)
	for j, slope := range l.slope {
		if !((math.Abs(slope)-noise.Above*l.doubt[j])*length <= l.scale[j]) {
			p.loose[j] = 1
		}
	}
}

func (p *propagation) conclude() status.Outcome {
	// The share of a standard error by which a bend shifts the ends of a 95% interval by a whole one.
	const curved = 0.25
	if p.Covariance != nil {
		ellipsoid.Outer(p.Covariance, p.m, p.effect, p.axes.Errors())
	}
	var broken, loose, unsure, bent tallied
	for j, value := range p.values {
		deviation := p.deviation(j)
		switch {
		case !number.Finite(value + deviation):
			broken.add(j)
			deviation = math.NaN()
		case p.loose[j] != 0:
			loose.add(j)
			deviation = math.NaN()
		case p.bend[j] > curved*deviation && p.bend[j] > noise.WellAbove*p.doubt[j]:
			bent.add(j)
		case p.doubt[j] > worthAWord*deviation:
			unsure.add(j)
		}
		p.Errors[j] = deviation
		if math.IsNaN(deviation) && p.Covariance != nil {
			ellipsoid.Strike(p.Covariance, p.m, j)
		}
	}
	outcome := status.Outcome{Code: status.Converged, Message: message.Join(": ", message.Text("propagated the errors"), message.Join("; ",
		broken.remark(p.m, "NaN for %s, which is not finite at the fit or beside it"),
		loose.remark(p.m, "NaN for %s, which depends on parameters that have no error"),
		bent.remark(p.m, "%s is far from linear over one standard error, so its profile interval says more"),
		unsure.remark(p.m, "noise or a kink leaves the error of %s uncertain by more than 1%%"),
		p.describeHeld(),
	))}
	if floats.HasNaN(p.Errors) {
		outcome.Code = status.NoProgress
	}
	return outcome
}

// describeHeld names the parameters that could leave their bounds, since the errors would then be larger.
func (p *propagation) describeHeld() *message.Template {
	var held []int
	for i, x := range p.at.X {
		if bounds := &p.state.Config.Bounds; bounds.Clearance(i, x) == 0 && !bounds.Fixes(i) {
			held = append(held, i)
		}
	}
	if held == nil {
		return nil
	}
	return message.New("what is on a bound counts as fixed, at %v", message.Index(held...))
}

func (p *propagation) deviation(j int) (sum float64) {
	for k, deviation := range p.axes.Errors() {
		if p.axes.Determined(k) {
			sum = math.Hypot(sum, deviation*p.effect(k)[j])
		}
	}
	return sum
}

func (p *propagation) report(now *machine.Summary) { now.Quantities = &p.Quantities }

// tallied counts the quantities of which something is to be said.
type tallied struct{ count, first int }

func (t *tallied) add(j int) {
	if t.count == 0 {
		t.first = j
	}
	t.count++
}

func (t *tallied) remark(all int, format string) *message.Template {
	if t.count == 0 {
		return nil
	}
	which := message.New("value %d (counting from 0)", t.first)
	switch {
	case all == 1:
		which = message.Text("the value")
	case t.count > 1:
		return message.New(format+", and likewise for %d more", which, t.count-1)
	}
	return message.New(format, which)
}
