package iteration

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/direction"
	"armijo/core/internal/linesearch"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/tally"
)

// scripted is a direction whose next line is of the test's choosing.
type scripted struct {
	direction.Direction
	d       []float64
	step    float64
	guessed bool
	slope   float64 // 0 for the true one

	prepared int
}

func (s *scripted) Prepare(at *direction.Arrival) (direction.Line, bool) {
	line, ready := s.Direction.Prepare(at)
	if s.prepared++; s.prepared == 1 {
		line = direction.Line{Step: s.step, Slope: s.slope, Unit: 1, Grounds: direction.Grounds{Guessed: s.guessed}}
		if s.slope == 0 {
			line.Slope = at.Scale * floats.Dot(at.G, s.d)
		}
	}
	return line, ready
}

func (s *scripted) Turn(lo, hi int, xNew []float64, at *direction.Arrival, step float64, t []float64) {
	if s.prepared > 1 {
		s.Direction.Turn(lo, hi, xNew, at, step, t)
		return
	}
	copy(s.Stored(lo, hi).Double(), s.d)
	floats.AddScaledTo(xNew, at.X, step, s.d)
	t[tally.DD], t[tally.MaxD] = floats.Dot(s.d, s.d), floats.Norm(s.d, math.Inf(1))
}

// follow plans the line, and returns the move to the next request's point.
func (r *rig) follow(line scripted) (move []float64) {
	line.Direction = r.path.direction
	r.path.direction = &line
	r.enter(phaseDirection)
	return r.move()
}

func (r *rig) move() []float64 {
	return floats.SubTo(make([]float64, len(r.path.best.X)), r.path.trial.X, r.path.best.X)
}

var paper = options{"preset": "paper"}

func TestLineThatIsUnfitIsNotSearched(t *testing.T) {
	for name, line := range map[string]scripted{
		"uphill":             {d: []float64{1, 1}, step: 0.1},
		"square to g":        {d: []float64{-1, 1}, step: 0.1, slope: -1e-80},
		"no step":            {d: []float64{-1, -1}},
		"no length":          {d: []float64{0, 0}, step: 0.1, slope: -1},
		"an infinite slope":  {d: []float64{-1, -1}, step: 0.1, slope: math.Inf(-1)},
		"a step that is NaN": {d: []float64{-1, -1}, step: math.NaN()},
	} {
		t.Run(name, func(t *testing.T) {
			start := func() *rig { return atStart(t, bowl(0, 1, 3), []float64{5, 5}, nil) }
			fresh := start()
			if fresh.follow(line); !fresh.asksFor(phaseVerdict) {
				t.Error("with nothing to forget, only a termination test can help")
			}
			for metric, r := range map[string]*rig{"learned": start().iterate(1), "factored": start().adoptAxes()} {
				r.follow(line)
				for r.asksFor(phaseTrial) && r.path.at.Taken == 0 && !r.path.direction.Factored() {
					r.answer()
				}
				if r.event != machine.Reports {
					t.Errorf("a %s metric is to start afresh, and take a step", metric)
				}
			}
		})
	}
}

func TestLineOfThePaperIsSearchedAsItIs(t *testing.T) {
	for name, line := range map[string]scripted{
		"nearly square to g": {d: []float64{-1, 1}, step: 0.1, slope: -1e-80},
		"tiny":               {d: []float64{-1, -1}, step: 1e-250},
		"huge":               {d: []float64{-1, -1}, step: 1e50},
	} {
		r := atStart(t, ramp(1, 1), []float64{0, 0}, paper)
		if move := r.follow(line); !r.asksFor(phaseTrial) || move[0] != -line.step {
			t.Errorf("%s: got a move of %v", name, move)
		}
	}
}

func TestLineOfThePaperAllowsForNoNoise(t *testing.T) {
	for preset, want := range map[string]linesearch.Verdict{"default": linesearch.Accept, "paper": linesearch.Retry} {
		r := atStart(t, bowl(0, 1), []float64{1}, options{"preset": preset, "line_search": "adaptive"}).toRequest(phaseTrial)
		r.search.Begin(r.path.firstTrial(&r.judge.History, 1e-3))
		if got := r.search.Judge(&linesearch.Trial{F: r.path.best.F - 1e-9, Slope0: -1, HasGradient: true}); got != want {
			t.Errorf("%s: a trial that only its slope speaks for got the verdict %v", preset, got)
		}
	}
}

func TestLineStartsWithAStepThatIsNeitherLostNorWild(t *testing.T) {
	for region, given := range map[string]options{"free": nil, "wide box": {"lower": filled(2, -1e3)}, "narrow box": {"lower": filled(2, -0.1)}} {
		for _, step := range []float64{1e-300, 100, math.Inf(1)} {
			r := atStart(t, ramp(1, 1), []float64{0, 0}, given)
			move := r.follow(scripted{d: []float64{-1, -1}, step: step})
			if !r.asksFor(phaseTrial) || !(1e-250 < -move[0] && -move[0] < 2) || !number.Finite(r.search.Step) {
				t.Errorf("%s: a step of %g became %g, with a move of %v", region, step, r.search.Step, move)
			}
		}
	}
}

func TestLineAfterAStartWithoutSlopeHasAFiniteStep(t *testing.T) {
	r := atStart(t, ramp(1), []float64{0}, nil)
	r.judge.FirstGNorm = 0 // as where the run has left a saddle
	if move := r.follow(scripted{d: []float64{-1}, step: 0.1}); move[0] != -0.1 {
		t.Errorf("got a move of %v", move)
	}
}

func TestLineEndsFarShortOfOverflowForASearchThatGrows(t *testing.T) {
	r := atStart(t, ramp(1), []float64{0}, options{"line_search": "wolfe"})
	for r.answer(); r.asksFor(phaseTrial); r.answer() {
		if move := r.move(); !(-move[0] < 1e15) {
			t.Fatalf("got a move of %v", move)
		}
	}
}

func TestLineHasNoRadiusForMethodsWhoseStepsMustGrow(t *testing.T) {
	for name, c := range map[string]struct {
		options
		free bool
	}{
		"default":    {nil, false},
		"memoryless": {options{"memory": 0}, true},
		"armijo":     {options{"line_search": "armijo"}, true},
	} {
		r := atStart(t, ramp(1), []float64{0}, c.options).iterate(1)
		if move := r.follow(scripted{d: []float64{-1}, step: 1e4}); (-move[0] > 1e3) != c.free {
			t.Errorf("%s: got a move of %v", name, move)
		}
	}
}

func TestLineThatBoundsTurnUphillIsShortened(t *testing.T) {
	r := atStart(t, ramp(1, 1), []float64{0, 0}, options{"lower": filled(2, -0.01)})
	if move := r.follow(scripted{d: []float64{-1, 0.5}, step: 0.4}); !(move[0]+move[1] < 0) {
		t.Errorf("got a move of %v", move)
	}
}

// The variables start at 0, and move down toward their bounds.
func TestLineThatIsAGuessIsFollowedPastBounds(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		room, d     []float64
		step        float64
		informed    bool
		least, most float64 // of the last variable's move
		longest     float64 // step
	}{
		"to about twice its length":      {room: []float64{0.01, inf}, d: []float64{1, 0.01}, step: 0.1, least: 0.1, most: 0.3, longest: inf},
		"and not to four times":          {room: []float64{0.01, inf}, d: []float64{1, 0.0145}, step: 0.1, least: 0.1, most: 0.3, longest: inf},
		"nor on from there by a trickle": {room: []float64{0.01, 0.21, inf}, d: []float64{1, 0.1, 0.001}, step: 0.1, most: 0.01, longest: inf},
		"within the radius":              {room: []float64{0.01, inf}, d: []float64{1, 0.01}, step: 0.9, least: 0.2, most: 1, longest: inf},
		"until all are on bounds":        {room: []float64{0.01, 0.01}, d: []float64{1, 0.01}, step: 0.1, least: 0.01, most: 0.01, longest: 4},
		"by a finite step":               {room: filled(8, 0.1), d: append(filled(7, 1e-12), 1e-310), step: 1e308, most: 0.1, longest: math.MaxFloat64},
		"in a few dozen passes":          {room: []float64{1e-150, inf}, d: []float64{1, 1e-70}, step: 0.1, most: 1e-40, longest: inf},
		"unless no bound cuts it":        {room: []float64{1, 1}, d: []float64{1, 1}, step: 0.1, least: 0.1, most: 0.1, longest: inf},
		"or it comes from a curvature":   {room: []float64{0.01, inf}, d: []float64{1, 0.5}, step: 0.1, informed: true, least: 0.05, most: 0.05, longest: inf},
	} {
		n := len(c.d)
		down := func(v []float64) []float64 { return floats.ScaleTo(make([]float64, n), -1, v) }
		r := atStart(t, ramp(filled(n, 1)...), filled(n, 0), options{"lower": down(c.room)})
		move := down(r.follow(scripted{d: down(c.d), step: c.step, guessed: !c.informed}))
		if last := move[n-1]; !r.asksFor(phaseTrial) || !(c.least <= last && last <= c.most) || !(r.search.Step <= c.longest) {
			t.Errorf("%s: got a move of %v, at a step of %g", name, move, r.search.Step)
		}
	}
}

func TestLineRejectsATrialWhoseGradientIsNotFinite(t *testing.T) {
	const n = 9 // whole vectors of the kernels, and a rest
	for _, bad := range []float64{math.NaN(), math.Inf(-1)} {
		for i := range n {
			r, g := atStart(t, bowl(0, 1), filled(n, 1), nil).toRequest(phaseTrial), filled(n, 0.5)
			g[i] = bad
			if r.tell(r.path.best.F-1, g...); !r.asksFor(phaseTrial) {
				t.Errorf("%v was accepted", g)
			}
		}
	}
}

func TestLineSpendsNoPassOnAGradientThatItCannotUse(t *testing.T) {
	for search, g := range map[string][]float64{"armijo": {1}, "adaptive": nil} { // one comes unasked, and the other is left out
		r := atStart(t, bowl(0, 1), []float64{1}, options{"line_search": search}).toRequest(phaseTrial)
		r.path.jobs.measureTrial = func(int, int, []float64) { t.Errorf("%s: a trial that is too high was measured", search) }
		r.tell(100, g...)
	}
}

// afterStep is a run that has stepped from a slope of 1 to another.
func afterStep(t *testing.T, factored bool, slope float64) *rig {
	r := atStart(t, ramp(1), []float64{0}, nil)
	if factored {
		r.adoptAxes()
	}
	r.follow(scripted{d: []float64{-1}, step: 0.5})
	r.tell(0.7, slope)
	return r
}

func TestLineMayBeLongerAfterAStepThatWasTooShort(t *testing.T) {
	next := func(factored bool, slope float64) float64 {
		return -afterStep(t, factored, slope).follow(scripted{d: []float64{-1}, step: 1e3, slope: -1})[0]
	}
	short, full, landed := next(false, 0.9), next(false, 0.1), next(true, 0.9*0x1p-70)
	if !(short > 2*full && short > 2*landed) {
		t.Errorf("the next move is %g with most of the slope left, %g with little, and %g with none", short, full, landed)
	}
}

func TestLineThatLandsOnTheMinimumIsTestedAndOneThatMeetsACliffIsNot(t *testing.T) {
	for slope, want := range map[float64]phase{1e-20: phaseVerdict, 1e20: phaseTrial} {
		r := afterStep(t, false, slope)
		if r.answer(); !r.asksFor(want) {
			t.Errorf("at a slope of %g, the next request serves phase %d", slope, r.requests.anchor)
		}
	}
}

func TestLineThroughAZeroOfFLeavesTheVariablesTheirSizes(t *testing.T) {
	r := atStart(t, ramp(1), []float64{0}, nil).toRequest(phaseTrial)
	if r.tell(1e-12, 1); !slices.Equal(r.path.best.G, []float64{1}) || r.path.best.F > 0.5 || r.path.limits.Natural(0) < 0.1 {
		t.Errorf("at f = %g, the variable's natural scale is %g", r.path.best.F, r.path.limits.Natural(0))
	}
}
