package probe

import (
	"math"

	"armijo/core/internal/noise"
	"armijo/core/internal/number"
)

// hessian is the matrix of second derivatives along the directions of a stencil, each in its own
// unit, and in the order of the site's axes.
type hessian struct {
	matrix, scratch []float64 `saved:"-"` // the lower triangle, and room to factor it
	// coupled is 1 for the variables whose directions enter it. The others count as conjugate to all.
	coupled []float64
	members []int `saved:"-"` // their places in the order
	// known is the place up to which the axes are conjugate already, and need no corners.
	known       int
	bothCorners bool
	uncertainty float64 // of the entries
	// curvature is that of each variable's new axis: ±1, or less where that was not resolved, or 0 where it was left out.
	curvature []float64
	weakest   float64 // the least curvature before scaling
}

func (h *hessian) row(k int) []float64 { return h.matrix[k*len(h.coupled):][:k+1] }

func (h *hessian) listMembers(s *site) {
	h.members = h.members[:0]
	for k, j := range s.axes.Order() {
		if h.coupled[j] != 0 {
			h.members = append(h.members, k)
		}
	}
}

// pairs counts the entries below the diagonal that are known already, and those that are not.
func (h *hessian) pairs() (known, unknown int) {
	old := 0
	for old < len(h.members) && h.members[old] < h.known {
		old++
	}
	known = old * (old - 1) / 2
	return known, len(h.members)*(len(h.members)-1)/2 - known
}

// corners counts the further values of f that the Hessian needs.
func (h *hessian) corners(s *site) int {
	_, unknown := h.pairs()
	return unknown * int(number.Truth(!s.exact)*(1+number.Truth(h.bothCorners)))
}

// corner returns the row and the column of the k-th, and whether it combines the stencil's far probes.
func (h *hessian) corner(k int) (row, column int, far bool) {
	known, unknown := h.pairs()
	far = k >= unknown
	if far {
		k -= unknown
	}
	k += known
	row = int((1 + math.Sqrt(1+8*float64(k))) / 2)
	return h.members[row], h.members[k-row*(row-1)/2], far
}

func (h *hessian) placeCorner(s *site, v *stencil, k int, x []float64) {
	row, column, far := h.corner(k)
	offsets, _ := v.side(far)
	copy(x, s.at.X)
	for _, j := range [2]int{s.axes.Order()[row], s.axes.Order()[column]} {
		s.direction(j).Shift(x, offsets[j], &s.bounds)
	}
}

func (h *hessian) takeCorner(s *site, v *stencil, k int, change float64) {
	row, column, far := h.corner(k)
	offsets, changes := v.side(far)
	i, j := s.axes.Order()[row], s.axes.Order()[column]
	entry := (change - changes[i] - changes[j]) * (v.unit(s, i) / offsets[i]) * (v.unit(s, j) / offsets[j])
	if far {
		entry = (entry + h.row(row)[column]) / 2
	}
	h.row(row)[column] = entry
}

// assemble completes the lower triangle, and finds the size of its errors.
func (h *hessian) assemble(s *site, v *stencil) {
	// Gradients show their errors as asymmetry, of which a few times is taken. More than mostAsymmetry is the curve of a valley, and no error.
	const leastUncertainty, asymmetryMargin, mostAsymmetry = 1e-9, 3, 0.015
	order := s.axes.Order()
	h.uncertainty = leastUncertainty
	if s.exact && s.framed {
		s.axes.ToDirections(v.columns)
	}
	for k, i := range order {
		row, unit := h.row(k), v.unit(s, i)
		row[k] = v.curvature[i] * unit * unit
		if !s.exact && h.coupled[i] != 0 {
			// Noise, and as much truncation where the step is the one that was aimed at.
			share := v.near[i] / unit * (v.near[i] / unit) / v.target()
			h.uncertainty = max(h.uncertainty, noise.Above*v.aim.noise/v.target()*max(1/share, math.Sqrt(share)))
		}
		if s.exact && h.coupled[i] != 0 { // the gradient is rounded as if x were
			h.uncertainty = max(h.uncertainty, noise.Above*number.Epsilon*math.Abs(s.at.X[i]/v.near[i]))
		}
		for column, j := range order[:k] {
			switch {
			case h.coupled[i] == 0 || h.coupled[j] == 0 || k < h.known:
				row[column] = 0
			case s.exact:
				// A probe along a curved valley climbs its side, and so overstates the coupling. The probe across it does not.
				one, other := v.column(j)[i]*unit*v.unit(s, j), v.column(i)[j]*unit*v.unit(s, j)
				row[column] = one
				if math.Abs(other) < math.Abs(one) {
					row[column] = other
				}
				h.uncertainty = max(h.uncertainty, min(asymmetryMargin*math.Abs(one-other), mostAsymmetry))
			}
			if !number.Finite(row[column]) {
				row[column], h.uncertainty = 0, 1
			}
		}
	}
	if !(h.uncertainty < 1) {
		h.uncertainty = 1
	}
}

// resolved is the least curvature that stands clear of the errors. For standard errors it must be known to a hundredth, or in noise as well as can be.
func (h *hessian) resolved(precise bool) float64 {
	const sign, hundredth, inNoise, strong = 2, 100, 20, 0.3
	if precise {
		return min(hundredth*h.uncertainty, max(strong, inNoise*h.uncertainty))
	}
	return sign * h.uncertainty
}

// relativeError bounds that of the resolved curvatures.
func (h *hessian) relativeError() float64 { return h.uncertainty / max(h.weakest, h.resolved(true)) }

// factor makes the axes conjugate, and returns the first place whose axis is not precise.
func (h *hessian) factor(s *site, v *stencil) (weak int) {
	order, strength := s.axes.Order(), s.step
	for k, i := range order {
		s.axes.SetLength(i, v.unit(s, i))
		h.row(k)[k] = 1 - 2*number.Truth(v.curvesDown(i)) // the stencil's length allows for a straight slope too
	}
	s.axes.Conjugate(h.matrix, h.scratch, h.resolved(s.order.Depth > Hessian), h.curvature, strength)
	h.weakest, weak = 1, len(order)
	for k, i := range order {
		h.curvature[i] *= h.coupled[i]
		h.weakest = min(h.weakest, strength[i])
		if h.weakest < h.resolved(true) {
			weak = min(weak, k)
		}
	}
	return weak
}
