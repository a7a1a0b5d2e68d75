// Package geo knows where things lie on the earth: longitudes, map projections, and how lines and
// polygons pass from one projection to another.
//
// A place is a longitude and a latitude in degrees. A position is a pair of coordinates on the plane of
// a Projection, in its own unit. NaN stands for one that does not exist.
//
// The formulas are those of J. P. Snyder, "Map Projections: A Working Manual" (USGS Professional Paper
// 1395, 1987), unless a comment names another source. Datums are not shifted: a place is on the
// projection's own ellipsoid, which can be a few hundred metres from the same numbers on WGS 84.
package geo

import "math"

// Degree is one degree in radians.
const Degree = math.Pi / 180

// Projection lays the earth out on a plane. It is not changed once made.
type Projection struct {
	formulas
	definition string
	kind       string     // as PROJ names it
	meridian   float64    // the central one
	middle     float64    // degrees from the central meridian to the middle of the map, if it repeats
	radius     float64    // of the equator, in the plane's unit
	unit       float64    // in metres
	origin     [2]float64 // false easting and northing
}

// formulas are those of one projection of an earth of radius 1. Angles are in radians, and longitudes count from
// the central meridian.
type formulas struct {
	forward func(lon, lat float64) (x, y float64)
	inverse func(x, y float64) (lon, lat float64)
	period  float64 // of x, if the map repeats from side to side
	domain  domain
}

// LonLat is the plane whose positions are places.
var LonLat = Plate(0)

// Plate is LonLat for the turn about a meridian.
func Plate(middle float64) *Projection {
	return &Projection{formulas: equirectangular(1, 0), definition: "+proj=longlat", kind: "longlat", middle: middle, radius: 1 / Degree}
}

// String is a PROJ string that Parse accepts, and tells projections apart.
func (p *Projection) String() string { return p.definition }

// Kind is PROJ's name for the family, such as lcc.
func (p *Projection) Kind() string { return p.kind }

// Geographic reports whether positions are longitudes and latitudes.
func (p *Projection) Geographic() bool { return p.kind == "longlat" && p.meridian == 0 }

// Angular reports whether positions are in degrees, about the true pole or a rotated one.
func (p *Projection) Angular() bool { return p.kind == "longlat" || p.kind == "ob_tran" }

// Period is the width after which the plane repeats, or zero if it does not.
func (p *Projection) Period() float64 {
	if p.Angular() {
		return 360
	}
	return p.period * p.radius
}

// Unit is the metres in one unit of the plane, or zero if it is Angular.
func (p *Projection) Unit() float64 { return p.unit }

// PerDegree is the length on the plane of a degree of arc, where the scale is true.
func (p *Projection) PerDegree() float64 { return p.radius * Degree }

// Around gives the same projection with its seam as far as can be from x, if the plane repeats.
func (p *Projection) Around(x float64) *Projection {
	moved := *p
	if p.period > 0 {
		moved.middle = 360 * (x - p.origin[0]) / p.Period()
	}
	return &moved
}

// Forward gives the position of a place.
func (p *Projection) Forward(lon, lat float64) (x, y float64) {
	if !(math.Abs(lat) <= 90.001) {
		return math.NaN(), math.NaN()
	}
	if p.Geographic() {
		return Near(lon, p.middle), lat
	}
	x, y = p.place(Near(lon-p.meridian, p.middle), min(max(lat, -90), 90))
	if p.kind == "ob_tran" {
		x = Near(x, p.middle)
	}
	return x, y
}

// place is Forward for a longitude that counts from the central meridian, and is in the right turn.
func (p *Projection) place(east, lat float64) (x, y float64) {
	x, y = p.forward(east*Degree, lat*Degree)
	if (x+y)*0 != 0 {
		return math.NaN(), math.NaN()
	}
	return x*p.radius + p.origin[0], y*p.radius + p.origin[1]
}

// Inverse gives the place at a position. Its longitude is near the central meridian, and so may be beyond 180.
func (p *Projection) Inverse(x, y float64) (lon, lat float64) {
	const mostTurns = 100 // beyond which it is a fill value, and a line to it would wind round the map
	lon, lat = x, y
	if !p.Geographic() {
		lon, lat = p.inverse((x-p.origin[0])/p.radius, (y-p.origin[1])/p.radius)
		lon, lat = lon/Degree, lat/Degree
	}
	if !(math.Abs(lat) <= 90.001) || !(math.Abs(lon) < mostTurns*Turn) || p.period == 0 && math.Abs(lon) > 180+1e-7 {
		return math.NaN(), math.NaN()
	}
	return lon + p.meridian, lat
}

// Compass gives the steps on the plane that a degree of arc to the east and to the north make from a place.
func (p *Projection) Compass(lon, lat float64) (east, north [2]float64) {
	const step = 1e-4
	lat = min(max(lat, -89.99), 89.99)
	x, y := p.Forward(lon, lat)
	along := func(dLon, dLat float64) [2]float64 {
		aheadX, aheadY := p.Forward(lon+dLon, lat+dLat)
		behindX, behindY := p.Forward(lon-dLon, lat-dLat)
		ahead := [2]float64{(aheadX - x) / step, (aheadY - y) / step}
		behind := [2]float64{(x - behindX) / step, (y - behindY) / step}
		// One of the two may cross the seam or the horizon.
		if math.IsNaN(ahead[0]) || math.Hypot(behind[0], behind[1]) < math.Hypot(ahead[0], ahead[1]) {
			return behind
		}
		return ahead
	}
	return along(step/math.Cos(lat*Degree), 0), along(0, step)
}
