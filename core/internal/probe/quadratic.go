package probe

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/internal/arena"
)

// quadratic measures f variable by variable, and then if asked the whole Hessian.
type quadratic struct {
	variables, axes survey
	model           model
	refinements     int  // how often the Hessian has been measured again, along its axes
	atCorners       bool // a survey has ended, and the rest of its Hessian is being measured
}

func (q *quadratic) takeVectors(memory *arena.Arena, n int, s *site, coupled bool) {
	if coupled || !s.exact {
		q.variables.takeVectors(memory, n, &s.bounds, s.exact)
	}
	if coupled {
		q.model.takeVectors(memory, n)
		q.axes.takeVectors(memory, n, &s.bounds, s.exact)
		q.axes.basis = q.model.axes
		// The columns are spent before the decomposition needs its room.
		q.variables.columns, q.axes.columns = q.model.scratch, q.model.scratch
	}
}

func (q *quadratic) current() *survey {
	if q.refinements > 0 {
		return &q.axes
	}
	return &q.variables
}

// guessSteps starts the survey from the last one, or from the run's scaling, or from the size of x.
func (q *quadratic) guessSteps(s *site, scaling []float64) {
	want := aimAt(s)
	root := math.Sqrt(want.signal())
	for i, x := range s.at.X {
		step := q.variables.length[i] * root
		if s.exact && scaling[i] > 0 {
			step = math.Sqrt(scaling[i]) * root
		}
		if !number.Positive(step) || s.leastNoise() == math.SmallestNonzeroFloat64 {
			step = 1e-4 * size(x)
		}
		q.variables.step[i] = step
	}
}

// followNoise fits the steps, planned or last used, to a noise level that has grown by a factor.
func (q *quadratic) followNoise(growth float64) {
	v := &q.variables
	factor := math.Sqrt(growth)
	if v.count == 0 { // they are a guess, and a long one
		factor = min(factor, 10)
	}
	for i, step := range v.step {
		v.step[i] = factor * cmp.Or(step, math.Abs(v.near[i]))
	}
}

func (q *quadratic) begin(s *site) {
	q.model.forget()
	q.refinements, q.atCorners = 0, false
	q.variables.begin(s.at, len(s.at.X), aimAt(s))
}

func aimAt(s *site) aim {
	want := aim{noise: s.leastNoise(), span: s.order.Span, slack: 30, exact: s.exact, patient: s.order.Tolerance > 0}
	want.symmetric = s.order.Depth == Matrix || s.order.Depth == Errors && !s.exact && (want.span < 1e13*want.noise || s.found.Diagnosed)
	if s.order.Depth == Lengths { // rough curvatures will do, so most first steps pass
		target := signal(want.noise, want.span)
		want.slack, want.patient = max(min(1e7, 1e-2*want.span/target), 30), false
	} else if s.exact {
		want.slack = 1e3
	}
	return want
}

func (q *quadratic) size() int {
	if q.atCorners {
		return q.model.corners(q.current())
	}
	return q.current().size()
}

func (q *quadratic) place(s *site, k int, x []float64) {
	if q.atCorners {
		q.model.placeCorner(s.at, q.current(), k, x)
	} else {
		q.current().place(s.at, k, x)
	}
}

func (q *quadratic) take(s *site, k int, probed *region.Point) {
	if q.atCorners {
		q.model.takeCorner(q.current(), k, probed.F-s.at.F)
	} else {
		q.current().take(s.at, k, probed)
	}
}

func (q *quadratic) next(s *site) (more bool) {
	switch {
	case q.atCorners && s.order.Depth == Matrix && s.exact && q.model.n > mostDecomposed:
		q.atCorners, q.model.count, q.model.uncertainty = false, 0, q.model.assemble(&q.variables)
		return false
	case q.atCorners:
		q.atCorners = false
		q.model.decompose(q.current())
		return q.refine(s)
	case q.current().next(s.at, s.leastNoise()):
		return true
	case q.refinements == 0:
		if q.readVariables(s); s.order.Depth < Hessian {
			return false
		}
		q.model.couple(s.at, &q.variables, s.order.Depth)
	}
	q.model.list(q.current())
	q.atCorners = true
	return true
}

// readVariables records what their survey showed. Without a gradient, its central differences become that.
func (q *quadratic) readVariables(s *site) {
	v, found, at := &q.variables, &s.found, s.at
	found.Noise = max(s.noise.Level(at.F), v.aim.noise*number.Truth(at.F == 0))
	movable, changes, unexplained := 0, false, false
	for i, length := range v.length {
		if lower, upper := s.bounds.At(i); lower == upper {
			continue
		}
		if movable++; !number.Finite(v.slope[i]) || length == 0 && v.blocked(i) != 0 {
			found.Shape = Edge
			continue
		}
		if length == 0 {
			found.Idle++
			changes = changes || math.Abs(v.nearChange[i]) > 100*found.Noise
			unexplained = unexplained || v.unexplained(i)
		}
		if s.exact {
			continue
		}
		at.G[i] = v.slope[i]
		if _, _, stopped := alone(at, i, v.slope[i], length, &s.bounds); !stopped && v.near[i] != 0 {
			found.GradientNoise = max(found.GradientNoise, found.Noise/math.Abs(2*v.near[i]))
		}
	}
	switch {
	case unexplained:
		found.Shape = Unexplained
	case found.Idle < movable || movable == 0:
	case s.exact && changes:
		found.Shape = Unexplained
	case s.noise.measured > 0:
		found.Shape = OnlyNoise
	default:
		found.Shape = Plateau
	}
}

// refine measures a Hessian again along its own axes, where a narrow valley was lost in its errors.
func (q *quadratic) refine(s *site) (more bool) {
	const mostRefinements = 6
	m, v, found := &q.model, &q.variables, &s.found
	cramped := false
	for i, coupled := range m.coupled {
		lower, upper := s.bounds.At(i)
		cramped = cramped || coupled != 0 && (s.at.X[i] == lower || s.at.X[i] == upper || v.closed[i] != 0 || v.length[i] == 0)
	}
	if settled := m.settle(v); settled || cramped || q.refinements >= mostRefinements {
		found.Complete, found.Definite = true, settled && q.refinements == 0 && (m.count == 0 || m.curvatures[0] >= 1)
		if !settled && !cramped {
			found.Shape = Valley
		}
		return false
	}
	q.refinements++
	root := math.Sqrt(v.signal())
	farthest := m.work[:m.count]
	for k := range farthest {
		if farthest[k] = math.Inf(1); math.Abs(m.curvatures[k]) < 1 && !m.slopesAlong(k, v) {
			farthest[k] = root * blindReach / m.reach(k, v)
		}
		q.axes.step[k] = min(root, farthest[k])
	}
	q.axes.begin(s.at, m.count, v.aim)
	floats.ScaleTo(q.axes.tooLong[:m.count], 3, farthest)
	return true
}

// mixEdges makes a line from the steps at which f began to change, and says whether there were any.
func (q *quadratic) mixEdges(s *site) bool {
	if !slices.ContainsFunc(q.variables.edge, number.Positive) {
		return false
	}
	s.mixAll(q.variables.edge)
	return true
}

// mixSteps makes a line for the shape from the survey's steps, and says whether it moves.
func (q *quadratic) mixSteps(s *site) (moves bool) {
	v, factor := &q.variables, widening(s)
	for i, x := range s.at.X {
		lower, upper := s.bounds.At(i)
		s.mix(i, min(factor*math.Abs(v.near[i]), x-lower, upper-x)*number.Truth(v.length[i] > 0 && (v.closed[i] == 0 || s.exact)))
		moves = moves || s.step[i] != 0
	}
	return moves
}

// scaling writes the diagonal of the inverse Hessian that each variable would have alone.
func (q *quadratic) scaling(s *site, out []float64) {
	for i, length := range q.variables.length {
		if length == 0 {
			length = size(s.at.X[i]) / math.Sqrt(max(s.order.Span, q.variables.signal()))
		}
		// Where f does not curve up, that is a guess, and must not throw a variable far beyond its own size.
		if out[i] = length * length; q.variables.curvature[i]*out[i] < 0.5 && s.at.X[i] != 0 && s.order.Depth == Lengths {
			out[i] = min(out[i], max(math.Abs(3*s.at.X[i]/s.at.G[i]), out[i]/1e4))
		}
		if math.IsNaN(out[i]) { // a fixed variable
			out[i] = length * length
		}
	}
}

func (q *quadratic) visit(v record.Visitor) {
	v.Int("quadratic.refinements", &q.refinements)
	v.Bool("quadratic.at_corners", &q.atCorners)
	q.variables.visit(v, "survey")
	q.axes.visit(v, "axes")
	q.model.visit(v)
	if q.model.n == 0 {
		q.refinements, q.atCorners = 0, false
	} else {
		q.model.list(q.current())
	}
}
