package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A form declares a dummy argument, whose name takes the place of %s.
type form string

const (
	nullable  form = "type(c_ptr), value :: %s"
	oneDouble form = "real(c_double), intent(out) :: %s"
	byteArray form = "integer(c_int8_t), intent(in) :: %s(*)"
)

// fortranExceptions says what C's types cannot, by function and parameter. Fortran 2008 can pass
// NULL only as a c_ptr, and cannot pass one number for an array.
var fortranExceptions = map[string]form{
	"set_text value":                          nullable,
	"set_vector values":                       nullable,
	"set_bounds lower":                        nullable,
	"set_bounds upper":                        nullable,
	"set_linear_constraints lower":            nullable,
	"set_linear_constraints upper":            nullable,
	"set_linear_constraints starts":           nullable,
	"set_linear_constraints columns":          nullable,
	"set_constraints lower":                   nullable,
	"set_constraints upper":                   nullable,
	"set_sparse_constraints lower":            nullable,
	"set_sparse_constraints upper":            nullable,
	"tell vector":                             nullable,
	"worst_entry given":                       oneDouble,
	"worst_entry measured":                    oneDouble,
	"intervals_find parameters":               nullable,
	"intervals_find_fused parameters":         nullable,
	"intervals_find_least_squares parameters": nullable,
	"sandwich groups":                         nullable,
	"start_sandwich groups":                   nullable,
	"start_sandwich axes":                     nullable,
	"start_propagation axes":                  nullable,
	"intervals_start parameters":              nullable,
	"intervals_tell vector":                   nullable,
	"intervals_end value":                     oneDouble,
	"intervals_profile value":                 oneDouble,
	"intervals_profile rise":                  oneDouble,
	"many_set_bounds lower":                   nullable,
	"many_set_bounds upper":                   nullable,
	"load_bytes buffer":                       byteArray,
}

// fortranWidth leaves room for the continuation mark, within the standard's 132 columns.
const fortranWidth = 128

// fortranDeclarations returns the public constants, and a private c_NAME for each struct and function.
func fortranDeclarations(h *header, exceptions map[string]form) (string, error) {
	text := ""
	for _, constants := range h.enums {
		for _, c := range constants {
			text += fmt.Sprintf("    integer, parameter, public :: armijo_%s = %s\n", strings.ToLower(c.name), c.value)
		}
		text += "\n"
	}
	for _, c := range h.reals {
		text += fmt.Sprintf("    real(c_double), parameter, public :: armijo_%s = %s_c_double\n\n", strings.ToLower(c.name), c.value)
	}
	for _, s := range h.structs {
		text += fortranStruct(s) + "\n"
	}
	unused := maps.Clone(exceptions)
	text += "    interface\n"
	for _, f := range h.functions {
		var forms []form
		for _, p := range f.parameters {
			key := f.name + " " + p.name
			forms = append(forms, cmp.Or(exceptions[key], usualForm(p.cType)))
			delete(unused, key)
		}
		text += fortranInterface(f, forms)
	}
	if len(unused) > 0 {
		return "", fmt.Errorf("fortranExceptions has parameters that the header lacks: %q", slices.Sorted(maps.Keys(unused)))
	}
	return text + "    end interface\n", nil
}

func fortranStruct(s structure) string {
	text := fmt.Sprintf("    type, bind(c) :: c_%s\n", s.name)
	for _, field := range s.fields {
		kind := fortranType(field.cType)
		zero := cmp.Or(map[string]string{"type(c_ptr)": "c_null_ptr", "type(c_funptr)": "c_null_funptr"}[kind], "0")
		text += fmt.Sprintf("        %s :: %s = %s\n", kind, field.name, zero)
	}
	return text + "    end type\n"
}

func fortranInterface(f function, forms []form) string {
	prefix, unit := fortranType(f.result)+" ", "function"
	if f.result.isVoid() {
		prefix, unit = "", "subroutine"
	}
	var names []string
	body := "            import\n"
	for i, p := range f.parameters {
		names = append(names, p.name)
		body += "            " + fmt.Sprintf(string(forms[i]), p.name) + "\n"
	}
	heading := fmt.Sprintf("        %s%s c_%s(%s)", prefix, unit, f.name, strings.Join(names, ", "))
	pieces := append(strings.SplitAfter(heading+" ", ", "), fmt.Sprintf("bind(c, name='armijo_%s')", f.name))
	return continued(pieces) + body + "        end " + unit + "\n"
}

// continued joins the pieces of a statement, on as many lines as they need.
func continued(pieces []string) string {
	text, line := "", ""
	for _, piece := range pieces {
		if len(line)+len(piece) > fortranWidth {
			text, line = text+line+"&\n", "            "
		}
		line += piece
	}
	return text + line + "\n"
}

// usualForm takes a pointer for an array, but for one result where it leads to a size_t or a
// pointer that may be written.
func usualForm(t cType) form {
	if t.pointers == 0 || t.pointers == 1 && t.base == void {
		return form(fortranType(t) + ", value :: %s")
	}
	target := t
	target.pointers--
	intent, shape := "inout", "(*)"
	switch {
	case t.readOnly:
		intent = "in"
	case target.pointers > 0 || t.base == size:
		intent, shape = "out", ""
	}
	if t.base == record {
		shape = ""
	}
	return form(fortranType(target) + ", intent(" + intent + ") :: %s" + shape)
}

func fortranType(t cType) string {
	if t.pointers > 0 {
		return "type(c_ptr)"
	}
	return map[base]string{
		char: "character(kind=c_char)", integer: "integer(c_int)", size: "integer(c_size_t)",
		double: "real(c_double)", record: "type(c_" + t.record + ")", callback: "type(c_funptr)",
	}[t.base]
}
