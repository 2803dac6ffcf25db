// Package fault makes and reads a *core.Error, for the layers above package core.
package fault

import (
	"errors"

	"armijo/core"
	"armijo/core/message"
)

// Errorf returns an error that carries a status.
func Errorf(status core.Status, format string, args ...any) error {
	template := message.New(format, args...)
	return &core.Error{Status: status, Message: template.String(), Template: template}
}

// StatusOf returns that of an error, or InternalError for one that carries none.
func StatusOf(err error) core.Status {
	var known *core.Error
	if errors.As(err, &known) {
		return known.Status
	}
	return core.InternalError
}

// TemplateOf returns the message of an error.
func TemplateOf(err error) *message.Template {
	var known *core.Error
	if errors.As(err, &known) && known.Template != nil {
		return known.Template
	}
	return message.Text(err.Error())
}

// Refusal makes a *core.Error of one that a package under core has made, or returns nil.
func Refusal(status core.Status, err error) error {
	if err == nil {
		return nil
	}
	return Errorf(status, "%v", err)
}
