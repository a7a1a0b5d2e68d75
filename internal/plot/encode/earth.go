package encode

// Maps: the plane of each layer, and the page that they are all drawn on.

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/atlas"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// OnEarth reports whether the page is a map, in degrees or in any projection.
func (ds Dimensions) OnEarth() bool { return ds.Geographic() || ds.upright() }

// upright reports whether the page is a map that has x or longitude across it.
func (ds Dimensions) upright() bool {
	x, y := ds.Along(0), ds.Along(1)
	return !ds.Solid() && x != nil && y != nil &&
		(x.Role == data.Longitude || x.Role == data.Easting) && (y.Role == data.Latitude || y.Role == data.Northing)
}

// Earth gives the settings of the map. Given to PXY, they have reached both its axes.
func (ds Dimensions) Earth() (settings mapping.Earth) {
	for _, d := range ds {
		if s := d.Settings.Earth; d.Atom.Kind == mapping.Space {
			settings = mapping.Earth{
				Projection: cmp.Or(settings.Projection, s.Projection), Land: cmp.Or(settings.Land, s.Land),
				Centre: either(settings.Centre, s.Centre), Parallels: either(settings.Parallels, s.Parallels),
				Coastlines: cmp.Or(settings.Coastlines, s.Coastlines), Borders: settings.Borders || s.Borders,
				Graticule: cmp.Or(settings.Graticule, s.Graticule), Step: cmp.Or(settings.Step, s.Step),
			}
		}
	}
	return settings
}

func either(a, b []float64) []float64 {
	if a != nil {
		return a
	}
	return b
}

// PlaneOf gives the plane that a layer of a map lies on.
func (ds Dimensions) PlaneOf(l *transforms.Layer) *geo.Projection {
	return planeOf(l.Quantity(ds.Plane()[0]))
}

// OwnPlane is the plane of the axes' first atoms, which their ranges are on.
func (ds Dimensions) OwnPlane() *geo.Projection { return planeOf(ds.Along(0).Quantity) }

func planeOf(x data.Quantity) *geo.Projection {
	if x.Role == data.Easting {
		return cmp.Or(gridOf(x), geo.LonLat)
	}
	return geo.LonLat
}

// GridOf gives the projection that a layer's grid was made in, or nil. Its places may be longitudes and latitudes all the same.
func (ds Dimensions) GridOf(l *transforms.Layer) *geo.Projection {
	return gridOf(l.Quantity(ds.Plane()[0]))
}

func gridOf(x data.Quantity) *geo.Projection {
	if x.Projection == "" {
		return nil
	}
	p, _ := geo.Parse(x.Projection) // addMap reports an error
	return p
}

// addMap makes the map, if the axes lie on the earth. If it is projected, they become those of its page.
func (e *Encoding) addMap(cast Cast, extents transforms.Extents) error {
	settings := e.earthSettings()
	x, y := e.Side(0), e.Side(1)
	if !e.OnEarth() || x.Scale.Kind == scale.Category || y.Scale.Kind == scale.Category {
		e.noteNoMap(settings)
		return nil
	}
	at := e.Along(0).Settings.Pos
	if x.Role == data.Easting && y.Role == data.Northing && x.Projection != y.Projection {
		e.notef("%s and %s are not in one projection and one unit, so there is no map", name(x.Dimension), name(y.Dimension))
		return nil
	}
	if text := x.Projection; text != "" {
		if _, err := geo.Parse(text); err != nil {
			e.notef("%s: %v, so it is shown on its own axes", name(x.Dimension), err)
			return nil
		}
	}
	native, projected := e.choosePage(&settings, cast)
	var err error
	if projected {
		err = e.project(atlas.Request{Earth: settings, Native: native, Look: e.Look}, cast, extents)
	} else {
		e.addPlate(settings)
	}
	if err != nil {
		return diag.Errorf(at["projection"], "%v", err)
	}
	switch settings.Land {
	case "", "false":
	case "true":
		e.Map.Land = palette.Mix(e.Theme.Background, color.NRGBA{0x80, 0x80, 0x80, 0xff}, 0.3)
	default:
		e.Map.Land, err = palette.ParseColor(settings.Land, at["land"])
	}
	return err
}

// earthSettings is Earth, without coastlines if the user has brought some.
func (e *Encoding) earthSettings() mapping.Earth {
	settings := e.Earth()
	if settings.Coastlines == nil && slices.ContainsFunc(e.Series, func(s Series) bool { return s.Backdrop && s.Worldwide() }) {
		settings.Coastlines = new(false)
	}
	return settings
}

func (e *Encoding) noteNoMap(s mapping.Earth) {
	flatOnly := s.Projection != "" && s.Projection != "plate" || s.Centre != nil || s.Parallels != nil || s.Land != "" && s.Land != "false" ||
		s.Graticule != nil && *s.Graticule
	outlined := s.Borders || s.Coastlines != nil && *s.Coastlines
	switch {
	case !flatOnly && (!outlined || e.overGlobe()):
	case e.Solid():
		e.notef("a box has no projection, land or graticule, and coastlines only over longitude and latitude; leave PZ unmapped for a map")
	default:
		e.notef("the axes are not known to lie on the earth, so there is no map; " +
			"if they are longitude and latitude, say so with --set NAME.unit=degrees_east and degrees_north")
	}
}

// choosePage settles the name of the projection, and reports whether any layer has to be projected.
func (e *Encoding) choosePage(s *mapping.Earth, cast Cast) (native *geo.Projection, projected bool) {
	if !e.upright() {
		if s.Projection != "" && s.Projection != "plate" {
			e.notef("the map is not projected, since latitude runs across it; put longitude on PX")
		}
		return nil, false
	}
	worldwide := false
	for _, p := range cast {
		if p.layer != nil {
			grid := e.GridOf(p.layer)
			native = cmp.Or(native, grid)
			worldwide = worldwide || grid == nil && p.Form.Field() && p.Worldwide()
		}
	}
	switch {
	case s.Projection == "" && native != nil && !worldwide:
		s.Projection = "native"
	case s.Projection == "" || s.Projection == "native" && native == nil:
		s.Projection = "plate"
	}
	return native, native != nil || s.Projection != "plate"
}

func (e *Encoding) addPlate(s mapping.Earth) {
	lon, lat := e.Side(0), e.Side(1)
	if lon.Role == data.Latitude {
		lon, lat = lat, lon
	}
	switch {
	case s.Centre == nil:
	case lon.Scale.Max-lon.Scale.Min > 300 && !bounded(lon.Dimension):
		lon.Scale = lon.Scale.Spanning(s.Centre[0]-geo.Turn/2, s.Centre[0]+geo.Turn/2)
	case !bounded(lon.Dimension):
		e.notef("centre has no effect on a region in equal degrees; give PX a range, or name a projection")
	}
	if s.Parallels != nil {
		e.notef("parallels has no effect, since the projection is not lambert or albers")
	}
	e.Map = atlas.Plate(s, atlas.Box{{lon.Scale.Min, lon.Scale.Max}, {lat.Scale.Min, lat.Scale.Max}})
}

func (e *Encoding) project(r atlas.Request, cast Cast, extents transforms.Extents) error {
	own := e.OwnPlane()
	mixed := cast.any(func(p Part) bool { return p.layer != nil && e.PlaneOf(p.layer).String() != own.String() })
	for _, p := range e.subject(cast) {
		if p.layer != nil {
			r.Patches = append(r.Patches, e.patchOf(p))
		}
		if x, y := extents[e.Along(0).Atom], extents[e.Along(1).Atom]; !mixed && !p.Still && !p.Form.Field() && x.Count > 0 && y.Count > 0 {
			moving := atlas.Filled(own, atlas.Box{{x.Min, x.Max}, {y.Min, y.Max}})
			moving.Loose = true
			r.Patches = append(r.Patches, moving)
		}
	}
	if box, given := e.givenBox(own, r.Patches); given {
		r.Patches = []atlas.Patch{atlas.Filled(own, box)}
		r.Framed = true
	}
	m, notes, err := atlas.New(r)
	if err != nil {
		return err
	}
	e.Map = m
	e.Notes = append(e.Notes, notes...)
	e.unprojected = e.Axes
	for side, axis := range e.Plane() {
		a := *e.Axes[axis]
		if a.Scale.Kind != scale.Linear {
			e.notef("the scale of %s has no effect on a projected map", a.Atom)
		}
		d := *a.Dimension
		d.Role = [2]data.Role{data.Easting, data.Northing}[side]
		d.Settings.RangeMode = ""
		if !m.OnPage(own) || mixed {
			d.Unit = "m"
			d.Bounds = nil
		}
		a.Dimension = &d
		a.Scale = scale.Scale{}.Spanning(m.Window[side][0], m.Window[side][1])
		a.Wraps = false
		e.Axes[axis] = &a
	}
	return nil
}

// patchOf stands for a part by some of its positions.
func (e *Encoding) patchOf(p Part) atlas.Patch {
	const most = 20_000
	plane := e.PlaneOf(p.layer)
	switch {
	case e.tiled(p) || plane.Geographic() && p.global(0):
		return atlas.Filled(plane, p.Cells)
	case p.Form == Cells:
		return atlas.Filled(plane, p.Spans)
	case p.isMesh():
		return e.nodesPatch(p, plane)
	}
	patch := atlas.Patch{Plane: plane, Loose: !p.Form.Field()}
	places := e.Places(p.layer)
	if places[0] == nil || places[1] == nil {
		return patch
	}
	if p.Form == Mesh {
		patch.XY = e.meshPatch(p.layer)
		return patch
	}
	for vertex := range Vertices(p.layer) {
		xs, ys := places[0][min(vertex, len(places[0])-1)].Floats(), places[1][min(vertex, len(places[1])-1)].Floats()
		for i, x := range xs {
			if y := ys[i]; i%(len(xs)/most+1) == 0 || slices.Contains(p.Spans[0][:], x) || slices.Contains(p.Spans[1][:], y) {
				patch.XY = append(patch.XY, x, y)
			}
		}
	}
	return patch
}

// meshPatch takes some rows and columns of a curvilinear grid, with its first and last.
func (e *Encoding) meshPatch(l *transforms.Layer) (xy []float64) {
	const steps = 64
	places := e.Places(l)
	for j := range steps + 1 {
		for i := range steps + 1 {
			row, column := j*(l.Shape[0]-1)/steps, i*(l.Shape[1]-1)/steps
			xy = append(xy, places[0][0].At(row, column), places[1][0].At(row, column))
		}
	}
	return xy
}

// givenBox gives the ranges of the axes, on their own plane. Ends that the user did not give are the data's.
func (e *Encoding) givenBox(own *geo.Projection, patches []atlas.Patch) (box atlas.Box, found bool) {
	limits := atlas.Box{e.Along(0).Limits, e.Along(1).Limits}
	if !slices.ContainsFunc(slices.Concat(limits[0][:], limits[1][:]), func(v float64) bool { return !math.IsNaN(v) }) {
		return box, false
	}
	var positions [2][]float64
	for _, p := range patches {
		for xy := range slices.Chunk(p.XY, 2) {
			x, y := xy[0], xy[1]
			if p.Plane.String() != own.String() {
				x, y = own.Forward(p.Plane.Inverse(x, y))
			}
			positions = [2][]float64{append(positions[0], x), append(positions[1], y)}
		}
	}
	box = atlas.Box{Span(positions[0]), Span(positions[1])}
	if own.Geographic() && box.Size(0) < geo.Turn {
		box[0][0], box[0][1] = geo.Arc(positions[0])
	}
	for side := range box {
		box[side] = given(e.Along(side), box[side])
		slices.Sort(box[side][:])
	}
	return box, true
}

// Projected reports whether the axes are those of a map's page, and not the layers' own.
func (e *Encoding) Projected() bool { return e.Map != nil && e.Map.Projected }

// Unprojected gives the encoding with the data's own axes, for work on a plane before it is projected.
// Across a plane that goes round the globe, they are longitudes.
func (e *Encoding) Unprojected(plane *geo.Projection) *Encoding {
	if !e.Projected() {
		return e
	}
	plain := *e
	plain.Axes = e.unprojected
	across := *plain.Side(0)
	across.Dimension = new(*across.Dimension)
	across.Role = data.Easting
	if plane.Angular() {
		across.Role = data.Longitude
	}
	plain.Axes[e.Plane()[0]] = &across
	return &plain
}

// CrowdedPlane is the plane of the marks that have to be binned, or nil if they are on the page or there are none.
func (e *Encoding) CrowdedPlane() *geo.Projection {
	for _, s := range e.Series {
		if s.Crowded && s.layer != nil && !e.Map.OnPage(e.PlaneOf(s.layer)) {
			return e.PlaneOf(s.layer)
		}
	}
	return nil
}

// Crowded gives an encoding whose axes span what is in view of CrowdedPlane. Marks are binned there, and the
// bins are projected as any grid is.
func (e *Encoding) Crowded() *Encoding {
	plane := e.CrowdedPlane()
	plain := *e.Unprojected(plane)
	plain.Map = nil
	for side, axis := range e.Plane() {
		a := *plain.Axes[axis]
		span := [2]float64{a.Scale.Min, a.Scale.Max}
		if i := slices.IndexFunc(e.Series, func(s Series) bool { return s.Crowded }); e.Series[i].Still && !e.Series[i].tidied {
			span = e.Series[i].Spans[side]
		}
		if seen := e.Map.Places[side]; plane.Geographic() && seen[0] >= span[0] && seen[1] <= span[1] {
			span = seen
		}
		a.Scale = a.Scale.Spanning(span[0], span[1])
		plain.Axes[axis] = &a
	}
	return &plain
}

// ExplainMap says how a series comes to lie on a projected map, and is else empty.
func (e *Encoding) ExplainMap(s Series) string {
	if !e.Projected() || s.layer == nil {
		return ""
	}
	switch plane := e.PlaneOf(s.layer); {
	case e.Map.OnPage(plane):
		return "in its own projection, " + plane.String()
	case plane.Geographic():
		return "from longitude and latitude to " + e.Map.Page.String()
	default:
		return "from " + plane.String() + " to " + e.Map.Page.String()
	}
}
