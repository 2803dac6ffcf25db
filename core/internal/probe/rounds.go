package probe

import "armijo/core/internal/region"

// part is one piece of a measurement, in rounds. It keeps what it finds to itself.
type part interface {
	// size counts the points of this round; place and take are for the k-th.
	size(s *site) int
	place(s *site, k int, x []float64)
	take(s *site, k int, probed *region.Point)
	// next ends the round, and says whether another follows.
	next(s *site) (more bool)
	wantsGradient(s *site) bool
}

// sequence puts parts in order, for one purpose.
type sequence interface {
	// part returns the one that is under way, or nil after the last.
	part() part
	// advance follows its end.
	advance()
}

// rounds makes a Question of a sequence.
type rounds struct {
	site *site    `saved:"-"`
	of   sequence `saved:"-"`
	told int      // points of this round
}

// Pending implements Question.
func (r *rounds) Pending() int {
	if p := r.of.part(); p != nil {
		return p.size(r.site) - r.told
	}
	return 0
}

// Place implements Question.
func (r *rounds) Place(_ *region.Point, k int, x []float64) { r.of.part().place(r.site, r.told+k, x) }

// WantsGradient implements Question.
func (r *rounds) WantsGradient() bool { return r.of.part().wantsGradient(r.site) }

// Tell implements Question.
func (r *rounds) Tell(_, probed *region.Point) (more bool) {
	p := r.of.part()
	size := p.size(r.site)
	p.take(r.site, r.told, probed)
	r.told++
	if r.told < size {
		return true
	}
	r.endRound(p)
	return r.enter()
}

func (r *rounds) endRound(p part) {
	if more := p.next(r.site); !more {
		r.of.advance()
	}
}

// enter goes past any round that has no points, and says whether one is left.
func (r *rounds) enter() (more bool) {
	r.told = 0
	for p := r.of.part(); p != nil; p = r.of.part() {
		if p.size(r.site) > 0 {
			return true
		}
		r.endRound(p)
	}
	return false
}

// coherent vets what was loaded. active says that the open request is this one's.
func (r *rounds) coherent(active bool) bool {
	return r.told >= 0 && active == (r.of.part() != nil) && (!active || r.Pending() > 0)
}
