package kernel

// Rows are some of a matrix that lies by rows, N entries each. The kernels take the columns a tile at a time. So they read on into the
// next row, Entries needs a capacity of Slack beyond its last, and vectors with an entry for each column are Padded.
type Rows struct {
	Entries  []float64
	N, Count int
}

// Slack is how far a tile may reach beyond a row.
const Slack = TileSide - 1

// Padded rounds a number of columns up to whole tiles.
func Padded(n int) int { return (n + Slack) &^ Slack }

// Gram adds AᵀW²A to the upper triangle of a padded square, and spoils its other entries. nil weights are 1.
func (a *Rows) Gram(out, weights []float64) {
	if vectorized {
		a.gramVector(out, weights)
	} else {
		a.gramPlain(out, weights)
	}
}

// Transposed adds Aᵀv to out, and spoils its padding.
func (a *Rows) Transposed(out, v []float64) {
	if vectorized {
		a.transposedVector(out, v)
	} else {
		a.transposedPlain(out, v)
	}
}

// Predict sets out = (plus − minus) + Ad, and returns the sum of its squares. minus may be nil, and the padding of d is 0.
// An entry of A that is not finite may spoil the rows before its own.
func (a *Rows) Predict(out, plus, minus, d []float64) (squares float64) {
	done := 0
	if vectorized && a.Count >= TileSide {
		done = a.Count &^ Slack
		squares = a.predictVector(done, out, plus, minus, d)
	}
	return squares + a.predictPlain(done, out, plus, minus, d)
}

// AddOuter adds uvᵀ. It needs neither slack nor padding.
func (a *Rows) AddOuter(u, v []float64) {
	if vectorized {
		a.addOuterVector(u, v)
	} else {
		a.addOuterPlain(u, v)
	}
}

// Difference sets out = a − b, and returns the sum of its squares.
func Difference(out, a, b []float64) (squares float64) {
	if vectorized {
		return differenceVector(out, a, b)
	}
	return differencePlain(out, a, b)
}

// Squares returns their sum.
func Squares(v []float64) float64 {
	if vectorized {
		return squaresVector(v)
	}
	return squaresPlain(v)
}

func (a *Rows) row(r int) []float64 { return a.Entries[r*a.N:][:a.N] }

func (a *Rows) gramPlain(out, weights []float64) {
	width := Padded(a.N)
	for r := range a.Count {
		row := a.row(r)
		for i, factor := range row {
			if weights != nil {
				factor = factor * weights[r] * weights[r]
			}
			sums := out[i*width:][i:a.N]
			for j, entry := range row[i:] {
				sums[j] += factor * entry
			}
		}
	}
}

func (a *Rows) transposedPlain(out, v []float64) {
	for r, weight := range v[:a.Count] {
		for j, entry := range a.row(r) {
			out[j] += weight * entry
		}
	}
}

func (a *Rows) predictPlain(first int, out, plus, minus, d []float64) (squares float64) {
	for r := first; r < a.Count; r++ {
		value, sum := plus[r], 0.0
		if minus != nil {
			value -= minus[r]
		}
		for j, entry := range a.row(r) {
			sum += entry * d[j]
		}
		out[r] = value + sum
		squares += out[r] * out[r]
	}
	return squares
}

func (a *Rows) addOuterPlain(u, v []float64) {
	for r, weight := range u[:a.Count] {
		row := a.row(r)
		for j, factor := range v[:len(row)] {
			row[j] += weight * factor
		}
	}
}

func differencePlain(out, a, b []float64) (squares float64) {
	for i := range out {
		out[i] = a[i] - b[i]
		squares += out[i] * out[i]
	}
	return squares
}

func squaresPlain(v []float64) (squares float64) {
	for _, entry := range v {
		squares += entry * entry
	}
	return squares
}
