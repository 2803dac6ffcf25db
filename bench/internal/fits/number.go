package fits

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// number carries a value in its real part, and a derivative times tinyStep in
// its imaginary part. The square of tinyStep is lost in rounding, so it acts as
// a dual number, but one that Go's own operators work on.
type number = complex128

const tinyStep = 0x1p-300

func constant(v float64) number { return complex(v, 0) }

// chain is a function of z with the given value and slope.
func chain(z number, value, slope float64) number {
	if imag(z) == 0 {
		return constant(value) // even where the slope is infinite
	}
	return complex(value, slope*imag(z))
}

func square(z number) number { return z * z }

func exp(z number) number {
	e := math.Exp(real(z))
	return chain(z, e, e)
}

func log(z number) number { return chain(z, math.Log(real(z)), 1/real(z)) }

func sin(z number) number {
	s, c := math.Sincos(real(z))
	return chain(z, s, c)
}

func cos(z number) number {
	s, c := math.Sincos(real(z))
	return chain(z, c, -s)
}

// softplus is log(1 + exp z), without overflow.
func softplus(z number) number {
	if real(z) > 0 {
		return z + softplus(-z)
	}
	e := math.Exp(real(z))
	return chain(z, math.Log1p(e), e/(1+e))
}

// logGamma is NaN unless z is positive.
func logGamma(z number) number {
	if !(real(z) > 0) {
		return constant(math.NaN())
	}
	value, _ := math.Lgamma(real(z))
	if imag(z) == 0 {
		return constant(value)
	}
	return chain(z, value, mathext.Digamma(real(z)))
}

const logRootTwoPi = 0.91893853320467274178

// logNormalCDF stays finite far into the lower tail, as a statistics library's does.
func logNormalCDF(z number) number {
	v := real(z)
	if v < -35 {
		r := 1 / square(z)
		return -square(z)/2 - log(-z) - logRootTwoPi + log(1-r*(1-3*r*(1-5*r*(1-7*r))))
	}
	p := math.Erfc(-v/math.Sqrt2) / 2
	return chain(z, math.Log(p), math.Exp(-v*v/2-logRootTwoPi)/p)
}

// dot takes as many coefficients as the row has entries.
func dot(row []float64, coefficients []number) number {
	var value, derivative float64
	for j, v := range row {
		value += v * real(coefficients[j])
		derivative += v * imag(coefficients[j])
	}
	return complex(value, derivative)
}

// withGradient turns f into an Eval of n variables, with scratch space of its own.
// The gradient costs one more pass for each variable.
func withGradient(f func([]number) number, n int) objective {
	p := make([]number, n)
	return func(x, g []float64) float64 {
		for i, v := range x {
			p[i] = constant(v)
		}
		for i := range g {
			p[i] = complex(x[i], tinyStep)
			g[i] = imag(f(p)) / tinyStep
			p[i] = constant(x[i])
		}
		return real(f(p))
	}
}
