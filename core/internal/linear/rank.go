package linear

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	lapack "gonum.org/v1/gonum/lapack/gonum"

	"armijo/core/internal/noise"
	"armijo/internal/arena"
)

// This file takes out of the model the combinations of variables whose effect may be only the errors of J.

type pivoting struct {
	order     []int
	tau, work []float64
}

func (p *pivoting) take(memory *arena.Arena, n int) {
	p.order, p.tau, p.work = arena.Take[int](memory, n), arena.Take[float64](memory, n), arena.Take[float64](memory, 3*n+1)
}

// mostError is the most that counts against a column here. With more, as from a step that the user chose, well-determined variables would be lost.
const mostError = 1e-3

// truncate keeps the rows that stand clear. It adds one against each combination that is left, so that a step has none of them.
func (o *Model) truncate() {
	k, p, sorted := len(o.free), &o.pivoting, &o.damped
	errors := o.w[:k]
	for i := range errors {
		errors[i], p.order[i] = min(o.errors[i], mostError), -1
	}
	sorted.copyFrom(&o.sum)
	for i := range k {
		floats.Div(sorted.row(i)[:k], errors)
	}
	lapack.Implementation{}.Dgeqp3(k, k, sorted.entries, k+1, p.order[:k], p.tau[:k], p.work, len(p.work))
	lapack.Implementation{}.Dorm2r(blas.Left, blas.Trans, k, 1, k, sorted.entries, k+1, p.tau[:k], sorted.entries[k:], k+1, p.work)
	for o.Rank = 0; o.Rank < k && math.Abs(sorted.row(o.Rank)[o.Rank]) > clearance; {
		o.Rank++
	}
	if o.Rank == k {
		return
	}
	o.sum.reset(k)
	for i := range o.Rank {
		row := o.u[:k+1]
		clear(row)
		for l := i; l < k; l++ {
			row[p.order[l]] = sorted.row(i)[l] * errors[p.order[l]]
		}
		row[k] = sorted.row(i)[k]
		o.sum.absorbRow(row)
	}
	doubt := o.findIdle(errors)
	o.forbidIdle()
	o.invert()
	o.Doubt = doubt
}

// idle is a combination without an effect.
func (o *Model) idle(i int) []float64 { return o.block[i*len(o.free):][:len(o.free)] }

// findIdle finds one for each variable beyond the rank, notes which variables are in it, and returns the Doubt of the rest.
func (o *Model) findIdle(errors []float64) (doubt float64) {
	k, order, sorted := len(o.free), o.pivoting.order, &o.damped
	if o.Rank > 0 {
		lapack.Implementation{}.Dtrti2(blas.Upper, blas.NonUnit, o.Rank, sorted.entries, k+1)
	}
	clear(o.block[:k*(k-o.Rank)])
	for i := range o.Rank {
		blur := floats.Norm(sorted.row(i)[i:o.Rank], 2) // what errors of 1 make of this variable's part
		doubt = math.Hypot(doubt, blur)
		for l := o.Rank; l < k; l++ {
			if part := o.idlePart(i, l); math.Abs(part) > noise.Above*blur {
				o.idle(l - o.Rank)[order[i]], o.Lost[o.free[order[i]]] = part/errors[order[i]], 1
			}
		}
	}
	for l := o.Rank; l < k; l++ {
		o.idle(l - o.Rank)[order[l]], o.Lost[o.free[order[l]]] = 1/errors[order[l]], 1
	}
	return doubt
}

// idlePart is how the i-th variable in the order of the pivots makes up for the l-th, which is beyond the rank.
func (o *Model) idlePart(i, l int) (part float64) {
	for a := i; a < o.Rank; a++ {
		part -= o.damped.row(i)[a] * o.damped.row(a)[l]
	}
	return part
}

// pivotedAxis is a column of the inverse of the rows that were kept. Beyond the rank it is an idle combination, as long as findIdle takes it to be.
func (o *Model) pivotedAxis(a int) []float64 {
	move, order := o.u[:len(o.free)], o.pivoting.order
	clear(move)
	for i := range min(a+1, o.Rank) {
		move[order[i]] = o.damped.row(i)[a]
		if a >= o.Rank {
			move[order[i]] = o.idlePart(i, a) / noise.Above
		}
	}
	if a >= o.Rank {
		move[order[a]] = 1.0 / noise.Above
	}
	for i := range move {
		move[i] /= min(o.errors[i], mostError)
	}
	return move
}

// forbidIdle adds the rows that leave the shortest step, in the variables' sizes, as the only minimum.
func (o *Model) forbidIdle() {
	const leastShare = 1e-6 // of the largest damping. With less, the rows would all but depend on each other
	k := len(o.free)
	weights, largest := o.v[:k], floats.Max(o.damping[:k])
	for i := range weights {
		weights[i] = max(o.damping[i]/largest, leastShare)
	}
	for i := range k - o.Rank {
		own := o.idle(i)
		floats.Mul(own, weights)
		for range 2 { // the second pass takes out the rounding of the first
			for earlier := range i {
				floats.AddScaled(own, -floats.Dot(own, o.idle(earlier)), o.idle(earlier))
			}
			floats.Scale(1/floats.Norm(own, 2), own)
		}
		row := o.u[:k+1]
		floats.MulTo(row[:k], own, weights)
		row[k] = 0
		floats.Scale(1/floats.Norm(row, 2), row)
		o.sum.absorbRow(row)
	}
}
