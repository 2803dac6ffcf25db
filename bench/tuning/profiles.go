package tuning

import (
	"armijo/bench/internal/fits/degenerate"
	"armijo/bench/internal/fits/score"
)

// ProfileGroups names the groups of likelihoods whose intervals are hard to find.
func ProfileGroups() []string { return degenerate.Profiles.Groups() }

// Profiles judges armijo's intervals on the tuning part of one of them, as bench/profiles does by default.
func Profiles(group string, gradient bool) (score.ProfileTally, error) {
	instances, err := tuningPart(degenerate.Profiles, group, degenerate.ProfileVariants).selection.Instances()
	if err != nil {
		return score.ProfileTally{}, err
	}
	runs, err := score.RunProfiles(instances, gradient)
	if err != nil {
		return score.ProfileTally{}, err
	}
	return score.CountProfiles(runs), nil
}
