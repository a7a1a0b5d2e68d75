package cf

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

// lastPlace gives the longitude and latitude of a grid's last sample.
func lastPlace(t *testing.T, grid *source.Grid) (place [2]float64) {
	t.Helper()
	for side, name := range []string{"longitude", "latitude"} {
		i := slices.IndexFunc(grid.Vars, func(v *source.Var) bool { return v.Name == name })
		if i < 0 {
			t.Fatalf("there is no %s", name)
		}
		column, err := data.Load(grid.Vars[i].Source, Shape(grid.Vars[i].Dims))
		if err != nil {
			t.Fatal(err)
		}
		place[side] = column.Floats()[column.Len()-1]
	}
	return place
}

// The places are pyproj's.
func TestGridMappings(t *testing.T) {
	for _, c := range []struct {
		mapping, unit, x, y string
		want                [2]float64
	}{
		{"rotated_latitude_longitude;grid_north_pole_latitude=39.25;grid_north_pole_longitude=-162",
			"degrees", "15", "20", [2]float64{56.166989, 66.823021}},
		{"lambert_conformal_conic;standard_parallel=25;longitude_of_central_meridian=265;latitude_of_projection_origin=25;earth_radius=6371229",
			"km", "900", "1200", [2]float64{-85.226817, 35.440040}},
		{"polar_stereographic;standard_parallel=-71;straight_vertical_longitude_from_pole=0;latitude_of_projection_origin=-90",
			"m", "900000", "1200000", [2]float64{36.869898, -76.258104}},
		{"geostationary;perspective_point_height=35786023;longitude_of_projection_origin=-75;sweep_angle_axis=x",
			"rad", "0.05", "0.1", [2]float64{-53.599115, 36.236402}},
	} {
		r := decode(t, "crs | | grid_mapping_name="+c.mapping, "x x:2 | 0 "+c.x+" | units="+c.unit, "y y:3 | -1 0 "+c.y+" | units="+c.unit,
			"v y x | | grid_mapping=crs")
		if got := lastPlace(t, r.Grid); !(math.Hypot(got[0]-c.want[0], got[1]-c.want[1]) < 1e-5) {
			t.Errorf("%s: got %v, want %v", c.mapping, got, c.want)
		}
		if x := r.Grid.Dims[0].Coord; x.Role != data.Easting || x.Projection == "" {
			t.Errorf("%s: x is %+v", c.mapping, x.Quantity)
		}
	}
}

func TestAnUnknownProjectionIsNamed(t *testing.T) {
	r := decode(t, "crs | | grid_mapping_name=oblique_mercator", "x x:2 | 0 1", "y y:2 | 0 1", "v y x | | grid_mapping=crs")
	if len(r.Notes) != 1 || !strings.Contains(r.Notes[0], "oblique_mercator") || r.Grid.Dims[0].Coord.Role != data.Plain {
		t.Errorf("the notes are %q", r.Notes)
	}
}

func TestWRFWithoutItsPlaces(t *testing.T) {
	x, y := &source.Dim{Name: "west_east", Len: 3}, &source.Dim{Name: "south_north", Len: 3}
	d := &Dataset{Dims: []*source.Dim{y, x}, Attributes: Attributes{}}
	for name, value := range map[string]float64{"MAP_PROJ": 1, "TRUELAT1": 30, "TRUELAT2": 60, "MOAD_CEN_LAT": 40, "STAND_LON": -98,
		"CEN_LON": -90, "CEN_LAT": 35, "DX": 3e4, "DY": 3e4, "WEST-EAST_GRID_DIMENSION": 4, "SOUTH-NORTH_GRID_DIMENSION": 4} {
		d.Attributes[name] = Attribute{Numbers: []float64{value}}
	}
	file, err := Decode(d, source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := lastPlace(t, file.Grid); !(math.Hypot(got[0]+89.631281, got[1]-35.245471) < 1e-5) {
		t.Errorf("got %v", got)
	}
}
