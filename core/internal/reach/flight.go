package reach

import (
	"math"

	"armijo/core/internal/number"
	"armijo/core/internal/region"
)

// This file watches for variables that flee toward infinity.

// FarOut is the growth from its start beyond which a variable may be fleeing.
const FarOut = 30

// Mark takes the end of a stretch of the run, and says whether variables have fled along it: one has grown, and
// another has kept up with it, and one of them is far from the size that it started with.
func (l *Limits) Mark(x []float64) (fled bool) {
	var growing, moving, farOut int
	for i, before := range l.marked {
		grows, shrinks := trend(x[i], before)
		size, start := math.Abs(x[i]), Apparent(l.origin[i])
		growing, moving = growing+int(number.Truth(grows)), moving+int(number.Truth(grows || shrinks))
		farOut += int(number.Truth(grows && size > FarOut*start || shrinks && FarOut*FarOut*size < start))
	}
	copy(l.markedBefore, l.marked)
	copy(l.marked, x)
	return growing > 0 && moving > 1 && farOut > 0
}

// trend says whether a variable has steadily grown, or shrunk, over a stretch. One that f has lost may leap much further.
func trend(x, before float64) (grows, shrinks bool) {
	const least, most = 1.25, 10
	return least < x/before && x/before < most, least < before/x && before/x < most
}

// Reflect writes a point on the other side of infinity, and nearer. A valley that leads out there often comes back, with
// the other sign in the variables that have been growing, and in those that have been vanishing to make up for them.
func (l *Limits) Reflect(to, x []float64, bounds *region.Bounds) {
	const nearer = 16
	for i, before := range l.markedBefore {
		switch grows, shrinks := trend(l.marked[i], before); {
		case grows:
			to[i] = bounds.Inside(i, -x[i]/nearer)
		case shrinks:
			to[i] = bounds.Inside(i, -x[i]*nearer)
		default:
			to[i] = x[i]
		}
	}
}
