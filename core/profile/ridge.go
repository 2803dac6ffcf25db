package profile

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// This file is for a quantity with a pole, such as a ratio. A step in its value may lead through the pole to a floor that is low again,
// and pass over a ridge of any narrowness. The two floors then lie on different branches, and the ridge is where those meet.

// leaps says whether the quantity fails to go from its value at one floor to that at another, on the straight way between them.
func leaps(d *side, from, to []float64, then func(leapt bool)) {
	middle := floats.AddTo(make([]float64, len(from)), from, to)
	floats.Scale(0.5, middle)
	d.quantitiesAt(middle, func(values []float64) {
		value := values[d.held-d.n]
		then(!(d.sign*(value-from[d.held]) >= 0 && d.sign*(to[d.held]-value) >= 0))
	})
}

// vetLeap takes a floor. One of a quantity may have leapt, if it is below the level and beyond all others that are.
func vetLeap(d *side, far floor) {
	if mayHave := d.held >= d.n && d.reached == 0 && d.share(far.f) < 1 && d.distance > d.crossing.inside.distance && !d.misled && d.edge == nil; !mayHave {
		d.takeFinal(far)
		return
	}
	near := d.track.at(d.valueAt(d.crossing.inside.distance))
	leaps(d, near, far.x, func(leapt bool) {
		if leapt {
			findRidge(d, near, far, d.crossing.inside.distance, d.distance, 0)
		} else {
			d.takeFinal(far)
		}
	})
}

// findRidge bisects between the distances of two floors on different branches, until it meets the level or gives up.
func findRidge(d *side, near []float64, far floor, from, to float64, halvings int) {
	const enough = 50 // as many as the step has bits, for the narrow ridge of a denominator that is all but 0
	if halvings == enough {
		d.distance = to
		d.takeFinal(far)
		return
	}
	d.distance = from/2 + to/2
	start := slices.Clone(near)
	start[d.held] = d.valueAt(d.distance)
	d.minimize(func(at floor) {
		switch rise := d.share(at.f); {
		case !at.usable():
			findRidge(d, near, far, from, to, enough)
		case rise >= 1-d.crossing.tolerance || rise < -d.chance():
			d.track.add(near)
			d.takeFinal(at)
		default:
			leaps(d, near, at.x, func(leapt bool) {
				if leapt {
					findRidge(d, near, at, from, d.distance, halvings+1)
				} else {
					findRidge(d, at.x, far, d.distance, to, halvings+1)
				}
			})
		}
	}, start)
}
