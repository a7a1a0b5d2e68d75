package dataflow

import "reflect"

// Bytes estimates the memory that a value leads to through its pointers, slices and interfaces.
func Bytes(value any) int64 { return sizer{}.beyond(reflect.ValueOf(value)) }

// sizer has the addresses that are counted already.
type sizer map[uintptr]bool

func (seen sizer) beyond(v reflect.Value) (n int64) {
	switch v.Kind() {
	case reflect.Interface:
		return seen.beyond(v.Elem())
	case reflect.Pointer:
		if !v.IsNil() && !seen[v.Pointer()] {
			seen[v.Pointer()] = true
			return int64(v.Type().Elem().Size()) + seen.beyond(v.Elem())
		}
	case reflect.Struct:
		for i := range v.NumField() {
			n += seen.beyond(v.Field(i))
		}
	case reflect.Slice:
		n = int64(v.Cap()) * int64(v.Type().Elem().Size())
		fallthrough
	case reflect.Array:
		if leads(v.Type().Elem()) {
			for i := range v.Len() {
				n += seen.beyond(v.Index(i))
			}
		}
	}
	return n
}

// leads reports whether values of a type can lead to more memory.
func leads(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return leads(t.Elem())
	case reflect.Struct:
		for i := range t.NumField() {
			if leads(t.Field(i).Type) {
				return true
			}
		}
	}
	return t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Interface
}
