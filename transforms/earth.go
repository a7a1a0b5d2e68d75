package transforms

// Coordinates that lie on the earth.

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/mapping"
)

// Quantity says what the layer's own coordinates on an axis are. On a map, those of each layer may be in a
// projection of their own, whatever the axis's Dimension says. It is zero if the object lacks the axis.
func (l *Layer) Quantity(axis int) data.Quantity {
	for _, s := range l.strands {
		if places := s.space[axis]; len(places) > 0 && places[0].slot != nil {
			return places[0].slot.Quantity
		}
	}
	return data.Quantity{}
}

func (c *slot) isProjected() bool { return c.Role == data.Easting || c.Role == data.Northing }

func (c *slot) isGeographic() bool { return c.Role == data.Longitude || c.Role == data.Latitude }

// inRadians is the plane whose positions are longitudes and latitudes in radians.
const inRadians = "+proj=eqc +R=1"

// knowRadians recognises the longitudes and latitudes of models that count in radians.
func (c *slot) knowRadians() {
	if c.Role == data.Plain && c.Unit != "" && units.Same(c.Unit, "rad") {
		if side := geo.SideNamed(c.Name); side >= 0 {
			c.Role = [2]data.Role{data.Easting, data.Northing}[side]
			c.Projection = inRadians
		}
	}
}

// settleEarth reports whether an axis has places of several projections. They keep their own numbers, which
// the map brings together. Only radians are converted, to degrees, if others are in degrees.
func (g *gauge) settleEarth(slots []*slot) (mixed bool) {
	if i := slices.IndexFunc(slots, (*slot).isGeographic); i >= 0 {
		for _, c := range slots {
			if c.Projection == inRadians {
				c.series = c.then(func(v float64) float64 { return v / geo.Degree })
				c.Role, c.Unit, c.Projection = slots[i].Role, slots[i].Unit, ""
				g.Role = c.Role
			}
		}
	}
	mixed = g.Atom.Kind == mapping.Space && slices.ContainsFunc(slots, (*slot).isProjected) &&
		slices.ContainsFunc(slots, func(c *slot) bool { return c.Projection != slots[0].Projection || c.Role != slots[0].Role })
	return mixed && !slices.ContainsFunc(slots, func(c *slot) bool { return !c.isProjected() && !c.isGeographic() })
}

// rescale keeps a projected coordinate in its place when its numbers are multiplied.
func (c *slot) rescale(by float64) {
	if !c.isProjected() {
		return
	}
	if p, err := geo.Parse(c.Projection); err == nil {
		c.Projection = p.In(p.Unit() / by).String()
	}
}
