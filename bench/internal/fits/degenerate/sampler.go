package degenerate

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	. "armijo/bench/internal/fits/dual"
)

// sampler draws the data and the start of one instance, and counts the overflows of its formula.
type sampler struct {
	*rand.Rand
	variant   int
	overflows int
}

func newSampler(model string, variant int, seed uint64) *sampler {
	hash := fnv.New64a()
	hash.Write(fmt.Appendf(nil, "%s/%d", model, variant))
	return &sampler{Rand: rand.New(rand.NewPCG(hash.Sum64(), seed)), variant: variant}
}

// exp counts the calls in which Python's math.exp would raise OverflowError.
// What a solver sees must use it. Exp is for clean formulas, and for making data.
func (s *sampler) exp(z Number) Number {
	e := Exp(z)
	if math.IsInf(real(e), 1) {
		s.overflows++
	}
	return e
}

func (s *sampler) pow(base, exponent Number) Number { return s.exp(exponent * Log(base)) }

func (s *sampler) sigmoid(z Number) Number { return 1 / (1 + s.exp(-z)) }

// bell is a Gaussian of height 1.
func (s *sampler) bell(t, centre, width Number) Number {
	return s.exp(-Square((t-centre)/width) / 2)
}

// isPlain marks the first variant, which takes each guess as it is written.
func (s *sampler) isPlain() bool { return s.variant == 0 }

// rough is the guess to within a factor of 2.
func (s *sampler) rough(guess float64) float64 { return guess * math.Exp2(s.near(0, 1)) }

// near is the guess to within the doubt.
func (s *sampler) near(guess, doubt float64) float64 {
	if s.isPlain() {
		return guess
	}
	return s.uniform(guess-doubt, guess+doubt)
}

func (s *sampler) uniform(low, high float64) float64 { return low + (high-low)*s.Float64() }

func (s *sampler) normal(mean, deviation float64) Number {
	return Num(mean + deviation*s.NormFloat64())
}

func (s *sampler) poisson(mean float64) int {
	return int(distuv.Poisson{Lambda: mean, Src: s.Rand}.Rand())
}

func (s *sampler) binomial(trials int, chance float64) (successes int) {
	for range trials {
		if s.Float64() < chance {
			successes++
		}
	}
	return successes
}

// sign is 1 with the given log odds, and otherwise −1.
func (s *sampler) sign(logOdds Number) Number {
	return Num(2*s.binomial(1, real(s.sigmoid(logOdds))) - 1)
}

// sample collects so many draws.
func sample[T any](size int, draw func() T) []T {
	values := make([]T, size)
	for i := range values {
		values[i] = draw()
	}
	return values
}

// frequencies counts how often each whole number comes in so many draws.
func frequencies(size int, draw func() int) (counts []Number) {
	for _, y := range sample(size, draw) {
		for len(counts) <= y {
			counts = append(counts, 0)
		}
		counts[y]++
	}
	return counts
}

// grid spaces points evenly from first to last.
func grid(first, last float64, points int) []float64 {
	values := make([]float64, points)
	for i := range values {
		values[i] = first + (last-first)*float64(i)/float64(points-1)
	}
	return values
}
