package geo

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Parse reads a PROJ string, such as "+proj=utm +zone=33", or a code, such as "EPSG:3413".
// Its error names what it does not know, as a phrase.
func Parse(text string) (*Projection, error) {
	text = strings.TrimSpace(text)
	if digits, ok := strings.CutPrefix(strings.TrimPrefix(strings.ToLower(text), "+init="), "epsg:"); ok {
		code, err := strconv.Atoi(digits)
		if err != nil {
			return nil, fmt.Errorf("%q is not an EPSG code", text)
		}
		return EPSG(code)
	}
	t := &terms{values: map[string]string{}}
	for _, term := range strings.Fields(text) {
		key, value, _ := strings.Cut(strings.TrimPrefix(term, "+"), "=")
		t.values[key] = value
	}
	p := t.projection()
	if t.err != nil {
		return nil, t.err
	}
	p.definition = t.String()
	if x, _ := p.fromBelt(10, (p.domain.south+p.domain.north)/2+1); math.IsNaN(x) || !(p.radius > 0) {
		return nil, fmt.Errorf("the parameters of %q make no map", text)
	}
	return p, nil
}

// terms are those of a PROJ string. Reading them keeps the first error.
type terms struct {
	values map[string]string
	err    error
}

// known lists the terms that are read, and idle those that make no difference here. Any other would be ignored in silence.
var (
	known = strings.Fields("proj lon_0 lat_0 lat_1 lat_2 lat_ts k k_0 x_0 y_0 zone south h sweep o_proj o_lat_p o_lon_p lon_wrap " +
		"R a b rf f es ellps datum units to_meter pm axis")
	idle = strings.Fields("no_defs type towgs84 nadgrids wktext over vunits geoidgrids geoid_crs approx")
)

func (t *terms) String() string {
	var words []string
	for _, key := range known {
		if value, given := t.values[key]; given {
			words = append(words, strings.TrimSuffix("+"+key+"="+value, "="))
		}
	}
	return strings.Join(words, " ")
}

func (t *terms) fail(format string, args ...any) {
	if t.err == nil {
		t.err = fmt.Errorf(format, args...)
	}
}

func (t *terms) has(key string) bool {
	_, given := t.values[key]
	return given
}

func (t *terms) number(key string, otherwise float64) float64 {
	if !t.has(key) {
		return otherwise
	}
	v, err := strconv.ParseFloat(t.values[key], 64)
	if err != nil || v*0 != 0 {
		t.fail("+%s=%s is not a number", key, t.values[key])
	}
	return v
}

// latitude is in radians.
func (t *terms) latitude(key string, otherwise float64) float64 {
	v := t.number(key, otherwise/Degree)
	if math.Abs(v) > 90+1e-9 {
		t.fail("+%s=%s is not a latitude", key, t.values[key])
	}
	return v * Degree
}

// ellipsoids have their equatorial radius and inverse flattening, under their own names and those of their datums.
var ellipsoids = map[string][2]float64{
	"wgs84": {6378137, 298.257223563}, "grs80": {6378137, 298.257222101}, "nad83": {6378137, 298.257222101}, "wgs72": {6378135, 298.26},
	"clrk66": {6378206.4, 294.9786982}, "nad27": {6378206.4, 294.9786982}, "clrk80": {6378249.145, 293.4663},
	"airy": {6377563.396, 299.3249646}, "osgb36": {6377563.396, 299.3249646}, "bessel": {6377397.155, 299.1528128},
	"potsdam": {6377397.155, 299.1528128}, "intl": {6378388, 297}, "krass": {6378245, 298.3}, "grs67": {6378160, 298.247167427},
	"aust_sa": {6378160, 298.25}, "sphere": {6370997, 0},
}

func (t *terms) earth() (radius float64, el ellipsoid) {
	if t.has("R") {
		return t.number("R", 0), el
	}
	name := cmp.Or(t.values["ellps"], t.values["datum"])
	named, ok := ellipsoids[strings.ToLower(cmp.Or(name, "grs80"))]
	if !ok && !t.has("a") {
		t.fail("the ellipsoid %q is not known", name)
	}
	radius = t.number("a", named[0])
	if t.has("a") && name == "" {
		named[1] = 0
	}
	f := 0.0
	switch inverse := t.number("rf", named[1]); {
	case t.has("b"):
		f = 1 - t.number("b", 0)/radius
	case t.has("es"):
		f = 1 - math.Sqrt(1-t.number("es", 0))
	case t.has("f"):
		f = t.number("f", 0)
	case inverse != 0:
		f = 1 / inverse
	}
	if !(f >= 0 && f < 0.02) {
		t.fail("an earth with a flattening of %g is not known", f)
	}
	return radius, flattened(f)
}

// unit is in metres.
func (t *terms) unit() float64 {
	metres, ok := map[string]float64{"": 1, "m": 1, "km": 1000, "ft": 0.3048, "us-ft": 1200.0 / 3937, "mi": 1609.344}[t.values["units"]]
	if !ok {
		t.fail("the unit %q is not known", t.values["units"])
	}
	return t.number("to_meter", metres)
}

func (t *terms) projection() *Projection {
	t.expandGrid()
	radius, el := t.earth()
	p := &Projection{kind: t.values["proj"], meridian: t.number("lon_0", 0)}
	if isLonLat(p.kind) {
		p.kind = "longlat"
		p.meridian = 0
	}
	if pm := t.values["pm"]; pm != "greenwich" {
		p.meridian += t.number("pm", 0)
	}
	p.formulas = t.formulas(p.kind, radius, el)
	if p.Angular() {
		p.radius = 1 / Degree
		p.middle = t.number("lon_wrap", 0)
	} else {
		p.unit = t.unit()
		p.radius = radius / p.unit
		p.origin = [2]float64{t.number("x_0", 0) / p.unit, t.number("y_0", 0) / p.unit}
	}
	for _, key := range slices.Sorted(maps.Keys(t.values)) {
		if !slices.Contains(known, key) && !slices.Contains(idle, key) || key == "axis" && t.values[key] != "enu" {
			t.fail("the parameter +%s is not known", key)
		}
	}
	return p
}

func isLonLat(kind string) bool {
	return slices.Contains([]string{"longlat", "latlong", "lonlat", "latlon"}, kind)
}

// expandGrid spells out the projections that are shorthand for others.
func (t *terms) expandGrid() {
	set := func(text string) {
		for pair := range slices.Chunk(strings.Fields(text), 2) {
			t.values[pair[0]] = pair[1]
		}
		delete(t.values, "zone")
		delete(t.values, "south")
	}
	northing, pole := 0, 90
	if t.has("south") {
		northing = 10_000_000
		pole = -90
	}
	switch t.values["proj"] {
	case "utm":
		zone := t.number("zone", 0)
		if zone < 1 || zone > 60 {
			t.fail("+proj=utm needs a +zone from 1 to 60")
		}
		set(fmt.Sprintf("proj tmerc lon_0 %g lat_0 0 k_0 0.9996 x_0 500000 y_0 %d", 6*zone-183, northing))
	case "ups":
		set(fmt.Sprintf("proj stere lat_0 %d k_0 0.994 x_0 2000000 y_0 2000000", pole))
	}
}

func (t *terms) formulas(kind string, radius float64, el ellipsoid) formulas {
	k := t.number("k_0", t.number("k", 1))
	if !(k > 0) {
		t.fail("the scale factor must be above 0")
	}
	origin := t.latitude("lat_0", 0)
	first := t.latitude("lat_1", 0)
	if t.has("lat_ts") && (kind == "merc" || kind == "cea") {
		k = el.parallel(t.latitude("lat_ts", 0))
	}
	height := t.number("h", 0) / radius
	if (kind == "geos" || kind == "nsper") && !(height > 0) {
		t.fail("+proj=%s needs the satellite's height, +h", kind)
	}
	switch kind {
	case "longlat":
		return equirectangular(1, 0)
	case "ob_tran":
		if !isLonLat(t.values["o_proj"]) {
			t.fail("the projection ob_tran is known only with +o_proj=longlat")
		}
		return rotatedPole(t.latitude("o_lat_p", math.Pi/2)/Degree, t.number("o_lon_p", 0))
	case "eqc":
		return equirectangular(math.Cos(t.latitude("lat_ts", 0)), origin)
	case "merc":
		return mercator(el, k)
	case "webmerc":
		return mercator(ellipsoid{}, 1)
	case "cea":
		return cylindricalEqualArea(el, k)
	case "tmerc", "etmerc":
		return transverseMercator(el, k, origin)
	case "sinu":
		return sinusoidal(el)
	case "moll":
		return mollweide()
	case "eqearth":
		return equalEarth(el)
	case "robin":
		return robinson()
	case "lcc":
		if !t.has("lat_2") {
			origin = t.latitude("lat_0", first)
		}
		return lambertConformal(el, k, origin, first, t.latitude("lat_2", first))
	case "aea":
		return albers(el, origin, first, t.latitude("lat_2", 0))
	case "stere":
		return stereographic(el, k, origin, t.latitude("lat_ts", math.Pi/2))
	case "sterea":
		return doubleStereographic(el, k, origin)
	case "laea":
		return azimuthalEqualArea(el, origin)
	case "aeqd":
		return azimuthalEquidistant(el, origin)
	case "ortho":
		return orthographic(el, origin)
	case "nsper":
		return perspective(origin, height)
	case "geos":
		return geostationary(el, height, t.values["sweep"] == "x")
	case "":
		t.fail("a PROJ string needs +proj")
	}
	t.fail("the projection %s is not known", kind)
	return formulas{}
}

// In gives the same projection with another unit, which is so many metres. One in degrees stays as it is.
func (p *Projection) In(metres float64) *Projection {
	scaled, err := Parse(fmt.Sprintf("%s +to_meter=%v", p, metres))
	if err != nil || p.Angular() {
		return p
	}
	return scaled
}
