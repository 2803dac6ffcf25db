// Package tally names the entries of a tally: what one pass over the variables
// finds. Every pass has the same entries, so that several parts can add to one
// fused pass, and a rank that has nothing to add can still take part.
//
// Gradients are multiplied by a common scale in the sums, and not in the maxima.
package tally

// The entries that are combined by their maximum.
const (
	MaxG = iota // ‖g‖∞
	MaxD        // ‖d‖∞
	MaxX        // ‖x‖∞
	// These are how the ranks agree.
	Abandoned
	StopWanted
	Late
	SaveDue
	NoGradient
	MaxF
	MaxMinusF
	// Maxima counts them.
	Maxima
)

// The entries that are summed. Checkpoints hold a tally, by position, so a new entry needs an upgrade for older ones.
const (
	GG = Maxima + iota
	GD
	GY
	DY
	YY
	DD
	YWY     // yᵀWy for the learned diagonal W
	DBD     // dᵀW⁻¹d
	AbsDY   // Σ|dᵢyᵢ|
	DLastY  // dᵀȳ for the last stored pair
	QR      // qᵀH₀q for the start matrix or preconditioner H₀
	Cross   // g₀ᵀH₀g
	Chord   // gᵀ(xNew − x) on a projected path
	BoxedGD // gᵀd for a direction that the box has cut
	BoxedDD // and its dᵀd
	// Columns starts two rows with one entry for each pair.
	Columns
)

// These share the place of an entry that their own pass does not use.
const (
	MaxMove  = MaxG  // ‖xNew − x‖∞ on a projected path
	MaxShare = MaxF  // the largest move of a variable over its own size
	Moved    = Cross // and ‖xNew − x‖²
	Term     = Chord // Σ wᵢ|xᵢ|
)

// Width is the length of a tally for a metric of so many pairs.
func Width(memory int) int { return Columns + 2*memory }
