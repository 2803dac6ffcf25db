package core_test

import (
	"testing"
)

// The rank that has them all could measure a Hessian, but the others could not follow it.
func TestOneRankMayOwnEveryVariable(t *testing.T) {
	wantSolved(t, minimizeSplit(t, nil, splitSize, 0), filled(splitSize, 1), 1e-4)
}
