package everyday

import (
	"math"
	"math/rand/v2"

	. "armijo/bench/internal/fits/dual"
)

// parameter describes one variable of a model, in natural units.
type parameter struct {
	// truth makes the data. Where it lies outside the bounds, the answer is likely to be on one.
	truth, guess float64
	lower, upper float64
	// doubt is positive for a location, whose origin is arbitrary: it is how far guesses at it differ.
	doubt float64
}

func free(truth, guess float64) parameter {
	return parameter{truth: truth, guess: guess, lower: math.Inf(-1), upper: math.Inf(1)}
}

func location(truth, guess, doubt float64) parameter {
	p := free(truth, guess)
	p.doubt = doubt
	return p
}

// positive stops short of 0, where a scale would divide by zero.
func positive(truth, guess float64) parameter { return within(truth, guess, 1e-6, math.Inf(1)) }

func nonNegative(truth, guess float64) parameter { return within(truth, guess, 0, math.Inf(1)) }

func fraction(truth, guess float64) parameter { return within(truth, guess, 0, 1) }

func within(truth, guess, lower, upper float64) parameter {
	return parameter{truth: truth, guess: guess, lower: lower, upper: upper}
}

// slopes are regression coefficients, which start at 0.
func slopes(truths ...float64) (parameters []parameter) {
	for _, truth := range truths {
		parameters = append(parameters, free(truth, 0))
	}
	return parameters
}

// coefficients are an intercept and slopes, which all start at 0.
func coefficients(intercept float64, others ...float64) []parameter {
	return append([]parameter{location(intercept, 0, 0.3)}, slopes(others...)...)
}

func truths(parameters []parameter) []Number {
	values := make([]Number, len(parameters))
	for i, p := range parameters {
		values[i] = Num(p.truth)
	}
	return values
}

func (p parameter) isLocation() bool { return p.doubt > 0 }

func (p parameter) clamp(v float64) float64 { return min(max(v, p.lower), p.upper) }

// anotherGuess moves a location by up to its doubt, and anything else by up to 15%, so that 0 stays 0.
func (p parameter) anotherGuess(random *rand.Rand) float64 {
	u := symmetric(random)
	if p.isLocation() {
		return p.guess + u*p.doubt
	}
	return p.clamp(p.guess * (1 + 0.15*u))
}

// symmetric is uniform between −1 and 1.
func symmetric(random *rand.Rand) float64 { return 2*random.Float64() - 1 }
