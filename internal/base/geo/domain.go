package geo

import "math"

// domain is the part of the earth that a projection shows. Every one is a belt between two parallels, if
// the poles are put in the right place: what lies within a horizon is the belt round a pole at the centre.
// Coordinates about those poles are u and v, in degrees. The belt is cut open at u = ±180, unless it is a disc.
type domain struct {
	south, north float64
	disc         bool

	tilted   bool
	lon      float64 // opposite the pole's longitude, counted from the central meridian
	sin, cos float64 // of the pole's latitude
	spin     float64 // added to u
}

func between(south, north float64) domain { return domain{south: south, north: north} }

func tilted(lon, poleLat, spin, south, north float64) domain {
	sin, cos := math.Sincos(poleLat * Degree)
	return domain{south: south, north: north, tilted: true, lon: lon, sin: sin, cos: cos, spin: spin}
}

// within is a disc about a latitude in radians. Its radius is in degrees.
func within(centreLat, radius float64) domain {
	d := tilted(180, centreLat/Degree, 0, 90-radius, 90)
	d.disc = true
	return d
}

func (d domain) turn(lon, lat float64) (u, v float64) {
	if !d.tilted {
		return lon, lat
	}
	x, y, z := direction((lon-d.lon)*Degree, lat*Degree)
	u, v = angles(d.sin*x+d.cos*z, y, d.sin*z-d.cos*x)
	return Near(u/Degree+d.spin, 0), v / Degree
}

func (d domain) turnBack(u, v float64) (lon, lat float64) {
	if !d.tilted {
		return u, v
	}
	x, y, z := direction((u-d.spin)*Degree, v*Degree)
	lon, lat = angles(d.sin*x-d.cos*z, y, d.sin*z+d.cos*x)
	return lon/Degree + d.lon, lat / Degree
}

// Within gives the same projection, showing only so many degrees from its centre, if it is a disc.
func (p *Projection) Within(radius float64) *Projection {
	smaller := *p
	if p.domain.disc {
		smaller.domain.south = 90 - radius
	}
	return &smaller
}

// Disc reports whether the map has a horizon, and no seam.
func (p *Projection) Disc() bool { return p.domain.disc }

// Shows reports whether a place is on the map.
func (p *Projection) Shows(lon, lat float64) bool { return !math.IsNaN(p.Across(lon, lat)) }

// belt gives a place's coordinates in the domain, with u = 0 in the middle of the map.
func (p *Projection) belt(lon, lat float64) (u, v float64) {
	u, v = p.domain.turn(lon-p.meridian, lat)
	return u - p.middle, v
}

// fromBelt gives the position of u and v. Unlike Forward, it tells the two sides of the seam apart.
func (p *Projection) fromBelt(u, v float64) (x, y float64) {
	const inside = 180 - 1e-7
	if !p.domain.tilted {
		return p.place(u+p.middle, v)
	}
	lon, lat := p.domain.turnBack(min(max(u, -inside), inside)+p.middle, v)
	return p.Forward(lon+p.meridian, lat)
}

// Between gives the same projection, showing only the latitudes between two, if it has the earth's own poles.
func (p *Projection) Between(south, north float64) *Projection {
	smaller := *p
	if d := &smaller.domain; !d.tilted && max(south, d.south) < min(north, d.north) {
		d.south, d.north = max(south, d.south), min(north, d.north)
	}
	return &smaller
}

// Middle gives the place in the middle of the map.
func (p *Projection) Middle() (lon, lat float64) {
	if d := p.domain; d.disc {
		return p.meridian, math.Atan2(d.sin, d.cos) / Degree
	}
	lon, lat = p.domain.turnBack(p.middle, 0)
	return lon + p.meridian, lat
}

// Shown is Inverse, but NaN for a position that is off the map.
func (p *Projection) Shown(x, y float64) (lon, lat float64) {
	lon, lat = p.Inverse(x, y)
	repeat := p.period > 0 && math.Abs(Turn*(x-p.origin[0])/p.Period()-p.middle) > Turn/2+1e-6
	if repeat || p.Angular() && math.Abs(y) > 90+1e-6 || !p.Shows(lon, lat) {
		return math.NaN(), math.NaN()
	}
	return lon, lat
}

// Across tells where a place is between the two sides of the seam, from -180 to 180. It is 0 on a disc, and
// NaN off the map.
func (p *Projection) Across(lon, lat float64) float64 {
	switch u, v := p.belt(lon, lat); {
	case !(v >= p.domain.south-1e-9 && v <= p.domain.north+1e-9):
		return math.NaN()
	case !p.domain.disc:
		return Near(u, 0)
	}
	return 0
}
