//go:build (amd64 || arm64) && !purego

package kernel

import "armijo/core/internal/number"

func projectVector(out *PathSums, xNew []float64, chord Stored, from *Face, d Stored, step, perStep, scale float64) {
	n := len(xNew)
	x, g, lower, upper := from.addresses(n)
	if d.single {
		projectSingle(&out.GD, p64(xNew, n), x, g, lower, upper, p32(chord.Single(), n), p32(d.Single(), n), n, step, perStep, scale)
	} else {
		projectAsm64(&out.GD, p64(xNew, n), x, g, lower, upper, p64(chord.Double(), n), p64(d.Double(), n), n, step, perStep, scale)
	}
}

func maskVector(before, after []float64, to *Face, move *Move, excuseFixed bool) {
	n, excuse := len(after), number.Truth(excuseFixed)
	x, g, lower, upper := to.addresses(n)
	if chord := move.Chord; chord.single {
		maskAsm32(p64(before, n), p64(after, n), p32(chord.Single(), n), x, g, lower, upper, p64(move.G, n), p64(move.GNew, n), n, excuse)
	} else {
		maskAsm64(p64(before, n), p64(after, n), p64(chord.Double(), n), x, g, lower, upper, p64(move.G, n), p64(move.GNew, n), n, excuse)
	}
}

func orientVector(out, at *Face, weights []float64) {
	n := len(at.X)
	x, g, lower, upper := at.addresses(n)
	orientAsm(p64(out.G, n), p64(out.Lower, n), p64(out.Upper, n), x, g, lower, upper, p64(weights, n), n)
}

func weightedNormVector(out *float64, x, weights []float64) {
	weightedNormAsm(out, p64(x, len(x)), p64(weights, len(x)), len(x))
}

func (f *Face) addresses(n int) (x, g, lower, upper *float64) {
	return p64(f.X, n), p64(f.G, n), p64(f.Lower, n), p64(f.Upper, n)
}
