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
func (p *Projection) Shows(lon, lat float64) bool {
	_, v := p.domain.turn(lon-p.meridian, lat)
	return v >= p.domain.south-1e-9 && v <= p.domain.north+1e-9
}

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
