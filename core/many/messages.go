package many

import (
	"sync"
	"sync/atomic"

	"armijo/core/message"
)

// messages keeps one for each problem, in a third of their length. They differ in little but their
// numbers, so each wording is kept once, and a message is put together when it is asked for.
type messages struct {
	lock     sync.Mutex
	places   []place
	wordings []wording
	known    map[string]int // 1 + the index of each, by its format
	numbers  []float64      // the latest block. They grow a block at a time, which needs no check of its own
	// last spares the problems that a stop or an error ends alike the work, and the garbage.
	last atomic.Pointer[stored]
}

type stored struct {
	template *message.Template
	place    place
}

// blockSize is the numbers in a usual block.
const blockSize = 1 << 12

// wording is a flat template. Its arguments only show their types.
type wording struct {
	format    string
	arguments []any
}

// place has a message's numbers, and 1 + the index of its wording, or 0 without one.
type place struct {
	wording int
	numbers []float64
}

func (m *messages) store(i int, template *message.Template) {
	if last := m.last.Load(); last != nil && last.template == template {
		m.places[i] = last.place
		return
	}
	format, arguments := template.Flat()
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.known[format] == 0 {
		if m.known == nil {
			m.known = map[string]int{}
		}
		m.wordings = append(m.wordings, wording{format, arguments})
		m.known[format] = len(m.wordings)
	}
	if cap(m.numbers)-len(m.numbers) < len(arguments) {
		m.numbers = make([]float64, 0, min(blockSize, len(arguments)*len(m.places)))
	}
	m.numbers = m.numbers[len(m.numbers):]
	for _, argument := range arguments {
		switch argument := argument.(type) {
		case float64:
			m.numbers = append(m.numbers, argument)
		case int:
			m.numbers = append(m.numbers, float64(argument))
		case message.Variables:
			m.numbers = append(m.numbers, float64(len(argument.Indices)))
			for _, index := range argument.Indices {
				m.numbers = append(m.numbers, float64(index))
			}
		}
	}
	m.places[i] = place{m.known[format], m.numbers}
	m.last.Store(&stored{template, m.places[i]})
}

func (m *messages) load(i int) *message.Template {
	where := m.places[i]
	if where.wording == 0 {
		return nil
	}
	w, numbers := &m.wordings[where.wording-1], where.numbers
	next := func() (number float64) {
		number, numbers = numbers[0], numbers[1:]
		return number
	}
	arguments := make([]any, len(w.arguments))
	for k, example := range w.arguments {
		switch example := example.(type) {
		case float64:
			arguments[k] = next()
		case int:
			arguments[k] = int(next())
		case message.Variables:
			indices := make([]int, int(next()))
			for j := range indices {
				indices[j] = int(next())
			}
			arguments[k] = message.Variables{Noun: example.Noun, Indices: indices}
		}
	}
	return message.New(w.format, arguments...)
}
