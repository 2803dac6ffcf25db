package option

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strconv"
	"strings"

	"armijo/core/internal/number"
	"armijo/core/internal/status"
	"armijo/core/message"
	"armijo/internal/arena"
)

var names = func() []string {
	names := make([]string, count)
	for i := range table {
		names[i] = table[i].Name
	}
	return names
}()

func find(name string) (ID, error) {
	if name == "" {
		return 0, status.Errorf(status.BadArgument, "the name of the option is NULL or empty")
	}
	i := findName(name, names)
	if i < 0 {
		return 0, status.Errorf(status.BadOption, "unknown option %q; did you mean %s?", name, nearestName(name, names))
	}
	return ID(i), nil
}

func (o *option) parse(given any, n int) (value, error) {
	switch v := reflect.ValueOf(given); {
	case given == nil:
		return value{}, nil
	case v.Kind() == reflect.String:
		return o.parseText(v.String())
	case v.Kind() == reflect.Bool && o.Type != "number":
		if v.Bool() {
			return o.parseNumber(1)
		}
		return o.parseNumber(0)
	case v.CanInt(), v.CanUint(), v.CanFloat():
		return o.parseNumber(v.Convert(reflect.TypeFor[float64]()).Float())
	}
	values, ok := given.([]float64)
	if !ok || !o.takesVector() {
		return value{}, o.refuse(fmt.Sprintf("a %T", given))
	}
	return o.parseVector(values, n)
}

func (o *option) parseNumber(v float64) (value, error) {
	if o.Type == "choice" || o.Type == "path" || o.Type == "vector" || !o.allows(v) {
		return value{}, o.refuse(number.Format(v))
	}
	return value{given: true, number: v}, nil
}

func (o *option) parseText(text string) (value, error) {
	if o.Type == "path" {
		if text == "" || text == o.Default {
			return value{}, nil
		}
		path, err := absolute(text)
		if err != nil {
			return value{}, status.Errorf(status.FileError, "cannot find the folder of %s %s: %v", o.Name, text, err)
		}
		return value{given: true, path: path}, nil
	}
	text = strings.TrimSpace(text)
	if SameName(text, "auto") && o.Default == "auto" || SameName(text, "none") && o.Default == "none" {
		return value{}, nil
	}
	if o.Type != "choice" {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return value{}, o.refuse(strconv.Quote(text))
		}
		return o.parseNumber(v)
	}
	if o.Name == "method" && findName(text, methodAliases) >= 0 {
		text = o.Default
	}
	i := findName(text, o.choices)
	if i < 0 {
		return value{}, status.Errorf(status.BadOption, "%v; did you mean %s?", o.refuse(strconv.Quote(text)), nearestName(text, o.choices))
	}
	return value{given: true, number: float64(i)}, nil
}

// absolute ties a path to the current folder, which the objective may change.
func absolute(path string) (string, error) {
	if filepath.IsAbs(path) {
		return path, nil
	}
	if runtime.GOOS == "windows" {
		return filepath.Abs(path)
	}
	// filepath.Abs would cancel ".." against a link, which Unix does not.
	folder, err := os.Getwd()
	return strings.TrimSuffix(folder, "/") + "/" + path, err
}

func (o *option) parseVector(values []float64, n int) (value, error) {
	if values == nil {
		return value{}, nil
	}
	if len(values) != n {
		return value{}, status.Errorf(status.BadOption, "option %s has %d entries, but x has %d", o.Name, len(values), n)
	}
	parsed, err := newVector(o.Name, n)
	if err != nil {
		return value{}, err
	}
	copy(parsed.vector, values)
	if err := o.checkVector(parsed.vector); err != nil {
		parsed.memory.Release()
		return value{}, err
	}
	return parsed, nil
}

func (o *option) checkVector(values []float64) error {
	for i, v := range values {
		if !o.allows(v) {
			return o.refuse(message.New("%s at %v", number.Format(v), message.Index(i)))
		}
	}
	return nil
}

func newVector(name string, n int) (value, error) {
	values, memory, err := arena.Vector(n)
	if err != nil {
		return value{}, status.Errorf(status.OutOfMemory, "out of memory for option %s: %v", name, err)
	}
	return value{given: true, vector: values, memory: memory}, nil
}

func (o *option) refuse(shown any) error {
	return status.Errorf(status.BadOption, "option %s cannot be %v: it must be %s", o.Name, shown, o.Range)
}
