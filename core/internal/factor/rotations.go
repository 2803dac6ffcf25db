package factor

import (
	"armijo/core/internal/kernel"
	"armijo/core/internal/number"
)

// Rotations among the axes keep Z triangular, and leave H as it is.

// turn rotates the first rows of axes j and k, by the angle that turns (drop, keep) into (0, length).
func (a *triangle) turn(j, k, rows int, drop, keep float64) (length float64) {
	length = number.Hypot(drop, keep)
	cosine, sine, u, v := keep/length, drop/length, a.z[j*a.n:j*a.n+rows], a.z[k*a.n:k*a.n+rows]
	if rows > short {
		kernel.Rotate(u, v, cosine, sine)
		return length
	}
	v = v[:len(u)]
	for i, ui := range u { // the conversions round each product, as the kernel does
		u[i], v[i] = float64(cosine*ui)-float64(sine*v[i]), float64(sine*ui)+float64(cosine*v[i])
	}
	return length
}

// eliminate rotates axis j, which ends at row k, so that it leaves that row's variable to axis k.
func (a *triangle) eliminate(j, k int) {
	if drop, keep := &a.z[j*a.n+k], &a.z[k*a.n+k]; *drop != 0 {
		*drop, *keep = 0, a.turn(j, k, k, *drop, *keep)
	}
}

// swap exchanges two variables in the axes from the given one on.
func (a *triangle) swap(p, q, from int) {
	for z, n, first := a.z, a.n, from*a.n; first < len(z); first += n {
		z[first+p], z[first+q] = z[first+q], z[first+p]
	}
	a.order[p], a.order[q] = a.order[q], a.order[p]
	a.position[a.order[p]], a.position[a.order[q]] = p, q
}

// postpone moves the variable at p to a later place.
func (a *triangle) postpone(p, place int) {
	for ; p < place; p++ {
		a.swap(p, p+1, p)
		a.eliminate(p, p+1)
	}
}

// addOuter adds u·weightsᵀ to Z, and makes it triangular again.
func (a *triangle) addOuter(u, weights []float64) {
	m := len(weights)
	// All of the change is turned into the last axis, which may move every variable.
	for k := range m - 1 {
		if weights[k] != 0 {
			weights[k+1] = a.turn(k, k+1, k+2, weights[k], weights[k+1])
		}
	}
	addScaled(a.axis(m-1), weights[m-1], a.gather(u, m))
	for k := m - 2; k >= 0; k-- {
		a.eliminate(k, k+1)
	}
}
