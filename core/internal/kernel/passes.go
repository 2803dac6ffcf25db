package kernel

// The three passes of a limited-memory iteration. Each is defined here as a
// sequence of simple kernels. Large problems store a few columns in single
// precision, and for those the whole sequence runs as one loop. Small ones
// store them in double precision, and for those it takes one call.

// mostFusedColumns is where one loop has more streams than a processor fetches ahead, and becomes the slower way.
const mostFusedColumns = 14

// Place says where the vectors of a pass lie between passes. It changes the speed, and no result.
type Place bool

// The places. In Memory, a pass fetches ahead, and what it only writes goes past the caches.
const (
	Cache  Place = false
	Memory Place = true
)

// PlaceFor is that of a run whose vectors take so many bytes in all.
func PlaceFor(bytes float64) Place { return bytes > 32<<20 }

// Columns is Count vectors, of which the j-th starts at Data[j·Stride].
type Columns[T Float] struct {
	Data          []T
	Stride, Count int
}

// Step is the vectors of a step: its direction, the change of gradient in the
// step before, and the diagonal that it is measured in.
type Step[T Float] struct{ D, LastY, Diagonal []T }

// MeasureSums are the sums of Narrow and Curvature, and dᵀ(last y).
type MeasureSums struct {
	GradientSums
	CurvatureSums
	DLastY [1]float64
}

func fused[T Float](columns *Columns[T]) bool {
	return vectorized && isSingle[T]() && columns.Count <= mostFusedColumns
}

func chained[T Float]() bool { return vectorized && !isSingle[T]() }

// Measure sets r and y as Narrow does, and adds their products with the columns to withR and withY.
func Measure[T Float](out *MeasureSums, withR, withY []float64, columns *Columns[T], y, r []T, step *Step[T], g, gNew []float64, scale float64, in Place) {
	switch {
	case chained[T]():
		measureChained(out, withR, withY, columns, y, r, step, g, gNew, scale)
	case fused(columns):
		measureVector(out, withR, withY, columns, y, r, step, g, gNew, scale, in)
	default:
		measureInSteps(out, withR, withY, columns, y, r, step, g, gNew, scale)
	}
}

func measureInSteps[T Float](out *MeasureSums, withR, withY []float64, columns *Columns[T], y, r []T, step *Step[T], g, gNew []float64, scale float64) {
	Narrow(&out.GradientSums, y, r, g, gNew, scale)
	DoubleDots(withR[:columns.Count], withY[:columns.Count], columns.Data, columns.Stride, r, y)
	Curvature(&out.CurvatureSums, step.D, y, step.Diagonal)
	Dots(out.DLastY[:], step.LastY, 0, step.D)
}

// Ends are those of a step within bounds: the Face that it has reached, and the gradients of f itself, as in a Move.
type Ends struct {
	To          Face
	G, GNew     []float64
	ExcuseFixed bool
}

// MasksInPass says that MeasureMasked serves up to so many columns.
func MasksInPass[T Float](columns int) bool { return fused(&Columns[T]{Count: columns}) }

// MeasureMasked is Mask along the step's direction and then Measure, with their bits, in one loop that never stores the masked gradients.
func MeasureMasked[T Float](out *MeasureSums, withR, withY []float64, columns *Columns[T], y, r []T, step *Step[T], ends *Ends, scale float64, in Place) {
	if !fused(columns) {
		panic("there is no such loop for these columns")
	}
	measureMaskedVector(out, withR, withY, columns, y, r, step, ends, scale, in)
}

// PairUpdate is what a new pair D, Y changes in the vectors of a metric.
type PairUpdate[T Float] struct {
	D, Y []T
	// If it Rescales, these are the arguments of Rescale.
	Rescales             bool
	Factor, Raise, Lower T
	// If it Corrects, the pair then gains these multiples of the last one.
	Corrects         bool
	LastD, LastY     []T
	OfLastD, OfLastY T
}

// Learn applies an update. Where that changes the diagonal, it adds the new yᵀWy to out.
func Learn[T Float](out *float64, diagonal []T, l *PairUpdate[T]) {
	if l.Rescales {
		Rescale(out, diagonal, l.D, l.Y, l.Factor, l.Raise, l.Lower)
	}
	if l.Corrects {
		Combine(l.D, l.D, 1, l.LastD, 0, []T{l.OfLastD})
		Combine(l.Y, l.Y, 1, l.LastY, 0, []T{l.OfLastY})
	}
}

// DescentSums are qᵀr, and the sum of Learn.
type DescentSums struct{ QR, YWY float64 }

// Descend applies an update, forms q = keep·r + Σ weights[j]·column j, and sets r to
// the diagonal times q. It adds the products of r with the columns to withR.
func Descend[T Float](out *DescentSums, withR []float64, r, diagonal []T, update *PairUpdate[T], keep T, columns *Columns[T], weights []T, in Place) {
	switch {
	case chained[T]():
		descendChained(out, withR, r, diagonal, update, keep, columns, weights)
	case fused(columns):
		descendVector(out, withR, r, diagonal, update, keep, columns, weights, in)
	default:
		descendInSteps(out, withR, r, diagonal, update, keep, columns, weights)
	}
}

func descendInSteps[T Float](out *DescentSums, withR []float64, r, diagonal []T, update *PairUpdate[T], keep T, columns *Columns[T], weights []T) {
	Learn(&out.YWY, diagonal, update)
	Combine(r, r, keep, columns.Data, columns.Stride, weights[:columns.Count])
	Weigh(&out.QR, r, diagonal)
	Dots(withR[:columns.Count], columns.Data, columns.Stride, r)
}

// Steer sets d = keep·r + Σ weights[j]·column j, and xNew = x + step·d. d may be one of the columns.
// Unless it advances, xNew is of no use to the caller, and may be left unwritten.
func Steer[T Float](out *StepSums, xNew, x []float64, d, r []T, keep T, columns *Columns[T], weights []T, step float64, advances bool, in Place) {
	switch {
	case chained[T]():
		steerChained(out, xNew, x, d, r, keep, columns, weights, step)
	case fused(columns):
		steerVector(out, xNew, x, d, r, keep, columns, weights, step, advances, in)
	default:
		steerInSteps(out, xNew, x, d, r, keep, columns, weights, step)
	}
}

func steerInSteps[T Float](out *StepSums, xNew, x []float64, d, r []T, keep T, columns *Columns[T], weights []T, step float64) {
	Combine(d, r, keep, columns.Data, columns.Stride, weights[:columns.Count])
	Advance(out, xNew, x, d, step)
}
