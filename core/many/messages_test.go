package many

import (
	"testing"

	"armijo/core/message"
)

func TestEachMessageComesBackWhateverWasStoredBefore(t *testing.T) {
	var templates []*message.Template
	for i := range 60 {
		some := message.Index([]int{3, 1, 4, 1, 5, 9, 2}[:i%8]...)
		if i%5 == 0 {
			some = message.Constraints(some.Indices...)
		}
		note := []*message.Template{nil, message.New("at %v", some), message.New("at %v", i), message.New("at %v", []string{"one", "100%"}[i/4%2])}[i%4]
		templates = append(templates, message.Join("; ", message.New("f is %.3g", float64(i)/7), note))
	}
	kept, recent := &messages{records: make([]float64, len(templates)*recordWidth)}, &recall{}
	for i, template := range templates {
		kept.store(i, template, recent)
	}
	for i, template := range templates {
		if got := kept.load(i).String(); got != template.String() {
			t.Errorf("got %q for %q", got, template)
		}
	}
	if len(kept.overflow) == 0 || len(kept.wordings) > 8 {
		t.Errorf("%d overflowed, and there are %d wordings", len(kept.overflow), len(kept.wordings))
	}
}
