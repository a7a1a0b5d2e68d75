package flat

// Vectors on a map: from a grid's axes to east and north, and from those to the page.

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/streamline"
	"github.com/avid/avid/mapping"
)

// land ties a figure to the earth before anything is traced. A grid of longitudes and latitudes goes back to
// the plane that it was made on, if lines are to be traced in it, since there it has no seam and no pole.
func (f *Figure) land(e *encode.Encoding, purpose Purpose) error {
	if e.Map == nil {
		return nil
	}
	grid := e.GridOf(f.Layer)
	if e.Projected() {
		f.plane = e.PlaneOf(f.Layer)
	}
	if f.form != encode.Mesh || purpose != ForPicture || e.PlaneOf(f.Layer) != geo.LonLat {
		return nil
	}
	if grid == nil || !e.Projected() {
		return f.turnToCompass(e)
	}
	if e.Find(f.Layer, mapping.Contour, mapping.Bands, mapping.Streamline) == nil {
		return nil
	}
	if e.Map.OnPage(grid) {
		grid = e.Map.Page // which may have moved its seam
	}
	at := f.positions(e)
	for i := range at[0] {
		at[0][i], at[1][i] = grid.Forward(at[0][i], at[1][i])
	}
	f.origin = new(*f)
	f.Layer = e.Placed(f.Layer, at[0], at[1])
	f.plane = grid
	return nil
}

// turnToCompass turns the vectors that follow a curvilinear grid, whose x runs along its rows, to east and north.
func (f *Figure) turnToCompass(e *encode.Encoding) error {
	for _, c := range e.Channels {
		if c.Role != data.AlongGrid || !c.Directed() || len(encode.Components(f.Layer, c)) < 2 {
			continue
		}
		parts, err := encode.Vectors(f.Layer, c)
		if err != nil {
			return err
		}
		at := f.positions(e)
		if e.Side(0).Role == data.Latitude {
			slices.Reverse(at[:])
		}
		turned := [2][]float64{make([]float64, len(at[0])), make([]float64, len(at[0]))}
		for i, u := range parts[0] {
			east, north := rowHeading(at, i, f.Shape[1])
			turned[0][i], turned[1][i] = u*east-parts[1][i]*north, u*north+parts[1][i]*east
		}
		f.origin = new(*f)
		f.Layer = new(*f.Layer)
		f.Values = slices.Clone(f.Values)
		for k, v := range f.Values {
			if v.Atom.Whole() == c.Atom && v.Atom.Part <= 2 {
				f.Values[k].Source = data.NewColumn(turned[v.Atom.Part-1], f.Shape...)
			}
		}
	}
	return nil
}

// rowHeading is the unit vector along the row of a grid at one of its samples.
func rowHeading(at [2][]float64, i, width int) (east, north float64) {
	for _, way := range [2]int{-1, 1} {
		if column := i%width + way; column < 0 || column >= width || math.IsNaN(at[0][i+way]+at[1][i+way]) {
			continue
		}
		e, n := geo.Offset(at[0][i], at[1][i], at[0][i+way], at[1][i+way])
		east, north = east+float64(way)*e, north+float64(way)*n
	}
	length := math.Hypot(east, north)
	return east / length, north / length
}

// axesOf gives the plane along whose axes a channel's components lie, or nil if they are east and north.
func (p *Plot) axesOf(f *Figure, c *encode.Channel) *geo.Projection {
	if c.Role != data.AlongGrid {
		return nil
	}
	return p.GridOf(f.Layer)
}

// turn gives the components on the page of the vectors of a figure that has been projected.
func (p *Plot) turn(f *Figure, c *encode.Channel, parts [2][]float64) [2][]float64 {
	places := p.Places(f.Layer)
	if !p.Projected() || places[0] == nil || places[1] == nil {
		return parts
	}
	axes := p.axesOf(f, c)
	xs, ys := p.vertices(f, 0)
	turned := [2][]float64{make([]float64, len(xs)), make([]float64, len(xs))}
	for i := range xs {
		lon, lat := p.Map.Page.Inverse(xs[i], ys[i])
		turned[0][i], turned[1][i] = p.Map.Heading(axes, lon, lat, parts[0][i], parts[1][i])
	}
	return turned
}

// projectedFlow is flowField on a projected map. It interpolates on the grid's own plane.
func (s *canvas) projectedFlow(f *Figure, c *encode.Channel) (streamline.Field, error) {
	plane, axes := f.plane, s.axesOf(f, c)
	if plane == nil {
		plane = s.Map.Page
	}
	f, err := f.closed(s.Unprojected(plane))
	if err != nil {
		return nil, err
	}
	var vectors streamline.Vectors
	vectors.Components, err = encode.Vectors(f.Layer, c)
	if err != nil {
		return nil, err
	}
	vectors.Components[2] = nil
	s.anything = s.anything || !math.IsNaN(encode.Span(vectors.Components[0])[0])
	at := f.centres
	var field streamline.Field
	switch f.form {
	default:
		field = streamline.Rectilinear([3][]float64{at[0], at[1]}, [3]int{1, f.Shape[1]}, vectors)
	case encode.Elements:
		at[0] = encode.MeshOf(f.Layer).Positions[s.Plane()[0]]
		field = s.onPolygons(f, plane.Angular(), vectors)
	case encode.Mesh:
		at = f.positions(s.Encoding)
		if plane.Angular() {
			unwrapGrid(at[0], f.Shape[1])
		}
		field = streamline.Curvilinear([3]int{f.Shape[1], f.Shape[0], 1}, [3][]float64{at[0], at[1]}, vectors)
	}
	west, by := encode.Span(at[0])[0], s.stretchOf()
	return func(point geom.Vec) (geom.Vec, float64, bool) {
		page := s.onPage([2]float64{point[0], point[1]})
		lon, lat := s.Map.Page.Shown(page[0], page[1])
		x, y := plane.Forward(lon, lat)
		if period := plane.Period(); period > 0 {
			x -= period * math.Floor((x-west)/period)
		}
		if math.IsNaN(x) {
			return geom.Vec{}, 0, false
		}
		v, speed, ok := field(geom.Vec{x, y})
		if ok {
			v[0], v[1] = s.Map.Heading(axes, lon, lat, v[0], v[1])
		}
		return geom.Vec{v[0] * by[0], v[1] * by[1]}, speed, ok && v.Finite()
	}, nil
}
