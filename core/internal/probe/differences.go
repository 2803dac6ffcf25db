package probe

import (
	"math"

	"armijo/core/internal/factor"
	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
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

// SizeOf is the length against which a change in one variable counts as large, where none was measured.
func (p *Params) SizeOf(i int, x float64) float64 {
	if p.Typical != nil {
		return max(math.Abs(x), math.Abs(p.Typical[i]))
	}
	return max(math.Abs(x), 1)
}

// Differences estimates the gradient of a point whose f is known. A forward difference is corrected by the
// curvature, which makes it nearly as good as a central one for half the evaluations. Along the axes of a
// full metric that curvature is 1, and a narrow valley does not magnify the errors.
type Differences struct {
	Params  `saved:"-"`
	axes    *factor.Axes `saved:"-"`
	central bool
	// along counts the variables, first in the axes' order, whose differences follow their axes. The others move alone.
	along int
	// step is 0 for an entry that is done.
	step, curvature []float64
	below, above    []float64 // the room on each side; a probe that is not finite closes its side
	slope, offset   []float64 // along each direction, and the multiple of it that showed that
	changes         []float64 // two for each entry

	open []int `saved:"-"` // the entries of this round
	told int
	// planned holds the offsets of this round's probes, two for each entry, once isPlanned.
	planned   []float64 `saved:"-"`
	isPlanned bool      `saved:"-"`
}

// NewDifferences takes the vectors for n variables. axes may be nil.
func NewDifferences(memory *arena.Arena, n int, params Params, axes *factor.Axes) *Differences {
	d := arena.Part[Differences](memory)
	d.Params, d.axes, d.central = params, axes, params.Kind == Central
	arena.TakeEach(memory, 2*n, &d.changes, &d.planned)
	arena.TakeEach(memory, n, &d.step, &d.curvature, &d.below, &d.above, &d.slope, &d.offset)
	d.open = arena.Take[int](memory, n)[:0]
	return d
}

// Sharpen makes adaptive differences central from now on.
func (d *Differences) Sharpen() { d.central, d.isPlanned = d.Kind != Forward, false }

// Resolution is the least slope that the last steps could tell from 0, for a least change in f.
func (d *Differences) Resolution(change float64) (slope float64) {
	for _, offset := range d.offset {
		if offset != 0 {
			slope = max(slope, change/math.Abs(offset))
		}
	}
	return slope
}

// Guide is what a run knows of f when it needs a gradient.
type Guide struct {
	Around *Surroundings
	Last   *region.Point // the point before
	Range  float64       // see Order
	// Framed says that the axes hold its metric.
	Framed bool
}

// Begin starts on a gradient. Without a guide, the steps follow the size of x.
func (d *Differences) Begin(at *region.Point, guide Guide) (more bool) {
	const longestIfFlat, fewBits = 0.01, 4 // of a variable's size
	around, root := guide.Around, 0.0
	measured := around != nil && around.scales.measured && !d.Overridden()
	d.along = 0
	if measured {
		level := around.noise.Level(at.F)
		for i, x := range guide.Last.X {
			if lastBit := number.Epsilon * math.Abs(around.free(guide.Last, i)*x); lastBit > 0 { // it is NaN before the first gradient
				level += lastBit
			}
		}
		root = math.Sqrt(noise.Target(level, guide.Range))
		if guide.Framed {
			d.along = d.axes.Partition(func(i int) bool { return around.scales.nearBound(&d.Bounds, i, at.X[i], root) })
		}
	}
	for i, x := range at.X {
		var step float64
		d.curvature[i] = 0
		switch {
		case d.follows(i):
			length := d.axes.Length(i)
			step, d.curvature[i] = max(min(length*root, around.limitOf(d.direction(i), root*root)), reach.Shortest(x)), 1/length/length
		case measured && around.scales.length[i] > 0:
			step, d.curvature[i] = max(around.scales.length[i]*root, reach.Shortest(x)), around.scales.curvature[i]
		case measured:
			step = reach.Apparent(x) * min(root/math.Sqrt(guide.Range), longestIfFlat)
		default:
			step = d.usualStep(i, x)
		}
		d.below[i], d.above[i] = d.direction(i).Room(at.X, &d.Bounds)
		d.step[i] = max(step, fewBits*number.Epsilon*math.Abs(x))
		if measured && around.model.quadratic.stencil.closed[i] > 0 {
			d.step[i] = -d.step[i]
		}
		if d.Bounds.Fixes(i) {
			d.step[i], d.slope[i] = 0, math.NaN() // it cannot be measured
		}
	}
	return d.nextRound(at)
}

func (d *Differences) follows(i int) bool { return d.along > 0 && d.axes.Place(i) < d.along }

func (d *Differences) direction(i int) factor.Direction { return d.axes.Direction(i, d.follows(i)) }

// nextRound says whether there is one. If not, it solves for the gradient, with the displacements as they were really rounded.
func (d *Differences) nextRound(at *region.Point) (more bool) {
	d.open, d.told, d.isPlanned = listOpen(d.open, d.step), 0, false
	if len(d.open) > 0 {
		return true
	}
	for k := range at.X {
		i := d.axes.Variable(k, d.along > 0)
		at.G[i] = d.slope[i]
		others, moves, perMove := d.direction(i).Others()
		for p, move := range moves {
			if j, offset := others[p], d.offset[i]; move != 0 {
				at.G[i] -= at.G[j] * ((d.Bounds.Inside(j, at.X[j]+offset*(move*perMove)) - at.X[j]) / offset)
			}
		}
	}
	return false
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
	return relative * d.SizeOf(i, x)
}

func (d *Differences) probesEach() int {
	if d.central {
		return 2
	}
	return 1
}

// probe returns the entry of the k-th point of the round, and which of that entry's probes it is.
func (d *Differences) probe(k int) (entry, which int) {
	if d.central {
		return d.open[k/2], k % 2
	}
	return d.open[k], 0
}

func (d *Differences) offsetOf(at *region.Point, i, which int) float64 {
	if !d.isPlanned {
		d.plan(at)
	}
	return d.planned[2*i+which]
}

func (d *Differences) plan(at *region.Point) {
	for _, i := range d.open {
		near, far := fit(d.step[i], d.below[i], d.above[i])
		d.planned[2*i] = representable(&d.Bounds, i, at.X[i], near)
		if d.central {
			d.planned[2*i+1] = representable(&d.Bounds, i, at.X[i], far)
		}
	}
	d.isPlanned = true
}

// Pending implements Question.
func (d *Differences) Pending() int { return d.probesEach()*len(d.open) - d.told }

// WantsGradient implements Question.
func (d *Differences) WantsGradient() bool { return false }

// Place implements Question.
func (d *Differences) Place(at *region.Point, k int, x []float64) {
	i, which := d.probe(d.told + k)
	copy(x, at.X)
	d.direction(i).Shift(x, d.offsetOf(at, i, which), &d.Bounds)
}

// Tell implements Question. An entry is NaN where f is not finite on either side.
func (d *Differences) Tell(at, probed *region.Point) (more bool) {
	i, which := d.probe(d.told)
	d.changes[2*i+which] = probed.F - at.F
	d.told++
	if d.Pending() > 0 {
		return true
	}
	for _, i := range d.open {
		d.settle(at, i)
	}
	return d.nextRound(at)
}

// settle writes an entry, or closes a side and leaves it open.
func (d *Differences) settle(at *region.Point, i int) {
	var offsets [2]float64
	changes := d.changes[2*i:]
	for k, change := range changes[:d.probesEach()] {
		offsets[k] = d.offsetOf(at, i, k)
		if number.Finite(change) {
			continue
		}
		if offsets[k] > 0 {
			d.above[i] = 0
		} else {
			d.below[i] = 0
		}
		if !(d.below[i]+d.above[i] > 0) || offsets[k] == 0 || math.IsNaN(offsets[k]) {
			d.step[i], d.slope[i] = 0, math.NaN()
		}
		return
	}
	d.step[i], d.offset[i] = 0, offsets[0]
	switch {
	case offsets[0] == 0: // a box one rounding wide leaves no room
		d.slope[i], d.offset[i] = 0, 1
	case d.central && offsets[0] != offsets[1]:
		d.slope[i], _ = number.Parabola(offsets, [2]float64(changes))
	default:
		d.slope[i] = changes[0]/offsets[0] - d.curvature[i]*offsets[0]/2
	}
}

// Visit lists the state for a checkpoint.
func (d *Differences) Visit(v record.Visitor) {
	record.Struct(v, d)
	d.open, d.told, d.isPlanned = listOpen(d.open, d.step), max(d.told, 0), false
	if d.axes == nil {
		d.along = 0
	}
}
