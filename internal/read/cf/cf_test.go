package cf

// Masking, packing and calendars are held against netCDF4-python in package netcdf.

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

// own is a source whose every Read gives memory of its own.
type own struct{ data.Column }

func (o own) Read(start, count []int) (data.Column, error) {
	box := o.Slice(start, count)
	return data.NewColumn(box.AppendFloats(nil), box.Shape()...), nil
}

type result struct {
	*source.File
	t *testing.T
}

// decode reads variables written as "name dim:length… | values | attribute=text;…".
func decode(t *testing.T, lines ...string) result {
	d, dims := &Dataset{Path: "test.nc"}, map[string]*source.Dim{}
	for _, line := range lines {
		parts := strings.Split(line+"||", "|")
		words := strings.Fields(parts[0])
		a := &Array{Name: words[0], Kind: block.Float64, Attributes: Attributes{}}
		for _, word := range words[1:] {
			name, length, _ := strings.Cut(word, ":")
			if dims[name] == nil {
				dims[name] = &source.Dim{Name: name, Phony: strings.HasPrefix(name, "phony")}
				dims[name].Len, _ = strconv.Atoi(length)
				d.Dims = append(d.Dims, dims[name])
			}
			a.Dims = append(a.Dims, dims[name])
		}
		values := make([]float64, data.Constant(0, Shape(a.Dims)...).Len())
		copy(values, Attributes{"": {Texts: []string{parts[1]}}}.Numbers(""))
		a.Stored = own{data.NewColumn(values, Shape(a.Dims)...)}
		for setting := range strings.SplitSeq(parts[2], ";") {
			name, text, _ := strings.Cut(strings.TrimSpace(setting), "=")
			a.Attributes[name] = Attribute{Texts: []string{text}}
		}
		d.Arrays = append(d.Arrays, a)
	}
	file, err := Decode(d, source.Options{Missing: []string{"-77"}})
	if err != nil {
		t.Fatal(err)
	}
	return result{file, t}
}

func (r result) get(name string) *source.Var {
	i := slices.IndexFunc(r.Grid.Vars, func(v *source.Var) bool { return v.Name == name })
	if i < 0 {
		r.t.Fatalf("there is no %s", name)
	}
	return r.Grid.Vars[i]
}

func (r result) values(name string) []float64 {
	column, err := data.Load(r.get(name).Source, Shape(r.get(name).Dims))
	if err != nil {
		r.t.Fatal(err)
	}
	return column.Floats()
}

func (r result) coordinates(name string) (names []string) {
	for _, c := range r.get(name).Coordinates {
		names = append(names, c.Name)
	}
	return names
}

func same(t *testing.T, want string, got ...any) {
	t.Helper()
	if text := strings.TrimSpace(fmt.Sprintln(got...)); text != want {
		t.Errorf("got %s, want %s", text, want)
	}
}

func TestTimeUnits(t *testing.T) {
	for _, c := range [][3]string{
		{"days since 0000-00-00 00:00:00; calendar=365_days", "6113", "0016-10-01"},
		{"Hours Since 1900-1-1 0", "36", "1900-01-02T12:00:00"},
		{"seconds since 2010-05-06 00:00:00 0:00", "1.5", "2010-05-06T00:00:01.5"},
		{"ms since 1970-01-01T05:30:00+05:30", "1000", "1970-01-01T00:00:01"},
		{"s since 1970-01-01T00:00:00.0Z", "1", "1970-01-01T00:00:01"},
		{"minutes since 2000-01-24_12:00:00", "30", "2000-01-24T12:30:00"},
		{"days since 19990102", "1", "1999-01-03"},
		{"days since 1999", "1", "1999-01-02"},
		{"d after 1999/01/02 UTC", "1", "1999-01-03"},
		{"DAYS since 15-JAN-1901 06:00", "0", "1901-01-15T06:00:00"},
		{"days since 0001-01-01", "730121.041666666666", "2000-01-01T01:00:00"},
		{"days since 1582-10-04", "1", "1582-10-15"},
		{"months since 1960-01-01; calendar=360", "0.5", "1960-01-16"},
		{"months since 2001-01-31", "1", "2001-02-28"},
		{"years since 1850-07-01", "-2", "1848-07-01"},
		{"day as %Y%m%d.%f", "20010203.75", "2001-02-03T18:00:00"},
		{"month as %Y%m.%f", "200112", "2001-12-01"},
		{"days since the flood", "3", "note"},
		{"days since 2001-02-30", "3", "note"},
		{"fortnights since 2001-01-01", "3", "note"},
		{"days since 2001-01-01; calendar=none", "3", "note"},
		{"metres from the coast", "3", "number"},
		{"Month", "3", "number"},
	} {
		r := decode(t, "t | "+c[1]+" | units="+c[0])
		got := calendar.Format(r.get("t").Calendar, r.values("t")[0])
		if r.get("t").Calendar == "" && r.values("t")[0] == 3 {
			got = []string{"number", "note"}[len(r.Notes)]
		}
		same(t, c[0]+" "+c[2], c[0], got)
	}
}

func TestCoordinatesAndRoles(t *testing.T) {
	r := decode(t,
		"time time:2 | 1 3 | units=days since 1970-01-01; bounds=ends",
		"ends time two:2 | 0 2 2 4",
		"level level:3 | 500 1000 850 | units=hPa",
		"nav_lon y:2 x:2 | | units=degrees",
		"where y x | | units=degreeN",
		"lat y x | nan nan nan nan",
		"rlon x | | units=degrees; standard_name=grid_longitude",
		"g/height | 2 | positive=up",
		"crs | | grid_mapping_name=latitude_longitude",
		"g/flux time level y x | | positive=down; units=Pa; coordinates=time height /where lat ends nothing",
		"quality y x | 1 -77 | flag_values=0 1")
	same(t, "[g/height where nav_lon]", r.coordinates("g/flux"))
	same(t, "[[0 172800] [172800 345600]]", r.get("time").Bounds)
	same(t, "true [500 1000 850]", r.get("level").Dims[0].Coord == r.get("level"), r.values("level"))
	same(t, "true [1 NaN 0 0]", r.get("quality").Flags, r.values("quality"))
	roles := map[string]data.Role{"level": data.Downward, "nav_lon": data.Longitude, "where": data.Latitude, "lat": data.Latitude}
	for _, v := range r.Grid.Vars {
		if v.Role != roles[v.Name] || v.Auxiliary == slices.Contains([]string{"rlon", "g/flux", "quality"}, v.Name) {
			t.Errorf("%s has the role %d, and Auxiliary is %v", v.Name, v.Role, v.Auxiliary)
		}
	}
}

func TestStatesThatRepeatOrAreMissing(t *testing.T) {
	for _, states := range []string{"1 2 1", "1 nan 3"} {
		r := decode(t, "x x:3 | "+states, "v x")
		same(t, "true [x_value] 1", r.Grid.Dims[0].Coord == nil, r.coordinates("v"), len(r.Notes))
	}
}

func TestRaggedLayouts(t *testing.T) {
	r := decode(t, "count track:3 | 2 nan 3 | sample_dimension=time", "id track | | cf_role=trajectory_id",
		"time time:6 | 1 2 1 2 3 0", "v time | 10 11 12 13 14 15")
	dim := r.get("v").Dims[0]
	same(t, "track [0 2 2 5] true [10 11 12 13 14] [id]", dim.Owner.Name, dim.Offsets, dim.Coord != nil, r.values("v"), r.coordinates("v"))

	r = decode(t, "lat station:2", "index obs:5 | 1 0 nan 1 0 | instance_dimension=station", "v obs z:1 | 10 11 12 13 14")
	same(t, "[0 2 4] [11 14 10 13] [lat]", r.get("v").Dims[0].Offsets, r.values("v"), r.coordinates("v"))
	part, err := r.get("v").Source.Read([]int{1, 0}, []int{2, 1})
	same(t, "[14 10] <nil>", part.Floats(), err)

	r = decode(t, "lat station:2", "index profile:3 | 1 0 1 | instance_dimension=station",
		"count profile | 1 2 3 | sample_dimension=obs", "v obs:6 | 10 20 21 30 31 32")
	dim = r.get("v").Dims[0]
	same(t, "[0 1 3] [0 2 3 6] [20 21 10 30 31 32]", dim.Owner.Offsets, dim.Offsets, r.values("v"))
}

func TestFalseLayoutsStayFlat(t *testing.T) {
	for _, line := range []string{
		"n s:2 | 2 9 | sample_dimension=obs", "n s:2 | 2 -1 | sample_dimension=obs",
		"n obs | 1 1 1 | sample_dimension=obs", "n obs | 0 5 0 | instance_dimension=other",
	} {
		r := decode(t, "v obs:3 | 1 2 3", "w other:2", line)
		same(t, "true [1 2 3] 1", r.get("v").Dims[0].Owner == nil, r.values("v"), len(r.Notes))
	}
}

func TestIntegersStayNativeUnlessMissing(t *testing.T) {
	v := variable{&source.Var{}, &Array{Kind: block.Int16, Prefilled: true, Stored: data.NewColumn([]int16{1, 2, -32767})}}
	unpack(v)
	for n, want := range map[int]string{2: "[]int16{1, 2} <nil>", 3: "[]float32{1, 2, NaN} <nil>"} {
		column, err := v.Source.Read([]int{0}, []int{n})
		same(t, want, fmt.Sprintf("%#v", column.Native()), err)
	}
}

func TestCleanText(t *testing.T) {
	same(t, "°C| Zürich", cleanText("\xb0C \x00junk")+"|"+cleanText(" Zürich  "))
}

func FuzzTimeUnits(f *testing.F) {
	f.Add("hours since 1992-10-8 15:15:42.5 -6:00", 1.5)
	f.Add("months since 15-jan-1901", -7.25)
	f.Fuzz(func(t *testing.T, unit string, x float64) {
		if rule, _ := dateRule(calendar.Standard, unit); rule != nil && math.Abs(x) < 0x1p63 && math.IsInf(rule(x), 0) {
			t.Errorf("%v %s is infinite", x, unit)
		}
	})
}

func TestADimensionUsedTwice(t *testing.T) {
	r := decode(t, "level level:2 | 5 7", "kernel level:2 level:2 | 1 2 3 4")
	dims := r.get("kernel").Dims
	if dims[0].Name != "level" || dims[1].Name != "level_2" || dims[1].Coord != r.get("level_2") || !slices.Equal(r.values("level_2"), []float64{5, 7}) {
		t.Errorf("got %+v and %+v", dims[0], dims[1])
	}
}

func TestListsNameDimensions(t *testing.T) {
	names := func(v *source.Var) (list []string) {
		for _, d := range v.Dims {
			list = append(list, d.Name)
		}
		return list
	}
	for want, r := range map[string]result{
		"x y":           decode(t, "x phony0:2 | 5 7", "y phony1:1 | 3", "v phony0:2 phony1:1 | 1 2"),
		"y x":           decode(t, "x phony0:2 | 5 7", "y phony0:2 | 3 4", "v phony0:2 phony1:2 | 1 2 3 4"),
		"phony0 phony1": decode(t, "x phony0:2 | 5 7", "v phony0:2 phony1:2 | 1 2 3 4"), // either could be x
		"phony0 y":      decode(t, "x phony0:3 | 5 7 6", "y phony1:1 | 3", "v phony0:3 phony1:1 | 1 2 3"),
		"phony2 phony3": decode(t, "geo/lon phony2:1 phony3:2 | 5 7", "geo/lat phony2:1 phony3:2 | 1 1", "v phony0:1 phony1:2 | 1 2"),
	} {
		v := r.get("v")
		if got := strings.Join(names(v), " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		if i := slices.Index(names(v), "x"); i >= 0 && v.Dims[i].Coord != r.get("x") {
			t.Errorf("%s: x does not give the states", want)
		}
	}
}

func TestARegionAcrossTheSeam(t *testing.T) {
	for stored, want := range map[string][]float64{
		"170 175 -180 -175": {170, 175, 180, 185},
		"350 355 0 5":       {-10, -5, 0, 5},
		"180 270 0 90":      {180, 270, 0, 90},
		"30 20 10 0":        {30, 20, 10, 0},
	} {
		if got := decode(t, "lon lon:4 | "+stored).values("lon"); !slices.Equal(got, want) {
			t.Errorf("%s: got %v", stored, got)
		}
	}
}

func TestGatheredPointsReturnToTheirGrid(t *testing.T) {
	const lat, lon, soil = "lat lat:2 | 10 20", "lon lon:3 | 1 2 3", "soil time:2 land depth:2 | 1 2 3 4 5 6 7 8 9 10 11 12"
	r := decode(t, lat, lon, "land land:3 | 5 0 4 | compress=lat lon", soil)
	same(t, "[2 2 3 2] [3 4 NaN NaN NaN NaN NaN NaN 5 6 1 2 9 10 NaN NaN NaN NaN NaN NaN 11 12 7 8] []", Shape(r.get("soil").Dims), r.values("soil"), r.Notes)
	for want, start := range map[string][]int{"[12 8]": {1, 1, 1, 1}, "[NaN NaN]": {1, 0, 1, 0}} {
		box, err := r.get("soil").Source.Read(start, []int{1, 1, 2, 1})
		same(t, want+" <nil>", box.Floats(), err)
	}
	for _, list := range []string{"6 0 4 | compress=lat lon", "4 0 4 | compress=lat lon", "5 0 4 | compress=lat nothing"} {
		r := decode(t, lat, lon, "land land:3 | "+list, soil)
		same(t, "[2 3 2] 1", Shape(r.get("soil").Dims), len(slices.DeleteFunc(r.Notes, func(n string) bool { return !strings.Contains(n, "one list") })))
	}
}

func TestFlagMeanings(t *testing.T) {
	for attributes, want := range map[string]string{
		"flag_values=1 5; flag_meanings=open_sea land":                 "[{1 open sea} {5 land}] 0",
		"flag_values=1 5; flag_meanings=land":                          "[] 1",
		"flag_values=1 2; flag_masks=1 2; flag_meanings=cloud ice":     "[] 0",
		"flag_values=1 5; flag_meanings=coast land; scale_factor=0.01": "[] 0",
	} {
		r := decode(t, "v x:2 | 1 5 | "+attributes)
		same(t, want, r.get("v").Meanings, len(r.Notes))
	}
}
