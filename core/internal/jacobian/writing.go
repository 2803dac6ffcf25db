package jacobian

import "gonum.org/v1/gonum/floats"

// This file writes columns. In a matrix by rows, each would pass all of it through the caches.
// So while all the columns of a tall one are written, its blocks lie by columns.

// turnedHeight is the rows of such a block. It divides those of a sweep's, and makes a column's part half a page.
const turnedHeight = 256

// TurningWidth is the tally that CloseColumns needs of a Split.
func TurningWidth(n int) int { return turnedHeight * n }

// OpenColumns drops the entries, before every column is set.
func (a *Matrix) OpenColumns() { a.ByColumns = a.Tall() }

// SetColumn sets one to scale·v.
func (a *Matrix) SetColumn(j int, scale float64, v []float64) {
	a.Rewritten()
	if a.Tall() {
		a.Sweep(func(lo, hi int, _ []float64) { a.setRows(lo, hi, j, scale, v) })
	} else if len(v) > 0 {
		spread(a.Entries[j:], a.N, scale, v)
	}
}

func (a *Matrix) setRows(lo, hi, j int, scale float64, v []float64) {
	if !a.ByColumns {
		spread(a.Entries[lo*a.N+j:], a.N, scale, v[lo:hi])
		return
	}
	for ; lo < hi; lo += turnedHeight {
		height := min(turnedHeight, hi-lo)
		floats.ScaleTo(a.Entries[lo*a.N+j*height:][:height], scale, v[lo:][:height])
	}
}

func spread(column []float64, stride int, scale float64, v []float64) {
	for i, entry := range v {
		column[i*stride] = scale * entry
	}
}

// CloseColumns lays it by rows again, if it does not lie so.
func (a *Matrix) CloseColumns() {
	if a.ByColumns && a.Tall() {
		a.Sweep(a.turn)
	}
	a.ByColumns = false
}

// turn writes two columns at a time, which halves the lines that it touches.
func (a *Matrix) turn(lo, hi int, room []float64) {
	n := a.N
	for ; lo < hi; lo += turnedHeight {
		height := min(turnedHeight, hi-lo)
		block := a.Entries[lo*n:][:height*n]
		copy(room, block)
		for j := 0; j+1 < n; j += 2 {
			second := room[(j+1)*height:][:height]
			for i, entry := range room[j*height:][:height] {
				pair := (*[2]float64)(block[i*n+j:])
				pair[0], pair[1] = entry, second[i]
			}
		}
		if n%2 == 1 {
			spread(block[n-1:], n, 1, room[(n-1)*height:][:height])
		}
	}
}
