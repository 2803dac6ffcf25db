package dual

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// chain is a function of z with the given value and slope.
func chain(z Number, value, slope float64) Number {
	if imag(z) == 0 {
		return Num(value) // even where the slope is infinite
	}
	return complex(value, slope*imag(z))
}

// Square is z².
func Square(z Number) Number { return z * z }

// Sqrt is √z.
func Sqrt(z Number) Number {
	root := math.Sqrt(real(z))
	return chain(z, root, 0.5/root)
}

// Abs is |z|. At 0 it has the slope of one side.
func Abs(z Number) Number { return chain(z, math.Abs(real(z)), math.Copysign(1, real(z))) }

// Exp is e to the power z.
func Exp(z Number) Number {
	e := math.Exp(real(z))
	return chain(z, e, e)
}

// Expm1 is exp(z) − 1, without cancellation.
func Expm1(z Number) Number { return chain(z, math.Expm1(real(z)), math.Exp(real(z))) }

// Log is the natural logarithm.
func Log(z Number) Number { return chain(z, math.Log(real(z)), 1/real(z)) }

// Log1p is log(1 + z), without cancellation.
func Log1p(z Number) Number { return chain(z, math.Log1p(real(z)), 1/(1+real(z))) }

// Sin is the sine.
func Sin(z Number) Number {
	s, c := math.Sincos(real(z))
	return chain(z, s, c)
}

// Cos is the cosine.
func Cos(z Number) Number {
	s, c := math.Sincos(real(z))
	return chain(z, c, -s)
}

// Tanh is the hyperbolic tangent.
func Tanh(z Number) Number {
	c := math.Cosh(real(z))
	return chain(z, math.Tanh(real(z)), 1/(c*c))
}

// Softplus is log(1 + exp z), without overflow.
func Softplus(z Number) Number {
	if real(z) > 0 {
		return z + Softplus(-z)
	}
	e := math.Exp(real(z))
	return chain(z, math.Log1p(e), e/(1+e))
}

// LogGamma is NaN unless z is positive.
func LogGamma(z Number) Number {
	if !(real(z) > 0) {
		return Num(math.NaN())
	}
	value, _ := math.Lgamma(real(z))
	if imag(z) == 0 {
		return Num(value)
	}
	return chain(z, value, mathext.Digamma(real(z)))
}

// LogRootTwoPi is the constant of a normal log density.
const LogRootTwoPi = 0.91893853320467274178

// LogNormalCDF stays finite far into the lower tail, as a statistics library's does.
func LogNormalCDF(z Number) Number {
	v := real(z)
	if v < -35 {
		r := 1 / Square(z)
		return -Square(z)/2 - Log(-z) - LogRootTwoPi + Log(1-r*(1-3*r*(1-5*r*(1-7*r))))
	}
	p := math.Erfc(-v/math.Sqrt2) / 2
	return chain(z, math.Log(p), math.Exp(-v*v/2-LogRootTwoPi)/p)
}

// Dot takes as many entries of b as a has.
func Dot(a, b []Number) (sum Number) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

// Predictor is Dot for a row of data, at half the cost.
func Predictor(row []float64, coefficients []Number) Number {
	var value, derivative float64
	for j, v := range row {
		value += v * real(coefficients[j])
		derivative += v * imag(coefficients[j])
	}
	return complex(value, derivative)
}
