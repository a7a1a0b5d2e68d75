package geo

import "math"

// conic makes a projection whose parallels are arcs about one point. The cone's constant n, and the arcs'
// radii, are negative if that point is in the south.
func conic(n, originLat float64, radius, fromRadius func(float64) float64, d domain) formulas {
	origin := radius(originLat)
	sign := math.Copysign(1, n)
	return formulas{
		forward: func(lon, lat float64) (x, y float64) {
			r := radius(lat)
			sin, cos := math.Sincos(n * lon)
			return r * sin, origin - r*cos
		},
		inverse: func(x, y float64) (lon, lat float64) {
			return math.Atan2(sign*x, sign*(origin-y)) / n, fromRadius(sign * math.Hypot(x, origin-y))
		},
		domain: d,
	}
}

func lambertConformal(el ellipsoid, k, originLat, first, second float64) formulas {
	const reach = 60 // degrees into the other hemisphere, whose pole is infinitely far
	n := math.Sin(first)
	if math.Abs(first-second) > 1e-9 {
		n = math.Log(el.parallel(first)/el.parallel(second)) / (el.isometric(second) - el.isometric(first))
	}
	equator := k * el.parallel(first) * math.Exp(n*el.isometric(first)) / n
	d := between(-reach, 90)
	if n < 0 {
		d = between(-90, reach)
	}
	radius := func(lat float64) float64 {
		if lat*math.Copysign(1, n) >= math.Pi/2 {
			return 0
		}
		return equator * math.Exp(-n*el.isometric(lat))
	}
	return conic(n, originLat, radius, func(r float64) float64 { return el.fromIsometric(math.Log(equator/r) / n) }, d)
}

func albers(el ellipsoid, originLat, first, second float64) formulas {
	m1, m2 := el.parallel(first), el.parallel(second)
	n := math.Sin(first)
	if math.Abs(first-second) > 1e-9 {
		n = (m1*m1 - m2*m2) / (el.zone(second) - el.zone(first))
	}
	c := m1*m1 + n*el.zone(first)
	whole := el.hemisphere()
	return conic(n, originLat,
		func(lat float64) float64 { return math.Sqrt(max(c-n*el.zone(lat), 0)) / n },
		func(r float64) float64 { return el.fromAuthalic(arcsine((c - r*r*n*n) / n / whole)) },
		between(-90, 90))
}
