package region

import (
	"armijo/core/internal/kernel"
	"armijo/core/internal/record"
	"armijo/core/internal/sweep"
	"armijo/core/internal/tally"
	"armijo/internal/arena"
)

// Params are fixed for a run.
type Params struct {
	Bounds
	Weights     *Weights // nil without an L1 term on this rank
	Differenced bool     // the gradient comes from finite differences, which cannot measure a fixed variable
	// Whole says that the direction reads the masked gradients after their pass, and not only within it.
	Whole bool
	// Single and Double are the precisions in which directions can come.
	Single, Double bool
}

// Box keeps a search between the bounds, and with an L1 term within an orthant. The search follows
// the projection of x + αd, and the direction sees only the variables that are free: it is shown
// the step that was really taken, and gradients without the held entries.
type Box struct {
	Params
	orthant    *orthant      // nil without Weights
	d          kernel.Stored // the direction before projection
	projected  []float64     // the newest gradient, 0 where a bound holds the variable
	before     []float64     // projected minus the change of gradient in the free variables
	chordSlope float64
}

// NewBox takes the vectors of a Box for n variables.
func NewBox(memory *arena.Arena, n int, params Params) *Box {
	b := arena.Part[Box](memory)
	*b = Box{Params: params, projected: arena.Take[float64](memory, n), before: arena.Take[float64](memory, n)}
	if b.projected != nil {
		b.noteAlike()
	}
	if params.Single {
		b.d.Single = arena.Take[float32](memory, n)
	}
	if params.Double {
		b.d.Double = arena.Take[float64](memory, n)
	}
	if params.Weights != nil {
		b.orthant = newOrthant(memory, n)
	}
	return b
}

// face returns a block of a point, as the smooth problem with bounds that it is nearby.
func (b *Box) face(lo, hi int, at *Point) kernel.Face {
	lower, upper := b.Block(lo, hi)
	face := kernel.Face{X: at.X[lo:hi], G: at.G[lo:hi], Lower: lower, Upper: upper}
	if b.orthant == nil {
		return face
	}
	oriented := b.orthant.block(lo, hi, at)
	kernel.Orient(&oriented, &face, b.Weights.block(lo, hi))
	return oriented
}

// Free returns entry i of the projected gradient at a point. A nil Box holds nothing.
func (b *Box) Free(at *Point, i int) float64 {
	if b == nil {
		return at.G[i]
	}
	if lower, upper := b.given(i); b.orthant == nil && lower < at.X[i] && at.X[i] < upper {
		return at.G[i]
	}
	if face := b.face(i, i+1, at); !kernel.Held(face.X[0], face.G[0], face.Lower[0], face.Upper[0], b.Differenced) {
		return face.G[0]
	}
	return 0
}

// adopted returns a block of the Box's own direction, in the precision of d.
func (b *Box) adopted(lo, hi int, d kernel.Stored) kernel.Stored {
	if d.Single != nil {
		return kernel.Store(b.d.Single[lo:hi])
	}
	return kernel.Store(b.d.Double[lo:hi])
}

// Adopt keeps a new direction, since Place will replace d itself.
func (b *Box) Adopt(lo, hi int, d kernel.Stored) {
	own := b.adopted(lo, hi, d)
	copy(own.Single, d.Single)
	copy(own.Double, d.Double)
}

// Place writes the projection of x + step·d, as d was adopted, and sets d to the chord that leads there.
func (b *Box) Place(lo, hi int, to, from *Point, d kernel.Stored, step, scale float64, t []float64) {
	var sums kernel.PathSums
	face := b.face(lo, hi, from)
	kernel.Project(&sums, to.X[lo:hi], d, &face, b.adopted(lo, hi, d), step, scale)
	t[tally.BoxedGD] += sums.GD
	t[tally.BoxedDD] += sums.DD
	t[tally.Chord] += sums.GM
	t[tally.Moved] += sums.MM
	t[tally.MaxMove] = max(t[tally.MaxMove], sums.MMax)
}

// Descends takes the tally of Place, and says whether the projected step is
// still downhill. If not, a shorter one is, and finding it costs no evaluation.
func (b *Box) Descends(t []float64, step float64) bool {
	b.chordSlope = t[tally.Chord] / step
	return b.chordSlope < 0 || !(t[tally.BoxedGD] < 0)
}

// ChordSlope is scale·gᵀ(xNew − x)/step for the last point that was placed.
func (b *Box) ChordSlope() float64 { return b.chordSlope }

// Mask returns the gradients at both ends of a chord, as the direction is to see them. The ends may be one point.
func (b *Box) Mask(lo, hi int, to, from *Point, chord kernel.Stored) (before, after []float64) {
	start := lo
	if !b.Whole {
		start = sweep.Scratch(lo)
	}
	before, after = b.before[start:][:hi-lo], b.projected[start:][:hi-lo]
	face := b.face(lo, hi, to)
	move := kernel.Move{G: from.G[lo:hi], GNew: to.G[lo:hi], Chord: chord}
	kernel.Mask(before, after, &face, &move, b.Differenced)
	return before, after
}

// Gradients returns what the masks last wrote. See Whole.
func (b *Box) Gradients() (before, after []float64) { return b.before, b.projected }

// Visit lists the state for a checkpoint.
func (b *Box) Visit(v record.Visitor) {
	v.Float("box.chord_slope", &b.chordSlope)
	record.Vector(v, "box.d_single", b.d.Single)
	record.Vector(v, "box.d_double", b.d.Double)
	if b.Whole {
		v.Floats("box.projected", b.projected)
		v.Floats("box.before", b.before)
	}
	if b.orthant != nil {
		b.orthant.visit(v)
	}
}
