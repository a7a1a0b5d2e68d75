package govalue

import (
	"reflect"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/typelang"
)

// part holds the instances of one node of a type.
type part interface {
	dataType() *typelang.Type
	// add copies an instance, which is addressable. After an error, the part is of no use.
	add(v reflect.Value) error
	// skip adds a MISSING instance.
	skip()
	// extend adds the instances of a part that was derived in the same way.
	extend(other part)
	// plan decides which arrays share their axes. It reports whether all do, and if so how many values an
	// instance takes.
	plan() (size int, dense bool)
	// node lays the part out, as planned, over the axes around it. picks gives the instance at each of their
	// places, or -1 for MISSING. Nil stands for all the instances in order, and is all that a ragged part gets.
	node(around []*data.Axis, picks []int) *data.Node
}

type scalar struct{ values *column }

func (s *scalar) dataType() *typelang.Type { return &typelang.Type{Atom: s.values.atom} }
func (s *scalar) skip()                    { s.values.skip() }
func (s *scalar) extend(other part)        { s.values.extend(other.(*scalar).values) }
func (s *scalar) plan() (int, bool)        { return 1, true }

func (s *scalar) add(v reflect.Value) error {
	s.values.add(v)
	return nil
}

func (s *scalar) node(around []*data.Axis, picks []int) *data.Node {
	return &data.Node{Fields: s.values.fields(around, picks)}
}

// pointer stands for what it points to, and nil for MISSING.
type pointer struct{ part }

func (p pointer) extend(other part) { p.part.extend(other.(pointer).part) }

func (p pointer) add(v reflect.Value) error {
	if v.IsNil() {
		p.skip()
		return nil
	}
	return p.part.add(v.Elem())
}

// tuple is a struct, or a short Go array of points.
type tuple struct{ members []member }

type member struct {
	part
	index    int  // of the field or element
	embedded bool // its own fields are elements of the tuple
}

func (t *tuple) dataType() *typelang.Type {
	record := &typelang.Type{}
	for _, m := range t.members {
		if inner := m.dataType(); m.embedded && inner.IsTuple() {
			record.Elems = append(record.Elems, inner.Elems...)
		} else {
			record.Elems = append(record.Elems, inner)
		}
	}
	return record
}

func (t *tuple) add(v reflect.Value) error {
	element := reflect.Value.Field
	if v.Kind() == reflect.Array {
		element = reflect.Value.Index
	}
	for _, m := range t.members {
		if err := m.add(element(v, m.index)); err != nil {
			return err
		}
	}
	return nil
}

func (t *tuple) skip() {
	for _, m := range t.members {
		m.skip()
	}
}

func (t *tuple) extend(other part) {
	for i, m := range t.members {
		m.extend(other.(*tuple).members[i].part)
	}
}

func (t *tuple) plan() (size int, dense bool) {
	dense = true
	for _, m := range t.members {
		n, d := m.plan()
		size += n
		dense = dense && d
	}
	return size, dense
}

func (t *tuple) node(around []*data.Axis, picks []int) *data.Node {
	node := &data.Node{}
	for _, m := range t.members {
		if inner := m.node(slices.Clip(around), picks); m.embedded && inner.Elems != nil {
			node.Elems = append(node.Elems, inner.Elems...)
		} else {
			node.Elems = append(node.Elems, inner)
		}
	}
	return node
}
