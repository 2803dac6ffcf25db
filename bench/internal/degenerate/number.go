package degenerate

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// number is a dual number in the guise of a complex one, as in package fits. Where
// real arithmetic would multiply an infinity, it may give NaN instead.
type number = complex128

// The square of derivativeStep is lost in rounding.
const derivativeStep = 0x1p-300

// formula is a function of the parameters.
type formula func(p []number) number

// eval has the contract of problem.Problem's Eval.
func (f formula) eval(x, g []float64) float64 {
	p := numbers(x)
	value := real(f(p))
	for i := range g {
		p[i] += complex(0, derivativeStep)
		g[i], p[i] = imag(f(p))/derivativeStep, num(x[i])
	}
	return value
}

func num[T int | float64](v T) number { return complex(float64(v), 0) }

func numbers(values []float64) []number {
	all := make([]number, len(values))
	for i, v := range values {
		all[i] = num(v)
	}
	return all
}

// lift extends a real function to numbers. It asks for the slope only where a derivative is carried.
func lift(value func(x float64) float64, slope func(x, value float64) float64) func(number) number {
	return func(z number) number {
		v := value(real(z))
		if imag(z) == 0 {
			return num(v)
		}
		return complex(v, slope(real(z), v)*imag(z))
	}
}

var (
	// quietExp is for clean formulas and for making data. What a solver sees uses sampler.exp.
	quietExp = lift(math.Exp, func(_, e float64) float64 { return e })
	log      = lift(math.Log, func(x, _ float64) float64 { return 1 / x })
	log1p    = lift(math.Log1p, func(x, _ float64) float64 { return 1 / (1 + x) })
	sqrt     = lift(math.Sqrt, func(_, root float64) float64 { return 0.5 / root })
	sin      = lift(math.Sin, func(x, _ float64) float64 { return math.Cos(x) })
	abs      = lift(math.Abs, func(x, _ float64) float64 { return math.Copysign(1, x) })
	logGamma = lift(realLogGamma, func(x, value float64) float64 {
		if math.IsNaN(value) {
			return value
		}
		return mathext.Digamma(x)
	})
)

// realLogGamma is NaN for a negative x, which no model has in its domain.
func realLogGamma(x float64) float64 {
	if x < 0 {
		return math.NaN()
	}
	value, _ := math.Lgamma(x)
	return value
}

func square(z number) number { return z * z }

// dot takes as many entries of b as a has.
func dot(a, b []number) (sum number) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}
