//go:build !purego

package kernel

import "armijo/core/internal/number"

// Every arm64 processor that Go runs on has NEON.
const vectorized = true

func measureVector[T Float](out *MeasureSums, withR, withY []float64, c *Columns[T], y, r []T, step *Step[T], g, gNew []float64, scale float64, _ Place) {
	n := len(r)
	measureNEON(&out.GG, p64(withR, c.Count), p64(withY, c.Count), c.Count, c.first(n), 4*c.Stride,
		p32(y, n), p32(r, n), p32(step.D, n), p32(step.LastY, n), p32(step.Diagonal, n), p64(g, n), p64(gNew, n), n, scale)
}

func measureMaskedVector[T Float](out *MeasureSums, withR, withY []float64, c *Columns[T], y, r []T, step *Step[T], e *Ends, scale float64, _ Place) {
	n := len(r)
	x, g, lower, upper := e.To.addresses(n)
	measureMaskedNEON(&out.GG, p64(withR, c.Count), p64(withY, c.Count), c.Count, c.first(n), 4*c.Stride,
		p32(y, n), p32(r, n), p32(step.D, n), p32(step.LastY, n), p32(step.Diagonal, n), p64(e.G, n), p64(e.GNew, n), n, scale, x, g, lower, upper, number.Truth(e.ExcuseFixed))
}

func descendVector[T Float](out *DescentSums, withR []float64, r, diagonal []T, l *PairUpdate[T], keep T, c *Columns[T], weights []T, _ Place) {
	n, limit := len(r), DiagonalLimit[float32]()
	d, y, lastD, lastY := l.addresses(n)
	descendNEON(&out.QR, p64(withR, c.Count), p32(r, n), p32(diagonal, n), n, float32(keep), c.first(n), 4*c.Stride, p32(weights, c.Count), c.Count,
		d, y, lastD, lastY, l.Rescales, l.Corrects, float32(l.Factor), float32(l.Raise), float32(l.Lower), 1, 1/limit, limit, float32(l.OfLastD), float32(l.OfLastY))
}

func steerVector[T Float](out *StepSums, xNew, x []float64, d, r []T, keep T, c *Columns[T], weights []T, step float64, advances bool, _ Place) {
	n := len(d)
	steerNEON(&out.DD, p64(xNew, n), p64(x, n), p32(d, n), p32(r, n), n, float32(keep), c.first(n), 4*c.Stride, p32(weights, c.Count), c.Count, step, advances)
}

func projectSingle(out, xNew, x, g, lower, upper *float64, chord, d *float32, n int, step, perStep, scale float64) {
	projectAsm32(out, xNew, x, g, lower, upper, chord, d, n, step, perStep, scale)
}
