package kernel

import (
	"math"
	"unsafe"
)

// The kernels that keep a step between bounds.

// Stored is a direction in whichever precision its owner keeps it. Two slices would not stay in registers, and each copy would stall the processor.
type Stored struct {
	first  unsafe.Pointer
	n      int
	single bool
}

// Store wraps a direction.
func Store[T Float](d []T) Stored {
	return Stored{unsafe.Pointer(unsafe.SliceData(d)), len(d), isSingle[T]()}
}

// IsSingle says that it is in float32.
func (s Stored) IsSingle() bool { return s.single }

// Single returns it, or nil if it is in the other precision.
func (s Stored) Single() []float32 {
	if !s.single {
		return nil
	}
	return unsafe.Slice((*float32)(s.first), s.n)
}

// Double returns it, or nil if it is in the other precision.
func (s Stored) Double() []float64 {
	if s.single {
		return nil
	}
	return unsafe.Slice((*float64)(s.first), s.n)
}

// Face is a point with its gradient and its bounds.
type Face struct{ X, G, Lower, Upper []float64 }

// cut returns the vectors with one length, which spares the checks of each index.
func (f *Face) cut(n int) (x, g, lower, upper []float64) {
	return f.X[:n], f.G[:n], f.Lower[:n], f.Upper[:n]
}

// PathSums are products of scale·g, the direction d without the entries that
// cannot move, and the move m that the bounds leave of step·d. MMax is ‖m‖∞.
type PathSums struct{ GD, DD, GM, MM, MMax float64 }

// Project sets xNew to the projection of x + step·d. A variable on a bound moves only if d and −g both lead off it.
// chord, in the precision of d, is the direction that leads straight to xNew.
func Project(out *PathSums, xNew []float64, chord Stored, from *Face, d Stored, step, scale float64) {
	switch perStep := min(1/step, math.MaxFloat64); {
	case vectorized:
		projectVector(out, xNew, chord, from, d, step, perStep, scale)
	case d.single:
		projectPlain(out, xNew, chord.Single(), from, d.Single(), step, perStep, scale)
	default:
		projectPlain(out, xNew, chord.Double(), from, d.Double(), step, perStep, scale)
	}
}

func projectPlain[T Float](out *PathSums, xNew []float64, chord []T, from *Face, d []T, step, perStep, scale float64) {
	xs, gs, lowers, uppers := from.cut(len(xNew))
	chord, d = chord[:len(xNew)], d[:len(xNew)]
	gd, dd, gm, mm, mMax := out.GD, out.DD, out.GM, out.MM, out.MMax
	for i, x := range xs {
		di, g, lower, upper := float64(d[i]), scale*gs[i], lowers[i], uppers[i]
		if x <= lower && !(di > 0 && g < 0) || x >= upper && !(di < 0 && g > 0) {
			di, g = 0, 0
		}
		to := min(max(x+float64(step*di), lower), upper)
		xNew[i], chord[i] = to, d[i]
		if to <= lower || to >= upper {
			chord[i] = T((to - x) * perStep)
		}
		move := min(max(step*di, lower-x), upper-x)
		gd += g * di
		dd += di * di
		gm += g * move
		mm += move * move
		mMax = larger(mMax, move)
	}
	*out = PathSums{gd, dd, gm, mm, mMax}
}

// Held says that the gradient presses a variable against its bound. An entry that is not finite
// is never held, so that it is noticed, unless the variable is fixed and that excuses it.
func Held(x, g, lower, upper float64, excuseFixed bool) bool {
	return math.Abs(g) <= math.MaxFloat64 && (x <= lower && g >= 0 || x >= upper && g <= 0) || excuseFixed && lower == upper
}

// Move is how a Face was reached: along the Chord of Project, with a gradient that changed from G to GNew.
type Move struct {
	G, GNew []float64
	Chord   Stored
}

// Mask shows a move as the free variables see it. after is the gradient of to, without the held
// entries. before is after minus the change of gradient, which is dropped where x has stayed on a bound.
func Mask(before, after []float64, to *Face, move *Move, excuseFixed bool) {
	switch {
	case vectorized:
		maskVector(before, after, to, move, excuseFixed)
	case move.Chord.single:
		maskPlain(before, after, move.Chord.Single(), to, move, excuseFixed)
	default:
		maskPlain(before, after, move.Chord.Double(), to, move, excuseFixed)
	}
}

func maskPlain[T Float](before, after []float64, chord []T, to *Face, move *Move, excuseFixed bool) {
	n := len(after)
	xs, gs, lowers, uppers := to.cut(n)
	before, chord, gOld, gNew := before[:n], chord[:n], move.G[:n], move.GNew[:n]
	for i, x := range xs {
		g, change := gs[i], gNew[i]-gOld[i]
		if lower, upper := lowers[i], uppers[i]; x <= lower || x >= upper {
			if Held(x, g, lower, upper, excuseFixed) {
				g = 0
			}
			if chord[i] == 0 {
				change = 0
			}
		}
		before[i], after[i] = g-change, g
	}
}

// Orient writes the gradient and the bounds of f + Σ wᵢ|xᵢ| in the orthant of a point,
// where it is smooth. A variable at 0 takes the side on which f falls, if it has room there.
func Orient(out, at *Face, weights []float64) {
	if vectorized {
		orientVector(out, at, weights)
	} else {
		orientPlain(out, at, weights)
	}
}

func orientPlain(out, at *Face, weights []float64) {
	n := len(at.X)
	xs, gs, lowers, uppers := at.cut(n)
	outG, outLower, outUpper, weights := out.G[:n], out.Lower[:n], out.Upper[:n], weights[:n]
	for i, x := range xs {
		g, w, lower, upper := gs[i], weights[i], lowers[i], uppers[i]
		switch up := x > 0 || x == 0 && x < upper && (g < 0 || x <= lower); {
		case w == 0:
		case up:
			g, lower = g+w, max(lower, 0)
		default:
			g, upper = g-w, min(upper, 0)
		}
		outG[i], outLower[i], outUpper[i] = g, lower, upper
	}
}

// WeightedNorm adds Σ wᵢ|xᵢ| to out.
func WeightedNorm(out *float64, x, weights []float64) {
	if vectorized {
		weightedNormVector(out, x, weights)
	} else {
		weightedNormPlain(out, x, weights)
	}
}

func weightedNormPlain(out *float64, x, weights []float64) {
	weights = weights[:len(x)]
	sum := 0.0
	for i, v := range x {
		sum += weights[i] * math.Abs(v)
	}
	*out += sum
}
