package units

import (
	"math"
	"strings"
	"testing"
)

func TestConvert(t *testing.T) {
	for _, c := range []struct {
		from, to      string
		scale, offset float64
	}{
		{"K", "degC", 1, -273.15}, {"degrees Celsius", "°F", 1.8, 32}, {"DEG C", "kelvin", 1, 273.15}, {"C", "degK", 1, 273.15},
		{"degC/km", "K m-1", 0.001, 0}, {"cm", "mm", 10, 0}, {"millibars", "Pa", 100, 0}, {"mb", "hPa", 1, 0}, {"HPA", "kPa", 0.1, 0},
		{"m s**-1", "km/h", 3.6, 0}, {"M/S", "m.s-1", 1, 0}, {"knots", "km per hour", 1.852, 0}, {"feet", "Meters", 0.3048, 0},
		{"kg m-2 s-1", "kg/m^2/day", 86400, 0}, {"W/(m2 K)", "W m⁻² K⁻¹", 1, 0}, {"m2s-2", "J/kg", 1, 0}, {"m s^{-1}", "cm/sec", 100, 0},
		{"%", "1", 0.01, 0}, {"(0 - 1)", "percent", 100, 0}, {"kg kg-1", "G/KG", 1000, 0}, {"1e-3", "psu", 1, 0}, {"10^-6 s-1", "/s", 1e-6, 0},
		{"degrees_east", "degree_N", 1, 0}, {"degrees_west", "degreesE", -1, 0}, {"radians", "degrees", 180 / math.Pi, 0},
		{"people/km2", "people/ha", 0.01, 0}, {"ug/m3", "µg L-1", 0.001, 0}, {"kWh", "MJ", 3.6, 0}, {"dbar", "hPa", 100, 0},
		{"days since 2000-01-01", "days since 2000-01-01", 1, 0}, {"", "", 1, 0}, {"S/m", "mS/cm", 10, 0}, {"msec", "s", 0.001, 0},
	} {
		if scale, offset, ok := Convert(c.from, c.to); !ok || math.Abs(scale/c.scale-1) > 1e-15 || offset != c.offset {
			t.Errorf("%q to %q: got %v, %v, %v; want %v, %v", c.from, c.to, scale, offset, ok, c.scale, c.offset)
		}
	}
	for _, c := range [][2]string{{"m", "s"}, {"", "1"}, {"degrees", "1"}, {"mM", "mm"}, {"cats", "dogs"}, {"m^", "m"}, {"0", "1"}, {"(m", "m"}, {"days since 2000", "days since 2001"}} {
		if _, _, ok := Convert(c[0], c[1]); ok {
			t.Errorf("%q converts to %q", c[0], c[1])
		}
	}
	if !Same("m/s", "meter second-1") || Same("K", "degC") || Same("m", "km") {
		t.Error("Same is wrong")
	}
}

func TestPretty(t *testing.T) {
	for text, want := range map[string]string{
		"m s-1": "m s⁻¹", "m s**-1": "m s⁻¹", "degC": "°C", "degrees_north": "°N", "1": "", "": "", "W/m^2": "W/m²", "M/S": "m/s", "ug m-3": "µg m⁻³",
		"percent": "%", "g C m-2": "g C m⁻²", "kg CO2": "kg CO2", "days since 2000-01-01": "days since 2000-01-01", "US$ (2010)": "US$ (2010)",
		"1-12": "1-12", "10^-3 Pa": "10⁻³ Pa", "mm per day": "mm per day", "m.s-1": "m s⁻¹", "m²": "m²", "dimensionless": "",
	} {
		if got := Pretty(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestDefinitionsUseKnownWords(t *testing.T) {
	for _, d := range definitions {
		w, _ := known().find(strings.Fields(d.symbols + " " + d.names)[0])
		for base := range w.powers {
			if strings.HasPrefix(base, "?") {
				t.Errorf("%+v uses the unknown word %s", d, base)
			}
		}
		if w.scale == 0 {
			t.Errorf("%+v does not parse", d)
		}
	}
}

func FuzzConvert(f *testing.F) {
	f.Add("kg m-2 s**-1", "g/(cm^2 day)")
	f.Add("degrees_C", "°F")
	f.Fuzz(func(t *testing.T, from, to string) {
		Pretty(from)
		if scale, offset, ok := Convert(from, to); ok && (scale == 0 || math.IsNaN(scale+offset)) {
			t.Fatalf("%q to %q gives %v, %v", from, to, scale, offset)
		}
	})
}

func TestKnown(t *testing.T) {
	for text, want := range map[string]bool{"m/s": true, "degC": true, "pending": false, "kg apples": false} {
		if Known(text) != want {
			t.Errorf("Known(%q) is not %v", text, want)
		}
	}
}
