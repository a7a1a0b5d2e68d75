package cf

// Where a grid lies on the earth: its grid mapping (CF conventions, appendix F).

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/read/source"
)

var projectionKinds = map[string]string{
	"albers_conical_equal_area": "aea", "azimuthal_equidistant": "aeqd", "geostationary": "geos", "lambert_azimuthal_equal_area": "laea",
	"lambert_conformal_conic": "lcc", "lambert_cylindrical_equal_area": "cea", "mercator": "merc", "orthographic": "ortho",
	"polar_stereographic": "stere", "sinusoidal": "sinu", "stereographic": "stere", "oblique_stereographic": "sterea",
	"transverse_mercator": "tmerc", "universal_transverse_mercator": "utm", "vertical_perspective": "nsper",
	"rotated_latitude_longitude": "ob_tran +o_proj=longlat",
}

// projectionTerms pairs attributes with PROJ's names for them. Of two for one name, the later wins.
var projectionTerms = [][2]string{
	{"longitude_of_projection_origin", "lon_0"}, {"longitude_of_central_meridian", "lon_0"}, {"straight_vertical_longitude_from_pole", "lon_0"},
	{"latitude_of_projection_origin", "lat_0"}, {"scale_factor_at_projection_origin", "k_0"}, {"scale_factor_at_central_meridian", "k_0"},
	{"perspective_point_height", "h"}, {"grid_north_pole_latitude", "o_lat_p"}, {"north_pole_grid_longitude", "o_lon_p"},
	{"longitude_of_prime_meridian", "pm"},
}

var (
	planeStandards = [2]*regexp.Regexp{
		regexp.MustCompile(`^(projection_x_(angular_)?coordinate|grid_longitude)$`), regexp.MustCompile(`^(projection_y_(angular_)?coordinate|grid_latitude)$`),
	}
	planeNames = [2]*regexp.Regexp{regexp.MustCompile(`(?i)^(xc?|x\d|rlon|easting)$`), regexp.MustCompile(`(?i)^(yc?|y\d|rlat|northing)$`)}
	alongGrid  = regexp.MustCompile(`(^|_)[xy]_(wind|velocity|stress|displacement|transport)$|^grid_(east|north)ward_`)
)

// locate places each grid that has a grid mapping, and marks the vectors that follow a grid's axes.
func (d *decoder) locate(grid *source.Grid) {
	tried := map[[3]*source.Var]bool{}
	for _, v := range d.vars {
		if alongGrid.MatchString(v.Standard) && !v.Auxiliary {
			v.Role = data.AlongGrid
		}
		mapping, ok := d.gridMapping(v)
		if !ok {
			continue
		}
		x, y := d.planeCoordinate(v, mapping, 0), d.planeCoordinate(v, mapping, 1)
		if key := [3]*source.Var{mapping.Var, x.Var, y.Var}; !tried[key] {
			tried[key] = true
			d.locateOn(grid, v, mapping, x, y)
		}
	}
	d.locateWRF(grid)
}

func (d *decoder) locateOn(grid *source.Grid, v, mapping, x, y variable) {
	hasPlaces := placed(v, data.Longitude) && placed(v, data.Latitude)
	if x.Var == nil || y.Var == nil {
		if !hasPlaces && len(v.Dims) > 1 {
			d.note("%s has the grid mapping %s but no x and y coordinates, so it is shown on its own axes", v.Name, mapping.Name)
		}
		return
	}
	p, err := projectionOf(mapping.array.Attributes, x.Unit)
	switch {
	case err != nil && hasPlaces:
	case err != nil:
		d.note("%s: %v, so %s is shown on its own axes", mapping.Name, err, v.Name)
	case isStates(x) && isStates(y):
		grid.Locate(x.Dims[0], y.Dims[0], p)
	default:
		source.Project(&x.Quantity, &y.Quantity, p)
	}
}

// gridMapping finds the first of a variable's grid mappings that is not plain longitude and latitude.
func (d *decoder) gridMapping(v variable) (variable, bool) {
	for _, m := range d.referred(v.array, "grid_mapping") {
		a := m.array.Attributes
		if name := a.Text("grid_mapping_name"); name != "latitude_longitude" && name+spelledOut(a) != "" {
			return m, true
		}
	}
	return variable{}, false
}

// spelledOut gives a projection that the attributes state in other terms than CF's.
func spelledOut(a Attributes) string {
	if code := a.Numbers("epsg_code"); len(code) == 1 {
		return fmt.Sprintf("EPSG:%.0f", code[0])
	}
	return a.firstText("proj4", "proj4_params", "proj4text", "proj4_string", "proj4string", "epsg_code", "crs_wkt", "spatial_ref")
}

// planeCoordinate finds a variable's x (side 0) or y on the plane of its projection. Its Var is nil if there is none.
func (d *decoder) planeCoordinate(v, mapping variable, side int) variable {
	rotated := mapping.array.Attributes.Has("grid_north_pole_latitude")
	candidates := slices.Clone(v.Coordinates)
	for _, dim := range v.Dims {
		if dim.Coord != nil {
			candidates = append(candidates, dim.Coord)
		}
	}
	var found variable
	for _, c := range candidates {
		own, ok := d.byName[c.Name]
		switch {
		case !ok:
		case planeStandards[side].MatchString(c.Standard):
			return own
		case c.Role == data.Longitude || c.Role == data.Latitude: // some writers give a rotated pole's the units of true ones
			if rotated && c.Standard == "" && planeNames[side].MatchString(path.Base(c.Name)) {
				found = own
			}
		case planeNames[side].MatchString(path.Base(c.Name)) || strings.EqualFold(own.array.Attributes.Text("axis"), "XY"[side:side+1]):
			found = own
		}
	}
	return found
}

// projectionOf reads a grid mapping, for coordinates in some unit.
func projectionOf(a Attributes, unit string) (*geo.Projection, error) {
	name := a.Text("grid_mapping_name")
	kind, known := projectionKinds[name]
	if !known && spelledOut(a) == "" {
		return nil, fmt.Errorf("the projection %s is not known", name)
	}
	if !known {
		parse := geo.Parse
		if strings.Contains(spelledOut(a), "[") {
			parse = geo.ParseWKT
		}
		p, err := parse(spelledOut(a))
		if metres, _, ok := units.Convert(unit, "m"); err == nil && ok && unit != "" {
			p = p.In(metres)
		}
		return p, err
	}
	terms := []string{"+proj=" + kind, earthOf(a)}
	add := func(key string, value float64) { terms = append(terms, fmt.Sprintf("+%s=%v", key, value)) }
	for _, term := range projectionTerms {
		for _, value := range a.Numbers(term[0]) {
			add(term[1], value)
		}
	}
	if parallels := a.Numbers("standard_parallel"); len(parallels) > 0 && (kind == "lcc" || kind == "aea") {
		add("lat_1", parallels[0])
		add("lat_2", parallels[len(parallels)-1])
	} else if len(parallels) > 0 {
		add("lat_ts", parallels[0])
	}
	if zone := cmp.Or(a.Numbers("utm_zone_number")...); zone != 0 {
		add("zone", max(zone, -zone))
		if zone < 0 {
			terms = append(terms, "+south")
		}
	}
	if strings.EqualFold(a.Text("sweep_angle_axis"), "x") || strings.EqualFold(a.Text("fixed_angle_axis"), "y") {
		terms = append(terms, "+sweep=x")
	}
	if a.Has("grid_north_pole_latitude") {
		add("lon_0", geo.Near(cmp.Or(a.Numbers("grid_north_pole_longitude")...)+180, 0))
		return geo.Parse(strings.Join(terms, " "))
	}
	metres, err := planeUnit(unit, cmp.Or(a.Numbers("perspective_point_height")...))
	if err != nil {
		return nil, err
	}
	add("to_meter", metres)
	add("x_0", metres*cmp.Or(a.Numbers("false_easting")...))
	add("y_0", metres*cmp.Or(a.Numbers("false_northing")...))
	return geo.Parse(strings.Join(terms, " "))
}

// planeUnit is in metres. A satellite's scanning angles are as many metres as they span from its height.
func planeUnit(unit string, height float64) (float64, error) {
	if metres, _, ok := units.Convert(cmp.Or(unit, "m"), "m"); ok {
		return metres, nil
	}
	if radians, _, ok := units.Convert(unit, "rad"); ok && height > 0 {
		return radians * height, nil
	}
	return 0, fmt.Errorf("its coordinates are in %s, which is no length", unit)
}

func earthOf(a Attributes) string {
	number := func(name string) float64 { return cmp.Or(a.Numbers(name)...) }
	radius := cmp.Or(number("earth_radius"), number("semi_major_axis"))
	switch {
	case radius == 0:
		return "+ellps=WGS84"
	case radius < 1e4: // some converters from GRIB write kilometres
		return fmt.Sprintf("+R=%v", 1000*radius)
	case a.Has("semi_minor_axis") && a.Has("semi_major_axis"):
		return fmt.Sprintf("+a=%v +b=%v", number("semi_major_axis"), number("semi_minor_axis"))
	}
	return fmt.Sprintf("+a=%v +rf=%v", radius, number("inverse_flattening"))
}
