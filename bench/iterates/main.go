// Command iterates prints a digest of every request and result of many runs, a line for each.
// Two versions of the core that print the same have the same iterates, bit for bit.
package main

import (
	"cmp"
	"encoding/binary"
	"flag"
	"fmt"
	"hash"
	"hash/fnv"
	"log"
	"maps"
	"math"
	"slices"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fits/families"
	"armijo/bench/internal/problem"
	"armijo/bench/internal/suite"
	"armijo/core"
	"armijo/core/profile"
)

type machine interface {
	Ask() core.Request
	Tell(float64, []float64) error
	Pending() int
}

type digest struct{ hash.Hash64 }

func (d digest) add(values ...float64) {
	var sum uint64
	for _, v := range values {
		if math.IsNaN(v) {
			v = math.NaN()
		}
		sum = (sum ^ math.Float64bits(v)) * 0x9e3779b97f4a7c15
		sum ^= sum >> 29
	}
	_, _ = d.Write(binary.LittleEndian.AppendUint64(nil, sum))
}

func drive(m machine, p problem.Problem, d digest) {
	for r := m.Ask(); r.Kind != core.Done; r = m.Ask() {
		d.add(r.X...)
		d.add(float64(r.Kind), float64(m.Pending()))
		g := r.Out
		if r.Kind == core.NeedValue {
			g = nil
		}
		if err := m.Tell(p.Eval(r.X, g), g); err != nil {
			log.Fatal(err)
		}
	}
}

// Each run is cut short at so many evaluations, or at so many numbers in all their points.
const mostEvaluations, leastEvaluations, mostNumbers = 6000, 60, 4e5

// way is one of posing a problem. It takes every so-manyth, up to a size.
type way struct {
	name         string
	every, mostN int
	options      core.Options
	start        func(*core.Solver, []float64) error
}

func check(s *core.Solver, x []float64) error { return s.StartCheck(x, min(2, 200/len(x))) }

var ways = []way{
	{"default", 1, math.MaxInt, nil, (*core.Solver).Start},
	{"predicted", 2, math.MaxInt, core.Options{"termination": "predicted", "gtol": 1e-5, "ftol": 2.2e-9}, (*core.Solver).Start},
	{"paper", 5, math.MaxInt, core.Options{"preset": "paper", "maxiter": 300}, (*core.Solver).Start},
	{"tolerances", 5, math.MaxInt, core.Options{"gtol": 1e-7, "xtol": 1e-8, "ftol": 1e-13, "memory": 3}, (*core.Solver).Start},
	{"check", 5, math.MaxInt, nil, check},
	{"errors", 1, 20, core.Options{"covariance": true}, (*core.Solver).Start},
	{"hessian", 3, 50, nil, (*core.Solver).StartHessian},
	{"values", 1, 100, core.Options{"differences": "adaptive"}, (*core.Solver).Start},
	{"values-predicted", 1, 50, core.Options{"differences": "adaptive", "termination": "predicted", "gtol": 1e-5, "ftol": 2.2e-9}, (*core.Solver).Start},
	{"values-step", 3, 50, core.Options{"differences": "adaptive", "diff_rel_step": 1e-7, "gtol": 1e-4}, (*core.Solver).Start},
	{"values-errors", 1, 20, core.Options{"differences": "adaptive", "covariance": true}, (*core.Solver).Start},
	{"values-hessian", 3, 50, core.Options{"differences": "adaptive"}, (*core.Solver).StartHessian},
}

func run(label string, p problem.Problem, w way) {
	n := len(p.Start)
	options := core.Options{"threads": 1, "lower": p.Lower, "upper": p.Upper, "l1": p.L1, "maxfun": min(mostEvaluations, max(leastEvaluations, mostNumbers/n))}
	maps.Copy(options, w.options)
	s, d := core.NewSolver(n), digest{fnv.New64a()}
	defer s.Close()
	if err := cmp.Or(s.SetAll(options), w.start(s, p.Start)); err != nil {
		fmt.Println(label, err)
		return
	}
	drive(s, p, d)
	r := s.Result()
	d.add(slices.Concat(r.X, r.Gradient, r.Covariance, r.Hessian, []float64{r.F, r.GradientMax, r.PredictedFall, r.NoiseLevel, r.Alpha, r.StepNorm})...)
	fmt.Printf("%s %x %d %v %s\n", label, d.Sum64(), r.Evaluations, r.Status, r.Message)
	if r.Covariance == nil || !r.Status.Success() {
		return
	}
	search := profile.New(s)
	defer search.Close()
	if err := search.Start(r.X, 0.95, []int{0, n - 1}); err == nil {
		drive(search, p, d)
	}
	found := search.Result()
	_, _ = fmt.Fprint(d, found.Intervals) // a hash never fails
	fmt.Printf("%s-intervals %x %d %v %s\n", label, d.Sum64(), found.Evaluations, found.Status, found.Message)
}

func runAll(set string, problems []problem.Problem) {
	for i, p := range problems {
		for _, w := range ways {
			if i%w.every == 0 && len(p.Start) <= w.mostN {
				run(set+" "+p.Name+" "+w.name, p, w)
			}
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	onlyFits := flag.Bool("fits", false, "leave out all but the fits")
	flag.Parse()
	for _, family := range families.All {
		runAll(family.Name, fits.Problems(must(fits.Instances(family.Models, 2, fits.DefaultSeed))))
	}
	for _, set := range suite.Names() {
		if !*onlyFits {
			runAll(set, must(suite.Load(set)))
		}
	}
}
