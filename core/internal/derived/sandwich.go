package derived

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	native "gonum.org/v1/gonum/lapack/gonum"

	"armijo/core/internal/ellipsoid"
	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/status"
	"armijo/core/message"
	"armijo/internal/arena"
)

// Terms describes what a sandwich is told.
type Terms struct {
	Count int
	// Residuals says that they are those, and not shares of f. Rank and Freedom are then passed on from the fit.
	Residuals     bool
	Rank, Freedom int
	// Groups is nil, or has a label for each. It is read only while the run starts.
	Groups []int
}

// Sandwich makes the machine that finds H⁻¹ (Σ s sᵀ) H⁻¹, where s is the gradient of a group's share of f.
// Along the axes H is the identity, so that is the sum alone, and its eigenvectors are the new axes.
func Sandwich(fit Fit, terms Terms) *machine.Builder {
	return builder("sandwich", fit, terms.Count, func(memory *arena.Arena, r *measurer) {
		s := &sandwich{site: &r.site, terms: terms, robust: ellipsoid.Take(memory, r.n)}
		s.covariance, s.meat = arena.TakeSquare(memory, r.n), arena.TakeSquare(memory, r.n)
		arena.TakeEach(memory, r.n, &s.errors, &s.lacking, &s.variances)
		arena.TakeEach(memory, r.m, &s.pulls, &s.scores)
		s.group, s.work = arena.Take[int](memory, r.m), arena.Take[float64](memory, 3*r.n)
		r.purpose, r.keepsAxes, r.ladder.pooled = s, true, true
	})
}

type sandwich struct {
	*site
	terms Terms
	// group numbers that of each term from 0, and there are so many.
	group  []int
	groups int
	// pulls are the slopes of f in the terms.
	pulls, scores []float64
	lacking       []float64 // 1 for a variable that had no error
	// measured lists the axes, whose rows of effects become the groups' scores.
	measured []int
	doubt    float64
	fault    *message.Template

	robust                ellipsoid.Axes
	covariance, errors    []float64
	meat, variances, work []float64
}

func (s *sandwich) prepare(fit Fit) error {
	for i := range s.lacking {
		s.lacking[i] = number.Truth(!number.Finite(fit.Covariance[i*(s.n+1)]))
	}
	number.Fill(s.covariance, math.NaN())
	number.Fill(s.errors, math.NaN())
	s.robust.Blank()
	s.numberGroups()
	switch {
	case !number.Finite(fit.F):
		return status.Errorf(status.BadArgument, "the fit's f is %s", number.Format(fit.F))
	case s.groups < 2:
		return status.Errorf(status.BadArgument, "robust errors need at least two terms, in different groups; give each observation's share of f, and not their sum")
	}
	return nil
}

func (s *sandwich) numberGroups() {
	labels := s.terms.Groups
	s.terms.Groups, s.groups = nil, s.m
	if labels == nil {
		for j := range s.group {
			s.group[j] = j
		}
		return
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(labels)))
	for j, label := range labels {
		s.group[j], _ = slices.BinarySearch(distinct, label)
	}
	s.groups = len(distinct)
}

func (s *sandwich) vet() (outcome status.Outcome, ends bool) {
	const sameShare = 1e-6 // which leaves room for terms in single precision
	sum, size, what := floats.Sum(s.values), floats.Norm(s.values, 1), "the terms add up to"
	number.Fill(s.pulls, 1)
	if s.terms.Residuals {
		loss := s.state.Config.Loss
		sum, _ = loss.Cost(s.values)
		size, what = sum, "the fit is one of least squares, and as its residuals the terms give"
		loss.Pulls(s.pulls, s.values)
	}
	if j := slices.IndexFunc(s.values, func(v float64) bool { return !number.Finite(v) }); j >= 0 {
		return status.Outcomef(status.BadArgument, "term %d (counting from 0) is %s at the fit", j, number.Format(s.values[j])), true
	}
	if !(math.Abs(sum-s.at.F) <= sameShare*size) {
		return status.Outcomef(status.BadArgument, "%s %.10g, but the fit's f is %.10g; give them with the same data, sign, weights and constants", what, sum, s.at.F), true
	}
	return outcome, false
}

func (s *sandwich) wants(k int) bool { return s.axes.Determined(k) }

func (s *sandwich) note(k int, l *ladder) {
	switch size := floats.Norm(l.slope, 2); {
	case math.IsNaN(size):
		s.fault = message.Text("some are not finite just beside the fit")
	case size == 0:
		s.fault = message.Text("they do not change with the parameters as f does")
	default:
		s.doubt = max(s.doubt, floats.Norm(l.doubt, 2)/size)
	}
	s.measured = append(s.measured, k)
}

// findBread measures the Hessian of a robust loss along the axes. That of the fit leaves out where the loss curves down, as SciPy's does.
func (s *sandwich) findBread() (positive bool) {
	count, weighted := len(s.measured), s.scores
	for a, k := range s.measured {
		s.state.Config.Loss.Bends(weighted, s.values)
		floats.Mul(weighted, s.effect(k))
		for b, other := range s.measured[:a+1] {
			s.meat[a*s.n+b] = floats.Dot(weighted, s.effect(other))
		}
	}
	if !(native.Implementation{}).Dpotrf(blas.Lower, count, s.meat, s.n) {
		return false
	}
	for a, k := range s.measured { // which makes it the identity again
		for _, row := range []func(int) []float64{s.axes.Move, s.effect} {
			for b, other := range s.measured[:a] {
				floats.AddScaled(row(k), -s.meat[a*s.n+b], row(other))
			}
			floats.Scale(1/s.meat[a*s.n+a], row(k))
		}
	}
	return true
}

// findScores turns the slopes of the terms into those of the groups' shares.
func (s *sandwich) findScores() {
	for _, k := range s.measured {
		clear(s.scores)
		for j, slope := range s.effect(k) {
			s.scores[s.group[j]] += s.pulls[j] * slope
		}
		copy(s.effect(k), s.scores)
	}
}

func (s *sandwich) conclude() status.Outcome {
	if s.fault != nil {
		return status.Outcomef(status.BadArgument, "the terms add up to f at the fit, but %v", s.fault)
	}
	if s.measured == nil && slices.Contains(s.lacking, 1) {
		return status.Outcomef(status.NoProgress, "the robust errors are NaN, since the fit has no standard errors")
	}
	if s.terms.Residuals && s.state.Config.Loss.Robust() && !s.findBread() {
		return status.Outcomef(status.NoProgress, "the robust errors are NaN, since the loss curves down at so many residuals that f has no positive curvature; raise f_scale")
	}
	s.findScores()
	if turned := s.turnAxes(); !turned {
		return status.Outcomef(status.BadArgument, "the slopes of the terms overflow")
	}
	ellipsoid.Outer(s.covariance, s.n, s.robust.Move, s.robust.Errors())
	for i, lacking := range s.lacking {
		if lacking != 0 {
			ellipsoid.Strike(s.covariance, s.n, i)
		}
		s.errors[i] = math.Sqrt(s.covariance[i*(s.n+1)])
	}
	return status.Outcome{Code: status.Converged, Message: s.describe()}
}

func (s *sandwich) turnAxes() (turned bool) {
	count := len(s.measured)
	for a, k := range s.measured {
		for b, other := range s.measured[:a+1] {
			s.meat[a*s.n+b] = floats.Dot(s.effect(k)[:s.groups], s.effect(other)[:s.groups])
		}
	}
	if !number.Finite(floats.Sum(s.meat)) || count > 0 && !(native.Implementation{}).Dsyev(lapack.EVCompute, blas.Lower, count, s.meat, s.n, s.variances, s.work, len(s.work)) {
		return false
	}
	copy(s.robust.Entries, s.axes.Entries)
	for a, k := range s.measured {
		clear(s.robust.Move(k))
		for b, old := range s.measured {
			floats.AddScaled(s.robust.Move(k), s.meat[b*s.n+a], s.axes.Move(old))
		}
		s.robust.Errors()[k] = math.Sqrt(max(s.variances[a], 0))
	}
	return true
}

func (s *sandwich) describe() *message.Template {
	// With fewer groups for each parameter, the errors are on average over 5% too small. With fewer in all, they scatter by as much.
	const fewEach, fewInAll = 10, 40
	text, noun := message.New("robust errors from %d terms", s.m), "terms"
	if s.groups < s.m {
		text, noun = message.New("%v in %d groups", text, s.groups), "groups"
	}
	if s.groups < fewInAll || s.groups < fewEach*len(s.measured) {
		text = message.New("%v; with so few %s, they tend to be too small", text, noun)
	}
	if s.doubt > worthAWord {
		text = message.New("%v; noise or kinks in the terms leave them uncertain by up to %.0f%%", text, math.Ceil(100*s.doubt))
	}
	return text
}

func (s *sandwich) report(now *machine.Summary) {
	now.Covariance, now.Errors, now.Axes = s.covariance, s.errors, s.robust.Entries
	if s.terms.Residuals {
		now.Fit = &machine.Fit{Residuals: s.values, Rank: s.terms.Rank, Freedom: s.terms.Freedom}
	}
}
