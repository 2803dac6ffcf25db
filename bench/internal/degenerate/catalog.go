// Package degenerate holds smooth fits whose minimum is no isolated parabola, written
// as users write them, and curves that start far from their data. It knows the infimum
// of each without armijo, and judges where a solver ends.
package degenerate

import "slices"

// Group is a set of models that is reported on its own.
type Group string

// The groups.
const (
	Fits   Group = "degenerate fits"
	Curves Group = "curves from (1, 1, 1)"
)

// Model makes instances, each with data and a start of its own.
type Model struct {
	Name  string
	Group Group
	// HeldOut models are for checking a solver, and never for tuning it.
	HeldOut bool

	draw func(*sampler) fit
}

type entry struct {
	name string
	draw func(*sampler) fit
}

// The last of each row is held out, so add new models at the end.
var catalog = map[Group][]entry{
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

// Groups lists the groups.
func Groups() []Group { return []Group{Fits, Curves} }

// Models lists the models of all groups, the same every time.
func Models() (models []Model) {
	for _, group := range Groups() {
		for i, e := range catalog[group] {
			models = append(models, Model{Name: e.name, Group: group, HeldOut: i%3 == 2, draw: e.draw})
		}
	}
	return models
}

// TuningModels lists those that are not held out.
func TuningModels() []Model {
	return slices.DeleteFunc(Models(), func(m Model) bool { return m.HeldOut })
}
