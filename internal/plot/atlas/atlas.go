// Package atlas decides what a map shows: its projection, the window on that plane, and its graticule.
// It knows nothing of layers or of pictures.
//
// The page is the plane that is drawn. Each layer has a plane of its own, which is most often longitude and
// latitude. A map in equal degrees of such layers needs no projecting, and its axes frame it as any plot's do.
package atlas

import (
	"cmp"
	"image/color"
	"math"

	"github.com/avid/avid/internal/base/earth"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/mapping"
)

// Map is not changed once made.
type Map struct {
	Page   *geo.Projection
	Window Box // on the page
	Places Box // the longitudes and latitudes that may be in the window

	// Projected tells that the axes of the plot are the page's, and not the data's longitude and latitude.
	Projected bool
	Centre    [2]float64
	Turns     bool // a drag moves its centre
	Globe     bool

	Coastlines, Borders bool
	Land                color.NRGBA
	Graticule           bool
	step                float64
}

// Box has the low and high ends of x, and then of y.
type Box [2][2]float64

// Size is the box's length along one side.
func (b Box) Size(side int) float64 { return b[side][1] - b[side][0] }

// Middle is half way along one side.
func (b Box) Middle(side int) float64 { return (b[side][0] + b[side][1]) / 2 }

// Holds reports whether a position is in the box.
func (b Box) Holds(x, y float64) bool {
	return x >= b[0][0] && x <= b[0][1] && y >= b[1][0] && y <= b[1][1]
}

var nothing = Box{{math.Inf(1), math.Inf(-1)}, {math.Inf(1), math.Inf(-1)}}

func (b *Box) add(x, y float64) {
	if (x+y)*0 == 0 {
		*b = Box{{min(b[0][0], x), max(b[0][1], x)}, {min(b[1][0], y), max(b[1][1], y)}}
	}
}

func (b Box) empty() bool { return !(b.Size(0) >= 0 && b.Size(1) >= 0) }

func (b Box) grown(x, y float64) Box {
	return Box{{b[0][0] - x, b[0][1] + x}, {b[1][0] - y, b[1][1] + y}}
}

func (b Box) within(o Box) Box {
	return Box{{max(b[0][0], o[0][0]), min(b[0][1], o[0][1])}, {max(b[1][0], o[1][0]), min(b[1][1], o[1][1])}}
}

// Patch is some positions on one plane that stand for all of a layer's, as x, y, x, y, …
type Patch struct {
	Plane *geo.Projection
	XY    []float64
	Loose bool // they are marks or lines, which need a margin
}

// Filled covers a box with positions.
func Filled(plane *geo.Projection, b Box) Patch {
	const steps = 48
	if plane.Angular() {
		b[1] = [2]float64{max(b[1][0], -90), min(b[1][1], 90)}
	}
	p := Patch{Plane: plane}
	for j := range steps + 1 {
		for i := range steps + 1 {
			p.XY = append(p.XY, b[0][0]+b.Size(0)*float64(i)/steps, b[1][0]+b.Size(1)*float64(j)/steps)
		}
	}
	if plane.Kind() == "geos" { // a satellite's last pixels reach far
		for _, v := range geo.NewCutter(geo.LonLat, plane, 3).Outline() {
			if x, y := 0.9999*v.X, 0.9999*v.Y; b.Holds(x, y) {
				p.XY = append(p.XY, x, y)
			}
		}
	}
	return p
}

// Look is how a viewer or a camera has moved a map.
type Look struct {
	Centre  [2]float64
	Centred [2]bool // that part of Centre is set
	Turn    float64 // a fraction of a whole one
	Zoom    float64
	Pan     [2]float64 // in heights of the window
}

// LookOf reads a camera, whose azimuth and elevation are the longitude and latitude under it.
func LookOf(c mapping.Camera, turn float64) Look {
	look := Look{Turn: turn, Zoom: c.Zoom, Pan: c.Pan}
	for i, angle := range [2]*float64{c.Azimuth, c.Elevation} {
		if angle != nil {
			look.Centre[i] = *angle
			look.Centred[i] = true
		}
	}
	return look
}

func (l Look) move(b Box) Box {
	zoom := cmp.Or(l.Zoom, 1)
	var moved Box
	for side := range moved {
		middle, half := b.Middle(side)-l.Pan[side]*b.Size(1)/zoom, b.Size(side)/2/zoom
		moved[side] = [2]float64{middle - half, middle + half}
	}
	return moved
}

// Turns reports whether a projection is a view of a ball, which a drag can turn.
func Turns(projection string) bool { return projection == "orthographic" || projection == "globe" }

// Plate is a map in equal degrees.
func Plate(settings mapping.Earth, window Box) *Map {
	m := &Map{Page: geo.Plate(window.Middle(0)), Window: window, Places: window}
	m.furnish(settings)
	return m
}

func (m *Map) furnish(s mapping.Earth) {
	const least = 0.2 // degrees, below which the finest outlines are plainly out of place
	m.Coastlines = s.Coastlines == nil && max(m.Places.Size(0), m.Places.Size(1)) > least || s.Coastlines != nil && *s.Coastlines
	m.Borders = s.Borders
	m.Graticule = s.Graticule == nil && m.Projected || s.Graticule != nil && *s.Graticule
	m.step = s.Step
}

// OnPage reports whether positions on a plane can be drawn as they are.
func (m *Map) OnPage(plane *geo.Projection) bool {
	return !m.Projected || !plane.Geographic() && plane.String() == m.Page.String()
}

// Position gives where on the page a position on some plane lies, or NaN if it does not show.
func (m *Map) Position(plane *geo.Projection, x, y float64) (float64, float64) {
	if m.OnPage(plane) {
		return x, y
	}
	lon, lat := plane.Inverse(x, y)
	if !m.Page.Shows(lon, lat) {
		return math.NaN(), math.NaN()
	}
	return m.Page.Forward(lon, lat)
}

// Heading turns a vector at a place into one of the same length on the page. Its components lie along the
// axes of a grid's plane or, if that is nil, to the east and north.
func (m *Map) Heading(grid *geo.Projection, lon, lat, u, v float64) (x, y float64) {
	length := math.Hypot(u, v)
	if grid != nil {
		_, north := grid.Compass(lon, lat)
		if grid.Angular() {
			_, gridLat := grid.Forward(lon, lat)
			north[0] *= math.Cos(gridLat * geo.Degree)
		}
		u, v = u*north[1]-v*north[0], u*north[0]+v*north[1]
	}
	if !m.Page.Geographic() {
		east, north := m.Page.Compass(lon, lat)
		u, v = u*east[0]+v*north[0], u*east[1]+v*north[1]
	}
	k := length / max(math.Hypot(u, v), 1e-300)
	return k * u, k * v
}

// Grain is about the degrees that one point spans, in a plot of some size.
func (m *Map) Grain(width, height float64) float64 {
	return min(m.Window.Size(0)/m.Page.PerDegree()/width, 1.5*m.Places.Size(1)/height)
}

// View is what to unpack of the earth.
func (m *Map) View(grain float64) earth.View {
	return earth.View{West: m.Places[0][0], East: m.Places[0][1], South: m.Places[1][0], North: m.Places[1][1], Grain: grain}
}

// Cutter brings paths from a plane to the page, bent finely enough for a grain.
func (m *Map) Cutter(plane *geo.Projection, grain float64) *geo.Cutter {
	const sag = 0.08 // points, between a step and the arc that it stands for
	return geo.NewCutter(plane, m.Page, min(max(math.Sqrt(8*sag*grain/geo.Degree), 0.02), 3))
}
