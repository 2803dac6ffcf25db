package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/kernel"
	"armijo/core/internal/number"
	"armijo/internal/arena"
)

// triangle stands for ‖Ru + c‖², with R upper triangular. Each of its k rows has those of R, and then the entry of c.
type triangle struct {
	entries []float64
	k       int
}

func (t *triangle) take(memory *arena.Arena, n int) { t.entries = arena.TakeSquare(memory, n+1) }

func (t *triangle) reset(k int) {
	t.k = k
	clear(t.entries[:k*(k+1)])
}

func (t *triangle) copyFrom(other *triangle) {
	t.k = other.k
	copy(t.entries, other.entries[:t.k*(t.k+1)])
}

func (t *triangle) row(i int) []float64 { return t.entries[i*(t.k+1):][:t.k+1] }

// tail returns a row from its diagonal on, with its entry of c.
func (t *triangle) tail(i int) []float64 { return t.entries[i*(t.k+2) : (i+1)*(t.k+1)] }

// mostShort is the length up to which a plain loop is faster than the call of a vector one.
const mostShort = 16

// cholesky replaces RᵀR and Rᵀc by R and c. It gives up at a pivot below the least.
func (t *triangle) cholesky(least float64) (done bool) {
	width := t.k + 1
	rest := t.entries[:t.k*width]
	for j := range t.k {
		row := rest[:width]
		pivot := row[j]
		if !(pivot >= least && pivot <= math.MaxFloat64) {
			return false
		}
		inverse := 1 / pivot
		rest = rest[width:]
		for i, at := j+1, 0; i < t.k; i, at = i+1, at+width {
			below, weight := rest[at:][:width], -inverse*row[i]
			if width-i > mostShort {
				floats.AddScaled(below[i:], weight, row[i:])
				continue
			}
			for l := i; l < width; l++ {
				below[l] += weight * row[l]
			}
		}
		scale := math.Sqrt(inverse)
		for l := j; l < width; l++ {
			row[l] *= scale
		}
	}
	return true
}

// absorbBlock adds the squares of some rows, by Householder's reflections. They lie in k + 1 columns of the given height, and are spent.
// Each rank of a Split brings rows of its own, and all end with the same triangle. work has k + 1 entries.
func (t *triangle) absorbBlock(block []float64, height int, work []float64, split *jacobian.Split) {
	for j := range t.k {
		own, row := block[j*height:][:height], t.tail(j)
		products := work[:len(row)]
		clear(products)
		kernel.Dots(products, block[j*height:], height, own)
		split.Add(products)
		if products[0] < tinySquare {
			continue
		}
		norm := math.Copysign(math.Sqrt(row[0]*row[0]+products[0]), row[0])
		head := row[0] + norm
		factor := -1 / (norm * head)
		row[0] = -norm
		for l := 1; l < len(row); l++ {
			products[l] = factor * (head*row[l] + products[l])
			row[l] += products[l] * head
		}
		others := &kernel.Rows{Entries: block[(j+1)*height:], N: height, Count: len(row) - 1}
		others.AddOuter(products[1:], own)
	}
}

// tinySquare is one whose reciprocal could overflow. The columns have norms of 1, so it is nothing.
const tinySquare = 1e-280

// asBlock writes its rows in the form that absorbBlock takes.
func (t *triangle) asBlock(block []float64) {
	for i := range t.k {
		for l, entry := range t.row(i) {
			block[l*t.k+i] = entry
		}
	}
}

// absorbRow adds the square of one, which is spent. Rotations keep the digits of a light row beside a heavy one, as reflections would not.
func (t *triangle) absorbRow(extra []float64) {
	for j := range t.k {
		if extra[j] == 0 {
			continue
		}
		row := t.row(j)
		length := number.Hypot(row[j], extra[j])
		kernel.Rotate(extra[j+1:t.k+1], row[j+1:], row[j]/length, extra[j]/length)
		row[j] = length
	}
}

// minimum writes the u at which the sum is 0.
func (t *triangle) minimum(u []float64) {
	for i := range t.k {
		u[i] = -t.entries[i*(t.k+1)+t.k]
	}
	t.solve(u)
}

// solve replaces v by R⁻¹v.
func (t *triangle) solve(v []float64) {
	v = v[:t.k]
	for i := t.k - 1; i >= 0; i-- {
		row := t.tail(i)
		v[i] = (v[i] - number.Dot(v[i+1:], row[1:])) / row[0]
	}
}

// solveTransposed replaces v by R⁻ᵀv.
func (t *triangle) solveTransposed(v []float64) {
	for i := range t.k {
		row := t.tail(i)
		v[i] /= row[0]
		number.AddScaled(v[i+1:], -v[i], row[1:len(row)-1])
	}
}

// inverseColumn writes the j-th of R⁻¹.
func (t *triangle) inverseColumn(j int, v []float64) {
	clear(v)
	v[j] = 1 / t.row(j)[j]
	for i := j - 1; i >= 0; i-- {
		row := t.row(i)
		v[i] = -floats.Dot(row[i+1:j+1], v[i+1:j+1]) / row[i]
	}
}

// invert writes all the columns of R⁻¹, of k entries each. Each follows from those before it, with one division.
func (t *triangle) invert(columns []float64) {
	k := t.k
	clear(columns[:k*k])
	for j := range k {
		own, inverse := columns[j*k:][:j+1], 1/t.entries[j*(k+2)]
		for i := range j {
			if earlier, weight := columns[i*k:][:i+1], -inverse*t.entries[i*(k+1)+j]; i >= mostShort {
				floats.AddScaled(own[:i+1], weight, earlier)
			} else {
				number.AddScaled(own, weight, earlier)
			}
		}
		own[j] = inverse
	}
}

// slopes writes Rᵀc.
func (t *triangle) slopes(g []float64) {
	clear(g)
	for i := range t.k {
		row := t.tail(i)
		number.AddScaled(g[i:], row[len(row)-1], row[:len(row)-1])
	}
}

// fall is how far half the sum falls from 0 to u.
func (t *triangle) fall(u []float64) (fall float64) {
	for i := range t.k {
		row := t.tail(i)
		change := number.Dot(u[i:t.k], row)
		fall -= change * (row[len(row)-1] + change/2)
	}
	return fall
}
