package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// A header holds the declarations of armijo.h in their order, named without the prefix armijo_.
type header struct {
	enums     [][]constant
	reals     []constant
	structs   []structure
	callbacks []function
	functions []function

	types map[string]cType // by their names in C
}

type constant struct{ name, value string }

type structure struct {
	name   string
	fields []variable
}

type function struct {
	name       string
	result     cType
	parameters []variable
}

type variable struct {
	name string
	cType
}

type cType struct {
	base     base
	record   string // the struct's name, if base is record
	pointers int
	readOnly bool // what the outermost pointer leads to is const
}

type base int

const (
	void base = iota // also an opaque handle
	char
	integer
	size
	double
	record
	callback
)

func (t cType) isVoid() bool { return t.base == void && t.pointers == 0 }
func (t cType) isText() bool { return t.base == char && t.pointers == 1 && t.readOnly }

var (
	ignored   = regexp.MustCompile(`(?ms)/\*.*?\*/|//[^\n]*|^#ifdef __cplusplus$.*?^#endif|^#[^\n]*`)
	statement = regexp.MustCompile(`(?:[^;{]|\{[^}]*\})*;|[^;]+`)

	realForm = regexp.MustCompile(`(?m)^#define ARMIJO_(\w+) \((-?\d\.\d+e\d+)\)$`)

	handleForm   = regexp.MustCompile(`^typedef struct \w+ (armijo_\w+);$`)
	aliasForm    = regexp.MustCompile(`^typedef int (armijo_\w+);$`)
	enumForm     = regexp.MustCompile(`^enum \{(.*)\};$`)
	structForm   = regexp.MustCompile(`^typedef struct \{(.*); ?\} armijo_(\w+);$`)
	callbackForm = regexp.MustCompile(`^typedef (.+?)\(\*armijo_(\w+)\)\((.*)\);$`)
	functionForm = regexp.MustCompile(`^ARMIJO_API (.+?)\barmijo_(\w+)\((.*)\);$`)
	constantForm = regexp.MustCompile(`^ ?ARMIJO_(\w+) = (-?\d+) ?$`)
	variableForm = regexp.MustCompile(`^(.*\S.*?)\b(\w+) ?$`)
	typeForm     = regexp.MustCompile(`^ ?(const )?(\w+) ?((?:\* ?(?:const ?)?)*)$`)
)

// parseHeader reads the little of C that armijo.h uses. It refuses the rest, and so skips nothing.
func parseHeader(source string) (*header, error) {
	h := &header{types: map[string]cType{
		"void": {base: void}, "char": {base: char}, "int": {base: integer},
		"size_t": {base: size}, "double": {base: double},
	}}
	for _, m := range realForm.FindAllStringSubmatch(source, -1) {
		h.reals = append(h.reals, constant{m[1], m[2]})
	}
	code := strings.Join(strings.Fields(ignored.ReplaceAllString(source, " ")), " ")
	for _, text := range statement.FindAllString(code, -1) {
		text = strings.TrimSpace(text)
		if err := h.declare(text); err != nil {
			return nil, fmt.Errorf("%w, in: %s", err, text)
		}
	}
	return h, nil
}

func (h *header) declare(text string) error {
	if m := handleForm.FindStringSubmatch(text); m != nil {
		h.types[m[1]] = cType{base: void}
		return nil
	}
	if m := aliasForm.FindStringSubmatch(text); m != nil {
		h.types[m[1]] = cType{base: integer}
		return nil
	}
	if m := enumForm.FindStringSubmatch(text); m != nil {
		constants, err := parseConstants(m[1])
		h.enums = append(h.enums, constants)
		return err
	}
	if m := structForm.FindStringSubmatch(text); m != nil {
		fields, err := h.parseVariables(m[1], ";")
		h.structs = append(h.structs, structure{m[2], fields})
		h.types["armijo_"+m[2]] = cType{base: record, record: m[2]}
		return err
	}
	if m := callbackForm.FindStringSubmatch(text); m != nil {
		f, err := h.parseFunction(m[1], m[2], m[3])
		h.callbacks = append(h.callbacks, f)
		h.types["armijo_"+f.name] = cType{base: callback}
		return err
	}
	if m := functionForm.FindStringSubmatch(text); m != nil {
		f, err := h.parseFunction(m[1], m[2], m[3])
		h.functions = append(h.functions, f)
		return err
	}
	return errors.New("unknown form of declaration")
}

func parseConstants(list string) ([]constant, error) {
	var constants []constant
	for _, text := range strings.Split(list, ",") {
		m := constantForm.FindStringSubmatch(text)
		if m == nil {
			return nil, fmt.Errorf("%q is not ARMIJO_NAME = number", text)
		}
		constants = append(constants, constant{m[1], m[2]})
	}
	return constants, nil
}

func (h *header) parseFunction(result, name, parameters string) (f function, err error) {
	f.name = name
	f.result, err = h.parseType(result)
	if err == nil && parameters != "void" {
		f.parameters, err = h.parseVariables(parameters, ",")
	}
	return f, err
}

func (h *header) parseVariables(list, separator string) ([]variable, error) {
	var variables []variable
	for _, text := range strings.Split(list, separator) {
		m := variableForm.FindStringSubmatch(text)
		if m == nil {
			return nil, fmt.Errorf("%q is not a type and a name", text)
		}
		t, err := h.parseType(m[1])
		if err != nil {
			return nil, err
		}
		variables = append(variables, variable{m[2], t})
	}
	return variables, nil
}

func (h *header) parseType(text string) (cType, error) {
	m := typeForm.FindStringSubmatch(text)
	if m == nil {
		return cType{}, fmt.Errorf("unknown type %q", text)
	}
	t, known := h.types[m[2]]
	if !known {
		return cType{}, fmt.Errorf("unknown type %q", m[2])
	}
	qualifiers := strings.Split(m[1]+m[3], "*")
	t.pointers = len(qualifiers) - 1
	if t.pointers > 0 {
		t.readOnly = strings.Contains(qualifiers[t.pointers-1], "const")
	} else if t.base == char || t.base == record {
		return cType{}, fmt.Errorf("%s can be passed only by pointer", m[2])
	}
	return t, nil
}
