package mapping

import (
	"reflect"
	"slices"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/diag"
)

// places holds where each key was given. It tells a default that was asked for from one that was not.
type places = map[string]diag.Pos

// about describes a key.
type about struct {
	name    string
	example string // a value, in YAML
	doc     string
	on      []Kind // for the setting of a display atom: the kinds that take it
	as      string // for another spelling of a key: that key
}

// key reads, writes, copies and describes one key of a T.
type key[T any] struct {
	about
	schema schema
	read   func(d *decoder, n *yaml.Node, into *T) *diag.Error // null restores the default
	write  func(from *T) *yaml.Node                            // nil for the default
	copy   func(into, from *T)
}

// field is a key that is kept in one field.
func field[T, V any](a about, c codec[V], at func(*T) *V) key[T] {
	return computed(a, c, func(t *T) V { return *at(t) }, func(t *T, v V) { *at(t) = v })
}

// computed is a key that is kept in any other way.
func computed[T, V any](a about, c codec[V], get func(*T) V, set func(*T, V)) key[T] {
	isZero := func(v V) bool { return reflect.ValueOf(&v).Elem().IsZero() }
	return key[T]{
		about: a, schema: c.schema,
		read: func(d *decoder, n *yaml.Node, into *T) (err *diag.Error) {
			var v V
			if !isNull(n) {
				v, err = c.read(d, n)
			}
			if err == nil {
				set(into, v)
			}
			return err
		},
		write: func(from *T) *yaml.Node {
			if v := get(from); !isZero(v) {
				return c.write(v)
			}
			return nil
		},
		copy: func(into, from *T) {
			v := get(from)
			if c.clone != nil && !isZero(v) {
				v = c.clone(v)
			}
			set(into, v)
		},
	}
}

// decode reads a value, and notes where it was given.
func (k *key[T]) decode(d *decoder, at diag.Pos, n *yaml.Node, into *T, given *places) {
	outer := d.key
	d.key = k.name
	err := k.read(d, n, into)
	d.key = outer
	if err != nil {
		if err.Remedy == "" {
			err.Remedy = "write it like " + k.name + ": " + k.example
		}
		d.report.Add(err)
		return
	}
	if k.as != "" {
		note(given, k.as, at)
	} else {
		note(given, k.name, at)
	}
}

func note(given *places, name string, at diag.Pos) {
	if *given == nil {
		*given = places{}
	}
	(*given)[name] = at
}

// table is all the keys of a T, in the order in which they are written.
type table[T any] []key[T]

func (t table[T]) find(name string) *key[T] {
	if i := slices.IndexFunc(t, func(k key[T]) bool { return k.name == name }); i >= 0 {
		return &t[i]
	}
	return nil
}

func (t table[T]) names() []string {
	names := make([]string, len(t))
	for i, k := range t {
		names[i] = k.name
	}
	return names
}

// merge copies each key that was given, or is not at its default.
func (t table[T]) merge(into, from *T, intoGiven *places, fromGiven places) {
	for _, k := range t {
		at, given := fromGiven[k.name]
		if k.as == "" && (given || k.write(from) != nil) {
			k.copy(into, from)
			note(intoGiven, k.name, at)
		}
	}
}

// write appends to a YAML map each key that is not at its default, and null for one that was set back to it.
func (t table[T]) write(n *yaml.Node, from *T, given places) {
	for _, k := range t {
		if k.as != "" {
			continue
		}
		if v := k.write(from); v != nil {
			put(n, k.name, v)
		} else if _, reset := given[k.name]; reset {
			put(n, k.name, nullNode())
		}
	}
}

// validate holds values that a program set to the rules for values that are read.
func (t table[T]) validate(report *diag.Report, from *T, given places) {
	for _, k := range t {
		if v := k.write(from); v != nil && k.as == "" {
			d := &decoder{fixed: new(given[k.name]), report: report}
			k.decode(d, *d.fixed, v, new(T), new(places))
		}
	}
}
