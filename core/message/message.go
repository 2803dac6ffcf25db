// Package message holds a message as a template with its arguments, so that a host can name the variables in its own way,
// and many messages of one wording can share it. The wording is not frozen.
package message

import (
	"fmt"
	"slices"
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
	format, arguments := t.Flat()
	return fmt.Sprintf(format, arguments...)
}

// Flat returns the same message as one format, whose only arguments are of the types float64, int and Variables.
func (t *Template) Flat() (format string, arguments []any) {
	var room [256]byte // for most messages
	wording, arguments := t.flatten(room[:0], make([]any, 0, 4))
	return string(wording), arguments
}

func (t *Template) flatten(wording []byte, values []any) ([]byte, []any) {
	if t == nil {
		return wording, values
	}
	format := t.format
	for _, argument := range t.arguments {
		var before, verb string
		before, verb, format = cutVerb(format)
		wording = append(wording, before...)
		switch typed := argument.(type) {
		case *Template:
			wording, values = typed.flatten(wording, values)
		case float64, int, Variables:
			wording, values = append(wording, verb...), append(values, argument)
		default:
			text, plain := argument.(string)
			if !plain || verb != "%s" {
				text = fmt.Sprintf(verb, argument)
			}
			wording = append(wording, escape(text)...)
		}
	}
	return append(wording, format...), values
}

// AppendNumbers appends the arguments that Flat returns, as numbers. Variables are their count, and then their indices.
func (t *Template) AppendNumbers(numbers []float64) []float64 {
	if t == nil {
		return numbers
	}
	for _, argument := range t.arguments {
		switch typed := argument.(type) {
		case *Template:
			numbers = typed.AppendNumbers(numbers)
		case float64:
			numbers = append(numbers, typed)
		case int:
			numbers = append(numbers, float64(typed))
		case Variables:
			numbers = append(numbers, float64(len(typed.Indices)))
			for _, index := range typed.Indices {
				numbers = append(numbers, float64(index))
			}
		}
	}
	return numbers
}

// SameWording says that two were made alike, and differ at most in those numbers.
func (t *Template) SameWording(other *Template) bool {
	if t == nil || other == nil {
		return t == other
	}
	return t.format == other.format && slices.EqualFunc(t.arguments, other.arguments, sameKind)
}

func sameKind(a, b any) (same bool) {
	switch a := a.(type) {
	case *Template:
		nested, is := b.(*Template)
		same = is && a.SameWording(nested)
	case float64:
		_, same = b.(float64)
	case int:
		_, same = b.(int)
	case Variables:
		variables, is := b.(Variables)
		same = is && a.Noun == variables.Noun
	case string:
		same = a == b
	}
	return same
}

// cutVerb splits a format around the first verb that takes an argument.
func cutVerb(format string) (before, verb, after string) {
	for start := 0; ; start += len("%%") {
		next := strings.IndexByte(format[start:], '%')
		start += next
		if next < 0 || start+1 == len(format) {
			return format, "%v", ""
		}
		end := start + 1
		for end+1 < len(format) && format[end] < 'A' && format[end] != '%' { // flags and a precision
			end++
		}
		if format[start+1] != '%' {
			return format[:start], format[start : end+1], format[end+1:]
		}
	}
}

// Split puts together all but the Variables. There is a text before each of them, and one after the last.
func (t *Template) Split() (texts []string, variables []Variables) {
	format, arguments := t.Flat()
	piece, first := "", 0
	for k, argument := range arguments {
		var before, verb string
		before, verb, format = cutVerb(format)
		if named, ok := argument.(Variables); ok {
			texts, variables = append(texts, fmt.Sprintf(piece+before, arguments[first:k]...)), append(variables, named)
			piece, first = "", k+1
		} else {
			piece += before + verb
		}
	}
	return append(texts, fmt.Sprintf(piece+format, arguments[first:]...)), variables
}

// Variables is an argument that refers to entries of x, or else to constraints.
type Variables struct {
	// Noun stands before the indices, unless a host has names for them.
	Noun    string
	Indices []int
}

// Index refers to some variables as "index 2, 5".
func Index(indices ...int) Variables { return Variables{"index", indices} }

// Constraints refers to some of those as "constraint 2, 5".
func Constraints(indices ...int) Variables { return Variables{constraintNoun, indices} }

const constraintNoun = "constraint"

// AreConstraints says that the indices are of those.
func (v Variables) AreConstraints() bool { return v.Noun == constraintNoun }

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
