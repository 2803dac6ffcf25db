package many

import "slices"

// Missing, as a residual in the first row that a fit is given, leaves that point out of the fit. Its later values and derivatives are ignored.
// It is no NaN, since a model that fails at the start must not lose data in silence. Its square overflows, so no residual of any use equals it.
const Missing = -1.2345e308

// gaps are the points that one fit leaves out. Its solver sees the others alone, as it would in a fit by itself.
type gaps struct {
	exist bool
	kept  []int32
}

// find reads them from the first residuals.
func (g *gaps) find(residuals []float64) {
	g.exist, g.kept = slices.Contains(residuals, Missing), g.kept[:0]
	for i := 0; g.exist && i < len(residuals); i++ {
		if residuals[i] != Missing {
			g.kept = append(g.kept, int32(i))
		}
	}
}

// close returns the rows that are kept, of so many entries each. It uses out if any are not.
func (g *gaps) close(out, all []float64, width int) []float64 {
	if !g.exist {
		return all
	}
	for k, i := range g.kept {
		copy(row(out, k, width), row(all, int(i), width))
	}
	return out
}

// open writes a solver's residuals to their places, and NaN between them.
func (g *gaps) open(all, residuals []float64) {
	if !g.exist || all == nil {
		copy(all, residuals)
		return
	}
	fillNaN(all)
	for k, i := range g.kept {
		all[i] = residuals[k]
	}
}
