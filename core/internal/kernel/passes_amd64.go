//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"armijo/core/internal/number"
)

// Each call is spelled out twice, since one through a variable would move its arguments to the heap.

var vectorized = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// wide selects AVX-512, which gives the same bits as AVX2. VBMI2 is not used: it marks the
// processors from Ice Lake and Zen 4 on, since older ones slow their clock for the wide registers.
var wide = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VBMI2

// streams says that a vector should be written past the caches, and is aligned for that.
func streams[T Float](in Place, v []T) bool {
	return in == Memory && uintptr(unsafe.Pointer(unsafe.SliceData(v)))%64 == 0
}

func measureVector[T Float](out *MeasureSums, withR, withY []float64, c *Columns[T], y, r []T, step *Step[T], g, gNew []float64, scale float64, in Place) {
	n := len(r)
	past := streams(in, y) && streams(in, r)
	if wide {
		measureAVX512(&out.GG, p64(withR, c.Count), p64(withY, c.Count), c.Count, c.first(n), 4*c.Stride,
			p32(y, n), p32(r, n), p32(step.D, n), p32(step.LastY, n), p32(step.Diagonal, n), p64(g, n), p64(gNew, n), n, scale, past)
	} else {
		measureAVX(&out.GG, p64(withR, c.Count), p64(withY, c.Count), c.Count, c.first(n), 4*c.Stride,
			p32(y, n), p32(r, n), p32(step.D, n), p32(step.LastY, n), p32(step.Diagonal, n), p64(g, n), p64(gNew, n), n, scale, past)
	}
}

func measureMaskedVector[T Float](out *MeasureSums, withR, withY []float64, c *Columns[T], y, r []T, step *Step[T], e *Ends, scale float64, in Place) {
	n := len(r)
	past := streams(in, y) && streams(in, r)
	x, g, lower, upper := e.To.addresses(n)
	if wide {
		measureMaskedAVX512(&out.GG, p64(withR, c.Count), p64(withY, c.Count), c.Count, c.first(n), 4*c.Stride,
			p32(y, n), p32(r, n), p32(step.D, n), p32(step.LastY, n), p32(step.Diagonal, n), p64(e.G, n), p64(e.GNew, n), n, scale, x, g, lower, upper, number.Truth(e.ExcuseFixed), past)
	} else {
		measureMaskedAVX(&out.GG, p64(withR, c.Count), p64(withY, c.Count), c.Count, c.first(n), 4*c.Stride,
			p32(y, n), p32(r, n), p32(step.D, n), p32(step.LastY, n), p32(step.Diagonal, n), p64(e.G, n), p64(e.GNew, n), n, scale, x, g, lower, upper, number.Truth(e.ExcuseFixed), past)
	}
}

func descendVector[T Float](out *DescentSums, withR []float64, r, diagonal []T, l *PairUpdate[T], keep T, c *Columns[T], weights []T, in Place) {
	n, limit := len(r), DiagonalLimit[float32]()
	d, y, lastD, lastY := l.addresses(n)
	if wide {
		descendAVX512(&out.QR, p64(withR, c.Count), p32(r, n), p32(diagonal, n), n, float32(keep), c.first(n), 4*c.Stride, p32(weights, c.Count), c.Count,
			d, y, lastD, lastY, l.Rescales, l.Corrects, float32(l.Factor), float32(l.Raise), float32(l.Lower), 1, 1/limit, limit, float32(l.OfLastD), float32(l.OfLastY), in == Memory)
	} else {
		descendAVX(&out.QR, p64(withR, c.Count), p32(r, n), p32(diagonal, n), n, float32(keep), c.first(n), 4*c.Stride, p32(weights, c.Count), c.Count,
			d, y, lastD, lastY, l.Rescales, l.Corrects, float32(l.Factor), float32(l.Raise), float32(l.Lower), 1, 1/limit, limit, float32(l.OfLastD), float32(l.OfLastY), in == Memory)
	}
}

func steerVector[T Float](out *StepSums, xNew, x []float64, d, r []T, keep T, c *Columns[T], weights []T, step float64, advances bool, in Place) {
	if n := len(d); wide {
		steerAVX512(&out.DD, p64(xNew, n), p64(x, n), p32(d, n), p32(r, n), n, float32(keep), c.first(n), 4*c.Stride, p32(weights, c.Count), c.Count, step, advances, streams(in, xNew))
	} else {
		steerAVX(&out.DD, p64(xNew, n), p64(x, n), p32(d, n), p32(r, n), n, float32(keep), c.first(n), 4*c.Stride, p32(weights, c.Count), c.Count, step, advances, streams(in, xNew))
	}
}

func projectSingle(out, xNew, x, g, lower, upper *float64, chord, d *float32, n int, step, perStep, scale float64) {
	if wide {
		projectAVX512(out, xNew, x, g, lower, upper, chord, d, n, step, perStep, scale)
	} else {
		projectAsm32(out, xNew, x, g, lower, upper, chord, d, n, step, perStep, scale)
	}
}
