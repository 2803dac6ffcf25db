package degenerate

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"armijo/bench/internal/fits/newton"
	"armijo/bench/internal/problem"
)

// The set that the benchmark reports.
const (
	DefaultVariants = 10
	DefaultSeed     = 1
)

// mostDraws is ample, since every model accepts about half of its samples or more.
const mostDraws = 100

// Instance is a model with data and a start. Its name is like "softmax/3". It serves one goroutine at a time.
type Instance struct {
	problem.Problem
	Model Model

	fit     fit
	best    newton.Minimum
	sampler *sampler
}

// Instances draws so many variants of each model. More variants leave the first ones as they were.
func Instances(models []Model, variants int, seed uint64) (instances []*Instance, err error) {
	if variants < 1 {
		return nil, fmt.Errorf("degenerate: variants must be at least 1, not %d", variants)
	}
	for _, m := range models {
		for variant := range variants {
			in, err := m.Instance(variant, seed)
			if err != nil {
				return nil, err
			}
			instances = append(instances, in)
		}
	}
	return instances, nil
}

// Instance draws data until they are degenerate in the way that the model intends.
func (m Model) Instance(variant int, seed uint64) (*Instance, error) {
	name, hash := fmt.Sprintf("%s/%d", m.Name, variant), fnv.New64a()
	hash.Write([]byte(name))
	s := &sampler{Rand: rand.New(rand.NewPCG(hash.Sum64(), seed)), variant: variant}
	for range mostDraws {
		f := m.draw(s)
		f.errordef = cmp.Or(f.errordef, likelihoodErrordef)
		best, strict := f.minimizeIdentified(anchors(f.parameters))
		if strict && !f.hasLowerRival(best) {
			in := &Instance{Problem: f.problem(), Model: m, fit: f, best: best, sampler: s}
			in.Name, in.HeldOut, s.overflows = name, m.HeldOut, 0
			return in, nil
		}
	}
	return nil, fmt.Errorf("degenerate: none of %d samples for %s has a known infimum", mostDraws, name)
}

func (f fit) hasLowerRival(best newton.Minimum) bool {
	return f.rivals != nil && slices.ContainsFunc(f.rivals(best.X), func(x []float64) bool {
		return f.objective().Eval(x, nil) < best.F
	})
}

func (f fit) problem() problem.Problem {
	p := problem.Problem{Eval: f.naive.Eval, L1: f.l1}
	for _, q := range f.parameters {
		p.Start, p.Lower, p.Upper = append(p.Start, q.start), append(p.Lower, q.lower), append(p.Upper, q.upper)
	}
	if !slices.ContainsFunc(f.parameters, parameter.isBounded) {
		p.Lower, p.Upper = nil, nil
	}
	return p
}

// Infimum is that of f with its L1 term.
func (in *Instance) Infimum() float64 { return in.best.F }

// Errordef is the rise in f that makes one standard error, as Minuit wants it.
func (in *Instance) Errordef() float64 { return in.fit.errordef }

// Overflows counts the exponentials so far that would have raised OverflowError in Python.
func (in *Instance) Overflows() int { return in.sampler.overflows }
