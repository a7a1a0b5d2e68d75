// Package subset leaves samples out of an object, as `where` asks. The result is a view of the data.
//
// A test is one part of a condition, as a field over some of the object's axes. A cut is what is left of
// one axis. Each test that is small enough is evaluated at once, and cuts from its axes the indices at
// which nothing passes, so that those are never read. What the cuts cannot express remains as a mask, which
// makes the samples that fail MISSING as they are read. A blank is an index that fails but stays, beside a
// gap, so that no cell or line reaches across.
//
// Take (time -> (lat -> (lon -> tos))) and abs(lat) >= 60 and tos > 272. The first test is over lat alone.
// It cuts out the latitudes between, but for two blanks if lat is on an axis. The second is over all three
// axes, so it becomes a mask on tos.
package subset

import (
	"errors"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/typelang"
)

// ErrEmpty tells that no sample passes.
var ErrEmpty = errors.New("no sample passes")

const cellsAreCut = "the cells are cut where the condition changes, and the cut is closed"

// mostEvaluated samples of a test are held in memory, a byte each.
const mostEvaluated = 1 << 26

// Use says what a display does with an object's atoms. Part is 1, 2 or 3 for a component, and else 0.
type Use interface {
	// Adjoins reports whether it matters which states of a domain are neighbours.
	Adjoins(domain string, part int) bool
	// Places reports whether a scalar gives a mesh its shape, so that it is needed where no value shows.
	Places(scalar string) bool
	// Spans reports whether a mesh over a domain is drawn as cells: by that domain on two axes or more, or by a moved position.
	Spans(domain string) bool
	// PlaceOf tells what becomes of a domain's states.
	PlaceOf(domain string, part int) Place
}

// Subset is what is left of an object.
type Subset struct {
	*data.Object
	Told  []string // what was left out, in plain words
	Notes []string // where it falls short of what was asked
}

type subsetter struct {
	use     Use
	cuts    map[*data.Axis]*cut
	order   []*cut       // outermost first
	masks   []data.Field // over the old axes; a sample passes where each is neither zero nor MISSING
	crossed []data.Field // the tests that cut the cells of a mesh instead
	clipped []*cut       // the axes of a grid whose cells are cut
	margins []data.Field
	notes   []string
}

// Of gives the samples of an object that pass all the tests, or ErrEmpty.
func Of(o *data.Object, tests []formula.Test, use Use) (*Subset, error) {
	s := &subsetter{use: use, cuts: map[*data.Axis]*cut{}}
	s.findAxes(o.Type, o.Root, nil)
	tests, err := s.addClips(tests, o)
	if err != nil {
		return nil, err
	}
	for _, test := range tests {
		onMesh, err := s.addOnMesh(test, o)
		if !onMesh {
			err = s.add(test)
		}
		if err != nil {
			return nil, err
		}
	}
	s.followNesting()
	left := &Subset{Object: new(*o), Notes: s.notes}
	for _, c := range s.order {
		if err := c.settle(s.cuts[c.old.Parent]); err != nil {
			return nil, err
		}
		if c.mesh != nil {
			s.settleMesh(c)
		}
		if c.mesh != nil && (c.mesh.Margins != nil || c.mesh.Bounds != nil) {
			left.Told = append(left.Told, cellsAreCut)
		}
		if c.tested && len(c.at) == 0 {
			return nil, ErrEmpty
		}
		if c.isCut() {
			left.Told = append(left.Told, c.tell())
		}
	}
	if s.clipped != nil {
		s.settleClip()
		left.Told = append(left.Told, cellsAreCut)
	}
	masks := make([]data.Field, len(s.masks))
	for i, mask := range s.masks {
		masks[i] = s.field(mask, true)
	}
	if len(masks) > 0 {
		left.Told = append(left.Told, "the samples that fail among the rest are MISSING")
	}
	for _, c := range s.order {
		if slices.Contains(c.passes, 0) {
			masks = append(masks, data.Field{Axes: []*data.Axis{c.axis}, Source: data.NewColumn(c.passes)})
		}
	}
	tested := slices.Clone(masks)
	for _, test := range s.crossed {
		tested = append(tested, s.field(test, true))
	}
	if len(s.masks)+len(s.crossed) > 0 {
		if err := checkSomePass(tested); err != nil {
			return nil, err
		}
	}
	left.Root, err = s.node(o.Type, o.Root, nil, masks)
	return left, err
}

// findAxes gives each axis a cut that keeps all of it. Only is the array whose range is this node alone.
func (s *subsetter) findAxes(t *typelang.Type, n *data.Node, only *data.Node) {
	for i, elem := range t.Elems {
		s.findAxes(elem, n.Elems[i], nil)
	}
	if !t.IsArray() {
		return
	}
	for nth, axis := range n.Axes {
		if s.cuts[axis] != nil {
			continue
		}
		c := &cut{old: axis, name: t.Atom.Name, alone: only != nil}
		if m := meshaxis.Of(axis); m != nil {
			c.mesh = &meshCut{*m, t.Atom, n}
			c.mesh.Margins = slices.Clone(m.Margins)
		}
		part := 0
		for i, f := range n.Fields {
			if len(f.Axes) == 1 && f.Axes[0] == axis && len(n.Axes) == len(n.Fields) {
				c.states = &n.Fields[i]
				if len(n.Fields) > 1 {
					part = i + 1
					c.name += "." + "xyz"[i:i+1]
				}
			}
		}
		c.adjoins = t.Atom.Class != typelang.String && s.use.Adjoins(t.Atom.Name, part)
		if part == 0 && len(n.Fields) > 1 { // it is curvilinear
			part = nth + 1
		}
		if len(n.Axes) == len(n.Fields) {
			c.place = s.use.PlaceOf(t.Atom.Name, part)
		}
		s.cuts[axis] = c
		s.order = append(s.order, c)
	}
	s.findAxes(t.Range, n.Range, n)
}

// add takes in one test. One of values over more axes than a map has is not worth reading twice.
func (s *subsetter) add(test formula.Test) error {
	if len(test.Axes) > 2 && !test.OnDomains || samples(test.Field) > mostEvaluated {
		s.masks = append(s.masks, test.Field)
		return nil
	}
	passes, err := evaluate(test.Field)
	switch {
	case err != nil:
		return err
	case !slices.Contains(passes, 1):
		return ErrEmpty
	case !slices.Contains(passes, 0):
		return nil
	}
	stride := len(passes)
	for _, axis := range test.Axes {
		stride /= axis.Len
		some := make([]bool, axis.Len)
		for i, pass := range passes {
			if pass == 1 {
				some[i/stride%axis.Len] = true
			}
		}
		c := s.cuts[axis]
		c.keepOnly(func(i int) bool { return some[i] })
		c.tested = true
		c.byValues = c.byValues || !test.OnDomains || len(test.Axes) > 1
	}
	if len(test.Axes) > 1 {
		s.masks = append(s.masks, data.Field{Axes: test.Axes, Source: data.NewColumn(passes, test.Shape()...)})
	}
	return nil
}

// followNesting drops the contents of what is dropped, and then what a test has left with no contents.
func (s *subsetter) followNesting() {
	for _, c := range s.order {
		if parent := s.cuts[c.old.Parent]; parent != nil && parent.dropped != nil {
			owner := owners(c.old)
			c.keepOnly(func(i int) bool { return !parent.dropped[owner[i]] })
		}
	}
	for _, c := range slices.Backward(s.order) {
		if parent := s.cuts[c.old.Parent]; parent != nil && c.tested && c.alone {
			parent.keepOnly(func(i int) bool { return slices.Contains(c.dropped[c.old.Offsets[i]:c.old.Offsets[i+1]], false) })
			parent.tested = true
			parent.byValues = true
		}
	}
}

// node copies one over the new axes, of which some are around it.
func (s *subsetter) node(t *typelang.Type, old *data.Node, around []*data.Axis, masks []data.Field) (_ *data.Node, err error) {
	n := *old
	n.Axes, n.Elems, n.Fields = slices.Clone(old.Axes), slices.Clone(old.Elems), slices.Clone(old.Fields)
	for i, axis := range old.Axes {
		n.Axes[i] = s.cuts[axis].axis
	}
	for i, f := range old.Fields {
		switch {
		case t.IsArray():
			n.Fields[i] = s.field(f, false)
		case (len(f.Axes) > 1 || slices.ContainsFunc(f.Axes, s.isMesh)) && s.use.Places(t.Atom.Name):
			n.Fields[i], err = placing(s.field(f, false), around, masks)
			if err != nil {
				return nil, err
			}
		default:
			n.Fields[i] = masked(s.field(f, true), around, masks)
		}
		for _, axis := range old.Axes {
			if c := s.cuts[axis]; c.states == &old.Fields[i] && c.turned != nil {
				n.Fields[i] = *c.turned
			}
		}
		if n.Fields[i].Labels != nil && samples(n.Fields[i]) <= mostRelabelled {
			n.Fields[i], err = relabelled(n.Fields[i])
			if err != nil {
				return nil, err
			}
		}
	}
	for i, elem := range t.Elems {
		n.Elems[i], err = s.node(elem, old.Elems[i], around, masks)
		if err != nil {
			return nil, err
		}
	}
	if t.IsArray() {
		n.Range, err = s.node(t.Range, old.Range, slices.Concat(around, n.Axes), masks)
	}
	return &n, err
}

// field puts one over the new axes. If it is to be masked, it reads nothing for the blanks.
func (s *subsetter) field(f data.Field, masked bool) data.Field {
	for i, axis := range f.Axes {
		c := s.cuts[axis]
		at := c.at
		if masked {
			at = c.nearest
		}
		if c.mesh != nil {
			f.Axes = slices.Clone(f.Axes)
			f.Axes[i] = c.axis
		} else if c.axis != axis {
			f = take(f, i, c.axis, at)
		}
	}
	return f
}
