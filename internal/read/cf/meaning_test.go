package cf

import (
	"slices"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

func TestCompassDirections(t *testing.T) {
	for line, want := range map[string]bool{
		"v | 0 | standard_name=wind_from_direction; units=degree":                 true,
		"v | 0 | standard_name=direction_of_sea_water_velocity":                   true,
		"v | 0 | standard_name=solar_azimuth_angle; units=degrees":                true,
		"mwd | 0 | units=Degree true":                                             true,
		"wdir10 | 0 | units=degrees_north":                                        true,
		"v | 0 | long_name=Wind direction; units=deg":                             true,
		"wdir | 0 | long_name=Standard deviation of wind direction; units=deg":    false,
		"v | 0 | standard_name=wind_from_direction standard_error; units=degree":  false,
		"v | 0 | standard_name=sea_surface_wave_directional_spread; units=degree": false,
		"sw_dir | 0 | units=W m-2":                                                false,
	} {
		if got := decode(t, line).Grid.Vars[0].Role == data.Direction; got != want {
			t.Errorf("%s: a direction is %v", line, got)
		}
	}
}

func TestOtherSpellingsOfPacking(t *testing.T) {
	for attributes, want := range map[string]string{
		"ScaleFactor=0.5; Offset=1; MissingValue=-9":                "[2 3 NaN] 0",
		"Slope=0.5; Intercept=1; Fill_Value=-9":                     "[2 3 NaN] 1",
		"scale_factor=2; ScaleFactor=7; Offset=1; ValidRange=0 3":   "[4 NaN NaN] 0",
		"scale_factor=0.5; add_offset=-10; calibrated_nt=5":         "[6 7 0.5] 1",
		"SCALING_FACTOR=100":                                        "[2 4 -9] 1",
		"scale_factor=1 2 3":                                        "[2 4 -9] 1",
		"slope=3":                                                   "[2 4 -9] 0",
		"flag_masks=1 2; flag_meanings=cloud ice":                   "[2 4 -9] 1",
		"flag_values=4; flag_meanings=land; scale_factor=2":         "[4 8 -18] 1",
		"formula_terms=a: hyam b: hybm ps: PS; standard_name=sigma": "[2 4 -9] 1",
	} {
		r := decode(t, "v x:3 | 2 4 -9 | "+attributes)
		same(t, attributes+" "+want, attributes, r.values("v"), len(r.get("v").Caveats))
	}
}

func TestValidRangeIsInTheUnitsOfItsType(t *testing.T) {
	for _, c := range []struct {
		kind      block.Kind
		low, high float64
		scale     float64
		want      string
	}{
		{block.Float32, 0, 100, 0.01, "[NaN 0.5 100 NaN] 0"},
		{block.Float64, -100, 0, -0.01, "[NaN -0.5 -100 NaN] 0"},
		{block.Float32, 0, 10000, 0.01, "[NaN 0.5 100 NaN] 0"}, // no short could be 10000 once unpacked
		{block.Int16, 0, 10000, 0.01, "[NaN 0.5 100 NaN] 0"},
		{block.Int16, 0, 100, 0.01, "[NaN 0.5 NaN NaN] 1"},
	} {
		v := variable{&source.Var{}, &Array{Kind: block.Int16, Stored: data.NewColumn([]int16{-1, 50, 10000, 10001}), Attributes: Attributes{
			"scale_factor": {Numbers: []float64{c.scale}}, "valid_range": {Numbers: []float64{c.low, c.high}, Kind: c.kind},
		}}}
		unpack(v)
		column, _ := data.Load(v.Source, []int{4})
		same(t, c.want, column.Floats(), len(v.Caveats))
	}
}

func TestStampsThatAreSpelt(t *testing.T) {
	for text, want := range map[string]string{
		"2021-07-01_06:00:00": "2021-07-01T06:00:00", "202107": "2021-07-01", "20210716": "2021-07-16", "20210716.75": "2021-07-16T18:00:00",
		"2021071606": "2021-07-16T06:00:00", "20210716063015": "2021-07-16T06:30:15", "1700000000500000000": "2023-11-14T22:13:20.5",
		"2021": "", "20211301": "", "864000": "", "1700000000": "", "202107.5": "",
	} {
		seconds, ok := parseStamp(calendar.Gregorian, text)
		if got := calendar.Format(calendar.Gregorian, seconds); ok != (want != "") || ok && got != want {
			t.Errorf("%s gives %s, %v", text, got, ok)
		}
	}
	same(t, "[23.5 24.25 25]", decode(t, "time time:3 | 2330 15 100 | units=hhmm").values("time_as_hours"))
}

func TestImpliedStates(t *testing.T) {
	const field, minutes = "v n:3 y:2 x:2 | | coordinates=c", " | units=minutes since 2000-01-01"
	for want, lines := range map[string][]string{
		"c":            {field, "c n | 0 5 10" + minutes},
		"n_value":      {field, "n n | 0 5 5" + minutes},
		"date_as_date": {"date date:2 | 20201201 20210101"},
		"lat":          {"v n:3 x:2", "lat n | 60 20 -20"},
		"east":         {"v n:3 x:2", "east n | 1 2 4 | axis=X"},
		"unwritten":    {field, "c n | 0 0 0" + minutes},
		"pressure":     {field, "n n | 1 2 3 | units=hPa", "c n | 0 5 10" + minutes},
		"stations":     {"v n:3 time:2", "lat n | 1 2 3", "lon n | 4 5 6"},
		"a track":      {"v n:3 | | coordinates=c", "c n | 0 5 10" + minutes},
	} {
		r := decode(t, lines...)
		exists := slices.ContainsFunc(r.Grid.Vars, func(v *source.Var) bool { return v.Name == want })
		if got := r.Grid.Dims[0].Implied; (got != nil) != exists || exists && got.Name != want {
			t.Errorf("%s: got %+v", want, got)
		}
	}
}

func TestHDFEOSGridIsPlaced(t *testing.T) {
	const text = `GridName="G"
		UpperLeftPointMtrs=(-10030000.0,40000000.0)
		LowerRightMtrs=(9030000.0,20000000.0)
		Projection=HE5_GCTP_GEO
		GridOrigin=HE5_HDFE_GD_LL
		DataFieldName="v"
		DimList=("YDim","XDim")`
	dims := []*source.Dim{{Name: "a", Len: 2, Phony: true}, {Name: "b", Len: 2, Phony: true}}
	file, err := Decode(&Dataset{Dims: dims, Arrays: []*Array{
		{Name: "HDFEOS/GRIDS/G/Data Fields/v", Dims: dims, Kind: block.Float64, Stored: data.Constant(0, 2, 2)},
		{Name: "HDFEOS INFORMATION/StructMetadata.0", Strings: func() ([]string, error) { return []string{text}, nil }},
	}}, source.Options{})
	r := result{file, t}
	same(t, "[25 35] [-5.5 4.5] <nil>", r.values(dims[0].Implied.Name), r.values(dims[1].Implied.Name), err)
}
