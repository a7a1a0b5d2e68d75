package geo

import "math"

// horizon has the axes of one who stands on the central meridian at some latitude: east, north and up.
type horizon struct{ sin, cos float64 }

func horizonAt(lat float64) horizon { return horizon{math.Sin(lat), math.Cos(lat)} }

// local takes a vector from the earth's axes: towards the central meridian, east of it, and north.
func (h horizon) local(x, y, z float64) (east, north, up float64) {
	return y, h.cos*z - h.sin*x, h.sin*z + h.cos*x
}

func (h horizon) global(east, north, up float64) (x, y, z float64) {
	return h.cos*up - h.sin*north, east, h.sin*up + h.cos*north
}

func direction(lon, lat float64) (x, y, z float64) {
	sinLon, cosLon := math.Sincos(lon)
	sinLat, cosLat := math.Sincos(lat)
	return cosLat * cosLon, cosLat * sinLon, sinLat
}

func angles(x, y, z float64) (lon, lat float64) {
	return math.Atan2(y, x), math.Atan2(z, math.Sqrt(x*x+y*y))
}

// azimuthal makes a projection of the sphere that keeps directions from its centre. Stretch gives a place's
// distance on the map over its distance from the vertical, from its height; arc undoes that.
func azimuthal(centreLat float64, stretch func(up float64) float64, arc func(r float64) float64) formulas {
	h := horizonAt(centreLat)
	return formulas{
		forward: func(lon, lat float64) (x, y float64) {
			east, north, up := h.local(direction(lon, lat))
			k := stretch(up)
			return k * east, k * north
		},
		inverse: func(x, y float64) (lon, lat float64) {
			r := max(math.Sqrt(x*x+y*y), 1e-300)
			sin, cos := math.Sincos(arc(r))
			return angles(h.global(x/r*sin, y/r*sin, cos))
		},
	}
}

// through uses formulas for the sphere with an auxiliary latitude, and scales the result.
func (f formulas) through(to, from func(float64) float64, width, height float64, d domain) formulas {
	return formulas{
		forward: func(lon, lat float64) (x, y float64) {
			x, y = f.forward(lon, to(lat))
			return x * width, y * height
		},
		inverse: func(x, y float64) (lon, lat float64) {
			lon, lat = f.inverse(x/width, y/height)
			return lon, from(lat)
		},
		domain: d,
	}
}

func polar(lat float64) bool { return math.Abs(lat) > math.Pi/2-1e-9 }

func sphereStereographic(centreLat float64) formulas {
	return azimuthal(centreLat, func(up float64) float64 { return 2 / (1 + up) }, func(r float64) float64 { return 2 * math.Atan(r/2) })
}

// stereographic is true to scale at trueLat if it is polar, and else has the scale k at its centre.
func stereographic(el ellipsoid, k, centreLat, trueLat float64) formulas {
	chi := el.conformal(centreLat)
	switch {
	case !polar(centreLat):
		k *= el.parallel(centreLat) / math.Cos(chi)
	case polar(trueLat):
		k /= math.Sqrt(math.Pow(1+el.e, 1+el.e) * math.Pow(1-el.e, 1-el.e))
	default:
		k = el.parallel(trueLat) * math.Exp(el.isometric(math.Abs(trueLat))) / 2
	}
	return sphereStereographic(chi).through(el.conformal, el.fromConformal, k, k, within(centreLat, 150))
}

// doubleStereographic goes by way of Gauss's conformal sphere (EPSG method 9809).
func doubleStereographic(el ellipsoid, k, centreLat float64) formulas {
	sin, cos := math.Sincos(centreLat)
	n := math.Sqrt(1 + el.e2*cos*cos*cos*cos/(1-el.e2))
	shift := math.Atanh(sin/n) - n*el.isometric(centreLat)
	k *= el.minor() / (1 - el.e2*sin*sin)
	sphere := sphereStereographic(math.Asin(sin / n))
	return formulas{
		forward: func(lon, lat float64) (x, y float64) {
			x, y = sphere.forward(n*lon, gudermannian(n*el.isometric(lat)+shift))
			return k * x, k * y
		},
		inverse: func(x, y float64) (lon, lat float64) {
			lon, lat = sphere.inverse(x/k, y/k)
			return lon / n, el.fromIsometric((math.Asinh(math.Tan(lat)) - shift) / n)
		},
		domain: within(centreLat, 90),
	}
}

func azimuthalEqualArea(el ellipsoid, centreLat float64) formulas {
	radius := math.Sqrt(el.hemisphere() / 2)
	beta := el.authalic(centreLat)
	d := 1.0
	if !polar(centreLat) {
		d = el.parallel(centreLat) / (radius * math.Cos(beta))
	}
	sphere := azimuthal(beta, func(up float64) float64 { return math.Sqrt(2 / (1 + up)) }, func(r float64) float64 { return 2 * arcsine(r/2) })
	return sphere.through(el.authalic, el.fromAuthalic, radius*d, radius/d, within(centreLat, 178))
}

// azimuthalEquidistant, on the ellipsoid, measures along the normal section as if it were a circle. That is
// within a metre of the geodesic for 500 km, which is the reach of a radar.
func azimuthalEquidistant(el ellipsoid, centreLat float64) formulas {
	h := horizonAt(centreLat)
	if el.e == 0 {
		f := azimuthal(centreLat, func(up float64) float64 { return 1 / sinc(math.Acos(min(up, 1))) }, func(r float64) float64 {
			if r > math.Pi {
				return math.NaN()
			}
			return r
		})
		f.domain = within(centreLat, 178)
		return f
	}
	_, centreNorth, centreUp := h.local(el.surface(0, centreLat))
	forward := func(lon, lat float64) (x, y float64) {
		east, north, up := h.local(el.surface(lon, lat))
		north -= centreNorth
		level := max(math.Hypot(east, north), 1e-300)
		// The arc of the circle that touches the horizon at the centre, and passes through the place.
		k := math.Hypot(level, up-centreUp) / sinc(math.Atan2(centreUp-up, level)) / level
		return k * east, k * north
	}
	sphere := azimuthalEquidistant(ellipsoid{}, centreLat)
	inverse := func(x, y float64) (lon, lat float64) {
		aimX, aimY := x, y
		for range 6 { // each round gains a factor of about e²
			gotX, gotY := forward(sphere.inverse(aimX, aimY))
			aimX, aimY = aimX+x-gotX, aimY+y-gotY
		}
		return sphere.inverse(aimX, aimY)
	}
	return formulas{forward: forward, inverse: inverse, domain: within(centreLat, 120)}
}

func sinc(angle float64) float64 {
	if angle == 0 {
		return 1
	}
	return math.Sin(angle) / angle
}

// surface gives a place on the earth's axes.
func (el ellipsoid) surface(lon, lat float64) (x, y, z float64) {
	x, y, z = direction(lon, lat)
	n := el.normal(z)
	return n * x, n * y, n * (1 - el.e2) * z
}

// strike gives the place where a ray first meets the surface.
func (el ellipsoid) strike(from, along [3]float64) (lon, lat float64) {
	dot := func(u, v [3]float64) float64 { return u[0]*v[0] + u[1]*v[1] + u[2]*v[2]/(1-el.e2) }
	a, b := dot(along, along), dot(from, along)
	t := (-b - math.Sqrt(b*b-a*(dot(from, from)-1))) / a
	return angles(from[0]+t*along[0], from[1]+t*along[1], (from[2]+t*along[2])/(1-el.e2))
}

func orthographic(el ellipsoid, centreLat float64) formulas {
	h := horizonAt(centreLat)
	_, origin, _ := h.local(el.surface(0, centreLat))
	return formulas{
		forward: func(lon, lat float64) (x, y float64) {
			x, y, z := direction(lon, lat)
			if _, _, up := h.local(x, y, z); up < -1e-9 {
				return math.NaN(), math.NaN()
			}
			n := el.normal(z)
			east, north, _ := h.local(n*x, n*y, n*(1-el.e2)*z)
			return east, north - origin
		},
		inverse: func(x, y float64) (lon, lat float64) {
			x, y, z := h.global(x, y+origin, 0)
			return el.strike([3]float64{x, y, z}, [3]float64{-h.cos, 0, -h.sin})
		},
		domain: within(centreLat, 90),
	}
}

// perspective is the view straight down on a sphere from a height.
func perspective(centreLat, height float64) formulas {
	p := 1 + height
	f := azimuthal(centreLat, func(up float64) float64 {
		if up < 1/p-1e-9 {
			return math.NaN()
		}
		return height / (p - up)
	}, func(r float64) float64 {
		look := math.Atan(r / height)
		return arcsine(p*math.Sin(look)) - look
	})
	f.domain = within(centreLat, math.Acos(1/p)/Degree)
	return f
}

// geostationary gives a satellite's scanning angles times its height (CGMS 03, the LRIT/HRIT specification).
// GOES sweeps about x, and the others about y.
func geostationary(el ellipsoid, height float64, sweepX bool) formulas {
	p := 1 + height
	return formulas{
		forward: func(lon, lat float64) (x, y float64) {
			near, east, north := el.surface(lon, lat)
			if near < 1/p {
				return math.NaN(), math.NaN()
			}
			if sweepX {
				y, x = angles(p-near, north, east)
			} else {
				x, y = angles(p-near, east, north)
			}
			return height * x, height * y
		},
		inverse: func(x, y float64) (lon, lat float64) {
			if max(math.Abs(x), math.Abs(y)) > height*math.Pi/2 {
				return math.NaN(), math.NaN()
			}
			down, east, north := direction(x/height, y/height)
			if sweepX {
				down, north, east = direction(y/height, x/height)
			}
			return el.strike([3]float64{p, 0, 0}, [3]float64{-down, east, north})
		},
		domain: within(0, math.Acos(1/p)/Degree-1e-6),
	}
}
