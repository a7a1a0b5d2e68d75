// Package govalue turns a Go program's own values into data objects. The Go type and the tags alone decide
// the data type, so it holds still while the values change. docs/go.md has the rules.
//
// A value is copied into parts, one for each node of its type, which hold all the instances of that node
// end to end. Parts only grow, so an object that was made from them stays valid as steps are added.
package govalue

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// mostCorners is the longest Go array of points that is a shape rather than a list: a tetrahedron.
const mostCorners = 4

// place is where a Go type occurs in a value.
type place struct {
	tag
	path    string         // as Go spells it, for messages
	prefix  string         // of the atoms of a struct's fields
	within  []reflect.Type // the types around it
	domains []string       // of the arrays around it
}

func (p place) errorf(format string, args ...any) *diag.Error {
	return diag.Errorf(diag.Pos{File: p.path}, format, args...)
}

// derive gives an empty part for the values of a Go type.
func derive(t reflect.Type, at place) (part, error) {
	if slices.Contains(at.within, t) {
		return nil, at.errorf("%s contains itself, and a data type cannot", t).
			Fix("leave the field out with `avid:\"-\"`, or show a slice of the nodes")
	}
	at.within = append(slices.Clip(at.within), t)
	if isImage(t) {
		return deriveImage(t, at)
	}
	if isSurface(t) {
		return deriveSurface(at)
	}
	if c := newColumn(t, at.tag); c != nil && at.over == nil {
		return &scalar{c}, nil
	}
	switch kind := t.Kind(); {
	case kind == reflect.Pointer:
		target, err := derive(t.Elem(), at)
		return pointer{target}, err
	case isShape(t) && at.over == nil:
		return deriveShape(t, at), nil
	case kind == reflect.Slice || kind == reflect.Array:
		return deriveSlice(t, at)
	case kind == reflect.Map:
		return deriveMap(t, at)
	case at.over != nil:
		return nil, at.errorf("over names %q, but no slice or map is left for it: %s is neither", at.over[0].name, t)
	case kind == reflect.Struct:
		return deriveStruct(t, at)
	}
	return nil, at.errorf("values of type %s cannot be shown", t).
		Fix("use a concrete type of numbers, text, times or images, or leave the field out with `avid:\"-\"`")
}

func isShape(t reflect.Type) bool {
	return t.Kind() == reflect.Array && t.Len() > 1 && t.Len() <= mostCorners && isPoint(t.Elem())
}

func deriveShape(t reflect.Type, at place) part {
	shape := &tuple{}
	for i := range t.Len() {
		shape.members = append(shape.members, member{part: &scalar{newColumn(t.Elem(), at.tag)}, index: i})
	}
	return shape
}

func deriveStruct(t reflect.Type, at place) (part, error) {
	record := &tuple{}
	for i := range t.NumField() {
		f := t.Field(i)
		text := f.Tag.Get("avid")
		embedded := f.Anonymous && f.Type.Kind() == reflect.Struct && hasExported(f.Type)
		if text == "-" || !f.IsExported() && !embedded {
			continue
		}
		inner := at
		inner.path += "." + f.Name
		var err error
		inner.tag, err = parseTag(text, inner)
		if err != nil {
			return nil, err
		}
		inner.name = cmp.Or(inner.name, at.prefix+f.Name)
		if !embedded {
			inner.prefix = inner.name + "/"
		}
		p, err := derive(f.Type, inner)
		if err != nil {
			return nil, err
		}
		record.members = append(record.members, member{p, i, embedded})
	}
	if record.members == nil {
		return nil, at.errorf("%s has no exported field to show", t).Fix("export one, or leave it out with `avid:\"-\"`")
	}
	return record, nil
}

func hasExported(t reflect.Type) bool {
	return slices.ContainsFunc(reflect.VisibleFields(t), reflect.StructField.IsExported)
}

// nesting counts the slices and arrays at the head of a type, up to a scalar or a shape.
func nesting(t reflect.Type) (n int, heart reflect.Type) {
	const deepest = 32 // a slice may be of itself
	for ; n < deepest && (t.Kind() == reflect.Slice || t.Kind() == reflect.Array && !isPoint(t) && !isShape(t)); n++ {
		t = t.Elem()
	}
	return n, t
}

// deriveSlice gives an array over the indices. The last name in the tag takes all that are left, as a grid.
func deriveSlice(t reflect.Type, at place) (part, error) {
	depth, heart := nesting(t)
	a := &array{rank: 1}
	class := typelang.Integer
	switch {
	case len(at.over) == 1 && (depth == 2 || depth == 3):
		a.rank = depth
		class = pointClass(depth)
	case depth == 1 && (heart.Kind() == reflect.Struct || heart.Kind() == reflect.Pointer || isPoint(heart) || isShape(heart)):
		class = typelang.List
	}
	fallback := "index"
	if n := len(at.domains); depth == 2 || depth == 3 {
		fallback = []string{"row", "plane"}[depth-2]
	} else if n > 0 && at.domains[n-1] == "row" {
		fallback = "column"
	}
	domain := at.enter(fallback)
	a.domain = domain.atom(class)
	a.path = at.path
	for range a.rank {
		t = t.Elem()
		at.path += "[]"
	}
	var err error
	a.elements, err = derive(t, at)
	return a, err
}

func deriveMap(t reflect.Type, at place) (part, error) {
	keys := newColumn(t.Key(), at.enter("key"))
	if keys == nil || keys.atom.Class == typelang.Two {
		return nil, at.errorf("keys of type %s cannot be the states of an atom", t.Key()).Fix("use numbers, text, times or points")
	}
	at.path += "[]"
	elements, err := derive(t.Elem(), at)
	return &array{domain: keys.atom, rank: 1, keys: keys, elements: elements, path: strings.TrimSuffix(at.path, "[]")}, err
}

// enter goes into an array, and gives the name of its domain. One that the tag does not name differs from
// those around it.
func (p *place) enter(fallback string) tag {
	domain := tag{name: fallback}
	if p.over != nil {
		domain = p.over[0]
		p.over = p.over[1:]
		if len(p.over) == 0 {
			p.over = nil
		}
	} else {
		for n := 2; slices.Contains(p.domains, domain.name); n++ {
			domain.name = fmt.Sprint(fallback, n)
		}
	}
	p.domains = append(slices.Clip(p.domains), domain.name)
	p.prefix = ""
	return domain
}

// tag is what a struct tag says: `avid:"brightness,unit=K,over=time[s] location"`.
type tag struct {
	name, unit string
	over       []tag // outermost first
}

func (t tag) atom(class typelang.Class) *typelang.Atom {
	return &typelang.Atom{Name: t.name, Class: class, Unit: t.unit}
}

func parseTag(text string, at place) (t tag, err error) {
	for i, option := range strings.Split(text, ",") {
		key, value, paired := strings.Cut(option, "=")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		switch {
		case !paired && (i == 0 || key == ""):
			t.name = cmp.Or(t.name, key)
		case key == "unit" && value != "":
			t.unit = value
		case key == "over" && value != "":
			t.over, err = parseDomains(t.over, value, at)
			if err != nil {
				return t, err
			}
		default:
			return t, at.errorf("%q is not an option of a tag", option).Fix(`write the atom's name first, then unit=… or over=…, as in "brightness,unit=K,over=location"`)
		}
	}
	return t, nil
}

// parseDomains appends the names in text, each of which may have a unit in brackets.
func parseDomains(domains []tag, text string, at place) ([]tag, error) {
	for text != "" {
		end := strings.IndexAny(text+" ", " [")
		d := tag{name: text[:end]}
		text = strings.TrimSpace(text[end:])
		closed := true
		if rest, ok := strings.CutPrefix(text, "["); ok {
			d.unit, text, closed = strings.Cut(rest, "]")
		}
		if d.name == "" || !closed {
			return nil, at.errorf("over needs names, with any units in brackets").Fix("as in over=time[s] location")
		}
		domains = append(domains, d)
		text = strings.TrimSpace(text)
	}
	return domains, nil
}
