package jacobian

import (
	"math"

	"armijo/core/internal/kernel"
	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/probe"
	"armijo/core/internal/region"
	"armijo/internal/arena"
)

// Base is the point at which columns are measured, with its values and their norm.
type Base struct {
	X, Values []float64
	Norm      float64
}

// Order says how columns are to be measured.
type Order struct {
	// Central takes two points for each, and so measures its curvature too. Thorough then lengthens the steps as far as that allows.
	Central, Thorough bool
	// Projected takes long steps in the linear variables.
	Projected bool
	// Comparing leaves the matrix as it is, and finds the entry that is furthest off.
	Comparing bool
	// Near keeps the steps short where a variable at 0 shows no effect, for values that need not depend on it.
	Near bool
	// Trusted takes the steps as they are, however little they show. A slope near 0 is no reason for a longer one.
	Trusted bool
}

// Elsewhere is the Row of an Entry that another rank holds.
const Elsewhere = -1

// Entry is one of a given matrix, beside its difference.
type Entry struct {
	Row, Column     int
	Given, Measured float64
	// Share is the error of the whole column, beyond what that of the difference explains.
	Share float64
}

// Differences measures columns in rounds. All the points of a round are known at its start, and a column whose step proves unfit is in the next.
type Differences struct {
	Order
	// Worst is the result of Comparing.
	Worst Entry
	// Blocked is 1 for each variable beside which the function is not finite, or too rough for a difference.
	Blocked []float64
	// Rising is 1 for each variable whose second difference, where one was taken, adds to the values' norm.
	Rising []float64

	matrix  *Matrix        `saved:"-"`
	split   *Split         `saved:"-"`
	store   Store          `saved:"-"`
	columns *Columns       `saved:"-"`
	params  *probe.Params  `saved:"-"`
	bounds  *region.Bounds `saved:"-"`

	// first and second are the values that each variable takes in this round, or NaN.
	first, second []float64
	// step is the last one's signed length, and change the norm of its effect, or +Inf.
	step, change []float64
	// bend is the norm of its second difference, and longer the change of a longer step in the round before. Either may be 0.
	bend, longer []float64
	// failures counts the points that were not finite, and lengthened is 1 once a step has proved too short.
	failures, lengthened []float64
	// cursor is twice the variable of the open point, and one more for its second.
	cursor, round int
	changes       []float64 // of the values, at a variable's first point
}

// Store is where columns are kept.
type Store interface {
	// SetColumn sets one to scale·v.
	SetColumn(j int, scale float64, v []float64)
}

// Setting is what a Differences works on.
type Setting struct {
	// Store takes the columns. Matrix is needed only for Comparing, and for values that are split over ranks.
	Store   Store
	Matrix  *Matrix
	Columns *Columns
	Params  *probe.Params
	Bounds  *region.Bounds
}

// Take takes the vectors for m values of n variables.
func (d *Differences) Take(memory *arena.Arena, m, n int, s Setting) {
	d.store, d.matrix, d.columns, d.params, d.bounds = s.Store, s.Matrix, s.Columns, s.Params, s.Bounds
	d.split = &whole
	if s.Matrix != nil {
		d.split = &s.Matrix.Split
	}
	arena.TakeEach(memory, n, &d.Blocked, &d.Rising, &d.first, &d.second, &d.step, &d.change, &d.bend, &d.longer, &d.failures, &d.lengthened)
	d.changes, d.cursor = arena.Take[float64](memory, m), 2*n
}

// Forget drops the steps that showed nothing, for a point far from the last.
func (d *Differences) Forget() { clear(d.step) }

// Begin starts on the columns that are wanted, and says whether any needs a point.
func (d *Differences) Begin(at *Base, order Order, wanted func(j int) bool) (more bool) {
	d.Order, d.Worst, d.round = order, Entry{}, 0
	d.columns.Weigh(at.X, at.Norm)
	for j, x := range at.X {
		d.first[j], d.second[j] = math.NaN(), math.NaN()
		if !wanted(j) {
			continue
		}
		d.Blocked[j], d.Rising[j], d.failures[j], d.lengthened[j], d.longer[j] = 0, 0, 0, 0, 0
		step := d.ideal(j, x)
		if hidden := d.columns.Norm[j] == 0; hidden && !d.chosen(j) {
			step, d.lengthened[j] = max(step, math.Abs(d.step[j])), number.Truth(math.Abs(d.step[j]) > step)
		}
		d.plan(j, x, step)
	}
	return d.seek(0)
}

func (d *Differences) linear(j int) bool { return d.Projected && d.columns.Linear[j] != 0 }

func (d *Differences) paired(j int) bool { return d.Central && !d.linear(j) }

// chosen says that the user has given a variable's step.
func (d *Differences) chosen(j int) bool {
	return !d.linear(j) && !(math.IsNaN(d.params.Step.At(j)) && math.IsNaN(d.params.RelStep.At(j)))
}

func (d *Differences) ideal(j int, x float64) float64 {
	switch absolute := d.params.Step.At(j); {
	case d.linear(j):
		return d.columns.long(j, x)
	case !math.IsNaN(absolute):
		return absolute
	case d.chosen(j):
		return d.params.RelStep.At(j) * d.columns.Magnitude(j, x)
	case d.Central:
		return d.columns.central(j, x)
	}
	return d.columns.Forward(j, x)
}

// plan places a variable's points within its bounds, on the side of the step if there is room.
func (d *Differences) plan(j int, x, step float64) {
	step = math.Copysign(number.AtLeast(math.Abs(step), 4*number.Epsilon*math.Abs(x)), step)
	if lower, upper := d.bounds.At(j); !d.paired(j) && step > 0 && lower <= x && x < x+step && x+2*step < upper { // as nearly all are
		d.open(j, x, x+step, math.NaN())
		return
	}
	ahead, behind := math.Abs(d.bounds.Toward(j, step)-x), math.Abs(d.bounds.Toward(j, -step)-x)
	bothSides := d.paired(j) && d.failures[j] == 0 && min(ahead, behind) >= math.Abs(step)
	span := 1 + number.Truth(d.paired(j) && !bothSides)
	if ahead < span*math.Abs(step) && behind > ahead {
		step, ahead = -step, behind
	}
	step = math.Copysign(min(math.Abs(step), ahead/span), step)
	first, second := d.bounds.Inside(j, x+step), d.bounds.Inside(j, x+2*step)
	if bothSides {
		second = d.bounds.Inside(j, x-step)
	}
	if !d.paired(j) || second == first || second == x {
		second = math.NaN()
	}
	if first == x { // equal bounds leave no room
		d.drop(j)
		return
	}
	d.open(j, x, first, second)
}

func (d *Differences) open(j int, x, first, second float64) {
	d.first[j], d.second[j], d.step[j], d.change[j], d.bend[j] = first, second, first-x, 0, 0
}

func (d *Differences) drop(j int) {
	if !d.Comparing {
		clear(d.changes)
		d.store.SetColumn(j, 0, d.changes)
		d.columns.Norm[j] = 0
	}
}

func (d *Differences) value(cursor int) float64 {
	if cursor%2 == 0 {
		return d.first[cursor/2]
	}
	return d.second[cursor/2]
}

// next returns the first point of the round from a cursor on, or the end.
func (d *Differences) next(cursor int) int {
	for cursor < 2*len(d.first) && math.IsNaN(d.value(cursor)) {
		cursor++
	}
	return cursor
}

func (d *Differences) seek(cursor int) (more bool) {
	d.cursor = d.next(cursor)
	return d.Active()
}

// Active says that a point is open.
func (d *Differences) Active() bool {
	return d.cursor < 2*len(d.first)
}

// Pending counts the points that are left in this round.
func (d *Differences) Pending() (count int) {
	for cursor := d.cursor; cursor < 2*len(d.first); cursor = d.next(cursor + 1) {
		count++
	}
	return count
}

// Place writes the k-th of them.
func (d *Differences) Place(at *Base, k int, x []float64) {
	cursor := d.cursor
	for range k {
		cursor = d.next(cursor + 1)
	}
	copy(x, at.X)
	x[cursor/2] = d.value(cursor)
}

// Tell takes the values at the open point, which it overwrites, and says whether there is another.
func (d *Differences) Tell(at *Base, values []float64) (more bool) {
	j := d.cursor / 2
	switch {
	case d.cursor%2 == 1:
		kernel.Difference(values, values, at.Values)
		d.takePair(j, at, values)
	case math.IsNaN(d.second[j]):
		d.takeColumn(j, at.X[j], values, root(d.split.Sum(kernel.Difference(values, values, at.Values))))
	default:
		kernel.Difference(d.changes, values, at.Values)
	}
	return d.seek(d.cursor+1) || d.review(at)
}

// takePair takes the changes at a second point, and makes of both the slope of their parabola.
func (d *Differences) takePair(j int, at *Base, changes []float64) {
	x := at.X[j]
	offsets := [2]float64{1, (d.second[j] - x) / d.step[j]}
	// Both are linear in the two changes, so no entry needs a division.
	slope1, curvature1 := number.Parabola(offsets, [2]float64{1, 0})
	slope2, curvature2 := number.Parabola(offsets, [2]float64{0, 1})
	var bends, rise float64
	for i, second := range changes {
		slope, curvature := slope1*d.changes[i]+slope2*second, curvature1*d.changes[i]+curvature2*second
		changes[i], bends, rise = slope, bends+curvature*curvature, rise+curvature*at.Values[i]
	}
	bends, rise, change := d.split.Sum(bends), d.split.Sum(rise), d.split.Norm(changes)
	d.bend[j] = root(bends)
	d.Rising[j] = number.Truth(rise > noise.Clear*d.columns.Noise()*at.Norm)
	const noiseInBend = 3 // a second difference has √6 times that of a value
	if length := math.Abs(d.step[j]) * change / max(d.bend[j], noiseInBend*d.columns.Noise()); number.Positive(length) {
		d.columns.length[j] = length
	}
	d.takeColumn(j, x, changes, change)
}

// takeColumn takes the changes that a variable's step makes, with their norm.
func (d *Differences) takeColumn(j int, x float64, changes []float64, change float64) {
	step := d.step[j]
	d.change[j] = change
	norm := d.change[j] / math.Abs(step)
	switch {
	case !number.Finite(norm * norm):
		d.change[j] = math.Inf(1)
	case d.Comparing:
		if !d.tooShort(j, x) {
			d.compare(j, changes)
		}
	default:
		d.store.SetColumn(j, 1/step, changes)
		d.columns.Norm[j] = norm
	}
}

// compare holds a given column against the changes, and takes what lies between them for its error.
func (d *Differences) compare(j int, changes []float64) {
	step, gap := d.step[j], Entry{Column: j}
	var squares float64
	for i, change := range changes {
		given, measured := d.matrix.Row(i)[j], change/step
		squares += (given - measured) * (given - measured)
		if math.Abs(given-measured) > math.Abs(gap.Given-gap.Measured) {
			gap.Row, gap.Given, gap.Measured = i, given, measured
		}
	}
	squares = d.split.Sum(squares)
	if own := math.Abs(gap.Given - gap.Measured); d.split.Max(own) != own {
		gap.Row = Elsewhere
	}
	norm, length := max(d.columns.Norm[j], d.change[j]/math.Abs(step)), d.columns.length[j]
	explained := d.columns.Noise() / math.Abs(step) / norm
	if length > 0 {
		explained += step / length * step / length
	}
	gap.Share = math.Sqrt(squares)/norm - noise.Above*explained
	if gap.Share > d.columns.Error[j] {
		d.columns.Error[j] = gap.Share
	}
	if gap.Share > d.Worst.Share {
		d.Worst = gap
	}
}

// Coherent says that a loaded one stays within its vectors.
func (d *Differences) Coherent() bool {
	return d.cursor >= 0 && d.cursor <= 2*len(d.first) && (d.matrix != nil || !d.Comparing)
}
