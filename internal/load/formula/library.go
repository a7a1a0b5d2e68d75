package formula

import (
	"errors"
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// Library is the formulas of a file, and the objects made from them so far. Its objects share what they
// have in common, such as a reduction. It is not safe for concurrent use, but they are.
type Library struct {
	*checker
	load func(*typelang.Data) (*data.Object, error)

	made     map[*typelang.Data]*data.Object
	declared map[string]*data.Node // the domains that STATES give
	matches  map[[2]*data.Node][]alignment
	insides  map[*input][]*inside
	cache    *cache
	bindings int // made so far
	notes    []string
}

// New checks the formulas of a file. A DATA statement without a type is a definition, whose type is
// inferred. One without a formula is a stored object, which load gives when it is first needed.
func New(file *typelang.File, load func(*typelang.Data) (*data.Object, error)) (*Library, error) {
	l := &Library{
		checker: check(file), load: load, cache: &cache{}, insides: map[*input][]*inside{},
		made: map[*typelang.Data]*data.Object{}, declared: map[string]*data.Node{}, matches: map[[2]*data.Node][]alignment{},
	}
	return l, l.report.Err()
}

// Check reports every mistake in the file's formulas that shows without data.
func Check(file *typelang.File) error { return check(file).report.Err() }

// Objects makes the computed objects of a file, by name. It leaves out one that uses an object that stored lacks.
func Objects(file *typelang.File, stored map[string]*data.Object) (map[string]*data.Object, error) {
	absent := errors.New("absent")
	l, err := New(file, func(d *typelang.Data) (*data.Object, error) {
		if stored[d.Name] == nil {
			return nil, absent
		}
		return stored[d.Name], nil
	})
	if err != nil {
		return nil, err
	}
	objects := map[string]*data.Object{}
	for _, d := range file.Data {
		if d.Formula == "" {
			continue
		}
		switch o, err := l.Object(d.Name); {
		case err == nil:
			objects[d.Name] = o
		case !errors.Is(err, absent):
			return nil, err
		}
	}
	return objects, nil
}

// Type gives the type of an object, as it is declared or inferred.
func (l *Library) Type(name string) *typelang.Type { return l.objects[name].Type }

// Uses lists the objects that a formula names, directly or through others, in the order of first mention.
func (l *Library) Uses(name string) (names []string) {
	for _, used := range l.objects[name].uses {
		names = append(names, used.Name)
	}
	return names
}

// Object makes an object. Only the states of domains are read now; values are read and computed on demand.
func (l *Library) Object(name string) (*data.Object, error) { return l.object(l.objects[name].Data) }

func (l *Library) object(d *typelang.Data) (o *data.Object, err error) {
	switch {
	case l.made[d] != nil:
		return l.made[d], nil
	case d.Formula == "":
		o, err = l.load(d)
	default:
		o, err = l.compute(l.objects[d.Name])
	}
	if err == nil {
		l.made[d] = o
	}
	return o, err
}

func (l *Library) compute(f *checked) (*data.Object, error) {
	b := l.builder(f)
	o := &data.Object{Name: f.Name, Type: f.Type}
	var err error
	if f.defined {
		var around []array
		around, err = b.nest(f.domains, f.result.numbers(), nil)
		o.Type = nested(atomsOf(around), innermost(f.Type))
	} else {
		err = b.chooseStates(f.domains, f.result.numbers(), nil)
	}
	if err == nil {
		o.Root, err = b.node(o.Type, f.result, nil)
	}
	return o, err
}

// Notes tells what the user should know of the objects made so far, such as units that do not convert.
func (l *Library) Notes() []string { return slices.Clone(l.notes) }

func (l *Library) note(pos diag.Pos, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if place := pos.String(); place != "" {
		text = place + ": " + text
	}
	if !slices.Contains(l.notes, text) {
		l.notes = append(l.notes, text)
	}
}
