package probe

import (
	"math"

	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/internal/arena"
)

// Kind is a way to take finite differences.
type Kind int

// The kinds, in the order of Names.
const (
	Off Kind = iota
	Adaptive
	Forward
	Central
)

// Names are what users call the kinds.
var Names = []string{"off", "adaptive", "forward", "central"}

// The relative steps that balance truncation against rounding where nothing has been measured: √ε and ∛ε.
const forwardStep, centralStep = 0x1p-26, 6.0554544523933395e-06

// Each is one number for all the variables, or one for each.
type Each struct {
	All    float64 // NaN where not given
	Vector []float64
}

// At returns the number for variable i.
func (e *Each) At(i int) float64 {
	if e.Vector != nil {
		return e.Vector[i]
	}
	return e.All
}

func (e *Each) given() bool { return e.Vector != nil || !math.IsNaN(e.All) }

// Params are fixed for a run.
type Params struct {
	Kind          Kind
	Step, RelStep Each
	Typical       []float64
	Bounds        region.Bounds
}

// Overridden says that the user has chosen the steps.
func (p *Params) Overridden() bool { return p.Step.given() || p.RelStep.given() || p.Typical != nil }

// sizeOf is the length against which a change in one variable counts as large, where none was measured.
func (p *Params) sizeOf(i int, x float64) float64 {
	if p.Typical != nil {
		return max(math.Abs(x), math.Abs(p.Typical[i]))
	}
	return max(math.Abs(x), 1)
}

// Differences estimates the gradient of a point whose f is known. A forward
// difference is corrected by the last measured curvature, which makes it nearly
// as good as a central one for half the evaluations.
type Differences struct {
	Params
	central bool
	// step is 0 for an entry that is done.
	step, curvature []float64
	below, above    []float64 // the room on each side; a probe that is not finite closes its side
	changes         []float64 // two for each entry

	open []int // the entries of this round
	told int
}

// NewDifferences takes the vectors for n variables.
func NewDifferences(memory *arena.Arena, n int, params Params) *Differences {
	take := func(n int) []float64 { return arena.Take[float64](memory, n) }
	d := &Differences{Params: params, central: params.Kind == Central, step: take(n), curvature: take(n), below: take(n), above: take(n), changes: take(2 * n)}
	if d.step != nil {
		d.open = make([]int, 0, n)
	}
	return d
}

// Sharpen makes adaptive differences central from now on.
func (d *Differences) Sharpen() { d.central = d.Kind != Forward }

// Begin starts on a gradient, with steps from the look's last survey, if there is one. last is the point before.
func (d *Differences) Begin(at, last *region.Point, look *Look, span float64) (more bool) {
	var survey *survey
	measured, root := look != nil && look.HasLengths() && !d.Overridden(), 0.0
	if measured {
		survey = &look.quadratic.variables
		noise := look.noise.Level(at.F)
		for i, x := range last.X {
			noise += number.Epsilon * math.Abs(look.free(last, i)*x)
		}
		root = math.Sqrt(signal(noise, span))
	}
	for i, x := range at.X {
		lower, upper := d.Bounds.At(i)
		d.below[i], d.above[i], d.curvature[i] = x-lower, upper-x, 0
		step := d.usualStep(i, x)
		if measured && survey.length[i] > 0 {
			step, d.curvature[i] = max(survey.length[i]*root, shortest(x)), survey.curvature[i]
		} else if measured {
			step = size(x) * min(root/math.Sqrt(span), 1e-2)
		}
		if d.step[i] = max(step, 4*number.Epsilon*math.Abs(x)); measured && survey.closed[i] > 0 {
			d.step[i] = -d.step[i]
		}
		if lower == upper {
			d.step[i], at.G[i] = 0, math.NaN() // it cannot be measured
		}
	}
	return d.listOpen()
}

func (d *Differences) usualStep(i int, x float64) float64 {
	if step := d.Step.At(i); step > 0 {
		return step
	}
	relative := forwardStep
	if d.central {
		relative = centralStep
	}
	if given := d.RelStep.At(i); given > 0 {
		relative = given
	}
	return relative * d.sizeOf(i, x)
}

func (d *Differences) listOpen() (more bool) {
	d.open, d.told = d.open[:0], 0
	for i, step := range d.step {
		if step != 0 {
			d.open = append(d.open, i)
		}
	}
	return len(d.open) > 0
}

func (d *Differences) probesEach() int { return 1 + int(number.Truth(d.central)) }

func (d *Differences) offsets(at *region.Point, i int) [2]float64 {
	offsets := fit(d.step[i], d.below[i], d.above[i])
	for k, offset := range offsets {
		offsets[k] = representable(&d.Bounds, i, at.X[i], offset)
	}
	return offsets
}

// Pending implements Question.
func (d *Differences) Pending() int { return d.probesEach()*len(d.open) - d.told }

// Place implements Question.
func (d *Differences) Place(at *region.Point, k int, x []float64) {
	k += d.told
	i := d.open[k/d.probesEach()]
	copy(x, at.X)
	beside(x, at, i, d.offsets(at, i)[k%d.probesEach()], &d.Bounds)
}

// Tell implements Question. An entry is NaN where f is not finite on either side.
func (d *Differences) Tell(at, probed *region.Point) (more bool) {
	d.changes[2*d.open[d.told/d.probesEach()]+d.told%d.probesEach()] = probed.F - at.F
	if d.told++; d.Pending() > 0 {
		return true
	}
	for _, i := range d.open {
		d.settle(at, i)
	}
	return d.listOpen()
}

// settle writes an entry, or closes a side and leaves it open.
func (d *Differences) settle(at *region.Point, i int) {
	offsets, changes := d.offsets(at, i), [2]float64(d.changes[2*i:])
	for k, change := range changes[:d.probesEach()] {
		if number.Finite(change) {
			continue
		}
		if offsets[k] > 0 {
			d.above[i] = 0
		} else {
			d.below[i] = 0
		}
		if !(d.below[i]+d.above[i] > 0) || offsets[k] == 0 || math.IsNaN(offsets[k]) {
			d.step[i], at.G[i] = 0, math.NaN()
		}
		return
	}
	switch d.step[i] = 0; {
	case offsets[0] == 0: // a box one rounding wide leaves no room
		at.G[i] = 0
	case d.central && offsets[0] != offsets[1]:
		at.G[i], _ = parabola(offsets, changes)
	default:
		at.G[i] = changes[0]/offsets[0] - d.curvature[i]*offsets[0]/2
	}
}

// Visit lists the state for a checkpoint.
func (d *Differences) Visit(v record.Visitor) {
	v.Bool("central", &d.central)
	v.Floats("step", d.step)
	v.Floats("curvature", d.curvature)
	v.Floats("room_below", d.below)
	v.Floats("room_above", d.above)
	v.Floats("changes", d.changes)
	told := d.told
	v.Int("told", &told)
	d.listOpen()
	d.told = max(told, 0)
}
