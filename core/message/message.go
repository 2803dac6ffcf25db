// Package message holds a message as a template with its arguments, so that a host can name the variables in its own way,
// and many messages of one wording can share it. The wording is not frozen.
package message

import (
	"fmt"
	"strconv"
	"strings"
)

// Template is a message that has not been put together. It never changes. A nil one is empty.
type Template struct {
	format    string
	arguments []any
}

// New takes a format as package fmt does, but without explicit argument indices or widths. An argument may be another Template, or Variables.
func New(format string, arguments ...any) *Template {
	if false {
		_ = fmt.Sprintf(format, arguments...) // go vet checks the calls of a function that does this
	}
	return &Template{format, arguments}
}

// Text returns one that has no arguments.
func Text(text string) *Template { return &Template{format: escape(text)} }

func escape(text string) string { return strings.ReplaceAll(text, "%", "%%") }

// Join puts a separator between those of the parts that are not nil.
func Join(separator string, parts ...*Template) (joined *Template) {
	for _, part := range parts {
		switch {
		case part == nil:
		case joined == nil:
			joined = part
		default:
			joined = New("%v%s%v", joined, separator, part)
		}
	}
	return joined
}

// String puts it together.
func (t *Template) String() string {
	if t == nil {
		return ""
	}
	return fmt.Sprintf(t.format, t.arguments...)
}

// Flat returns the same message as one format, whose only arguments are of the types float64, int and Variables.
func (t *Template) Flat() (format string, arguments []any) {
	var wording strings.Builder
	t.walk(func(text string) { wording.WriteString(escape(text)) }, func(verb string, argument any) {
		wording.WriteString(verb)
		arguments = append(arguments, argument)
	})
	return wording.String(), arguments
}

// Split puts together all but the Variables. There is a text before each of them, and one after the last.
func (t *Template) Split() (texts []string, variables []Variables) {
	var text strings.Builder
	t.walk(func(more string) { text.WriteString(more) }, func(verb string, argument any) {
		if named, ok := argument.(Variables); ok {
			texts, variables = append(texts, text.String()), append(variables, named)
			text.Reset()
		} else {
			fmt.Fprintf(&text, verb, argument)
		}
	})
	return append(texts, text.String()), variables
}

// walk gives the pieces in order: the numbers and Variables with their verbs, and all else as text.
func (t *Template) walk(text func(string), value func(verb string, argument any)) {
	if t == nil {
		return
	}
	for format, arguments := t.format, t.arguments; format != ""; {
		before, rest, _ := strings.Cut(format, "%")
		text(before)
		end := len(rest) - len(strings.TrimLeft(rest, "+-# .0123456789")) + 1
		if end > len(rest) {
			return
		}
		verb := format[len(before):][:1+end]
		format = rest[end:]
		if verb == "%%" || len(arguments) == 0 {
			text(verb[1:])
			continue
		}
		switch argument := arguments[0].(type) {
		case *Template:
			argument.walk(text, value)
		case float64, int, Variables:
			value(verb, argument)
		default:
			text(fmt.Sprintf(verb, argument))
		}
		arguments = arguments[1:]
	}
}

// Variables is an argument that refers to entries of x.
type Variables struct {
	// Noun stands before the indices, unless a host has names for them.
	Noun    string
	Indices []int
}

// Index refers to some variables as "index 2, 5".
func Index(indices ...int) Variables { return Variables{"index", indices} }

// mostListed keeps a message readable.
const mostListed = 12

// String lists the indices, or the first few.
func (v Variables) String() string {
	var listed []string
	for _, index := range v.Indices[:min(len(v.Indices), mostListed)] {
		listed = append(listed, strconv.Itoa(index))
	}
	if more := len(v.Indices) - mostListed; more > 0 {
		listed = append(listed, fmt.Sprintf("and %d more", more))
	}
	return fmt.Sprintf("%s %s (counting from 0)", v.Noun, strings.Join(listed, ", "))
}
