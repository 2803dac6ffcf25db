package profile

import (
	"math"
	"slices"

	"armijo/core"
)

// This file keeps the variables of a run from where f no longer feels them, or has lost its digits: first at the centre, and then on a side.

// vet takes the end of a run. A fit stops a parameter on its way to infinity before f loses its digits.
// A new run does not know that, and may take it further for a gain that is only noise. It is then repeated behind a fence.
func (c *centre) vet(start []float64, run *core.Result) {
	if c.estimatesNoise && run.Status >= 0 {
		c.estimateNoise(run)
	}
	strayed := false
	copy(c.centre, start)
	for i, x := range run.X {
		c.errors[i] = run.StandardErrors[i]
		c.wild[i] = !(c.halfWidth(i) < math.Abs(x))
		strayed = strayed || x != start[i] && !(math.Abs(x-start[i]) < c.errors[i])
	}
	if !strayed || run.Status < 0 || c.fenced == mostFences || !(c.result.Rise > 0) {
		c.findNoise(run)
		return
	}
	digits{c.site, start, -1}.vet(run.X, run.F, func(loss digitLoss) {
		if !loss.lost || loss.stray < 0 {
			c.findNoise(run)
			return
		}
		c.fenced++
		c.fences.shut(loss.stray, start[loss.stray], loss.at)
		c.begin(start)
	})
}

// findNoise takes that of a run, unless the points just beside its end deny it. A run on one function takes a wall beside a plateau for noise.
func (c *centre) findNoise(run *core.Result) {
	const denied = 100 // times the scatter
	c.noise = 0
	probe := digits{c.site, nil, -1}
	if run.Status < 0 || !(run.NoiseLevel > 0) || probe.isClean(run.NoiseLevel) {
		if run.NoiseLevel > 0 {
			c.noise = run.NoiseLevel
		}
		c.take(run)
		return
	}
	c.noise = run.NoiseLevel
	copy(c.centre, run.X)
	probe.scatter(run.X, run.F, func(scatter float64) {
		if denied*scatter < c.noise && c.residuals == 0 {
			c.noise = scatter
			c.take(run)
		} else {
			c.retreat(0, run)
		}
	})
}

// retreat is for noise at the centre. A variable from the i-th on that f does not feel may be to blame, if the fit itself took it too far.
func (c *centre) retreat(i int, run *core.Result) {
	const kept, mostRetreats, luck = 0.75, 3, 10 // a share of its size; and the noise levels that a run can gain
	for i < c.n && (!math.IsNaN(c.errors[i]) || run.X[i] == 0 || kept*run.X[i] != c.fences.clamp(i, kept*run.X[i]) || c.constrained()) {
		i++
	}
	if i == c.n || c.fenced >= mostRetreats {
		c.take(run)
		return
	}
	back := slices.Clone(run.X)
	back[i] *= kept
	c.valueAt(back, func(f float64) {
		if !(math.Abs(f-run.F) <= luck*c.noise) {
			c.retreat(i+1, run)
			return
		}
		c.fenced, c.noise = c.fenced+1, 0
		c.fences.shut(i, back[i], run.X[i])
		c.begin(back)
	})
}

// reelIn brings each variable from the i-th on that has flown far out on a plateau back to where that begins, for the sides to start from.
// Seen from out there, all that it does is a step at 0.
func (c *centre) reelIn(i int, then func()) {
	const flown, flat = 100, innerTolerance / 100 // a size beyond that of any exponent on its plateau's edge, and a share of the rise
	for i < c.n && (!math.IsNaN(c.errors[i]) || math.Abs(c.centre[i]) <= flown || c.onBound(i, c.centre[i]) || c.constrained()) {
		i++
	}
	if i == c.n {
		then()
		return
	}
	var bisect func(near, far float64)
	bisect = func(near, far float64) {
		if far/near < 2 {
			if math.Abs(far) < flown && math.Abs(near) > 1 {
				c.centre[i] = far
			}
			c.reelIn(i+1, then)
			return
		}
		point := slices.Clone(c.centre)
		point[i] = near * math.Sqrt(far/near)
		if point[i] != c.fences.clamp(i, point[i]) {
			c.reelIn(i+1, then)
			return
		}
		c.valueAt(point, func(f float64) {
			if math.Abs(c.share(f)) <= flat {
				bisect(near, point[i])
			} else {
				bisect(point[i], far)
			}
		})
	}
	bisect(math.Copysign(1, c.centre[i]), c.centre[i])
}

// reelIn brings back each variable from the i-th on that has flown far out for no gain. From there no later run would find its way back.
func (a *attempt) reelIn(end floor, i int, then func(floor)) {
	const flown = 4 // times its size
	for ; i < a.n && !a.constrained() && a.held < a.n; i++ {
		size := max(math.Abs(a.timid[i]), math.Abs(a.centre[i]))
		if !a.wild[i] || !(math.Abs(end.x[i]) > flown*size) {
			continue
		}
		back := end
		back.x = slices.Clone(end.x)
		back.x[i] = a.clamp(i, math.Copysign(size, end.x[i]))
		a.valueAt(back.x, func(f float64) {
			back.f = f
			if math.Abs(f-end.f) <= innerTolerance*a.result.Rise {
				end = back
			}
			a.reelIn(end, i+1, then)
		})
		return
	}
	then(end)
}

// takeDigits repeats the run behind a fence if some variable has strayed. Otherwise the one that is held has gone too far.
func (a *attempt) takeDigits(end floor, loss digitLoss) {
	switch {
	case !loss.lost:
		a.testFences(end)
	case loss.stray < 0 || a.fenced == mostFences || a.timid[loss.stray] != a.clamp(loss.stray, a.timid[loss.stray]):
		a.giveUp(end, false)
	default:
		a.shut(loss.stray, a.timid[loss.stray], loss.at)
		a.from, a.fenced = a.base, a.fenced+1
		a.start(a.timid)
	}
}

// testFences passes on a floor, unless f would fall if some variable could go where its digits are lost.
func (a *attempt) testFences(end floor) {
	const back = 0.05 // of its size
	inward := slices.Clone(end.x)
	for i, x := range end.x[:a.n] {
		if i != a.held && !a.onBound(i, x) && (x == a.lower[i] || x == a.upper[i]) {
			inward[i] = a.clamp(i, x+math.Copysign(back*x, a.lower[i]/2+a.upper[i]/2-x))
		}
	}
	if slices.Equal(inward, end.x) {
		a.then(end)
		return
	}
	a.valueAt(inward, func(f float64) {
		if f-end.f <= a.chance()*a.result.Rise {
			a.then(end)
		} else {
			a.giveUp(end, false)
		}
	})
}
