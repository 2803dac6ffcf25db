package region

import (
	"armijo/core/internal/kernel"
	"armijo/core/internal/number"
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
	orthant    *orthant  // nil without Weights
	single     []float32 // the direction before projection, in its precision
	double     []float64
	projected  []float64 // the newest gradient, 0 where a bound holds the variable
	before     []float64 // projected minus the change of gradient in the free variables
	chordSlope float64
}

// NewBox takes the vectors of a Box for n variables.
func NewBox(memory *arena.Arena, n int, params Params) *Box {
	b := arena.Part[Box](memory)
	b.Params, b.projected, b.before = params, arena.Take[float64](memory, n), arena.Take[float64](memory, n)
	if b.projected != nil {
		b.noteAlike()
	}
	if params.Single {
		b.single = arena.Take[float32](memory, n)
	}
	if params.Double {
		b.double = arena.Take[float64](memory, n)
	}
	if params.Weights != nil {
		b.orthant = newOrthant(memory, n)
	}
	return b
}

// describe writes a block of a point, as the smooth problem with bounds that it is nearby.
func (b *Box) describe(face *kernel.Face, lo, hi int, at *Point) {
	face.X, face.G = at.X[lo:hi], at.G[lo:hi]
	face.Lower, face.Upper = sideBlock(b.Lower, noLower, b.lowerAlike, lo, hi), sideBlock(b.Upper, noUpper, b.upperAlike, lo, hi)
	if b.orthant != nil {
		b.orthant.orient(face, lo, hi, b.Weights)
	}
}

// Free returns entry i of the projected gradient at a point. A nil Box holds nothing.
func (b *Box) Free(at *Point, i int) float64 {
	if b == nil {
		return at.G[i]
	}
	if lower, upper := b.given(i); b.orthant == nil && lower < at.X[i] && at.X[i] < upper {
		return at.G[i]
	}
	var face kernel.Face
	b.describe(&face, i, i+1, at)
	if !kernel.Held(face.X[0], face.G[0], face.Lower[0], face.Upper[0], b.Differenced) {
		return face.G[0]
	}
	return 0
}

// adopted returns a block of the Box's own direction, in the precision of d.
func (b *Box) adopted(lo, hi int, d kernel.Stored) kernel.Stored {
	if d.IsSingle() {
		return kernel.Store(b.single[lo:hi])
	}
	return kernel.Store(b.double[lo:hi])
}

// Adopt keeps a new direction, since Place will replace d itself.
func (b *Box) Adopt(lo, hi int, d kernel.Stored) {
	if d.IsSingle() {
		copy(b.single[lo:hi], d.Single())
	} else {
		copy(b.double[lo:hi], d.Double())
	}
}

// Single returns where Adopt would keep a block in float32, for a direction that writes it there itself.
func (b *Box) Single(lo, hi int) []float32 { return b.single[lo:hi] }

// Place writes the projection of x + step·d, as d was adopted, and sets d to the chord that leads there.
func (b *Box) Place(lo, hi int, to, from *Point, d kernel.Stored, step, scale float64, t []float64) {
	var sums kernel.PathSums
	var face kernel.Face
	b.describe(&face, lo, hi, from)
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
	var face kernel.Face
	var move kernel.Move
	b.describe(&face, lo, hi, to)
	move.G, move.GNew, move.Chord = from.G[lo:hi], to.G[lo:hi], chord
	kernel.Mask(before, after, &face, &move, b.Differenced)
	return before, after
}

// Ends returns those of a block of a chord, for a direction that masks them itself.
func (b *Box) Ends(lo, hi int, to, from *Point) kernel.Ends {
	ends := kernel.Ends{G: from.G[lo:hi], GNew: to.G[lo:hi], ExcuseFixed: b.Differenced}
	b.describe(&ends.To, lo, hi, to)
	return ends
}

// Gradients returns what the masks last wrote. See Whole.
func (b *Box) Gradients() (before, after []float64) { return b.before, b.projected }

// Visit lists the state for a checkpoint.
func (b *Box) Visit(v record.Visitor) {
	v.Float("box.chord_slope", &b.chordSlope)
	record.Vector(v, "box.d_single", b.single)
	record.Vector(v, "box.d_double", b.double)
	if b.Whole {
		v.Floats("box.projected", b.projected)
		v.Floats("box.before", b.before)
	}
	if b.orthant != nil {
		b.orthant.visit(v)
	}
}

// FirstBadGradient returns the index of a free entry at a point that is not finite, or −1.
func (b *Box) FirstBadGradient(at *Point) int {
	for i, g := range at.G {
		if !number.Finite(g) && b.Free(at, i) != 0 {
			return i
		}
	}
	return -1
}
