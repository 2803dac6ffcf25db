// Package hard holds problems whose variables are coupled and ill-conditioned,
// so that a limited memory crawls. They are judged by the calls to a target f.
package hard

import (
	"hash/fnv"
	"math/rand/v2"

	"armijo/bench/internal/problem"
)

// reduction gives every target, as a multiple of f at the start. Each f is a
// sum of squares that can come to 0, or for a network close to it, so this
// asks for four more digits in the residuals.
const reduction = 1e-8

// Medium builds the instances with 100 to 500 variables.
func Medium() []problem.Problem {
	return withTargets(problem.WithHeldOutThird(
		networkFit("wave", wave, 80, 1, 16, 16, 1),
		networkFit("hill", hill, 10, 2, 12, 12, 1),
		networkFit("runge", runge, 80, 1, 10, 10, 10, 1),

		physicsInformed("poisson", poisson1D, 48, 12, 12),
		physicsInformed("burgers", burgers, 8, 10, 10),
		physicsInformed("allen-cahn", allenCahn1D, 48, 14, 14),

		collocation("chebyshev-burgers", burgers, chebyshev, 10),
		collocation("spline-allen-cahn", allenCahn2D, cubicSplines, 18),
		collocation("gaussian-helmholtz", helmholtz1D, gaussians, 120),

		deconvolution("gaussian", blur{gaussianSpread, 2.5}, linear, 300, 1),
		deconvolution("positive", blur{lorentzianSpread, 4}, exponential, 200, 1),
		deconvolution("image", blur{gaussianSpread, 1.2}, linear, 20, 20),

		tensorFit(12, 4, 0.9),
		tensorFit(14, 8, 0.7),
		tensorFit(16, 5, 0.8),

		control("pendulum", chain{masses: 1, gravity: 1, damping: 0.1}, 200),
		control("chain", chain{masses: 3, gravity: 0.5, damping: 0.05}, 400),
		control("van-der-pol", chain{masses: 1, gravity: 1, damping: -0.3, limiter: 1}, 300),
	))
}

// Large builds the instances with 700 to 2,000 variables.
func Large() []problem.Problem {
	return withTargets(problem.WithHeldOutThird(
		networkFit("hill", hill, 10, 2, 30, 30, 1),
		collocation("spline-burgers", burgers, cubicSplines, 30),
		physicsInformed("helmholtz", helmholtz1D, 40, 26, 26),
		tensorFit(24, 10, 0.8),
		control("chain", chain{masses: 2, gravity: 1, damping: 0.05}, 2000),
		deconvolution("positive-image", blur{gaussianSpread, 1.2}, exponential, 36, 36),
	))
}

// Fresh builds two more instances of each kind in Medium, all held out. Their sizes give them other seeds.
func Fresh() []problem.Problem {
	return withTargets(problem.AllHeldOut(
		networkFit("wave", wave, 70, 1, 13, 13, 1),
		networkFit("hill", hill, 9, 2, 15, 15, 1),
		physicsInformed("poisson", poisson1D, 40, 15, 15),
		physicsInformed("allen-cahn", allenCahn1D, 56, 11, 11),
		collocation("chebyshev-allen-cahn", allenCahn2D, chebyshev, 11),
		collocation("spline-burgers", burgers, cubicSplines, 15),
		deconvolution("lorentzian", blur{lorentzianSpread, 3}, linear, 260, 1),
		deconvolution("positive-image", blur{gaussianSpread, 1.1}, exponential, 17, 17),
		tensorFit(11, 6, 0.85),
		tensorFit(18, 7, 0.75),
		control("chain", chain{masses: 2, gravity: 0.8, damping: 0.08}, 340),
		control("van-der-pol", chain{masses: 1, gravity: 1, damping: -0.2, limiter: 1}, 240),
	))
}

func withTargets(problems []problem.Problem) []problem.Problem {
	for i := range problems {
		p := &problems[i]
		p.Target = &problem.Target{F: reduction * p.Eval(p.Start, nil)}
	}
	return problems
}

// seeded gives an instance random numbers that do not depend on its place in a set.
func seeded(name string, size int) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return rand.New(rand.NewPCG(hash.Sum64(), uint64(size)))
}
