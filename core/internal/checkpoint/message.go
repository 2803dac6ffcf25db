package checkpoint

import (
	"encoding/json"
	"strings"

	"armijo/core/internal/record"
	"armijo/core/message"
)

// VisitMessage lists one as its text, which any release can read.
func VisitMessage(v record.Visitor, name string, template **message.Template) {
	own := (*template).String()
	text := own
	v.Text(name, &text)
	if text != own {
		*template = message.Text(text)
	}
}

// VisitVariables lists those to which a message refers. A reader that has its text finds them in that again.
func VisitVariables(v record.Visitor, name string, template **message.Template) {
	_, variables := (*template).Split()
	own, _ := json.Marshal(variables) // words and whole numbers cannot fail
	list := string(own)
	v.Text(name, &list)
	if list == string(own) {
		return
	}
	if err := json.Unmarshal([]byte(list), &variables); err != nil { // it was too long to keep, and the text stands as it is
		return
	}
	var parts []*message.Template
	rest := (*template).String()
	for _, named := range variables {
		if before, after, found := strings.Cut(rest, named.String()); found {
			parts, rest = append(parts, message.New("%s%v", before, named)), after
		}
	}
	*template = message.Join("", append(parts, message.Text(rest))...)
}
