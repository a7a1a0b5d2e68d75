package atlas

// Choosing a projection, and framing the data in it.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/mapping"
)

// Request is what a projected map has to show.
type Request struct {
	mapping.Earth
	Native  *geo.Projection // of the data, if it has one
	Patches []Patch
	Framed  bool // the patches are the range that the user gave
	Look    Look
}

// kinds has PROJ's names for ours.
var kinds = map[string]string{
	"robinson": "robin", "equalearth": "eqearth", "mollweide": "moll", "mercator": "merc", "orthographic": "ortho", "globe": "nsper +h=38226000",
	"stereographic": "stere", "north": "stere", "south": "stere", "azimuthal": "laea", "lambert": "lcc", "albers": "aea",
}

// footprint is where on the earth some patches lie.
type footprint struct {
	lons, lats []float64
	Box
	loose bool
}

func (f footprint) round() bool { return f.Size(0) > 300 }

func footprintOf(patches []Patch) footprint {
	f := footprint{Box: nothing}
	for _, p := range patches {
		f.loose = f.loose || p.Loose
		for xy := range slices.Chunk(p.XY, 2) {
			if lon, lat := p.Plane.Inverse(xy[0], xy[1]); !math.IsNaN(lon) {
				f.lons = append(f.lons, lon)
				f.lats = append(f.lats, lat)
				f.add(lon, lat)
			}
		}
	}
	if f.empty() {
		return footprintOf([]Patch{Filled(geo.LonLat, Box{{-180, 180}, {-90, 90}})})
	}
	f.Box[0][0], f.Box[0][1] = geo.Arc(f.lons)
	return f
}

// New makes a projected map. The notes tell of settings that it could not use.
func New(r Request) (m *Map, notes []string, err error) {
	f := footprintOf(r.Patches)
	m = &Map{Projected: true, Centre: r.centre(f), Turns: Turns(r.Projection), Globe: r.Projection == "globe"}
	m.Page, err = r.page(f, m.Centre)
	if err != nil {
		return nil, nil, err
	}
	if r.Centre != nil && kinds[r.Projection] == "" && r.Projection != "plate" {
		notes = append(notes, "centre has no effect, since the projection states its own; name one, such as lambert, to move it")
	}
	if r.Parallels != nil && r.Projection != "lambert" && r.Projection != "albers" {
		notes = append(notes, "parallels has no effect, since the projection is not lambert or albers")
	}
	m.Window = r.Look.move(m.frame(r, f))
	m.Places = m.placesInView()
	m.furnish(r.Earth)
	return m, notes, nil
}

func (r Request) centre(f footprint) [2]float64 {
	centre := [2]float64{geo.Near(f.Middle(0), 0), f.Middle(1)}
	switch {
	case !f.round():
	case f.Box[1][0] > -5:
		centre = [2]float64{0, 90}
	case f.Box[1][1] < 5:
		centre = [2]float64{0, -90}
	case Turns(r.Projection):
		centre = [2]float64{0, 25}
	default:
		centre = [2]float64{}
	}
	if f.round() && r.Framed && !slices.Contains([]string{"north", "south", "stereographic", "azimuthal"}, r.Projection) {
		centre[0] = geo.Near(r.Patches[0].XY[0]/2+r.Patches[0].XY[len(r.Patches[0].XY)-2]/2, 0)
	}
	copy(centre[:], r.Centre)
	if pole, polar := map[string]float64{"north": 90, "south": -90}[r.Projection]; polar {
		centre[1] = pole
	}
	if Turns(r.Projection) {
		for i, given := range r.Look.Centred {
			if given {
				centre[i] = r.Look.Centre[i]
			}
		}
		centre[0] = geo.Near(centre[0]-geo.Turn*r.Look.Turn, 0)
	}
	return centre
}

func (r Request) page(f footprint, centre [2]float64) (*geo.Projection, error) {
	kind, named := kinds[r.Projection]
	switch {
	case r.Projection == "plate":
		return geo.Plate(centre[0]), nil
	case r.Projection == "native":
		return around(r.Native, r.Patches, centre), nil
	case !named:
		return geo.Parse(r.Projection)
	}
	definition := fmt.Sprintf("+proj=%s +R=6371000 +lon_0=%v +lat_0=%v", kind, centre[0], centre[1])
	if kind != "lcc" && kind != "aea" {
		return geo.Parse(definition)
	}
	first, second := r.parallels(f, centre[1])
	p, err := geo.Parse(fmt.Sprintf("%s +lat_1=%v +lat_2=%v", definition, first, second))
	if err != nil {
		return nil, fmt.Errorf("the parallels %g and %g make no cone; give two that do not mirror each other in the equator", first, second)
	}
	return p, nil
}

// around keeps the seam of a plane that repeats away from the data.
func around(p *geo.Projection, patches []Patch, centre [2]float64) *geo.Projection {
	for _, patch := range patches {
		if patch.Plane.String() == p.String() && len(patch.XY) > 0 && !patch.Loose {
			return p.Around((patch.XY[0] + patch.XY[len(patch.XY)-2]) / 2)
		}
	}
	x, _ := p.Forward(centre[0], centre[1])
	return p.Around(x)
}

// parallels lie a sixth of the way in from the data's ends, unless they are given.
func (r Request) parallels(f footprint, centreLat float64) (first, second float64) {
	if r.Parallels != nil {
		return r.Parallels[0], r.Parallels[len(r.Parallels)-1]
	}
	first, second = f.Box[1][0]+f.Size(1)/6, f.Box[1][1]-f.Size(1)/6
	sign := math.Copysign(1, centreLat)
	switch {
	case f.Size(1) > 120:
		return 30 * sign, 60 * sign
	case math.Abs(first+second) < 10:
		return 5 * sign, 5 * sign
	}
	return first, second
}

// frame gives the window that holds the data, or else the whole map. It may trim the page to a disc or a fan.
func (m *Map) frame(r Request, f footprint) Box {
	kind := m.Page.Kind()
	native := r.Projection == "native"
	whole := !r.Framed && !native && (kind == "ortho" || kind == "nsper" || kind == "geos")
	switch {
	case whole || !f.round() || native:
	case m.Page.Disc():
		m.Page = m.Page.Within(m.radius(f, r.Framed))
		whole = true
	case kind == "lcc" || kind == "aea":
		m.Page = m.fan(f, r.Framed)
		whole = true
	}
	all := nothing
	for _, v := range geo.NewCutter(geo.LonLat, m.Page, 1).Outline() {
		all.add(v.X, v.Y)
	}
	data := m.boxOf(r.Patches)
	oval := kind == "robin" || kind == "eqearth" || kind == "moll" || kind == "sinu"
	if whole || data.empty() || oval && !native && !r.Framed && (f.round() || data.Size(0) > all.Size(0)/2) {
		return all
	}
	if f.round() && !native && (oval || m.Page.Period() > 0) {
		data[0] = all[0]
	}
	if trimmed := data.within(all); trimmed.Size(0) > 0 && trimmed.Size(1) > 0 {
		return trimmed
	}
	return data
}

// boxOf holds some patches on the page, with a margin round the loose ones, and is never a sliver.
func (m *Map) boxOf(patches []Patch) Box {
	all, loose := nothing, nothing
	for _, p := range patches {
		for xy := range slices.Chunk(p.XY, 2) {
			x, y := m.Position(p.Plane, xy[0], xy[1])
			all.add(x, y)
			if p.Loose {
				loose.add(x, y)
			}
		}
	}
	if all.empty() || loose.empty() && all.Size(0)*all.Size(1) > 0 {
		return all
	}
	longest := cmp.Or(max(all.Size(0), all.Size(1)), 10*m.Page.PerDegree())
	if !loose.empty() {
		loose = loose.grown(0.05*longest, 0.05*longest)
		all.add(loose[0][0], loose[1][0])
		all.add(loose[0][1], loose[1][1])
	}
	return all.grown(max(0.4*longest-all.Size(0), 0)/2, max(0.4*longest-all.Size(1), 0)/2)
}

// radius is how far from the centre a disc has to reach, in degrees. Data that covers the earth gets a useful part of it.
func (m *Map) radius(f footprint, framed bool) float64 {
	lon, lat := m.Page.Middle()
	farthest := 0.0
	for i := range f.lons {
		farthest = max(farthest, geo.Apart(lon, lat, f.lons[i], f.lats[i]))
	}
	if f.loose {
		farthest *= 1.06
	}
	switch {
	case farthest < 100 || framed || m.Page.Kind() != "stere":
		return max(farthest, 0.01)
	case math.Abs(lat) > 89.99:
		return 50
	}
	return 90
}

// fan trims a conic to the data's latitudes, but to no more than a hemisphere unless that is asked for.
func (m *Map) fan(f footprint, framed bool) *geo.Projection {
	south, north := f.Box[1][0], f.Box[1][1]
	if f.loose {
		south, north = south-3, north+3
	}
	if !framed && m.Page.Kind() == "lcc" && f.Size(1) > 120 {
		south, north = 0, 90
		if !m.Page.Shows(0, 90) {
			south, north = -90, 0
		}
	}
	return m.Page.Between(south, north)
}

func (m *Map) placesInView() Box {
	var lons []float64
	places := nothing
	add := func(lon, lat float64) {
		lons = append(lons, lon)
		places.add(lon, lat)
	}
	for xy := range slices.Chunk(Filled(m.Page, m.Window).XY, 2) {
		add(m.Page.Shown(xy[0], xy[1]))
	}
	near := m.Window.grown(m.Window.Size(0)/50, m.Window.Size(1)/50)
	for _, v := range geo.NewCutter(geo.LonLat, m.Page, 1).Outline() {
		if near.Holds(v.X, v.Y) {
			add(m.Page.Inverse(v.X, v.Y))
		}
	}
	if places.empty() {
		return Box{{-180, 180}, {-90, 90}}
	}
	places[0][0], places[0][1] = geo.Arc(lons)
	margin := 0.05
	if m.Page.Disc() && places.Size(1) > 30 { // much is squeezed in at the horizon
		margin = 0.15
	}
	places = places.grown(margin*places.Size(0), margin*places.Size(1))
	for _, pole := range [2]float64{-90, 90} {
		x, y := m.Position(geo.LonLat, places.Middle(0), pole)
		if near.Holds(x, y) {
			places.add(places[0][0]+geo.Turn, pole)
		}
	}
	if places.Size(0) > 330 {
		places[0] = [2]float64{-180, 180}
	}
	places[1] = [2]float64{max(places[1][0], -90), min(places[1][1], 90)}
	return places
}
