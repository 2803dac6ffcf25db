package factor

import (
	"math"

	"armijo/core/internal/kernel"
	"gonum.org/v1/gonum/floats"
)

// Rotations among the axes keep Z triangular, and leave H as it is.

// givens returns the rotation that turns (drop, keep) into (0, length).
func givens(drop, keep float64) (cosine, sine, length float64) {
	const safeSquare = 1e280 // within this and its inverse, no digits are lost
	square := drop*drop + keep*keep
	length = math.Sqrt(square)
	if !(square < safeSquare && square > 1/safeSquare) {
		length = math.Hypot(drop, keep)
	}
	return keep / length, drop / length, length
}

// rotate turns the first rows of axes j and k.
func (a *triangle) rotate(j, k, rows int, cosine, sine float64) {
	kernel.Rotate(a.z[j*a.n:][:rows], a.z[k*a.n:][:rows], cosine, sine)
}

// eliminate rotates axis j, which ends at row k, so that it leaves that row's variable to axis k.
func (a *triangle) eliminate(j, k int) {
	if drop, keep := &a.z[j*a.n+k], &a.z[k*a.n+k]; *drop != 0 {
		cosine, sine, length := givens(*drop, *keep)
		a.rotate(j, k, k, cosine, sine)
		*drop, *keep = 0, length
	}
}

// swap exchanges two variables in the axes from the given one on.
func (a *triangle) swap(p, q, from int) {
	for k := from; k < a.n; k++ {
		column := a.column(k)
		column[p], column[q] = column[q], column[p]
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
			cosine, sine, length := givens(weights[k], weights[k+1])
			a.rotate(k, k+1, k+2, cosine, sine)
			weights[k+1] = length
		}
	}
	floats.AddScaled(a.column(m - 1)[:m], weights[m-1], a.gather(u, m))
	for k := m - 2; k >= 0; k-- {
		a.eliminate(k, k+1)
	}
}
