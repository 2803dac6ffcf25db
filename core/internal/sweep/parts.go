package sweep

import "iter"

// Divides says that so many elements make several pieces, which threads can share.
func Divides(n int) bool { return n > chunkSize }

// Bytes is about what New takes for them.
func Bytes(n, width int) float64 { return 8 * float64(n/chunkSize+2) * float64(width) }

// Parts yields the last Run's tally of each piece, in order, for findings that are no sums. It is for a Sweeper that Divides its elements.
func (s *Sweeper) Parts() iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		for chunk := 0; chunk < s.chunks() && yield(s.row(chunk)); chunk++ {
		}
	}
}
