package dense

import "armijo/core/internal/kernel"

// Update is the change H ← Keep·H + SS·ssᵀ + SZ·(szᵀ + zsᵀ) + ZZ·zzᵀ, for two
// vectors s and z. In the Broyden family s is the step, and z is Hy.
type Update struct{ Keep, SS, SZ, ZZ float64 }

// scaleLimit keeps the triangle's entries near enough to those of H not to overflow or underflow alone.
const scaleLimit = 0x1p64

// Update changes H, and keeps copies of s and z. It takes O(n) time, unless
// no Multiply or MultiplyTwo has come since the last one, or the product of
// all Keep has moved by another scaleLimit.
func (m *Matrix) Update(u Update, s, z []float64) {
	if m.pending {
		m.sweeper.Run(m.updateOneJob)
	}
	m.pending, m.lastKeep = true, u.Keep
	m.scale *= u.Keep
	if !(1/scaleLimit < m.scale && m.scale < scaleLimit) {
		kernel.Combine(m.triangle, m.triangle, m.scale, nil, 0, nil)
		m.scale = 1
	}
	c, inverse := &m.change, 1/m.scale
	for i := range m.n {
		c.P[i], c.U[i] = inverse*(u.SS*s[i]+u.SZ*z[i]), s[i]
		c.Q[i], c.W[i] = inverse*(u.SZ*s[i]+u.ZZ*z[i]), z[i]
	}
}

// Refresh takes a product Hx from just before the last Update, and makes it
// that with the new H, in O(n) time. It must come before the next Multiply or
// MultiplyTwo.
func (m *Matrix) Refresh(product, x []float64) {
	if m.pending {
		m.addChange(product, m.lastKeep, x)
	}
}

// addChange sets product to keep·product plus the pending change's share of Hx.
func (m *Matrix) addChange(product []float64, keep float64, x []float64) {
	c, product, x := &m.change, product[:m.n], x[:m.n]
	var along [2]float64
	kernel.Dots(along[:1], c.U, 0, x)
	kernel.Dots(along[1:], c.W, 0, x)
	along[0], along[1] = m.scale*along[0], m.scale*along[1]
	kernel.Combine(product, product, keep, c.P, 0, along[:1])
	kernel.Combine(product, product, 1, c.Q, 0, along[1:])
}
