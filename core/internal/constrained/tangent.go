package constrained

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/ellipsoid"
	"armijo/core/message"
)

// tangent is the moves that keep the active constraints and bounds. Some variables stay free, and the others follow them.
type tangent struct {
	free []int
	// moves has a row for each free variable: how all move when it moves by 1.
	moves []float64
	n     int
}

func (t *tangent) move(k int) []float64 { return t.moves[k*t.n:][:t.n] }

// onBound says that a variable is.
func (s *site) onBound(j int) bool { return s.state.Config.Bounds.Clearance(j, s.here.X[j]) == 0 }

// newTangent eliminates a variable with each active row that adds more than some share to the rows before it.
func newTangent(s *site, states []float64, leastNew float64) tangent {
	var rows [][]float64
	var pivots []int
	for i, state := range states {
		if state != active {
			continue
		}
		row := make([]float64, s.n)
		s.row(&s.here, i).AddTo(row, 1)
		for j := range row {
			row[j] *= s.units.size[j]
			if s.onBound(j) {
				row[j] = 0
			}
		}
		whole := length(row, nil)
		for k, earlier := range rows {
			floats.AddScaled(row, -row[pivots[k]], earlier)
		}
		largest := length(row, nil)
		if largest <= leastNew*whole {
			continue
		}
		pivot := slices.IndexFunc(row, func(entry float64) bool { return math.Abs(entry) == largest })
		floats.Scale(1/row[pivot], row)
		row[pivot] = 1
		for _, earlier := range rows {
			floats.AddScaled(earlier, -earlier[pivot], row)
		}
		rows, pivots = append(rows, row), append(pivots, pivot)
	}
	t := tangent{n: s.n}
	for j := range s.n {
		if s.onBound(j) || slices.Contains(pivots, j) {
			continue
		}
		move := make([]float64, s.n)
		for k, pivot := range pivots {
			if math.Abs(rows[k][j]) > leastNew {
				move[pivot] = -rows[k][j] * s.units.size[pivot] / s.units.size[j]
			}
		}
		move[j] = 1
		t.free, t.moves = append(t.free, j), append(t.moves, move...)
	}
	return t
}

// spread turns the covariance of the free variables into that of all. One that follows a variable without an error has none either.
func (t *tangent) spread(all, ofFree []float64) {
	k, half := len(t.free), make([]float64, t.n)
	clear(all)
	lost := func(a int) bool { return math.IsNaN(ofFree[a*k+a]) }
	for a := range k {
		clear(half)
		for b := range k {
			if !lost(a) && !lost(b) {
				floats.AddScaled(half, ofFree[a*k+b], t.move(b))
			}
		}
		for j, move := range t.move(a) {
			if move != 0 {
				floats.AddScaled(all[j*t.n:][:t.n], move, half)
			}
		}
	}
	for j := range t.n {
		for other := range j {
			all[other*t.n+j] = all[j*t.n+other]
		}
	}
	for a := range k {
		for j, move := range t.move(a) {
			if move != 0 && lost(a) {
				ellipsoid.Strike(all, t.n, j)
			}
		}
	}
}

// spreadAxes does the same for its axes.
func (t *tangent) spreadAxes(all, ofFree ellipsoid.Axes) {
	clear(all.Entries)
	for a := range t.free {
		for b, part := range ofFree.Move(a) {
			floats.AddScaled(all.Move(a), part, t.move(b))
		}
		all.Errors()[a] = ofFree.Errors()[a]
	}
}

// renumbered turns a message about the free variables into one about x.
func (t *tangent) renumbered(text *message.Template) *message.Template {
	if text == nil {
		return nil
	}
	format, arguments := text.Flat()
	for k, argument := range arguments {
		if named, ok := argument.(message.Variables); ok {
			var indices []int
			for _, index := range named.Indices {
				indices = append(indices, t.free[index])
			}
			arguments[k] = message.Index(indices...)
		}
	}
	return message.New(format, arguments...)
}
