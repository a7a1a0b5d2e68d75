package geojson

import (
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/read/raster"
	"github.com/avid/avid/internal/read/source"
)

// Builder gathers the geometry of features, in whatever format they come. Begin a feature, then a part of
// it, add vertices, and end their path.
type Builder struct {
	xyz             [3][]float64
	raised          bool // some vertex has a third coordinate
	paths           []Path
	features, parts int
	start           int // of the path in hand
}

// BeginFeature starts the next feature, which may stay without geometry.
func (b *Builder) BeginFeature() { b.features++ }

// BeginPart starts some points, a line or a polygon.
func (b *Builder) BeginPart() { b.parts++ }

// Add appends a vertex, whose z is NaN if it has none.
func (b *Builder) Add(vertex [3]float64) {
	for c, x := range vertex {
		b.xyz[c] = append(b.xyz[c], x)
	}
	b.raised = b.raised || !math.IsNaN(vertex[2])
}

// EndPath makes a path of the vertices since the last, if there are any.
func (b *Builder) EndPath(kind Kind, hole bool) {
	if len(b.xyz[0]) == b.start {
		return
	}
	if kind == Ring {
		b.closeRing(hole)
	}
	b.paths = append(b.paths, Path{Kind: kind, Feature: b.features - 1, Part: b.parts, Start: b.start, End: len(b.xyz[0])})
	b.start = len(b.xyz[0])
}

// closeRing ends the ring in hand where it began, and winds it as RFC 7946 asks, which other formats do not.
func (b *Builder) closeRing(hole bool) {
	x, y := b.xyz[0][b.start:], b.xyz[1][b.start:]
	area := 0.0
	for i := 1; i+1 < len(x); i++ {
		area += float64((x[i]-x[0])*(y[i+1]-y[0])) - float64((x[i+1]-x[0])*(y[i]-y[0]))
	}
	open := x[0] != x[len(x)-1] || y[0] != y[len(y)-1]
	for c := range b.xyz {
		if open {
			b.xyz[c] = append(b.xyz[c], b.xyz[c][b.start])
		}
		if area != 0 && area < 0 != hole {
			slices.Reverse(b.xyz[c][b.start:])
		}
	}
}

// Fill completes a file with the features, whose properties have a row each.
func (b *Builder) Fill(file *source.File, properties *source.Table, system raster.System) {
	c := &Collection{Properties: properties, Paths: b.paths}
	for i, q := range b.quantities(file, system) {
		if i < 2 || b.raised {
			c.Coordinates = append(c.Coordinates, &source.Column{Quantity: q, Values: data.NewColumn(b.xyz[i])})
		}
	}
	file.Tree = c
	file.Table = properties
}

// quantities names the vertices' components. Those of a file that states no projection may still have one.
func (b *Builder) quantities(file *source.File, system raster.System) []data.Quantity {
	const slack = 0.01 // rounding puts some poles just past 90°
	exceeds := func(values []float64, limit float64) bool {
		return slices.ContainsFunc(values, func(x float64) bool { return math.Abs(x) > limit+slack })
	}
	p := system.Projection
	plane := []data.Quantity{{Name: "x"}, {Name: "y"}, {Name: "z"}}
	switch {
	case p != nil && !p.Geographic():
		plane[0].Unit, plane[1].Unit = system.Length(), system.Length()
		source.Project(&plane[0], &plane[1], p)
		return plane
	case exceeds(b.xyz[0], 360) || exceeds(b.xyz[1], 90):
		system.NoteUnknown(file)
		return plane
	case system.Unknown != nil:
		file.Note(fmt.Sprintf("%v, so its coordinates are taken for degrees", system.Unknown))
	}
	degrees := []data.Quantity{{Name: "longitude"}, {Name: "latitude"}, {Name: "altitude"}}
	source.Project(&degrees[0], &degrees[1], geo.LonLat)
	return degrees
}

// Named gives the coordinates that an atom can name: the file's own and, if they are projected, longitude and latitude.
func (c *Collection) Named() []*source.Column {
	c.unproject.Do(func() {
		c.named = c.Coordinates
		p, err := geo.Parse(c.Coordinates[0].Projection)
		if err != nil {
			return
		}
		lons, lats := c.Coordinates[0].Values.AppendFloats(nil), c.Coordinates[1].Values.AppendFloats(nil)
		for i := range lons {
			lons[i], lats[i] = p.Inverse(lons[i], lats[i])
			lons[i] = geo.Near(lons[i], 0)
		}
		lon := &source.Column{Quantity: data.Quantity{Name: "longitude"}, Values: data.NewColumn(lons)}
		lat := &source.Column{Quantity: data.Quantity{Name: "latitude"}, Values: data.NewColumn(lats)}
		source.Project(&lon.Quantity, &lat.Quantity, geo.LonLat)
		c.named = append(slices.Clone(c.Coordinates), lon, lat)
	})
	return c.named
}
