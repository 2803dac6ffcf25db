// Package fits holds everyday statistical models on synthetic data, whose
// answers are known without armijo. It poses them in awkward units, in noise and
// in float32, and judges where a solver ends.
package fits

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	. "armijo/bench/internal/fits/dual"
	"armijo/bench/internal/fits/newton"
	"armijo/bench/internal/problem"
)

// likelihood is a model with its data.
type likelihood struct {
	parameters []parameter
	points     int
	// negativeLog keeps no state, so that goroutines may share it.
	negativeLog Formula
}

// tuningModels is how many of the catalog's first entries are for tuning. The rest are held out.
const tuningModels = 27

// The order gives each model its seed, so add new ones at the end.
var catalog = []struct {
	name string
	draw func(*rand.Rand) likelihood
}{
	{"linear", linear}, {"logit", logit}, {"probit", probit},
	{"poisson", poisson}, {"negative-binomial", negativeBinomial}, {"gamma", gamma},
	{"student-t", studentT}, {"multinomial", multinomial}, {"tobit", tobit},
	{"weibull", weibull}, {"cox", cox}, {"log-logistic", logLogistic},
	{"garch", garch}, {"gev", extremeValue}, {"arma", arma},
	{"two-gaussians", twoGaussians}, {"gaussian-peak", gaussianPeak}, {"three-gaussians", threeGaussians},
	{"decay", decay}, {"double-decay", doubleDecay}, {"lorentzian-peaks", lorentzianPeaks},
	{"michaelis-menten", michaelisMenten}, {"logistic-growth", logisticGrowth}, {"hill", hill},
	{"damped-sine", dampedSine}, {"epidemic", epidemic}, {"predator-prey", predatorPrey},

	{"ordered-logit", orderedLogit}, {"beta", betaRegression}, {"zero-inflated", zeroInflated},
	{"bradley-terry", bradleyTerry}, {"random-intercepts", randomIntercepts}, {"local-level", localLevel},
	{"hawkes", hawkes}, {"impedance", impedance}, {"orbit", orbit},
}

// Model is a negative log-likelihood in natural units. Goroutines may share it.
type Model struct {
	Name string
	// HeldOut models are for checking a solver, and never for tuning it.
	HeldOut bool

	likelihood
	index  int
	answer func() Answer
}

// Answer is a strict local minimum.
type Answer = newton.Minimum

// Models lists the models, the same every time.
func Models() []*Model { return slices.Clone(models()) }

var models = sync.OnceValue(func() (all []*Model) {
	for i, entry := range catalog {
		m := &Model{Name: entry.name, HeldOut: i >= tuningModels, index: i, likelihood: entry.draw(problem.NewRandom(uint64(i)))}
		m.answer = sync.OnceValue(m.solve)
		all = append(all, m)
	}
	return all
})

// Problem is the model in natural units, from the rough guess.
func (m *Model) Problem() problem.Problem {
	p := problem.Problem{Name: m.Name, Eval: m.negativeLog.Evaluator(len(m.parameters))}
	bounded := slices.ContainsFunc(m.parameters, parameter.isBounded)
	for _, q := range m.parameters {
		p.Start = append(p.Start, q.guess)
		if bounded {
			p.Lower, p.Upper = append(p.Lower, q.lower), append(p.Upper, q.upper)
		}
	}
	return p
}

// Answer is the minimum that Newton's method reaches from the parameters that made the data.
func (m *Model) Answer() Answer {
	a := m.answer()
	return Answer{X: slices.Clone(a.X), F: a.F, StandardErrors: slices.Clone(a.StandardErrors)}
}

func (l likelihood) clean() newton.Problem {
	clean := newton.Problem{F: l.negativeLog}
	for _, p := range l.parameters {
		clean.Variables = append(clean.Variables, newton.Variable{Lower: p.lower, Upper: p.upper, Scale: max(math.Abs(p.truth), 0.01)})
	}
	return clean
}

func (m *Model) solve() Answer {
	x := make([]float64, len(m.parameters))
	for i, p := range m.parameters {
		x[i] = p.truth
	}
	answer, found := m.clean().Minimize(x)
	if !found {
		panic(fmt.Sprintf("fits: %s has no minimum near its generating parameters", m.Name))
	}
	return answer
}
