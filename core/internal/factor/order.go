package factor

import (
	"gonum.org/v1/gonum/floats"
)

// This file changes the order of the variables.

// Partition puts some variables last, and returns the number of the others. It costs little if they nearly are already.
func (a *Axes) Partition(last func(variable int) bool) (others int) {
	others = a.n
	for p := a.n - 1; p >= 0; p-- {
		if last(a.order[p]) {
			others--
			a.postpone(p, others)
		}
	}
	return others
}

// Sort puts last the variables that H leaves most uncertain, in the given units. A direction in which f
// is flat then lies in one late axis, and the earlier ones are as if that were fixed. It takes O(n³) time.
func (a *Axes) Sort(units []float64) {
	// Fixing a variable can only lower the variances of the others, so an old one is a ceiling.
	ceilings := a.work[1]
	for p := range ceilings {
		ceilings[p] = a.variance(p, a.n, units)
	}
	for k := a.n - 1; k > 0; k-- {
		top := -1
		for p := floats.MaxIdx(ceilings[:k+1]); p != top; p = floats.MaxIdx(ceilings[:k+1]) {
			top, ceilings[p] = p, a.variance(p, k+1, units)
		}
		ceilings[top] = ceilings[k]
		a.swap(top, k, 0)
		for j := k - 1; j >= 0; j-- {
			a.eliminate(j, k)
		}
	}
}

// variance is what the first m axes give to the variable at place p, in its unit.
func (a *Axes) variance(p, m int, units []float64) (sum float64) {
	unit, z, n := units[a.order[p]], a.z, a.n
	for at := p; at < m*n; at += n {
		move := z[at] / unit
		sum += move * move
	}
	return sum
}

// Detach makes each variable from place m on move in its own axis only. That drops what H knows of their coupling.
func (a *Axes) Detach(m int) {
	for k := m + 1; k < a.n; k++ {
		column := a.column(k)
		for j := m; j < k; j++ {
			if other := a.column(j); column[j] != 0 {
				floats.AddScaled(column[:m], -column[j]/other[j], other[:m])
				column[j] = 0
			}
		}
	}
}
