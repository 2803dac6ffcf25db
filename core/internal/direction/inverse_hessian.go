package direction

// ApplyInverseHessian applies H in float64, and leaves the run as it is. A
// preconditioner cannot be called from here, so a scalar stands in for it.
func (m *limited[T]) ApplyInverseHessian(out, v []float64, at *Measurement) {
	if m.count == 0 {
		_, withY := m.rows(at.Tally)
		factor := at.scalarInverseHessian(withY[m.next])
		for i := range out {
			out[i] = factor * v[i]
		}
		return
	}
	scale := at.metricScale()
	p := m.pairs
	p.alongS, p.alongY, p.order = make([]float64, p.slots), make([]float64, p.slots), make([]int, p.slots)
	d := func(slot int) []T { return m.block(m.s, slot, 0, m.n) }
	y := func(slot int) []T { return m.block(m.y, slot, 0, m.n) }

	copy(out, v)
	for _, slot := range p.live() {
		p.alongS[slot] = wideDot(d(slot), out)
	}
	p.firstLoop()
	for _, slot := range p.live() {
		wideAdd(out, -p.alongS[slot], y(slot))
	}
	gamma := m.gamma
	if last := p.newest(); m.preconditioner != nil {
		gamma = p.weight[last] * p.row(last)[last] / wideDot(y(last), y(last))
	}
	for i := range out {
		out[i] *= gamma
		if m.preconditioner == nil {
			out[i] *= float64(m.diagonal[i])
		}
	}
	for _, slot := range p.live() {
		p.alongY[slot] = wideDot(y(slot), out)
	}
	p.secondLoop()
	for _, slot := range p.live() {
		wideAdd(out, p.alongY[slot], d(slot))
	}
	for i := range out {
		out[i] *= scale
	}
}

func wideDot[T, U float32 | float64](a []T, b []U) (sum float64) {
	for i, v := range a {
		sum += float64(v) * float64(b[i])
	}
	return sum
}

func wideAdd[T float32 | float64](dst []float64, factor float64, src []T) {
	for i, v := range src {
		dst[i] += factor * float64(v)
	}
}
