package probe

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/core/internal/region"
	"armijo/internal/arena"
)

// survey finds the slope and the curvature of f along each of some directions.
// It adjusts each step until the second difference stands clear of the noise,
// and no further, so that the result does not depend on units.
type survey struct {
	bounds *region.Bounds
	n      int
	// basis holds the directions as rows. Without one they are the variables.
	basis []float64
	// columns, with a gradient, gets its rate of change along each direction, as rows.
	columns []float64
	exact   bool // there is a gradient

	aim    aim
	count  int // directions
	rounds int
	open   []int // the directions of this round

	// Each direction has these. A step of 0 is settled.
	step, tooShort, tooLong []float64
	closed                  []float64 // the sign of a side on which f is not finite, or jumps
	edge                    []float64 // the step at which f first changed, after shorter ones had left it exactly as it was
	near, far               []float64 // the offsets
	nearChange, farChange   []float64
	slope, curvature        []float64
	// length is the step whose second difference would be 1. It is 0 where f showed nothing.
	length []float64
	shown  []float64 // 1 once any survey has found a length
}

// aim is what a survey wants of its second differences.
type aim struct {
	noise, span float64 // see signal
	slack       float64 // how many times the signal they may be
	// patient lets a variable that has never changed f, and whose unit is so unknown, go very far before it counts as idle.
	patient bool
	// symmetric takes gradients, or the Hessian's corners, on both sides. That cancels third derivatives, so that steps can be longer against the noise.
	symmetric bool
	exact     bool // there is a gradient
}

func (a *aim) signal() float64 {
	if a.symmetric && !a.exact {
		return a.noise * min(max(math.Sqrt(a.span/a.noise), 1e3), 1e8)
	}
	return signal(a.noise, a.span)
}

const mostRounds = 16

func (s *survey) takeVectors(memory *arena.Arena, n int, bounds *region.Bounds, exact bool) {
	s.n, s.bounds, s.exact = n, bounds, exact
	for _, vector := range s.vectors() {
		*vector = arena.Take[float64](memory, n)
	}
	if s.step != nil {
		s.open = make([]int, 0, n)
	}
}

func (s *survey) vectors() [13]*[]float64 {
	return [...]*[]float64{&s.step, &s.tooShort, &s.tooLong, &s.closed, &s.edge, &s.near, &s.far, &s.nearChange, &s.farChange, &s.slope, &s.curvature, &s.length, &s.shown}
}

func (s *survey) signal() float64 { return s.aim.signal() }

// begin starts from the first count entries of step.
func (s *survey) begin(at *region.Point, count int, aim aim) {
	s.aim, s.count, s.rounds = aim, count, 0
	for j := range count {
		s.tooShort[j], s.tooLong[j], s.closed[j], s.edge[j] = 0, math.Inf(1), 0, 0
		s.slope[j], s.curvature[j], s.length[j] = math.NaN(), 0, 0
		if s.exact {
			s.slope[j] = s.component(j, at.G)
		}
		s.plan(at, j, s.step[j])
	}
	s.listOpen()
}

func (s *survey) listOpen() {
	s.open = s.open[:0]
	for j, step := range s.step[:s.count] {
		if step != 0 {
			s.open = append(s.open, j)
		}
	}
}

func (s *survey) direction(j int) []float64 { return s.basis[j*s.n:][:s.n] }

func (s *survey) component(j int, v []float64) float64 {
	if s.basis == nil {
		return v[j]
	}
	return floats.Dot(s.direction(j), v)
}

// room is how far direction j can go on each side.
func (s *survey) room(at *region.Point, j int) (below, above float64) {
	if s.basis == nil {
		lower, upper := s.bounds.At(j)
		below, above = at.X[j]-lower, upper-at.X[j]
	} else {
		below, above = s.bounds.Room(at.X, s.direction(j))
		below, above = below/2, above/2 // so that two directions together stay inside
	}
	if s.closed[j] > 0 {
		above = 0
	} else if s.closed[j] < 0 {
		below = 0
	}
	return below, above
}

// plan sets the offsets for a step, or settles a direction that has no room for them.
func (s *survey) plan(at *region.Point, j int, step float64) {
	if s.basis == nil {
		step = max(step, shortest(at.X[j]))
	}
	below, above := s.room(at, j)
	if s.exact && s.slope[j] > 0 {
		step = -step // downhill, where a kink would matter
	}
	offsets := fit(step, below, above)
	if s.basis == nil {
		offsets = [2]float64{representable(s.bounds, j, at.X[j], offsets[0]), representable(s.bounds, j, at.X[j], offsets[1])}
	}
	if !number.Positive(math.Abs(offsets[0])) || offsets[0] == offsets[1] {
		s.step[j] = 0
		if below+above > 0 && math.IsNaN(s.slope[j]) {
			s.slope[j] = 0 // a box one rounding wide
		}
		return
	}
	s.step[j], s.near[j], s.far[j] = math.Abs(step), offsets[0], offsets[1]
}

// size counts the points of this round.
func (s *survey) size() int {
	if s.exact && !s.aim.symmetric {
		return len(s.open)
	}
	return 2 * len(s.open)
}

func (s *survey) shift(at *region.Point, j int, offset float64, x []float64) {
	if s.basis == nil {
		beside(x, at, j, offset, s.bounds)
	} else {
		for i, d := range s.direction(j) {
			beside(x, &region.Point{X: x}, i, offset*d, s.bounds)
		}
	}
}

func (s *survey) place(at *region.Point, k int, x []float64) {
	copy(x, at.X)
	if j := s.open[k%len(s.open)]; k < len(s.open) {
		s.shift(at, j, s.near[j], x)
	} else {
		s.shift(at, j, s.far[j], x)
	}
}

func (s *survey) take(at *region.Point, k int, probed *region.Point) {
	j, change := s.open[k%len(s.open)], probed.F-at.F
	if k >= len(s.open) {
		if s.farChange[j] = change; s.exact && number.Finite(change+floats.Sum(probed.G)) {
			column := s.columns[j*s.n:][:s.n]
			for i, g := range probed.G {
				column[i], _ = parabola([2]float64{s.near[j], s.far[j]}, [2]float64{column[i] * s.near[j], g - at.G[i]})
			}
		}
		return
	}
	if s.nearChange[j] = change; s.exact && number.Finite(change) {
		column := floats.SubTo(s.columns[j*s.n:][:s.n], probed.G, at.G)
		if floats.Scale(1/s.near[j], column); !number.Finite(floats.Sum(column)) {
			s.nearChange[j] = math.NaN()
		}
	}
}

// next ends a round, and says whether another follows. noise is the level that f now shows.
func (s *survey) next(at *region.Point, noise float64) (more bool) {
	for _, j := range s.open {
		s.read(j)
	}
	if s.basis == nil {
		s.retarget(at, noise)
	}
	s.rounds++
	for _, j := range s.open {
		s.adjust(at, j)
	}
	s.listOpen()
	return len(s.open) > 0
}

// blocked returns the sign of a side that the last probes found closed, or 0.
func (s *survey) blocked(j int) float64 {
	near, far := s.nearChange[j], s.farChange[j]
	jumps := func(one, other float64) bool {
		return s.near[j]*s.far[j] < 0 && one > 1e6*math.Abs(other) && one > s.aim.slack*s.signal()
	}
	switch {
	case !number.Finite(near) || !s.exact && jumps(near, far):
		return math.Copysign(1, s.near[j])
	case !s.exact && (!number.Finite(far) || jumps(far, near)):
		return math.Copysign(1, s.far[j])
	}
	return 0
}

func (s *survey) read(j int) {
	switch {
	case s.blocked(j) != 0:
	case s.exact:
		s.curvature[j] = s.component(j, s.columns[j*s.n:][:s.n])
	default:
		s.slope[j], s.curvature[j] = parabola([2]float64{s.near[j], s.far[j]}, [2]float64{s.nearChange[j], s.farChange[j]})
	}
}

// retarget fits the aim to what a round has shown, which matters where f is near 0 and tells nothing of its own scale.
func (s *survey) retarget(at *region.Point, noise float64) {
	var rounding, fall float64
	for j, x := range at.X {
		change, slope, curvature := math.Abs(s.nearChange[j]), math.Abs(s.slope[j]), math.Abs(s.curvature[j])
		if s.near[j] == 0 || s.blocked(j) != 0 || !number.Finite(slope+curvature) {
			continue
		}
		if bend := curvature * s.near[j] * s.near[j]; bend > max(1e3*noise, 1e-9*change) {
			fall += slope / curvature * slope / 2
		}
		// A step that made a huge change has measured nothing about this point, unless f has vanished and no step is shorter.
		vanished := at.F == 0 || math.Abs(at.F) < change && math.Abs(s.near[j]) <= 2*shortest(x)
		if grain := number.Epsilon * math.Abs(x); change <= max(s.aim.span, 1e6*s.signal()) || vanished {
			rounding += grain*(slope+100*grain*curvature) + number.Epsilon*change
		}
	}
	if fall > 1e6*s.aim.span && number.Finite(fall) {
		s.aim.span = fall
	}
	if size := math.Abs(at.F); s.aim.symmetric && size < min(1e-9, 1e12*rounding) { // f has vanished, and bounds no step
		s.aim.span = max(s.aim.span, rounding/number.Epsilon)
	}
	// At exactly 0 the steps would otherwise chase their own rounding downward.
	s.aim.noise = max(noise, rounding, s.aim.noise*number.Truth(at.F == 0))
}

// agreesWithF says that the gradient's parabolas predicted the changes in f, as they do not across a kink.
func (s *survey) agreesWithF() bool {
	for j, near := range s.near {
		bend := s.curvature[j] * near * near
		if s.length[j] > 0 && math.Abs(s.nearChange[j]-s.slope[j]*near-bend/2) > math.Abs(bend)/50+10*s.aim.noise {
			return false
		}
	}
	return true
}

// unexplained says that the very first step changed f, while the gradient was exactly 0 at both its ends.
// A longer step could have gone from one plateau to another.
func (s *survey) unexplained(j int) bool {
	return s.exact && s.basis == nil && s.tooShort[j] == 0 && s.slope[j] == 0 && s.curvature[j] == 0 && math.Abs(s.nearChange[j]) > 100*s.aim.noise
}

// mayCancel says that large variables may be cancelling inside f. Were f a sum of squares, rounding each
// term's share of them would make noise that the second differences do not stand clear of.
func (s *survey) mayCancel(at *region.Point) bool {
	large := 0
	for i, length := range s.length {
		if length > 0 && number.Epsilon*math.Abs(at.X[i])/length*math.Sqrt(s.aim.span) > s.signal()/100 {
			large++
		}
	}
	return large >= 2
}

// adjust settles a direction, or plans a better step for it.
func (s *survey) adjust(at *region.Point, j int) {
	step, used := s.step[j], math.Abs(s.near[j])
	s.step[j] = 0
	unchanged := s.nearChange[j] == 0 && s.farChange[j] == 0
	if !s.exact && !unchanged && s.tooShort[j] > 0 && s.length[j] == 0 && s.edge[j] == 0 {
		s.edge[j] = used
	}
	if side := s.blocked(j); side != 0 {
		if below, above := s.room(at, j); s.closed[j] == 0 && below > 0 && above > 0 {
			s.closed[j], s.tooLong[j] = side, math.Inf(1)
		} else {
			s.closed[j], s.tooLong[j], step = 0, used, used/1e3
		}
		if s.rounds < mostRounds && (s.basis != nil || step >= shortest(at.X[j])) {
			s.plan(at, j, step)
		}
		return
	}

	if s.unexplained(j) {
		return
	}

	slope, curvature := math.Abs(s.slope[j]), math.Abs(s.curvature[j])
	if !s.exact && max(math.Abs(s.nearChange[j]), math.Abs(s.farChange[j])) <= 10*s.aim.noise {
		slope, curvature = 0, 0
	}
	// A straight slope is taken to bend once f has fallen by its whole span.
	straightFall := max(s.aim.span, 1e3*s.signal())
	if math.Abs(at.F) < min(1e6*s.aim.noise, 1e-12) { // f may only be passing through 0, so that must not look negligible
		straightFall = max(straightFall, 1e9*min(s.aim.noise, 1e-18))
	}
	root := max(math.Sqrt(curvature), slope/math.Sqrt(2*straightFall))
	if s.length[j] = 0; number.Positive(root) {
		s.length[j], s.shown[j] = 1/root, 1
	}
	ratio := used * root / math.Sqrt(s.signal()) // to the step that would give the signal
	better := used * min(max(1/ratio, 1e-6), 1e4)
	if root == 0 && s.basis == nil { // a blind step grows with care, from any x that was meant as 0
		better = max(100*used, 1e-10*number.Truth(s.rounds > 3))
	}
	switch {
	case ratio*ratio > s.aim.slack && used > 2*shortest(at.X[j])*number.Truth(s.basis == nil):
		s.tooLong[j] = used
	case ratio*ratio < s.leastShare() && used > step/2:
		s.tooShort[j] = used
		if straight := curvature*used < slope/10; !straight {
			better = min(better, s.longest(at, j))
		}
		if better < 2*used {
			return
		}
	default:
		return
	}
	if better <= 2*s.tooShort[j] || better >= s.tooLong[j]/2 {
		better = math.Sqrt(s.tooShort[j]) * math.Sqrt(s.tooLong[j])
	}
	if s.rounds < mostRounds && s.tooLong[j] > 5*s.tooShort[j] {
		s.plan(at, j, better)
	}
}

// leastShare is the share of the signal that a second difference must reach.
func (s *survey) leastShare() float64 {
	if s.exact {
		return 30 * s.aim.noise / s.signal()
	}
	return max(30*s.aim.noise/s.signal(), 1/s.aim.slack)
}

// longest keeps a step that shows little from taking f where its author never meant it to go.
func (s *survey) longest(at *region.Point, j int) float64 {
	switch {
	case s.basis != nil:
		return min(30*math.Sqrt(s.signal()), s.tooLong[j]/3)
	case s.shown[j] == 0 && s.aim.patient:
		return max(math.Abs(at.X[j])/2, 1e8)
	}
	return max(math.Abs(at.X[j])/2, 0.1)
}

func (s *survey) visit(v record.Visitor, name string) {
	v.Float(name+".noise", &s.aim.noise)
	v.Float(name+".span", &s.aim.span)
	v.Float(name+".slack", &s.aim.slack)
	v.Bool(name+".patient", &s.aim.patient)
	v.Bool(name+".symmetric", &s.aim.symmetric)
	v.Int(name+".count", &s.count)
	v.Int(name+".rounds", &s.rounds)
	for i, field := range [...]string{"step", "too_short", "too_long", "closed", "edge", "near", "far", "near_change", "far_change", "slope", "curvature", "length", "shown"} {
		v.Floats(name+"."+field, *s.vectors()[i])
	}
	s.aim.exact = s.exact
	s.count = min(max(s.count, 0), len(s.step))
	s.listOpen()
}
