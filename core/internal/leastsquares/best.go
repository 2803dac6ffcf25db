package leastsquares

import (
	"math"

	"armijo/core/internal/ellipsoid"
	"armijo/core/internal/number"
	"armijo/core/internal/status"
	"armijo/internal/arena"
)

// best is the result so far.
type best struct {
	point
	// followed says that it is the accepted point of the descent under way.
	followed bool
	stepNorm float64

	// settled says that a descent has converged here, and that the rest holds.
	settled            bool
	outcome            status.Outcome
	covariance, errors []float64
	axes               ellipsoid.Axes
	fall, band         float64
	rank, freedom      int
}

// sameShare of f tells one minimum from another.
const sameShare = 1e-7

func (b *best) take(memory *arena.Arena, m, n int, dense bool) {
	b.point.take(memory, m, n)
	if dense {
		b.covariance, b.errors, b.axes = arena.TakeSquare(memory, n), arena.Take[float64](memory, n), ellipsoid.Take(memory, n)
	}
}

func (b *best) begin(x []float64) {
	copy(b.X, x)
	number.Fill(b.G, math.NaN())
	number.Fill(b.R, math.NaN())
	b.F, b.settled = math.NaN(), true
	b.unsettle()
}

func (b *best) exists() bool { return !math.IsNaN(b.F) }

// leave is for the start of another descent.
func (b *best) leave() { b.followed = false }

// offer takes a point that is lower. A minimum gives way only to one that is clearly so: of two that are alike, the first is nearer the start.
func (b *best) offer(p *point) {
	if b.followed || !b.exists() || p.F < b.F-number.Truth(b.settled)*b.margin() {
		b.adopt(p)
	}
}

func (b *best) margin() float64 {
	const mostShare = 0.01 // the noise of parameters that cancel must not shield them
	if b.settled {
		return sameShare*b.F + min(b.band, mostShare*b.F)
	}
	return sameShare * b.F
}

func (b *best) adopt(p *point) {
	for j, x := range p.X {
		b.G[j] = x - b.X[j] // the step, until the gradient is blanked below
	}
	b.stepNorm = number.Norm(b.G)
	copy(b.X, p.X)
	copy(b.R, p.R)
	number.Fill(b.G, math.NaN())
	b.F, b.Norm, b.followed = p.F, p.Norm, true
	b.unsettle()
}

func (b *best) unsettle() {
	if b.settled {
		number.Fill(b.covariance, math.NaN())
		number.Fill(b.errors, math.NaN())
		b.axes.Blank()
		b.settled, b.outcome, b.fall, b.band, b.rank, b.freedom = false, status.Outcome{}, math.NaN(), math.NaN(), 0, 0
	}
}
