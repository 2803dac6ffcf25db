package degenerate

import (
	"slices"

	"armijo/bench/internal/fits"
)

// ProfileVariants is how many the benchmark of intervals reports.
const ProfileVariants = 20

// The groups of Profiles.
const (
	Mixed     = "mixed models"
	Limiting  = "limiting likelihoods"
	Redundant = "redundant and wide"
)

type profiledEntry struct {
	name string
	draw func(*sampler) profiled
}

// The last of each row is held out, so add new models at the end.
var profiledCatalog = map[string][]profiledEntry{
	Mixed: {
		{"random-slopes", randomSlopes}, {"slopes-in-thousandths", slopesInThousandths}, {"slopes-of-few", slopesOfFew},
		{"slopes-variances", slopesVariances}, {"slopes-logs", slopesLogs}, {"meta-analysis-logs", metaAnalysisLogs},
		{"slopes-cholesky", slopesCholesky}, {"nested-deviations", nestedDeviations}, {"nested-variances", nestedVariances},
		{"meta-analysis", metaAnalysis}, {"faint-peak", faintPeak}, {"faint-transient", faintTransient},
	},
	Limiting: {
		{"inflated-negative-binomial", inflatedNegativeBinomial}, {"negative-binomial-k", sizeOfCounts}, {"beta-binomial", spreadOfChances},
		{"negative-binomial-log-k", logSizeOfCounts}, {"student-t-log", logFreedom}, {"zero-inflation", oddsOfZeros},
		{"log-variance", varianceBetweenStudies}, {"quasi-separation", quasiSeparation}, {"student-t", freedom},
		{"complete-separation", completeSeparation}, {"michaelis-menten", hardlySaturated}, {"slow-rise", slowRise},
	},
	Redundant: {
		{"product-slope", redundantProduct}, {"wide-parabola", wideParabola}, {"double-intercept", redundantAmplitude},
		{"collinear-dummies", redundantDummies}, {"wide-combination", wideCombination}, {"summed-variances", redundantDeviations},
		{"unused-parameter", unusedParameter}, {"centred-intercept", centredIntercept}, {"wide-among-narrow", wideAmongNarrow},
	},
}

// Profiles holds likelihoods whose intervals are hard to find. Every sample is kept, wherever its infimum lies.
var Profiles = fits.Family{Name: "profiles", Models: slices.Concat(profiledModels(Mixed), profiledModels(Limiting), profiledModels(Redundant))}

func profiledModels(group string) (models []fits.Model) {
	for i, e := range profiledCatalog[group] {
		models = append(models, fits.Model{
			Name: e.name, Group: group, HeldOut: i%3 == 2,
			Pose: func(variant int, seed uint64) (*fits.Instance, error) {
				return e.draw(newSampler("profiles/"+e.name, variant, seed)).instance(), nil
			},
		})
	}
	return models
}
