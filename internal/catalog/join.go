package catalog

// A definition that is in no file goes into an object that it uses, where the two must be shown as one.

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// guests is the definitions that a candidate has taken in.
type guests struct {
	host  *data.Object // without them
	names []string
}

// gathered gives the candidates, with each separate definition inside the first one that it belongs in.
func (c *Catalog) gathered(all []candidate, m *mapping.Mapping) []candidate {
	for _, d := range c.separate {
		i := slices.IndexFunc(all, func(host candidate) bool {
			return host.Name != d.Name && c.library.Widen(host.Type, d.Name) != nil &&
				(c.related(d.Name, host) && belongs(d, host, m) || c.filter.needs(d.Name, host, m))
		})
		own := slices.IndexFunc(all, func(o candidate) bool { return o.Name == d.Name })
		if i < 0 || all[own].guests != nil {
			continue
		}
		host := &all[i]
		if host.guests == nil {
			host.guests = &guests{host: host.Object}
		}
		host.guests.names = append(host.guests.names, d.Name)
		host.Object = &data.Object{Name: host.Name, Type: c.library.Widen(host.Type, d.Name)}
		all = slices.Delete(all, own, own+1)
	}
	return all
}

// related reports whether a definition is made from a candidate or its file, or both are definitions.
func (c *Catalog) related(name string, host candidate) bool {
	uses := c.library.Uses(name)
	return uses == nil || c.isSeparate(host.Name) || slices.ContainsFunc(uses, func(used string) bool {
		s, inFile := c.singles[used]
		switch d := c.declaration(host.Name); {
		case !inFile:
			return used == host.Name
		case host.inferred != nil:
			return s.File.Path == host.inferred.File.Path
		default:
			return d != nil && s.File.Path == pathOf(d)
		}
	})
}

func (c *Catalog) isSeparate(name string) bool {
	return slices.ContainsFunc(c.separate, func(d *typelang.Data) bool { return d.Name == name })
}

// belongs reports whether a definition must be in a host: one of the two places the other, or they are
// components of one vector. Until something is mapped, that is so for a column of a list.
func belongs(d *typelang.Data, host candidate, m *mapping.Mapping) bool {
	atoms := infer.AtomsOf(d.Type)
	if !m.Mapped() {
		asked := slices.ContainsFunc(m.Show, func(n mapping.Name) bool { return n.Text == d.Name })
		return len(atoms) > 1 && atoms[len(atoms)-2].Class == typelang.List && (host.inferred != nil || !asked)
	}
	own := infer.Target(m, atoms[len(atoms)-1])
	return own.Kind != mapping.Unmapped && anyValue(host.Type, func(a *typelang.Atom) bool {
		other := infer.Target(m, a)
		places := own.Kind != mapping.Range || other.Kind != mapping.Range
		return other.Kind != mapping.Unmapped && other != own && (places || other.Whole() == own.Whole())
	})
}

func anyValue(t *typelang.Type, test func(*typelang.Atom) bool) bool {
	if t.IsArray() {
		return anyValue(t.Range, test)
	}
	return t.IsScalar() && test(t.Atom) || slices.ContainsFunc(t.Elems, func(e *typelang.Type) bool { return anyValue(e, test) })
}

// aliases lists the other names that show a candidate.
func (o candidate) aliases() (names []string) {
	if o.inferred != nil {
		names = o.inferred.Aliases
	}
	if o.guests != nil {
		names = slices.Concat(names, o.guests.names)
	}
	return names
}
