package transforms

// What comes with each value to its rule: a weight, or a position for a slope.

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/mapping"
)

// factors gives the series whose product comes with each of the site's values, if the rule takes any.
func (s *site) factors(name mapping.Rule, weight mapping.Weight) ([]series, error) {
	switch {
	case weighs(name, weight):
		return s.weights()
	case name != mapping.Slope:
		return nil, nil
	}
	along, err := s.slopeDomain()
	if err != nil {
		return nil, err
	}
	unit := reduce.SlopeUnit(along.Quantity)
	return []series{along.then(func(v float64) float64 { return v / unit })}, nil
}

// unmapped lists the components of the domains around a site that go nowhere, and have several states.
func (s *site) unmapped() []*slot {
	var all []*slot
	for _, array := range s.scope() {
		for _, c := range array.slots {
			if own := c.ownAxis(); c.to.Kind == mapping.Unmapped && (own == nil || own.Len > 1) {
				all = append(all, c)
			}
		}
	}
	return all
}

// slopeDomain gives the one unmapped domain. A list within another, as rows are within their dates, only repeats it.
func (s *site) slopeDomain() (*slot, error) {
	over := s.unmapped()
	if n := len(over); n > 1 && over[n-1].site.isList() {
		over = over[:n-1]
	}
	if len(over) == 1 && !over[0].isText() {
		return over[0], nil
	}
	var names []string
	for _, c := range over {
		names = append(names, c.name)
	}
	e := diag.Errorf(s.slots[0].entry.Pos, "the slope of %s needs one unmapped domain of numbers or dates to run along, and it has ", s.atom.Name)
	if names == nil {
		e.Cause += "none"
		return nil, e.Fix("map that domain to none")
	}
	e.Cause += diag.List(names)
	return nil, e.Fix("map the others, or select their states with --at")
}

// cellWeights gives the factors of a sample's extent over the unmapped domains around a site.
func (s *site) cellWeights() ([]series, error) {
	factors, over := meshMeasures(s.unmapped())
	if position := s.curvilinear(over); position != nil {
		areas, err := areasOf(position)
		if err != nil {
			return nil, err
		}
		factors = append(factors, areas)
		over = slices.DeleteFunc(over, func(c *slot) bool {
			return slices.Contains(position, c) || slices.Contains(areas.axes, c.ownAxis())
		})
	} else if north := s.beside(data.Latitude); north != nil && !s.isScattered() && slices.ContainsFunc(over, north.variesAlong) {
		over = append(over, north)
	}
	for _, c := range over {
		switch {
		case c.site.isList() || c.isText():
		case c.ownAxis() != nil:
			widths, err := c.widths()
			if err != nil {
				return nil, err
			}
			factors = append(factors, widths)
		case c.Role == data.Latitude:
			factors = append(factors, c.then(func(degrees float64) float64 { return reduce.Narrowing(data.Latitude, degrees) }))
		}
	}
	return factors, nil
}

// isScattered reports whether a site's values lie at listed longitudes and latitudes, whose cells are unknown.
func (s *site) isScattered() bool {
	east, north := s.beside(data.Longitude), s.beside(data.Latitude)
	return east != nil && north != nil && len(north.axes) == 1 && slices.Equal(east.axes, north.axes)
}

func (c *slot) variesAlong(domain *slot) bool {
	return !domain.site.isList() && domain.Role != data.Latitude && slices.Contains(c.axes, domain.ownAxis())
}

// beside finds a scalar that has a role, and a value for each of the site's.
func (s *site) beside(role data.Role) *slot {
	for _, array := range slices.Backward(s.scope()) {
		for _, other := range array.inner {
			if i := slices.IndexFunc(other.slots, func(c *slot) bool { return c.Role == role }); i >= 0 && !other.array && other != s {
				return other.slots[i]
			}
		}
	}
	return nil
}

// curvilinear gives the two coordinates of a curvilinear grid that some unmapped domains run over: the
// components of one domain, or a longitude and a latitude beside the values.
func (s *site) curvilinear(over []*slot) []*slot {
	for _, c := range over {
		if array := c.site; c.part == 0 && c.ownAxis() == nil && len(array.axes) == 2 && len(array.slots) == 2 {
			return array.slots
		}
	}
	east, north := s.beside(data.Longitude), s.beside(data.Latitude)
	if east == nil || north == nil || len(north.axes) < 2 || !slices.Equal(east.axes, north.axes) || !slices.ContainsFunc(over, north.variesAlong) {
		return nil
	}
	return []*slot{east, north}
}

// widths gives the weight of each state of a domain that has an axis of its own.
func (c *slot) widths() (series, error) {
	sets, err := c.states()
	if err != nil {
		return series{}, err
	}
	var widths []float64
	for k := range len(sets.ends) - 1 {
		widths = append(widths, reduce.Weights(data.Quantity{Unit: c.Unit, Calendar: c.Calendar, Role: c.Role, Bounds: sets.bounds}, sets.values[sets.ends[k]:sets.ends[k+1]])...)
	}
	axes := append(slices.Clone(sets.outer), c.ownAxis())
	return series{axes: axes, source: data.NewColumn(widths, fullIndex(axes).shape()...)}, nil
}

// areasOf gives the area of each cell of a curvilinear grid. A grid that moves, as a nest of WRF may, is
// taken as it first is.
func areasOf(position []*slot) (series, error) {
	all := position[0].site.axes
	if !position[0].site.array {
		all = position[0].axes
	}
	x := fullIndex(all)
	x = x.over(x.dims[len(all)-2:])
	coordinates, err := x.loadAll([]series{position[0].series, position[1].series})
	if err != nil {
		return series{}, err
	}
	shape := x.shape()
	areas := reduce.Areas([2]data.Role{position[0].Role, position[1].Role}, [2][]float64(coordinates), shape[0], shape[1])
	return series{axes: all[len(all)-2:], source: data.NewColumn(areas, shape...)}, nil
}

// product is that of some series over a box, kept apart by whether they vary along its rows.
type product struct {
	rows, length int
	across       []float64 // for each row; nil for ones
	along        []float64 // for each sample of one row, or of all; nil for ones
}

func (x *index) readProduct(factors []series, b box) (product, error) {
	p := product{rows: size(b.count), length: 1}
	heads := slices.Clone(b.count)
	if last := b.rowDim(); last >= 0 {
		p.length = b.count[last]
		p.rows /= p.length
		heads[last] = 1
	}
	for _, factor := range factors {
		c, err := x.read(factor, b)
		if err != nil {
			return p, err
		}
		switch varied := compact(c); {
		case p.length == 1 || varied.Shape()[b.rowDim()] == 1:
			p.across = multiply(p.across, broadcast(varied, heads).Floats())
		case varied.Len() > p.length:
			p.along = multiply(p.along, c.Floats())
		case isUniform(varied.Floats()):
			p.across = multiply(p.across, data.Constant(varied.Floats()[0], p.rows).Floats())
		default:
			p.along = multiply(p.along, varied.Floats())
		}
	}
	return p, nil
}

func isUniform(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != values[0] })
}

// multiply repeats the shorter list along the longer, and changes neither.
func multiply(a, b []float64) []float64 {
	if len(a) < len(b) {
		a, b = b, a
	}
	if b == nil {
		return a
	}
	products := slices.Clone(a)
	for part := range slices.Chunk(products, len(b)) {
		for i, v := range b {
			part[i] *= v
		}
	}
	return products
}

func (p product) row(k int) reduce.Factor {
	f := reduce.Factor{Common: 1, Each: p.along}
	if p.across != nil {
		f.Common = p.across[k]
	}
	if len(p.along) > p.length {
		f.Each = p.along[k*p.length:][:p.length]
	}
	return f
}

func (p product) all() reduce.Factor {
	if p.across == nil && p.along == nil {
		return reduce.Factor{Common: 1}
	}
	each := make([]float64, 0, p.rows*p.length)
	for k := range p.rows {
		f := p.row(k)
		for i := range p.length {
			if f.Each == nil {
				each = append(each, f.Common)
			} else {
				each = append(each, f.Common*f.Each[i])
			}
		}
	}
	return reduce.Factor{Common: 1, Each: each}
}
