//go:build (amd64 || arm64) && !purego

package kernel

import "unsafe"

// These functions check the lengths, and pick the assembly for the element type.

// first returns the address of a slice that must hold n elements.
func first[As, T Float](values []T, n int) *As {
	return (*As)(unsafe.Pointer(unsafe.SliceData(values[:n:len(values)])))
}

func p32[T Float](values []T, n int) *float32 { return first[float32](values, n) }

func p64[T Float](values []T, n int) *float64 { return first[float64](values, n) }

// extent is how many elements count columns of length n span.
func extent(count, stride, n int) int {
	if count == 0 {
		return 0
	}
	return (count-1)*stride + n
}

func (c *Columns[T]) first(n int) *float32 { return p32(c.Data, extent(c.Count, c.Stride, n)) }

// addresses are nil for the vectors that the update leaves alone.
func (l *PairUpdate[T]) addresses(n int) (d, y, lastD, lastY *float32) {
	if l.Rescales || l.Corrects {
		d, y = p32(l.D, n), p32(l.Y, n)
	}
	if l.Corrects {
		lastD, lastY = p32(l.LastD, n), p32(l.LastY, n)
	}
	return d, y, lastD, lastY
}

func productsVector(out *ProductSums, g, gNew, d []float64, scale float64) {
	n := len(d)
	productsAsm(&out.GG, p64(g, n), p64(gNew, n), p64(d, n), n, scale)
}

func turnVector(out *StepSums, xNew, x, d, z []float64, keep, pull, step float64) {
	n := len(d)
	turnAsm(&out.DD, p64(xNew, n), p64(x, n), p64(d, n), p64(z, n), n, keep, pull, step)
}

func advanceVector[T Float](out *StepSums, xNew, x []float64, d []T, step float64) {
	if n := len(d); isSingle[T]() {
		advanceAsm32(&out.DD, p64(xNew, n), p64(x, n), p32(d, n), n, step)
	} else {
		advanceAsm64(&out.DD, p64(xNew, n), p64(x, n), p64(d, n), n, step)
	}
}

func shareVector(out *float64, xNew, x, least []float64) {
	n := len(x)
	shareAsm(out, p64(xNew, n), p64(x, n), p64(least, n), n)
}

func narrowVector[T Float](out *GradientSums, y, r []T, g, gNew []float64, scale float64) {
	if n := len(r); isSingle[T]() {
		narrowAsm32(&out.GG, p32(y, n), p32(r, n), p64(g, n), p64(gNew, n), n, scale)
	} else {
		narrowAsm64(&out.GG, p64(y, n), p64(r, n), p64(g, n), p64(gNew, n), n, scale)
	}
}

func curvatureVector[T Float](out *CurvatureSums, d, y, diagonal []T) {
	if n := len(d); isSingle[T]() {
		curvatureAsm32(&out.YY, p32(d, n), p32(y, n), p32(diagonal, n), n)
	} else {
		curvatureAsm64(&out.YY, p64(d, n), p64(y, n), p64(diagonal, n), n)
	}
}

func rescaleVector[T Float](out *float64, diagonal, d, y []T, factor, raise, lower T) {
	if n := len(diagonal); isSingle[T]() {
		rescaleAsm32(out, p32(diagonal, n), p32(d, n), p32(y, n), n,
			float32(factor), float32(raise), float32(lower), 1, 1/DiagonalLimit[float32](), DiagonalLimit[float32]())
	} else {
		rescaleAsm64(out, p64(diagonal, n), p64(d, n), p64(y, n), n,
			float64(factor), float64(raise), float64(lower), 1, 1/DiagonalLimit[float64](), DiagonalLimit[float64]())
	}
}

func weighVector[T Float](out *float64, r, diagonal []T) {
	if n := len(r); isSingle[T]() {
		weighAsm32(out, p32(r, n), p32(diagonal, n), n)
	} else {
		weighAsm64(out, p64(r, n), p64(diagonal, n), n)
	}
}

func dotsVector[T Float](out []float64, columns []T, stride int, v []T) {
	n, count := len(v), len(out)
	if span := extent(count, stride, n); isSingle[T]() {
		dotsAsm32(p64(out, count), count, p32(columns, span), 4*stride, p32(v, n), n)
	} else {
		dotsAsm64(p64(out, count), count, p64(columns, span), 8*stride, p64(v, n), n)
	}
}

func doubleDotsVector[T Float](outV, outW []float64, columns []T, stride int, v, w []T) {
	n, count := len(v), len(outV)
	if span := extent(count, stride, n); isSingle[T]() {
		doubleDotsAsm32(p64(outV, count), p64(outW, count), count, p32(columns, span), 4*stride, p32(v, n), p32(w, n), n)
	} else {
		doubleDotsAsm64(p64(outV, count), p64(outW, count), count, p64(columns, span), 8*stride, p64(v, n), p64(w, n), n)
	}
}

func combineVector[T Float](dst, src []T, keep T, columns []T, stride int, weights []T) {
	n, count := len(dst), len(weights)
	if span := extent(count, stride, n); isSingle[T]() {
		combineAsm32(p32(dst, n), p32(src, n), n, float32(keep), p32(columns, span), 4*stride, p32(weights, count), count)
	} else {
		combineAsm64(p64(dst, n), p64(src, n), n, float64(keep), p64(columns, span), 8*stride, p64(weights, count), count)
	}
}

func rotateVector(u, v []float64, cosine, sine float64) {
	n := len(u)
	rotateAsm(p64(u, n), p64(v, n), n, cosine, sine)
}

func measureChained[T Float](out *MeasureSums, withR, withY []float64, c *Columns[T], y, r []T, step *Step[T], g, gNew []float64, scale float64) {
	n := len(r)
	measureAsm64(&out.GG, p64(withR, c.Count), p64(withY, c.Count), c.Count, p64(c.Data, extent(c.Count, c.Stride, n)), 8*c.Stride,
		p64(y, n), p64(r, n), p64(step.D, n), p64(step.LastY, n), p64(step.Diagonal, n), p64(g, n), p64(gNew, n), n, scale)
}

func descendChained[T Float](out *DescentSums, withR []float64, r, diagonal []T, l *PairUpdate[T], keep T, c *Columns[T], weights []T) {
	n, limit := len(r), DiagonalLimit[float64]()
	var d, y, lastD, lastY *float64
	if l.Rescales || l.Corrects {
		d, y = p64(l.D, n), p64(l.Y, n)
	}
	if l.Corrects {
		lastD, lastY = p64(l.LastD, n), p64(l.LastY, n)
	}
	descendAsm64(&out.QR, p64(withR, c.Count), p64(r, n), p64(diagonal, n), n, float64(keep), p64(c.Data, extent(c.Count, c.Stride, n)), 8*c.Stride, p64(weights, c.Count), c.Count,
		d, y, lastD, lastY, l.Rescales, l.Corrects, float64(l.Factor), float64(l.Raise), float64(l.Lower), 1, 1/limit, limit, float64(l.OfLastD), float64(l.OfLastY))
}

func steerChained[T Float](out *StepSums, xNew, x []float64, d, r []T, keep T, c *Columns[T], weights []T, step float64) {
	n := len(d)
	steerAsm64(&out.DD, p64(xNew, n), p64(x, n), p64(d, n), p64(r, n), n, float64(keep), p64(c.Data, extent(c.Count, c.Stride, n)), 8*c.Stride, p64(weights, c.Count), c.Count, step)
}
