package mapping

const maxPlanes = 64

var triple = convert(listOf(number, 3, 3), func(v []float64) [3]float64 { return [3]float64(v) }, func(v [3]float64) []float64 { return v[:] })

var planeKeys = table[Plane]{
	field(about{name: "point", example: "[0, 0, 40]", doc: "A point on the plane; by default the origin."},
		triple, func(p *Plane) *[3]float64 { return &p.Point }),
	field(about{name: "normal", example: "[1, 1, 0]", doc: "A direction square to the plane."},
		triple, func(p *Plane) *[3]float64 { return &p.Normal }),
}

var onePlane = checked(record(planeKeys, "a plane"), func(p Plane) string {
	if p.Normal == [3]float64{} {
		return "a plane needs a normal that is not zero"
	}
	return ""
})
