package probe

import (
	"math"

	"armijo/core/internal/factor"
	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/ranks"
	"armijo/core/internal/reach"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/internal/arena"
)

// MostCoupled is the largest n at which a termination test can measure the whole Hessian. Its algebra takes a tenth of a second there.
const MostCoupled = 256

// Setting is what measurements work with, for the length of a run.
type Setting struct {
	N      int // this rank's variables
	At     *region.Point
	Bounds region.Bounds
	Group  *ranks.Group
	Limits *reach.Limits
	Exact  bool // there is a gradient
	// Axes may be nil, unless Coupled says that the whole Hessian can be measured.
	Axes    *factor.Axes
	Coupled bool
	Box     *factor.Box // may be nil
	// Remembers keeps each variable's scale, for a Curvature, even where nothing else needs it.
	Remembers bool
}

// KeepsScales says that the measurements look at each variable, and so need the Limits for probes.
func (in *Setting) KeepsScales() bool { return in.Coupled || !in.Exact || in.Remembers }

// Surroundings is what a run knows of f around its best point: the noise, each variable's scale, and the last model.
// A Survey, a Test and a Descent take turns on it, and each starts from what the others have left.
type Surroundings struct {
	site
	n     int `saved:"-"`
	model model
}

// NewSurroundings takes its vectors.
func NewSurroundings(memory *arena.Arena, in Setting) *Surroundings {
	u := arena.Part[Surroundings](memory)
	u.n = in.N
	u.site = site{
		at: in.At, bounds: in.Bounds, group: in.Group, limits: in.Limits, exact: in.Exact, couples: in.Coupled, axes: in.Axes, box: in.Box,
		step: arena.Take[float64](memory, in.N),
	}
	if in.Coupled || !in.Exact {
		u.model.quadratic.takeVectors(memory, in.N, in.Coupled)
	}
	if in.KeepsScales() {
		arena.TakeEach(memory, in.N, &u.scales.curvature, &u.scales.length)
	}
	if in.Axes != nil {
		u.bounds.Pinned = arena.Take[float64](memory, in.N)
		number.Fill(u.bounds.Pinned, math.NaN())
	}
	return u
}

// Start forgets all that was measured, and takes x as the start of a run.
func (u *Surroundings) Start(x []float64) {
	u.order, u.model.stage, u.model.quadratic.atCorners, u.scales.measured = Order{Depth: Diagonal}, modelQuadratic, false, false
	clear(u.scales.length)
	u.limits.Start(x)
	u.Forget()
}

// Inherit takes the noise and the scales that another has found nearby, and the axes as they now are.
func (u *Surroundings) Inherit(from *Surroundings) {
	u.scales.copyFrom(&from.scales)
	u.limits.Inherit(from.limits)
	u.noise, u.hasAxes = from.noise, true
}

// Forget drops the model, for a run that goes on far away.
func (u *Surroundings) Forget() {
	u.hasAxes, u.framed = false, false
	number.Fill(u.bounds.Pinned, math.NaN())
}

// Return takes the noise of a point that the run has come back to, and pins the variable that had led away from it.
func (u *Surroundings) Return(gauge noise.Gauge, stray int) {
	u.noise = gauge
	u.pin(stray)
}

// open begins any measurement.
func (u *Surroundings) open(order Order, framed bool) {
	u.order, u.level, u.model.noiseLine.overrulings = order, u.noise.Level(u.at.F), 0
	u.framed = framed && !u.byTwoGradients()
}

// NoteSlopes shows a gradient to the Limits, with the size of f. A difference along a variable that was flat holds only noise.
func (u *Surroundings) NoteSlopes(g []float64, f float64) {
	var seen []float64
	if !u.exact && u.scales.measured && u.noise.Measured() {
		seen = u.scales.length
	}
	u.limits.Note(g, f, seen)
}

// Noise is what is known of it, from measurements and from every value of f.
func (u *Surroundings) Noise() *noise.Gauge { return &u.noise }

// Depth is that of the last measurement.
func (u *Surroundings) Depth() Depth { return u.order.Depth }

// CanCouple says whether the depth Hessian is available.
func (u *Surroundings) CanCouple() bool { return u.couples }

// KnowsScales says that some measurement has found those of the variables.
func (u *Surroundings) KnowsScales() bool { return u.scales.measured }

// Framed says that the axes hold what was measured.
func (u *Surroundings) Framed() bool { return u.framed }

// scaling writes the inverse Hessian's diagonal, if the scales are known.
func (u *Surroundings) scaling(scaling []float64) {
	for i := 0; i < len(scaling) && u.scales.measured; i++ {
		length := u.scales.length[i]
		if length == 0 {
			length = reach.Apparent(u.at.X[i]) / math.Sqrt(max(u.order.Range, u.model.quadratic.stencil.target()))
		}
		scaling[i] = length * length
	}
}

// Visit lists the state for a checkpoint. The large arrays are left out, unless a measurement is inUse, or is modelling f.
func (u *Surroundings) Visit(v record.Visitor, inUse, modelling bool) {
	q := &u.model.quadratic
	record.Struct(v, u)
	v.Floats("pinned", u.bounds.Pinned)
	if inUse {
		v.Floats("step", u.step)
	}
	if modelling {
		v.Floats("matrix", q.hessian.matrix)
		v.Floats("scratch", q.hessian.scratch)
	}
	q.stencil.open = listOpen(q.stencil.open, q.stencil.step)
	if u.couples {
		q.hessian.listMembers(&u.site)
	}
}

// coherent vets what was loaded.
func (u *Surroundings) coherent(modelling bool) bool {
	m, q := &u.model, &u.model.quadratic
	switch {
	case m.stage < 0 || m.stage >= modelStages,
		(u.order.Depth == Hessian || q.found.complete || q.atCorners) && !u.couples,
		(u.framed || u.hasAxes) && u.axes == nil:
		return false
	}
	return !modelling || !u.byTwoGradients() && (m.stage != modelQuadratic || q.stencil.aim.exact == u.exact)
}
