package probe

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
	"armijo/core/internal/reach"
	"armijo/core/internal/region"
)

// stencil finds the slope and the curvature of f along the direction of each variable.
// It adjusts each step size until the second difference stands clear of the noise,
// and no further, so that the result does not depend on units.
type stencil struct {
	// columns, with a gradient, gets its rate of change along each direction, as rows.
	columns []float64 `saved:"-"`
	open    []int     `saved:"-"` // the directions of this round

	aim    aim
	rounds int
	// knownTarget is that of the aim in knownFor. It is asked for often, and takes a root.
	knownFor    aim     `saved:"-"`
	knownTarget float64 `saved:"-"`

	// Each direction has these. A step of 0 is settled.
	step, tooShort, tooLong []float64
	closed                  []float64 // the sign of a side on which f is not finite, or jumps
	onset                   []float64 // the step at which f first changed, after shorter ones had left it exactly as it was
	near, far               []float64 // the offsets
	nearChange, farChange   []float64
	slope, curvature        []float64
	length                  []float64 // the step whose second difference would be 1, or 0 where f is flat
}

// aim is what a stencil wants of its second differences.
type aim struct {
	noise, fRange float64
	slack         float64 // the factor by which they may miss the target
	// symmetric takes gradients, or the Hessian's corners, on both sides. That cancels third derivatives, so that steps can be longer against the noise.
	symmetric, exact bool
}

func (a *aim) target() float64 {
	const least, most = 1e3, 1e8 // as in target, but truncation is now of the second order
	if a.symmetric && !a.exact {
		return a.noise * min(max(math.Sqrt(a.fRange/a.noise), least), most)
	}
	return noise.Target(a.noise, a.fRange)
}

const (
	mostRounds = 16
	// A step changes by at most these factors in a round: where f has shown a length, and where it has shown nothing.
	mostShrinking, mostGrowth, blindGrowth = 1e6, 1e4, 100
	// jumpRatio is how much more one side must rise than the other, to be a wall and not a slope.
	jumpRatio = 1e6
	// The range is at least so many targets, even where f is 0.
	leastRange = 1e3
)

func (v *stencil) vectors() []*[]float64 {
	return []*[]float64{&v.step, &v.tooShort, &v.tooLong, &v.closed, &v.onset, &v.near, &v.far, &v.nearChange, &v.farChange, &v.slope, &v.curvature, &v.length}
}

func (v *stencil) target() float64 {
	if now, known := &v.aim, &v.knownFor; v.knownTarget == 0 || now.noise != known.noise || now.fRange != known.fRange || now.symmetric != known.symmetric || now.exact != known.exact {
		v.knownFor, v.knownTarget = v.aim, v.aim.target()
	}
	return v.knownTarget
}

// begin starts from the entries of step.
func (v *stencil) begin(s *site) {
	v.rounds = 0
	for j, step := range v.step {
		v.tooShort[j], v.tooLong[j], v.onset[j], v.closed[j] = 0, math.Inf(1), 0, 0
		v.near[j], v.nearChange[j], v.farChange[j] = 0, 0, 0
		v.slope[j], v.curvature[j], v.length[j] = math.NaN(), 0, 0
		if s.exact {
			v.slope[j] = s.direction(j).Dot(s.at.G)
		}
		v.plan(s, j, min(step, s.limit(j, v.target())))
	}
	v.open = listOpen(v.open, v.step)
}

// room is how far direction j can go on each side.
func (v *stencil) room(s *site, j int) (below, above float64) {
	below, above = s.direction(j).Room(s.at.X, &s.bounds)
	if v.closed[j] > 0 {
		above = 0
	} else if v.closed[j] < 0 {
		below = 0
	}
	return below, above
}

// plan sets the offsets for a step, or settles a direction that has no room for them.
func (v *stencil) plan(s *site, j int, step float64) {
	step = max(step, reach.Shortest(s.at.X[j]))
	below, above := v.room(s, j)
	if s.exact && v.slope[j] > 0 {
		step = -step // downhill, where a kink would matter
	}
	near, far := fit(step, below, above)
	near, far = representable(&s.bounds, j, s.at.X[j], near), representable(&s.bounds, j, s.at.X[j], far)
	if !number.Positive(math.Abs(near)) || near == far {
		v.step[j] = 0
		if below+above > 0 && math.IsNaN(v.slope[j]) {
			v.slope[j] = 0 // a box one rounding wide
		}
		return
	}
	v.step[j], v.near[j], v.far[j] = math.Abs(step), near, far
}

// size counts the points of this round.
func (v *stencil) size() int {
	if v.aim.exact && !v.aim.symmetric {
		return len(v.open)
	}
	return 2 * len(v.open)
}

func (v *stencil) side(far bool) (offsets, changes []float64) {
	if far {
		return v.far, v.farChange
	}
	return v.near, v.nearChange
}

// probe returns the direction of the k-th point of the round, and whether that is its far one.
func (v *stencil) probe(k int) (j int, far bool) {
	if k < len(v.open) {
		return v.open[k], false
	}
	return v.open[k-len(v.open)], true
}

func (v *stencil) place(s *site, k int, x []float64) {
	j, far := v.probe(k)
	offsets, _ := v.side(far)
	copy(x, s.at.X)
	s.direction(j).Shift(x, offsets[j], &s.bounds)
}

func (v *stencil) column(j int) []float64 { return v.columns[j*len(v.step):][:len(v.step)] }

func (v *stencil) take(s *site, k int, probed *region.Point) {
	j, far := v.probe(k)
	_, changes := v.side(far)
	changes[j] = probed.F - s.at.F
	switch {
	case !s.exact:
	case !number.Finite(changes[j] + floats.Sum(probed.G)):
		changes[j] = math.NaN()
	case far:
		for i, rate := range v.column(j) {
			v.column(j)[i], _ = number.Parabola([2]float64{v.near[j], v.far[j]}, [2]float64{rate * v.near[j], probed.G[i] - s.at.G[i]})
		}
	default:
		column, perStep := v.column(j), 1/v.near[j]
		for i, g := range s.at.G {
			column[i] = (probed.G[i] - g) * perStep
		}
	}
}

// next ends a round, and says whether another follows.
func (v *stencil) next(s *site) (more bool) {
	for _, j := range v.open {
		switch {
		case v.blocked(j) != 0:
		case s.exact:
			v.curvature[j] = s.direction(j).Dot(v.column(j))
		default:
			v.slope[j], v.curvature[j] = number.Parabola([2]float64{v.near[j], v.far[j]}, [2]float64{v.nearChange[j], v.farChange[j]})
		}
	}
	level, fRange := s.levels(v.rounding(s))
	if s.at.F == 0 { // it has no scale but that of the first probes
		level = max(level, v.aim.noise)
	}
	v.aim.noise, v.aim.fRange, v.rounds = level, max(fRange, v.aim.fRange), v.rounds+1
	for _, j := range v.open {
		if side := v.blocked(j); side != 0 {
			v.turnAway(s, j, side)
		} else {
			v.adjust(s, j)
		}
	}
	v.open = listOpen(v.open, v.step)
	return len(v.open) > 0
}

// blocked returns the sign of a side that the last probes found closed, or 0.
func (v *stencil) blocked(j int) float64 {
	near, far := v.nearChange[j], v.farChange[j]
	jumps := func(one, other float64) bool {
		return one > jumpRatio*math.Abs(other) && v.near[j]*v.far[j] < 0 && one > v.aim.slack*v.target()
	}
	switch {
	case !number.Finite(near) || !v.aim.exact && jumps(near, far):
		return math.Copysign(1, v.near[j])
	case !v.aim.exact && (!number.Finite(far) || jumps(far, near)):
		return math.Copysign(1, v.far[j])
	}
	return 0
}

// rounding is the error that the last bits of x, and of the changes themselves, make in these probes.
func (v *stencil) rounding(s *site) (sum float64) {
	const bitsSquared, mostLocal = 100, 1e6 // ten bits of x; and a change of more targets tells nothing of this point
	mostChange := max(v.aim.fRange, mostLocal*v.target())
	for j, x := range s.at.X {
		change, slope, curvature := math.Abs(v.nearChange[j]), math.Abs(v.slope[j]), math.Abs(v.curvature[j])
		local := change <= mostChange || s.at.F == 0
		if grain := number.Epsilon * math.Abs(x); local && v.blocked(j) == 0 && number.Finite(slope+curvature) {
			sum += grain*(slope+bitsSquared*grain*curvature) + number.Epsilon*change
		}
	}
	return sum
}

// fallsTowardAnEdge says that f is clearly higher on the open side of a direction whose other side is closed.
func (v *stencil) fallsTowardAnEdge(s *site) bool {
	for j, side := range v.closed {
		if side != 0 && v.nearChange[j] > noise.WellAbove*s.level {
			return true
		}
	}
	return false
}

// turnAway tries the other side of a direction that is blocked, and then a shorter step.
func (v *stencil) turnAway(s *site, j int, side float64) {
	step := v.step[j]
	if below, above := v.room(s, j); below > 0 && above > 0 {
		v.closed[j], v.tooLong[j] = side, math.Inf(1)
	} else {
		v.closed[j], v.tooLong[j], step = 0, math.Abs(v.near[j]), math.Abs(v.near[j])/retreatFromEdge
	}
	v.step[j] = 0
	if v.rounds < mostRounds && step >= reach.Shortest(s.at.X[j]) {
		v.plan(s, j, step)
	}
}

// adjust settles a direction, or plans a better step for it.
func (v *stencil) adjust(s *site, j int) {
	step, used, limit := v.step[j], math.Abs(v.near[j]), s.limit(j, v.target())
	if straight := v.straightReach(j); !s.exact && used > limit/2 && straight > limit {
		s.limits.Trust(j, straight)
		limit = s.limit(j, v.target())
	}
	v.step[j] = 0
	changed := v.nearChange[j] != 0 || v.farChange[j] != 0
	if blindSoFar := v.tooShort[j] > 0 && v.length[j] == 0 && v.onset[j] == 0; blindSoFar && changed && !s.framed {
		v.onset[j] = used
	}
	if v.unexplained(j) {
		return
	}
	straight := v.measureLength(s, j, limit)
	share, better := 0.0, blindGrowth*used // of the target that the step has given, and the step that would give all
	if length := v.length[j]; length > 0 {
		share, better = used/length*(used/length)/v.target(), min(max(length*math.Sqrt(v.target()), used/mostShrinking), used*mostGrowth)
	} else if s.framed {
		better = used * mostGrowth
	}
	enough := noise.Clear * v.aim.noise / v.target()
	if !s.exact {
		enough = max(enough, 1/v.aim.slack)
	}
	switch {
	case share > v.aim.slack && used > 2*reach.Shortest(s.at.X[j]):
		v.tooLong[j] = used
	case share < enough && used > step/2: // or else a bound has cut it short
		v.tooShort[j] = used
		if !straight || s.order.Depth != Scales {
			better = min(better, limit)
		}
		if better < 2*used {
			return
		}
	default:
		return
	}
	if better <= 2*v.tooShort[j] || better >= v.tooLong[j]/2 {
		better = math.Sqrt(v.tooShort[j]) * math.Sqrt(v.tooLong[j])
	}
	const closedBracket = 5 // a ratio that leaves no room for another step
	if v.rounds < mostRounds && v.tooLong[j] > closedBracket*v.tooShort[j] {
		v.plan(s, j, better)
	} else if beyondCliff := share > leastRange*v.aim.slack && v.tooShort[j] > 0; beyondCliff { // f is flat up to there
		v.near[j], v.nearChange[j], v.farChange[j], v.curvature[j], v.length[j] = v.tooShort[j], 0, 0, 0, 0
		v.slope[j] *= number.Truth(s.exact)
	}
}

// straightness is the ratio of a slope to its change over a distance, within which f counts as straight.
const straightness = 10

// straightReach is how far the last probes have shown f to be straight, by a bend that is faint or lost in the noise.
func (v *stencil) straightReach(j int) float64 {
	step := math.Abs(v.near[j])
	return math.Abs(v.slope[j]) / straightness / max(math.Abs(v.curvature[j]), noise.Above*v.aim.noise/step/step)
}

// measureLength sets that of a direction, and says whether f was a straight slope along it.
func (v *stencil) measureLength(s *site, j int, limit float64) (straight bool) {
	slope, curvature := math.Abs(v.slope[j]), math.Abs(v.curvature[j])
	if !s.exact && max(math.Abs(v.nearChange[j]), math.Abs(v.farChange[j])) <= noise.Above*v.aim.noise {
		slope, curvature = 0, 0
	}
	// A straight slope is taken to bend once f has fallen by its whole range.
	root := max(math.Sqrt(curvature), slope/math.Sqrt(2*max(v.aim.fRange, leastRange*v.target())))
	if faintest := math.Sqrt(v.target()) / limit; root < faintest && s.order.Depth != Scales {
		root = faintest * number.Truth(slope*limit > v.target())
	}
	v.length[j] = 0
	if number.Positive(root) {
		v.length[j] = 1 / root
	}
	return straightness*curvature*math.Abs(v.near[j]) < slope
}

// agreesWithF says that the gradient's parabolas predicted the changes in f, as they do not across a kink.
func (v *stencil) agreesWithF() bool {
	const leeway = 0.02 // for the third derivative
	for j, near := range v.near {
		bend := v.curvature[j] * near * near
		if v.length[j] > 0 && math.Abs(v.nearChange[j]-v.slope[j]*near-bend/2) > leeway*math.Abs(bend)+noise.Above*v.aim.noise {
			return false
		}
	}
	return true
}

// unexplained says that the very first step changed f, while the gradient was exactly 0 at both its ends.
// A longer step could have gone from one plateau to another.
func (v *stencil) unexplained(j int) bool {
	silent := v.aim.exact && v.slope[j] == 0 && v.curvature[j] == 0
	return silent && v.tooShort[j] == 0 && math.Abs(v.nearChange[j]) > noise.WellAbove*v.aim.noise
}

// blur sums what the parabola promises along a direction that rises on both sides, if all of the rise is on one.
func (v *stencil) blur() (decrease float64) {
	for j, near := range v.nearChange {
		if far := v.farChange[j]; near >= 0 && far >= 0 && v.near[j]*v.far[j] < 0 {
			decrease += (near + far) / 8
		}
	}
	return decrease
}

func (v *stencil) curvesDown(j int) bool {
	return v.curvature[j]*v.near[j]*v.near[j] < -noise.Clear*v.aim.noise
}

// mostlyCurved is a bend at which the curvature, and not the slope, has set the length.
const mostlyCurved = 0.5

// bend is the curvature along a direction in its own length: ±1, or less where the slope or the limit has set that.
func (v *stencil) bend(j int) float64 { return v.curvature[j] * v.length[j] * v.length[j] }

// unit is the multiple of a direction that enters the Hessian. One that is flat keeps its longest step.
func (v *stencil) unit(s *site, j int) float64 {
	switch {
	case v.length[j] > 0:
		return v.length[j]
	case s.pinned(j):
		return s.limit(j, v.target()) / math.Sqrt(v.target())
	case v.near[j] == 0:
		return reach.Apparent(s.at.X[j])
	}
	return min(math.Abs(v.near[j])/math.Sqrt(v.target()), reach.Huge) // an f of 0 leaves no target
}
