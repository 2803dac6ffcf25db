package many

import (
	"reflect"
	"sync"

	"armijo/core/message"
)

// messages keeps one for each problem, in a quarter of their length. They differ in little but their
// numbers, so each wording is kept once, and a message is put together when it is asked for.
type messages struct {
	// records has recordWidth entries for each problem: 1 + the index of its wording or else 0, and then its numbers.
	// Where those are too many, the first is negated, and the second is their index in overflow.
	// It is in the results' Arena, since the garbage collector lets a heap grow by as much as it holds.
	records []float64

	lock     sync.Mutex
	wordings []wording
	known    map[string]int // 1 + the index of each, by its format and the kinds of its arguments
	overflow [][]float64
}

// recordWidth has room for the numbers of the usual successes, with a variable or two on a bound.
const recordWidth = 6

// wording is a flat template. Its arguments only show their types.
type wording struct {
	format    string
	arguments []any
}

// recall is what one goroutine remembers of the wordings that it has met last, which spares it the lock and the flattening.
type recall struct {
	templates [8]*message.Template
	wordings  [8]int
	next      int
	numbers   []float64
}

func (m *messages) store(i int, template *message.Template, recent *recall) {
	record := row(m.records, i, recordWidth)
	recent.numbers = template.AppendNumbers(recent.numbers[:0])
	record[0] = float64(m.find(template, recent))
	if len(recent.numbers) < recordWidth {
		copy(record[1:], recent.numbers)
		return
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	record[0], record[1] = -record[0], float64(len(m.overflow))
	m.overflow = append(m.overflow, append([]float64(nil), recent.numbers...))
}

func (m *messages) find(template *message.Template, recent *recall) int {
	for k, known := range &recent.templates {
		if recent.wordings[k] > 0 && template.SameWording(known) {
			return recent.wordings[k]
		}
	}
	format, arguments := template.Flat()
	key := format
	for _, argument := range arguments {
		variables, _ := argument.(message.Variables)
		key += "\x00" + reflect.TypeOf(argument).Name() + variables.Noun
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.known[key] == 0 {
		if m.known == nil {
			m.known = map[string]int{}
		}
		m.wordings = append(m.wordings, wording{format, arguments})
		m.known[key] = len(m.wordings)
	}
	recent.templates[recent.next], recent.wordings[recent.next] = template, m.known[key]
	recent.next = (recent.next + 1) % len(recent.templates)
	return m.known[key]
}

func (m *messages) load(i int) *message.Template {
	record := row(m.records, i, recordWidth)
	index, numbers := int(record[0]), record[1:]
	if index == 0 {
		return nil
	}
	if index < 0 {
		index, numbers = -index, m.overflow[int(numbers[0])]
	}
	w := &m.wordings[index-1]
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
