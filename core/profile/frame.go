package profile

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core"
	"armijo/core/internal/ellipsoid"
	"armijo/core/internal/number"
	"armijo/core/internal/sparse"
)

// frame is a change of variables in which f is round at the centre. A constrained run inherits no metric, and takes its
// differences along its variables. In a narrow valley, as of a line over dates, it would stop short and not know.
//
// It is x = centre + moves·(z − offset). A variable that has a bound or is held is only scaled, so that this stays a bound. The others follow it.
type frame struct {
	centre, offset []float64
	// moves has a row for each z. order lists them so that each moves only its own variable and later ones.
	moves  [][]float64
	order  []int
	within fences
}

// newFrame returns nil where the variables will do as they are, as they do better far from the centre.
func newFrame(s *site, held int, within fences) *frame {
	// A valley is narrow once a variable has so many times the size of its width. Forward differences then lose the hundredth of the rise.
	const narrow, leastSize = 1e4, 10
	if !s.axes.Known() || s.constraints.Nonlinear.Pattern.Starts != nil || slices.ContainsFunc(s.set, isStep) {
		return nil
	}
	f := &frame{centre: slices.Clone(s.centre[:s.n]), offset: make([]float64, s.n), within: within.clone()}
	follows := func(i int) bool {
		return i != held && math.IsInf(within.lower[i], -1) && math.IsInf(within.upper[i], 1)
	}
	for _, following := range []bool{false, true} {
		for i := range s.n {
			if follows(i) == following {
				f.order = append(f.order, i)
			}
		}
	}
	f.factor(s.axes, s.errors, follows)
	sizes := 0.0
	for i, row := range f.moves {
		if row[i] > 0 {
			sizes = max(sizes, math.Abs(f.centre[i])/row[i])
		}
	}
	if sizes < narrow {
		return nil
	}
	for i, row := range f.moves {
		// A run takes its steps from the size of z. This one balances them against the rounding of x.
		f.offset[i] = max(math.Sqrt(sizes), leastSize)
		if row[i] == 0 {
			row[i], f.centre[i], f.offset[i] = 1, 0, 0
		}
	}
	return f
}

func isStep(option string) bool {
	return option == "diff_step" || option == "diff_rel_step" || option == "typical_x"
}

// factor makes the variables' parts in the axes orthogonal, in order. The row of one that has nothing of its own left stays 0.
func (f *frame) factor(axes ellipsoid.Axes, errors []float64, follows func(i int) bool) {
	const rounding = 100 * number.Epsilon
	n := len(f.order)
	parts := make([][]float64, n)
	for i := range n {
		f.moves, parts[i] = append(f.moves, make([]float64, n)), make([]float64, n)
		for k, deviation := range axes.Errors() {
			if axes.Determined(k) && errors[i] > 0 {
				parts[i][k] = deviation * axes.Move(k)[i]
			}
		}
	}
	for place, i := range f.order {
		width := floats.Norm(parts[i], 2)
		if !(width > rounding*errors[i]) {
			continue
		}
		f.moves[i][i] = width
		for _, later := range f.order[place+1:] {
			if follows(later) {
				f.moves[i][later] = floats.Dot(parts[i], parts[later]) / width
				floats.AddScaled(parts[later], -f.moves[i][later]/width, parts[i])
			}
		}
	}
}

// toX writes the point that a z stands for. One on a bound is exactly there.
func (f *frame) toX(x, z []float64) {
	clear(x)
	for i, row := range f.moves {
		floats.AddScaled(x, z[i]-f.offset[i], row)
	}
	for i := range x {
		x[i] = f.within.clamp(i, f.centre[i]+x[i])
		for _, bound := range []float64{f.within.lower[i], f.within.upper[i]} {
			if z[i] == f.scaled(i, bound) {
				x[i] = bound
			}
		}
	}
}

// scaled is the z of a variable that follows no other.
func (f *frame) scaled(i int, x float64) float64 { return (x-f.centre[i])/f.moves[i][i] + f.offset[i] }

func (f *frame) toZ(x []float64) []float64 {
	z, left := make([]float64, len(x)), slices.Clone(x)
	for _, i := range f.order {
		z[i] = f.scaled(i, left[i])
		floats.AddScaled(left, f.offset[i]-z[i], f.moves[i])
	}
	return z
}

// turn makes each row of slopes in x one of slopes in z.
func (f *frame) turn(rows []float64) {
	inX := make([]float64, len(f.moves))
	for row := range slices.Chunk(rows, len(inX)) {
		copy(inX, row)
		for i, move := range f.moves {
			row[i] = floats.Dot(move, inX)
		}
	}
}

// bounds returns the options for those of z.
func (f *frame) bounds() core.Options {
	inZ := f.within.clone()
	for i := range f.moves {
		inZ.lower[i], inZ.upper[i] = f.scaled(i, inZ.lower[i]), f.scaled(i, inZ.upper[i])
	}
	return core.Options{"lower": inZ.lower, "upper": inZ.upper}
}

// linear returns constraints on z for those on x.
func (f *frame) linear(given core.LinearConstraints) core.LinearConstraints {
	n := len(f.moves)
	inZ := core.LinearConstraints{Lower: slices.Clone(given.Lower), Upper: slices.Clone(given.Upper), Matrix: make([]float64, len(given.Lower)*n)}
	pattern := sparse.Pattern(given.Pattern)
	for k := range inZ.Lower {
		row := inZ.Matrix[k*n:][:n]
		pattern.Row(given.Matrix, n, k).AddTo(row, 1)
		atCentre := floats.Dot(row, f.centre)
		f.turn(row)
		shift := floats.Dot(row, f.offset)
		inZ.Lower[k], inZ.Upper[k] = inZ.Lower[k]-atCentre+shift, inZ.Upper[k]-atCentre+shift
	}
	return inZ
}
