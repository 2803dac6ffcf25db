package profile

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// digits vets the end of a run. Formulas lose theirs far from the data, and their errors would pass for a lower minimum, or a crossing.
type digits struct {
	*site
	// from is where the run began, in effect.
	from []float64
}

// digitLoss says where f has lost its digits, if it has.
type digitLoss struct {
	lost bool
	// stray is the variable that has gone there, and at its value. It is −1 if f is no cleaner where the run began.
	stray int
	at    float64
}

// isClean says that a scatter in f is too small to matter, or no more than at the minimum.
func (d digits) isClean(scatter float64) bool {
	return scatter <= max(innerTolerance*d.result.Rise, 2*noiseMargin*d.noise)
}

// vet takes the end of a run, with its f and the noise that it has found there.
//
// Far enough out a formula is smooth again, and wrong. So of a dip it also vets the edge, which then lies in the noise between.
func (d digits) vet(x []float64, f, noise float64, then func(digitLoss)) {
	at := func(x []float64, clean func()) func(float64) {
		return func(scatter float64) {
			if d.isClean(scatter) {
				clean()
			} else {
				d.blame(x, then)
			}
		}
	}
	if noise > 0 && !d.isClean(noise) {
		d.blame(x, then)
		return
	}
	passed := func() { then(digitLoss{}) }
	d.scatter(x, f, at(x, func() {
		if d.share(f) >= -d.chance() {
			passed()
			return
		}
		d.findEdge(d.from, x, f, 0, func(edge []float64, f float64) { d.scatter(edge, f, at(edge, passed)) })
	}))
}

// findEdge bisects the way to a point in a dip.
func (d digits) findEdge(above, below []float64, fBelow float64, halvings int, then func(x []float64, f float64)) {
	const enough = 8 // to come from where an exponential overflows to where it is noisy
	if halvings == enough {
		then(below, fBelow)
		return
	}
	middle := floats.AddTo(make([]float64, len(above)), above, below)
	floats.Scale(0.5, middle)
	d.valueAt(middle, func(f float64) {
		if d.share(f) < -d.chance() {
			d.findEdge(above, middle, f, halvings+1, then)
		} else {
			d.findEdge(middle, below, fBelow, halvings+1, then)
		}
	})
}

// scatterMoves are shares of x: enough to change the roundings in f, and those of a sum in which x all but vanishes.
var scatterMoves = []float64{0x1p-46, 0x1p-24}

// scatter measures the most by which f at a point differs from the mean of two just beside it.
func (d digits) scatter(x []float64, f float64, then func(scatter float64)) {
	var measure func(moves []float64, most float64)
	measure = func(moves []float64, most float64) {
		if len(moves) == 0 || !d.isClean(most) {
			then(most)
			return
		}
		d.valueAt(d.beside(x, moves[0]), func(above float64) {
			d.valueAt(d.beside(x, -moves[0]), func(below float64) { measure(moves[1:], max(most, math.Abs(above/2+below/2-f))) })
		})
	}
	measure(scatterMoves, 0)
}

// beside scales the variables that have room, by so little that the curvature of f does not show.
func (d digits) beside(x []float64, share float64) []float64 {
	const mostErrors = 1e-3
	moved := slices.Clone(x)
	for i := range d.n {
		if move := math.Abs(share * x[i]); move > mostErrors*d.errors[i] && d.errors[i] > 0 {
			share *= mostErrors * d.errors[i] / move
		}
	}
	for i := range d.n {
		if lower, upper := d.bounds(i); math.Abs(share*x[i]) <= min(x[i]-lower, upper-x[i]) {
			moved[i] += share * x[i]
		}
	}
	return moved
}

// blame finds the variable whose return makes f clean again.
func (d digits) blame(x []float64, then func(digitLoss)) {
	var moved []int
	for i := range d.n {
		if x[i] != d.from[i] {
			moved = append(moved, i)
		}
	}
	distance := func(i int) float64 { // those without a standard error come first
		sizes := math.Abs(x[i]-d.from[i]) / (math.Abs(x[i]) + math.Abs(d.from[i]))
		if math.IsNaN(d.errors[i]) {
			return 1 + sizes
		}
		return sizes
	}
	slices.SortStableFunc(moved, func(a, b int) int { return cmp.Compare(distance(b), distance(a)) })
	var try func(suspects []int)
	try = func(suspects []int) {
		if len(suspects) == 0 { // it takes several
			then(digitLoss{true, moved[0], x[moved[0]]})
			return
		}
		i, back := suspects[0], slices.Clone(x)
		back[i] = d.from[i]
		d.isCleanAt(back, func(clean bool) {
			if clean {
				then(digitLoss{true, i, x[i]})
			} else {
				try(suspects[1:])
			}
		})
	}
	d.isCleanAt(d.from, func(clean bool) {
		if clean && moved != nil {
			try(moved)
		} else {
			then(digitLoss{lost: true, stray: -1})
		}
	})
}

func (d digits) isCleanAt(x []float64, then func(clean bool)) {
	d.valueAt(x, func(f float64) { d.scatter(x, f, func(scatter float64) { then(d.isClean(scatter)) }) })
}
