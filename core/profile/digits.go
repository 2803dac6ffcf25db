package profile

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/number"
)

// digits vets the end of a run. Formulas lose theirs far from the data, and their errors would pass for a lower minimum, or a crossing.
type digits struct {
	*site
	// from is where the run began, in effect.
	from []float64
	// felt is a variable that f is known to feel there, or −1.
	felt int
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

// vet takes the end of a run.
//
// Far enough out a formula is smooth again, and wrong. So of a dip it also vets the edge, which then lies in the noise between.
func (d digits) vet(x []float64, f float64, then func(digitLoss)) {
	at := func(x []float64, clean func()) func(float64) {
		return func(scatter float64) {
			if d.isClean(scatter) {
				clean()
			} else {
				d.blame(x, then)
			}
		}
	}
	passed := func() {
		for i := range d.n {
			if d.mayBeFarOut(i, x[i]) {
				d.vouched[i] = max(d.vouched[i], math.Abs(x[i]))
			}
		}
		then(digitLoss{})
	}
	suspect := d.share(f) < -d.chance()
	for i := range d.n {
		suspect = suspect || i != d.felt && math.Abs(x[i]) > d.vouched[i] && d.mayBeFarOut(i, x[i])
	}
	switch {
	case d.share(f) > poor: // no end will rest on it
		then(digitLoss{})
		return
	case !suspect:
		passed()
		return
	}
	d.scatter(x, f, at(x, func() {
		if d.share(f) >= -d.chance() {
			passed()
			return
		}
		d.findEdge(d.from, x, f, 0, func(edge []float64, f float64) { d.scatter(edge, f, at(edge, passed)) })
	}))
}

// mayBeFarOut says that a variable has grown, and further than the parabola vouches for.
func (d digits) mayBeFarOut(i int, x float64) bool {
	const grown, widths = 1.2, 2
	return math.Abs(x) > grown*math.Abs(d.centre[i]) && (d.wild[i] || !(math.Abs(x-d.centre[i]) <= widths*d.halfWidth(i)))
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

// scatterMoves are shares of x. The first is in its last bits, which must be fine enough to follow a valley. The second changes the roundings of a sum in which x all but vanishes.
var scatterMoves = []float64{lastBits, 0x1p-24}

const lastBits = 0x1p-49

// scatter measures the most by which f at a point differs from the mean of two just beside it.
func (d digits) scatter(x []float64, f float64, then func(scatter float64)) {
	var measure func(moves []float64, most float64)
	measure = func(moves []float64, most float64) {
		switch {
		case !d.isClean(most):
			then(most)
			return
		case len(moves) == 0:
			d.findTeeth(x, f, 0, toothMoves, func(teeth float64) { then(max(most, teeth)) })
			return
		}
		d.valuesAt([][]float64{d.beside(x, moves[0]), d.beside(x, -moves[0])}, nil, func(beside []float64) {
			measure(moves[1:], max(most, math.Abs(beside[0]/2+beside[1]/2-f)))
		})
	}
	measure(scatterMoves, 0)
}

// toothMoves are shares of one variable.
var toothMoves = []float64{1e-3, 2e-2}

// findTeeth looks along each variable from the i-th on that may be far out. A sum in which it all but
// vanishes is rounded in the same way over long stretches, so that f has teeth which are smooth from near.
func (d digits) findTeeth(x []float64, f float64, i int, moves []float64, then func(scatter float64)) {
	if i == d.n {
		then(0)
		return
	}
	lower, upper := d.bounds(i)
	if !d.mayBeFarOut(i, x[i]) || len(moves) == 0 || !(2*math.Abs(moves[0]*x[i]) < min(x[i]-lower, upper-x[i])) {
		d.findTeeth(x, f, i+1, toothMoves, then)
		return
	}
	var points [][]float64
	for _, multiple := range []float64{-1, 1, -2, 2} {
		point := slices.Clone(x)
		point[i] *= 1 + multiple*moves[0]
		points = append(points, point)
	}
	d.valuesAt(points, nil, func(values []float64) {
		// In noise the fourth difference is three times the second, and in a smooth function far less. A wall is rough too, but convex.
		const smooth, rough = 0.05, 0.3
		bends := []float64{values[2] - 2*values[0] + f, values[0] - 2*f + values[1], f - 2*values[1] + values[3]}
		fourth, largest := math.Abs(bends[0]-2*bends[1]+bends[2]), floats.Norm(bends, math.Inf(1))
		switch {
		case fourth > rough*largest && !d.isClean(-slices.Min(bends)):
			then(largest)
		case fourth < smooth*largest && largest > felt*d.result.Rise: // it is not far out, and a longer move might leave its valley
			d.findTeeth(x, f, i, nil, then)
		default:
			d.findTeeth(x, f, i, moves[1:], then)
		}
	})
}

func (d digits) valuesAt(points [][]float64, known []float64, then func(values []float64)) {
	if len(points) == 0 {
		then(known)
		return
	}
	d.valueAt(points[0], func(f float64) { d.valuesAt(points[1:], append(known, f), then) })
}

// beside scales the variables that have room, by so little that the curvature of f does not show.
func (d digits) beside(x []float64, share float64) []float64 {
	const mostErrors = 1e-3
	moved, eachAlone := slices.Clone(x), math.Abs(share) == lastBits
	for i := range d.n {
		if move := math.Abs(share * x[i]); move > mostErrors*d.errors[i] && d.errors[i] > 0 {
			share *= mostErrors * d.errors[i] / move
		}
	}
	for i := range d.n {
		if lower, upper := d.bounds(i); math.Abs(share*x[i]) <= min(x[i]-lower, upper-x[i]) {
			moved[i] += share * x[i]
			if eachAlone {
				moved[i] = x[i] + share*x[i]*number.Scatter(i)
			}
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
