package cf

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/read/source"
)

// locateWRF reads the projection that the WRF model states in a file's own attributes. Its winds follow the grid.
func (d *decoder) locateWRF(grid *source.Grid) {
	if !d.Attributes.Has("MAP_PROJ") || !d.Attributes.Has("STAND_LON") {
		return
	}
	for _, v := range d.vars {
		if slices.Contains([]string{"U", "V", "U10", "V10", "UU", "VV"}, v.Name) {
			v.Role = data.AlongGrid
		}
	}
	p, err := geo.Parse(d.projectionOfWRF())
	if err != nil { // an idealised run, or one in equal degrees
		return
	}
	own := false
	for _, v := range d.vars {
		if v.Role == data.Longitude || v.Role == data.Latitude {
			v.Projection = p.String()
			own = true
		}
	}
	if !own {
		d.placeWRF(grid, p)
	}
}

func (d *decoder) global(name string) float64 { return cmp.Or(d.Attributes.Numbers(name)...) }

func (d *decoder) projectionOfWRF() string {
	first := d.global("TRUELAT1")
	common := fmt.Sprintf(" +R=6370000 +lon_0=%v", d.global("STAND_LON"))
	switch d.global("MAP_PROJ") {
	case 1:
		return fmt.Sprintf("+proj=lcc +lat_1=%v +lat_2=%v +lat_0=%v", first, d.global("TRUELAT2"), d.global("MOAD_CEN_LAT")) + common
	case 2:
		return fmt.Sprintf("+proj=stere +lat_ts=%v +lat_0=%v", first, math.Copysign(90, first)) + common
	case 3:
		return fmt.Sprintf("+proj=merc +R=6370000 +lat_ts=%v +lon_0=%v", first, d.global("CEN_LON"))
	}
	return ""
}

// placeWRF gives back the longitudes and latitudes that were left out of a file, if it still has the whole domain.
func (d *decoder) placeWRF(grid *source.Grid, p *geo.Projection) {
	centreX, centreY := p.Forward(d.global("CEN_LON"), d.global("CEN_LAT"))
	along := func(name, size string, centre, step float64) (*source.Dim, data.Source) {
		i := slices.IndexFunc(grid.Dims, func(dim *source.Dim) bool { return dim.Name == name && float64(dim.Len) == d.global(size)-1 })
		if i < 0 || step <= 0 {
			return nil, nil
		}
		return grid.Dims[i], data.Steps{Start: centre - step*float64(grid.Dims[i].Len-1)/2, Step: step}
	}
	x, xs := along("west_east", "WEST-EAST_GRID_DIMENSION", centreX, d.global("DX"))
	y, ys := along("south_north", "SOUTH-NORTH_GRID_DIMENSION", centreY, d.global("DY"))
	if x == nil || y == nil {
		d.note("the file has no XLONG and XLAT, and not the whole of WRF's domain, so it is shown on its own axes")
		return
	}
	places := grid.AddPlaces(x, y, xs, ys, p)
	for _, v := range d.vars {
		if slices.Contains(v.Dims, x) && slices.Contains(v.Dims, y) {
			v.Coordinates = append(v.Coordinates, places...)
		}
	}
}
