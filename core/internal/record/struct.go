package record

import (
	"fmt"
	"reflect"
	"unsafe"
)

// Struct visits every field of the struct that state points to, under its name in Go, except those tagged `saved:"-"`.
// It suits state that a later release is free to drop: a field cannot be forgotten, and renaming one is all that it takes to retire it.
func Struct(v Visitor, state any) {
	value := reflect.ValueOf(state).Elem()
	for i := range value.NumField() {
		field, place := value.Type().Field(i), unsafe.Pointer(value.Field(i).UnsafeAddr())
		switch kind := field.Type.Kind(); {
		case field.Tag.Get("saved") == "-":
		case kind == reflect.Float64:
			v.Float(field.Name, (*float64)(place))
		case kind == reflect.Int:
			v.Int(field.Name, (*int)(place))
		case kind == reflect.Bool:
			v.Bool(field.Name, (*bool)(place))
		case kind == reflect.Slice && field.Type.Elem().Kind() == reflect.Float64:
			v.Floats(field.Name, *(*[]float64)(place))
		case kind == reflect.Array && field.Type.Elem().Kind() == reflect.Float64:
			v.Floats(field.Name, unsafe.Slice((*float64)(place), field.Type.Len()))
		case kind == reflect.Struct && field.Anonymous:
			Struct(v, reflect.NewAt(field.Type, place).Interface())
		case kind == reflect.Struct:
			Struct(Under(v, field.Name), reflect.NewAt(field.Type, place).Interface())
		default:
			panic(fmt.Sprintf("field %s of %s cannot be saved, and is not tagged so", field.Name, value.Type()))
		}
	}
}
