package mapping

import (
	"slices"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

const (
	maxWorlds = 8
	maxCopies = 1000 // in one world
)

// World binds selectors to the axes of a space that holds copies of the next world, or else of the
// display. The place of a copy sets their states.
type World struct {
	Axes []Name // application atoms, else display atoms; a REAL2D takes two of the three axes
	// Grid has the number of evenly spread places along each axis, or one number for all of them.
	// Along an axis with one place, the copies follow the selected state.
	Grid []int
	// Copies stand in the world. Without them, there is one at each place of the grid.
	Copies []Copy
}

// Copy is an inner world.
type Copy struct {
	// At has a state for each axis of the outer world. One that is null, or left out, follows the selected state.
	At    []Value
	Scale float64 // 1 fills a place of the grid
	Turn  float64 // degrees about Z
	Pos   typelang.Pos
}

var worldKeys = table[World]{
	field(about{name: "axes", example: "[rate, volatility]", doc: "The selectors on the world's axes."},
		axisNames, func(w *World) *[]Name { return &w.Axes }),
	field(about{name: "grid", example: "[3, 3]", doc: "The number of places along each axis."},
		several(whole(1, maxCopies), 3), func(w *World) *[]int { return &w.Grid }),
	field(about{name: "copies", example: "[{at: [0.05, 0.2], scale: 1.2, turn: 30}], or ask for evenly spread ones with grid: [3, 3]",
		doc: "The inner worlds, if not one at each place of the grid."},
		deep(listOf(oneCopy, 1, maxCopies), oneCopy.clone), func(w *World) *[]Copy { return &w.Copies }),
}

var copyKeys = table[Copy]{
	field(about{name: "at", example: "[0.05, 0.2]", doc: "A state for each axis; null follows the selected one."},
		several(value, 3), func(c *Copy) *[]Value { return &c.At }),
	field(about{name: "scale", example: "1.2", doc: "The size; 1 fills a place of the grid."},
		between(0.05, 20), func(c *Copy) *float64 { return &c.Scale }),
	field(about{name: "turn", example: "30", doc: "Degrees about the Z axis."},
		between(-1e6, 1e6), func(c *Copy) *float64 { return &c.Turn }),
}

var axisNames = several(objectName, 3)

var oneCopy = func() codec[Copy] {
	keyed := record(copyKeys, "a copy")
	c := keyed
	c.read = func(d *decoder, n *yaml.Node) (Copy, *diag.Error) {
		inner, err := keyed.read(d, n)
		inner.Pos = d.pos(n)
		return inner, err
	}
	c.clone = func(from Copy) Copy {
		from.At = slices.Clone(from.At)
		return from
	}
	return c
}()

// oneWorld may be written as its axes alone.
var oneWorld = func() codec[World] {
	keyed := checked(record(worldKeys, "a world"), func(w World) string {
		if w.Axes == nil {
			return "a world needs one to three axes"
		}
		return ""
	})
	c := keyed
	c.schema = anyOf(axisNames.schema, keyed.schema)
	c.read = func(d *decoder, n *yaml.Node) (World, *diag.Error) {
		if n.Kind == yaml.MappingNode {
			return keyed.read(d, n)
		}
		axes, err := axisNames.read(d, n)
		return World{Axes: axes}, err
	}
	return c
}()

// worldList is a list of worlds, or one world. So a list of names is one world with those axes.
var worldList = func() codec[[]World] {
	list := deep(listOf(oneWorld, 1, maxWorlds), oneWorld.clone)
	c := list
	c.schema = anyOf(oneWorld.schema, list.schema)
	c.read = func(d *decoder, n *yaml.Node) ([]World, *diag.Error) {
		if n.Kind == yaml.SequenceNode && slices.ContainsFunc(n.Content, func(item *yaml.Node) bool { return item.Kind != yaml.ScalarNode }) {
			return list.read(d, n)
		}
		w, err := oneWorld.read(d, n)
		return []World{w}, err
	}
	c.write = func(worlds []World) *yaml.Node {
		n := list.write(worlds)
		n.Style = 0 // a line for each
		return n
	}
	return c
}()

// record is a value that has keys of its own.
func record[T any](keys table[T], what string) codec[T] {
	properties := schema{}
	for _, k := range keys {
		properties[k.name] = schema{"description": k.doc, "allOf": []schema{k.schema}}
	}
	return codec[T]{
		read: func(d *decoder, n *yaml.Node) (t T, err *diag.Error) {
			if n.Kind != yaml.MappingNode {
				return t, d.expected(n, "the keys of "+what)
			}
			for _, p := range d.pairs(n, what, "") {
				if !take(d, keys, p, &t, new(places)) {
					d.report.Add(diag.Errorf(d.pos(p.key), "no key named %q for %s", p.key.Value, what).Suggest(p.key.Value, keys.names()))
				}
			}
			return t, nil
		},
		write: func(t T) *yaml.Node {
			n := mapNode(yaml.FlowStyle)
			keys.write(n, &t, nil)
			return n
		},
		schema: schema{"type": "object", "properties": properties, "additionalProperties": false},
		clone: func(from T) (into T) {
			keys.merge(&into, &from, new(places), nil)
			return into
		},
	}
}

// deep makes a list's copies share nothing with it.
func deep[V any](list codec[[]V], clone func(V) V) codec[[]V] {
	list.clone = func(from []V) []V {
		into := make([]V, len(from))
		for i, v := range from {
			into[i] = clone(v)
		}
		return into
	}
	return list
}

// worlds checks the names of the worlds' axes. Once the mapping is not left to inference, an atom that
// it names nowhere else gets a selector.
func (c *checker) worlds(m *Mapping) {
	table[Mapping]{*viewKeys.find("worlds")}.validate(&c.report, m, m.given)
	for _, w := range m.Worlds {
		for _, name := range w.Axes {
			e, known := c.entryNamed(name)
			if _, isDisplay := ParseAtom(name.Text); !known && !isDisplay {
				c.undeclared(name.Pos, name.Text)
			}
			if old, _ := m.Entry(e.Name, e.Part); known && m.Mapped() && old.To == (Atom{}) && !old.None && !m.mapsOtherPart(e) {
				e.To = m.freeSelector()
				m.add(e)
				m.settle()
			}
		}
	}
}

// entryNamed gives an unmapped entry for the atom, or the component, that has a name.
func (c *checker) entryNamed(name Name) (e Entry, known bool) {
	if c.atoms[name.Text] != nil {
		return Entry{Name: name.Text, Pos: name.Pos}, true
	}
	e = parseEntryName(name.Text)
	atom := c.atoms[e.Name]
	return Entry{Name: e.Name, Part: e.Part, Pos: name.Pos}, atom != nil && atom.Class.Components() >= max(e.Part, 2)
}

// mapsOtherPart reports whether m maps the whole of a component, or a component of a whole.
func (m *Mapping) mapsOtherPart(e Entry) bool {
	return slices.ContainsFunc(m.Entries, func(other Entry) bool {
		return other.Name == e.Name && (other.Part == 0) != (e.Part == 0) && other.To != Atom{}
	})
}

// freeSelector gives the selector after the last that m uses.
func (m *Mapping) freeSelector() Atom {
	free := Atom{Kind: Selector, N: 1}
	for _, e := range m.Entries {
		if e.To.Kind == Selector {
			free.N = max(free.N, e.To.N+1)
		}
	}
	return free
}
