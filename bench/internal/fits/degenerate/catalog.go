// Package degenerate holds smooth fits whose minimum is no isolated parabola, written
// as users write them, and curves that start far from their data. It knows the infimum
// of each without armijo. A second family, Profiles, holds relatives of them for judging intervals.
package degenerate

import (
	"slices"

	"armijo/bench/internal/fits"
)

// DefaultVariants is how many the benchmark reports.
const DefaultVariants = 10

// The groups.
const (
	Fits   = "degenerate fits"
	Curves = "curves from (1, 1, 1)"
)

type entry struct {
	name string
	draw func(*sampler) fit
}

// The last of each row is held out, so add new models at the end.
var catalog = map[string][]entry{
	Fits: {
		{"normalized-weights", normalizedWeights}, {"rayleigh-quotient", rayleighQuotient}, {"mean-direction", meanDirection},
		{"bradley-terry", bradleyTerry}, {"softmax", softmax}, {"attack-and-defence", attackAndDefence},
		{"factor-loadings", factorLoadings}, {"product-slope", productSlope}, {"oral-dose", oralDose},
		{"collinear-dummies", collinearDummies}, {"equal-columns-l1", equalColumns}, {"double-intercept", doubleIntercept},
		{"few-points", fewPoints}, {"summed-variances", summedVariances}, {"copied-feature-l1", copiedFeature},
		{"negative-binomial", negativeBinomial}, {"separated-logit", separatedLogit}, {"zero-inflation", zeroInflation},
		{"student-t", studentT}, {"michaelis-menten", michaelisMenten}, {"beta-binomial", betaBinomial},
		{"log-variance", logVariance}, {"squared-product", squaredProduct}, {"quartic-valley", quarticValley},
		{"sine-product", sineProduct}, {"spare-poisson", sparePoisson}, {"spare-peak", sparePeak},
		{"absent-peak", absentPeak}, {"absent-variance", absentVariance}, {"absent-transient", absentTransient},
		{"two-backgrounds", twoBackgrounds}, {"peak-on-background", peakOnBackground}, {"decay-on-background", decayOnBackground},
		{"underrated-growth", underratedGrowth},
	},
	Curves: {
		{"logistic", logistic}, {"gompertz", gompertz}, {"weibull-rise", weibullRise},
		{"decay-with-offset", decayWithOffset}, {"saturating-rise", saturatingRise}, {"stretched-decay", stretchedDecay},
		{"hill", hill}, {"power-law", powerLaw}, {"hyperbolic-decline", hyperbolicDecline},
	},
}

// Family gives each variant data and a start of its own.
var Family = fits.Family{Name: "degenerate", Models: slices.Concat(modelsOf(Fits), modelsOf(Curves))}

func modelsOf(group string) (models []fits.Model) {
	for i, e := range catalog[group] {
		models = append(models, fits.Model{
			Name: e.name, Group: group, HeldOut: i%3 == 2,
			Pose: func(variant int, seed uint64) (*fits.Instance, error) {
				in, err := e.pose(variant, seed)
				return in.Instance, err
			},
		})
	}
	return models
}

// TuningModels lists those that are not held out.
func TuningModels() []fits.Model {
	return slices.DeleteFunc(slices.Clone(Family.Models), func(m fits.Model) bool { return m.HeldOut })
}
