package main

// #include "bridge.h"
import "C"

import (
	"fmt"
	"strings"
	"unsafe"

	"armijo/core/message"
	"armijo/internal/fault"
)

// cText is a string that C may read until it is set to another.
type cText struct {
	value  string
	memory *C.char
}

func (t *cText) set(value string) *C.char {
	if t.memory == nil || value != t.value {
		C.free(unsafe.Pointer(t.memory))
		t.value, t.memory = value, C.CString(value)
	}
	return t.memory
}

// texts are those that a handle has given.
type texts struct {
	message, text, display, template cText
	said                             *message.Template // the last message or cause
}

// say gives one of those, and remembers it for armijo_template.
func (t *texts) say(to *cText, template *message.Template) *C.char {
	t.said = template
	return to.set(template.String())
}

func (t *texts) freeTexts() {
	for _, text := range []cText{t.message, t.text, t.display, t.template} {
		C.free(unsafe.Pointer(text.memory))
	}
}

//export goMessage
func goMessage(id C.uintptr_t) (text *C.char) {
	status := use(id, func(h *handle) {
		switch {
		case h.failure != nil:
			text = h.say(&h.message, fault.TemplateOf(h.failure))
		case h.search != nil:
			text = h.say(&h.message, h.search.Template())
		case h.many != nil:
			text = h.say(&h.message, message.Text(h.many.Message()))
		default: // the result has put it together already
			h.said, text = h.solver.Template(), h.message.set(h.sharedResult().Message)
		}
	})
	switch status {
	case C.ARMIJO_OK:
		return text
	case C.ARMIJO_BAD_ARGUMENT:
		return noSolverText
	default:
		return busyText
	}
}

var doubleBraces = strings.NewReplacer("{", "{{", "}", "}}")

//export goTemplate
func goTemplate(id C.uintptr_t) *C.char {
	text := emptyText
	use(id, func(h *handle) {
		var template strings.Builder
		pieces, _ := h.said.Split()
		for k, piece := range pieces {
			if k > 0 {
				fmt.Fprintf(&template, "{%d}", k-1)
			}
			template.WriteString(doubleBraces.Replace(piece))
		}
		text = h.template.set(template.String())
	})
	return text
}

//export goTemplateVariable
func goTemplateVariable(id C.uintptr_t, argument, position C.size_t, index *C.size_t) (found C.int) {
	use(id, func(h *handle) {
		_, arguments := h.said.Split()
		if argument < C.size_t(len(arguments)) && position < C.size_t(len(arguments[argument].Indices)) {
			store(index, C.size_t(arguments[argument].Indices[position]))
			found = 1
		}
	})
	return found
}

//export goTemplateConstraints
func goTemplateConstraints(id C.uintptr_t, argument C.size_t) (are C.int) {
	use(id, func(h *handle) {
		if _, arguments := h.said.Split(); argument < C.size_t(len(arguments)) && arguments[argument].AreConstraints() {
			are = 1
		}
	})
	return are
}
