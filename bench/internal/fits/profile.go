package fits

import (
	"math"
	"slices"

	"armijo/bench/internal/fits/newton"
)

// profile is the minimum over the other parameters, as one moves from the answer to one side.
// It follows the answer's own valley in short steps, so that a mixture's components never swap.
type profile struct {
	reference *Reference
	parameter int
	// direction is ±1, and bound is where that side ends, perhaps at infinity.
	direction, bound float64
	// scale is the standard error, or a stand-in where the answer is on a bound.
	scale float64
	// nodes start at the answer and lead outwards.
	nodes []node
	// complete says that the nodes reach the bound, or farthest if that is infinite.
	complete bool
}

// node is a point of a profile.
type node struct {
	x    []float64
	rise float64
	// curvature is from here or nearby, and nil if no other parameter is free.
	curvature *newton.Quadratic
}

// farthest is how many standard errors away a profile that has not risen is taken to be level for good.
const farthest = 1000

// trace follows a profile until it has risen by top, or is complete, or Newton's method loses it.
func (r *Reference) trace(parameter int, direction, top float64) *profile {
	const smallRise, largeRise, shortestStep = 0.05, 0.5, 1e-6
	answer, limits := r.Answer, r.Clean.Variables[parameter]
	origin := answer.X[parameter]
	p := &profile{
		reference: r, parameter: parameter, direction: direction, bound: limits.Clamp(direction * math.Inf(1)),
		scale: answer.StandardErrors[parameter], nodes: []node{{x: answer.X}},
	}
	if math.IsNaN(p.scale) {
		p.scale = 0.1 * limits.Size(origin)
	}
	for step := p.scale / 4; step > shortestStep*p.scale; {
		last := p.nodes[len(p.nodes)-1]
		at := last.x[parameter]
		p.complete = at == p.bound || math.IsInf(p.bound, 0) && math.Abs(at-origin) >= farthest*p.scale
		if p.complete || last.rise > top {
			break
		}
		next, found := p.at(limits.Clamp(at+direction*step), false)
		change := math.Abs(next.rise - last.rise)
		if !found || change > largeRise {
			step /= 2
			continue
		}
		p.nodes = append(p.nodes, next)
		if change < smallRise {
			step *= 1.5
		}
	}
	return p
}

// at finds the profile's point at v, from the line through the two nearest nodes.
// With borrow, a node's Hessian may vouch for that guess, which saves most of the work.
func (p *profile) at(v float64, borrow bool) (node, bool) {
	k := min(p.countBefore(v), len(p.nodes)-1)
	x := slices.Clone(p.nodes[k].x)
	if k > 0 {
		from, to := p.nodes[k-1].x, p.nodes[k].x
		share := (v - from[p.parameter]) / (to[p.parameter] - from[p.parameter])
		for i, limits := range p.reference.Clean.Variables {
			x[i] = limits.Clamp(from[i] + share*(to[i]-from[i]))
		}
	}
	x[p.parameter] = v
	var nearby *newton.Quadratic
	if borrow {
		nearby = p.nodes[k].curvature
	}
	floor, found := p.reference.Clean.Holding(x, p.parameter).Settle(x, nearby)
	return node{floor.X, floor.F - p.reference.Answer.F, floor.Curvature}, found
}

// countBefore counts the nodes that lie short of v.
func (p *profile) countBefore(v float64) (count int) {
	for count < len(p.nodes) && p.direction*(v-p.nodes[count].x[p.parameter]) > 0 {
		count++
	}
	return count
}

// highestBefore is the largest rise at the nodes that lie short of v.
func (p *profile) highestBefore(v float64) (rise float64) {
	for _, n := range p.nodes[:p.countBefore(v)] {
		rise = max(rise, n.rise)
	}
	return rise
}
