package geo

import "math"

// The projections whose parallels are straight, and the transverse Mercator.

func equirectangular(width, originLat float64) formulas {
	return formulas{
		forward: func(lon, lat float64) (x, y float64) { return width * lon, lat - originLat },
		inverse: func(x, y float64) (lon, lat float64) { return x / width, y + originLat },
		period:  2 * math.Pi * width,
		domain:  between(-90, 90),
	}
}

func rotatedPole(poleLat, spin float64) formulas {
	d := tilted(0, poleLat, spin, -90+1e-5, 90-1e-5) // a pole itself has no longitude
	inDegrees := func(turn func(a, b float64) (float64, float64)) func(a, b float64) (float64, float64) {
		return func(a, b float64) (float64, float64) {
			a, b = turn(a/Degree, b/Degree)
			return a * Degree, b * Degree
		}
	}
	return formulas{forward: inDegrees(d.turn), inverse: inDegrees(d.turnBack), period: 2 * math.Pi, domain: d}
}

func mercator(el ellipsoid, k float64) formulas {
	const square = 85.0511287798066 // the latitude at which the map is as tall as it is wide
	return formulas{
		forward: func(lon, lat float64) (x, y float64) { return k * lon, k * el.isometric(lat) },
		inverse: func(x, y float64) (lon, lat float64) { return x / k, el.fromIsometric(y / k) },
		period:  2 * math.Pi * k,
		domain:  between(-square, square),
	}
}

func cylindricalEqualArea(el ellipsoid, k float64) formulas {
	whole := el.hemisphere()
	return formulas{
		forward: func(lon, lat float64) (x, y float64) { return k * lon, el.zone(lat) / (2 * k) },
		inverse: func(x, y float64) (lon, lat float64) { return x / k, el.fromAuthalic(arcsine(2 * k * y / whole)) },
		period:  2 * math.Pi * k,
		domain:  between(-90, 90),
	}
}

func transverseMercator(el ellipsoid, k, originLat float64) formulas {
	series := el.krueger()
	origin := real(series.forward(complex(el.conformal(originLat), 0)))
	return formulas{
		forward: func(lon, lat float64) (x, y float64) {
			sinLat, cosLat := math.Sincos(el.conformal(lat))
			sinLon, cosLon := math.Sincos(lon)
			if math.Abs(cosLat*sinLon) > 0.97 { // the series diverges
				return math.NaN(), math.NaN()
			}
			z := series.forward(complex(math.Atan2(sinLat, cosLat*cosLon), math.Atanh(cosLat*sinLon)))
			return k * imag(z), k * (real(z) - origin)
		},
		inverse: func(x, y float64) (lon, lat float64) {
			z := series.inverse(complex(y/k+origin, x/k))
			if math.Abs(real(z)) > math.Pi || math.Abs(x/k) > 2.2 {
				return math.NaN(), math.NaN()
			}
			sin, cos := math.Sincos(real(z))
			sinh := math.Sinh(imag(z))
			return math.Atan2(sinh, cos), el.fromConformal(math.Atan2(sin, math.Hypot(sinh, cos)))
		},
		domain: tilted(90, 0, 90, -60, 60),
	}
}

// pseudocylindrical makes a projection from the northing of each parallel and its length for a radian of
// longitude. Both are functions of a parameter that stands for the latitude.
func pseudocylindrical(fromLat, toLat, northing, fromNorthing, width func(float64) float64) formulas {
	return formulas{
		forward: func(lon, lat float64) (x, y float64) {
			t := fromLat(lat)
			return lon * width(t), northing(t)
		},
		inverse: func(x, y float64) (lon, lat float64) {
			t := fromNorthing(y)
			return x / width(t), toLat(t)
		},
		domain: between(-90, 90),
	}
}

func same(v float64) float64 { return v }

func sinusoidal(el ellipsoid) formulas {
	series := el.krueger()
	arc := func(lat float64) float64 { return real(series.forward(complex(el.conformal(lat), 0))) }
	fromArc := func(y float64) float64 {
		chi := real(series.inverse(complex(y, 0)))
		if math.Abs(chi) > math.Pi/2+1e-9 {
			return math.NaN()
		}
		return el.fromConformal(min(max(chi, -math.Pi/2), math.Pi/2))
	}
	return pseudocylindrical(same, same, arc, fromArc, el.parallel)
}

func mollweide() formulas {
	angle := func(lat float64) float64 {
		// Newton's method on u - sin u = π(1 - sin lat), with u = π - 2θ, starts well even at the pole.
		want := math.Pi * (1 - math.Sin(math.Abs(lat)))
		u := math.Cbrt(6 * want)
		for i := 0; i < 4 && u > 1e-3; i++ {
			sin, cos := math.Sincos(u)
			u -= (u - sin - want) / (1 - cos)
		}
		return math.Copysign((math.Pi-u)/2, lat)
	}
	return pseudocylindrical(angle,
		func(t float64) float64 { return arcsine((2*t + math.Sin(2*t)) / math.Pi) },
		func(t float64) float64 { return math.Sqrt2 * math.Sin(t) },
		func(y float64) float64 { return arcsine(y / math.Sqrt2) },
		func(t float64) float64 { return 2 * math.Sqrt2 / math.Pi * math.Cos(t) })
}

// equalEarth is that of B. Šavrič, T. Patterson and B. Jenny (2018).
func equalEarth(el ellipsoid) formulas {
	const a1, a2, a3, a4 = 1.340264, -0.081106, 0.000893, 0.003796
	m := math.Sqrt(3) / 2
	radius := math.Sqrt(el.hemisphere() / 2)
	northing := func(t float64) float64 {
		t2 := t * t
		return radius * t * (a1 + a2*t2 + t2*t2*t2*(a3+a4*t2))
	}
	slope := func(t float64) float64 {
		t2 := t * t
		return a1 + 3*a2*t2 + t2*t2*t2*(7*a3+9*a4*t2)
	}
	return pseudocylindrical(
		func(lat float64) float64 { return math.Asin(m * math.Sin(el.authalic(lat))) },
		func(t float64) float64 { return el.fromAuthalic(arcsine(math.Sin(t) / m)) },
		northing,
		func(y float64) float64 { return solveOdd(northing, y, math.Pi/3) },
		func(t float64) float64 { return radius * math.Cos(t) / (m * slope(t)) })
}

// Robinson's table has the length of every fifth parallel, and its distance from the equator.
var (
	robinsonLength = [19]float64{1, 0.9986, 0.9954, 0.99, 0.9822, 0.973, 0.96, 0.9427, 0.9216, 0.8962, 0.8679, 0.835, 0.7986, 0.7597,
		0.7186, 0.6732, 0.6213, 0.5722, 0.5322}
	robinsonHeight = [19]float64{0, 0.062, 0.124, 0.186, 0.248, 0.31, 0.372, 0.434, 0.4958, 0.5571, 0.6176, 0.6769, 0.7346, 0.7903,
		0.8435, 0.8936, 0.9394, 0.9761, 1}
)

func robinson() formulas {
	// look takes the cubic through the four nearest entries.
	look := func(table *[19]float64, lat float64) float64 {
		at := math.Abs(lat) / (5 * Degree)
		i := min(max(int(at), 1), len(table)-3)
		t := at - float64(i)
		return (t-1)*(t-2)*(3*(t+1)*table[i]-t*table[i-1])/6 + t*(t+1)*((t-1)*table[i+2]-3*(t-2)*table[i+1])/6
	}
	northing := func(lat float64) float64 { return math.Copysign(1.3523*look(&robinsonHeight, lat), lat) }
	return pseudocylindrical(same, same, northing,
		func(y float64) float64 { return solveOdd(northing, y, math.Pi/2) },
		func(lat float64) float64 { return 0.8487 * look(&robinsonLength, lat) })
}

// solveOdd finds, by secants, where an odd function that rises smoothly up to a limit has a value.
func solveOdd(f func(float64) float64, value, limit float64) float64 {
	want := math.Abs(value)
	last, lastMiss := limit, f(limit)-want
	if !(lastMiss > -1e-12) {
		return math.NaN()
	}
	t := limit * want / (want + lastMiss)
	for range 20 {
		miss := f(t) - want
		if math.Abs(miss) < 1e-13 || miss == lastMiss {
			break
		}
		next := t - miss*(t-last)/(miss-lastMiss)
		last, lastMiss = t, miss
		t = min(max(next, 0), limit)
	}
	return math.Copysign(t, value)
}
