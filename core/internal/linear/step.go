package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/number"
	"armijo/core/internal/qp"
)

// Room is how far each variable may move down and up. The zero Room has no limits.
type Room struct{ Lower, Upper []float64 }

// Step writes the minimum within a radius, which may be infinite, and returns how far the model falls to it.
func (o *Model) Step(step []float64, radius float64, room *Room) (fall float64) {
	full := o.fullStep()
	o.isDamped = !(full.length <= (1+leeway)*radius || math.IsInf(radius, 1))
	u, fall := full.u[:len(o.free)], full.fall
	if o.isDamped {
		u = o.u[:len(u)]
		o.damp(u, radius)
		fall = o.sum.fall(u)
	}
	if room.Lower != nil && !o.fits(u, room) {
		u = o.u[:copy(o.u, u)]
		o.confine(u, room)
		fall = o.sum.fall(u)
	}
	o.expand(step, u)
	return fall * o.scale * o.scale
}

// A step may be longer or shorter than its radius by this share.
const leeway = 0.1

// fullStep is the model's own minimum. Most steps are that, and each model is asked for two.
type fullStep struct {
	known        bool
	u            []float64
	length, fall float64
}

func (o *Model) fullStep() *fullStep {
	full := &o.full
	if !full.known {
		u := full.u[:len(o.free)]
		o.sum.minimum(u)
		full.known, full.length, full.fall = true, o.weigh(u), o.sum.fall(u)
	}
	return full
}

// weigh returns the length of a step, and leaves its parts in v.
func (o *Model) weigh(u []float64) float64 {
	v, damping := o.v[:len(u)], o.damping[:len(u)]
	for i, move := range u {
		v[i] = move * damping[i]
	}
	return number.Norm(v)
}

// inForce is the triangle of the last Step.
func (o *Model) inForce() *triangle {
	if o.isDamped {
		return &o.damped
	}
	return &o.sum
}

// Correct writes the step that answers a gradient, with the damping of the last Step.
func (o *Model) Correct(step, gradient []float64) {
	u := o.u[:len(o.free)]
	for i, j := range o.free {
		u[i] = -gradient[j] / o.scale * o.factors[i]
	}
	o.inForce().solveTransposed(u)
	o.inForce().solve(u)
	o.expand(step, u)
}

// Length is that of a step, as a radius counts it.
func (o *Model) Length(step []float64) float64 {
	var squares float64
	for _, j := range o.free {
		share := step[j] / o.Size[j]
		squares += share * share
	}
	return math.Sqrt(squares)
}

func (o *Model) expand(step, u []float64) {
	clear(step)
	for i, j := range o.free {
		step[j] = u[i] * o.unit[i]
	}
}

// damp finds the damping λ at which the step is about as long as the radius, by Newton's method on the reciprocal of its length.
func (o *Model) damp(u []float64, radius float64) {
	const mostTries = 30
	k := len(o.free)
	damping, v := o.damping[:k], o.v[:k]
	o.damped.copyFrom(&o.sum)
	var lambda, low, high float64
	for try := range mostTries {
		o.damped.minimum(u)
		length := o.weigh(u)
		if length <= (1+leeway)*radius && length >= (1-leeway)*radius {
			return
		}
		if try == 0 {
			o.sum.slopes(o.w[:k])
			high = number.Norm(floats.DivTo(o.w[:k], o.w[:k], damping)) / radius
		}
		if length < radius {
			high = lambda
		} else {
			low = lambda
		}
		for i := range v {
			v[i] = v[i] / length * damping[i]
		}
		o.damped.solveTransposed(v)
		lambda += (length/radius - 1) / number.Dot(v, v)
		if !(low < lambda && lambda < high) {
			lambda = max(high/1000, math.Sqrt(low)*math.Sqrt(high))
		}
		o.damped.copyFrom(&o.sum)
		for i := range k {
			clear(o.w)
			o.w[i] = math.Sqrt(lambda) * damping[i]
			o.damped.absorbRow(o.w)
		}
	}
	o.damped.minimum(u)
}

func (o *Model) fits(u []float64, room *Room) bool {
	for i, j := range o.free {
		if move := u[i] * o.unit[i]; !(room.Lower[j] <= move && move <= room.Upper[j]) {
			return false
		}
	}
	return true
}

// confine replaces a step that leaves the room by the minimum of the damped model inside it.
func (o *Model) confine(u []float64, room *Room) {
	k := len(o.free)
	number.Fill(o.lower, math.Inf(-1))
	number.Fill(o.high, math.Inf(1))
	for i, j := range o.free {
		o.lower[i], o.high[i] = room.Lower[j]/o.unit[i], room.Upper[j]/o.unit[i]
	}
	n := len(o.Free)
	for i := range n { // the variables that are not free only fill the solver up
		axis := o.bounded.Axis(i)
		clear(axis)
		axis[i] = 1
		if i < k {
			o.inForce().inverseColumn(i, axis[:k])
		}
	}
	slopes, solution := o.v[:n], o.w[:n]
	o.sum.slopes(slopes)
	_, status := o.bounded.Solve(qp.Problem{G: slopes, Lower: o.lower, Upper: o.high}, solution)
	share := 1.0 // of the step, as far as its first bound
	for i := range u {
		if inside := min(max(u[i], o.lower[i]), o.high[i]); inside != u[i] {
			share = min(share, inside/u[i])
		}
	}
	floats.Scale(share, u)
	if status != qp.Solved {
		return
	}
	for i := range u {
		solution[i] = min(max(solution[i], o.lower[i]), o.high[i])
		if multiplier := o.bounded.Multiplier(i); multiplier > 0 {
			solution[i] = o.lower[i]
		} else if multiplier < 0 {
			solution[i] = o.high[i]
		}
	}
	if o.sum.fall(solution) > o.sum.fall(u) {
		copy(u, solution)
	}
}

// Augment adds ½dᵀSd to the model, for a symmetric S of all the variables. It declines one that would leave too little curvature.
func (o *Model) Augment(s []float64) (added bool) {
	const leastShare = 0.01 // of its curvature that any direction keeps
	k, n := len(o.free), len(o.Free)
	if k == 0 {
		return false
	}
	// Along the axes the model's own Hessian is the identity, so that no condition number is squared.
	hessian, product, move := triangle{o.block, k}, o.u[:k], o.v[:k]
	for a := range k {
		for l, entry := range o.axis(a)[:a+1] {
			move[l] = entry * o.factors[l]
		}
		for i, j := range o.free[:a+1] {
			row, sum := s[j*n:][:n], 0.0
			for l, other := range o.free[:a+1] {
				sum += row[other] * move[l]
			}
			product[i] = sum * o.factors[i]
		}
		for b := range a + 1 {
			hessian.entries[b*(k+1)+a] = number.Dot(o.axis(b)[:b+1], product)
		}
		hessian.row(a)[a]++
		hessian.row(a)[k] = o.sum.row(a)[k]
	}
	if !hessian.cholesky(leastShare) {
		return false
	}
	for a := range k {
		row, weights := o.sum.row(a), hessian.row(a)
		for l := a; l < k; l++ {
			row[l] *= weights[a]
		}
		for b := a + 1; b < k; b++ {
			number.AddScaled(row[b:], weights[b], o.sum.row(b)[b:k])
		}
		row[k] = weights[k]
	}
	o.full.known = false
	return true
}
