package design

import (
	"math"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/read/format/csv"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
)

func dimension(q data.Quantity, states ...float64) *source.Dim {
	d := &source.Dim{Name: q.Name, Len: len(states)}
	d.Coord = &source.Var{Quantity: q, Dims: []*source.Dim{d}, Source: data.NewColumn(states), Auxiliary: true}
	return d
}

// variable gives each sample the value of its index along the slowest dimension, and of its place in the whole.
func variable(name string, value func(slowest, i int) float64, dims ...*source.Dim) *source.Var {
	var shape []int
	for _, d := range dims {
		shape = append(shape, d.Len)
	}
	samples := make([]float64, data.Constant(0, shape...).Len())
	for i := range samples {
		samples[i] = value(i/(len(samples)/shape[0]), i)
	}
	return &source.Var{Quantity: data.Quantity{Name: name}, Dims: dims, Source: data.NewColumn(samples, shape...)}
}

func ramp(_, i int) float64 { return float64(i % 200) }

// gridOf makes a file of some variables, the first of which has all the dimensions.
func gridOf(vars ...*source.Var) *source.File {
	return &source.File{Path: "f.nc", Grid: &source.Grid{Dims: vars[0].Dims, Vars: vars}}
}

func flagsFor(t *testing.T, file *source.File) string {
	t.Helper()
	set := infer.New(nil, nil)
	set.Add(file.Path, file)
	var subjects []*Subject
	for _, o := range set.Sketch(&mapping.Mapping{}) {
		bound, err := bind.Object(o.Data, nil, file)
		if err != nil {
			t.Fatal(err)
		}
		subjects = append(subjects, &Subject{Object: bound, File: file.Path, Variable: file.Grid != nil, Traits: o.File.Traits})
	}
	d, err := Choose(subjects, &mapping.Mapping{})
	if err != nil {
		t.Fatal(err)
	}
	return d.Flags
}

var (
	lat = dimension(data.Quantity{Name: "lat", Role: data.Latitude}, 0, 1, 2)
	lon = dimension(data.Quantity{Name: "lon", Role: data.Longitude}, 0, 1, 2, 3)
)

func TestStartsNearestTheSurface(t *testing.T) {
	for _, c := range []struct {
		level *source.Dim
		want  string
	}{
		{dimension(data.Quantity{Name: "p", Unit: "hPa", Role: data.Downward}, 1000, 500, 10), "p=1000"},
		{dimension(data.Quantity{Name: "lev", Role: data.Downward}, 0.1, 0.5, 0.99), "lev=0.99"},
		{dimension(data.Quantity{Name: "z", Unit: "m"}, -5, -50, -500), "z=-5"},
		{dimension(data.Quantity{Name: "p", Unit: "dbar", Role: data.Downward}, 5, 50, 500), ""},
		{dimension(data.Quantity{Name: "lev", Unit: "m", Role: data.Downward}, 5, 50, 500), ""},
		{dimension(data.Quantity{Name: "lag"}, -2, -1, 0), ""},
	} {
		flags := flagsFor(t, gridOf(variable("v", ramp, c.level, lat, lon)))
		if _, got, _ := strings.Cut(flags, "--at "); got != c.want {
			t.Errorf("%+v: got %s, want --at %s", c.level.Coord.Quantity, flags, c.want)
		}
	}
}

func TestStartsOnAFrameWithData(t *testing.T) {
	const days = 20
	var states []float64
	for day := range days {
		states = append(states, float64(86400*day))
	}
	time := dimension(data.Quantity{Name: "time", Calendar: calendar.Gregorian}, states...)
	for filled := range days + 1 {
		late := func(day, i int) float64 {
			if day < filled {
				return math.NaN()
			}
			return float64(i)
		}
		want := ""
		if filled > 0 && filled < days {
			want = "time=" + calendar.Format(calendar.Gregorian, states[filled])
		}
		wide := dimension(lon.Coord.Quantity, states...)
		tall := dimension(lat.Coord.Quantity, states...)
		if _, got, _ := strings.Cut(flagsFor(t, gridOf(variable("v", late, time, tall, wide))), "--at "); got != want {
			t.Errorf("with data from day %d: got %q, want %q", filled, got, want)
		}
	}
	growing := func(day, i int) float64 { return float64(day * i) }
	if got := flagsFor(t, gridOf(variable("v", growing, time, lat, lon))); !strings.HasSuffix(got, "time=1970-01-11") {
		t.Errorf("a field that starts at rest: got %s", got)
	}
}

func TestBookkeepingIsNotTheMeasurement(t *testing.T) {
	corners := &source.Dim{Name: "nv", Len: 4}
	file := gridOf(variable("lat_vertices", ramp, lat, lon, corners), variable("land_mask", ramp, lat, lon), variable("area", ramp, lat, lon),
		variable("date", ramp, lat, lon), variable("sst", ramp, lat, lon))
	if got, want := flagsFor(t, file), "--map lon=PX,lat=PY,sst=R1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got, want := flagsFor(t, gridOf(variable("mask", ramp, lat, lon))), "--map lon=PX,lat=PY,mask=R1"; got != want {
		t.Errorf("with nothing else: got %s, want %s", got, want)
	}
	for text, want := range map[string]string{
		"t,RECORD,decimal_date,v\n0,7,2000.1,5.5\n1,8,2000.2,3\n2,9,2000.3,4\n": "--map t=PX,v=PY",
		"t,NO\n0,7\n1,3\n2,9\n":              "--map t=PX,NO=PY",
		"depth,v\n0,7\n10,3\n20,2\n30,2.5\n": "--map depth=PY,v=PX",
	} {
		table, err := csv.Parse("f.csv", []byte(text), source.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := flagsFor(t, table); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestThreeOrFourBytesAreAColour(t *testing.T) {
	for channels, want := range map[int]string{3: "pixel=PXY,rgb=R1", 4: "pixel=PXY,rgb=R1", 5: "image=R1"} {
		v := variable("image", ramp, &source.Dim{Name: "y", Len: 20}, &source.Dim{Name: "x", Len: 30}, &source.Dim{Name: "c", Len: channels})
		v.Bytes = true
		if got := flagsFor(t, gridOf(v)); !strings.Contains(got, want) {
			t.Errorf("%d channels: got %s, want %s", channels, got, want)
		}
	}
}
