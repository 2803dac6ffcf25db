// Package dense keeps a full symmetric matrix H, and updates it by the
// self-scaled Broyden family. It knows nothing of the solver.
//
// An update is not written at once. It waits for the next product, so that an
// iteration passes over the matrix only once:
//
//	h.Multiply(hg, g) // writes the last update, too
//	// Hy is hg less the hg of the iteration before.
//	if u, ok := SelfScaledBroyden(Curvatures{sy, yHy, sBs}, n); ok {
//		h.Update(u, s, hy)
//		h.Refresh(hg, g) // now −hg is the next direction
//	}
package dense

import (
	"armijo/core/internal/kernel"
	"armijo/core/internal/record"
	"armijo/internal/arena"
)

// Matrix is a symmetric n by n matrix. It serves one goroutine at a time, and
// every vector that it is given has n entries.
type Matrix struct {
	n int
	// triangle is in the panels of package kernel. It and the vectors are
	// padded with zeros to whole tiles.
	triangle []float64
	// H is scale times the sum of triangle and, if it is pending, change.
	// Arithmetic limits a pass, and keeping the scale apart saves one multiplication in five.
	scale    float64
	change   kernel.RankTwo
	pending  bool
	lastKeep float64 // of the pending update
	pass
}

// New returns a matrix of zeros. With an Arena that only counts, the result is
// not to be used.
func New(memory *arena.Arena, n int) *Matrix {
	padded := (n + kernel.TileSide - 1) / kernel.TileSide * kernel.TileSide
	m := &Matrix{n: n, scale: 1}
	for _, vector := range []*[]float64{&m.change.P, &m.change.U, &m.change.Q, &m.change.W, &m.factors[0], &m.factors[1]} {
		*vector = arena.Take[float64](memory, padded)
	}
	if entries := float64(padded) * float64(padded+kernel.TileSide) / 2; entries > mostEntries {
		memory.Wanted += 8 * entries // which no Arena grants
	} else {
		m.triangle = arena.Take[float64](memory, int(entries))
	}
	if m.triangle != nil {
		m.preparePass(padded)
	}
	return m
}

// mostEntries keeps the bytes of the triangle within an int.
const mostEntries = float64(^uint(0) >> 4)

// panel returns the k-th group of kernel.TileSide rows.
func (m *Matrix) panel(k int) []float64 {
	return m.triangle[k*(k+1)/2*kernel.TileSize:][:(k+1)*kernel.TileSize]
}

// SetDiagonal makes H a diagonal matrix.
func (m *Matrix) SetDiagonal(diagonal []float64) {
	clear(m.triangle)
	m.scale, m.pending = 1, false
	for i, v := range diagonal[:m.n] {
		panel := m.panel(i / kernel.TileSide)
		panel[len(panel)-kernel.TileSize+i%kernel.TileSide*(kernel.TileSide+1)] = v
	}
}

// Visit lists the state. A pending update stays so, since saving must not change a run's bits.
func (m *Matrix) Visit(v record.Visitor) {
	v.Floats("dense.triangle", m.triangle)
	v.Bool("dense.pending", &m.pending)
	v.Float("dense.scale", &m.scale)
	v.Float("dense.keep", &m.lastKeep)
	v.Floats("dense.p", m.change.P[:m.n])
	v.Floats("dense.u", m.change.U[:m.n])
	v.Floats("dense.q", m.change.Q[:m.n])
	v.Floats("dense.w", m.change.W[:m.n])
}
