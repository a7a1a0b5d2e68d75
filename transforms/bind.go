package transforms

import (
	"cmp"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// arrayData is the data of an array.
type arrayData struct {
	// axes are the site's own, even where the data shares them between arrays, so that two arrays can
	// be ranged over independently.
	axes []*data.Axis
	// placement and straight are set for an oblique grid, whose slots then give true positions.
	placement *data.Affine
	straight  []series
}

// slotData is the data of a slot, and how its display atom takes it.
type slotData struct {
	series
	data.Quantity
	gauge  *gauge // nil if the slot is not shown
	states func() (*stateSets, error)

	bins    *binned      // nil unless its states are pooled in bins
	glanced once[Extent] // of its numbers before they are
}

// bind gives each site its part of the object. It reads nothing.
func (p *plan) bind() {
	sites := p.sites
	own := map[*data.Axis]*data.Axis{}
	var walk func(t *typelang.Type, n *data.Node)
	walk = func(t *typelang.Type, n *data.Node) {
		if t.IsTuple() {
			for i, e := range t.Elems {
				walk(e, n.Elems[i])
			}
			return
		}
		s := sites[0]
		sites = sites[1:]
		if n.Placement != nil && s.needsUpright() {
			n = s.standUpright(t, n)
		}
		for _, a := range n.Axes {
			own[a] = &data.Axis{Len: a.Len, Parent: own[a.Parent], Offsets: a.Offsets}
			adoptMesh(a, own)
			s.axes = append(s.axes, own[a])
		}
		for i, c := range s.slots {
			c.bind(n.Fields[i], own)
		}
		s.orderAxes()
		if n.Placement != nil && !slices.ContainsFunc(s.slots, func(c *slot) bool { return c.to.Kind != mapping.Space }) {
			s.place(n.Placement)
		}
		if t.IsArray() {
			walk(t.Range, n.Range)
		}
	}
	walk(p.object.Type, p.object.Root)
	adoptClips(own)
}

// orderAxes lists the axes of a grid in the order of its components, whichever way the object has them.
func (s *site) orderAxes() {
	var ordered []*data.Axis
	for _, c := range s.slots {
		along := slices.DeleteFunc(slices.Clone(s.axes), func(a *data.Axis) bool { return !slices.Contains(c.axes, a) })
		if len(along) != 1 || along[0].Parent != nil || slices.Contains(ordered, along[0]) {
			return
		}
		ordered = append(ordered, along[0])
	}
	if len(ordered) == len(s.axes) {
		s.axes = ordered
	}
}

func (c *slot) bind(f data.Field, own map[*data.Axis]*data.Axis) {
	c.series = series{source: f.Source, discrete: f.Labels != nil || c.site.atom.Class == typelang.Two}
	for _, a := range f.Axes {
		c.axes = append(c.axes, own[a])
	}
	c.Quantity = f.Quantity
	if c.Unit == "" && c.Calendar == "" {
		c.Unit = c.site.atom.Unit
	}
	if c.Role == data.Plain {
		c.Role = map[string]data.Role{"°E": data.Longitude, "°N": data.Latitude}[units.Pretty(cmp.Or(c.Unit, c.entry.Unit))]
	}
	c.knowRadians()
	c.states = sync.OnceValues(c.loadStates)
}

func (s *site) isList() bool { return s.atom.Class == typelang.List }

// ownAxis gives the axis along which a domain's component runs and no other does. A scalar has none,
// and neither have the components of a scattered, curvilinear or oblique domain.
func (c *slot) ownAxis() *data.Axis {
	s := c.site
	if len(s.axes) != len(s.slots) {
		return nil
	}
	for i, other := range s.slots {
		for j, a := range s.axes {
			if slices.Contains(other.axes, a) != (i == j) {
				return nil
			}
		}
	}
	return s.axes[c.part]
}

// isText reports whether the slot holds labels in the data.
func (c *slot) isText() bool { return c.site.atom.Class == typelang.String || c.Labels != nil }

// isCategory reports whether the slot's values are only names.
func (c *slot) isCategory() bool { return c.isText() || c.gauge != nil && c.gauge.categorical }

// combines reports whether the slot is a value on an axis that is first combined over the unmapped domains.
func (c *slot) combines() bool {
	return !c.site.array && c.to.Kind == mapping.Space && c.entry.Composite != ""
}

// place makes the slots of an oblique grid give true positions.
func (s *site) place(m *data.Affine) {
	s.placement = m
	for _, c := range s.slots {
		s.straight = append(s.straight, c.series)
	}
	for i, c := range s.slots {
		c.series = series{axes: s.axes, source: placed{fullIndex(s.axes), s.straight, m[i]}}
	}
}

// placed is one true coordinate of an oblique grid.
type placed struct {
	index    *index
	straight []series
	row      [4]float64
}

func (p placed) Read(start, count []int) (data.Column, error) {
	sum := data.Constant(p.row[3], count...).AppendFloats(nil)
	for i, s := range p.straight {
		along, err := p.index.read(s, box{start, count})
		if err != nil {
			return data.Column{}, err
		}
		for j, v := range along.Floats() {
			sum[j] += float64(p.row[i] * v) // the conversion forbids a fused multiply-add
		}
	}
	return data.NewColumn(sum, count...), nil
}
