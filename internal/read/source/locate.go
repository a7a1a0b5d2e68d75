package source

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
)

// Project says that two quantities are positions on the plane of a projection, in its unit.
func Project(x, y *data.Quantity, p *geo.Projection) {
	if p.Geographic() {
		x.Role, x.Unit = data.Longitude, "degrees_east"
		y.Role, y.Unit = data.Latitude, "degrees_north"
		return
	}
	x.Role, x.Projection = data.Easting, p.String()
	y.Role, y.Projection = data.Northing, p.String()
}

// Locate says that the states of two dimensions, after any Placement, lie on the plane of a projection. Unless
// the grid has longitudes and latitudes over them, it gains some, which are computed when they are read.
// Call it once the grid has its own variables.
func (g *Grid) Locate(x, y *Dim, p *geo.Projection) {
	Project(&x.Coord.Quantity, &y.Coord.Quantity, p)
	if p.Geographic() {
		return
	}
	own := false
	for _, v := range g.Vars {
		if (v.Role == data.Longitude || v.Role == data.Latitude) && slices.Contains(v.Dims, x) && slices.Contains(v.Dims, y) {
			v.Projection = p.String()
			own = true
		}
	}
	if !own {
		g.AddPlaces(x, y, x.Coord.Source, y.Coord.Source, p)
	}
}

// AddPlaces gives the grid the variables longitude and latitude, from the positions along two of its dimensions.
// Their names are numbered if they are taken.
func (g *Grid) AddPlaces(x, y *Dim, xs, ys data.Source, p *geo.Projection) []*Var {
	dims := []*Dim{y, x}
	if slices.Index(g.Dims, x) < slices.Index(g.Dims, y) && g.Space != nil {
		dims = []*Dim{x, y}
	}
	places := []*Var{{Standard: "longitude"}, {Standard: "latitude"}}
	Project(&places[0].Quantity, &places[1].Quantity, geo.LonLat)
	for i, v := range places {
		v.Name = v.Standard
		for g.has(v.Name) {
			v.Name += "_2"
		}
		v.Projection = p.String()
		v.Dims = slices.Clone(dims)
		v.Auxiliary = true
		v.Source = unprojected{p, [2]data.Source{xs, ys}, g.Placement, slices.Index(dims, x), i}
	}
	g.Vars = append(g.Vars, places...)
	return places
}

func (g *Grid) has(name string) bool {
	return slices.ContainsFunc(g.Vars, func(v *Var) bool { return v.Name == name }) ||
		slices.ContainsFunc(g.Dims, func(d *Dim) bool { return d.Name == name })
}

// unprojected is the longitudes (part 0) or the latitudes (1) of a projected grid.
type unprojected struct {
	projection *geo.Projection
	states     [2]data.Source // x and y
	placement  *data.Affine
	xAxis      int
	part       int
}

func (u unprojected) Read(start, count []int) (data.Column, error) {
	var states [2][]float64
	for side, axis := range [2]int{u.xAxis, 1 - u.xAxis} {
		column, err := u.states[side].Read(start[axis:axis+1], count[axis:axis+1])
		if err != nil {
			return data.Column{}, err
		}
		states[side] = column.Floats()
	}
	values := make([]float64, 0, count[0]*count[1])
	for _, y := range states[1] {
		for _, x := range states[0] {
			at := [3]float64{x, y}
			if u.placement != nil {
				at = u.placement.Apply(at)
			}
			lon, lat := u.projection.Inverse(at[0], at[1])
			values = append(values, [2]float64{geo.Near(lon, 0), lat}[u.part])
		}
	}
	rows := data.NewColumn(values, len(states[1]), len(states[0]))
	if u.xAxis == 0 {
		return rows.Arrange([]int{1, 0}, slices.Clone(count)), nil
	}
	return rows, nil
}
