package leastsquares

import (
	"cmp"
	"math"
	"slices"

	"armijo/core/internal/jacobian"
	"armijo/core/internal/number"
)

// order lists residuals as they lie along the curve. The machine never sees the data's x, but each column of the Jacobian is a function of it.
// Each rank lists its own.
type order struct {
	split *jacobian.Split
	// rows has the first few, sorted by a column. It is not used where all of them are in order as they come.
	rows   []int
	sorted bool
	// count is the rows that this rank lists, and total those of all.
	count int
	total float64
}

// mostSorted is enough rows to show a pattern.
const mostSorted = 2048

// strongLikeness is that of neighbours on a curve.
const strongLikeness = 0.5

// find takes the rows as they come, unless it is to be thorough and finds a better order. It says whether the columns are smooth in that.
func (o *order) find(matrix *jacobian.Matrix, norms []float64, thorough bool) (smooth bool) {
	const mostColumns = 8 // one of them will rise or fall all along
	m := len(matrix.Entries) / matrix.N
	o.split = &matrix.Split
	o.list(false, m)
	if !thorough {
		return false
	}
	best, highest := -1, o.smoothness(matrix, norms)
	if highest > strongLikeness {
		return true
	}
	for j := range min(matrix.N, mostColumns) {
		o.sort(matrix, j)
		if smoothness := o.smoothness(matrix, norms); smoothness > highest {
			best, highest = j, smoothness
		}
	}
	o.list(false, m)
	if best >= 0 && highest > strongLikeness {
		o.sort(matrix, best)
	}
	return o.sorted
}

func (o *order) list(sorted bool, count int) {
	o.sorted, o.count, o.total = sorted, count, o.split.Sum(float64(count))
}

func (o *order) sort(matrix *jacobian.Matrix, j int) {
	o.list(true, len(o.rows))
	for i := range o.rows {
		o.rows[i] = i
	}
	slices.SortFunc(o.rows, func(a, b int) int { return cmp.Or(cmp.Compare(matrix.Row(a)[j], matrix.Row(b)[j]), a-b) })
}

func (o *order) row(place int) int {
	if o.sorted {
		return o.rows[place]
	}
	return place
}

// smoothness is the mean likeness of the columns. It is NaN if none varies.
func (o *order) smoothness(matrix *jacobian.Matrix, norms []float64) float64 {
	var sum, count float64
	for j, norm := range norms {
		if alike := o.likeness(matrix.Entries, j, matrix.N); number.Positive(norm) && !math.IsNaN(alike) {
			sum, count = sum+alike, count+1
		}
	}
	return sum / count
}

// likeness is the correlation of each entry with the next, in column j of n. It is NaN for a constant one.
func (o *order) likeness(v []float64, j, n int) float64 {
	const leastSpread = 1e-6 // of the mean. Less may be the error of a difference
	var mean, products, squares, last float64
	for place := range o.count {
		mean += v[o.row(place)*n+j]
	}
	mean = o.split.Sum(mean) / o.total
	for place := range o.count {
		entry := v[o.row(place)*n+j] - mean
		products, squares, last = products+entry*last, squares+entry*entry, entry
	}
	products, squares = o.split.Sum(products), o.split.Sum(squares)
	if math.Sqrt(squares/o.total) <= leastSpread*math.Abs(mean) {
		return math.NaN()
	}
	return products / squares
}

// swings counts the changes of sign among the entries that are not small, on the rank that has most.
func (o *order) swings(v []float64, j, n int) (count int) {
	const small = 0.1 // of the largest
	var largest, last float64
	for place := range o.count {
		largest = max(largest, math.Abs(v[o.row(place)*n+j]))
	}
	largest = o.split.Max(largest)
	for place := range o.count {
		if entry := v[o.row(place)*n+j] / largest; math.Abs(entry) > small {
			count, last = count+int(number.Truth(entry*last < 0)), entry
		}
	}
	return int(o.split.Max(float64(count)))
}
