package many

import (
	"sync"

	"armijo/core/message"
)

// messages keeps one for each problem, in a third of their length. They differ in little but their
// numbers, so each wording is kept once, and a message is put together when it is asked for.
type messages struct {
	lock     sync.Mutex
	places   []place
	wordings []wording
	known    map[string]int // 1 + the index of each, by its format
	numbers  []float64
}

// wording is a flat template. Its arguments only show their types.
type wording struct {
	format    string
	arguments []any
}

// place says where a message's numbers begin, and has 1 + the index of its wording, or 0 without one.
type place struct{ wording, numbers int }

func (m *messages) store(i int, template *message.Template) {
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
	m.places[i] = place{m.known[format], len(m.numbers)}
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
}

func (m *messages) load(i int) *message.Template {
	where := m.places[i]
	if where.wording == 0 {
		return nil
	}
	w, numbers := &m.wordings[where.wording-1], m.numbers[where.numbers:]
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
