// Package dual differentiates a formula by complex steps. Models import it
// with a dot, so that they read like mathematics.
package dual

// Number carries a value in its real part, and a derivative times tinyStep in
// its imaginary part. The square of tinyStep is lost in rounding, so it acts as
// a dual number, but one that Go's own operators work on. Where real arithmetic
// would multiply an infinity, it may give NaN instead.
type Number = complex128

const tinyStep = 0x1p-300

// Num is a constant.
func Num[T int | float64](v T) Number { return complex(float64(v), 0) }

// Numbers are constants.
func Numbers(values []float64) []Number {
	all := make([]Number, len(values))
	for i, v := range values {
		all[i] = Num(v)
	}
	return all
}

// Formula is a function of a model's parameters.
type Formula func(p []Number) Number

// Eval has the contract of problem.Problem's Eval. The gradient costs one more pass for each variable.
func (f Formula) Eval(x, g []float64) float64 { return f.evalIn(make([]Number, len(x)), x, g) }

// Evaluator is Eval for n variables without allocation. It serves one goroutine at a time.
func (f Formula) Evaluator(n int) func(x, g []float64) float64 {
	scratch := make([]Number, n)
	return func(x, g []float64) float64 { return f.evalIn(scratch, x, g) }
}

func (f Formula) evalIn(p []Number, x, g []float64) float64 {
	for i, v := range x {
		p[i] = Num(v)
	}
	for i := range g {
		p[i] = complex(x[i], tinyStep)
		g[i] = imag(f(p)) / tinyStep
		p[i] = Num(x[i])
	}
	return real(f(p))
}
