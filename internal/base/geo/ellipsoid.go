package geo

import (
	"math"
	"math/cmplx"
)

// ellipsoid has an equatorial radius of 1. Each auxiliary latitude turns a formula for the sphere into
// one for the ellipsoid. The zero value is the sphere.
type ellipsoid struct{ e, e2 float64 } // the eccentricity, and its square

func flattened(f float64) ellipsoid { return ellipsoid{math.Sqrt(f * (2 - f)), f * (2 - f)} }

func (el ellipsoid) minor() float64 { return math.Sqrt(1 - el.e2) }

// normal is the radius of curvature across the meridian.
func (el ellipsoid) normal(sinLat float64) float64 { return 1 / math.Sqrt(1-el.e2*sinLat*sinLat) }

// parallel is the radius of a parallel: Snyder's m.
func (el ellipsoid) parallel(lat float64) float64 {
	sin, cos := math.Sincos(lat)
	return cos * el.normal(sin)
}

// isometric is the northing of Mercator's projection: the logarithm of one over Snyder's t.
func (el ellipsoid) isometric(lat float64) float64 {
	return math.Asinh(math.Tan(lat)) - el.e*math.Atanh(el.e*math.Sin(lat))
}

func (el ellipsoid) fromIsometric(psi float64) float64 {
	lat := gudermannian(psi)
	for i := 0; i < 5 && el.e > 0; i++ { // each round gains a factor of e²
		lat = gudermannian(psi + el.e*math.Atanh(el.e*math.Sin(lat)))
	}
	return lat
}

func gudermannian(psi float64) float64 { return math.Atan(math.Sinh(psi)) }

func (el ellipsoid) conformal(lat float64) float64 {
	if el.e == 0 {
		return lat
	}
	return gudermannian(el.isometric(lat))
}

func (el ellipsoid) fromConformal(chi float64) float64 {
	if el.e == 0 {
		return chi
	}
	return el.fromIsometric(math.Asinh(math.Tan(chi)))
}

// zone is the area between the equator and a parallel, over π: Snyder's q.
func (el ellipsoid) zone(lat float64) float64 {
	sin := math.Sin(lat)
	if el.e == 0 {
		return 2 * sin
	}
	return (1 - el.e2) * (sin/(1-el.e2*sin*sin) + math.Atanh(el.e*sin)/el.e)
}

func (el ellipsoid) hemisphere() float64 { return el.zone(math.Pi / 2) }

func (el ellipsoid) authalic(lat float64) float64 {
	if el.e == 0 {
		return lat
	}
	return arcsine(el.zone(lat) / el.hemisphere())
}

func (el ellipsoid) fromAuthalic(beta float64) float64 {
	if el.e == 0 {
		return beta
	}
	e4, e6 := el.e2*el.e2, el.e2*el.e2*el.e2
	return beta + (el.e2/3+31*e4/180+517*e6/5040)*math.Sin(2*beta) + (23*e4/360+251*e6/3780)*math.Sin(4*beta) + 761*e6/45360*math.Sin(6*beta)
}

// arcsine forgives rounding beyond ±1.
func arcsine(v float64) float64 {
	if math.Abs(v) < 1+1e-12 {
		v = min(max(v, -1), 1)
	}
	return math.Asin(v)
}

// krueger turns the transverse Mercator projection of the conformal sphere into that of the ellipsoid, as
// northing + i·easting (L. Krüger, 1912). Unlike Snyder's series, it stays true far from the central meridian.
type krueger struct {
	radius      float64 // of the sphere whose meridians are as long
	there, back [4]float64
}

func (el ellipsoid) krueger() krueger {
	n := (1 - el.minor()) / (1 + el.minor())
	n2, n3, n4 := n*n, n*n*n, n*n*n*n
	return krueger{
		radius: (1 + n2/4 + n4/64) / (1 + n),
		there:  [4]float64{n/2 - 2*n2/3 + 5*n3/16 + 41*n4/180, 13*n2/48 - 3*n3/5 + 557*n4/1440, 61*n3/240 - 103*n4/140, 49561 * n4 / 161280},
		back:   [4]float64{n/2 - 2*n2/3 + 37*n3/96 - n4/360, n2/48 + n3/15 - 437*n4/1440, 17*n3/480 - 37*n4/840, 4397 * n4 / 161280},
	}
}

func (k *krueger) forward(z complex128) complex128 {
	return (z + sineSeries(&k.there, z)) * complex(k.radius, 0)
}

func (k *krueger) inverse(z complex128) complex128 {
	z /= complex(k.radius, 0)
	return z - sineSeries(&k.back, z)
}

// sineSeries sums terms[j]·sin(2(j+1)z) by Clenshaw's recurrence.
func sineSeries(terms *[4]float64, z complex128) complex128 {
	twice := 2 * cmplx.Cos(2*z)
	var next, after complex128
	for j := len(terms) - 1; j >= 0; j-- {
		next, after = complex(terms[j], 0)+twice*next-after, next
	}
	return next * cmplx.Sin(2*z)
}
