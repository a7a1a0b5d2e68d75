package grib

// A grid's dimensions and coordinates.

import (
	"math"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/read/source"
)

// ground is a geometry as the variables on it have it.
type ground struct {
	dims        []*source.Dim
	coordinates []*source.Var
	projected   bool
	err         error
}

// lay adds a grid's dimensions, slowest first, and their coordinates.
func (a *arranger) lay(f *field) *ground {
	g := f.grid
	p := geo.LonLat
	if g.projection != "" {
		var err error
		p, err = geo.Parse(g.projection)
		if err != nil {
			return &ground{err: source.Unsupported(f.path, "this GRIB grid's projection (%v)", err).Fix(regrid)}
		}
	}
	if g.rowLengths != "" {
		return a.layReduced(g, p)
	}
	names, unit := [2]string{"longitude", "latitude"}, "degrees"
	states := [2]data.Source{g.longitudes(), g.latitudes()}
	if !p.Angular() {
		names, unit = [2]string{"x", "y"}, "m"
		x, y := p.Forward(g.first[0], g.first[1])
		if math.IsNaN(x+y) || g.step[0] == 0 || g.step[1] == 0 {
			return &ground{err: f.damaged("has a grid that lies nowhere on its map")}
		}
		states = [2]data.Source{data.Steps{Start: x, Step: sign(!g.westward) * g.step[0]}, data.Steps{Start: y, Step: sign(g.northward) * g.step[1]}}
	} else if !p.Geographic() {
		names = [2]string{"rlon", "rlat"}
	}
	y := a.dimension(data.Quantity{Name: names[1], Unit: unit}, g.rows, states[1])
	x := a.dimension(data.Quantity{Name: names[0], Unit: unit}, g.columns, states[0])
	x.Coord.Axis, y.Coord.Axis = source.X, source.Y
	before := len(a.grid.Vars)
	a.grid.Locate(x, y, p)
	for _, place := range a.grid.Vars[before:] {
		a.taken[place.Name] = true
	}
	return &ground{dims: []*source.Dim{y, x}, projected: !p.Geographic()}
}

func sign(positive bool) float64 {
	if positive {
		return 1
	}
	return -1
}

func (g *geometry) longitudes() data.Steps {
	if g.columns == 1 {
		return data.Steps{Start: g.first[0], Step: 1}
	}
	from, to := span(g.first[0], g.last[0], g.westward)
	if g.projection != "" && min(from, to) >= 180 { // a rotated grid lies about its own prime meridian
		from, to = from-geo.Turn, to-geo.Turn
	}
	step := (to - from) / float64(g.columns-1)
	if whole := math.Copysign(geo.Turn/float64(g.columns), step); math.Abs(whole-step)*float64(g.columns) < 2*g.precision {
		step = whole
	}
	return data.Steps{Start: from, Step: step}
}

func (g *geometry) latitudes() data.Source {
	if g.gaussian == 0 {
		return data.Steps{Start: g.first[1], Step: (g.last[1] - g.first[1]) / float64(max(g.rows-1, 1))}
	}
	return lazily(func() []float64 {
		n := 2 * g.gaussian
		first := int(math.Round((90-g.first[1])/180*(float64(n)+0.5) - 0.75))
		latitudes := make([]float64, g.rows)
		for j := range latitudes {
			latitudes[j] = gaussianLatitude(n, first+j*int(sign(g.last[1] < g.first[1])))
		}
		return latitudes
	})
}

// gaussianLatitude gives row k of n, from 0 in the north: a root of Legendre's polynomial, by Newton's method.
func gaussianLatitude(n, k int) float64 {
	order := float64(n) + 0.5
	colatitude := (float64(min(max(k, 0), n-1)) + 0.75) * math.Pi / order
	x := math.Cos(colatitude + 1/(8*order*order*math.Tan(colatitude)))
	for range 8 {
		before, p := 1.0, x
		for degree := 2.0; degree <= float64(n); degree++ {
			before, p = p, ((2*degree-1)*x*p-(degree-1)*before)/degree
		}
		change := p * (1 - x*x) / (float64(n) * (before - x*p))
		x -= change
		if math.Abs(change) < 1e-13 {
			break
		}
	}
	return math.Asin(x) / geo.Degree
}

// layReduced lists the points of a grid whose rows differ in length.
func (a *arranger) layReduced(g *geometry, p *geo.Projection) *ground {
	point := &source.Dim{Name: a.free("point"), Len: g.points()}
	a.grid.Dims = append(a.grid.Dims, point)
	places := []*source.Var{{Standard: "longitude"}, {Standard: "latitude"}}
	source.Project(&places[0].Quantity, &places[1].Quantity, geo.LonLat)
	rows := g.latitudes()
	for side, v := range places {
		v.Name = a.free(v.Standard)
		v.Dims = []*source.Dim{point}
		v.Auxiliary = true
		v.Source = lazily(func() []float64 {
			latitudes, _ := data.Load(rows, []int{g.rows}) // they are computed, and cannot fail
			values := make([]float64, 0, point.Len)
			for j, r := range g.reducedRows() {
				for i := range r.n {
					lon, lat := r.start+float64(float64(i)*r.step), latitudes.At(j)
					if !p.Geographic() {
						lon, lat = p.Inverse(lon, lat)
					}
					values = append(values, [2]float64{lon, lat}[side])
				}
			}
			return values
		})
	}
	a.grid.Vars = append(a.grid.Vars, places...)
	if p.Geographic() {
		point.Mesh = g.reducedMesh(places)
	}
	return &ground{dims: []*source.Dim{point}, coordinates: places, projected: !p.Geographic()}
}

// list is a source of numbers that are computed when they are first wanted.
type list func() []float64

func lazily(compute func() []float64) data.Source { return list(sync.OnceValue(compute)) }

func (l list) Read(start, count []int) (data.Column, error) {
	return data.NewColumn(l()).Slice(start, count), nil
}
