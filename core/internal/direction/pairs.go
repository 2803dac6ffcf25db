package direction

import (
	"armijo/core/internal/record"
	"armijo/internal/arena"
)

// pairs is the small algebra of a limited-memory metric H: all that can be
// done without touching an n-vector. The pairs lie in a ring of slots. Slot i
// holds a direction dᵢ and a change of gradient yᵢ, and stands for the pair
// (sᵢ, yᵢ) = (weight[i]·dᵢ, yᵢ), so that the stored vectors are of order 1.
type pairs struct {
	slots int
	count int // live pairs: those in the slots before next
	next  int // the slot of the current direction

	weight []float64
	// cross is a triangle, with one entry for each two slots: the product of the older one's d with the newer one's y.
	cross []float64
	order []int // the live slots, oldest first

	alongS []float64 // dᵢᵀg, and then the coefficients of the yᵢ
	alongY []float64 // yᵢᵀH₀q, and then the coefficients of the dᵢ
}

func newPairs(memory *arena.Arena, slots int) pairs {
	order, numbers := arena.Take[int](memory, slots), arena.Take[float64](memory, 3*slots+triangular(slots))
	if numbers == nil {
		return pairs{}
	}
	return pairs{
		slots: slots, order: order,
		weight: numbers[:slots], alongS: numbers[slots:][:slots], alongY: numbers[2*slots:][:slots], cross: numbers[3*slots:],
	}
}

// newest is the slot of the last stored pair.
func (p *pairs) newest() int { return p.before(p.next) }

func (p *pairs) before(slot int) int {
	if slot == 0 {
		slot = p.slots
	}
	return slot - 1
}

func (p *pairs) after(slot int) int {
	if slot+1 == p.slots {
		return 0
	}
	return slot + 1
}

// oldest is the slot of the first live pair.
func (p *pairs) oldest() int {
	if p.count > p.next {
		return p.next - p.count + p.slots
	}
	return p.next - p.count
}

func triangular(rows int) int { return int(uint(rows*(rows+1)) / 2) }

// product is the entry of cross for two slots.
func (p *pairs) product(i, j int) *float64 { return &p.cross[triangular(max(i, j))+min(i, j)] }

// row holds those of a slot with the slots up to it. They are all that a run needs until the ring wraps round.
func (p *pairs) row(j int) []float64 { return p.cross[triangular(j):][:j+1] }

// setProducts takes those of the newest y, in a slot, with the d of each slot.
func (p *pairs) setProducts(slot int, products []float64) {
	for i := copy(p.row(slot), products); i < len(products); i++ {
		*p.product(i, slot) = products[i]
	}
}

// visitCross lists it as a square, with dᵢᵀyⱼ at [j·slots + i].
func (p *pairs) visitCross(v record.Visitor, name string) {
	square := make([]float64, p.slots*p.slots)
	each := func(do func(packed, spread *float64)) {
		for j := range p.slots {
			for i := range j + 1 {
				older, newer := i, j
				if i < p.next && p.next <= j {
					older, newer = j, i
				}
				do(p.product(i, j), &square[newer*p.slots+older])
			}
		}
	}
	each(func(packed, spread *float64) { *spread = *packed })
	v.Floats(name, square)
	each(func(packed, spread *float64) { *packed = *spread })
}

// filled is how many slots, from the first on, have been written.
func (p *pairs) filled() int {
	if p.count > p.next {
		return p.slots
	}
	return p.next
}

// used also counts the slot of the current direction. A short run comes to only a few of them.
func (p *pairs) used() int { return max(p.filled(), p.next+1) }

// push makes the current slot the newest pair.
func (p *pairs) push() {
	p.count, p.next = p.count+1, p.after(p.next)
}

// vacate gives up the oldest pair, if the new direction has taken its slot.
func (p *pairs) vacate() { p.count = min(p.count, p.slots-1) }

func (p *pairs) live() []int {
	p.order = p.order[:p.count]
	slot := p.next
	for i := p.count - 1; i >= 0; i-- {
		slot = p.before(slot)
		p.order[i] = slot
	}
	return p.order
}

// firstLoop turns alongS into the a of q = g − Σ aᵢyᵢ, and returns the
// pairs' share of gᵀHg. The rest of it is qᵀH₀q.
func (p *pairs) firstLoop() (share float64) {
	a, oldest := p.alongS, p.oldest()
	if p.count < p.slots {
		a[p.next] = 0
	}
	for k, j := p.count, p.next; k > 0; k-- {
		j = p.before(j)
		row := p.row(j)
		aj := a[j] / row[j]
		a[j] = aj
		share += p.weight[j] * aj * aj * row[j]
		i := uint(oldest)
		if j < oldest { // the ring wraps round
			for ; i < uint(len(a)); i++ {
				a[i] -= aj * p.cross[triangular(int(i))+j]
			}
			i = 0
		}
		for older := a[:j]; i < uint(len(older)); i++ {
			older[i] -= aj * row[i]
		}
	}
	return share
}

// secondLoop turns alongY into the b of Hg = H₀q + Σ bᵢdᵢ.
func (p *pairs) secondLoop() {
	b, oldest := p.alongY, p.oldest()
	if p.count < p.slots {
		b[p.next] = 0
	}
	for k, j := p.count, oldest; k > 0; k, j = k-1, p.after(j) {
		row := p.row(j)
		sum, i := b[j], uint(oldest)
		if j < oldest {
			for ; i < uint(len(b)); i++ {
				sum += b[i] * p.cross[triangular(int(i))+j]
			}
			i = 0
		}
		for older := b[:j]; i < uint(len(older)); i++ {
			sum += older[i] * row[i]
		}
		b[j] = p.weight[j]*p.alongS[j] - sum/row[j]
	}
}
