package direction

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/direction/dense"
	"armijo/core/internal/factor"
	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/internal/arena"
)

// factored is the full metric kept as axes, H = ZZᵀ, which finite differences and measurements of the Hessian share.
// An iteration costs a few times more than with the dense matrix. In return H stays positive definite at any
// condition number, and within bounds the step follows the quadratic model.
type factored struct {
	plain
	tau     float64
	axes    *factor.Axes
	shape   shape
	stretch float64 // see update

	// lastS and lastY are the last pair, and lastSY their product, or 0 where the step gave none.
	lastS, lastY []float64
	lastSY       float64

	pair       factor.Pair
	y, v, next []float64 // scratch
	pull       float64   // the next d is pull·next
}

func newFactored(memory *arena.Arena, n int, params *Params, axes *factor.Axes) *factored {
	f := arena.Part[factored](memory)
	f.tau, f.axes = params.Tau, axes
	arena.TakeEach(memory, n, &f.d, &f.lastS, &f.lastY, &f.pair.Step, &f.pair.S, &f.pair.Y, &f.y, &f.v, &f.next)
	return f
}

// prepare learns from the step that led to a point, if any, and plans the next.
func (f *factored) prepare(at *Arrival) Line {
	learned, corrected := true, false
	if at.Taken == 0 {
		f.lastSY, f.shape = 0, shape{unknownFlatness}
	} else {
		learned, corrected = f.learn(at)
	}
	if learned {
		f.stretch = 1
	} else {
		f.stretch = lengthened(f.stretch, at)
	}
	decrease, bent := factor.Approach(f.axes, f.next, factor.Model{X: at.X, G: at.G, Bounds: &at.Bounds})
	if f.lastSY > 0 && !corrected && !bent {
		floats.AddScaled(f.next, f.tau*math.Sqrt(2*decrease)/math.Sqrt(f.lastSY), f.lastS)
	}
	// In this unit the slope is −‖g‖, as in the limited metric.
	unit := -dot(at.G, f.next) / at.GNorm
	if !number.Positive(unit) {
		return Line{}
	}
	f.pull = 1 / unit
	return Line{Step: f.stretch * unit, Slope: -at.GNorm * at.Scale, Unit: unit, Grounds: Grounds{Informed: learned, Guessed: !learned, Quadratic: corrected}}
}

// learn updates the axes of the variables that have moved. It says whether the step showed curvature, and whether its pair was made conjugate to the last.
func (f *factored) learn(at *Arrival) (learned, corrected bool) {
	s, y := f.pair.Step, f.y
	floats.ScaleTo(s, at.Taken, f.d)
	floats.SubTo(y, at.G, at.GBefore)
	sy, lastSY := dot(s, y), f.lastSY
	f.lastSY = 0
	if !number.Positive(sy) {
		return false, false
	}
	if lastSY > 0 {
		fromStep, fromGradient := dot(s, f.lastY)/lastSY, dot(y, f.lastS)/lastSY
		_, corrected = conjugacy(fromStep, fromGradient, 1, sy, lastSY)
		if corrected {
			floats.AddScaled(s, -fromStep, f.lastS)
			floats.AddScaled(y, -fromGradient, f.lastY)
		}
	}
	if at.showsShape() && !corrected {
		slope0 := dot(s, at.GBefore)
		_, newest := f.shape.lengthen(dot(s, at.G)/slope0, at.Decrease/-slope0)
		floats.Scale(1/newest, y)
	}
	moved := f.axes.Partition(func(i int) bool { return s[i] == 0 && y[i] == 0 })
	f.pair.Resolve(f.axes, y, moved)
	c := dense.Curvatures{SY: dot(f.pair.S, f.pair.Y), YHY: dot(f.pair.Y, f.pair.Y), SBS: dot(f.pair.S, f.pair.S)}
	u, learned := dense.SelfScaledBroyden(c, moved)
	if !learned {
		return false, false
	}
	growth := min(u.Keep, mostGrowth)
	if corrected {
		growth = min(growth, 1) // scaling would undo the earlier secant equations, which now all hold
	}
	// The member of the family is BFGS plus a multiple of vvᵀ, with v = s/sᵀy − Hy/yᵀHy.
	f.axes.Combine(f.v, f.pair.Y)
	combine(f.v, -1/c.YHY, f.v, 1/c.SY, s)
	f.axes.Update(&f.pair, growth)
	if share := u.ZZ / u.Keep * c.YHY * c.YHY * growth; share != 0 {
		f.axes.Stretch(f.v, share, f.pair.S)
	}
	f.pair.Step, f.y, f.lastS, f.lastY, f.lastSY = f.lastS, f.lastY, s, y, c.SY
	return true, corrected
}

func (f *factored) visit(v record.Visitor) {
	v.Float("factored.stretch", &f.stretch)
	v.Float("factored.flatness", &f.shape.flatness)
	v.Floats("factored.d", f.d)
	v.Floats("factored.last_s", f.lastS)
	v.Floats("factored.last_y", f.lastY)
	v.Float("factored.last_sy", &f.lastSY)
}
