package design

import (
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/typelang"
)

// item is an atom where it stands in an object: a domain, a component of a grid's domain, or a value.
type item struct {
	*typelang.Atom
	subject *Subject
	part    int // 1 to 3 for a component
	fields  []data.Field
	axes    []*data.Axis // that a domain adds
	scope   []*item      // the domains around it, outermost first

	numbers []float64 // of a column, once they are read
	summary *summary
	blank   *bool // nil until it is known
}

// relation is the values that lie within the same domains. Each rule proposes a display of one relation.
type relation struct {
	subject *Subject
	domains []*item // outermost first
	values  []*item // with those of the tuples around
	focus   []*item // the values that are asked for by name

	named map[string]bool // the values, of which there may be many thousands
}

// relationsOf takes objects apart. The variables of one file over the same dimensions are one relation.
func relationsOf(subjects []*Subject) (relations []*relation) {
	var walk func(s *Subject, t *typelang.Type, n *data.Node, scope, outer []*item)
	walk = func(s *Subject, t *typelang.Type, n *data.Node, scope, outer []*item) {
		values, arrays := level(s, t, n, scope)
		if len(values) > 0 {
			i := slices.IndexFunc(relations, func(r *relation) bool { return r.takes(s, scope) })
			if i < 0 {
				i = len(relations)
				relations = append(relations, &relation{subject: s, domains: scope, named: map[string]bool{}})
			}
			relations[i].add(slices.Concat(values, outer))
		}
		for _, a := range arrays {
			domain := &item{Atom: a.t.Atom, subject: s, fields: a.n.Fields, axes: a.n.Axes, scope: scope}
			walk(s, a.t.Range, a.n.Range, append(slices.Clone(scope), domain), slices.Concat(values, outer))
		}
	}
	for _, s := range subjects {
		walk(s, s.Type, s.Root, nil, nil)
	}
	return relations
}

type typed struct {
	t *typelang.Type
	n *data.Node
}

// level gives the scalars and the arrays of a tuple, and of the tuples in it.
func level(s *Subject, t *typelang.Type, n *data.Node, scope []*item) (values []*item, arrays []typed) {
	switch {
	case t.IsArray():
		return nil, []typed{{t, n}}
	case t.IsScalar():
		return []*item{{Atom: t.Atom, subject: s, fields: n.Fields, scope: scope}}, nil
	}
	for i, e := range t.Elems {
		v, a := level(s, e, n.Elems[i], scope)
		values = append(values, v...)
		arrays = append(arrays, a...)
	}
	return values, arrays
}

func (r *relation) takes(s *Subject, scope []*item) bool {
	return (r.subject == s || s.Variable && r.subject.Variable && s.File == r.subject.File) &&
		slices.EqualFunc(r.domains, scope, (*item).is)
}

func (r *relation) add(values []*item) {
	for _, v := range values {
		if !r.named[v.Name] {
			r.values = append(r.values, v)
			r.named[v.Name] = true
		}
	}
}

// samples counts the places at which the relation has values.
func (r *relation) samples() float64 {
	n := 1.0
	for _, d := range r.domains {
		n *= float64(d.len())
	}
	return n
}

// dimensions lists the domains, slowest first, with each component of a grid's on its own.
func (r *relation) dimensions() (dims []*item) {
	for _, d := range r.domains {
		if len(d.axes) < 2 {
			dims = append(dims, d)
			continue
		}
		for c := len(d.axes) - 1; c >= 0; c-- {
			dims = append(dims, &item{Atom: d.Atom, subject: d.subject, part: c + 1, fields: d.fields[c : c+1], axes: d.axes[c : c+1], scope: d.scope})
		}
	}
	return dims
}

// rows gives the one domain, if the relation is a table: a list with no array around it.
func (r *relation) rows() *item {
	if len(r.domains) == 1 && r.domains[0].Class == typelang.List {
		return r.domains[0]
	}
	return nil
}

func (it *item) is(other *item) bool { return it.Name == other.Name && it.part == other.part }

// spelling is the name as a flag has it.
func (it *item) spelling() string { return it.Name + [...]string{"", ".x", ".y", ".z"}[it.part] }

// len counts a domain's states; of ragged arrays, on average.
func (it *item) len() int {
	n := 1
	for _, a := range it.axes {
		n *= a.Len
		if a.Parent != nil && a.Parent.Len > 0 {
			n = (n + a.Parent.Len - 1) / a.Parent.Len
		}
	}
	return n
}

func (it *item) isDomain() bool { return it.axes != nil }

// isMain reports whether it is the variable that its object is of, and not one of its coordinates.
func (it *item) isMain() bool { return it.Atom == mainAtom(it.subject) }

// mainAtom gives the first scalar of an object.
func mainAtom(s *Subject) *typelang.Atom {
	t := s.Type
	for !t.IsScalar() {
		if t.IsArray() {
			t = t.Range
		} else {
			t = t.Elems[0]
		}
	}
	return t.Atom
}

func (it *item) isRagged() bool { return it.isDomain() && it.axes[0].Parent != nil }

func (it *item) has(t infer.Trait) bool { return it.subject.Traits[it.Name]&t != 0 }

func (it *item) role() data.Role { return it.fields[0].Role }

func (it *item) unit() string { return it.fields[0].Unit }

func (it *item) isGeographic() bool { return it.role() == data.Longitude || it.role() == data.Latitude }

func (it *item) isCategory() bool { return it.Class == typelang.String || it.has(infer.Nominal) }

// isNumber reports whether it is one number that measures something.
func (it *item) isNumber() bool {
	return len(it.fields) == 1 && !it.isCategory() && it.Class != typelang.List && it.Class != typelang.Two
}

func (it *item) isDate() bool {
	return it.fields[0].Calendar != "" || strings.Contains(it.unit(), " since ")
}

func (it *item) isTime() bool {
	return len(it.fields) == 1 && it.part == 0 && it.Class != typelang.List && (it.isDate() || it.has(infer.AlongT) || columns.NamesTime(it.Name))
}

// counts reports whether a domain only numbers things that are alike, so that neighbours have nothing in common.
func (it *item) counts() bool {
	return !it.isNumber() || it.part == 0 && columns.HasWord(it.Name, "member", "members", "ensemble", "ens", "realization", "realisation",
		"station", "stations", "site", "number", "run", "trial", "sample", "channel", "band", "trajectory", "traj", "track", "profile", "particle", "region", "id")
}

// variesAlong reports whether a value differs between the states of a domain around it.
func (it *item) variesAlong(d *item) bool {
	axes := it.axesOf([]*item{d})
	for _, f := range it.fields {
		for _, a := range f.Axes {
			for ; a != nil; a = a.Parent {
				if slices.Contains(axes, a) {
					return true
				}
			}
		}
	}
	return false
}

// axesOf gives a value's own axes along some dimensions, which may be those of another object.
func (it *item) axesOf(dims []*item) (axes []*data.Axis) {
	for _, d := range dims {
		if own := first(it.scope, func(own *item) bool { return own.Name == d.Name }); own != nil && d.part > 0 {
			axes = append(axes, own.axes[d.part-1])
		} else if own != nil {
			axes = append(axes, own.axes...)
		}
	}
	return axes
}

// beside reports whether two values are in one tuple, or will be once they are shown together.
func (it *item) beside(other *item) bool {
	n := min(len(it.scope), len(other.scope))
	return it.subject.Variable || slices.Equal(it.scope[:n], other.scope[:n])
}

func where(items []*item, test func(*item) bool) (kept []*item) {
	for _, it := range items {
		if test(it) {
			kept = append(kept, it)
		}
	}
	return kept
}

// first gives the first item that passes the test, or nil.
func first(items []*item, test func(*item) bool) *item {
	if i := slices.IndexFunc(items, test); i >= 0 {
		return items[i]
	}
	return nil
}

func names(items []*item) (list []string) {
	for _, it := range items {
		list = append(list, it.spelling())
	}
	return list
}
