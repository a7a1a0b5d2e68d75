package govalue

import (
	"cmp"
	"reflect"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// Step is the name of the atom that counts recorded steps, from 0.
const Step = "step"

// Shelf holds copies of named values, and the steps that were recorded of them. The zero Shelf is empty.
// It is safe for concurrent use.
type Shelf struct {
	mu     sync.Mutex
	tracks []*track
	steps  int
}

// track is the values of one name.
type track struct {
	name    string
	current *snapshot
	// runs has the recorded values. One that lasts for several steps is there once.
	runs []run

	// making guards the rest, so that Put and Record never wait for objects to be made.
	making sync.Mutex
	past   *array // the steps that have been laid end to end
	laid   int    // how many those are
}

// run is a value, or nil for MISSING, and the step at which the next one begins.
type run struct {
	value *snapshot
	end   int
}

// snapshot is a copy of one value.
type snapshot struct {
	root    part
	goType  reflect.Type
	options string
	empty   func() part // another part of the same type
	object  func() *data.Object
}

func newSnapshot(name string, value any, options string) (*snapshot, error) {
	at := place{path: name}
	if name == "" || value == nil {
		return nil, at.errorf("a value to show needs a name and a type").Fix("for MISSING, give a nil pointer, slice or map")
	}
	var err error
	at.tag, err = parseTag(options, at)
	if err != nil {
		return nil, err
	}
	at.name = cmp.Or(at.name, name)
	s := &snapshot{goType: reflect.TypeOf(value), options: options}
	s.root, err = derive(s.goType, at)
	if err != nil {
		return nil, err
	}
	goType := s.goType
	s.empty = func() part {
		p, _ := derive(goType, at) // it succeeded above
		return p
	}
	s.object = sync.OnceValue(func() *data.Object { return newObject(name, s.root) })
	addressable := reflect.New(s.goType).Elem()
	addressable.Set(reflect.ValueOf(value))
	return s, s.root.add(addressable)
}

func newObject(name string, root part) *data.Object {
	root.plan()
	return &data.Object{Name: name, Type: root.dataType(), Root: root.node(nil, nil)}
}

// Put copies a value, in place of any earlier one of its name. The options are those of a tag.
func (s *Shelf) Put(name string, value any, options string) error {
	next, err := newSnapshot(name, value, options)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	i := slices.IndexFunc(s.tracks, func(t *track) bool { return t.name == name })
	if i < 0 || s.tracks[i].current.goType != next.goType || s.tracks[i].current.options != options {
		if i >= 0 && s.tracks[i].runs != nil {
			return diag.Errorf(diag.Pos{File: name}, "earlier steps were recorded with the type %s and the options %q", s.tracks[i].current.goType, s.tracks[i].current.options).
				Fix("keep to those, or show the new value under another name")
		}
		if err := s.checkAtoms(name, next); err != nil {
			return err
		}
	}
	if i < 0 {
		i = len(s.tracks)
		s.tracks = append(s.tracks, &track{name: name})
	}
	s.tracks[i].current = next
	return nil
}

// checkAtoms refuses a value that would give one name to atoms of two kinds.
func (s *Shelf) checkAtoms(name string, next *snapshot) error {
	type use struct {
		class  typelang.Class
		object string
	}
	uses := map[string]use{}
	var visit func(object string, t *typelang.Type) error
	visit = func(object string, t *typelang.Type) error {
		if a := t.Atom; a != nil {
			if u, used := uses[a.Name]; used && !Agree(u.class, a.Class) {
				return diag.Errorf(diag.Pos{File: name}, "the atom %q is %s here, but %s in %s", a.Name, a.Class, u.class, u.object).Fix("give one of them another name")
			}
			uses[a.Name] = use{a.Class, object}
		}
		for _, inner := range append(slices.Clip(t.Elems), t.Range) {
			if inner != nil {
				if err := visit(object, inner); err != nil {
					return err
				}
			}
		}
		return nil
	}
	for _, t := range s.tracks {
		if t.name != name {
			if err := visit(t.name, t.current.root.dataType()); err != nil {
				return err
			}
		}
	}
	return visit(name, next.root.dataType())
}

// Agree reports whether one atom can have both classes. Those of single numbers stand for each other.
func Agree(a, b typelang.Class) bool {
	numbers := []typelang.Class{typelang.Real, typelang.Integer, typelang.List}
	return a == b || slices.Contains(numbers, a) && slices.Contains(numbers, b)
}

// Record keeps the current values as the next step. It copies nothing.
func (s *Shelf) Record() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, t := range s.tracks {
		if t.runs == nil && s.steps > 0 {
			t.runs = []run{{nil, s.steps}}
		}
		if n := len(t.runs); n == 0 || t.runs[n-1].value != t.current {
			t.runs = append(t.runs, run{value: t.current})
		}
		t.runs[len(t.runs)-1].end = s.steps + 1
	}
	s.steps++
}

// Recorded reports whether there are any steps.
func (s *Shelf) Recorded() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.steps > 0
}

// Objects is the content of a shelf at one moment.
type Objects struct {
	// Latest has the values as they were last put.
	Latest []*data.Object
	// Shown has those too or, once steps are recorded, arrays of them over Step. A value that stays the same
	// while others change, or has come since the last step, is there as it is.
	Shown   []*data.Object
	Stepped bool // some object is over Step
}

// Objects gives the values as data objects.
func (s *Shelf) Objects() (o Objects) {
	s.mu.Lock()
	tracks := slices.Clone(s.tracks)
	currents := make([]*snapshot, len(tracks))
	runs := make([][]run, len(tracks))
	changing := false
	for i, t := range tracks {
		currents[i] = t.current
		runs[i] = slices.Clone(t.runs)
		changing = changing || len(t.runs) > 1
	}
	s.mu.Unlock()

	for i, t := range tracks {
		shown := currents[i].object()
		o.Latest = append(o.Latest, shown)
		switch n := len(runs[i]); {
		case n == 1 && changing:
			shown = runs[i][0].value.object()
		case n > 0:
			shown = t.history(currents[i], runs[i])
			o.Stepped = true
		}
		o.Shown = append(o.Shown, shown)
	}
	return o
}

// history gives the runs as one array. It copies only the steps that it has not seen before.
func (t *track) history(like *snapshot, runs []run) *data.Object {
	t.making.Lock()
	defer t.making.Unlock()
	if t.past == nil {
		t.past = &array{domain: tag{name: Step}.atom(typelang.Integer), rank: 1, elements: like.empty()}
	}
	for _, r := range runs {
		for ; t.laid < r.end; t.laid++ {
			if r.value == nil {
				t.past.elements.skip()
			} else {
				t.past.elements.extend(r.value.root)
			}
		}
	}
	t.past.boxes = []box{line(t.laid)}
	return newObject(t.name, t.past)
}
