package degenerate

import (
	"math"

	. "armijo/bench/internal/fits/dual"
)

// Lines whose intercept and slope vary between subjects. The parameters are the mean intercept and
// slope, three for their covariance, and the residual's deviation.

// study is a design with the deviations that make its data. All but the correlation are in multiples of the unit.
type study struct {
	subjects                                int
	times                                   []float64
	intercept, slope, correlation, residual float64
	unit                                    float64
}

const meanIntercept, meanSlope = 50, 2

var fourVisits = study{subjects: 50, times: []float64{2, 4, 6, 8}, intercept: 7, slope: 0.3, correlation: 0.5, residual: 5, unit: 1}

// symmetric is a 2 by 2 matrix.
type symmetric struct{ first, cross, second Number }

func (m symmetric) plus(weight Number, n symmetric) symmetric {
	return symmetric{m.first + weight*n.first, m.cross + weight*n.cross, m.second + weight*n.second}
}

func outer(a, b Number) symmetric { return symmetric{a * a, a * b, b * b} }

// correlated takes two deviations and their correlation.
func correlated(p []Number) symmetric {
	return symmetric{Square(p[0]), p[0] * p[1] * p[2], Square(p[1])}
}

// factored takes a lower Cholesky factor, by rows.
func factored(p []Number) symmetric { return outer(p[0], p[1]).plus(1, outer(0, p[2])) }

// pairLoss is normalLoss for pairs, whose residuals have that mean outer product.
func pairLoss(scatter, v symmetric) Number {
	determinant := v.first*v.second - Square(v.cross)
	return (Log(determinant) + (scatter.first*v.second-2*scatter.cross*v.cross+scatter.second*v.first)/determinant) / 2
}

// pair draws two numbers of mean 0.
func (s *sampler) pair(first, second, correlation float64) (a, b Number) {
	z := s.NormFloat64()
	return Num(first * z), s.normal(second*correlation*z, second*math.Sqrt(1-correlation*correlation))
}

// ownLines sums up the lines that fit each subject alone, which is sufficient.
type ownLines struct {
	subjects, intercept, slope Number
	// scatter is that of the lines about their mean. ofNoise is what a residual variance of 1 adds to it.
	scatter, ofNoise symmetric
	// squares is the sum about the lines, with so many degrees of freedom.
	squares, freedom Number
}

func (s *sampler) ownLines(d study) ownLines {
	var centre, spread Number
	visits, subjects, unit := Num(len(d.times)), Num(d.subjects), Num(d.unit)
	for _, t := range d.times {
		centre += Num(t) / visits
	}
	for _, t := range d.times {
		spread += Square(Num(t) - centre)
	}
	ofNoise := symmetric{1/visits + Square(centre)/spread, -centre / spread, 1 / spread}
	var intercept, slope, squares Number
	var moments symmetric
	for range d.subjects {
		a, b := s.pair(d.intercept, d.slope, d.correlation)
		var mean, ownSlope Number
		for _, t := range d.times {
			y := unit * (meanIntercept + a + (meanSlope+b)*Num(t) + s.normal(0, d.residual))
			mean, ownSlope, squares = mean+y/visits, ownSlope+y*(Num(t)-centre)/spread, squares+y*y
		}
		squares -= visits*Square(mean) + spread*Square(ownSlope)
		ownIntercept := mean - centre*ownSlope
		intercept, slope = intercept+ownIntercept/subjects, slope+ownSlope/subjects
		moments = moments.plus(1/subjects, outer(ownIntercept, ownSlope))
	}
	return ownLines{subjects, intercept, slope, moments.plus(-1, outer(intercept, slope)), ofNoise, squares, subjects * (visits - 2)}
}

func (l ownLines) loss(covariance func([]Number) symmetric) Formula {
	return func(p []Number) Number {
		variance := Square(p[5])
		between := pairLoss(l.scatter.plus(1, outer(l.intercept-p[0], l.slope-p[1])), covariance(p[2:5]).plus(variance, l.ofNoise))
		return l.subjects*between + (l.freedom*Log(variance)+l.squares/variance)/2
	}
}

// slopes is in deviations and a correlation.
func (s *sampler) slopes(d study) profiled {
	u := d.unit
	parameters := []parameter{
		determined(meanIntercept*u, s.near(45, 10)*u), determined(meanSlope*u, s.rough(1)*u),
		determined(d.intercept*u, s.rough(5)*u).atLeast(0), determined(d.slope*u, s.rough(1)*u).atLeast(0),
		determined(0, s.near(0, 0.3)).within(-1, 1), determined(d.residual*u, s.rough(4)*u).atLeast(0),
	}
	p := profiled{fit: fit{parameters: parameters, clean: s.ownLines(d).loss(correlated)}}
	return p.trying(2, 0).trying(3, 0, d.residual*u/2).trying(4, -1, 1)
}

func randomSlopes(s *sampler) profiled { return s.slopes(fourVisits) }

func slopesInThousandths(s *sampler) profiled {
	return s.slopes(study{subjects: 25, times: grid(0, 5, 6), intercept: 2, slope: 0.6, correlation: 0.5, residual: 4, unit: 1e-3})
}

func slopesOfFew(s *sampler) profiled {
	return s.slopes(study{subjects: 12, times: grid(1, 9, 5), intercept: 6, slope: 0.5, correlation: -0.4, residual: 3, unit: 1e4})
}

// slopesVariances keeps its variances just above 0, where the slope of their roots is infinite.
func slopesVariances(s *sampler) profiled {
	p := s.slopes(fourVisits)
	p.changes = map[int]change{}
	for _, i := range []int{2, 3, 5} {
		v := &p.parameters[i]
		v.start, v.lower, p.changes[i] = v.start*v.start, 1e-8, Sqrt
	}
	return p
}

func slopesLogs(s *sampler) profiled { return s.slopes(fourVisits).unbounded(4, 2, 3, 5) }

// unbounded gives the solver the atanh of the correlation and the logs of the deviations.
func (p profiled) unbounded(correlation int, deviations ...int) profiled {
	p.changes = map[int]change{correlation: Tanh}
	v := &p.parameters[correlation]
	*v = determined(v.anchor, math.Atanh(v.start))
	for _, i := range deviations {
		v = &p.parameters[i]
		*v, p.changes[i] = determined(v.anchor, math.Log(v.start)), Exp
	}
	return p
}

func slopesCholesky(s *sampler) profiled {
	d := study{subjects: 30, times: grid(0, 6, 4), intercept: 3, slope: 0.4, correlation: 0.3, residual: 5, unit: 1}
	parameters := []parameter{
		determined(meanIntercept, s.near(45, 10)), determined(meanSlope, s.rough(1)),
		determined(3, s.rough(5)).atLeast(0), determined(0.4, s.near(0, 0.3)), determined(0.4, s.rough(1)).atLeast(0),
		determined(5, s.rough(4)).atLeast(0),
	}
	p := profiled{fit: fit{parameters: parameters, clean: s.ownLines(d).loss(factored)}}
	return p.trying(2, 0).trying(3, -1, 1).trying(4, 0)
}
