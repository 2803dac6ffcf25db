// Package qp minimizes a strictly convex quadratic under linear constraints, by the dual active-set method of Goldfarb and Idnani.
//
// It starts at the minimum without constraints, and adds the most violated one at a time, releasing any whose multiplier comes to 0 on
// the way. So it needs no feasible start, and finds out where there is none. The Hessian comes as a factor of its inverse, and is never formed.
package qp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/number"
	"armijo/internal/arena"
)

// Problem is to minimize gᵀs + ½sᵀBs. Constraint k < n bounds sₖ, and constraint n + k the product of s with row k.
type Problem struct {
	G    []float64
	Rows []float64
	// Lower and Upper have an entry for each constraint. They may be infinite, or equal.
	Lower, Upper []float64
}

// Status is how a solve has ended.
type Status int

// The statuses.
const (
	Solved Status = iota
	Infeasible
	// Stalled says that rounding has made the active set cycle, or that the data are not finite.
	Stalled
)

const (
	// A constraint counts as met to within this share of its own terms.
	feasibility = 1e-12
	// A normal depends on the active ones if less than this share of it lies outside their span.
	dependence = 1e-13
	// Each constraint may enter so many times, on average. One or two is usual.
	mostEntries = 20
)

// Solver holds the memory for problems of one size.
type Solver struct {
	workingSet
	problem Problem
	norms   []float64 // of each constraint's normal, in the metric
	normal  []float64
}

// New takes that for n variables and so many rows.
func New(memory *arena.Arena, n, rows int) *Solver {
	q := arena.Part[Solver](memory)
	q.take(memory, n)
	q.norms, q.normal = arena.Take[float64](memory, n+rows), arena.Take[float64](memory, n)
	return q
}

// Axis returns the k-th of n directions, for the caller to write before each Solve. B⁻¹ is the sum of their outer products.
func (q *Solver) Axis(k int) []float64 { return q.axis(k) }

// Solve writes the minimum to step, and returns how far the quadratic falls to it from 0.
func (q *Solver) Solve(problem Problem, step []float64) (decrease float64, status Status) {
	q.problem, q.active = problem, q.active[:0]
	for k := range q.norms {
		q.project(k, 1)
		q.norms[k] = floats.Norm(q.normal, 2)
	}
	for range mostEntries * len(q.norms) {
		decrease = q.minimum(problem.G, step)
		k, side := q.mostViolated(step)
		switch {
		case !number.Finite(decrease):
			return 0, Stalled
		case k < 0:
			return decrease, Solved
		}
		if entered := q.enter(k, side, step); !entered {
			return 0, Infeasible
		}
	}
	return 0, Stalled
}

// Multiplier is that of a constraint at the minimum: positive on its lower side, negative on its upper, and 0 if it is not active.
func (q *Solver) Multiplier(constraint int) float64 {
	for place, k := range q.active {
		if k == constraint {
			return q.side[place] * q.multipliers[place]
		}
	}
	return 0
}

// value returns a constraint's product with a vector, and the size of its terms.
func (q *Solver) value(k int, v []float64) (sum, terms float64) {
	if k < q.n {
		return v[k], math.Abs(v[k])
	}
	for i, entry := range q.problem.Rows[(k-q.n)*q.n:][:q.n] {
		sum, terms = sum+entry*v[i], terms+math.Abs(entry*v[i])
	}
	return sum, terms
}

// project sets normal to a constraint's slopes along the axes, toward the inside of one of its sides.
func (q *Solver) project(k int, side float64) {
	for j := range q.normal {
		slope, _ := q.value(k, q.axis(j))
		q.normal[j] = side * slope
	}
}

// mostViolated returns the constraint that is furthest away in the metric, or −1. side is 1 for its lower limit, and −1 for its upper.
func (q *Solver) mostViolated(step []float64) (constraint int, side float64) {
	constraint, furthest := -1, 0.0
	for k, norm := range q.norms {
		value, terms := q.value(k, step)
		below, above := q.problem.Lower[k]-value, value-q.problem.Upper[k]
		violation := max(below, above)
		if violation > feasibility*terms+dependence*norm*q.length && violation/norm > furthest && !q.has(k) {
			constraint, side, furthest = k, math.Copysign(1, below-above), violation/norm
		}
	}
	return constraint, side
}

// enter makes a constraint active, and says whether it can be met beside those that cannot be released.
func (q *Solver) enter(k int, side float64, step []float64) (entered bool) {
	limit := side * q.problem.Lower[k]
	if side < 0 {
		limit = side * q.problem.Upper[k]
	}
	value, _ := q.value(k, step)
	violation, multiplier := limit-side*value, 0.0
	for {
		q.project(k, side)
		free, toMeet := floats.Norm(q.normal[len(q.active):], 2), math.Inf(1)
		if free > dependence*q.norms[k] {
			toMeet = violation / free / free
		}
		rates := q.rates(q.normal)
		toRelease, released := math.Inf(1), -1
		for place, rate := range rates {
			if other := q.active[place]; rate > 0 && q.problem.Lower[other] < q.problem.Upper[other] && q.multipliers[place]/rate < toRelease {
				toRelease, released = q.multipliers[place]/rate, place
			}
		}
		t := min(toMeet, toRelease)
		if !number.Finite(t) {
			return false
		}
		floats.AddScaled(q.multipliers[:len(rates)], -t, rates)
		multiplier, violation = multiplier+t, violation-t*free*free
		if toMeet <= toRelease {
			q.add(k, side, limit, multiplier, q.normal)
			return true
		}
		q.drop(released)
	}
}
